"""Decides what the assistant says next, and when."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from par_voice.incident.incident import Incident
from par_voice.incident.scene import RESCUES
from par_voice.incident.terms.events import (
    Alert,
    AlertKind,
    Elapsed,
    Event,
    Reminder,
    RollCallClosed,
    RollCallOpened,
)
from par_voice.live.voice import announcements
from par_voice.live.voice.loudspeaker import Utterance

GAP = 2.0  # seconds of quiet that routine speech waits for
STALE = 20.0
REPEAT = 12.0  # seconds of rest between the repeats of an alarm


@dataclass(frozen=True)
class _Routine:
    since: float
    words: Callable[[], Utterance | None]  # made when its turn comes; None if no longer true


class Announcer:
    """It makes no sound and has no clock, so the station tells it of both."""

    def __init__(self, incident: Incident) -> None:
        self.last: Utterance | None = None
        self._incident = incident
        self._routine: dict[str, _Routine] = {}  # a newer one on the same subject replaces it
        self._reply: Utterance | None = None
        self._announced: dict[int, float] = {}  # when each sounding alert was last spoken
        self._current: list[Alert] = []  # the alarm being spoken, if it is one
        self._first_time = False
        self._rested_from = -math.inf

    def greet(self, gap: float | None, now: float) -> None:
        def words() -> Utterance | None:
            return None if gap is None and self._incident.roll_call else announcements.greeting(gap)

        self._routine["greeting"] = _Routine(now, words)

    def reply(self, utterance: Utterance) -> None:
        self._reply = utterance

    def note(self, event: Event) -> None:
        match event:
            case Alert(kind=AlertKind.OVERDUE):
                self._queue("roll call", event.at, self._outstanding)
            case Alert(kind=AlertKind.CHECK) as alert:
                self._queue("check", event.at, lambda: self._if_live(alert, announcements.check))
            case (Alert(kind=AlertKind.PAR_DUE) as alert) | Reminder(alert=alert):
                self._queue("due", event.at, lambda: self._if_live(alert, announcements.par_due))
            case RollCallClosed():
                self._queue("roll call", event.at, lambda: self._closed(event))
            case RollCallOpened(reopened=True):
                self._queue("roll call", event.at, self._outstanding)
            case Elapsed():
                self._queue("time", event.at, lambda: announcements.elapsed(event.minutes * 60))

    @property
    def silenced(self) -> bool:
        """Whether the alarm that is being spoken has been dealt with meanwhile."""
        sounding = {alert.id for alert in self._sounding()}
        return bool(self._current) and not any(alert.id in sounding for alert in self._current)

    def next(self, now: float, speaking: bool, quiet_for: float) -> Utterance | None:
        """What to start saying now, over whatever is being said."""
        if speaking:
            self._rested_from = now
        else:
            self._current = []
        sounding = self._sounding()
        self._announced = {a.id: self._announced[a.id] for a in sounding if a.id in self._announced}
        fresh = [alert for alert in sounding if alert.id not in self._announced]
        protected = bool(self._current) and self._first_time
        if fresh and (not protected or _graver(fresh[0], self._current[0])):
            return self._alarm([a for a in fresh if a.kind is fresh[0].kind], now, first_time=True)
        if self._reply and (not protected or self.silenced):
            reply, self._reply = self._reply, None
            return self._start(reply, now)
        if speaking:
            return None
        if sounding and now - self._rested_from >= REPEAT / len({a.kind for a in sounding}):
            longest = min(sounding, key=lambda alert: self._announced[alert.id])
            return self._alarm([a for a in sounding if a.kind is longest.kind], now, False)
        return self._next_routine(now) if quiet_for >= GAP else None

    def _alarm(self, alerts: list[Alert], now: float, first_time: bool) -> Utterance:
        self._announced |= {alert.id: now for alert in alerts}
        utterance = self._start(announcements.alarm(alerts, self._incident), now)
        self._current, self._first_time = alerts, first_time
        return utterance

    def _next_routine(self, now: float) -> Utterance | None:
        while self._routine:
            routine = self._routine.pop(next(iter(self._routine)))
            if now - routine.since < STALE and (utterance := routine.words()):
                return self._start(utterance, now)
        return None

    def _start(self, utterance: Utterance, now: float) -> Utterance:
        self.last, self._current, self._rested_from = utterance, [], now
        return utterance

    def _queue(self, subject: str, at: float, words: Callable[[], Utterance | None]) -> None:
        self._routine[subject] = _Routine(at, words)

    def _sounding(self) -> list[Alert]:
        return [a for a in self._incident.live_alerts if a.kind.urgent and a.sounding]

    def _if_live(self, alert: Alert, words: Callable[[Alert], Utterance]) -> Utterance | None:
        live = any(each.id == alert.id for each in self._incident.live_alerts)
        return words(alert) if live else None

    def _outstanding(self) -> Utterance | None:
        return announcements.outstanding(self._incident) if self._incident.roll_call else None

    def _closed(self, event: RollCallClosed) -> Utterance | None:
        """Never "all accounted for" once there is any reason to doubt it."""
        scene = self._incident.scene
        passports = scene.passports.values()
        troubled = scene.alerts.of_kind(*RESCUES) or any(each.trouble for each in passports)
        if scene.open_roll_call or troubled:
            return None
        return announcements.closed(event, self._incident)


def _graver(one: Alert, other: Alert) -> bool:
    kinds = list(AlertKind)
    return kinds.index(one.kind) < kinds.index(other.kind)
