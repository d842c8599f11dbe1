"""The kinds of the evaluation's parts `varied` and `unseen`. Nothing here scores them."""

from datetime import UTC, datetime

import pytest

from clicksieve.simulator import World
from clicksieve.simulator.groups import KINDS
from tests.evaluation import coordinated, unseen, varied
from tests.evaluation.harness import Evaluation
from tests.evaluation.worlds import Outcome

PARTS = {"varied": varied, "unseen": unseen}
PART_OF = {kind: part for part in PARTS.values() for kind in (*part.ATTACK_KINDS, *part.CROWD_KINDS)}


def sample(kind, seed, visits=40):
    until, part = datetime(2026, 10, 5, tzinfo=UTC), PART_OF[kind]
    world = World(
        until=until, seed=seed, attacks=part.ATTACK_KINDS, crowds=part.CROWD_KINDS, only=(kind.name,)
    )
    _, [group] = world.cast()
    assert group.size >= 50
    group.size = visits
    return group, group.clicks()


@pytest.mark.parametrize("kind", PART_OF, ids=lambda kind: kind.name)
def test_a_kind_makes_the_same_clicks_each_time_with_the_right_truth(kind):
    group, clicks = sample(kind, 1)
    assert len(clicks) >= 30
    assert clicks == sample(kind, 1)[1] != sample(kind, 2)[1]
    assert {click.is_fraud for click in clicks} == {kind in PART_OF[kind].ATTACK_KINDS}
    assert {click.instance for click in clicks} == {f"{kind.name}@{group.advertiser.id}"}
    assert not [click for click in clicks if kind.name in repr(click.arguments())]


def test_each_kind_has_a_name_of_its_own():
    names = [kind.name for part in PARTS.values() for kind in (*part.ATTACK_KINDS, *part.CROWD_KINDS)]
    assert len(set(names) - set(KINDS)) == len(names)


@pytest.mark.parametrize("name", PARTS)
def test_the_crowds_convert_about_as_their_advertisers_do(name):
    converted = usual = 0
    for kind in PARTS[name].CROWD_KINDS:
        group, clicks = sample(kind, 1, visits=300)
        converted += sum(click.conversion is not None for click in clicks)
        usual += len({click.click_id for click in clicks}) * group.advertiser.conversion_rate
    assert 0.7 * usual < converted < 1.7 * usual  # search ads convert at 1.5 times the usual rate


@pytest.mark.parametrize("name", PARTS)
def test_the_part_measures_these_kinds_and_no_others(name, monkeypatch, tmp_path):
    kinds = {*PARTS[name].ATTACK_KINDS, *PARTS[name].CROWD_KINDS}
    measured = {}

    def record(evaluation, part, log, worlds):
        measured[part, log] = {type(group) for world in worlds for group in world.cast()[1]}
        return Outcome()

    monkeypatch.setattr(coordinated, "measure", record)
    assert PARTS[name].run(Evaluation(None, "", seeds=(1,), clicks=0, data=tmp_path)) == []
    assert measured == {(name, "full"): kinds, (name, "bare"): kinds}
