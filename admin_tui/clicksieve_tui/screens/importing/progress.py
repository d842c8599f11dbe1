"""A file's preview; then, on a key, its load and what that found."""

import threading
from collections.abc import Iterator
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Button, ProgressBar

from clicksieve.common.errors import describe
from clicksieve.loading import InterruptedLoadError, Observer, Preview, Summary, display
from clicksieve_tui import work
from clicksieve_tui.data import imports
from clicksieve_tui.screens.base import Dialog
from clicksieve_tui.screens.prompts import buttons
from clicksieve_tui.widgets.prose import Paragraph, Prose, hang
from clicksieve_tui.wording import Toned, count, line, muted, strong

_LABEL = 15  # the width of the words before a finding
_WARNING = Toned("▲ ", "warning")


class _Progress(Observer):
    """Written by the loader's threads, and read by the screen."""

    state: tuple[str, int, int | None] = ("Reading the file…", 0, None)

    def reading(self, name: str, done: int, size: int) -> None:
        self.state = "Reading the file…", done, size

    def scoring(self, done: int, rows: int | None) -> None:
        self.state = f"Scoring: {count(done)} of {count(rows or done, 'row')}", done, rows


class Import(Dialog[str | Exception]):
    """Closes with the advertiser to look at once something is loaded, or with what kept it from reading."""

    AUTO_FOCUS = "VerticalScroll"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "go_on", "Go on"),
        Binding("up", "scroll(-1)", "Up", show=False),
        Binding("down", "scroll(1)", "Down", show=False),
    ]

    def __init__(self, request: imports.Request) -> None:
        super().__init__(f"Import {request.path.name[:60]}", classes="full")
        self._request = request
        self._stage = "reading"
        self._progress = _Progress()
        self._stop = threading.Event()
        self.summary: Summary | None = None

    def compose_body(self) -> ComposeResult:
        with VerticalScroll(id="report"):
            yield Prose(line(muted("Reading the file. Nothing is stored yet…")))
            yield ProgressBar(show_eta=False)
        yield buttons("Import", "Back")

    def on_mount(self) -> None:
        # A button ignores Enter while it looks pressed, and a small file loads in less time than that.
        self.query_one("#accept", Button).active_effect_duration = 0
        self._enter("reading")
        self.set_interval(0.2, self._show_progress)
        work.read(self, self._preview)

    def on_unmount(self) -> None:
        self._stop.set()

    def _enter(self, stage: str, accept: str = "", refuse: str = "Back") -> None:
        self._stage = stage
        self.query_one(ProgressBar).display = stage == "loading"
        for id, label in (("accept", accept), ("refuse", refuse)):
            button = self.query_one(f"#{id}", Button)
            button.label, button.display = label, bool(label)
            button.refresh(layout=True)
        self.query_one("#accept" if accept else "#report").focus()

    async def _preview(self) -> None:
        try:
            previews = await imports.preview(self._request)
        except work.FAILURES as error:
            return self.close(error)
        self.query_one(Prose).show(part for preview in previews for part in _preview(preview))
        rows = sum(preview.understood for preview in previews)
        return self._enter("previewed", f"Import {count(rows, 'row')}" if rows else "")

    def _show_progress(self) -> None:
        if self._stage == "loading":
            words, done, total = self._progress.state
            self.query_one(Prose).show([line(strong("Stopping…" if self._stop.is_set() else words))])
            self.query_one(ProgressBar).update(total=total, progress=done)

    async def _load(self) -> None:
        parts: list[Paragraph]
        try:
            self.summary = await imports.run(self.app.db.url, self._request, self._progress, self._stop)
            parts = list(_findings(self.summary))
        except InterruptedLoadError as error:
            self.summary = error.summary
            parts = [
                line(_WARNING, strong(f"Stopped, with {count(error.summary.scored, 'row')} stored.")),
                _AGAIN,
            ]
        except work.FAILURES as error:
            parts = [line(Toned(f"✗ {describe(error)}", "error")), _AGAIN]
        self.query_one(Prose).show(parts)
        self._enter("loaded", "See the Overview", "")

    @on(Button.Pressed, "#accept")
    def action_go_on(self) -> None:
        if self._stage == "previewed" and self.query_one("#accept").display:
            self._enter("loading", refuse="Stop")
            self._show_progress()
            work.read(self, self._load)
        elif self._stage == "loaded":
            self.action_close()

    def action_scroll(self, by: int) -> None:
        self.query_one(VerticalScroll).scroll_relative(y=by, animate=False)

    def action_close(self) -> None:
        if self._stage == "loading":
            self._stop.set()
        elif self._stage == "loaded":
            loaded = self.summary.advertisers if self.summary else []
            self.close(loaded[0] if len(loaded) == 1 else "")
        else:
            self.close()


_AGAIN = line("Import the file again to finish: no row is counted twice.")


def _preview(preview: Preview) -> Iterator[Paragraph]:
    yield line(
        strong(f"{count(preview.understood)} of {count(preview.read, 'row')} understood"),
        muted(f"  {preview.format}"),
    )
    for reason, rows in preview.skipped_for.items():
        yield line(muted(f"{count(rows)} skipped: {reason}"))
    if preview.rejected:
        yield line(Toned(f"{count(preview.rejected)} cannot be read, and will be left out:", "warning"))
    for problem in (*preview.first_rejects[:3], *preview.warnings):
        yield hang(_WARNING, problem)
    if not preview.understood:
        yield line("Nothing would be imported. Go back to change what the file holds, or the options.")
        return
    yield line()
    yield line(Toned(f"{'Field':<18}{'From the column':<22}In the first row", "primary"))
    for name in dict.fromkeys([*preview.rows[0], *preview.mapping]):
        column, value = preview.mapping.get(name, "")[:20], preview.rows[0].get(name, "")
        yield hang(f"{name:<18}", muted(f"{column:<22}"), value[:37] + "…" * (len(value) > 37))
    if preview.ignored:
        yield line(muted(f"Not read: {', '.join(name[:40] for name in preview.ignored)}"))
    yield line(muted("A wrong column? Go back, and under Options type, say, --map cost=Spend."))


def _findings(summary: Summary) -> Iterator[Paragraph]:
    yield line(Toned("✓ ", "success"), strong(f"Imported {count(summary.scored, 'row')}."))
    if summary.duplicates:
        yield line(muted(f"{count(summary.duplicates)} more were stored already."))
    if summary.rejected:
        yield hang(
            _WARNING,
            f"{count(summary.rejected)} could not be read. They are listed in {summary.rejects_path}",
        )
    if summary.conversions:
        yield line(muted(f"With {count(summary.conversions, 'conversion')}."))
    if summary.awaiting:
        yield hang(
            _WARNING, f"{count(summary.awaiting)} of the conversions wait for a click that is not stored."
        )
    for found in summary.findings:
        heading, *facts = display.finding_lines(found, commands=False)
        yield from (line(), line(strong(heading)))
        yield from (hang(muted(fact[:_LABEL]), fact[_LABEL:]) for fact in facts)
        if found.suspect:
            yield line(muted("The Overview splits the suspect clicks into blocked, confirmed and suspected."))
        if found.cost and not found.currency:
            yield hang(_WARNING, "These costs have no currency. Give the advertiser one in Set up (7).")
    for warning in summary.warnings:
        yield hang(_WARNING, warning)
