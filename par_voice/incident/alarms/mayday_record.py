"""The record of one mayday, from its first words until a person clears it."""

from dataclasses import dataclass
from typing import Literal

LunarField = Literal["location", "unit", "name", "assignment", "air", "resources"]


@dataclass(frozen=True)
class Fact:
    text: str
    at: float
    source: Literal["heard", "entered", "board"]
    clip: int | None = None


@dataclass(frozen=True)
class Facts:
    """LUNAR: location, unit, name, assignment and air, resources."""

    location: Fact | None = None
    unit: Fact | None = None
    name: Fact | None = None
    assignment: Fact | None = None
    air: Fact | None = None
    resources: Fact | None = None


@dataclass(frozen=True)
class Step:
    text: str
    done_at: float | None = None


@dataclass(frozen=True)
class Rescue:
    """A rescue crew's time inside."""

    unit: str
    area: str
    in_at: float
    out_at: float | None = None


@dataclass(frozen=True)
class Mayday:
    """A call for help without the word has such a record too, of the kind `distress`."""

    id: int
    at: float
    kind: Literal["mayday", "distress"]
    alert: int  # the latest alert of its kind,
    alerts: tuple[int, ...]  # and all that it has raised
    heard_at: float  # when its crew last spoke, or it was last called
    unit: str | None = None
    could_be: tuple[str, ...] = ()
    words: str = ""
    clip: int | None = None
    lunar: Facts = Facts()
    steps: tuple[Step, ...] = ()
    rics: tuple[Rescue, ...] = ()
    found_at: float | None = None
    cleared_at: float | None = None
    outcome: str = ""

    @property
    def active(self) -> bool:
        """Somebody is still to be found."""
        return self.found_at is None and self.cleared_at is None

    @property
    def last_place(self) -> str:
        known = self.lunar.location or self.lunar.assignment
        return known.text if known else ""
