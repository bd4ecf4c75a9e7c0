"""What the station reports of itself, beside the incident's own events."""

from dataclasses import dataclass
from typing import Literal

from par_voice.incident.events import Event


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


News = Event | Said | Warned
