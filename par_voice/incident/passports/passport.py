"""A unit's passport: its name tags, where it is, and whether it is in trouble."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from par_voice.incident.terms.events import Person, Place, Status
from par_voice.incident.terms.roster import Member, Role, Unit

CHIEF_AND_AIDE = 2  # a larger unit is also a crew with a PAR of its own, whatever its role
OUTSIDE_ROLES = (Role.COMMAND, Role.ACCOUNTABILITY)

_DRIVERS = ("engineer", "driver", "operator")
RIC_AREAS = ("ric", "rit", "rapid intervention")
_OFFICERS = re.compile(r"\b(chief|captain|capt|lieutenant|lt|officer)\b", re.IGNORECASE)
_OUTSIDE_AREAS = re.compile(r"\b(staging|lobby|water supply|command|accountability)\b")


@dataclass(frozen=True)
class Tag:
    id: int  # the person's for the whole incident, whichever passport holds it
    member: Member  # with an empty name where the roster gives only a number of people
    outside: bool = False  # inverted: this person stays with the apparatus
    missing: bool = False
    leads: bool = False  # rides in the officer's seat
    post: str = ""  # where this person keeps accountability
    supervises: bool = False  # over the others who keep it

    @property
    def is_officer(self) -> bool:
        return self.leads or bool(_OFFICERS.search(self.member.rank))


@dataclass(frozen=True)
class Trouble:
    """Bad news of a unit. It outlasts the roll call, until the unit is accounted for."""

    at: float
    why: str
    status: Status = Status.MISSING
    reported: bool = True  # somebody said so; false for silence
    own_word: bool = False  # the crew itself said so


@dataclass(frozen=True)
class Passport:
    name: str
    tags: tuple[Tag, ...]  # officer first; none while the crew's size is unknown
    assignment: str = ""
    role: Role = Role.CREW
    aliases: tuple[str, ...] = ()
    radios: tuple[str, ...] = ()
    place: Place = Place.AWAY
    since: float = 0.0  # when it came to that place
    entry_point: str = ""
    parent: str | None = None  # the unit that a Team B split from
    trouble: Trouble | None = None
    radio_failed: bool = False
    attended: bool = False  # it has been on scene,
    went_in: bool = False  # and in the hazard area

    @classmethod
    def issue(cls, unit: Unit, ids: Iterator[int]) -> "Passport":
        members = [*unit.members, *[Member("")] * unit.crew][: unit.crew]
        outside = _likeliest_outside(members)[: unit.outside]
        tags = tuple(
            Tag(next(ids), who, place in outside, leads=place == 0)
            for place, who in enumerate(members)
        )
        return cls(unit.name, tags, unit.assignment, unit.role, unit.aliases, unit.radios)

    @property
    def crew(self) -> int:
        return len(self.tags)

    @property
    def inside(self) -> int:
        return sum(not tag.outside for tag in self.tags)

    @property
    def on_scene(self) -> bool:
        return self.place is not Place.AWAY

    @property
    def expected(self) -> bool:
        """Whether a PAR of all units, or of its area, expects it."""
        if self.role in OUTSIDE_ROLES:
            return self.place is Place.HAZARD and (self.inside > 0 or not self.crew)
        return self.on_scene

    @property
    def is_command_alone(self) -> bool:
        """Its call sign on the air means Command, and no crew."""
        return self.role is Role.COMMAND and not self.expected and self.crew <= CHIEF_AND_AIDE

    @property
    def people(self) -> tuple[Person, ...]:
        return tuple(Person(t.id, t.member.name, t.member.rank, t.outside) for t in self.tags)

    @property
    def lost(self) -> bool:
        return self.trouble is not None and self.trouble.status is Status.MISSING

    @property
    def unit(self) -> Unit:
        members = tuple(tag.member for tag in self.tags if tag.member.name)
        outside = self.crew - self.inside
        return Unit(
            self.name, self.crew, outside, self.assignment, self.role, self.aliases, members,
            self.radios,
        )  # fmt: skip

    def moved(self, place: Place, at: float) -> "Passport":
        if place is self.place:
            return self
        went_in = self.went_in or place is Place.HAZARD
        return replace(self, place=place, since=at, attended=True, went_in=went_in)

    def arrived(self, at: float) -> "Passport":
        """The RIC and a lone chief stand outside, whatever area the roster lists them under."""
        outside = self.role is Role.RIC or (self.role in OUTSIDE_ROLES and self.crew == 1)
        return self.moved(Place.STAGING if outside else _place_of(self.assignment), at)

    def assigned(self, area: str, at: float) -> "Passport":
        role = Role.RIC if area.casefold() in RIC_AREAS else self.role
        return replace(self, assignment=area, role=role).moved(_place_of(area), at)

    def with_tag(self, new: Tag) -> "Passport":
        return replace(self, tags=tuple(new if tag.id == new.id else tag for tag in self.tags))


def _place_of(area: str) -> Place:
    """A crew with a job is taken to be in the hazard area until a person says otherwise."""
    name = area.casefold()
    if name.startswith("rehab"):
        return Place.REHAB
    outside = not name or name in RIC_AREAS or _OUTSIDE_AREAS.search(name)
    return Place.STAGING if outside else Place.HAZARD


def _likeliest_outside(members: Sequence[Member]) -> list[int]:
    """A roster says how many stay outside, not who: the driver first, the officer last."""
    last_first = reversed(range(len(members)))
    return sorted(last_first, key=lambda place: members[place].rank.casefold() not in _DRIVERS)
