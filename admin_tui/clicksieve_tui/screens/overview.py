"""The first page: what fraud cost, where it came from, and whether something is going on."""

import asyncio
import time
from collections.abc import Sequence
from decimal import Decimal
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, Horizontal
from textual.widgets import DataTable, OptionList

from clicksieve_tui import wording, work
from clicksieve_tui.data import incidents, money, statistics
from clicksieve_tui.data.clicks import Behind
from clicksieve_tui.data.money import STANDINGS, Cost
from clicksieve_tui.data.statistics import Totals
from clicksieve_tui.screens.base import Page
from clicksieve_tui.screens.breakdown import Breakdown
from clicksieve_tui.screens.click_list import ClickList
from clicksieve_tui.screens.incident import IncidentStory
from clicksieve_tui.widgets.card import Card
from clicksieve_tui.widgets.cost_table import CostTable, Terms
from clicksieve_tui.widgets.guide import Guide
from clicksieve_tui.widgets.incident_list import IncidentList
from clicksieve_tui.widgets.verdict_chart import VerdictChart
from clicksieve_tui.wording import Phrase, Toned, count, fraud_level, muted, percent

_MOST_CURRENCIES = 3
# Refreshing by itself, the page keeps the database busy for at most this share of the time.
_BUSY_SHARE = 0.2


