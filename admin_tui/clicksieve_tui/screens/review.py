"""The review queue: suspected clicks by incident and by source, and one key for each decision."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import ClassVar

import psycopg
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import DataTable, Input, Static

from clicksieve.common.errors import describe
from clicksieve_tui import wording, work
from clicksieve_tui.data import clicks, incidents, reviews
from clicksieve_tui.data.clicks import Behind, Click
from clicksieve_tui.data.reviews import Source
from clicksieve_tui.screens.base import Page
from clicksieve_tui.screens.click_detail import ClickDetail, converted_warning
from clicksieve_tui.screens.decisions import Decisions
from clicksieve_tui.screens.incident import IncidentStory
from clicksieve_tui.screens.list_entry import ListEntryForm
from clicksieve_tui.screens.prompts import AskText, Choose, Notice
from clicksieve_tui.widgets import click_table
from clicksieve_tui.widgets.click_story import ClickStory
from clicksieve_tui.widgets.panels import Chip
from clicksieve_tui.widgets.queue_table import QueueTable
from clicksieve_tui.widgets.table import Table
from clicksieve_tui.wording import count, line, muted, strong

_EMPTY = "Nothing to review. Incidents and flagged clicks wait here."
_LISTABLE = {"address": "address", "range": "address", "publisher": "publisher"}


class ReviewPage(Page):
    PAGE = "review"
    DATED = False
    AUTO_FOCUS = "#sources"
    HELP_TEXT = (
        "These clicks were let through, but are suspected. Incidents come first, then each publisher, "
        "address or range over all its days, the costliest first. Read why, then decide for the row, or "
        "tick several. You are asked before a click that converted is marked as fraud: it was probably a "
        "customer's. A decision moves the money figures, and how that source's next clicks score. Fraud "
        "also puts its addresses, and an incident's publishers, on the exclusion lists: see Export (6)."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "decide('fraud')", "Fraud", show=False, tooltip="It is fraud"),
        Binding("l", "decide('legit')", "Legit", show=False, tooltip="These are real visitors"),
        Binding("s", "skip", "Skip", show=False, tooltip="Leave it for later"),
        Binding("slash", "filter", "Filter", tooltip="List only what has a word in it"),
        Binding("u", "undo", "Undo", tooltip="Take back your last decision, and then the one before"),
        Binding("n", "note", "Note", show=False, tooltip="Write a note for your next decision"),
        Binding("plus,equals_sign", "add_to_list", "Allow/deny", key_display="+", tooltip="Add to a list"),
        Binding("o", "one_by_one", "One by one", show=False, tooltip="Decide click by click"),
        Binding("escape", "back", "Back", tooltip="Back to the whole queue"),
        Binding("left", "panel(-1)", "Previous panel", show=False, priority=True),
        Binding("right", "panel(1)", "Next panel", show=False, priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.sources, self.members, self.story = QueueTable(), click_table.click_table(""), ClickStory()
        self._filter = Input(placeholder="Filter by name or advertiser", compact=True, id="filter")
        self._decisions = Decisions(self.app.db)
        self._note = ""
        self._opened: Source | None = None
        self._followed: object = None
        # Keys pressed in quick succession take turns, each on what the one before has left.
        self._turn = asyncio.Lock()

    def compose_body(self) -> ComposeResult:
        yield self._filter
        yield self.sources.add_class("boxed")
        yield self.members.add_class("boxed")
        yield self.story
        with Horizontal(id="decide"):
            yield Static(id="target")
            yield Chip("f Fraud", "decide('fraud')", classes="-error")
            yield Chip("l Legit", "decide('legit')", classes="-success")
            yield Chip("s Skip", "skip")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "back":
            return bool(self._opened or self._filter.display)
        return not self._filter.has_focus if action == "panel" else True

    def tick(self) -> None:
        """The queue never shifts under a reviewer; only an empty one fills by itself."""
        if not self.sources.items and not work.busy(self) and not self._turn.locked():
            self.reload()

    async def load(self) -> None:
        typed = self._filter.value.strip()
        await asyncio.sleep(work.SETTLE_SECONDS if self._filter.has_focus else 0)
        found = await reviews.sources(self.app.db, self.app.scope.advertiser, typed)
        self.sources.name_advertisers = len(self.app.in_scope) > 1
        self.sources.empty = "Nothing has that in its name. Press Esc to see all." if typed else _EMPTY
        self._followed = None
        self.sources.show(found)
        self.set_class(not found, "-empty")
        self.sources.border_title = "To review"
        if found:
            clicks, places = found[0].total_clicks, found[0].total_sources
            waiting = f"{count(clicks, 'click')} from {count(places, 'source')}"
            self.sources.border_title = f"To review: {waiting}, of all dates"
            self.sources.border_subtitle = f"the first {len(found)}" if places > len(found) else ""
        if self._opened:
            await self._open(next((source for source in found if source.key == self._opened.key), None))

    async def _open(self, source: Source | None) -> None:
        """List a source's clicks in place of the queue; or with None, the queue again."""

        async def members(loaded: Sequence[Click], n: int) -> list[Click]:
            return await clicks.behind(self.app.db, behind, len(loaded), n)

        again, self._opened = self._opened is not None, source
        self.set_class(source is not None, "-one-by-one")
        self.set_focus(self.members if source else self.sources)
        self.refresh_bindings()
        if source:
            behind = Behind(source.advertiser_id, None, source.until, "source", source.source, "suspected")
            self.members.border_title = line(f"{source.name}, click by click")
            if not again:
                self.members.unload()
            await self.members.load(members, keep_place=again)
        self._follow()

    async def _close(self) -> None:
        await self._open(None)
        await self.load()

    @on(Table.Moved, "#sources, #clicks")
    def _follow(self) -> None:
        """Show the story of whatever a decision would be about, and say what that is."""
        target = self.members.selected if self._opened else self.sources.selected
        if target and target != self._followed:
            self._followed = target
            work.read(self, lambda: self._tell_story(target), "story")
        chosen, subject = self.sources.chosen, "this click"
        if not self._opened:
            rows = f" of {len(chosen)} ticked" if self.sources.ticked else ""
            cost = wording.moneys((source.cost, source.currency) for source in chosen)
            subject = f"{count(sum(source.clicks for source in chosen), 'click')}{rows}, {cost}"
        note = muted(f"  Note: {self._note}" if self._note else "")
        self.query_one("#target", Static).update(line("Decide on ", strong(subject), note))

    async def _tell_story(self, target: Source | Click) -> None:
        lead = []
        if isinstance(target, Source) and target.incident_id is not None:
            incident = await incidents.find(self.app.db, target.advertiser_id, target.incident_id)
            lead = [line(incident.summary if incident else "", muted(" Enter shows what it excludes."))]
        if isinstance(target, Source) and target.clicks > 1:
            lead.append(line(muted(f"One of its {count(target.clicks, 'click')}:")))
        self.story.follow(target, *lead)

    def on_data_table_row_selected(self, event: DataTable.RowSelected) -> None:
        row = event.data_table.selected if isinstance(event.data_table, Table) else None
        if isinstance(row, Source) and row.incident_id is not None:
            self.app.push_screen(IncidentStory(row.advertiser_id, row.incident_id), lambda _: self.reload())
        elif isinstance(row, Source):
            self.action_one_by_one()
        elif row:
            self.app.push_screen(ClickDetail(row), lambda reviewed: self.reload() if reviewed else None)

    def action_one_by_one(self) -> None:
        self._in_turn(lambda: self._open(self.sources.selected))

    def action_filter(self) -> None:
        if not self._opened:
            self._filter.display = True
            self.set_focus(self._filter)

    def on_input_changed(self) -> None:
        self.reload()

    def on_input_submitted(self) -> None:
        self.set_focus(self.sources)

    def action_back(self) -> None:
        if not self._opened:
            self._filter.value, self._filter.display = "", False
        self._in_turn(self._close)

    def action_panel(self, by: int) -> None:
        self.story.action_step(by)

    def action_skip(self) -> None:
        async def skip() -> None:
            table = self.members if self._opened else self.sources
            table.move_cursor(row=(table.cursor_row + 1) % max(1, table.row_count))

        self._in_turn(skip)

    def action_decide(self, label: str) -> None:
        async def decide() -> None:
            note, chosen, click = self._note or None, self.sources.chosen, self.members.selected
            if self._opened and click:
                warn = label == "fraud" and click.conversions > 0
                if warn and not await self.app.push_screen_wait(converted_warning()):
                    return
                step = await self._decisions.on_click(self._opened, click, label, note)
                # Not read again: the last few of an address would count as scattered, and vanish from here.
                self.members.show([other for other in self.members.items if other != click])
                if not self.members.items:
                    await self._close()
            elif chosen and not self._opened:
                warn = label == "fraud" and any(source.converted for source in chosen)
                if not (answer := await self.app.push_screen_wait(_warning(chosen)) if warn else "m"):
                    return
                work.working(self, f"Marking {count(sum(source.clicks for source in chosen), 'click')}…")
                step = await self._decisions.on_sources(chosen, label, note, with_converted=answer == "m")
                self.sources.tick(set())
                await self.load()
            else:
                return
            self._note = ""
            listed = ", and their sources go on the exclusion lists" if label == "fraud" else ""
            work.tell(self, f"{count(step.clicks, 'click')} marked {label}{listed}. Press u to undo.")

        self._in_turn(decide)

    def action_undo(self) -> None:
        async def undo() -> None:
            work.working(self, "Undoing…")
            if (undone := await self._decisions.undo()) is None:
                return work.tell(self, "You have decided nothing to undo.")
            step, clicks = undone
            self.sources.wanted = step.source.key
            if step.click and self._opened and self._opened.key == step.source.key:
                self.members.wanted = click_table.key(step.click)
                self.members.show(sorted({*self.members.items, step.click}, key=lambda c: c.ts, reverse=True))
            else:
                await self._close()
            return work.tell(self, f"Undone: {count(clicks, 'click')} back in the queue.")

        self._in_turn(undo)

    def _in_turn(self, change: Callable[[], Awaitable[None]]) -> None:
        async def run() -> None:
            async with self._turn:
                while work.busy(self):  # a decision is on what the filter leaves
                    await asyncio.sleep(0.01)
                if self.app.screen is not self:  # typed ahead of a conflict that is now on show
                    return
                try:
                    await change()
                except psycopg.Error as error:
                    if error.sqlstate != reviews.CONFLICT:
                        raise
                    self.app.told = None
                    self.app.push_screen(Notice("The queue has changed meanwhile", line(describe(error))))
                    await self.load()

        work.write(self, run)

    def action_note(self) -> None:
        def noted(note: str | None) -> None:
            self._note = self._note if note is None else note
            self._follow()

        self.app.push_screen(AskText("Note", "It is saved with your next decision.", self._note), noted)

    def action_add_to_list(self) -> None:
        source = self.sources.selected
        kind, _, value = source.source.partition(" ") if source and not self._opened else ("", "", "")
        if source and kind in _LISTABLE:
            form = ListEntryForm(source.advertiser_id, [(_LISTABLE[kind], value)])
        elif source and self.story.click:
            form = ListEntryForm.for_click(self.story.click)
        else:
            return
        self.app.push_screen(form, lambda entry: self.reload() if entry else None)


def _warning(chosen: Sequence[Source]) -> Choose:
    converted, clicks = sum(source.converted for source in chosen), sum(source.clicks for source in chosen)
    text = line(
        strong(f"{count(converted)} of these {count(clicks, 'click')} converted"),
        ", and a click that converts was probably a customer's. Those can keep waiting while the others are "
        "marked as fraud.",
    )
    return Choose("▲ Some converted", text, {"k": "Keep those waiting", "m": "Mark those too"})
