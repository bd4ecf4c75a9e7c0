"""All that is known of an incident. The other modules are the rules that change it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from par_voice.incident.alarms.alerts import AlertLog
from par_voice.incident.alarms.mayday_record import Mayday
from par_voice.incident.passports.passport import Passport
from par_voice.incident.roll_call.checklist import RollCall
from par_voice.incident.terms import actions
from par_voice.incident.terms.events import (
    Alert,
    AlertKind,
    Crew,
    Ended,
    Event,
    Marked,
    Place,
    Status,
)
from par_voice.incident.terms.messages import Transmission, Trigger
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Role, Roster
from par_voice.incident.terms.sentence_parts import briefing, clock, listed
from par_voice.incident.terms.written_call_signs import CallSign

RESCUES = (AlertKind.DEPLOY_RIC, AlertKind.MAYDAY, AlertKind.DISTRESS)
# The marks that make every earlier answer stale.
HAZARDS = (
    Trigger.COLLAPSE, Trigger.FLASHOVER, Trigger.SUDDEN_HAZARD, Trigger.DEFENSIVE,
    "mayday", "evacuation", "gap",
)  # fmt: skip

Change = (
    actions.CheckIn | actions.SetCrew | actions.Assign | actions.Enter | actions.Leave
    | actions.SetRole | actions.TransferCommand | actions.Release
)  # fmt: skip


@dataclass(frozen=True)
class Proposal:
    at: float
    text: str
    action: Change
    clip: int | None
    working: bool = False  # the unit was heard for certain, and is not on the board


class Scene:
    def __init__(self, roster: Roster, policy: Policy, on_scene: bool, standby: bool) -> None:
        self.policy = policy
        self.standby = standby
        self.outbox: list[Event] = []
        self.alerts = AlertLog(self.outbox)
        self.tag_ids, self.roll_call_numbers, self.proposal_ids = count(1), count(1), count(1)
        issued = (Passport.issue(unit, self.tag_ids) for unit in roster.units)
        self.passports = {p.name: p.arrived(0) if on_scene else p for p in issued}
        self.roll_calls: list[RollCall] = []
        self.proposals: dict[int, Proposal] = {}
        self.last_heard: dict[str, Transmission] = {}
        self.asked: dict[str, float] = {}  # when each unit was last asked for a PAR
        self.answered: dict[str, float] = {}  # and last gave one, whole or short
        self.credited: dict[str, float] = {}  # when its last good answer began
        self.marks: dict[str, Marked] = {}  # the latest of each kind
        self.maydays: dict[int, Mayday] = {}
        self.ended: Ended | None = None
        self.on_the_air: Transmission | None = None  # the one that is being heard
        self.after_end = False  # the clock is running on past the end of a recording

    @property
    def ended_at(self) -> float | None:
        return self.ended.at if self.ended else None

    @property
    def hazard(self) -> Marked | None:
        return self.latest(*HAZARDS)

    @property
    def standing_maydays(self) -> list[Mayday]:
        return [mayday for mayday in self.maydays.values() if mayday.cleared_at is None]

    @property
    def unlisted(self) -> list[str]:
        return [proposal.action.unit for proposal in self.proposals.values() if proposal.working]

    @property
    def last_roll_call(self) -> RollCall | None:
        return self.roll_calls[-1] if self.roll_calls else None

    @property
    def open_roll_call(self) -> RollCall | None:
        last = self.last_roll_call
        return last if last and last.closed_at is None else None

    def latest(self, *kinds: str) -> Marked | None:
        marks = (self.marks[kind] for kind in kinds if kind in self.marks)
        return max(marks, key=lambda mark: mark.at, default=None)

    def predates_hazard(self, said_at: float | None) -> bool:
        hazard = self.hazard
        return hazard is not None and said_at is not None and said_at <= hazard.at

    def is_stale(self, unit: str) -> bool:
        """Whether the board's answer for this unit is stale, with no good one heard since."""
        last = self.last_roll_call
        if last is None or unit not in last.entries or not last.entries[unit].stale:
            return False
        return last.awaits(unit) or self.predates_hazard(self.credited.get(unit, 0))

    def is_good(self, unit: str) -> bool:
        """Whether the board may show this unit with a tick."""
        return self.standing(unit)[0] is Status.ACCOUNTED and not self.is_stale(unit)

    def roll_call_of(self, unit: str, at: float) -> RollCall | None:
        """The roll call that a word on this unit goes to: open, or only just closed."""
        last = self.last_roll_call
        return last if last and unit in last.entries and last.can_be_corrected(at) else None

    def awaits(self, unit: str) -> bool:
        return self.open_roll_call is not None and self.open_roll_call.awaits(unit)

    def standing(self, unit: str) -> tuple[Status | None, str]:
        """The status to show, and why. Bad news outranks the last roll call."""
        passport, last = self.passports[unit], self.last_roll_call
        if passport.trouble:
            return passport.trouble.status, passport.trouble.why
        if last is None or unit not in last.entries:
            return None, ""
        entry = last.entries[unit]
        if last.closed_at is not None and last.awaits(unit):
            if not passport.on_scene or self.answered.get(unit, 0) > last.closed_at:
                return None, ""
            if entry.status is Status.MISSING:  # but found since
                return Status.UNCONFIRMED, "The PAR was closed without it"
        if (hazard := self.hazard) and self.is_stale(unit):
            return entry.status, f"Answered before the {hazard.text.lower()} at {clock(hazard.at)}"
        return entry.status, entry.why

    def expected(self, area: str | None = None) -> list[str]:
        """The units that a PAR of an area, or of everyone, expects."""
        return [
            name
            for name, passport in self.passports.items()
            if passport.expected
            and (area is None or passport.assignment.casefold() == area.casefold())
        ]

    def spelling(self, area: str) -> str:
        """An area's name as the board already has it, whatever its case."""
        areas = (passport.assignment for passport in self.passports.values())
        return next((known for known in areas if known.casefold() == area.casefold()), area)

    def with_role(self, role: Role) -> list[Passport]:
        return [p for p in self.passports.values() if p.role is role and p.on_scene]

    def find(self, call_sign: str) -> Passport | None:
        """The unit that goes by this call sign, however it is spelt."""
        if call_sign in self.passports:
            return self.passports[call_sign]
        sign = CallSign.parse(call_sign)
        for passport in self.passports.values():
            if sign in map(CallSign.parse, (passport.name, *passport.aliases)):
                return passport
        return None

    def owner_of(self, radio: str | None) -> Passport | None:
        if radio is None:
            return None
        passports = self.passports.values()
        return next((p for p in passports if _digits(radio) in map(_digits, p.radios)), None)

    def crews_of(self, member: str | None) -> list[str]:
        """The units on scene that have somebody of this name."""
        here = (passport for passport in self.passports.values() if passport.on_scene)
        return [p.name for p in here if member and any(t.member.name == member for t in p.tags)]

    def withdraw_proposals(self, kind: type, unit: str) -> None:
        for number, proposal in list(self.proposals.items()):
            if isinstance(proposal.action, kind) and proposal.action.unit == unit:
                del self.proposals[number]

    def alert(
        self,
        kind: AlertKind,
        at: float,
        units: Sequence[str],
        reason: str,
        cause: str = "",
        clip: int | None = None,
        words: str = "",
    ) -> Alert:
        words = words or (self.on_the_air.text if self.on_the_air else "")
        alert = Alert(
            0, at, kind, tuple(units), text=reason, reason=reason, cause=cause, clip=clip,
            words=words, after_end=self.after_end,
        )  # fmt: skip
        return self.alerts.add(self._briefed(alert) if kind in RESCUES else alert)

    def _briefed(self, alert: Alert) -> Alert:
        crews, ric = tuple(map(self._crew, alert.units)), self.ric_status(alert.units)
        order = [] if alert.kind is AlertKind.DISTRESS else [f"Deploy {self.policy.team}."]
        text = " ".join([alert.reason, *order, *map(briefing, crews), ric])
        return replace(alert, text=text, crews=crews, ric=ric)

    def _crew(self, unit: str) -> Crew:
        passport, heard = self.passports[unit], self.last_heard.get(unit)
        names = tuple(member.name for member in passport.unit.members)
        last = (heard.at, heard.text, heard.clip) if heard else (None, "", None)
        return Crew(unit, passport.crew, names, passport.assignment, passport.entry_point, *last)

    def ready_rics(self) -> list[str]:
        rics = self.with_role(Role.RIC)
        return [ric.name for ric in rics if not ric.lost and ric.place is not Place.HAZARD]

    def ric_status(self, in_trouble: Sequence[str] = ()) -> str:
        team, rics = self.policy.team, self.with_role(Role.RIC)
        ready = [name for name in self.ready_rics() if name not in in_trouble]
        lost = [ric.name for ric in rics if ric.lost or ric.name in in_trouble]
        said = [f"The {team} itself, {listed(lost)}, is not accounted for."] if lost else []
        if ready:
            said.append(f"{team} is {listed(ready)}.")
        elif lost:
            said.append("Name another.")
        elif rics:
            said.append(f"{team} is {listed([ric.name for ric in rics])}, already inside.")
        return " ".join(said) or f"No {team} is assigned."


def _digits(radio: str) -> str:
    """A spreadsheet drops an ID's leading zeros, and hexadecimal comes in either case."""
    return radio.upper().lstrip("0") or radio
