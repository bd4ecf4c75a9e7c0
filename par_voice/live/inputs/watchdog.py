"""Tells a deaf channel from a quiet one, and a bad level from a good one."""

import numpy as np

from par_voice.audio.sound import RATE, Samples

DEAF_AFTER = 3.5  # seconds
LONG_QUIET = 300.0

_FLAT = 1.5 / 32768  # any real input wavers by more than its last bit
_NOISE_FLOOR = 2.0  # seconds of sound between transmissions that show a channel has a floor
_FULL_SCALE, _CLIPPED_SHARE = 0.98, 0.02
_FAINT, _FAINT_RUN = 0.02, 3  # peaks under -34 dB, in this many transmissions running


def decibels(samples: Samples) -> float:
    """The peak, in dB below full scale."""
    return float(20 * np.log10(max(float(np.abs(samples).max(initial=0)), 1e-5)))


def is_flat(samples: Samples) -> bool:
    return float(np.ptp(samples)) < _FLAT


def is_clipped(samples: Samples) -> bool:
    return float(np.mean(np.abs(samples) >= _FULL_SCALE)) > _CLIPPED_SHARE


def is_faint(samples: Samples) -> bool:
    return float(np.abs(samples).max()) < _FAINT


class Watchdog:
    def __init__(self, squelched: bool, may_be_gated: bool, device: bool, tick: float) -> None:
        """`may_be_gated`: software feeds it, and may put digital silence between transmissions.

        A `device` gives samples all the time, even from a radio that is squelched.
        """
        self._may_pause = squelched and not device
        self._squelched = squelched
        self._may_be_gated = may_be_gated
        self.trouble = ""  # as its source reports it
        self._fed = self.last_traffic = tick
        self._flat = self._idle = 0.0  # seconds of each, running
        self._has_floor = self._has_traffic = self._clipped = False
        self._faint = 0

    def feed(self, samples: Samples, busy: bool, tick: float) -> None:
        self._fed = tick
        if len(samples) < 2:
            return
        seconds, flat = len(samples) / RATE, is_flat(samples)
        self._flat = self._flat + seconds if flat else 0.0
        self._idle = 0.0 if flat or busy else self._idle + seconds
        self._has_floor |= self._idle >= _NOISE_FLOOR

    def judge(self, transmission: Samples, tick: float) -> None:
        self._has_traffic, self.last_traffic = True, tick
        self._clipped = is_clipped(transmission)
        self._faint = self._faint + 1 if is_faint(transmission) else 0

    def deaf(self, tick: float) -> str:
        """Why the channel cannot hear, if it cannot."""
        if self.trouble or self._may_pause:
            return self.trouble
        if tick - self._fed > DEAF_AFTER:
            return "its sound has stopped coming"
        if self._flat > DEAF_AFTER and not (self._squelched or self._gated):
            return "its input is dead, or muted"
        return ""

    def warning(self, tick: float) -> str:
        if self._clipped:
            return "is clipping: turn the radio down"
        if self._faint >= _FAINT_RUN:
            return "is faint: turn the radio up"
        if (self._squelched or self._gated) and tick - self.last_traffic > LONG_QUIET:
            return f"has been silent for over {LONG_QUIET / 60:.0f} minutes: make a radio check"
        return ""

    @property
    def _gated(self) -> bool:
        return self._may_be_gated and self._has_traffic and not self._has_floor
