"""One incident: its story, its hours, and one key to confirm or dismiss it."""

import asyncio
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll

from clicksieve_tui import clock, wording, work
from clicksieve_tui.data import exports, incidents
from clicksieve_tui.data.exports import Exclusion
from clicksieve_tui.data.incidents import Hour, Incident
from clicksieve_tui.screens.base import Dialog
from clicksieve_tui.screens.click_list import ClickList
from clicksieve_tui.widgets.hour_grid import HourGrid
from clicksieve_tui.widgets.incident_list import standing
from clicksieve_tui.widgets.panels import Chip
from clicksieve_tui.widgets.prose import Paragraph, Prose, bullet
from clicksieve_tui.wording import Toned, count, key, line, muted, strong

_MOST_NAMED = 5


class IncidentStory(Dialog[None]):
    AUTO_FOCUS = "VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "decide('fraud')", "Confirm as fraud"),
        Binding("l", "decide('legit')", "Dismiss as legit"),
        Binding("u", "decide(None)", "Undo"),
        Binding("o", "clicks", "Its clicks"),
        Binding("6", "export", "Export", show=False),
    ]

    def __init__(self, advertiser: str, number: int) -> None:
        super().__init__("Incident", classes="full")
        self._key = advertiser, number
        self.incident: Incident | None = None
        self._turn = asyncio.Lock()

    def compose_body(self) -> ComposeResult:
        with VerticalScroll(id="incident"):
            yield Prose(line(muted("Loading…")), id="story")
            yield HourGrid(classes="boxed")
            yield Prose(id="next")
        with Horizontal(id="decide"):
            yield Chip("f Confirm as fraud", "decide('fraud')", id="confirm", classes="-error")
            yield Chip("l Dismiss as legit", "decide('legit')", id="dismiss", classes="-success")
            yield Chip("u Undo", "decide(None)", id="undo")
            yield Chip("o Its clicks", "clicks")

    def on_mount(self) -> None:
        self.reload()

    def reload(self) -> None:
        if self.is_attached:
            work.read(self, self._load)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "decide" and self.incident:
            return parameters[0] != self.incident.label
        return True

    async def _load(self) -> None:
        db, story, grid = self.app.db, self.query_one("#story", Prose), self.query_one(HourGrid)
        if (incident := await incidents.find(db, *self._key)) is None:
            return story.show([line("This incident is no longer stored.")])
        hours, excluded = await asyncio.gather(
            incidents.hours(db, incident), exports.for_incident(db, incident)
        )
        self.incident = incident
        self.query_one("#dialog").border_title = line(f"Incident: {incident.title}")
        story.show(_story(incident, hours))
        grid.border_title = line(f"Its clicks by hour ({clock.name(clock.named(incident.time_zone))})")
        grid.show(hours)
        self.query_one("#next", Prose).show(_what_next(incident, excluded))
        for id, label in (("confirm", "fraud"), ("dismiss", "legit"), ("undo", None)):
            self.query_one(f"#{id}").display = label != incident.label
        if incident.label == "fraud":
            self.call_after_refresh(self.query_one("#next").scroll_visible, animate=False)
        return self.refresh_bindings()

    def action_decide(self, label: str | None) -> None:
        db = self.app.db

        async def decide() -> None:
            async with self._turn:
                await incidents.review(db, *self._key, label)
            self.reload()
            if not self.is_attached:
                self.app.refresh_page()

        self.query_one("#next", Prose).show([line(muted("Saving…"))])
        work.write(self, decide)

    def action_clicks(self) -> None:
        if incident := self.incident:
            self.app.push_screen(ClickList(incident.title, incident))

    async def action_export(self) -> None:
        self.close()
        self.app.look_at(self._key[0])
        await self.app.run_action("page('export')")


def _story(incident: Incident, hours: Sequence[Hour]) -> Iterator[Paragraph]:
    cost = f" costing {wording.money(incident.cost, incident.currency)}" if incident.cost else ""
    blocked = sum(hour.blocked for hour in hours)
    yield line(
        standing(incident),
        "  ",
        strong(f"{count(incident.clicks, 'click')}{cost}"),
        f" for {incident.advertiser_id}; {count(blocked) if blocked else 'none'} blocked.",
    )
    yield line(incident.summary)
    zone = clock.named(incident.time_zone)
    first, noticed, last = (
        f"{local.day} {local:%b %H:%M}"
        for moment in (incident.started_at, incident.opened_at, incident.last_click_at)
        for local in [moment.astimezone(zone)]
    )
    yield line(muted(f"First click {first}, noticed {noticed}, latest click {last}."))


def _what_next(incident: Incident, found: Sequence[Exclusion]) -> Iterator[Paragraph]:
    if incident.status == "dismissed":
        yield line(
            strong("Dismissed. "), "Its clicks are no longer suspected, and nothing is excluded for it."
        )
        return
    done, excluded = incident.label == "fraud", [entry for entry in found if entry.obstacle is None]
    lead = Toned("✓ Confirmed. Its", "accent") if done else strong("If you confirm it, its")
    counts = " unconverted clicks count as fraud"
    if excluded:
        yield line(lead, f"{counts}.")
        yield line(f"{count(len(excluded), 'source')} will be excluded from Google Ads, costliest first:")
    else:
        yield line(lead, f"{counts}, for a refund claim. It has no source that is safe to exclude.")
    for entry in excluded[:_MOST_NAMED]:
        cost = f", {wording.money(entry.wasted_cost, incident.currency)}" if entry.wasted_cost else ""
        yield bullet(
            f"{entry.kind.capitalize()} {entry.entry}", muted(f"  {count(entry.clicks, 'click')}{cost}")
        )
    if len(excluded) > _MOST_NAMED:
        yield bullet(f"and {count(len(excluded) - _MOST_NAMED)} more")
    for obstacle, entries in Counter(entry.obstacle for entry in found if entry.obstacle).most_common(2):
        yield line(muted(f"{count(entries, 'other source')} left out. {obstacle}"))
    if done:
        yield line("Press ", key("6"), " to get it into Google Ads." if excluded else " for the evidence.")
