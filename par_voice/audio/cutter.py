"""Cuts a channel's sound into transmissions."""

import numpy as np

from par_voice.audio import release
from par_voice.audio.burst import Burst, spoken_parts
from par_voice.audio.idle import FRAME, FRAMES_A_SECOND, Idle, Levels, Meter, loudness
from par_voice.audio.sound import RATE, Samples

# Where a recorder marks the end of each key-up, a pause is not the end.
KEY_UP_PAUSE = 1.3  # seconds

# In frames of 20 ms.
_LEAD, _TAIL = 13, 6  # kept on either side, for a soft first or last sound
_SHORTEST = 7  # anything less is a click
_CALL_SIGN, _GRACE = 100, 10
_KEY_HELD = 60  # the longest pause while the carrier is still up
_HANG = 75  # for which a repeater stays up, before that is learned as idle
_LONGEST = 12 * FRAMES_A_SECOND
_LEARN_EVERY = 10
_HISTORY = 2 * FRAMES_A_SECOND

# In dB.
_ROAR = 10  # by which idle is louder than a transmission's pauses
_SAME = 4.5


def _quietest(loud: Levels, width: int) -> int:
    """The middle of the quietest run of `width` frames."""
    return int(np.convolve(loud, np.ones(width), "valid").argmin()) + width // 2


