"""Editing a rule, or writing a new one. The result goes into the draft."""

import copy
import re
from decimal import Decimal, InvalidOperation
from typing import Any

from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Input, Static

from clicksieve.common.errors import ClicksieveError
from clicksieve.common.terminal import printable
from clicksieve.rules.scope import Changes
from clicksieve_tui import rule_words
from clicksieve_tui.data import rules
from clicksieve_tui.data.rules import Rule
from clicksieve_tui.draft import Draft
from clicksieve_tui.screens.form import Form, choice, field
from clicksieve_tui.screens.signal_box import SignalBox
from clicksieve_tui.wording import line, number

_MODES = [("On", "on"), ("Shadow: measure it, but add no points", "shadow"), ("Off", "off")]
_ONLY = {
    "country": ("Countries", "All. Or two-letter codes, such as VN, BR"),
    "campaign_id": ("Campaigns", "All. Or names, with commas between"),
    "publisher_id": ("Publishers", "All. Or names, with commas between"),
    "device_type": ("Devices", "All. Or mobile, tablet, desktop"),
}
_LARGEST = 1_000_000


def _number_box(id: str, value: Decimal | None = None) -> Input:
    return Input(number(value), max_length=12, compact=True, id=id, classes="number")


class RuleForm(Form[Changes]):
    ACCEPT = "Preview"

    def __init__(self, draft: Draft, rule: Rule | None) -> None:
        super().__init__(rule_words.title(rule)[:70] if rule else "New rule", classes="dense")
        self._draft = draft
        self._rule = rule

    def compose_fields(self) -> ComposeResult:
        yield from self._existing(self._rule) if self._rule else self._new()
        yield from self._only_fields((self._rule and self._rule.only) or {})
        if self._rule is None:
            yield field(
                "Points",
                _number_box("weight", Decimal(15)),
                Static("added to the starting 50", classes="unit"),
            )
        yield field("Mode", choice("mode", _MODES, self._rule.mode if self._rule else "on"))

    def _existing(self, rule: Rule) -> ComposeResult:
        yield Static(line(rule_words.sentence(rule)), classes="lead")
        unit = "for each 1 past the threshold" if rule.scaled else "a minus lowers the score"
        yield field("Points", _number_box("weight", rule.weight), Static(unit, classes="unit"))
        conditions = [
            ("Threshold", "threshold", rule.signal_kind, rule.operator, rule.threshold),
            ("And", "and_threshold", rule.and_signal_kind, rule.and_operator, rule.and_threshold),
        ]
        for title, id, kind, operator, value in conditions:
            if operator and not rule_words.is_yes(kind, operator, value):
                words = rule_words.OPERATORS.get(operator)
                meaning = f"it fires when {words} this" if words else "points are counted from this"
                yield field(title, _number_box(id, value), Static(meaning, classes="unit"))
        if rule.scaled:
            yield field(
                "At most", _number_box("max_points", rule.max_points), Static("points", classes="unit")
            )

    def _new(self) -> ComposeResult:
        yield field(
            "Name",
            Input(placeholder="Such as: Many clicks at night", max_length=120, compact=True, id="title"),
        )
        operators = [(f"is {words}", operator) for operator, words in rule_words.OPERATORS.items()]
        for title, prefix in (("When", ""), ("And when", "and_")):
            yield field(title, SignalBox(prefix), id=f"{prefix}when")
            yield field(
                "",
                choice(f"{prefix}operator", operators, ">"),
                _number_box(f"{prefix}threshold"),
                Static(id=f"{prefix}range", classes="unit"),
                id=f"{prefix}condition",
            )

    def _only_fields(self, only: dict[str, list[Any]]) -> ComposeResult:
        def listed(key: str) -> Horizontal:
            title, example = _ONLY[key]
            value = printable(", ".join(only.get(key, [])))
            return field(title, Input(value, example, max_length=4000, compact=True, id=key))

        first, last = (str(hour) for hour in only.get("hours", ("", "")))
        yield listed("country")
        yield field(
            "Hours",
            Input(first, "from", max_length=5, compact=True, id="from", classes="number"),
            Input(last, "until", max_length=5, compact=True, id="until", classes="number"),
            Static("like 22 and 6; advertiser's time", classes="unit"),
        )
        yield from map(listed, list(_ONLY)[1:])

    @property
    def _only_boxes(self) -> list[Input]:
        return [self.query_one(f"#{id}", Input) for id in (*_ONLY, "from", "until")]

    def on_mount(self) -> None:
        """Conditions that are left alone are not read back, so a name with a comma in it survives."""
        self._at_first = {box.id: box.value for box in self._only_boxes}

    @on(SignalBox.Changed)
    def _signal_chosen(self, event: SignalBox.Changed) -> None:
        """A signal that is only yes or no needs no threshold."""
        prefix, signal = event.box.prefix, event.box.signal
        self.query_one(f"#{prefix}condition").display = signal is not None and signal.kind != "flag"
        self.query_one(f"#{prefix}range", Static).update(f"up to {signal.cap:,}" if signal else "")
        if not prefix:
            self.query_one("#and_when").display = signal is not None
            if signal is None:
                self.query_one("#and_signal", SignalBox).choose(None)

    def _only(self) -> dict[str, list[Any]]:
        only: dict[str, list[Any]] = {}
        for key in _ONLY:
            separators = r"[,;\s]+" if key in ("country", "device_type") else r"\s*,\s*"
            if values := [value for value in re.split(separators, self.typed(key)) if value]:
                only[key] = values
        hours = [self.typed(id).removesuffix(":00") for id in ("from", "until")]
        if any(hours):
            if not all(hour.isdecimal() for hour in hours):
                raise ClicksieveError("Write both hours as whole numbers from 0 to 24, like 22 and 6.")
            only["hours"] = list(map(int, hours))
        return only

    def _number(self, id: str, what: str) -> Decimal:
        try:
            value = Decimal(self.typed(id))
            if abs(value) < _LARGEST:
                return value
        except InvalidOperation:
            pass
        raise ClicksieveError(f"Write {what} as a number, like 15 or 2.5.")

    def _condition(self, prefix: str) -> dict[str, Any]:
        signal = self.query_one(f"#{prefix}signal", SignalBox).signal
        if signal is None:
            return {}
        operator, threshold = ">", Decimal(0)
        if signal.kind != "flag":
            operator, threshold = (
                self.chosen(f"{prefix}operator"),
                self._number(f"{prefix}threshold", "the threshold"),
            )
        return {
            f"{prefix}signal": signal.name,
            f"{prefix}operator": operator,
            f"{prefix}threshold": threshold,
        }

    def _new_name(self) -> str:
        """A name that no rule has, made from the title."""
        stem = re.sub(r"[^a-z0-9]+", "_", self.typed("title").lower()).strip("_")[:40]
        stem = stem if stem[:1].isalpha() else f"rule_{stem}".strip("_")
        taken = self._draft.published_rules.keys() | self._draft.rules.keys()
        return next(
            name for n in range(1, len(taken) + 2) if (name := f"{stem}_{n}" if n > 1 else stem) not in taken
        )

    async def submit(self) -> Changes:
        fields: dict[str, Any] = {"weight": self._number("weight", "the points"), "mode": self.chosen("mode")}
        only = self._only()
        if (self._rule and any(box.value != self._at_first[box.id] for box in self._only_boxes)) or (
            not self._rule and only
        ):
            fields["only"] = only
        if self._rule:
            name = self._rule.name
            for id in ("threshold", "and_threshold", "max_points"):
                if self.query(f"#{id}") and (self.typed(id) or getattr(self._rule, id) is not None):
                    fields[id] = self._number(id, "each limit")
        elif not self.typed("title"):
            raise ClicksieveError("Give the rule a name.")
        elif not (self._condition("") or only):
            raise ClicksieveError("Choose a signal under When, or give countries, hours or another limit.")
        else:
            name = self._new_name()
            fields |= {"description": self.typed("title"), **self._condition(""), **self._condition("and_")}

        trial = copy.deepcopy(self._draft)
        trial.edit_rule(name, fields)
        await rules.effective(self.app.db, self.app.scope.advertiser, {"rules": trial.rules})  # or is refused
        return {"rules": {name: fields}}
