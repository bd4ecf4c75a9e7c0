"""A unit's passport: its name tags, where it is, and whether it is in trouble."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from par_voice.incident.events import Place, Status
from par_voice.incident.roster import Member, Role, Unit

_DRIVERS = ("engineer", "driver", "operator")
_RIC_AREAS = ("ric", "rit", "rapid intervention")


@dataclass(frozen=True)
class Tag:
    id: int  # the person's for the whole incident, whichever passport holds it
    member: Member  # with an empty name where the roster gives only a number of people
    outside: bool = False  # inverted: this person stays with the apparatus
    missing: bool = False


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

    @classmethod
    def issue(cls, unit: Unit, ids: Iterator[int]) -> "Passport":
        members = [*unit.members, *[Member("")] * unit.crew][: unit.crew]
        outside = _likeliest_outside(members)[: unit.outside]
        tags = tuple(Tag(next(ids), who, place in outside) for place, who in enumerate(members))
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
        return self.on_scene and self.role not in (Role.COMMAND, Role.ACCOUNTABILITY)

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
        return self if place is self.place else replace(self, place=place, since=at)

    def arrived(self, at: float) -> "Passport":
        """Command and the RIC stand outside, whatever area the roster lists them under."""
        working = self.role in (Role.CREW, Role.SUPERVISOR)
        return self.moved(_place_of(self.assignment) if working else Place.STAGING, at)

    def assigned(self, area: str, at: float) -> "Passport":
        role = Role.RIC if area.casefold() in _RIC_AREAS else self.role
        place = _place_of(area) if self.role is not Role.COMMAND else Place.STAGING
        return replace(self, assignment=area, role=role).moved(place, at)


def _place_of(area: str) -> Place:
    """A crew with a job is taken to be in the hazard area until a person says otherwise."""
    name = area.casefold()
    if name.startswith("rehab"):
        return Place.REHAB
    standing_by = not name or "staging" in name or name in _RIC_AREAS
    return Place.STAGING if standing_by else Place.HAZARD


def _likeliest_outside(members: Sequence[Member]) -> list[int]:
    """A roster says how many stay outside, not who: the driver first, the officer last."""
    last_first = reversed(range(len(members)))
    return sorted(last_first, key=lambda place: members[place].rank.casefold() not in _DRIVERS)