class Cutter:
    """Feed it one channel at RATE, in blocks of any size: the cuts are the same."""

    def __init__(self, pause: float = 0.55) -> None:
        """A transmission is over when its key is let go, or after `pause` seconds of idle."""
        self._pause = round(pause * FRAMES_A_SECOND)
        self._meter = Meter()
        self._idle = Idle()
        # Frames count from the start of the stream. What is held begins at frame `_base`.
        self._base = 0
        self._samples = np.zeros(0, np.float32)
        self._levels = self._meter.feed(self._samples)
        self._loud = loudness(self._levels)
        self._judged = 0
        self._given = 0  # where the last burst ended
        self._first: int | None = None  # the open transmission's first busy frame
        self._last = 0  # one past its last
        self._sinks = False  # whether it has already sunk to idle between words
        self._goes_on = False  # whether the last burst was only a piece
        self._lull = -np.inf  # the level to which the last release fell: a repeater may stay up

    @property
    def open_since(self) -> float | None:
        """When the transmission that is on the air began, if there is one."""
        return None if self._first is None else self._start(self._first, _LEAD) / FRAMES_A_SECOND

    @property
    def mid_word(self) -> bool:
        """Whether a voice was sounding in the latest samples."""
        if self._first is None or self._last < self._judged:
            return False
        loud = self._loud[-1] > self._pauses(self._first) + _SAME
        return bool(loud) and release.is_voice(self._samples[-4 * FRAME :])

    def feed(self, samples: Samples) -> list[Burst]:
        self._samples = np.concatenate([self._samples, samples], dtype=np.float32)
        levels = self._meter.feed(samples)
        self._levels = np.concatenate([self._levels, levels])
        self._loud = np.concatenate([self._loud, loudness(levels)])
        bursts: list[Burst] = []
        while self._judged < (metered := self._base + len(self._levels)):
            lesson = (self._judged // _LEARN_EVERY + 1) * _LEARN_EVERY
            bursts += self._judge(self._judged, min(lesson, metered))
            if self._judged == lesson and self._learn() and self._first is not None:
                # What seemed to be a transmission may have been the new idle, in whole or part.
                first, self._first = self._first, None
                bursts += self._judge(first, lesson)
                bursts += self._close() if self._first is None else []
        self._forget()
        return bursts

    def flush(self) -> list[Burst]:
        """End the open transmission now. The stream may carry on afterwards."""
        return self._close()

    def _between(self, start: int, stop: int) -> Levels:
        return self._levels[start - self._base : stop - self._base]

    def _loudness(self, start: int, stop: int) -> Levels:
        return self._loud[start - self._base : stop - self._base]

    def _sound(self, start: int, stop: int) -> Samples:
        return self._samples[(start - self._base) * FRAME : (stop - self._base) * FRAME]

    def _learn(self) -> bool:
        start = self._judged - self._idle.frames_to_learn
        return start >= 0 and self._idle.learn(self._between(start, self._judged), self._judged)

    def _judge(self, start: int, stop: int) -> list[Burst]:
        bursts: list[Burst] = []
        idles = self._idle.matches(self._between(start, stop)).tolist()
        for frame, idle in enumerate(idles, start):
            lull = abs(self._loud.item(frame - self._base) - self._lull) < _SAME
            lull &= frame - self._given < _HANG
            if not (idle or lull):
                bursts += self._extend(frame)
            if self._first is None:
                continue
            if lull and self._was_beep(self._first):
                self._first, self._given = None, frame
            elif self._was_released(self._first, frame + 1):
                self._last = min(self._last, frame + 1 - release.REST)
                self._lull = float(np.median(self._loudness(frame + 1 - release.REST, frame + 1)))
                bursts += self._close()
            elif frame >= self._last and frame + 1 - self._last >= self._patience(self._first):
                bursts += self._close()
        self._judged = stop
        return bursts

    def _extend(self, frame: int) -> list[Burst]:
        if self._first is None:
            self._first, self._sinks = frame, False
        elif frame > self._last:
            self._sinks = True
        self._last = frame + 1
        if self._last - self._first > release.SIGN[-1]:
            self._lull = -np.inf  # somebody is talking, and may pause at that very level
        return self._split(self._first) if self._last - self._first >= _LONGEST else []

    def _was_beep(self, first: int) -> bool:
        length = self._last - first
        return length in release.SIGN and release.is_beep(
            self._loudness(first + 1, self._last - 1), self._sound(first + 1, self._last)
        )

    def _was_released(self, first: int, now: int) -> bool:
        return release.has_fallen(self._loudness(first, now)) and release.was_released(
            self._between(first, now), self._sound(first, now)
        )

    def _patience(self, first: int) -> int:
        """For how many frames of idle the open transmission may yet carry on."""
        idle = self._loudness(self._last, self._last + 3)[-1]
        if idle > (pauses := self._pauses(first)) + _ROAR:
            # An open squelch roars once the carrier has gone, but also when it fades in a word.
            ended = self._loudness(max(first, self._last - 12), self._last).min() < pauses + _SAME
            return release.REST if ended else self._pause
        if self._idle.is_carrier(idle, self._last):
            return max(self._pause, _KEY_HELD)
        # Where a pause sounds like idle, allow for the long one that follows a call sign.
        return self._pause + (_GRACE if self._sinks and self._last - first < _CALL_SIGN else 0)

    def _close(self) -> list[Burst]:
        first, self._first = self._first, None
        if first is None or self._last - first < _SHORTEST:
            return self._give(self._given, self._given) if self._goes_on else []
        lead, tail = self._margins(first)
        return self._give(self._start(first, lead), self._last + tail)

    def _split(self, first: int) -> list[Burst]:
        """Give up the first part of a long key-up, as far as its best pause."""
        earliest = first + _LONGEST // 2
        self._first = earliest + _quietest(self._loudness(earliest, self._last), width=20)
        return self._give(self._start(first, self._margins(first)[0]), self._first, goes_on=True)

    def _pauses(self, first: int) -> float:
        loud = self._loudness(first, self._last)
        return float(np.sort(loud)[len(loud) // 5])

    def _margins(self, first: int) -> tuple[int, int]:
        """An open squelch's roar hides nothing soft, and would drown the words beside it."""
        return (0, 0) if self._idle.loudness > self._pauses(first) + _ROAR else (_LEAD, _TAIL)

    def _start(self, first: int, lead: int) -> int:
        return max(first - lead, self._given)

    def _give(self, start: int, stop: int, goes_on: bool = False) -> list[Burst]:
        samples = self._sound(start, stop).copy()
        self._given = start + len(samples) // FRAME
        whole = Burst(start * FRAME / RATE, (start * FRAME + len(samples)) / RATE, samples)
        parts = spoken_parts(whole, self._goes_on, goes_on)
        self._goes_on = any(part.goes_on for part in parts)
        return parts

    def _forget(self) -> None:
        needed = self._judged if self._first is None else self._first
        spare = max(0, needed - _HISTORY - self._base)
        self._base += spare
        self._samples = self._samples[spare * FRAME :]
        self._levels = self._levels[spare:]
        self._loud = self._loud[spare:]
