"""An incident that has been played through, with all that a review of it needs."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

from par_voice.incident.actions import Refused
from par_voice.incident.events import Alert, AlertKind, Event
from par_voice.incident.messages import Transmission
from par_voice.incident.roll_call import RollCall
from par_voice.incident.status import event_json, replay_json
from par_voice.journal.entries import Entry, Heard, Setup, apply
from par_voice.language.grammar import Grammar

_NEED_NO_ROSTER = (AlertKind.MAYDAY, AlertKind.DISTRESS, AlertKind.EVACUATION)


@dataclass(frozen=True)
class Gap:
    """A stretch in which something may have been said that the review cannot hear."""

    start: float
    end: float
    reason: str


@dataclass
class Review:
    title: str
    setup: Setup
    grammar: Grammar
    began: float | None = None  # seconds since 1970, where the input has a clock
    length: float = 0.0
    audio: Callable[[int], bytes | None] = lambda clip: None  # a transmission's WAV file
    journalled: tuple[Alert, ...] | None = None  # a live incident's alerts, as raised at the time
    steps: list[tuple[Entry, list[Event]]] = field(default_factory=list)
    spoke: list[tuple[str, Transmission]] = field(default_factory=list)  # each unit on the air
    gaps: list[Gap] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.incident = self.setup.begin()

    def enter(self, entry: Entry) -> None:
        with suppress(Refused):  # by stricter rules than those of the release that journalled it
            self.steps.append((entry, apply(entry, self.incident)))
        if isinstance(entry, Heard):
            last_heard = self.incident.scene.last_heard.items()
            self.spoke += [(unit, last) for unit, last in last_heard if last is entry.transmission]

    @property
    def has_roster(self) -> bool:
        """Without one, nobody knows who should have answered, so no roll call can be judged."""
        return self.journalled is not None or bool(self.setup.roster.units)

    @property
    def events(self) -> list[Event]:
        return [event for _, events in self.steps for event in events]

    @property
    def roll_calls(self) -> list[RollCall]:
        return self.incident.roll_calls

    @property
    def traffic(self) -> list[Transmission]:
        return sorted(self.incident.transmissions, key=lambda each: each.at)

    @property
    def alerts(self) -> list[Alert]:
        alerts = self.incident.alerts if self.journalled is None else self.journalled
        if not self.has_roster:
            alerts = [alert for alert in alerts if alert.kind in _NEED_NO_ROSTER]
        return sorted(alerts, key=lambda alert: alert.at)

    @property
    def unaccounted(self) -> list[str]:
        """The crews that the last roll call lacked, and any with bad news since."""
        calls = self.incident.roll_calls
        troubled = [name for name, passport in self.incident.passports.items() if passport.trouble]
        return [*dict.fromkeys([*(calls[-1].outstanding if calls else ()), *troubled])]

    @property
    def last_moment(self) -> float:
        """The end, or the last alert that fell after it."""
        return max([self.length, *(alert.at for alert in self.alerts)])

    def raised_again(self, alert: Alert) -> Alert | None:
        """The alert that took this one's place, in which case nothing was really resolved."""
        later = self._by_subject.get((alert.resolved_at, alert.kind, alert.cause, alert.units))
        return later if later and later.id > alert.id else None

    @cached_property
    def _by_subject(self) -> dict[tuple[object, ...], Alert]:
        return {(each.at, each.kind, each.cause, each.units): each for each in self.alerts}

    def time_of_day(self, at: float) -> datetime | None:
        return None if self.began is None else datetime.fromtimestamp(self.began + at).astimezone()

    def document(self) -> dict[str, Any]:
        """What was heard, each roll call and each alert, as plain JSON values."""
        began = self.time_of_day(0)
        return {
            **replay_json(self.incident),
            **({} if self.has_roster else {"roll_calls": []}),
            "alerts": [
                {name: value for name, value in event_json(alert).items() if name != "type"}
                for alert in self.alerts
            ],
            "began": began and began.isoformat(timespec="seconds"),
            "length": round(self.length, 3),
            "gaps": [asdict(gap) for gap in self.gaps],
            "warnings": self.warnings,
        }
