"""Plays a reviewed incident on the status board."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from threading import RLock
from typing import Any

from par_voice.incident.actions import Acknowledge, Action, Refused
from par_voice.incident.status import board_json
from par_voice.journal.entries import RanOut, apply
from par_voice.review.review import Review


class Playback:
    """The board's desk. It gives a fresh incident what the reviewed one got, as time passes."""

    def __init__(self, review: Review, clock: Callable[[], float] = time.monotonic) -> None:
        self._review = review
        self._entries = [entry for entry, _ in review.steps if not isinstance(entry, RanOut)]
        self._clock = clock
        self._lock = RLock()
        self._paused, self._speed = False, 1.0
        self._position, self._since = 0.0, clock()
        self._rewind()

    def state(self) -> dict[str, Any]:
        with self._lock:
            now = self._advance()
            state = board_json(self._incident, now)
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
            for alert in self._incident.live_alerts:
                if action.alert in (None, alert.id):
                    self._hushed.setdefault(alert.id, now)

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
                self._rewind()
            self._position = max(0.0, at)

    def _rewind(self) -> None:
        self._incident = self._review.setup.begin()
        self._played = 0
        self._hushed: dict[int, float] = {}

    def _advance(self) -> float:
        """Bring the incident up to the present, and say when that is."""
        then, self._since = self._since, self._clock()
        passed = 0 if self._paused else (self._since - then) * self._speed
        now = self._position = min(self._position + passed, self._review.last_moment)
        while self._played < len(self._entries) and self._entries[self._played].at <= now:
            with suppress(Refused):
                apply(self._entries[self._played], self._incident)
            self._played += 1
        self._incident.tick(now)
        return now
