"""Where people overruled the recogniser at a live incident: a department's own field accuracy."""

from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.terms.actions import Action, Confirm, Decide, Resolve, TakeBack, Undo
from par_voice.incident.terms.events import Acted, Basis, Status, StatusChanged
from par_voice.journal.entries import Did
from par_voice.journal.rows import Row
from par_voice.review.review import Review


class Mend(StrEnum):
    TAKEN_BACK = "Credit taken back"
    RECOUNTED = "Count corrected"
    CONFIRMED = "Doubtful answer confirmed"
    ENTERED = "Answer entered by hand"
    CLEARED = "Alarm cleared"
    DISMISSED = "Roster change dismissed"


@dataclass(frozen=True)
class Correction:
    at: float
    mend: Mend
    text: str
    clip: int | None = None  # what the recogniser had heard


@dataclass(frozen=True)
class Accuracy:
    corrections: list[Correction]
    credits: int  # given on the recogniser's word alone

    def count(self, *mends: Mend) -> int:
        return sum(correction.mend in mends for correction in self.corrections)

    @property
    def answers(self) -> int:
        """Every answer that is known of, whoever caught it."""
        return self.credits + self.count(Mend.CONFIRMED, Mend.RECOUNTED, Mend.ENTERED)


def accuracy(review: Review) -> Accuracy:
    actions = (row.entry.action for row in review.rows if isinstance(row.entry, Did))
    undone = {action.action for action in actions if isinstance(action, Undo)}
    standing: dict[str, StatusChanged] = {}
    corrections, credits = [], 0
    for row in review.rows:
        entry, events = row.entry, row.events
        acted = next((event for event in events if isinstance(event, Acted)), None)
        if isinstance(entry, Did) and acted and acted.id not in undone:
            before = standing.get(getattr(entry.action, "unit", ""))
            if mend := _mend(entry.action, before, row):
                corrections.append(Correction(entry.at, mend, acted.text, _clip(before, row)))
        for change in (event for event in events if isinstance(event, StatusChanged)):
            standing[change.unit] = change
            credits += acted is None and change.status is Status.ACCOUNTED and not change.stale
    return Accuracy(corrections, credits)


def _mend(action: Action, before: StatusChanged | None, row: Row) -> Mend | None:
    changed = any(isinstance(event, StatusChanged) for event in row.events)
    credited = before is not None and before.status is Status.ACCOUNTED
    match action:
        case TakeBack() if before and credited and before.basis is not Basis.MANUAL:
            return Mend.TAKEN_BACK
        case Confirm() if before and changed and credited:  # with a count that is short
            return Mend.TAKEN_BACK if before.basis is not Basis.MANUAL else None
        case Confirm() if before and changed:
            if None not in (before.count, action.count) and before.count != action.count:
                return Mend.RECOUNTED
            return Mend.CONFIRMED if before.status is Status.UNCONFIRMED else Mend.ENTERED
        case Resolve() if any(alert.kind.urgent for alert in row.alerts):
            return Mend.CLEARED
        case Decide(accept=False):
            return Mend.DISMISSED
    return None


def _clip(before: StatusChanged | None, row: Row) -> int | None:
    if before:
        return before.clip
    return next((alert.clip for alert in row.alerts), None)
