"""Putting an address, a device or a publisher on the allow or deny list."""

import asyncio
import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from typing import ClassVar

import psycopg
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Button, Input, Select, Static

from clicksieve.common.errors import ClicksieveError
from clicksieve.common.terminal import printable
from clicksieve_tui import wording, work
from clicksieve_tui.data import lists
from clicksieve_tui.data.clicks import Click
from clicksieve_tui.data.lists import Covered, Entry
from clicksieve_tui.scope import DAY
from clicksieve_tui.screens.form import Form, Unfinished, choice, field
from clicksieve_tui.screens.prompts import MAX_NOTE
from clicksieve_tui.widgets.prose import Prose
from clicksieve_tui.wording import Toned, count, line, muted, strong

KINDS = {"address": "Address or range", "publisher": "Publisher", "fingerprint": "Device fingerprint"}
_EXPIRIES = [("Never", "never"), *((f"In {wording.count(n, 'day')}", str(n)) for n in (1, 7, 30, 90))]
_CAUTIONS = {
    "address": "An office or a phone carrier can put many people behind one address.",
    "publisher": "This covers every click from the publisher.",
    "fingerprint": "Phones of one model share a fingerprint: this can cover many people.",
}


class ListEntryForm(Form[Entry]):
    """For one of the `offered` (kind, value) pairs; or, with none offered, for whatever is typed.

    Neither list is the default, so no habit of pressing Enter can block a customer.
    """

    AUTO_FOCUS = "#value"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "choose('allow')", "Allow"),
        Binding("d", "choose('deny')", "Deny"),
        Binding("ctrl+s,enter", "submit", "Done", show=False),
        Binding("left", "focus_on('allow')", "Allow", show=False),
        Binding("right", "focus_on('deny')", "Deny", show=False),
    ]

    _list: str | None = None

    def __init__(
        self, advertiser: str | None, offered: Sequence[tuple[str, str]] = (), editing: Entry | None = None
    ) -> None:
        super().__init__(f"Edit the entry on the {editing.list} list" if editing else "Allow or deny")
        self._advertiser = advertiser
        self._offered = [(editing.kind, editing.value)] if editing else offered
        self._editing = editing

    @classmethod
    def for_click(cls, click: Click) -> "ListEntryForm":
        values = {"address": click.ip, "publisher": click.publisher_id, "fingerprint": click.fp_hash}
        return cls(click.advertiser_id, [(kind, value) for kind, value in values.items() if value])

    def compose_fields(self) -> ComposeResult:
        old = self._editing
        if self._offered:
            options = [(f"{kind.capitalize()} {value}", kind) for kind, value in self._offered]
            yield field("What", choice("kind", options, options[0][1]))
        else:
            yield field("What", Input(placeholder="203.0.113.7 or 203.0.113.0/24", compact=True, id="value"))
            yield field("It is a", choice("kind", [(name, kind) for kind, name in KINDS.items()], "address"))
        if self._advertiser is not None and old is None:
            yield field("For", choice("for", [(self._advertiser, "one"), ("All advertisers", "all")], "one"))
        else:
            yield field("For", Static(line(" ", self._advertiser or "All advertisers")))
        kept = [(wording.day(old.expires_at), "kept")] if old and old.expires_at else []
        yield field("Expires", choice("expires", kept + _EXPIRIES, "kept" if kept else "never"))
        note = printable(old.note or "") if old else ""
        yield field("Note", Input(note, "Why (optional)", max_length=MAX_NOTE, compact=True, id="note"))
        yield Prose(id="covers")

    def compose_buttons(self) -> Widget:
        return Horizontal(
            Button("Cancel", id="refuse", compact=True, action="screen.close"),
            Button(
                "a Allow: never block", "success", id="allow", compact=True, action="screen.choose('allow')"
            ),
            Button("d Deny: always block", "error", id="deny", compact=True, action="screen.choose('deny')"),
            classes="buttons",
        )

    def action_focus_on(self, id: str) -> None:
        self.query_one(f"#{id}").focus()

    def action_choose(self, list: str) -> None:
        self._list = list
        self.action_submit()

    @property
    def _wanted(self) -> tuple[str | None, str, str]:
        """The advertiser, the kind and the value."""
        kind, for_all = self.chosen("kind"), self.query("#for") and self.chosen("for") == "all"
        value = dict(self._offered)[kind] if self._offered else self.typed("value")
        return None if for_all else self._advertiser, kind, value

    @on(Select.Changed)
    @on(Input.Changed, "#value")
    def reload(self) -> None:
        work.read(self, self._preview)

    async def _preview(self) -> None:
        await asyncio.sleep(4 * work.SETTLE_SECONDS)
        advertiser, kind, value = self._wanted
        parts = [line(muted("Type it to see which clicks it covers."))]
        with contextlib.suppress(psycopg.DatabaseError):  # half typed; saving would say what is wrong
            if value:
                parts = list(_covers(await lists.preview(self.app.db, advertiser, kind, value)))
        self.query_one(Prose).show([*parts, line(muted(_CAUTIONS[kind]))])

    async def submit(self) -> Entry:
        (advertiser, kind, value), old = self._wanted, self._editing
        chosen, self._list = self._list, None
        if not value:
            raise ClicksieveError("Type what to put on the list.")
        if chosen is None:
            await lists.preview(self.app.db, advertiser, kind, value)  # or the value is refused
            self.set_focus(None)
            raise Unfinished("Now choose: press a to allow it, or d to deny it.")
        entry = Entry(
            advertiser,
            chosen,
            kind,
            value,
            self.typed("note") or None,
        )
        if (expiry := self.chosen("expires")) != "never":
            kept = old.expires_at if old and expiry == "kept" else None
            entry = replace(entry, expires_at=kept or datetime.now(UTC) + int(expiry) * DAY)
        await lists.add(self.app.db, entry)
        if old and old.list != entry.list:
            await lists.remove(self.app.db, old)
        whom = advertiser[:30] if advertiser else "all advertisers"
        allowed = f"is allowed for {whom}: never blocked, and out of the queue and the fraud figures"
        denied = f"is denied for {whom}, from the next click on"
        work.tell(self, f"{value[:60]} {allowed if chosen == 'allow' else denied}.")
        return entry


def _covers(rows: Sequence[Covered]) -> Iterator[Content]:
    if not rows:
        yield line(strong("No stored click has come from there."))
        return
    clicks, addresses, converted, doubted, waiting = (
        sum(getattr(row, name) for row in rows)
        for name in ("clicks", "addresses", "converted", "doubted", "waiting")
    )
    where = f" from {addresses:,} addresses" if addresses > 1 else ""
    customers = Toned(f"{count(converted)} converted", "primary") if converted else "none converted"
    yield line(strong(f"It covers {count(clicks, 'stored click')}{where}; "), customers, ".")
    if doubted:
        cost = wording.moneys((row.doubted_cost, row.currency) for row in rows)
        yield line(
            f"Allow takes {count(doubted, 'click')} ({cost}) out of the fraud figures, "
            f"and {count(waiting)} out of the review queue."
        )
