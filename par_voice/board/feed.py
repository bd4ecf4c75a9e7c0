"""Keeps pages and programs up to date. However many are watching, the desk is read once a beat."""

import asyncio
import hashlib
import json
import math
import threading
import time
from collections.abc import AsyncIterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from starlette.concurrency import run_in_threadpool

from par_voice.board.backend import Desk, Player

BEAT_SECONDS = 0.25


@dataclass(frozen=True)
class Snapshot:
    state: dict[str, Any]  # changes when something happens
    pulse: dict[str, Any]  # changes all the time

    @classmethod
    def of(cls, desk: Desk) -> "Snapshot":
        state = dict(desk.state())
        pulse = {
            "now": state.pop("now"),
            "levels": {name: _finite(level) for name, level in desk.levels().items()},
            "warnings": list(desk.warnings()),
            "playback": desk.playback() if isinstance(desk, Player) else None,
        }
        return cls(state, pulse)

    @cached_property
    def version(self) -> str:
        return hashlib.blake2s(json.dumps(self.state).encode(), digest_size=8).hexdigest()

    def whole(self, can_act: bool) -> dict[str, Any]:
        return {**self.state, **self.pulse, "can_act": can_act, "version": self.version}


def _finite(level: float | None) -> float | None:
    """Digital silence is minus infinity, which JSON cannot say."""
    return level if level is None or math.isfinite(level) else -120


class Feed:
    def __init__(self, desk: Desk, stopping: threading.Event) -> None:
        self.desk = desk
        self._stopping = stopping
        self._lock = asyncio.Lock()
        self._latest: Snapshot | None = None
        self._taken_at = 0.0

    async def _snapshot(self) -> Snapshot:
        # A desk that hangs stops the pulse, and the page then says that it has lost the station.
        async with self._lock:
            if self._latest is None or time.monotonic() - self._taken_at >= BEAT_SECONDS:
                self._latest = await run_in_threadpool(Snapshot.of, self.desk)
                self._taken_at = time.monotonic()
            return self._latest

    async def beat(self, seen: str | None, can_act: bool) -> dict[str, Any]:
        """A browser has six connections to a host, so a page must not keep one for a stream."""
        if seen:
            await asyncio.sleep(BEAT_SECONDS)
        snapshot = await self._snapshot()
        return snapshot.pulse if seen == snapshot.version else snapshot.whole(can_act)

    async def events(self, can_act: bool) -> AsyncIterator[str]:
        sent: dict[str, Any] | None = None
        told: set[int] = set()
        while not self._stopping.is_set():
            snapshot = await self._snapshot()
            if snapshot.state != sent:
                sent = snapshot.state
                yield _event("state", snapshot.whole(can_act))
                for alert in sent["alerts"]:
                    if alert["id"] not in told:
                        yield _event("alert", alert)
                told = {alert["id"] for alert in sent["alerts"]}
            else:
                yield _event("pulse", snapshot.pulse)
            await asyncio.sleep(BEAT_SECONDS)


def _event(name: str, data: dict[str, Any]) -> str:
    return f"event: {name}\ndata: {json.dumps(data, separators=(',', ':'))}\n\n"
