"""The figures of `coordinated`, on further kinds of attack and crowd. The rules are tuned on these too."""

from dataclasses import replace

from tests.evaluation import coordinated
from tests.evaluation.varied import bots, crowds, farms

ATTACK_KINDS = (
    farms.PhoneFarm,
    farms.InfectedPhones,
    farms.PaidToClick,
    bots.MorningDrain,
    bots.LeasedBlocks,
    bots.FakeLeads,
    bots.ReplayedSessions,
    farms.VpnRival,
    bots.HitAndRun,
)
CROWD_KINDS = (
    crowds.TicketDrop,
    crowds.Stadium,
    crowds.Storm,
    crowds.DailyPush,
    crowds.CloudProxy,
    crowds.Influencer,
    crowds.Holidaymakers,
)


def run(evaluation):
    return coordinated.run(replace(evaluation, attacks=ATTACK_KINDS, crowds=CROWD_KINDS), "varied")
