import pytest
from textual import events
from textual.widgets import Input

from clicksieve import simulator
from clicksieve.simulator import demo
from clicksieve_tui.app import ClicksieveApp
from clicksieve_tui.screens.export import KINDS
from clicksieve_tui.widgets.card import Card
from tests.tui.conftest import BOT, RECENTLY
from tests.tui.driving import LARGE, opened
from tests.tuning.traffic import at, burst, call, click, select


async def test_the_overview_shows_the_figures_and_the_clicks_behind_them(acme, database_url):
    call(acme, "record_conversion", "acme", "bot-7", at(RECENTLY + 900))
    acme.execute("UPDATE _maintenance SET installed_at = now() - interval '3 days'")
    async with opened(database_url) as user:
        figures = [card.figures[0] for card in user.app.page.query(Card)]
        assert figures == ["12.00", "4.00", "0.00", "8.00", "43.7%"]
        await user.sees("✗ high", "(1 blocked: v)", "Check maintenance", "No attack was noticed")
        assert "Traffic" not in user.text

        await user.press("w", "right", "right", "right", "right")
        await user.sees("games.example", "62.5%")
        await user.press("enter")
        await user.until(lambda: user.text.count(BOT) == 5)
        await user.press("escape", "escape", "v")
        await user.until(lambda: user.text.count(BOT) == 1)
        await user.press("enter", "f")
        await user.sees("probably a customer")
        await user.press("enter", "l")
        await user.sees("Reviewed as legit", "It led to a")
        await user.press("u", "escape", "escape", "exclamation_mark")
        await user.sees("clicksieve maintain")
        await user.press("escape", "d")
        await user.click("Last hour")
        await user.sees("No clicks in these dates")
    assert select(acme, "SELECT FROM reviews WHERE label IS NOT NULL") == []


async def test_empty_pages_say_what_to_do_and_the_first_click_shows_by_itself(db, database_url, monkeypatch):
    monkeypatch.setattr("clicksieve_tui.app.REFRESH_SECONDS", 1)
    advice = [
        "No clicks in these dates",
        "Nothing to review",
        "Press n",
        "no clicks to export",
        "Type or paste",
    ]
    async with opened(database_url, light=True) as user:
        for key, words in zip("23564", advice, strict=True):
            await user.press(key, "up", "pageup")
            await user.sees(words, "? Help" if key != "4" else "Leave the box")
        await user.press("escape", "5", "x", "1")
        await user.sees("Import a file")
        click(db, "192.0.2.1", -20 * 86400, campaign_id="long-ago", user_agent="curl/8.5.0")
        await user.sees("long-ago", "acme ▾")


