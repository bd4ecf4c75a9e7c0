"""What a person can do, and what the station can report of itself. Journals store these."""

from dataclasses import dataclass
from typing import Literal

from par_voice.errors import BadInput
from par_voice.incident.alarms.mayday_record import LunarField
from par_voice.incident.terms.events import Status
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.roster import Member, Role, Unit


class Refused(BadInput):
    """An action that cannot be done as things stand. It has changed nothing."""


@dataclass(frozen=True)
class StartPar:
    """Of one unit, one area, or everyone."""

    unit: str | None = None
    area: str | None = None
    type: Literal["start_par"] = "start_par"


@dataclass(frozen=True)
class ClosePar:
    roll_call: int
    reason: str = ""  # needed while any crew is outstanding
    type: Literal["close_par"] = "close_par"


@dataclass(frozen=True)
class Confirm:
    """A person's word for a crew: a doubtful answer confirmed, or a PAR taken face to face."""

    unit: str
    roll_call: int | None  # the one meant, so that it cannot land in a later one
    count: int | None = None
    seen: Status | None = None  # what the person was looking at, in case worse news crosses it
    seen_why: str | None = None  # and the reason beside it, since a status can get worse unchanged
    type: Literal["confirm"] = "confirm"


@dataclass(frozen=True)
class TakeBack:
    unit: str
    roll_call: int
    type: Literal["take_back"] = "take_back"


@dataclass(frozen=True)
class MarkMissing:
    unit: str
    tag: int | None = None  # who, if that is known
    type: Literal["mark_missing"] = "mark_missing"


@dataclass(frozen=True)
class MarkFound:
    unit: str
    tag: int | None = None  # with none, the whole crew
    type: Literal["mark_found"] = "mark_found"


@dataclass(frozen=True)
class Acknowledge:
    alert: int | None = None  # with none, every alert that is sounding
    type: Literal["acknowledge"] = "acknowledge"


@dataclass(frozen=True)
class Resolve:
    """An alert is dealt with, or was false. This accounts for nobody."""

    alert: int
    type: Literal["resolve"] = "resolve"


@dataclass(frozen=True)
class CheckIn:
    """A unit from the department's roster, mutual aid, or a phantom company."""

    unit: str
    crew: int | None = None
    members: tuple[Member, ...] = ()
    agency: str = ""
    assignment: str = ""
    type: Literal["check_in"] = "check_in"


@dataclass(frozen=True)
class SetCrew:
    unit: str
    crew: int
    type: Literal["set_crew"] = "set_crew"


@dataclass(frozen=True)
class Assign:
    unit: str
    area: str
    type: Literal["assign"] = "assign"


@dataclass(frozen=True)
class Enter:
    unit: str
    entry_point: str = ""
    type: Literal["enter"] = "enter"


@dataclass(frozen=True)
class Leave:
    unit: str
    entry_point: str = ""  # the way out, which need not be the way in
    type: Literal["leave"] = "leave"


@dataclass(frozen=True)
class SendToRehab:
    unit: str
    type: Literal["send_to_rehab"] = "send_to_rehab"


@dataclass(frozen=True)
class Release:
    unit: str
    reason: str = ""  # needed while a roll call is waiting for it
    type: Literal["release"] = "release"


@dataclass(frozen=True)
class InvertTag:
    unit: str
    tag: int
    outside: bool = True
    type: Literal["invert_tag"] = "invert_tag"


@dataclass(frozen=True)
class Split:
    """These people become the unit's Team B, led by the first."""

    unit: str
    tags: tuple[int, ...]
    radio: str = ""
    type: Literal["split"] = "split"


@dataclass(frozen=True)
class Rejoin:
    unit: str  # the team
    type: Literal["rejoin"] = "rejoin"


@dataclass(frozen=True)
class MovePerson:
    unit: str
    tag: int
    to: str
    type: Literal["move_person"] = "move_person"


@dataclass(frozen=True)
class SetRole:
    """Name the RIC, a supervisor (of the area that it is assigned to) or an officer."""

    unit: str
    role: Role
    area: str = ""  # assigns it there first
    type: Literal["set_role"] = "set_role"


@dataclass(frozen=True)
class DeployRic:
    unit: str
    area: str = ""
    mayday: int | None = None  # with none, for every mayday that stands
    type: Literal["deploy_ric"] = "deploy_ric"


@dataclass(frozen=True)
class TransferCommand:
    unit: str  # who takes it
    type: Literal["transfer_command"] = "transfer_command"


