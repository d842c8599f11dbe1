"""A form's field for one signal, which opens a grouped list to search."""

from dataclasses import dataclass
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.message import Message
from textual.widgets import Static

from clicksieve_tui import work
from clicksieve_tui.data import rules
from clicksieve_tui.data.rules import Signal
from clicksieve_tui.screens.prompts import Pick
from clicksieve_tui.shell import Shell
from clicksieve_tui.wording import line, muted

_GROUPS = {
    "group": "Coordinated attacks",
    "visitor": "The visitor's record",
    "declared": "Robots that say so",
    "device": "The device and browser",
    "network": "The address and place",
    "behaviour": "Pace and habits",
    "publisher": "The publisher",
    "interaction": "What happened on the page",
}


def _group(signal: Signal | None) -> str:
    return _GROUPS.get(signal.family, signal.family.capitalize()) if signal else ""


class SignalBox(Static, can_focus=True):
    app: Shell

    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,space,down", "pick", "Choose")]

    @dataclass
    class Changed(Message):
        box: "SignalBox"

    def __init__(self, prefix: str) -> None:
        self._nothing = "Nothing else" if prefix else "Any click"
        super().__init__(line(self._nothing, muted("  Enter: choose a signal")), id=f"{prefix}signal")
        self.prefix = prefix
        self.signal: Signal | None = None

    def choose(self, signal: Signal | None) -> None:
        self.signal = signal
        self.update(line(signal.description if signal else self._nothing))
        self.post_message(self.Changed(self))

    def on_click(self) -> None:
        self.action_pick()

    def action_pick(self) -> None:
        async def offer() -> None:
            choices = [(self._nothing, None), *((s.description, s) for s in await rules.signals(self.app.db))]
            pick = Pick[Signal | None]("Choose a signal", choices, self.signal, group_of=_group)
            if self.app.screen is self.screen:
                self.app.push_screen(pick, lambda choice: self.choose(choice[0]) if choice else None)

        work.read(self, offer)
