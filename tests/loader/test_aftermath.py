"""What a load says at its end, and taking it back."""

import random

from clicksieve.loading import load_files
from tests.loader.reading import CHROME

START, DAY = 1709251200, 86400  # 2024-03-01
STATE = {
    "click_events": "click_id, ts, score, counted, signals",
    "fingerprints": "ip, fp_hash, month, first_seen, last_seen, click_count, convert_count, reputation",
    "conversions": "click_id, ts",
    "engagements": "click_id",
    "reviews": "click_id",
    "incidents": "summary",
    "_incident_clicks": "click_id",
    "_click_keys": "click_key, ts, awaited",
    "_further_hits": "click_key, hits",
    "_rollups": "bucket, minutes, dimension, value, clicks, users, flagged, blocked, conversions, cost",
}


def day_of_clicks(day, *, attacked=False):
    chance = random.Random(day)
    rows = ["ts,ip,ua,gclid,cost,converted_at,engagement"]
    for n in range(120):
        at = START + day * DAY + 30000 + chance.randrange(40000)
        converted = at + 600 if n % 8 == 0 else ""
        rows.append(f'{at},73.{n}.1.1,"{CHROME}",p{day}-{n},0.5,{converted},"{{""dwell_ms"": 9000}}"')
    at = START + day * DAY + 9000
    rows += [f'{at + n},73.0.1.1,"{CHROME}",again,0.5,,' for n in (0, 50)]
    rows += [f"{at + 7 * n},198.51.100.9,curl/8.9.1,r{day}-{n},2,," for n in range(3)]
    rows += [f"{at},192.0.2.1,SomeBot/1.0 (+https://bot.example),c{day},,,"]
    for n in range(400 if attacked else 0):
        rows.append(f'{at + chance.randrange(1800)},91.7.7.{chance.randrange(1, 250)},"{CHROME}",a{n},1,,')
    return "\n".join(rows) + "\n"


def state(db, advertiser):
    query = "SELECT ({})::text FROM clicksieve.{} WHERE advertiser_id = %s ORDER BY 1"
    return {
        table: db.execute(query.format(columns, table), [advertiser]).fetchall()
        for table, columns in STATE.items()
    }


def assert_alike(db):
    erased, never = state(db, "acme"), state(db, "careful")
    assert {table: set(erased[table]) ^ set(never[table]) for table in STATE} == {
        table: set() for table in STATE
    }


def test_a_load_ends_with_its_findings(cli, write, db, as_role):
    db.execute("SELECT set_advertiser('my shop', currency => 'EUR')")
    said = " ".join(cli("load", write(day_of_clicks(0)), "--advertiser", "my shop").stdout.split())
    for part in (
        "Duplicates 1 further hits on a click id: 1",
        "my shop, 2024-03-01: 124 clicks, costing 66.50 EUR",
        "Suspect 3 clicks (2.4%), costing 6.00 EUR",
        "crawlers: 1",
        "for want of a publisher_id column",
        "Next clicksieve tui",
    ):
        assert part in said
    assert "user_agent" not in said
    said = cli("load", write(day_of_clicks(1, attacked=True)), "--advertiser", "my shop").stdout
    assert "clicksieve incidents show 1 --advertiser 'my shop'" in said
    assert load_files(as_role("scorer"), [write(day_of_clicks(2))], advertiser="other").findings == []


def test_the_findings_take_the_default_cost_for_a_file_without_one(cli, write, db):
    db.execute("SELECT set_advertiser('shop', currency => 'EUR', default_cost => 0.8)")
    clicks = write("ts,ip\n2024-03-01T10:00:00Z,192.0.2.1\n2024-03-01T11:00:00Z,192.0.2.2\n")
    said = cli("load", clicks, "--advertiser", "shop").stdout
    assert "2 clicks, costing 1.60 EUR" in said
    assert "default cost" not in said


def test_an_erased_load_might_never_have_happened(cli, load, write, db):
    good, wrong, right = day_of_clicks(0), day_of_clicks(1, attacked=True), day_of_clicks(1)
    for advertiser in ("acme", "careful"):
        load(write(good), advertiser=advertiser)
    load(write(wrong))
    load("--conversions", write(f"click_id,ts\nunknown,{START + DAY}\n"))
    db.execute("SELECT review_click('acme', 'a1', 'fraud')")
    assert state(db, "acme")["incidents"]

    erase = ("erase", "--advertiser", "acme", "--since", "2024-03-02")
    refused = cli(*erase, input="n\n")
    assert (refused.exit_code, "Erase 526 clicks of acme" in refused.stdout) == (1, True)
    assert cli(*erase, "--yes").stdout == "Erased 526 clicks.\n"
    assert_alike(db)
    for advertiser in ("acme", "careful"):
        load(write(right), advertiser=advertiser)
    assert_alike(db)

    assert cli("erase", "--advertiser", "acme", "--yes").exit_code == 2
    assert cli("erase", "--advertiser", "acme", "--all", "--yes").exit_code == 0
    assert not any(state(db, "acme").values())
    assert len(state(db, "careful")["click_events"]) == 252
