"""The figures of `coordinated`, on kinds of attack and crowd written without sight of the detection.

They measure it only while no rule is tuned on them.
"""

from dataclasses import replace

from tests.evaluation import coordinated
from tests.evaluation.unseen import attacks, crowds

ATTACK_KINDS = (
    attacks.SoldExtension,
    attacks.CookieStuffing,
    attacks.InvisibleOverlay,
    attacks.ModemRack,
    attacks.Brigade,
    attacks.RetargetingBait,
    attacks.HackedRouters,
    attacks.LearningRival,
)
CROWD_KINDS = (
    crowds.DealThread,
    crowds.Deadline,
    crowds.ProductRecall,
    crowds.CommuterTrains,
    crowds.PublicTerminals,
    crowds.VpnWave,
    crowds.OpenedPlacements,
)


def run(evaluation):
    return coordinated.run(replace(evaluation, attacks=ATTACK_KINDS, crowds=CROWD_KINDS), "unseen")
