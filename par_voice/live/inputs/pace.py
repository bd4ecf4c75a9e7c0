"""Measures how fast samples arrive. Speech at the wrong rate is heard as other words."""

import math

_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 96000, 192000)
_WAITED = 0.002  # seconds: what comes sooner was already there, and belongs to the same gulp
_AGREE = 0.12


class Pace:
    def __init__(self, spell: float) -> None:
        """It gives a rate when two spells of this many seconds, with no break, agree on it."""
        self._spell = spell
        self._since = -math.inf
        self._samples = 0
        self._before: float | None = None

    def measure(self, samples: int, arrived: float, waited: float) -> int | None:
        """The usual rate that is nearest, each time that a steady one has been measured.

        A file that is piped in is never waited for, and so has no rate.
        """
        rate = None
        if waited > self._spell * 0.75:
            self._since, self._samples, self._before = arrived, 0, None
        elif arrived - self._since >= self._spell and waited > _WAITED:
            measured = self._samples / (arrived - self._since)
            if self._before and abs(measured / self._before - 1) < 2 * _AGREE:
                mean = (measured + self._before) / 2
                nearest = min(_RATES, key=lambda usual: abs(mean / usual - 1))
                rate = nearest if abs(mean / nearest - 1) < _AGREE else None
            self._since, self._samples, self._before = arrived, 0, measured
        self._samples += samples
        return rate


def is_wrong(claimed: int, measured: int) -> bool:
    return not 0.8 < measured / claimed < 1.25
