"""What was shown of an incident from start to finish, which is all that a review of it reads."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import cached_property
from typing import TypeVar

from par_voice.incident.status import Json, event_json
from par_voice.incident.terms.events import Alert, AlertKind, Ended, Event, Place
from par_voice.incident.terms.messages import Transmission
from par_voice.journal.alert_record import AlertRecord
from par_voice.journal.entries import Setup
from par_voice.journal.rows import Row
from par_voice.journal.shown import ROLL_CALL, ShownRollCall, opening
from par_voice.language.grammar.phrase_book import Grammar

E = TypeVar("E", bound=Event)

_NEED_NO_ROSTER = (AlertKind.MAYDAY, AlertKind.DISTRESS, AlertKind.EVACUATION)


@dataclass(frozen=True)
class Gap:
    """A stretch in which something may have been said that the review cannot hear."""

    start: float
    end: float
    reason: str


@dataclass
class Review:
    """Its `rows` and its `board` are set once, before anything is asked of it."""

    title: str
    setup: Setup
    grammar: Grammar
    began: float | None = None  # seconds since 1970, where the input has a clock
    length: float = 0.0
    audio: Callable[[int], bytes | None] = lambda clip: None  # a transmission's WAV file
    live: bool = False  # it is from a station's journal
    rebuilt: bool = False  # that journal kept only its alerts, and today's rules gave the rest
    rows: list[Row] = field(default_factory=list)
    board: Json = field(default_factory=dict)  # as it stood at the end
    gaps: list[Gap] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def has_roster(self) -> bool:
        """Without one, nobody knows who should have answered, so no roll call can be judged."""
        return self.live or bool(self.setup.roster.units)

    @cached_property
    def events(self) -> list[Event]:
        """All but the alerts, in order. A journal's own first row overrules the opening here."""
        return [*opening(self.setup.begin()), *(event for row in self.rows for event in row.events)]

    def each(self, kind: type[E]) -> list[E]:
        return [event for event in self.events if isinstance(event, kind)]

    @cached_property
    def traffic(self) -> list[Transmission]:
        return sorted(self.each(Transmission), key=lambda each: each.at)

    @cached_property
    def spoke(self) -> list[tuple[str, Transmission]]:
        """Each time that a unit was on the air."""
        return [
            (unit, event)
            for row in self.rows
            for unit in (row.shown.speakers if row.shown else ())
            for event in row.events
            if isinstance(event, Transmission)
        ]

    @cached_property
    def alerts(self) -> list[Alert]:
        record = AlertRecord(alert for row in self.rows for alert in row.alerts)
        alerts = (a for a in record.all if self.has_roster or a.kind in _NEED_NO_ROSTER)
        return sorted(alerts, key=lambda alert: alert.at)

    @cached_property
    def roll_calls(self) -> list[ShownRollCall]:
        return [ROLL_CALL.validate_python(each) for each in self._roll_calls()]

    @property
    def ended(self) -> Ended | None:
        """How a person ended accountability, unless nobody did or it was undone."""
        endings = self.each(Ended)
        return endings[-1] if endings and self.board["ended_at"] is not None else None

    @property
    def inside(self) -> list[Json]:
        """The board's units that had people in the hazard area at the end."""
        return [u for u in self.board["units"] if u["place"] == Place.HAZARD and u["expected"]]

    @property
    def unaccounted(self) -> list[str]:
        """The crews in doubt at the end, and those inside that no answer still vouched for."""
        asked = bool(self.roll_calls or self.ended)
        unasked = [u["name"] for u in self.inside if u["answered_at"] is None or u["stale"]]
        sought = [
            unit
            for alert in self.alerts
            if alert.kind is AlertKind.DEPLOY_RIC and alert.resolved_at is None and self.rebuilt
            for unit in alert.units
        ]
        doubted = self.board["ending"]["unaccounted"]
        return [*dict.fromkeys([*doubted, *sought, *(unasked if asked else ())])]

    @property
    def standing_alarms(self) -> list[str]:
        """The reason for each alarm that nobody had resolved at the end."""
        alarms = (a for a in self.alerts if a.kind.urgent and a.kind is not AlertKind.DEAF)
        return [alarm.reason for alarm in alarms if alarm.resolved_at is None]

    @cached_property
    def last_moment(self) -> float:
        """The end, or the last alert that fell after it."""
        return max([self.length, *(alert.at for alert in self.alerts)])

    def raised_again(self, alert: Alert) -> Alert | None:
        """The alert that took this one's place, in which case nothing was really resolved."""
        for later in self._raised_at.get(alert.resolved_at, ()):
            same_need = (later.cause, later.units) == (alert.cause, alert.units)
            same_call = bool(alert.words) and (later.words, later.clip) == (alert.words, alert.clip)
            if later.id > alert.id and later.kind is alert.kind and (same_need or same_call):
                return later
        return None

    @cached_property
    def _raised_at(self) -> dict[float | None, list[Alert]]:
        raised: dict[float | None, list[Alert]] = {}
        for alert in self.alerts:
            raised.setdefault(alert.at, []).append(alert)
        return raised

    def time_of_day(self, at: float) -> datetime | None:
        return None if self.began is None else datetime.fromtimestamp(self.began + at).astimezone()

    def document(self) -> Json:
        """What was heard, each roll call, alert and mayday, as plain JSON values."""
        began = self.time_of_day(0)
        maydays = (event["mayday"] for event in self._told("mayday_changed"))
        return {
            "transmissions": sorted(self._told("transmission"), key=lambda each: each["at"]),
            "roll_calls": self._roll_calls() if self.has_roster else [],
            "alerts": [_untyped(event_json(alert)) for alert in self.alerts],
            "maydays": [*{(each["id"], each["at"]): each for each in maydays}.values()],
            "name": self.title,
            "began": began and began.isoformat(timespec="seconds"),
            "length": round(self.length, 3),
            "gaps": [asdict(gap) for gap in self.gaps],
            "warnings": self.warnings,
        }

    def _told(self, kind: str) -> list[Json]:
        """Events of one type, word for word as they were kept."""
        events = (event for row in self.rows if row.shown for event in row.shown.events)
        return [_untyped(event) for event in events if event["type"] == kind]

    def _roll_calls(self) -> list[Json]:
        """Each as it was last shown. One that was undone is no longer shown at all."""
        calls: dict[tuple[int, float], Json] = {}
        for shown in (row.shown for row in self.rows if row.shown):
            for event in shown.events:
                if event["type"] == "roll_call_closed" and event["reason"] == "Undone":
                    calls.pop(next(reversed(calls), (0, 0)), None)
            calls |= {(call["number"], call["opened_at"]): call for call in shown.roll_calls}
        return [*calls.values()]


def _untyped(event: Json) -> Json:
    return {name: value for name, value in event.items() if name != "type"}
