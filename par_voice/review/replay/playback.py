"""Plays a reviewed incident on the status board."""

import time
from bisect import bisect_right
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from threading import RLock
from typing import Any

from par_voice.incident.status import Json, board_json, event_json
from par_voice.incident.terms.actions import Acknowledge, Action, Refused
from par_voice.incident.terms.events import AlertKind
from par_voice.journal.entries import RanOut
from par_voice.journal.rerun import Rerun
from par_voice.journal.shown import unpacked
from par_voice.review.review import Review


class Boards:
    """The board at any moment: as it was kept, or else as today's rules make it."""

    def __init__(self, review: Review) -> None:
        self._review = review
        self._kept = [(row.shown.at, row.board) for row in review.rows if row.shown and row.board]
        self._rows = [row for row in review.rows if not isinstance(row.entry, RanOut)]
        self._rewind()
        self._blank = board_json(self._rerun.incident, 0)  # has the fields that an older one lacks

    def at(self, now: float) -> Json:
        if place := bisect_right(self._kept, now, key=lambda kept: kept[0]):
            return self._blank | unpacked(self._kept[place - 1][1]) | {"now": round(now, 3)}
        board = self._made(now)
        return board | {"alerts": self._raised(now)} if self._review.rebuilt else board

    def _rewind(self) -> None:
        self._rerun, self._played = Rerun(self._review.setup), 0

    def _made(self, now: float) -> Json:
        if now < self._rerun.incident.now:
            self._rewind()
        for row in self._rows[self._played :]:
            if row.entry and row.entry.at > now:
                break
            self._rerun.enter(row)
            self._played += 1
        self._rerun.incident.tick(now)
        return board_json(self._rerun.incident, now)

    def _raised(self, now: float) -> list[Json]:
        """The alerts that stood at the time, in the board's order."""

        def past(at: float | None) -> float | None:
            return at if at is not None and at <= now else None

        standing = [
            replace(alert, acknowledged_at=past(alert.acknowledged_at), resolved_at=None)
            for alert in self._review.alerts
            if alert.at <= now and past(alert.resolved_at) is None
        ]
        standing.sort(key=lambda alert: (list(AlertKind).index(alert.kind), -alert.id))
        return [*map(event_json, standing)]


class Playback:
    """The board's desk. It has a clock of its own, which a viewer can stop, hurry or move."""

    def __init__(self, review: Review, clock: Callable[[], float] = time.monotonic) -> None:
        self._review = review
        self._boards = Boards(review)
        self._clock = clock
        self._lock = RLock()
        self._paused, self._speed = False, 1.0
        self._position, self._since = 0.0, clock()
        self._hushed: dict[int, float] = {}

    def state(self) -> dict[str, Any]:
        with self._lock:
            state = self._boards.at(self._advance())
            for alert in state["alerts"]:
                if alert["acknowledged_at"] is None:
                    alert["acknowledged_at"] = self._hushed.get(alert["id"])
            return state

    def act(self, action: Action, key: str) -> None:
        """A viewer may silence an alert. That is kept apart, so the record plays as it was."""
        if not isinstance(action, Acknowledge):
            raise Refused("This is a playback, so what happened cannot be changed.")
        with self._lock:
            now = self._advance()
            for alert in self._boards.at(now)["alerts"]:
                if action.alert in (None, alert["id"]):
                    self._hushed.setdefault(alert["id"], now)

    def audio(self, clip: int) -> bytes | None:
        return self._review.audio(clip)

    def levels(self) -> Mapping[str, float | None]:
        return {}

    def warnings(self) -> Sequence[str]:
        with self._lock:
            now = self._advance()
        gaps = (gap for gap in self._review.gaps if gap.start <= now <= gap.end)
        after_end = ["The recording has ended."] if now >= self._review.length else []
        return [*(f"Sound is missing: {gap.reason}" for gap in gaps), *after_end]

    def playback(self) -> dict[str, Any]:
        with self._lock:
            paused = self._advance() >= self._review.last_moment or self._paused
            return {"paused": paused, "speed": self._speed, "length": self._review.last_moment}

    def pause(self, paused: bool) -> None:
        with self._lock:
            if self._advance() >= self._review.last_moment and not paused:
                self.seek(0)
            self._paused = paused

    def set_speed(self, speed: float) -> None:
        with self._lock:
            self._advance()
            self._speed = speed

    def seek(self, at: float) -> None:
        with self._lock:
            if at < self._advance():
                self._hushed.clear()
            self._position = max(0.0, at)

    def _advance(self) -> float:
        """Move the clock on to the present, and say when that is."""
        then, self._since = self._since, self._clock()
        passed = 0 if self._paused else (self._since - then) * self._speed
        self._position = min(self._position + passed, self._review.last_moment)
        return self._position
