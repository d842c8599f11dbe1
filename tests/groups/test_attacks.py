"""Coordinated attacks are flagged as they arrive and named, with or without conversions."""

import re

import pytest

from tests.groups.traffic import AGENTS, DAY, HOUR, Traffic, incidents, members, moment
from tests.scoring.engine import CHROME, Engine, fired


def three_am(traffic):
    traffic.three_am([2, 3])


def rotating_agents(traffic):
    traffic.add("attack", traffic.between(2 * DAY, 4 * DAY, 400), ip="203.0.113.7")


def a_few_agents_in_turn_by_day(traffic):
    def agent():
        return traffic.chance.choice(AGENTS[-6:])

    traffic.add("attack", traffic.daytime([2, 3], 200), ip="203.0.113.7", user_agent=agent)


def ranges_that_keep_peoples_hours(traffic):
    traffic.add("attack", traffic.daytime([2, 3], 200), ip=traffic.host("203.0.113", "198.51.100", "192.0.2"))


def a_wide_range_for_two_hours(traffic):
    addresses = traffic.host(*(f"198.18.{n}" for n in range(64)))
    traffic.add("attack", traffic.between(3.5 * DAY, 3.5 * DAY + 2 * HOUR, 1500), ip=addresses)


def one_browser_from_everywhere(traffic):
    agent = CHROME.replace("145.0.0.0", "139.0.7258.5")
    traffic.add("attack", traffic.between(2 * DAY, 4 * DAY, 900), user_agent=agent)


def an_ipv6_range(traffic):
    times = traffic.between(3 * DAY + 10 * HOUR, 3 * DAY + 10.3 * HOUR, 300)
    traffic.add("attack", times, ip=lambda: f"2001:db8:7:{traffic.chance.randrange(65536):x}::1")


def scattered_over_data_centres(traffic):
    def server():
        return f"{traffic.chance.randint(130, 159)}.{traffic.anywhere().partition('.')[2]}"

    traffic.add("attack", traffic.daytime([2, 3], 150), ip=server)


@pytest.mark.parametrize(
    ("attack", "rate", "title"),
    [
        (three_am, 0.06, "3 ranges"),
        (three_am, 0, "3 ranges"),
        (rotating_agents, 0, "The address 203.0.113.7"),
        (a_few_agents_in_turn_by_day, 0, "The address 203.0.113.7"),
        (ranges_that_keep_peoples_hours, 0, "3 ranges"),
        (a_wide_range_for_two_hours, 0, "The range 198.18.0.0/18"),
        (one_browser_from_everywhere, 0.06, "One browser on"),
        (an_ipv6_range, 0, "The range 2001:db8:7::/48"),
        (scattered_over_data_centres, 0, "addresses in data centres"),
    ],
)
def test_an_attack_is_caught_and_named(db, attack, rate, title):
    Engine(db).load_list("datacenter", "128.0.0.0/3")
    traffic = Traffic(rate=rate).people(4)
    attack(traffic)
    verdicts = traffic.send(db)
    [incident] = incidents(db)
    held = members(db, incident)
    sent = sum(clicks for (name, _), clicks in verdicts.items() if name == "attack")
    assert verdicts.stopped("attack") > 0.7
    assert verdicts.stopped("person") == 0
    assert title in incident.title
    assert held["attack"] >= 0.9 * max(sent, held.total())


def test_a_publisher_whose_clicks_never_convert(db):
    traffic = Traffic(rate=0.1)
    traffic.people(4, 250, publisher_id=lambda: f"site{traffic.chance.randrange(4)}")
    verdicts = traffic.add("attack", traffic.daytime([2, 3], 400), publisher_id="junk").send(db)
    assert verdicts.stopped("attack") > 0.7
    assert verdicts.stopped("person") == 0
    assert [incident.title for incident in incidents(db)] == ["The publisher junk"]


def test_a_burst_that_ends_before_its_conversions_are_due_is_named_later(db):
    traffic = Traffic().people(4, 250, publisher_id="search")
    traffic.add("attack", traffic.between(2.5 * DAY, 2.5 * DAY + 120, 500), publisher_id="junk").send(db)
    assert [incident.title for incident in incidents(db)] == ["The publisher junk"]


@pytest.mark.parametrize("source", ["publisher", "range"])
def test_a_flood_of_500_a_second_is_known_within_two_seconds(db, source):
    traffic = Traffic().people(1, publisher_id="site")
    traffic.send(db)
    flood = {"publisher": {"publisher_id": "junk"}, "range": {"ip": traffic.host("203.0.113")}}[source]
    start = DAY + 12 * HOUR
    traffic.add("early", [start + n / 500 for n in range(1000)], **flood)
    traffic.add("later", [start + 2 + n / 500 for n in range(100)], **flood)
    assert traffic.send(db).stopped("later") == 1


def test_a_slow_publisher_is_known_within_fifteen_minutes(db):
    engine, traffic = Engine(db, "acme"), Traffic()
    traffic.add("script", range(0, 360, 60), publisher_id="junk", user_agent="curl/8.5.0").send(db)
    assert engine.signals(ts=moment(16 * 60), publisher_id="junk")["publisher_suspect_pct"] == 100


def test_a_suspect_group_flags_with_its_numbers_and_does_not_block(db):
    Traffic().people(3).three_am([2]).send(db)
    result = Engine(db, "acme").score("203.0.113.255", AGENTS[0], moment(3 * DAY + 3 * HOUR))
    said = {reason["rule"]: reason["text"] for reason in result.reasons}
    assert result.verdict == "flag"
    assert fired(result)["range_attack"] >= 10
    assert re.match(r"(9\d|100)% of the group's clicks come in hours when few", said["attack_odd_hours"])


def test_a_late_click_knows_nothing_of_the_attack_that_followed_it(db):
    Traffic().people(3).three_am([2]).send(db)
    assert Engine(db, "acme").score("203.0.113.255", ts=moment(DAY)).reasons == []


def test_one_advertisers_attack_is_no_evidence_for_another(db):
    Traffic().people(3).three_am([2]).send(db)
    assert Engine(db, "rival").score("203.0.113.255", ts=moment(3 * DAY + 3 * HOUR)).reasons == []


def test_the_state_follows_the_active_groups_and_not_the_history(db):
    """Each fortnight has publishers of its own."""
    traffic, sizes = Traffic(), []
    tables = ("_groups", "_watches", "_publishers", "_sightings")
    for day in range(0, 140, 14):
        times = traffic.between(day * DAY + 12 * HOUR, day * DAY + 14 * HOUR, 500)
        traffic.add("person", times, publisher_id=lambda day=day: f"{day}.{traffic.chance.randrange(30)}")
        traffic.send(db)
        sizes.append(sum(db.execute(f"SELECT count(*) FROM {table}").fetchone()[0] for table in tables))
    assert max(sizes[5:]) < 1.2 * max(sizes[:3])
