"""Takes the assistant's own voice out of what a microphone heard."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from par_voice.audio.sound import RATE, Samples

Spectra = NDArray[np.complex128]  # frequencies by frames

_WINDOW, _HOP = np.sqrt(np.hanning(513)[:-1]), 128
_EARLY, _TAPS = 3, 24  # frames of the room's response: about 0.2 s
_BANDS = 128  # up to 4 kHz, which is all that a radio carries
_PEAK = 12.0  # standard deviations by which a true echo stands out from chance
_DRIFT_STEPS = (80e-6, 40e-6, 20e-6, 10e-6)


class _Match(NamedTuple):
    peak: float
    delay: int
    drift: float


def without_echo(heard: Samples, played: Samples) -> Samples | None:
    """What is left of `heard` when `played` is subtracted, or None if it is not in there."""
    peak, delay, drift = _find(heard, played)
    if peak < _PEAK:
        return None
    played = _stretched(played, drift)
    aligned = np.pad(played[max(0, -delay) :], (max(0, delay), len(heard)))[: len(heard)]
    return _sound(_residue(_spectra(heard), _spectra(aligned)), len(heard))


def _find(heard: Samples, played: Samples) -> _Match:
    """By cross-correlation of the phases alone, which a room and a cheap speaker leave sharp."""
    size = 1 << (len(heard) + len(played)).bit_length()
    hertz = np.fft.rfftfreq(size, 1 / RATE)
    spectrum = np.fft.rfft(heard, size) * ((hertz > 200) & (hertz < 3800))

    def match(drift: float) -> _Match:
        cross = spectrum * np.fft.rfft(_stretched(played, drift), size).conj()
        likeness = np.abs(np.fft.irfft(cross / (np.abs(cross) + 1e-12), size))
        best = int(likeness.argmax())
        nearby = likeness.take(np.arange(best - RATE // 2, best + RATE // 2), mode="wrap")
        peak = float(likeness[best] / (np.sqrt(np.mean(nearby**2)) + 1e-12))
        return _Match(peak, best if best < len(heard) else best - size, drift)

    # Two sound cards' clocks never quite agree.
    best = match(0.0)
    for step in _DRIFT_STEPS:
        best = max(best, match(best.drift - step), match(best.drift + step))
    return best


def _stretched(samples: Samples, drift: float) -> Samples:
    times = np.arange(0, len(samples), 1 + drift)
    return np.asarray(np.interp(times, np.arange(len(samples)), samples), np.float32)


def _residue(heard: Spectra, played: Spectra) -> Spectra:
    """Fit the room's response at each frequency, and subtract what it predicts."""
    padded = np.pad(played, ((0, 0), (_TAPS - _EARLY - 1, _EARLY)))
    residue = heard.copy()
    residue[_BANDS:] = 0
    for band, target in enumerate(heard[:_BANDS]):
        past = np.ascontiguousarray(sliding_window_view(padded[band], _TAPS))
        for _ in range(2):
            # Frames where somebody else is talking get less say in the fit.
            power = np.abs(residue[band]) ** 2
            weighted = past.conj().T / (power + 0.01 * power.mean() + 1e-12)
            normal = weighted @ past
            normal += np.eye(_TAPS) * (1e-6 * np.trace(normal).real + 1e-12)
            residue[band] = target - past @ np.linalg.solve(normal, weighted @ target)
    return residue


def _spectra(samples: Samples) -> Spectra:
    frames = sliding_window_view(np.pad(samples, len(_WINDOW)), len(_WINDOW))[::_HOP]
    return np.asarray(np.fft.rfft(frames * _WINDOW).T, np.complex128)


def _sound(spectra: Spectra, length: int) -> Samples:
    width = len(_WINDOW)
    sound = np.zeros(length + 2 * width)
    for place, frame in enumerate(np.fft.irfft(spectra.T) * _WINDOW):
        sound[place * _HOP : place * _HOP + width] += frame
    return (sound[width:-width] * 2 * _HOP / width).astype(np.float32)
