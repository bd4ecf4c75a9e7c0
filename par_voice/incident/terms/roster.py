"""Who is at the incident, as the passports list them."""

from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    CREW = ""
    COMMAND = "command"
    ACCOUNTABILITY = "accountability"
    RIC = "ric"
    SUPERVISOR = "supervisor"


@dataclass(frozen=True)
class Member:
    name: str
    rank: str = ""
    agency: str = ""


@dataclass(frozen=True)
class Unit:
    name: str  # the call sign, as the roster spells it
    crew: int
    outside: int = 0  # how many of the crew stay with the apparatus
    assignment: str = ""
    role: Role = Role.CREW
    aliases: tuple[str, ...] = ()
    members: tuple[Member, ...] = ()  # officer first; may name fewer people than the crew
    radios: tuple[str, ...] = ()

    @property
    def inside(self) -> int:
        return self.crew - self.outside


@dataclass(frozen=True)
class Roster:
    units: tuple[Unit, ...] = ()

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(unit.assignment for unit in self.units if unit.assignment))
