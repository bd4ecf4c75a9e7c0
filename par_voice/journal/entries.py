"""What a journal holds: each thing that was given to the rules, in order. These are stored."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from par_voice.incident.actions import Action, Fault
from par_voice.incident.events import Event
from par_voice.incident.incident import Incident
from par_voice.incident.messages import Transmission
from par_voice.incident.policy import Policy
from par_voice.incident.roster import Roster


@dataclass(frozen=True)
class Setup:
    roster: Roster
    policy: Policy
    on_scene: bool = True  # false if units are checked in as they arrive

    def begin(self) -> Incident:
        return Incident(self.roster, self.policy, self.on_scene)


@dataclass(frozen=True)
class Heard:
    """With its messages as they were understood then, so that no recogniser is needed again."""

    at: float
    transmission: Transmission
    type: Literal["heard"] = "heard"


@dataclass(frozen=True)
class Did:
    at: float
    action: Annotated[Action, Field(discriminator="type")]
    key: str = ""  # an action that is sent twice with one key happens once
    type: Literal["did"] = "did"


@dataclass(frozen=True)
class Faulted:
    at: float
    fault: Fault
    type: Literal["faulted"] = "faulted"


@dataclass(frozen=True)
class Ticked:
    at: float
    type: Literal["ticked"] = "ticked"


@dataclass(frozen=True)
class RanOut:
    """A recording ended, and the clock was run on for its open roll call."""

    at: float
    type: Literal["ran_out"] = "ran_out"


Entry = Heard | Did | Faulted | Ticked | RanOut


def apply(entry: Entry, incident: Incident) -> list[Event]:
    match entry:
        case Heard():
            return incident.hear(entry.transmission)
        case Did():
            return incident.act(entry.action, entry.at)
        case Faulted():
            return incident.fault(entry.fault, entry.at)
        case Ticked():
            return incident.tick(entry.at)
        case RanOut():
            return incident.run_out()
