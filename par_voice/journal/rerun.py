"""Puts a journal's entries through today's rules.

Other rules, or a lost entry, can number things differently. So an action is first aimed at what
the person meant, and is left out if there is no such thing.
"""

from dataclasses import replace
from typing import Any

from par_voice.incident.incident import Deed
from par_voice.incident.passports.unit_changes import LONGEST_REASON
from par_voice.incident.terms.actions import Action, EndAccountability, Refused
from par_voice.incident.terms.events import Acted, Event, MaydayChanged
from par_voice.journal.entries import Did, Setup, apply
from par_voice.journal.rows import Row


class Rerun:
    def __init__(self, setup: Setup) -> None:
        self.incident = setup.begin()
        self._miscounted = False  # whether an action may have been lost without trace

    def enter(self, row: Row) -> list[Event]:
        entry = row.entry
        if entry is None:
            self._miscounted = True
            return []
        if not isinstance(entry, Did):
            return apply(entry, self.incident)
        events = self.incident.tick(entry.at)
        acted = next((each for each in row.events if isinstance(each, Acted)), None)
        while acted and len(self.incident.log) < acted.id - 1:
            self._pass_over(entry.at, "lost", "An action that the journal has lost")
        try:
            return events + self._act(self._aimed(entry.action, row), entry.at)
        except Refused as refusal:
            name = entry.action.type.replace("_", " ").capitalize()
            about = getattr(entry.action, "unit", "") or " ".join(a.reason for a in row.alerts)
            text = f"{name}: {about}" if about else name
            text = f"{acted.text if acted else text} (Left out of the rebuilding. {refusal})"
            return [*events, self._pass_over(entry.at, entry.action.type, text)]

    def _act(self, action: Action, at: float) -> list[Event]:
        try:
            return self.incident.act(action, at)
        except Refused:
            if not isinstance(action, EndAccountability):
                raise
        # It did end, on a reason that today's rules would not take. So it is only reported.
        reason = f"{action.reason} (as given)" if action.reason else "None was needed at the time"
        return self.incident.act(EndAccountability(reason[:LONGEST_REASON], anyway=True), at)

    def _pass_over(self, at: float, action: str, text: str) -> Acted:
        """It keeps its place in the log, so that a later undo finds the right action."""
        log = self.incident.log
        log.append(Deed(Acted(at, len(log) + 1, action, text), None))
        return log[-1].acted

    def _aimed(self, action: Action, row: Row) -> Action:
        aims: dict[str, Any] = {}
        if action.type == "undo" and self._miscounted and not row.shown:
            raise Refused("An earlier entry is lost, so it is not known what was undone.")
        if number := getattr(action, "alert", None):
            aims["alert"] = self._same_alert(number, row)
        if number := getattr(action, "mayday", None):
            aims["mayday"] = self._same_mayday(number, row.events)
        if getattr(action, "roll_call", None) and self.incident.roll_calls:
            aims["roll_call"] = self.incident.roll_calls[-1].number  # no other was ever accepted
        if hasattr(action, "seen_why"):
            aims["seen_why"] = None  # it matched at the time, and wordings change
        return replace(action, **aims)

    def _same_alert(self, number: int, row: Row) -> int:
        """The action's own row holds the alert that it changed."""
        meant = next((alert for alert in row.alerts if alert.id == number), None)
        if meant is None and not row.damaged:  # it changed nothing in it
            return number
        alike = [
            (alert.units == meant.units, alert.cause == meant.cause, alert.id)
            for alert in self.incident.live_alerts
            if meant and (alert.at, alert.kind) == (meant.at, meant.kind)
        ]
        if not alike:
            raise Refused("There is no such alert.")
        return max(alike)[-1]

    def _same_mayday(self, number: int, events: list[Event]) -> int:
        changed = (event.mayday for event in events if isinstance(event, MaydayChanged))
        meant = next((mayday for mayday in changed if mayday.id == number), None)
        if meant is None:  # the action changed nothing in it
            return number
        alike = [mayday for mayday in self.incident.maydays if round(mayday.at, 3) == meant.at]
        if not alike:
            raise Refused("There is no such mayday.")
        return max(alike, key=lambda mayday: mayday.id == number).id
