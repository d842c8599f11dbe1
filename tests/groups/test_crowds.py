"""People who come in numbers, or again and again, under the default rules."""

import pytest

from tests.groups.traffic import DAY, HOUR, Traffic, incidents, moment
from tests.scoring.engine import CHROME, IPHONE, Engine, at, fired, phone, stranger


def carrier_gateway(traffic):
    chance = traffic.chance
    traffic.add(
        "crowd",
        traffic.daytime(range(5), 120),
        converts=True,
        ip=lambda: f"203.0.113.{chance.randint(1, 40)}",
        user_agent=lambda: IPHONE if chance.random() < 0.5 else phone(chance.randrange(14)),
    )


def campus(traffic):
    addresses = traffic.host(*(f"198.18.{n}" for n in range(8)))
    traffic.add("crowd", traffic.daytime([3, 4], 200), converts=True, ip=addresses)


def mailing(traffic):
    traffic.add("crowd", traffic.between(3.4 * DAY, 3.4 * DAY + HOUR, 600), converts=True, campaign_id="mail")


def release_day(traffic):
    traffic.add("crowd", traffic.daytime([3, 4], 120), converts=True, user_agent=CHROME.replace("145", "146"))


def new_publisher(traffic):
    traffic.add("crowd", traffic.daytime([3, 4], 250), converts=True, publisher_id="new")


@pytest.mark.parametrize("crowd", [carrier_gateway, campus, mailing, release_day, new_publisher])
def test_a_crowd_that_converts_as_usual_is_allowed_and_no_incident(db, crowd):
    traffic = Traffic().people(5, publisher_id="search", campaign_id="brand")
    crowd(traffic)
    verdicts = traffic.send(db)
    assert verdicts.stopped("crowd") < 0.01
    assert verdicts.stopped("person") == 0
    assert incidents(db) == []


def gateways_far_apart(traffic):
    def gateway():
        prefix = traffic.chance.choice(("203.0.113", "198.51.100", "192.0.2"))
        return f"{prefix}.{traffic.chance.randint(1, 12)}"

    traffic.add("crowd", traffic.daytime([3, 4], 150), ip=gateway)


def an_office_behind_a_cloud_proxy(traffic):
    traffic.add("crowd", traffic.daytime([2, 3, 4], 30), ip=lambda: f"130.1.1.{traffic.chance.randint(1, 3)}")


def a_new_browser_each_morning_and_evening(traffic):
    for start in (day * DAY + hour * HOUR for day in (3, 4) for hour in (7, 19)):
        times = traffic.between(start, start + 3 * HOUR, 30)
        traffic.add("crowd", times, user_agent=CHROME.replace("145", "146"))


@pytest.mark.parametrize(
    "crowd",
    [gateways_far_apart, an_office_behind_a_cloud_proxy, campus, a_new_browser_each_morning_and_evening],
)
def test_a_crowd_is_no_incident_on_a_bare_log(db, crowd):
    Engine(db).load_list("datacenter", "130.0.0.0/8")
    traffic = Traffic(rate=0).people(5)
    crowd(traffic)
    traffic.send(db)
    assert incidents(db) == []


def test_a_daily_message_that_converts_a_little_late_is_no_attack(db):
    traffic = Traffic().people(7, publisher_id="search")
    for day in range(3, 7):
        noon = traffic.between(day * DAY + 12 * HOUR, day * DAY + 12.3 * HOUR, 25)
        traffic.add("crowd", noon, converts=day > 4, publisher_id="app")
    assert traffic.send(db).stopped("crowd") == 0


def test_one_busy_night_does_not_make_a_gateway_suspect_for_good(db):
    traffic = Traffic(rate=0).people(9)
    gateway = {
        "ip": lambda: f"203.0.113.{traffic.chance.randint(1, 20)}",
        "user_agent": lambda: phone(traffic.chance.randrange(80)),
    }
    traffic.add("before", traffic.daytime(range(5), 40), **gateway)
    traffic.add("night", traffic.between(4 * DAY + 2 * HOUR, 4 * DAY + 4 * HOUR, 90), **gateway)
    traffic.add("after", traffic.daytime(range(6, 9), 40), **gateway)
    assert traffic.send(db).stopped("after") == 0


def test_an_attack_from_data_centres_is_not_held_against_the_publisher_that_it_passes(db):
    engine = Engine(db, "acme")
    engine.load_list("datacenter", "130.0.0.0/8")
    traffic = Traffic().people(4, publisher_id="search")
    servers = traffic.host("130.1.1", "130.2.2")
    traffic.add("attack", traffic.between(3.3 * DAY, 4 * DAY, 400), ip=servers, publisher_id="search")
    assert traffic.send(db).stopped("attack") > 0.8
    assert "publisher_suspect" not in fired(engine.score(ts=moment(4 * DAY), publisher_id="search"))


@pytest.mark.parametrize(("converting_days", "points"), [(0, False), (1, False), (4, True)])
def test_not_converting_counts_only_while_conversions_are_recorded(db, converting_days, points):
    traffic = Traffic(rate=0.15)
    for day in range(4):
        traffic.add("person", traffic.daytime([day], 80), converts=day < converting_days)
    traffic.send(db)
    engine = Engine(db, "acme")
    last = [engine.score(ts=moment(4.4 * DAY + 300 * n * n)) for n in range(8)][-1]
    assert ("repeats_without_buying" in fired(last)) == points


def test_a_customer_who_comes_back_through_the_brand_ad(db):
    traffic = Traffic().people(3, 100)
    times = [day * DAY + (9 + day % 7 + visit) * HOUR for day in range(12) for visit in range(1 + day % 2)]
    assert (
        traffic.add("customer", times, ip="203.0.113.7", user_agent=CHROME).send(db).stopped("customer") == 0
    )


@pytest.mark.parametrize("wrap", ["64:ff9b::{:x}:{:x}", "2002:{:x}:{:x}::1"], ids=["NAT64", "6to4"])
def test_people_behind_a_prefix_that_wraps_ipv4_are_their_own_addresses(db, wrap):
    engine = Engine(db)
    results = [engine.score(wrap.format(0x5100 + n, 0x107), ts=at(seconds=n)) for n in range(30)]
    assert [result.reasons for result in results] == [[]] * 30
    assert engine.signals("81.0.1.7", ts=at(seconds=40))["ip_clicks_1m"] == 1


@pytest.mark.parametrize(("hits", "last"), [(5, "allow"), (50, "flag")])
def test_one_link_passed_on_is_one_paid_click_and_a_replay_is_flagged(db, hits, last):
    engine = Engine(db)
    results = [
        engine.score(stranger(n), phone(n), at(minutes=n), click_id=f"g~hit-{n}" if n else "g")
        for n in range(hits + 1)
    ]
    assert [result.counted for result in results] == [True] + [False] * hits
    assert {result.verdict for result in results[:6]} == {"allow"}
    assert results[-1].verdict == last
