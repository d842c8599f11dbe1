"""An advertiser's settings, and a new place for alerts to go."""

from decimal import Decimal, InvalidOperation
from zoneinfo import available_timezones

from textual.app import ComposeResult
from textual.suggester import SuggestFromList
from textual.widgets import Input, Static

from clicksieve.alerts import Destination
from clicksieve.common.errors import ClicksieveError
from clicksieve_tui.data import alerts, status
from clicksieve_tui.data.status import Advertiser
from clicksieve_tui.screens.form import Form, choice, field
from clicksieve_tui.widgets.prose import Prose, hang
from clicksieve_tui.wording import line, muted, number

_EXAMPLES = {
    "Slack": "https://hooks.slack.com/services/…  (an incoming webhook)",
    "Email": "mailtos://USER:PASSWORD@example.com?to=you@example.com",
    "Webhook": "jsons://example.com/path  (for https; json:// for http)",
}


class AdvertiserForm(Form[bool]):
    ACCEPT = "Save"

    def __init__(self, advertiser: Advertiser) -> None:
        super().__init__(f"Settings of {advertiser.advertiser_id[:50]}")
        self._old = advertiser

    def compose_fields(self) -> ComposeResult:
        old, zones = self._old, SuggestFromList(sorted(available_timezones()), case_sensitive=False)
        yield field("Currency", Input(old.currency, "Such as USD or EUR", compact=True, id="currency"))
        zone = Input(old.time_zone, "Such as Europe/Paris", suggester=zones, compact=True, id="zone")
        yield field("Time zone", zone)
        cost = Input(number(old.default_cost), "Such as 0.45", max_length=20, compact=True, id="cost")
        yield field("Click cost", cost)
        aside = (
            "The cost counts for clicks that have none of their own. The currency only names your amounts: "
            "nothing is converted. An empty field stays as it is."
        )
        yield Static(aside, classes="aside")

    async def submit(self) -> bool:
        try:
            cost = Decimal(self.typed("cost")) if self.typed("cost") else None
        except InvalidOperation:
            raise ClicksieveError("Write the cost as a number with a point, like 0.45.") from None
        currency, zone = self.typed("currency") or None, self.typed("zone") or None
        await status.set_advertiser(self.app.db, self._old.advertiser_id, currency, zone, cost)
        return True


class AlertForm(Form[Destination]):
    ACCEPT = "Add and test"

    def compose_fields(self) -> ComposeResult:
        yield field(
            "Send to", Input(placeholder="Paste the URL. It is hidden", password=True, compact=True, id="url")
        )
        whom: list[tuple[str, str]] = (
            [] if self.app.permissions.limited and self.app.advertisers else [("All advertisers", "")]
        )
        whom += [(a.advertiser_id, a.advertiser_id) for a in self.app.advertisers]
        yield field("About", choice("about", whom, self.app.scope.advertiser or whom[0][1]))
        yield field(
            "What", choice("what", [("Alerts", "alerts"), ("Alerts and a weekly digest", "digest")], "alerts")
        )
        examples = (hang(muted(f"{name:<11}"), muted(url)) for name, url in _EXAMPLES.items())
        yield Prose(
            *examples, line(muted("Teams, Discord, Telegram and others: a URL in the syntax of Apprise."))
        )

    async def submit(self) -> Destination:
        if not self.typed("url"):
            raise ClicksieveError("Paste the URL that alerts should go to.")
        about, digest = self.chosen("about") or None, self.chosen("what") == "digest"
        return await alerts.add(self.app.db, self.typed("url"), about, digest=digest)
