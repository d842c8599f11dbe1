"""What the draft would have done to the stored clicks."""

from dataclasses import replace
from decimal import Decimal

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.content import Content

from clicksieve.rules import Histogram, describe_outcomes
from clicksieve_tui.draft import Draft
from clicksieve_tui.scope import Scope
from clicksieve_tui.shell import Shell
from clicksieve_tui.widgets.prose import Prose, bullet
from clicksieve_tui.wording import VERDICTS, Toned, count, line, muted, percent, strong

PAST_STANDS = "It applies from the next click. Past verdicts stand."
_NOTABLE_RISE = 0.01  # in the share of customers who are flagged


def effect_lines(draft: Draft, histogram: Histogram, app: Shell) -> list[Content]:
    """What changes, and second what that means for customers, so that it is never scrolled out of sight."""
    outcomes = histogram.outcomes(draft.flag_at, draft.block_at)
    if len(app.currencies) > 1:
        outcomes = [o._replace(totals=replace(o.totals, cost=Decimal(0))) for o in outcomes]
    first, *others = describe_outcomes(outcomes)
    lead = line(strong(f"{app.scope.period.name}: "), first)
    return [lead, _customers(draft, histogram), *map(line, others)]


def _customers(draft: Draft, histogram: Histogram) -> Content:
    converted, blocked, allowed = limit = histogram.budget(draft.flag_at, draft.block_at)
    if not converted:
        return line(muted("No click converted, so harm to customers cannot be checked."))
    outcomes = histogram.outcomes(draft.flag_at, draft.block_at)
    flagged = sum(outcome.totals.converted for outcome in outcomes if outcome.after == "flag")
    figures = f"{count(flagged)} of {count(converted)} would be flagged, {count(blocked)} blocked"
    before = sum(outcome.totals.converted for outcome in outcomes if outcome.before == "flag")
    if limit.within and flagged - before > _NOTABLE_RISE * converted:
        return line(Toned(f"▲ Customers: {figures}; today {count(before)} flagged", "warning"))
    if limit.within:
        return line(Toned("✓ Customers: ", "success"), figures)
    return line(Toned(f"✗ Customers: {figures} (safe: up to {count(allowed)})", "error"))


class Effect(VerticalScroll, can_focus=False):
    app: Shell

    def compose(self) -> ComposeResult:
        yield Prose(id="effect")
        yield Prose(id="edits")

    def show(self, draft: Draft, histogram: Histogram | str, remark: str) -> None:
        """In place of the histogram, there may be a sentence on why there is none."""
        edits, scope, can_tune = draft.summary(), self.app.scope, self.app.may_tune
        self.set_class(bool(draft.changes), "-draft")
        if draft.changes:
            self.border_title = f"Draft: {count(len(edits), 'edit')}, not published"
            self.border_subtitle = "o see clicks  x discard  p publish"
        else:
            self.border_title = f"Published rules, version {draft.published.version}"
            self.border_subtitle = "" if can_tune else "Your role can look, but not change them"

        if isinstance(histogram, str):
            parts = [line(muted(histogram))]
        elif not histogram.clicks:
            parts = [line("No clicks in these dates to try the rules on. Press d for other dates.")]
        elif draft.changes:
            parts = [*effect_lines(draft, histogram, self.app), line(muted(PAST_STANDS))]
        else:
            parts = [_shares(draft, histogram, scope), _customers(draft, histogram)]
            if can_tune:
                parts.append(line(muted("← → move a threshold or a dial, and Tab goes between them.")))
        if remark:
            parts.insert(2 if draft.changes else 0, line(Toned(remark, "accent")))
        self.query_one("#effect", Prose).show(parts)
        self.query_one("#edits", Prose).show(map(bullet, edits))


def _shares(draft: Draft, histogram: Histogram, scope: Scope) -> Content:
    clicks = dict.fromkeys(VERDICTS, 0)
    for outcome in histogram.outcomes(draft.flag_at, draft.block_at):
        clicks[outcome.after] += outcome.totals.clicks
    allowed, flagged, blocked = (percent(n, histogram.clicks) for n in clicks.values())
    return line(strong(f"{scope.period.name}: "), f"{allowed} allowed, {flagged} flagged, {blocked} blocked")
