"""Publishing a draft: its edits, its effect on customers once more, and a note."""

import psycopg
from textual.app import ComposeResult
from textual.widgets import Button, Input

from clicksieve.common.errors import ClicksieveError
from clicksieve_tui import work
from clicksieve_tui.data import rules
from clicksieve_tui.draft import Draft
from clicksieve_tui.screens.form import Form, field
from clicksieve_tui.screens.prompts import MAX_NOTE
from clicksieve_tui.widgets.effect import PAST_STANDS, effect_lines
from clicksieve_tui.widgets.prose import Prose, bullet
from clicksieve_tui.wording import line, muted

_MOST_EDITS = 5


class PublishForm(Form[bool]):
    ACCEPT = "Publish"

    def __init__(self, draft: Draft, note: str = "") -> None:
        super().__init__("Publish")
        self._note = note
        self._draft = draft
        self.safe: bool | None = None

    def compose_fields(self) -> ComposeResult:
        yield field(
            "Note",
            Input(self._note, "Why? Required, for the history", max_length=MAX_NOTE, compact=True, id="note"),
        )
        yield Prose(line(muted("Working out the effect…")), id="effect", classes="lead")
        yield Prose(id="edits")

    def on_mount(self) -> None:
        self.reload()

    def reload(self) -> None:
        work.read(self, self._weigh)

    async def _weigh(self) -> None:
        draft, scope = self._draft, self.app.scope
        draft.differences = await rules.differences(self.app.db, scope.advertiser, {"rules": draft.rules})
        edits = draft.summary()
        if len(edits) > _MOST_EDITS:
            edits[_MOST_EDITS - 1 :] = [f"and {len(edits) - _MOST_EDITS + 1} more"]
        whom = "every advertiser, as the defaults" if scope.advertiser is None else scope.advertiser
        self.query_one("#edits", Prose).show(
            [line(f"For {whom}:"), *map(bullet, edits), line(muted(PAST_STANDS))]
        )

        histogram = await rules.histogram(self.app.db, scope, {"rules": draft.rules})
        self.safe = histogram.budget(draft.flag_at, draft.block_at).within
        parts = effect_lines(draft, histogram, self.app)
        accept = self.query_one("#accept", Button)
        accept.label, accept.variant = ("Publish", "primary") if self.safe else ("Publish anyway", "error")
        accept.refresh(layout=True)
        if not self.safe:
            parts.append(line("That would turn away more than 1 customer in 200."))
        self.query_one("#effect", Prose).show(parts)

    async def submit(self) -> bool:
        db, advertiser, draft = self.app.db, self.app.scope.advertiser, self._draft
        if not self.typed("note"):
            raise ClicksieveError("Write a few words on why, for whoever reads the history.")
        if self.safe is None:
            await self._weigh()
            if not self.safe:
                raise ClicksieveError("This would block too many customers. Publish again if you mean it.")
        try:
            version = await rules.publish(
                db, advertiser, draft.changes, self.typed("note"), draft.published.version
            )
        except psycopg.Error as error:
            if error.sqlstate != rules.STALE:
                raise
            draft.rebase(await rules.thresholds(db, advertiser), await rules.effective(db, advertiser, {}))
            await self._weigh()
            raise ClicksieveError(
                f"Not published: {error.diag.message_primary}. Your edits now lie on top of that version. "
                "Check their effect, and publish again."
            ) from error
        work.tell(self, f"Published as version {version}. Past verdicts stand. Press u to undo it.")
        return True
