"""Cuts a channel's sound into transmissions."""

from dataclasses import dataclass

import numpy as np

from par_voice.audio.idle import FRAME, FRAMES_A_SECOND, Idle, Levels, Meter, loudness
from par_voice.audio.sound import RATE, Samples

# In frames of 20 ms.
_LEAD, _TAIL = 13, 6  # kept on either side, for a soft first or last sound
_SHORTEST = 8  # anything less is a click
_CALL_SIGN, _GRACE = 100, 10
_LONGEST = 12 * FRAMES_A_SECOND
_LEARN_EVERY = 10
_HISTORY = 2 * FRAMES_A_SECOND

_ROAR = 10  # dB by which idle is louder than a transmission's pauses


@dataclass(frozen=True, eq=False)
class Burst:
    """One transmission, or a piece of a long one. Times are seconds of the stream."""

    start: float
    end: float
    samples: Samples


def _quietest(levels: Levels, width: int) -> int:
    """The middle of the quietest run of `width` frames."""
    return int(np.convolve(loudness(levels), np.ones(width), "valid").argmin()) + width // 2


class Cutter:
    """Feed it one channel at RATE, in blocks of any size: the cuts are the same."""

    def __init__(self, pause: float = 0.55) -> None:
        """A transmission is over once the channel has been idle for `pause` seconds."""
        self._pause = round(pause * FRAMES_A_SECOND)
        self._meter = Meter()
        self._idle = Idle()
        # Frames count from the start of the stream. What is held begins at frame `_base`.
        self._base = 0
        self._samples = np.zeros(0, np.float32)
        self._levels = self._meter.feed(self._samples)
        self._judged = 0
        self._given = 0  # where the last burst ended
        self._first: int | None = None  # the open transmission's first busy frame
        self._last = 0  # one past its last
        self._sinks = False  # whether it has already sunk to idle between words

    @property
    def open_since(self) -> float | None:
        """When the transmission that is on the air began, if there is one."""
        return None if self._first is None else self._start(self._first, _LEAD) / FRAMES_A_SECOND

    def feed(self, samples: Samples) -> list[Burst]:
        self._samples = np.concatenate([self._samples, samples], dtype=np.float32)
        self._levels = np.concatenate([self._levels, self._meter.feed(samples)])
        bursts: list[Burst] = []
        while self._judged < (metered := self._base + len(self._levels)):
            lesson = (self._judged // _LEARN_EVERY + 1) * _LEARN_EVERY
            bursts += self._judge(self._judged, min(lesson, metered))
            if self._judged == lesson and self._learn() and self._first is not None:
                # What seemed to be a transmission may have been the new idle, in whole or part.
                first, self._first = self._first, None
                bursts += self._judge(first, lesson)
        self._forget()
        return bursts

    def flush(self) -> list[Burst]:
        """End the open transmission now. The stream may carry on afterwards."""
        return self._close()

    def _between(self, start: int, stop: int) -> Levels:
        return self._levels[start - self._base : stop - self._base]

    def _learn(self) -> bool:
        start = self._judged - self._idle.frames_to_learn
        return start >= 0 and self._idle.learn(self._between(start, self._judged), self._judged)

    def _judge(self, start: int, stop: int) -> list[Burst]:
        bursts: list[Burst] = []
        for frame, idle in enumerate(self._idle.matches(self._between(start, stop)), start):
            if not idle:
                if self._first is None:
                    self._first, self._sinks = frame, False
                elif frame > self._last:
                    self._sinks = True
                self._last = frame + 1
                if self._last - self._first >= _LONGEST:
                    bursts.append(self._split(self._first))
            elif self._first is not None and frame + 1 - self._last >= self._patience(self._first):
                bursts += self._close()
        self._judged = stop
        return bursts

    def _patience(self, first: int) -> int:
        """Where a pause sounds like idle, allow for the long one that follows a call sign."""
        return self._pause + (_GRACE if self._sinks and self._last - first < _CALL_SIGN else 0)

    def _close(self) -> list[Burst]:
        first, self._first = self._first, None
        if first is None or self._last - first < _SHORTEST:
            return []
        lead, tail = self._margins(first)
        return [self._give(self._start(first, lead), self._last + tail)]

    def _split(self, first: int) -> Burst:
        """Give up the first part of a long key-up, as far as its best pause."""
        earliest = first + _LONGEST // 2
        self._first = earliest + _quietest(self._between(earliest, self._last), width=20)
        return self._give(self._start(first, self._margins(first)[0]), self._first)

    def _margins(self, first: int) -> tuple[int, int]:
        """An open squelch's roar hides nothing soft, and would drown the words beside it."""
        pauses = np.percentile(loudness(self._between(first, self._last)), 20)
        return (0, 0) if self._idle.loudness > pauses + _ROAR else (_LEAD, _TAIL)

    def _start(self, first: int, lead: int) -> int:
        return max(first - lead, self._given)

    def _give(self, start: int, stop: int) -> Burst:
        samples = self._samples[(start - self._base) * FRAME : (stop - self._base) * FRAME].copy()
        self._given = start + len(samples) // FRAME
        return Burst(start * FRAME / RATE, (start * FRAME + len(samples)) / RATE, samples)

    def _forget(self) -> None:
        needed = self._judged if self._first is None else self._first
        spare = max(0, needed - _HISTORY - self._base)
        self._base += spare
        self._samples = self._samples[spare * FRAME :]
        self._levels = self._levels[spare:]
