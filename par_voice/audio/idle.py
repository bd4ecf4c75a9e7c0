"""Learns what a channel sounds like when nobody is on the air.

Idle may be silence, hiss, or an open squelch's roar that is louder than any voice, so level tells
nothing. What they share is that they are steady. Idle is whatever has stayed the same for a while,
and a transmission is whatever differs from it, in either direction.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from par_voice.audio.sound import RATE, Samples

FRAME = 320  # samples
FRAMES_A_SECOND = RATE // FRAME

Levels = NDArray[np.float64]  # frames by bands, in dB

_WINDOW = np.hanning(512)
_BAND_EDGES = np.array([220, 500, 800, 1150, 1550, 2000, 2500, 3050, 3700]) * len(_WINDOW) // RATE
_SILENCE = -100.0  # dB in a band: about the last bit of 16
_SMOOTHING = 5  # frames; a median, so that a click vanishes and an edge stays where it is
_STEADY = 3.0  # dB: the most that any band of an idle channel wavers
_DIFFERENT = 4.5  # dB: the least that counts as a change
_REMEMBERED = 30 * FRAMES_A_SECOND
_HUSHED = -45.0  # dB: a hum is no louder than this
_CARRIER = 15.0  # dB by which a held key's hiss is louder than a closed squelch


class Meter:
    """Turns a stream of samples into each frame's level in each band of the voice."""

    def __init__(self) -> None:
        self._samples = np.zeros(0, np.float32)
        self._recent: Levels = np.zeros((0, len(_BAND_EDGES) - 1))

    def feed(self, samples: Samples) -> Levels:
        self._samples = np.concatenate([self._samples, samples])
        if len(self._samples) < len(_WINDOW):
            return self._recent[:0]
        frames = sliding_window_view(self._samples, len(_WINDOW))[::FRAME]
        self._samples = self._samples[len(frames) * FRAME :]
        spectrum = np.fft.rfft(frames * _WINDOW)
        power = (spectrum.real**2 + spectrum.imag**2) * (2 / len(_WINDOW) / np.sum(_WINDOW**2))
        bands = np.add.reduceat(power, _BAND_EDGES, axis=1)[:, :-1]
        return self._smoothed(10 * np.log10(bands + 10 ** (_SILENCE / 10)))

    def _smoothed(self, levels: Levels) -> Levels:
        before = self._recent if len(self._recent) else levels[[0] * (_SMOOTHING // 2)]
        levels = np.concatenate([before, levels])
        self._recent = levels[1 - _SMOOTHING :]
        if len(levels) < _SMOOTHING:
            return levels[:0]
        return np.sort(sliding_window_view(levels, _SMOOTHING, axis=0))[..., _SMOOTHING // 2]


def loudness(levels: Levels) -> Levels:
    """Each frame's level over all bands, in dB."""
    return np.asarray(10 * np.log10(np.sum(10 ** (levels / 10), axis=-1)))


@dataclass(frozen=True)
class _Sound:
    levels: Levels
    tolerance: float
    heard_at: int

    def matches(self, levels: Levels) -> NDArray[np.bool_]:
        return np.asarray((np.abs(levels - self.levels) < self.tolerance).all(axis=-1))


@dataclass(frozen=True)
class _Hum:
    """What a closed squelch leaves. Compression punches holes in it, so only its top is steady."""

    loudness: float
    top: Levels

    @classmethod
    def of(cls, levels: Levels) -> "_Hum | None":
        loud = loudness(levels)
        if loud.max() > _HUSHED or loud.std() > _STEADY / 2:
            return None
        middle, high = np.percentile(levels, (50, 90), axis=0)
        if (high - middle).max() > _DIFFERENT:
            return None
        return cls(float(loud.mean()), high + _DIFFERENT)

    def matches(self, levels: Levels) -> NDArray[np.bool_]:
        near = np.abs(loudness(levels) - self.loudness) < _DIFFERENT
        return np.asarray(near & (levels < self.top).all(axis=-1))


class Idle:
    """The steady sounds heard lately. There may be several: a held key's hiss is one too."""

    def __init__(self) -> None:
        self._sounds: list[_Sound] = []
        self._hum: _Hum | None = None  # never forgotten: a busy channel seldom rests long enough
        self._hum_heard_at = 0

    @property
    def frames_to_learn(self) -> int:
        """Once idle is known, a pause inside a transmission must not pass for a new idle."""
        return round((1.4 if self._sounds or self._hum else 0.6) * FRAMES_A_SECOND)

    @property
    def loudness(self) -> float:
        hum = self._hum.loudness if self._hum else _SILENCE
        return max([hum, *(float(loudness(sound.levels)) for sound in self._sounds)])

    def matches(self, levels: Levels) -> NDArray[np.bool_]:
        idle = np.asarray((levels < _SILENCE + _DIFFERENT).all(axis=-1))
        for sound in self._sounds:
            idle |= sound.matches(levels)
        return idle | self._hum.matches(levels) if self._hum else idle

    def is_carrier(self, loud: float, frame: int) -> bool:
        """Whether idle at this level is a held key's hiss, on a channel that has a squelch."""
        lately = frame - self._hum_heard_at < _REMEMBERED
        return self._hum is not None and lately and loud > self._hum.loudness + _CARRIER

    def learn(self, levels: Levels, frame: int) -> bool:
        """Take these frames for idle if they are steady. True if that sound is a new one."""
        if self._hum and (known := self._hum.matches(levels)).any():
            self._hum_heard_at = frame
            if known.all():
                return False
        if hum := _Hum.of(levels):
            self._hum, self._hum_heard_at = hum, frame
            return True
        spread = levels.std(axis=0)
        if spread.max() > _STEADY:
            return False
        mean = levels.mean(axis=0)
        # Fading moves every band. A spread in only some is more likely the edge of a word.
        sound = _Sound(mean, max(_DIFFERENT, 3.5 * float(spread.min())), frame)
        others = [other for other in self._sounds if not other.matches(mean)]
        new = len(others) == len(self._sounds)
        recent = [other for other in others if frame - other.heard_at < _REMEMBERED]
        self._sounds = [*recent[-2:], sound]
        return new
