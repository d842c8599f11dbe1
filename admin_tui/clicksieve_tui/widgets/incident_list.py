"""The incidents of a period, those that need a decision first."""

from collections.abc import Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets.option_list import Option

from clicksieve_tui import wording
from clicksieve_tui.data.incidents import Incident
from clicksieve_tui.widgets.options import Options
from clicksieve_tui.wording import Toned, count, line, lines, muted, strong


def standing(incident: Incident) -> Toned:
    if incident.status == "dismissed":
        return muted("○ Dismissed")
    if incident.label == "fraud":
        return Toned("● Confirmed", "error") if incident.status == "open" else Toned("✓ Confirmed", "accent")
    return Toned("● Going on", "error") if incident.status == "open" else Toned("■ Ended", "warning")


def damage(incident: Incident) -> str:
    return (
        wording.money(incident.cost, incident.currency) if incident.cost else count(incident.clicks, "click")
    )


class IncidentList(Options):
    """Each has the number that marks it on the chart. Where there is room, it takes two lines."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "select", "Open", tooltip="Open the incident, to confirm or dismiss it")
    ]

    incidents: Sequence[Incident] = ()
    _drawn: object = None

    def show(self, incidents: Sequence[Incident]) -> None:
        was = self.selected
        self.incidents = incidents
        going = sum(incident.status == "open" for incident in incidents)
        self.border_title = f"Incidents: {going} going on ●" if going else "Incidents"
        waiting = sum(i.label is None and i.status != "dismissed" for i in incidents)
        self.border_subtitle = f"{waiting} of {len(incidents)} to decide" if waiting else ""
        self.can_focus = bool(incidents)
        self.on_resize()
        keys = [(incident.advertiser_id, incident.incident_id) for incident in incidents]
        if was and (was.advertiser_id, was.incident_id) in keys and not was.label:
            place = keys.index((was.advertiser_id, was.incident_id))
            self.highlighted = 0 if incidents[place].label else place

    @property
    def selected(self) -> Incident | None:
        place = self.highlighted
        return self.incidents[place] if place is not None and place < len(self.incidents) else None

    def on_resize(self) -> None:
        roomy = self.screen.has_class("-wide") and self.screen.has_class("-tall")
        width = self.size.width - 1
        if (drawn := (self.incidents, roomy, width)) == self._drawn:
            return
        self._drawn, place = drawn, self.highlighted or 0
        entries = [
            Option(_entry(number, incident, width, roomy=roomy))
            for number, incident in enumerate(self.incidents, 1)
        ]
        calm = line(Toned("✓ ", "success"), muted("No attack was noticed in these dates."))
        self.set_options(entries or [Option(calm, disabled=True)])
        self.highlighted = min(place, len(entries) - 1) if entries else None


def _entry(number: int, incident: Incident, width: int, *, roomy: bool) -> Content:
    state = standing(incident)
    mark, cost = Toned(f"▲{number:<2}", state.tone), line(" ", strong(damage(incident)))
    if not roomy:
        start = line(mark, Toned(f"{state.text:<12}", state.tone), incident.title)
        return _spread(start, line("  ", muted(incident.advertiser_id[:14])) + cost.pad_left(1), width)
    facts = f" {wording.days(incident.started_at, incident.last_click_at)}, {incident.advertiser_id}"
    return lines(
        _spread(line(mark, incident.title), cost, width),
        _spread(line("   ", state, muted(facts)), Content(), width),
    )


def _spread(start: Content, end: Content, width: int) -> Content:
    return start.truncate(max(4, width - end.cell_length), ellipsis=True, pad=True) + end
