"""Exports: a verdict saves money only once the ad platform hears of it."""

import shlex
import textwrap
from dataclasses import replace
from typing import ClassVar

from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DataTable, OptionList

from clicksieve.exports import EXCLUSION_DAYS
from clicksieve_tui import wording, work
from clicksieve_tui.data import exports
from clicksieve_tui.data.exports import Exclusion, Push
from clicksieve_tui.scope import Scope
from clicksieve_tui.screens.base import Page
from clicksieve_tui.screens.export_form import Kind, SaveForm
from clicksieve_tui.screens.prompts import Notice, Pick
from clicksieve_tui.widgets.options import Options
from clicksieve_tui.widgets.prose import Paragraph, Prose, hang
from clicksieve_tui.widgets.table import Column, Table
from clicksieve_tui.widgets.top_bar import TopBar
from clicksieve_tui.wording import Toned, count, key, line, money, muted

KINDS = (
    Kind(
        "google",
        "Google Ads: addresses to exclude",
        "google-exclusions-{}.txt",
        "exclusion",
        "In Google Ads, open Admin > Account settings > IP exclusions, and paste the file's lines over the "
        "last ones. It takes up to 500.",
    ),
    Kind(
        "placements",
        "Google Ads: sites and apps to exclude",
        "google-placements-{}.txt",
        "placement",
        "In Google Ads, open Tools > Content suitability > Excluded placements, and paste the file's lines.",
    ),
    Kind(
        "microsoft",
        "Microsoft Advertising: addresses to exclude",
        "microsoft-exclusions-{}.txt",
        "exclusion",
        "Paste the file's lines into each campaign's settings, under Exclusions. It takes up to 100.",
    ),
    Kind(
        "evidence",
        "Evidence for a refund claim",
        "evidence-{}.html",
        "click",
        "Attach both files to your claim: a report, and a spreadsheet with the reasons for each click.",
    ),
    Kind(
        "clicks",
        "All clicks, as a spreadsheet",
        "clicks-{}.csv",
        "click",
        "It holds every click of the dates.",
    ),
)
_LISTED = ("google", "placements", "microsoft")


class _Kinds(Options):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "select", "Save to a file", tooltip="Save the chosen export to a file")
    ]

    def on_click(self, event: events.Click) -> None:
        """The first click shows an export, and the second saves it."""
        if (place := event.style.meta.get("option")) not in (None, self.highlighted):
            event.prevent_default()
            self.highlighted = place


