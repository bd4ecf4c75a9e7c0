"""What a journal holds: each thing that was given to the rules, in order. These are stored."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import Field

from par_voice.incident.incident import Incident
from par_voice.incident.terms.actions import Action, Fault
from par_voice.incident.terms.events import Alert, AlertChanged, AlertKind, Event
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster


@dataclass(frozen=True)
class Setup:
    roster: Roster
    policy: Policy
    on_scene: bool = True  # false if units are checked in as they arrive
    name: str = ""  # the incident's address or name, until it is `Named`
    standby: bool = False  # there is no incident yet, so only alarms are heard

    def begin(self) -> Incident:
        return Incident(self.roster, self.policy, self.on_scene, self.standby)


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


@dataclass(frozen=True)
class Named:
    """The incident was given an address or a name. The last one stands."""

    at: float
    name: str
    type: Literal["named"] = "named"


@dataclass(frozen=True)
class Recalled:
    """A restarted station could not rebuild what was last shown, and so trusts no answer."""

    at: float
    why: str
    alarms: tuple[Alert, ...] = ()  # those that stood on the record, and are to be raised again
    type: Literal["recalled"] = "recalled"


Entry = Heard | Did | Faulted | Ticked | RanOut | Named | Recalled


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
        case Named():
            return []
        case Recalled():
            return _recall(entry, incident)


def _recall(entry: Recalled, incident: Incident) -> list[Event]:
    """Its events bring the record's standing alerts into line with the incident's."""
    replaced = [replace(alarm, resolved_at=entry.at) for alarm in entry.alarms]
    restated = [AlertChanged(entry.at, alert) for alert in (*replaced, *incident.live_alerts)]
    alarms = [alarm for alarm in entry.alarms if alarm.kind is not AlertKind.DEAF]
    return [*restated, *incident.recall(entry.why, alarms, entry.at)]
