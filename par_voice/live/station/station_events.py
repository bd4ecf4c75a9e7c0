"""What the station reports of itself, beside the incident's own events."""

from dataclasses import dataclass
from typing import Literal

from par_voice.incident.terms.events import Event


@dataclass(frozen=True)
class Said:
    at: float
    text: str
    urgent: bool
    type: Literal["speech"] = "speech"


@dataclass(frozen=True)
class Warned:
    at: float
    text: str
    type: Literal["warning"] = "warning"


@dataclass(frozen=True)
class Turned:
    """A station has begun an incident, or gone back to standby. Times start again here."""

    at: float
    id: str  # the incident's
    name: str
    type: Literal["incident_started", "incident_ended"]


OwnNews = Said | Warned | Turned
News = Event | OwnNews
