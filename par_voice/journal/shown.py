"""What the station showed after an entry, in the JSON forms that are never renamed.

Nothing here names an event or a field of the board, so a new one is kept with no change.
"""

import json
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import get_args

from pydantic import TypeAdapter

from par_voice.incident.incident import Incident
from par_voice.incident.status import Json, board_json, event_json, event_type, roll_calls_json
from par_voice.incident.terms.events import (
    Alert,
    AlertChanged,
    Basis,
    Event,
    PassportChanged,
    Status,
)
from par_voice.journal.entries import Entry, Heard

_EVENTS = {event_type(kind): TypeAdapter(kind) for kind in get_args(Event)}


@dataclass(frozen=True)
class ShownAnswer:
    """One unit's line on a roll call."""

    status: Status
    count: int | None
    at: float | None
    basis: Basis | None
    why: str
    clip: int | None
    asked_at: float
    calls: tuple[float, ...] = ()
    stale: bool = False

    @property
    def delay(self) -> float | None:
        return None if self.at is None else self.at - self.asked_at


@dataclass(frozen=True)
class ShownRollCall:
    number: int
    opened_at: float
    closed_at: float | None
    reason: str
    units: dict[str, ShownAnswer]

    @property
    def entries(self) -> dict[str, ShownAnswer]:
        return self.units

    @property
    def outstanding(self) -> tuple[str, ...]:
        return tuple(u for u, answer in self.units.items() if answer.status is not Status.ACCOUNTED)

    @property
    def stale(self) -> tuple[str, ...]:
        return tuple(unit for unit, answer in self.units.items() if answer.stale)


ROLL_CALL = TypeAdapter(ShownRollCall)


@dataclass(frozen=True)
class Shown:
    at: float  # the incident's time when the rules had done with the entry
    events: list[Json] = field(default_factory=list)  # but for alerts, which are kept apart
    speakers: list[str] = field(default_factory=list)  # the units heard in a transmission
    roll_calls: list[Json] = field(default_factory=list)  # those that changed

    @cached_property
    def happenings(self) -> list[Event]:
        """The events as objects. Raises ValueError or KeyError if one is damaged."""
        return [_EVENTS[event["type"]].validate_python(event) for event in self.events]


SHOWN = TypeAdapter(Shown)


class Witness:
    """Watches an incident, and says what each entry changed."""

    def __init__(self, incident: Incident) -> None:
        self._incident = incident
        self._roll_calls = roll_calls_json(incident)

    def shown(self, entry: Entry, events: list[Event], roll_calls: bool = True) -> Shown:
        """Roll calls that are left out to save time come with the next that has them."""
        said = entry.transmission if isinstance(entry, Heard) else None
        return Shown(
            self._incident.now,
            [event_json(event) for event in events if not isinstance(event, Alert | AlertChanged)],
            [unit for unit, last in self._incident.scene.last_heard.items() if last is said],
            self._changed_roll_calls() if roll_calls else [],
        )

    def board(self) -> bytes:
        """The whole board, so that each one can be read without those before it."""
        board = board_json(self._incident, self._incident.now)
        return zlib.compress(json.dumps(board, separators=(",", ":")).encode())

    def _changed_roll_calls(self) -> list[Json]:
        before, self._roll_calls = self._roll_calls, roll_calls_json(self._incident)
        return [each for each in self._roll_calls if each not in before]


def unpacked(board: bytes) -> Json:
    return dict(json.loads(zlib.decompress(board)))


def alerts_in(events: list[Event]) -> list[Alert]:
    """Each alert that was raised or changed, as it then stood."""
    changes = (event.alert if isinstance(event, AlertChanged) else event for event in events)
    return [each for each in changes if isinstance(each, Alert)]


def opening(incident: Incident) -> list[Event]:
    """Where each unit is before anything has happened."""
    return [
        PassportChanged(0, p.name, p.place, p.assignment, p.crew, p.people)
        for p in incident.passports.values()
        if p.on_scene
    ]