class OverviewPage(Page):
    PAGE = "overview"
    AUTO_FOCUS = ""
    HELP_TEXT = (
        "Fraud cost is what you paid for three kinds of click. Blocked: fraud beyond doubt, by the rules; "
        "the click was still billed. Confirmed: let through, then reviewed as fraud. Suspected: flagged or "
        "part of an incident, and waiting in Review. A review as legit or the allow list takes a click out. "
        "Change and “was” compare with the equally long period before. An incident is an attack that chance "
        "does not explain. Its cost is that of all its days, and its number marks it on the chart. Press "
        "Enter on one, or on any row, to open it."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "w", "breakdown", "Where from", tooltip="See the cost by campaign, publisher, country and more"
        ),
        Binding("b", "open('blocked')", "Blocked", tooltip="Open the blocked clicks"),
        Binding(
            "v", "customers", "Customers blocked", show=False, tooltip="Open blocked clicks that converted"
        ),
        Binding("l", "latest", "Latest", tooltip="Open the latest clicks"),
        Binding("i", "app.import_file", "Import a file"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.incidents = IncidentList(id="incidents", classes="boxed")
        self.tables = [CostTable(name, brief=True, id=name) for name in ("advertiser", "cause", "source")]
        self._terms = Terms()
        self._rested_at = 0.0

    def compose_body(self) -> ComposeResult:
        with Horizontal(id="cards"):
            yield Card("Fraud cost", "open", id="total")
            yield Card("Blocked", "open('blocked')", id="blocked", tone=STANDINGS["blocked"])
            yield Card("Confirmed", "open('confirmed')", id="confirmed", tone=STANDINGS["confirmed"])
            yield Card("Suspected", "app.page('review')", id="suspected", tone=STANDINGS["suspected"])
            yield Card("Fraud rate", "breakdown", id="fraud-rate")
        yield Guide()
        yield VerdictChart()
        with Container(id="findings"):
            yield self.incidents
            with Container(*self.tables, id="origins", classes="boxed") as origins:
                origins.border_title = "Where it came from"
                origins.border_subtitle = "w more"

    def tick(self) -> None:
        if not work.busy(self) and time.monotonic() >= self._rested_at:
            self.reload()

    async def load(self) -> None:
        db, scope, started = self.app.db, self.app.scope, time.monotonic()
        totals, costs, buckets, found = await asyncio.gather(
            statistics.totals(db, scope),
            money.costs(db, scope, None),
            statistics.buckets(db, scope),
            incidents.during(db, scope),
        )
        self._terms = Terms.of(costs, self.app)
        self.set_class(not totals.clicks, "-empty")
        self.set_class(not self.app.advertisers, "-new")
        self.query_one(Guide).show(has_clicks=bool(self.app.advertisers))
        self._show_cards(costs, totals)
        self.incidents.show(found)
        self.query_one(VerdictChart).show(buckets, scope.period, found, *_headline(totals))
        self._point_out()
        if totals.clicks and not (self.focused and self.focused.focusable):
            self.set_focus(self.incidents if found else self.tables[0])
        self.tables[0].dimension = "advertiser" if len(self.app.in_scope) > 1 else "campaign"
        await asyncio.gather(*(table.fill(self._terms) for table in self.tables))
        self._rested_at = started + (time.monotonic() - started) / _BUSY_SHARE

    def _show_cards(self, costs: Sequence[Cost], totals: Totals) -> None:
        terms, shown = self._terms, costs[:_MOST_CURRENCIES] if self._terms.priced else costs[:1]
        unit = costs[0].currency if len(costs) == 1 and terms.priced else None

        def show(id: str, part: str, *caption: Phrase) -> None:
            if terms.priced:
                figures = [_amount(getattr(row, f"{part}cost"), row, mixed=terms.mixed) for row in shown]
            else:
                figures = [count(clicks(part))]
            self.query_one(f"#{id}", Card).show(
                figures or ["0"], *caption, unit=unit if id == "total" else None
            )

        def clicks(part: str) -> int:
            return sum(getattr(row, f"{part}clicks") for row in costs)

        self.query_one("#total", Card).heading = "Fraud cost" if terms.priced else "Fraud clicks"
        show("total", "", *self._comparison(costs))
        show("blocked", "blocked_", count(clicks("blocked_"), "click"))
        show("confirmed", "confirmed_", count(clicks("confirmed_"), "click"))
        show("suspected", "suspected_", f"{count(clicks('suspected_'))} to review")

        rate, level = self.query_one("#fraud-rate", Card), fraud_level(clicks(""), totals.clicks)
        rate.show([percent(clicks(""), totals.clicks)], level if totals.clicks else "")
        rate.colour(level.tone if totals.clicks else "")

    def _comparison(self, costs: Sequence[Cost]) -> list[Phrase]:
        if len(costs) > _MOST_CURRENCIES:
            return [f"+{len(costs) - _MOST_CURRENCIES} more: w"]
        if any(row.uncosted_clicks for row in costs):
            return [Toned("Set a cost: 7", "warning")]
        if not (costs and self._terms.compared):
            return [muted("no earlier data")]
        changes = [phrase for row in costs for phrase in (" ", self._terms.change(row))][1:]
        if len(costs) > 1 or self.has_class("-narrow"):
            return changes
        before = costs[0].earlier_cost if self._terms.priced else costs[0].earlier_clicks
        return [f"was {before:,.0f} ", *changes]

    @on(OptionList.OptionHighlighted)
    def _point_out(self) -> None:
        self.query_one(VerdictChart).point_out(self.incidents.selected)

    @on(OptionList.OptionSelected)
    def _open_incident(self) -> None:
        if incident := self.incidents.selected:
            story = IncidentStory(incident.advertiser_id, incident.incident_id)
            self.app.push_screen(story, lambda _: self.reload())

    @on(DataTable.RowSelected)
    def _drill(self, event: DataTable.RowSelected) -> None:
        if isinstance(event.data_table, CostTable) and (behind := event.data_table.behind):
            self.app.push_screen(ClickList(*behind), lambda _: self.reload())

    def action_breakdown(self) -> None:
        self.app.push_screen(Breakdown(self._terms), lambda _: self.reload())

    def action_open(self, standing: str | None = None) -> None:
        scope = self.app.scope
        behind = Behind(scope.advertiser, scope.period.since, scope.period.until, standing=standing)
        heading = f"{(standing or 'Fraud').capitalize()} clicks: {scope.period.name}"
        self.app.push_screen(ClickList(heading, behind), lambda _: self.reload())

    def action_customers(self) -> None:
        wanted = ClickList("Clicks that converted", {"verdict": "block", "counted": True, "converted": True})
        self.app.push_screen(wanted, lambda _: self.reload())

    def action_latest(self) -> None:
        self.app.push_screen(ClickList("Latest clicks", {}), lambda _: self.reload())


def _amount(amount: Decimal, row: Cost, *, mixed: bool) -> str:
    """From a thousand, cents would only crowd the figure."""
    figure = f"{amount:,.0f}" if amount >= 1000 else wording.money(amount)
    return f"{figure} {row.currency or '   '}" if mixed else figure


def _headline(totals: Totals) -> list[Phrase]:
    clicks = f"{count(totals.clicks, 'click')}, {count(totals.conversions, 'conversion')}"
    if not totals.blocked_conversions:
        return [clicks]
    return [clicks, Toned(f" ({count(totals.blocked_conversions)} blocked: v)", "warning")]