class ExportPage(Page):
    PAGE = "export"
    AUTO_FOCUS = "#kinds"
    HELP_TEXT = (
        f"Exclusions are what wasted most in the last {EXCLUSION_DAYS} days, or in the dates that you choose "
        "with d. They leave out shared networks, search crawlers, the allow list and addresses that "
        "converted; Look up (4) says why an address is or is not among them. Addresses change hands, so "
        "replace the list every few weeks, or let `clicksieve push google` keep it up to date."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f", "confirm(True)", "Push it", tooltip="Have this site or app excluded by the next push"),
        Binding("l", "confirm(False)", "Keep it", tooltip="Never exclude this site or app"),
        Binding("u", "confirm(None)", "Undo", show=False, tooltip="Take either back"),
        Binding("p", "push_steps", "How to push", tooltip="See how to keep Google Ads up to date by itself"),
    ]

    def compose_body(self) -> ComposeResult:
        columns: list[Column[Exclusion]] = [
            Column("What", lambda e: muted(e.entry) if e.obstacle else e.entry, grows=18),
            Column("Note", _note, spare=1),
            Column("Clicks", lambda e: count(e.clicks), right=True),
            Column("Wasted", lambda e: money(e.wasted_cost), right=True),
        ]
        self.table = Table(columns, key=lambda exclusion: exclusion.entry, id="preview")
        self.kinds = _Kinds(*(kind.title for kind in KINDS), id="kinds")
        self.kinds.border_title = "What to export"
        yield self.kinds
        yield Prose(id="advice")
        yield self.table.add_class("boxed")

    @property
    def _kind(self) -> Kind:
        return KINDS[self.kinds.highlighted or 0]

    @property
    def _scope(self) -> Scope:
        """As long as the command's period, unless the user has chosen dates."""
        scope, span = self.app.scope, exports.SPANS.get(self._kind.name)
        if span is None or self.app.period_picked:
            return scope
        return replace(scope, period=scope.period.stretched(span))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return self._kind.name == "placements" and bool(self.table.items) if action == "confirm" else True

    @on(Table.Moved)
    def _say_why(self) -> None:
        row = self.table.selected
        self.table.border_subtitle = line(row.obstacle or "" if row else "")

    def action_confirm(self, confirmed: bool | None) -> None:
        advertiser, row = self.app.scope.advertiser, self.table.selected

        async def confirm(advertiser: str, publisher: str) -> None:
            await exports.confirm_placement(self.app.db, advertiser, publisher, confirmed)
            self.table.wanted = row.entry if row else None
            self.reload()

        if advertiser and row and (publisher := row.publisher_id):
            work.write(self, lambda: confirm(advertiser, publisher))

    def on_option_list_option_highlighted(self) -> None:
        self.reload()

    async def load(self) -> None:
        db, kind, scope = self.app.db, self._kind, self._scope
        self.query_one(TopBar).name_period(scope.period.name)
        self.table.border_title = "Preview"
        self.table.unload()
        await self._advise(hang(Toned("1. ", "accent"), "Press Enter to save the file."))
        self.table.empty = "Press Enter to save it to a file."
        found: list[Exclusion] = []
        if not self.app.advertisers:
            self.table.empty = "There are no clicks to export yet."
        elif kind.name in _LISTED and scope.advertiser is None:
            self.table.empty = "Each advertiser has its own exclusions. Press Enter to choose one."
        elif kind.name in _LISTED:
            self.table.empty = "Nothing is worth excluding in these dates. Confirming incidents adds to it."
            if kind.name == "placements":
                found = await exports.placements(db, scope)
            else:
                found = await exports.exclusions(db, scope, kind.name)
        if excluded := [entry for entry in found if entry.obstacle is None]:
            currency = next(iter(self.app.currencies), None)
            wasted = wording.moneys((entry.wasted_cost, currency) for entry in excluded)
            self.table.border_title = (
                f"{scope.period.name}: {count(len(excluded), kind.unit)} that wasted {wasted}"
            )
        self.table.show(found, keep_place=False)
        self.refresh_bindings()

    async def _advise(self, first_step: Paragraph) -> None:
        kind = self._kind
        steps = [first_step, hang(Toned("2. ", "accent"), kind.advice)]
        if kind.name in ("google", "placements"):
            pushes = await exports.pushes(self.app.db, self.app.scope.advertiser)
            never = line(
                muted("Nothing is pushed to Google Ads yet. Press "),
                key("p"),
                muted(" to see how, and never paste again."),
            )
            steps += [*map(_push_status, pushes[:3])] or [never]
        self.query_one("#advice", Prose).show(steps)

    def action_push_steps(self) -> None:
        advertiser = shlex.quote(self.app.scope.advertiser or "NAME")
        command = f"clicksieve push google --advertiser {advertiser} --customer-id 123-456-7890"
        steps: list[Paragraph] = [
            line("This is a one-time job for whoever runs Clicksieve. Until then, paste the saved file."),
            hang(
                Toned("1. ", "accent"),
                "Get an OAuth client and a refresh token for your Google Ads login. The manual's page "
                "docs/google-ads.md shows how, and has a script that needs neither.",
            ),
            hang(
                Toned("2. ", "accent"),
                "Put them in GOOGLE_ADS_CLIENT_ID, GOOGLE_ADS_CLIENT_SECRET and GOOGLE_ADS_REFRESH_TOKEN.",
            ),
            hang(Toned("3. ", "accent"), "See what it would change, with your account's number:"),
            hang("   ", Toned(f"{command} --dry-run", "primary")),
            hang(
                Toned("4. ", "accent"),
                "Run it with --schedule 1h in place of --dry-run, and `clicksieve maintain` repeats it. "
                "It removes only what it has added, and this page shows how the last push went.",
            ),
        ]
        self.app.push_screen(Notice("Keep Google Ads up to date by itself", *steps))

    @on(OptionList.OptionSelected)
    @on(DataTable.RowSelected)
    def action_export(self) -> None:
        def saved(sentence: str | None) -> None:
            if sentence:
                work.read(self, lambda: self._advise(hang(Toned("✓  ", "success"), sentence)), "saved")

        def picked(choice: tuple[str | None] | None) -> None:
            if choice:
                self.app.look_at(choice[0])

        if self.app.scope.advertiser is not None or self._kind.name == "clicks":
            self.app.push_screen(SaveForm(self._kind, self._scope), saved)
        elif names := [(a.advertiser_id, a.advertiser_id) for a in self.app.advertisers]:
            self.app.push_screen(Pick[str | None]("For which advertiser?", names, None), picked)
        else:
            work.tell(self, "There are no clicks to export yet.")


def _note(entry: Exclusion) -> Toned:
    if entry.obstacle:
        return muted(textwrap.shorten(f"Left out: {entry.obstacle}", 36, placeholder="…"))
    return Toned("✓ confirmed: a push will send it", "accent") if entry.confirmed else muted("")


def _push_status(push: Push) -> Paragraph:
    account = f"account {push.customer_id} of {push.advertiser_id}"
    if push.error:
        return hang(Toned("✗  ", "error"), f"The last push to {account} failed: {push.error[:150]}")
    if push.pushed_at is None:
        return hang(Toned("▲  ", "warning"), f"Nothing has been pushed to {account} yet.")
    held = (
        f"{push.addresses:,} address{'es' * (push.addresses != 1)} and {count(push.placements, 'placement')}"
    )
    return hang(Toned("✓  ", "success"), f"Pushed {wording.when(push.pushed_at)[:-3]} to {account}: {held}.")
