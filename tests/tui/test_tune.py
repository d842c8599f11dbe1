import sys

from clicksieve.db.database import connect
from tests.tui.conftest import RECENTLY
from tests.tui.driving import LARGE, opened
from tests.tuning.traffic import at, burst, call, one, rule


def thresholds(db):
    return call(db, "effective_thresholds", "acme")[0][:2]


def fourth_of_a_burst(db, ip):
    click = burst(db, ip, 4, RECENTLY + 7200)[-1]
    return click.score, click.verdict


async def test_an_edit_is_previewed_published_scored_by_and_restored(acme, database_url):
    async with opened(database_url) as user:
        await user.press("2", "down", *["shift+left"] * 4)
        await user.sees("Block 65", "5 more clicks blocked, costing 8.00; 1 of them converted", "✗ Customers")
        assert thresholds(acme) == (60, 85)

        await user.press("o")
        await user.until(lambda: user.text.count("▲ flag 65  ✗ block 65") == 5)
        await user.press("escape", "p", "enter")
        await user.sees("more than 1 customer in 200", "Publish anyway", "Write a few words")
        assert fourth_of_a_burst(acme, "203.0.113.1") == (65, "flag")

        await user.type("Stricter for the sale")
        await user.press("enter")
        assert fourth_of_a_burst(acme, "203.0.113.2") == (65, "block")

        await user.press("h")
        await user.sees("Stricter for the sale")
        await user.press("down", "r", "y")
        await user.sees("Block 85")
        assert fourth_of_a_burst(acme, "203.0.113.3") == (65, "flag")


async def test_rules_are_edited_and_added_by_keys_and_forms(acme, database_url):
    async with opened(database_url) as user:
        await user.press("2", "slash")
        await user.click("Many clicks")
        await user.sees("Earlier clicks from this address in the last 60 seconds: over 5")
        await user.press("minus", "m")
        await user.sees("+24", "shadow", "2 clicks no longer blocked")
        assert "? Help" in user.footer

        await user.press("enter", "tab")
        await user.type("5000")
        await user.press("enter")
        await user.sees("✗ ", "128")
        await user.press("escape", "n")
        await user.type("Second click")
        await user.press("tab", "enter")
        await user.type("pace address 60")
        await user.sees("Pace and habits")
        await user.press("enter", "tab", "tab")
        await user.type("0")
        await user.press("enter")
        await user.sees("Second click *", "Draft: 3 edits")

        await user.press("p")
        await user.type("Two rules")
        await user.press("enter")
    rules = {
        rule.name: (rule.weight, rule.threshold, rule.mode) for rule in call(acme, "effective_rules", "acme")
    }
    assert rules == {"some": (15, 2, "on"), "many": (24, 5, "shadow"), "second_click": (15, 0, "on")}


async def test_a_dragged_threshold_is_a_draft_that_leaving_asks_about(acme, database_url):
    async with opened(database_url, LARGE) as user:
        await user.press("2")
        await user.sees("Flag 60")
        (x, y), chart = user.place("Flag 60"), user.app.page.chart
        await user.pilot.mouse_down(offset=(x + 3, y))
        await user.pilot.hover(offset=(x + 13, y))
        await user.pilot.mouse_up(offset=(x + 13, y))
        await user.sees("5 clicks no longer flagged")
        assert 68 <= chart.at["flag"] <= 73

        for leaving in ("1", "q", "ctrl+q"):
            await user.press(leaving)
            await user.sees("Discard them?")
            await user.press("n")
        await user.sees("Draft: 1 edit")
        await user.press("1", "y", "2")
        await user.sees("Flag 60", "Published rules")
    assert thresholds(acme) == (60, 85)


async def test_publishing_over_a_colleague_stops_once_and_keeps_both_edits(acme, database_url):
    async with opened(database_url) as user:
        await user.press("2", "right", "p")
        one(acme, "publish_rules", "acme", {"block_at": 95}, "A colleague")
        await user.type("Mine")
        await user.press("enter")
        await user.sees("Not published")
        assert thresholds(acme) == (60, 95)
        await user.press("enter")
    assert thresholds(acme) == (61, 95)


async def test_a_suggestion_becomes_a_draft(acme, database_url, monkeypatch):
    monkeypatch.setitem(sys.modules, "numpy", None)  # thresholds alone
    one(acme, "publish_rules", "acme", {"rules": {"some": {"weight": 25}}}, "Score 75")
    acme.execute("DELETE FROM conversions")
    acme.execute(
        """SELECT record_conversion('acme', click_id, %(start)s + interval '1 day')
        FROM generate_series(1, 220) AS n,
            score_click('acme', '10.0.0.0'::inet + n, ts => %(start)s + n * interval '1 minute')""",
        {"start": at(RECENTLY)},
    )
    async with opened(database_url) as user:
        await user.press("2", "s")
        await user.click("Try it as a draft")
        await user.sees("Block 75", "5 more clicks blocked")
    assert thresholds(acme) == (60, 85)


async def test_a_lost_connection_shows_a_banner_keeps_the_draft_and_comes_back(acme, database_url, server):
    def allow(connections):
        with connect(server.url()) as admin:
            admin.execute(f"ALTER DATABASE {acme.info.dbname} ALLOW_CONNECTIONS {connections}")

    async with opened(database_url) as user:
        await user.press("2", "tab", "plus")
        allow(False)
        acme.execute(
            """SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
            WHERE datname = current_database() AND pid <> pg_backend_pid()"""
        )
        await user.press("plus")
        await user.sees("No connection to the database", "Database unreachable", "Draft: 1 edit")
        allow(True)
        await user.sees("+17", "No click changes verdict")
        assert "No connection" not in user.text


async def test_a_familys_dial_moves_its_rules_and_the_history_says_so_in_words(db, database_url):
    burst(db, "203.0.113.1", 12, RECENTLY)
    async with opened(database_url) as user:
        await user.press("2", "tab", "down", "right", "right", "enter")
        await user.sees("Bursts of clicks *", "120%", "A burst of clicks from one", "Draft: 1 edit")
        await user.press("p")
        await user.sees("strength 120% (was 100%)")
        await user.type("Firmer")
        await user.press("enter", "h")
        await user.sees("A burst of clicks from one address")
        assert "ip_burst" not in user.text
    assert {f.family: f.strength for f in call(db, "rule_families", "acme")}["bursts"] == 120


async def test_after_an_upgrade_the_recommended_rules_are_offered_as_a_draft(db, database_url):
    call(db, "_define_rules", "trial", {"new": rule("ip_clicks_1m", ">", 0, 15, description="A new sign")})
    call(db, "_ship_rules")
    burst(db, "203.0.113.1", 2, RECENTLY)
    async with opened(database_url) as user:
        await user.sees("This release recommends new rules")
        await user.press("2", "g")
        await user.sees("1 more click flagged")
        await user.press("p", "enter")
    assert one(db, "recommended_rules") == {}
    assert burst(db, "203.0.114.1", 2, RECENTLY + 600)[1].verdict == "flag"


async def test_a_threshold_that_flags_more_customers_loses_its_tick(acme, database_url):
    call(acme, "record_conversion", "acme", "person-0", at(RECENTLY + 1500))
    async with opened(database_url) as user:
        await user.press("2")
        await user.sees("✓ Customers: 1 of 2 would be flagged")
        await user.press("shift+left", "shift+left")
        await user.sees("▲ Customers: 2 of 2 would be flagged, 0 blocked; today 1 flagged")
