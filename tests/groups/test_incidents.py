"""An incident's life: told, reviewed, grown, ended and erased."""

import json
import re

import psycopg
import pytest

from tests.groups.traffic import DAY, HOUR, Traffic, incidents, members, moment
from tests.platform.helpers import column, connect, one
from tests.scoring.engine import Engine
from tests.servers import new_database


@pytest.fixture(scope="module")
def attacked(server, template):
    with new_database(server, template) as url:
        with connect(url) as db:
            Traffic().people(4).three_am([2, 3]).send(db)
            db.execute("CALL maintain()")
        yield psycopg.conninfo.conninfo_to_dict(url)["dbname"]


@pytest.fixture
def database_url(server, attacked):
    with new_database(server, attacked) as url:
        yield url


def review(db, label):
    return one(db, "SELECT review_incident('acme', 1, %s)", label)


def claimed(db):
    return one(db, "SELECT count(*) FROM evidence('acme', %s, %s)", moment(0), moment(9 * DAY))


def excluded(db):
    return db.execute("SELECT * FROM exclusions('acme', 'google', 30, %s)", [moment(9 * DAY)]).fetchall()


def test_it_tells_its_story_and_holds_the_clicks_that_were_allowed(db):
    [incident] = incidents(db)
    story = r"3 ranges sent 240 clicks, nearly all between 02:4\d and 03:3\d UTC, on 2 nights\. "
    assert re.fullmatch(story + r"None converted; about 1\d would have\.", incident.summary)
    assert (incident.status, incident.label, incident.clicks, incident.cost) == ("open", None, 240, 240)
    assert moment(2 * DAY + 2.75 * HOUR) < incident.started_at < incident.opened_at < incident.last_click_at
    assert column(db, "SELECT verdict FROM incident_clicks('acme', 1)")[0] == "allow"


def test_it_is_told_in_the_advertisers_time_zone(db):
    db.execute("SELECT set_advertiser('acme', time_zone => 'Europe/Berlin')")
    assert re.search(r"between 03:4\d and 04:3\d, on 2 nights", one(db, "SELECT summary FROM incidents"))


def test_as_fraud_its_unconverted_clicks_are_claimed_and_excluded_until_undone(db):
    bought = one(db, "SELECT click_id FROM incident_clicks('acme', 1) LIMIT 1")
    Engine(db, "acme").convert(bought, ts=moment(3 * DAY))
    verdicts = column(db, "SELECT verdict FROM click_events ORDER BY ts")
    assert review(db, "fraud") == claimed(db) == 239
    assert excluded(db)
    assert column(db, "SELECT verdict FROM click_events ORDER BY ts") == verdicts
    assert review(db, None) == 239
    assert (claimed(db), excluded(db), incidents(db)[0].label) == (0, [], None)


def test_a_review_of_one_click_stands(db):
    spared = one(db, "SELECT click_id FROM incident_clicks('acme', 1) LIMIT 1")
    db.execute("SELECT review_click('acme', %s, 'legit')", [spared])
    review(db, "fraud")
    review(db, None)
    assert db.execute("SELECT click_id, label FROM reviews").fetchall() == [(spared, "legit")]


def test_as_legit_it_stays_quiet(db):
    review(db, "legit")
    assert one(db, "SELECT review_queue_length('acme')") == 0
    assert Traffic(2).three_am([4, 5], "again").send(db).stopped("again") == 0
    assert [(incident.incident_id, incident.status) for incident in incidents(db)] == [(1, "dismissed")]


def test_it_grows_while_the_attack_lasts_and_then_ends(db):
    traffic = Traffic(2)
    assert traffic.three_am([4], "again").send(db).stopped("again") == 1
    [incident] = incidents(db)
    assert members(db, incident) == {"attack": 240, "again": 120}
    traffic.add("later", traffic.daytime([6], 30)).send(db)
    assert [(incident.incident_id, incident.status) for incident in incidents(db)] == [(1, "ended")]


def test_erasure_takes_clicks_out_of_it_and_at_last_the_incident(db):
    address = one(db, "SELECT ip FROM incident_clicks('acme', 1) LIMIT 1")
    erased = one(db, "SELECT clicks FROM erase(%s)", address)
    assert one(db, "SELECT clicks FROM incidents") == 240 - erased < 240
    db.execute("SELECT erase_period('acme', %s)", [moment(2 * DAY)])
    assert incidents(db) == []
    assert one(db, "SELECT count(*) FROM _incident_parts") == 0


def test_retention_takes_it_with_its_groups(db):
    db.execute("SELECT set_retention(1)")
    assert incidents(db) == []
    for table in ("_incident_clicks", "_incident_parts", "_suspicions", "_watches", "_groups"):
        assert one(db, f"SELECT count(*) FROM {table}") == 0, table


def test_stored_clicks_give_an_upgraded_database_its_groups(db):
    summary = one(db, "SELECT summary FROM incidents")
    db.execute("TRUNCATE _timelines, _groups, _watches, _suspicions, incidents, _incident_clicks")
    db.execute("SELECT _note_groups_due()")
    Engine(db, "acme").score("11.1.1.1", ts=moment(4 * DAY))  # it begins a timeline before maintenance
    assert [incident.summary for incident in incidents(db)] == [summary]


def test_a_reviewer_may_review_it_and_a_scorer_may_not(as_role):
    with connect(as_role("scorer")) as scorer, pytest.raises(psycopg.errors.InsufficientPrivilege):
        review(scorer, "fraud")
    with connect(as_role("reviewer")) as reviewer:
        assert review(reviewer, "fraud") == 240


@pytest.mark.parametrize(("arguments", "said"), [("7, 'fraud'", "has no incident 7"), ("1, 'bad'", "bad")])
def test_a_wrong_review_is_refused_with_a_hint(db, arguments, said):
    with pytest.raises(psycopg.Error, match=said) as refusal:
        db.execute(f"SELECT review_incident('acme', {arguments})")
    assert refusal.value.diag.message_hint


def test_the_command_lists_shows_and_reviews(cli):
    assert "3 ranges sent 240 clicks" in cli("incidents", "list").stdout
    assert "203.0.113.0/24" in cli("incidents", "show", 1).stdout
    assert len(json.loads(cli("incidents", "show", 1, "--json").stdout)["incident_clicks"]) == 240
    assert "240 clicks went to the evidence" in cli("incidents", "review", 1, "fraud").stdout
    assert "There is no incident 9" in cli("incidents", "show", 9).stderr
