"""Tuning: edit a draft, see what it would have done, and only then publish it."""

import asyncio
import copy
from decimal import Decimal
from typing import ClassVar

import psycopg
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.widgets import DataTable, Static

from clicksieve.rules import Histogram
from clicksieve.rules.scope import Changes
from clicksieve_tui import rule_words, work
from clicksieve_tui.data import rules
from clicksieve_tui.data.rules import Family, Rule
from clicksieve_tui.draft import Draft
from clicksieve_tui.screens.base import Page
from clicksieve_tui.screens.changed_clicks import ChangedClicks
from clicksieve_tui.screens.history import History
from clicksieve_tui.screens.prompts import Confirm, Pick
from clicksieve_tui.screens.publish import PublishForm
from clicksieve_tui.screens.rule_form import RuleForm
from clicksieve_tui.screens.suggest import Suggest
from clicksieve_tui.widgets.effect import Effect
from clicksieve_tui.widgets.rule_table import MODES, RuleTable
from clicksieve_tui.widgets.table import Table
from clicksieve_tui.widgets.threshold_chart import ThresholdChart
from clicksieve_tui.wording import count, line, muted

_EDITS = {"reweigh", "next_mode", "remove_rule", "new_rule", "suggest", "undo"}
_LOOKING_ONLY = (
    "The chart shows how the clicks of the chosen dates score, and where the two thresholds stand. Below "
    "are the rules, with how often each fires. Your role may look; changing them takes the tuner role."
)
_RECOMMENDED = "The recommended rules of this release"
_UNDERSTATED = "Clicks from before the upgrade lack its new signals, so this understates the catch."
_DIAL_STEP = 10
_WITH_DRAFT = {"publish", "changed_clicks", "discard"}