async def test_every_kind_of_export_is_saved(acme, database_url, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    burst(acme, "93.184.216.34", 12, RECENTLY, name="old", cost=1, publisher_id="bad.example.com")
    async with opened(database_url) as user:
        await user.press("6")
        for kind in KINDS:
            await user.press("enter", "enter")
            [saved] = tmp_path.glob(kind.file.format("*"))
            assert ("bad.example.com" if kind.name == "placements" else "93.184.216.34") in saved.read_text()
            await user.press("down")


async def test_looking_up_listing_and_exporting(acme, database_url, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    burst(acme, "93.184.216.34", 70, RECENTLY + 4000, name="flood", cost=1)
    async with opened(database_url) as user:
        await user.press("4")
        for typed, found in [
            ("nobody", "Nothing found"),
            ("bot-7", "Click bot-7"),
            ("games.example", "8 clicks"),
        ]:
            await user.type(typed)
            await user.press("enter")
            await user.sees(found)
            await user.press("slash", "ctrl+u")
        await user.type("93.184.216.0/24")
        await user.press("enter", "ctrl+end")
        assert len(user.app.page.table.items) == 70
        await user.sees("Google Ads exclusions: ")

        await user.press("6", "enter", "enter")
        assert (tmp_path / "google-exclusions-acme.txt").read_text() == "93.184.216.34\n"
        await user.press("enter", "enter")
        await user.sees("exists")
        (tmp_path / "evidence-acme").mkdir()  # the files belong beside it, where the form says
        await user.press("escape", "down", "down", "down", "enter", "enter")
        assert "flood-69" in (tmp_path / "evidence-acme.csv").read_text()

        await user.press("5", "n")
        await user.type("no address")
        await user.press("enter")
        await user.sees("✗ ")
        await user.press("ctrl+u")
        await user.type("203.0.113.0/24")
        await user.click("Deny: always")
        assert click(acme, "203.0.113.5", RECENTLY).verdict == "block"
        await user.press("x", "y")
        assert click(acme, "203.0.113.6", RECENTLY).verdict == "allow"


async def test_markup_and_escapes_in_users_text_are_shown_as_text(acme, database_url):
    odd, shown = "[bold]x[/nope]\x1b[2J", r"[bold]x[/nope]\x1b[2J"
    burst(
        acme, "198.20.0.1", 8, RECENTLY, name=odd, cost=50, campaign_id=odd, publisher_id=odd, user_agent=odd
    )
    call(acme, "add_to_list", "acme", "deny", "publisher", "other.example", odd)
    call(acme, "publish_rules", "acme", {"rules": {"some": {"description": odd}}}, odd)
    async with opened(database_url, LARGE) as user:
        for keys in (["1"], ["3"], ["5"], ["2"], ["h"], ["escape", "tab", "enter"]):
            await user.press(*keys)
            await user.sees(shown)
            assert "\x1b" not in user.text
            if keys == ["3"]:
                await user.click("Details")
                await user.sees(f"User agent   {shown}")


async def test_a_reviewer_reviews_and_is_offered_no_tuning(acme, as_role):
    async with opened(as_role("reviewer")) as user:
        await user.press("2", "plus", "m", "enter", "n", "s", "delete")
        await user.click("Flag 60")
        await user.press("right")
        await user.sees("Your role can look, but not change them", "Flag 60", "Some clicks")
        assert not user.app.page.unsaved
        assert user.footer.split() == ["⏎", "Open", "h", "History", "?", "Help", "q", "Quit"]
        await user.press("h", "r", "enter")
        assert "Restore" not in user.text
        await user.press("escape", "3", "f")
        assert "3 clicks marked fraud" in user.told
        for page in "1567":
            await user.press(page)
            assert user.told == ""
        assert "New alert" not in user.footer
    assert select(acme, "SELECT DISTINCT reviewer FROM reviews") == [("test_reviewer",)]


@pytest.mark.usefixtures("acme")
async def test_a_scorer_is_told_which_role_it_takes(as_role):
    app = ClicksieveApp(as_role("scorer"))
    assert "Connect as a reviewer" in await app.run_async(headless=True)


async def test_simulated_traffic_starts_and_stops_in_the_demo(acme, database_url, monkeypatch):
    ended, run_live = [], simulator.run_live
    monkeypatch.setattr(simulator, "run_live", lambda *arguments: ended.append(run_live(*arguments)))
    click(acme, "192.0.2.9", RECENTLY, "another")
    acme.execute(f"COMMENT ON DATABASE {acme.info.dbname} IS '{demo._MARK}'")
    async with opened(database_url) as user:
        await user.press("t")
        await user.click("10 clicks a second")
        await user.sees("▶ 10/s", "Last hour", "sim-")
        assert not ended
        await user.press("t")
        await user.click("Stopped")
        await user.until(lambda: ended)
        await user.press("2")
        await user.sees("t Traffic", "d Last 7 days")


async def test_page_down_in_a_list_that_is_not_laid_out_yet_does_no_harm(acme, database_url):
    async with opened(database_url) as user:
        await user.press("5", "n", "tab")
        with user.app.batch_update():  # as when drawing lags behind the keys
            await user.press("enter", "pagedown", "pageup")
        await user.press("down")
        await user.sees("Device fingerprint")


async def test_text_typed_straight_after_tab_lands_in_the_next_field(acme, database_url):
    async with opened(database_url) as user:
        await user.press("2", "n")
        for key in ("x", "tab", "tab", "v", "n", "tab", "2", "2", "tab", "6"):
            user.app.post_message(events.Key(key, None))
        await user.rest()
        assert [box.value for box in user.app.screen.query(Input) if box.value][:4] == ["x", "vn", "22", "6"]