@dataclass(frozen=True)
class EndAccountability:
    reason: str = ""  # needed unless the last PAR accounted for everyone
    anyway: bool = False  # even with a PAR open, or a crew missing
    type: Literal["end_accountability"] = "end_accountability"


@dataclass(frozen=True)
class AddPerson:
    unit: str
    name: str
    rank: str = ""
    agency: str = ""
    type: Literal["add_person"] = "add_person"


@dataclass(frozen=True)
class RenamePerson:
    """The same person. An empty rank or agency stays as it was."""

    unit: str
    tag: int
    name: str
    rank: str = ""
    agency: str = ""
    type: Literal["rename_person"] = "rename_person"


@dataclass(frozen=True)
class SwapPerson:
    """Somebody else takes this person's seat."""

    unit: str
    tag: int
    name: str
    rank: str = ""
    agency: str = ""
    type: Literal["swap_person"] = "swap_person"


@dataclass(frozen=True)
class RemovePerson:
    unit: str
    tag: int
    type: Literal["remove_person"] = "remove_person"


@dataclass(frozen=True)
class Relist:
    """A new riding list, for the units that have had no part in the incident. It has no undo."""

    units: tuple[Unit, ...]
    type: Literal["relist"] = "relist"


@dataclass(frozen=True)
class PostOfficer:
    """This person keeps accountability at a point of entry, or supervises those who do."""

    unit: str
    tag: int
    post: str
    supervises: bool = False
    type: Literal["post_officer"] = "post_officer"


@dataclass(frozen=True)
class RelieveOfficer:
    unit: str
    tag: int
    type: Literal["relieve_officer"] = "relieve_officer"


@dataclass(frozen=True)
class SetRadio:
    unit: str
    failed: bool = True
    type: Literal["set_radio"] = "set_radio"


@dataclass(frozen=True)
class MarkBenchmark:
    """A benchmark, a hazard or a strategy that the station did not hear."""

    trigger: Trigger
    type: Literal["mark_benchmark"] = "mark_benchmark"


@dataclass(frozen=True)
class SetAlarmLevel:
    level: int
    type: Literal["set_alarm_level"] = "set_alarm_level"


@dataclass(frozen=True)
class DeclareMayday:
    """A mayday that the station did not hear, or heard only faintly."""

    unit: str | None = None
    alert: int | None = None  # the `check` that holds its audio
    type: Literal["declare_mayday"] = "declare_mayday"


@dataclass(frozen=True)
class OrderAbandon:
    type: Literal["order_abandon"] = "order_abandon"


@dataclass(frozen=True)
class CorrectMayday:
    mayday: int
    field: LunarField
    text: str
    type: Literal["correct_mayday"] = "correct_mayday"


@dataclass(frozen=True)
class TickStep:
    mayday: int
    step: int  # from 0
    done: bool = True
    type: Literal["tick_step"] = "tick_step"


@dataclass(frozen=True)
class ClearMayday:
    """This accounts for nobody: the crew still owes a PAR."""

    mayday: int
    outcome: str = ""
    type: Literal["clear_mayday"] = "clear_mayday"


@dataclass(frozen=True)
class Decide:
    """Accept or dismiss a roster change that was heard on the radio."""

    proposal: int
    accept: bool
    type: Literal["decide"] = "decide"


@dataclass(frozen=True)
class Undo:
    action: int  # the id of its `Acted` event
    type: Literal["undo"] = "undo"


Action = (
    StartPar | ClosePar | Confirm | TakeBack | MarkMissing | MarkFound | Acknowledge | Resolve
    | CheckIn | SetCrew | Assign | Enter | Leave | SendToRehab | Release
    | InvertTag | Split | Rejoin | MovePerson
    | SetRole | DeployRic | TransferCommand | EndAccountability | Decide | Undo
    | AddPerson | RenamePerson | SwapPerson | RemovePerson | Relist
    | PostOfficer | RelieveOfficer | SetRadio | MarkBenchmark | SetAlarmLevel
    | DeclareMayday | OrderAbandon | CorrectMayday | TickStep | ClearMayday
)  # fmt: skip


@dataclass(frozen=True)
class Fault:
    """The station's word on its own health. It raises an alert, and resolves it when over."""

    key: str  # which fault, such as "channel fireground": one alert stands for each
    text: str = ""
    deaf: bool = True  # a lesser fault raises `check`
    over: bool = False
