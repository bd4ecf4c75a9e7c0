"""Transmissions waiting for the recogniser, which runs on both cores and may fail."""

import math
import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

import numpy as np

from par_voice.audio.sound import RATE
from par_voice.incident.terms.roster import Roster
from par_voice.journal.real_time import uptime
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.speech.recogniser import Recogniser

T = TypeVar("T")

WORKERS = 2
STALLED = 3.5  # seconds on one transmission, beyond its own length
FAR_BEHIND = 30.0  # the longest that a backlog may hold the timers
RETRY = 1.0

_HUNG = 30.0
_ATTEMPTS = 2


@dataclass(eq=False)
class Job:
    key_up: KeyUp
    listen: Callable[[Recogniser], Reading]
    queued: float = field(default_factory=uptime)
    done: bool = False
    reading: Reading | None = None  # stays None if the recogniser fails on it every time
    roster: Roster | None = None  # as the recogniser knew it
    trouble: str = ""


class Backlog:
    """Only the station's thread calls it. The workers touch nothing but their own job."""

    def __init__(
        self, recogniser: Recogniser, reopen: Callable[[], Recogniser], wake: Callable[[], None]
    ) -> None:
        self._recogniser = recogniser
        self._open = reopen
        self._roster = Roster()
        self._wake = wake
        self._jobs: list[Job] = []
        self._queue: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._changing = threading.Lock()
        self._closed = threading.Event()
        self._workers = [threading.Thread(target=self._work, daemon=True) for _ in range(WORKERS)]
        for worker in self._workers:
            worker.start()

    def __len__(self) -> int:
        return len(self._jobs)

    @property
    def seconds(self) -> float:
        """How long the oldest has waited."""
        return max((uptime() - job.queued for job in self._jobs), default=0.0)

    @property
    def trouble(self) -> str:
        """Why the recogniser cannot be waited for, if it cannot."""
        behind = f"it is over {FAR_BEHIND:.0f} seconds behind" if self.seconds > FAR_BEHIND else ""
        return next((job.trouble for job in self._jobs if job.trouble), behind)

    @property
    def settled(self) -> float:
        """Timers wait here, so that a crew that answered in time does not look silent."""
        return self._jobs[0].key_up.at if self._jobs and not self.trouble else math.inf

    def add(self, key_up: KeyUp, listen: Callable[[Recogniser], Reading]) -> None:
        job = Job(key_up, listen)
        self._jobs.append(job)
        self._jobs.sort(key=lambda job: job.key_up.at)
        self._queue.put(job)

    def follow(self, roster: Roster) -> None:
        if roster is not self._roster:
            self._roster = roster
            _in_thread(self._following)

    def take(self, until: float = math.inf) -> Job | None:
        """The next to be recognised: in order of time, unless the recogniser is in trouble."""
        for job in self._jobs if self.trouble else self._jobs[:1]:
            if job.done and job.reading and job.roster != self._roster:
                job.done = False  # it may name a unit that arrived just before it
                self._queue.put(job)
            elif job.done and job.key_up.at <= until:
                self._jobs.remove(job)
                return job
        return None

    def close(self) -> list[Job]:
        """Stop, and give back whatever was never taken."""
        self._closed.set()
        for _ in self._workers:
            self._queue.put(None)
        for worker in self._workers:
            worker.join(STALLED)  # native code that is still running at exit can abort
        return self._jobs

    def _work(self) -> None:
        while (job := self._queue.get()) and not self._closed.is_set():
            for _ in range(_ATTEMPTS):
                try:
                    self._attempt(job)
                    break
                except Exception as error:
                    job.trouble = f"it has crashed ({str(error) or type(error).__name__})"
                    self._recover()
            job.trouble, job.done = "", True
            self._wake()

    def _attempt(self, job: Job) -> None:
        future = _in_thread(partial(self._hear, job))
        if not wait([future], STALLED + job.key_up.duration).done:
            job.trouble = "it has stalled"
        job.reading, job.roster = future.result(_HUNG)

    def _hear(self, job: Job) -> tuple[Reading, Roster]:
        recogniser, roster = self._following()
        return job.listen(recogniser), roster

    def _following(self) -> tuple[Recogniser, Roster]:
        with self._changing:
            recogniser, roster = self._recogniser, self._roster
            recogniser.follow(roster)
        return recogniser, roster

    def _recover(self) -> None:
        """Open the recogniser afresh, until one can hear."""
        while not self._closed.wait(RETRY):
            fresh = _in_thread(self._open_and_try)
            if wait([fresh], _HUNG).done and not fresh.exception():
                self._recogniser, self._changing = fresh.result(), threading.Lock()
                return

    def _open_and_try(self) -> Recogniser:
        recogniser = self._open()
        recogniser.hear(np.zeros(RATE, np.float32))
        return recogniser


def _in_thread(work: Callable[[], T]) -> "Future[T]":
    """Unlike an executor's, this thread can be abandoned if it hangs."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