class TunePage(Page):
    PAGE = "tune"
    AUTO_FOCUS = "ThresholdChart, RuleTable"
    HELP_TEXT = (
        "Nothing changes until you publish: each edit first shows what it would have done to the stored "
        "clicks of the chosen dates, and to customers: the clicks that converted. In the chart, ← → move a "
        "threshold (with Shift, by 5) and ↑ ↓ switch between the two; or drag them. Tab goes to the rules. "
        "There ← → turn a family's dial, where 100% is as installed, and Enter unfolds it. On a rule, Enter "
        "edits, ← → change its points, Delete removes, and m sets it on, shadow (measured, but adding no "
        "points) or off. With all advertisers chosen you edit the defaults; with one, its exceptions to them."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "app.focus_next", "Chart/rules", show=False),
        Binding("p,ctrl+s", "publish", "Publish", tooltip="Publish the draft, with a note"),
        Binding(
            "o", "changed_clicks", "Clicks", show=False, tooltip="Open the clicks whose verdict would change"
        ),
        Binding("x", "discard", "Discard", show=False, tooltip="Discard the draft"),
        Binding("u", "undo", "Undo", tooltip="Take back the last publish, and then the one before"),
        Binding(
            "g", "recommended", "Recommended", show=False, tooltip="Try this release's recommended rules"
        ),
        Binding("n", "new_rule", "New rule", tooltip="Add a rule of your own"),
        Binding(
            "s",
            "suggest",
            "Suggest",
            show=False,
            tooltip="Get a draft worked out from your conversions and reviews",
        ),
        Binding("slash", "find_rule", "Find", show=False, tooltip="Find a rule by a word in it"),
        Binding("h", "history", "History", tooltip="See earlier versions, and restore one"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.chart, self.effect, self.rules = ThresholdChart(), Effect(), RuleTable()
        self.draft: Draft | None = None
        self.histogram: Histogram | None = None
        self._last_valid: Changes = {}
        self._meanwhile = ""
        self._recommended: Changes = {}
        self._note = ""
        self._advertiser: str | None = None

    def compose_body(self) -> ComposeResult:
        with Container(id="what-if"):
            yield self.chart
            yield self.effect
        yield self.rules.add_class("boxed")
        yield Static(id="rule-in-words")

    @property
    def help_text(self) -> str:
        return self.HELP_TEXT if self.app.may_tune else _LOOKING_ONLY

    @property
    def unsaved(self) -> bool:
        return bool(self.draft and (self.draft.changes or self.draft.turning))

    def discard(self) -> None:
        self.draft = self.histogram = None
        self._note = ""

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action in _WITH_DRAFT:
            return self.unsaved
        if action == "recommended":
            return bool(self._recommended) and not self.unsaved
        return self.app.may_tune if action in _EDITS else True

    async def load(self) -> None:
        """The published rules are read afresh unless there is a draft on top of them."""
        db, advertiser = self.app.db, self.app.scope.advertiser
        if advertiser != self._advertiser:  # a key pressed meanwhile must not edit the other's rules
            self._advertiser = advertiser
            self.discard()
        self.chart.can_focus = self.app.may_tune
        if self.focused is self.chart and not self.chart.can_focus:
            self.rules.focus()
        if not self.unsaved:
            published = await asyncio.gather(
                rules.thresholds(db, advertiser),
                rules.effective(db, advertiser, {}),
                rules.families(db, advertiser, {}),
            )
            if self.app.permissions.can_tune and not self.app.permissions.limited:
                self._recommended = await rules.recommended(db)
            if not self.unsaved:
                self.draft, self._last_valid = Draft(*published), {}
            if self._note == _RECOMMENDED and self.draft and not self.unsaved:
                self.draft.adopt(self._recommended)
        await self._preview()

    async def _preview(self, settle: float = 0) -> None:
        """One scan of the clicks under the draft's rules. Moving a threshold then needs no other."""
        if (draft := self.draft) is None:
            return
        db, scope = self.app.db, self.app.scope
        self.workers.cancel_group(self, "hits")
        self.histogram, self._meanwhile = None, "Working out the effect…"
        self._show_effect()
        try:
            for family, strength in list(draft.turning.items()):
                draft.adopt(
                    await rules.dialled(db, scope.advertiser, family, strength, {"rules": draft.rules})
                )
                del draft.turning[family]
            changes = {"rules": copy.deepcopy(draft.rules)}
            edited, families, draft.differences = await asyncio.gather(
                rules.effective(db, scope.advertiser, changes),
                rules.families(db, scope.advertiser, changes),
                rules.differences(db, scope.advertiser, changes),
            )
            self._last_valid = changes["rules"]
            self.call_later(self.rules.show_rules, families, edited)  # drawn while the database scans
            await asyncio.sleep(settle)
            self.histogram = await rules.histogram(db, scope, changes)
        except psycopg.Error as error:
            self._meanwhile = "The effect could not be worked out. Press r to try again, or d for fewer days."
            draft.turning.clear()
            self._show_effect()
            if error.sqlstate == rules.INVALID and draft.rules != self._last_valid:
                draft.rules = copy.deepcopy(self._last_valid)
                self.call_later(self.reload)
            raise
        self.chart.show_counts([totals.clicks for totals in self.histogram.by_score()])
        self._show_effect()

        async def measure() -> None:
            self.rules.show_hits(await rules.hits(db, scope, changes))
            self._describe_rule()

        work.read(self, measure, "hits")

    def _show_effect(self) -> None:
        if self.draft:
            was_unsaved = self.effect.has_class("-draft")
            self.chart.show_thresholds(self.draft.flag_at, self.draft.block_at)
            remark = _UNDERSTATED if self._note == _RECOMMENDED else ""
            if self._recommended and not self.unsaved:
                remark = "New rules are recommended: press g to try them."
            self.effect.show(self.draft, self.histogram or self._meanwhile, remark)
            if was_unsaved != self.unsaved:
                self.refresh_bindings()

    def on_threshold_chart_moved(self) -> None:
        if self.draft:
            self.draft.flag_at, self.draft.block_at = self.chart.at["flag"], self.chart.at["block"]
            self._show_effect()

    def on_descendant_focus(self) -> None:
        """A short screen gives the chart's room to the rules, but not in the middle of a mouse click."""
        if not (self.rules.has_focus and self.rules.mouse_hover):
            self.set_class(self.rules.has_focus and self.chart.can_focus, "-on-rules")

    @on(Table.Moved)
    def _describe_rule(self) -> None:
        advertiser, rule = self.app.scope.advertiser, self.rules.selected
        self.rules.border_title = line("Default rules" if advertiser is None else f"Rules for {advertiser}")
        if rule is None:
            return
        if self.rules.has_focus and self.rules.cursor_row:
            self.add_class("-on-rules")
        self.rules.border_subtitle = "/ find" + ("  s suggest" if self.app.may_tune else "")
        if isinstance(rule, Family):
            words = f"{count(rule.rules_on, 'rule')} on, at {rule.strength}% of their usual points."
            self.query_one("#rule-in-words", Static).update(line(words, muted(" ← → turn, Enter unfolds.")))
            return
        hits = self.rules.hits.get(rule.name)
        record = f" Fired on {count(hits.fired)} of the latest {count(hits.clicks, 'click')}" if hits else ""
        detail = f"; {count(hits.converted)} converted." if hits else ""
        if hits and hits.fired_alone:
            detail += f" On {count(hits.fired_alone)} no other rule fired."
        self.query_one("#rule-in-words", Static).update(
            line(rule_words.sentence(rule), muted(record + detail))
        )

    def _edit(self, changes: Changes | None) -> None:
        if changes and self.draft:
            self.draft.apply(changes)
            self._try_draft()

    def _try_draft(self) -> None:
        settle = work.SETTLE_SECONDS if work.busy(self) else 0  # a key that is held down
        work.read(self, lambda: self._preview(settle))

    def action_reweigh(self, by: int) -> None:
        if self.draft and isinstance(family := self.rules.selected, Family):
            self.draft.turn(family, by * _DIAL_STEP)
            self._try_draft()
        elif self.draft and (rule := self.rules.rule):
            weight = Decimal(str(self.draft.value(rule, "weight")))
            self._edit({"rules": {rule.name: {"weight": weight + by * Decimal("0.1" if rule.scaled else 1)}}})

    def action_next_mode(self) -> None:
        if self.draft and (rule := self.rules.rule):
            modes = list(MODES)
            mode = modes[(modes.index(self.draft.value(rule, "mode")) + 1) % len(modes)]
            self._edit({"rules": {rule.name: {"mode": mode}}})

    def action_remove_rule(self) -> None:
        if (rule := self.rules.rule) and self.app.scope.advertiser and rule.origin == "default":
            work.tell(
                self, "This rule comes from the defaults. Press m to switch it off for this advertiser."
            )
        elif rule:
            self._edit({"rules": {rule.name: None}})

    @on(DataTable.RowSelected)
    def action_open_row(self) -> None:
        if isinstance(family := self.rules.selected, Family):
            self.rules.fold(family)
        elif self.draft and self.rules.rule and self.app.may_tune:
            self.app.push_screen(RuleForm(self.draft, self.rules.rule), self._edit)

    def action_find_rule(self) -> None:
        def found(choice: tuple[Rule | None] | None) -> None:
            if choice and choice[0]:
                self.rules.go_to(choice[0])
                self.rules.focus()

        titles = [(rule_words.title(rule), rule) for rule in self.rules.in_order]
        self.app.push_screen(
            Pick[Rule | None]("Find a rule", titles, None, group_of=self.rules.family_of), found
        )

    def action_new_rule(self) -> None:
        def added(changes: Changes | None) -> None:
            if changes:
                self.rules.wanted = next(iter(changes["rules"]))
                self.rules.focus()
                self._edit(changes)

        if self.draft:
            self.app.push_screen(RuleForm(self.draft, None), added)

    def action_suggest(self) -> None:
        def taken(changes: Changes | None) -> None:
            if changes and self.draft:
                self.draft.clear()
                self._edit(changes)

        self.app.push_screen(Suggest(replaces=self.unsaved), taken)

    def action_changed_clicks(self) -> None:
        if self.draft:
            self.app.push_screen(ChangedClicks(self.draft.changes))

    def action_discard(self) -> None:
        question = Confirm(
            "Discard the draft", line("Go back to the published rules?"), "Discard", "Keep editing"
        )
        self.app.push_screen(question, self._start_afresh)

    def action_recommended(self) -> None:
        """They are changes to the defaults, so they are tried on every advertiser's clicks."""
        self.discard()
        self._note, self._advertiser = _RECOMMENDED, None
        self.app.look_at(None)
        self.reload()

    def action_undo(self) -> None:
        db, advertiser, draft = self.app.db, self.app.scope.advertiser, self.draft

        async def undo(based_on: int) -> None:
            try:
                last = await rules.undoable(db, advertiser)
                await rules.undo(db, advertiser, based_on)
            finally:
                self.reload()
            if last:
                first, *more = [change["text"] for change in last.differences] or [""]
                others = f", and {len(more)} more" if more else ""
                work.tell(self, f"Undid version {last.version}: {first}{others}. Past verdicts stand.")

        if self.unsaved:
            self.action_discard()
        elif draft:
            self.discard()
            work.write(self, lambda: undo(draft.published.version))

    def action_history(self) -> None:
        self.app.push_screen(History(drops_draft=self.unsaved), self._start_afresh)

    def action_publish(self) -> None:
        def ended(published: bool | None) -> None:
            if published:
                self.discard()
            self.reload()

        if self.draft and self.draft.turning:  # a dial's turn is still on its way into the draft
            self.set_timer(0.05, self.action_publish)
        elif self.draft and self.app.screen is self:
            self.app.push_screen(PublishForm(self.draft, self._note), ended)

    def _start_afresh(self, wanted: bool | None) -> None:
        if wanted:
            self.discard()
            self.reload()
