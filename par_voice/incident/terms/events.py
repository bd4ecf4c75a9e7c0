"""What the rules give back. Times are seconds from the start of the incident."""

from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.alarms.mayday_record import Mayday
from par_voice.incident.terms.messages import Transmission


class Status(StrEnum):
    WAITING = "waiting"
    UNCONFIRMED = "unconfirmed"
    ACCOUNTED = "accounted"
    MISSING = "missing"


class Basis(StrEnum):
    RADIO = "radio"
    READBACK = "readback"
    SUPERVISOR = "supervisor"
    MANUAL = "manual"


class Place(StrEnum):
    STAGING = "staging"  # on scene, outside the hazard area
    HAZARD = "hazard"
    REHAB = "rehab"
    AWAY = "away"  # not yet arrived, or released


class AlertKind(StrEnum):
    """The gravest comes first."""

    MAYDAY = "mayday"
    DEPLOY_RIC = "deploy_ric"
    EVACUATION = "evacuation"
    DISTRESS = "distress"
    DEAF = "deaf"
    OVERDUE = "overdue"
    PAR_DUE = "par_due"
    CHECK = "check"

    @property
    def urgent(self) -> bool:
        return self not in (AlertKind.OVERDUE, AlertKind.PAR_DUE, AlertKind.CHECK)


@dataclass(frozen=True)
class Crew:
    """What rescuers need to know of a unit, as it stood when the alert was raised."""

    unit: str
    people: int  # zero if nobody has said
    names: tuple[str, ...]
    assignment: str
    entry_point: str
    last_heard_at: float | None
    last_words: str
    last_clip: int | None


@dataclass(frozen=True)
class Alert:
    id: int
    at: float
    kind: AlertKind
    units: tuple[str, ...]  # empty for the whole incident, or for nobody known
    text: str  # all of it in words: the reason, the crews and the rescue crew
    reason: str  # its first part alone: "No answer from Truck 1."
    cause: str = ""  # for programs: a trigger, "interval", "silence", a fault's key...
    crews: tuple[Crew, ...] = ()
    ric: str = ""  # "RIC is Squad 4.", or why there is none
    clip: int | None = None  # the audio that caused it
    words: str = ""  # and what that said
    after_end: bool = False  # it fell after the end of a recording
    acknowledged_at: float | None = None
    resolved_at: float | None = None

    @property
    def sounding(self) -> bool:
        return self.acknowledged_at is None and self.resolved_at is None


@dataclass(frozen=True)
class AlertChanged:
    """An alert was acknowledged or resolved, or an undo brought it back."""

    at: float
    alert: Alert


@dataclass(frozen=True)
class Reminder:
    """A PAR is still due."""

    at: float
    alert: Alert


@dataclass(frozen=True)
class Elapsed:
    at: float
    minutes: float


@dataclass(frozen=True)
class RollCallOpened:
    """Also given, with the same number, when a correction reopens one."""

    at: float
    roll_call: int
    units: tuple[str, ...]  # those outstanding
    reopened: bool = False


@dataclass(frozen=True)
class StatusChanged:
    at: float
    roll_call: int
    unit: str
    status: Status
    count: int | None
    basis: Basis | None
    why: str  # why it is not accounted for, if it is not
    clip: int | None
    stale: bool = False  # the answer is from before the latest hazard


@dataclass(frozen=True)
class RollCallClosed:
    at: float
    roll_call: int
    people: int  # how many it accounted for
    outstanding: tuple[str, ...] = ()
    reason: str = ""
    stale: tuple[str, ...] = ()
    all_accounted: bool = False  # everyone at the incident, with nothing against it


@dataclass(frozen=True)
class Person:
    tag: int
    name: str
    rank: str
    outside: bool  # stays with the apparatus


@dataclass(frozen=True)
class PassportChanged:
    """A unit arrived, moved, left, or changed in strength."""

    at: float
    unit: str
    place: Place
    assignment: str
    crew: int
    people: tuple[Person, ...] = ()


@dataclass(frozen=True)
class MaydayChanged:
    at: float
    mayday: Mayday


@dataclass(frozen=True)
class Marked:
    """A turn in the incident: a benchmark, a hazard, a strategy or an alarm level."""

    at: float
    trigger: str  # a `Trigger`, "mayday", "evacuation", "gap" or "alarm_level"
    text: str
    clip: int | None = None
    level: int = 0  # of the alarm


@dataclass(frozen=True)
class Ended:
    """Accountability was ended, with whatever was then unsettled."""

    at: float
    reason: str
    inside: tuple[str, ...]
    people_inside: int
    unaccounted: tuple[str, ...]
    alarms: tuple[str, ...]


@dataclass(frozen=True)
class Proposed:
    """A roster change heard on the radio, which waits for a person."""

    at: float
    proposal: int
    text: str


@dataclass(frozen=True)
class Acted:
    """A person's action was done."""

    at: float
    id: int
    action: str  # its type
    text: str


Event = (
    Transmission | Alert | AlertChanged | Reminder | Elapsed
    | RollCallOpened | StatusChanged | RollCallClosed | PassportChanged | Proposed | Acted
    | MaydayChanged | Marked | Ended
)  # fmt: skip
