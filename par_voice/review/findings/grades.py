"""What a finding is, and how grave it can be."""

from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.terms.events import Alert


class Grade(StrEnum):
    """The gravest comes first."""

    SERIOUS = "serious"
    CONCERN = "concern"
    NOTE = "note"
    MET = "met"


@dataclass(frozen=True)
class Finding:
    kind: str
    grade: Grade
    at: float | None  # none for a finding on the whole incident
    title: str
    detail: str
    units: tuple[str, ...] = ()
    clip: int | None = None


def on_alert(alert: Alert, kind: str, grade: Grade, title: str, detail: str) -> Finding:
    return Finding(kind, grade, alert.at, title, detail, alert.units, alert.clip)


def span(seconds: float) -> str:
    minutes, rest = divmod(round(max(seconds, 0)), 60)
    hours, minutes = divmod(minutes, 60)
    parts = ((hours, "h"), (minutes, "min"), (0 if hours else rest, "s"))
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 s"
