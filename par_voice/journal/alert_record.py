"""Each alert as it was last shown, gathered from a journal's rows."""

from collections.abc import Iterable
from dataclasses import replace

from par_voice.incident.terms.events import Alert


class AlertRecord:
    """A restarted station may number its alerts differently, so an id alone identifies none."""

    def __init__(self, changes: Iterable[Alert]) -> None:
        self.all: list[Alert] = []
        self._places: dict[tuple[object, ...], int] = {}
        self._standing: dict[tuple[object, ...], int] = {}
        self._last_id = 0
        for alert in changes:
            self._note(_rounded(alert))

    def _note(self, alert: Alert) -> None:
        """Take an alert that was raised, or a change to one."""
        identity = (alert.id, alert.at, alert.kind)
        subject = (alert.at, alert.kind, alert.units, alert.cause)
        place = self._standing.get(subject, self._places.get(identity))
        if place is None:
            self._last_id = max(self._last_id + 1, alert.id)
            place = len(self.all)
            self.all.append(replace(alert, id=self._last_id))
        self.all[place] = replace(alert, id=self.all[place].id)
        self._places[identity] = place
        if alert.resolved_at is None:
            self._standing[subject] = place
        else:
            self._standing.pop(subject, None)


def _rounded(alert: Alert) -> Alert:
    """To the millisecond, as every other time in the record is, so that they can be compared."""
    return replace(
        alert,
        at=round(alert.at, 3),
        acknowledged_at=alert.acknowledged_at and round(alert.acknowledged_at, 3),
        resolved_at=alert.resolved_at and round(alert.resolved_at, 3),
    )
