"""Tells a key that was let go from a speaker who only pauses.

On a busy channel the next speaker follows sooner than a pause can be trusted to be the end. To cut
one speaker in two is the worse mistake ("we have a PAR" | "except for one"), so it takes a sign
that no voice makes: a courtesy beep, a squelch tail, or the carrier's hiss falling away. A signal
that fades in the middle of a word shows none of them.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from par_voice.audio.idle import FRAME, Levels, loudness
from par_voice.audio.sound import RATE, Samples

# In frames of 20 ms.
REST = 7  # without a voice after the sign: what the meter leaves of a gap of 0.2 s
SIGN = range(3, 19)  # the length of a tail or a beep
_EDGE = 2  # over which the meter spreads a sudden change
_CARRIER = 8  # at the lowest level, which show that a key-up has a hiss of its own
_A_REPORT = 60  # longer than a voice goes on with no dip to silence

# In dB.
_SUDDEN = 13
_FALL = 10
_APART = 8
_SAME = 4
_EVEN = 3.5  # the most that a hiss wavers in a band: a voice's soft sounds differ more
_ROUGH, _SMOOTH = 5.0, 3.5  # how uneven the spectrum of a noise may be, and of a sure one

_BEEPS = (400, 1900)  # Hz: a hummed "mm" is below, and PASS devices and smoke alarms are above


def has_fallen(loud: Levels) -> bool:
    """Whether the sound fell away REST frames ago. This is cheap, and `was_released` is not."""
    return len(loud) > REST + 2 * _EDGE + _CARRIER and bool(
        loud[-REST - _EDGE - 1] - loud[-REST:].max() > _FALL
    )


def was_released(levels: Levels, samples: Samples) -> bool:
    """Given a key-up and the REST frames after a fall, whether the fall was its end."""
    loud = loudness(levels)
    rest = float(loud[-REST:].max())
    end = len(loud) - _since(loud > rest + _FALL) - 1
    levels, loud = levels[:end], loud[:end]
    # A voice dies away. What a radio makes holds its level, and stops dead.
    level = float(loud[-2:].max())
    held = _since(np.abs(loud - level) > _SAME)
    if held < SIGN[0] or rest > np.percentile(loud, 20) + _SAME:
        return False
    ending = samples[(end + 1 - min(held, SIGN[-1])) * FRAME : end * FRAME]
    before = float(loud[:-held][-5:].min(initial=np.inf))
    alone = held in SIGN and before < level - _APART
    if alone and loud[:-held][-2:].min() < level - _SUDDEN and is_beep(loud[1 - held :], ending):
        return True

    # An earlier release may have gone unnoticed, and the gap after it is not this carrier's hiss.
    unbroken = _since(loud < rest + _SAME)
    dipped = _A_REPORT < unbroken < end - _EDGE and before > rest + _FALL
    if dipped:
        levels, loud = levels[-unbroken:], loud[-unbroken:]
    floor = float(np.sort(loud[_EDGE:])[_EDGE])
    hiss = levels[loud < floor + _SAME]
    if len(hiss) < _CARRIER or (dipped and hiss[:, 1:-1].std(axis=0).mean() > _EVEN):
        return False
    raised = (levels[-held:].mean(axis=0) - hiss.mean(axis=0))[1:-1]
    tail = alone and before < floor + _APART and raised.min() > _SAME
    if rest < floor - _FALL:
        return bool(tail or level < floor + _APART) and _roughness(ending) < _ROUGH
    # A repeater stays up, so only the tail is left to go by: the same hiss, as loud as a voice.
    like_hiss = raised.std() < 2.5 and _roughness(ending) < _SMOOTH
    return bool(tail and like_hiss and level > np.percentile(loud, 75) - _APART)


def is_voice(samples: Samples) -> bool:
    return _roughness(samples) > _ROUGH


def is_beep(loud: Levels, samples: Samples) -> bool:
    """One pure note that holds its pitch and its level, as no voice can."""
    if len(loud) < SIGN[0] or np.ptp(loud) > _SAME / 2:
        return False
    power = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))) ** 2
    hertz = np.fft.rfftfreq(len(samples), 1 / RATE)
    power[hertz < 260] = 0  # the tone that opens a squelch
    peak = int(power.argmax())
    pure = power[max(0, peak - 2) : peak + 3].sum() > 0.95 * power.sum()
    return bool(pure and _BEEPS[0] < hertz[peak] < _BEEPS[1])


def _since(frames: NDArray[np.bool_]) -> int:
    """How many frames follow the last that is true."""
    return int(np.append(frames[::-1], True).argmax())


def _roughness(samples: Samples) -> float:
    """How far the voice band's spectrum strays from a slope, in dB. Pitch and formants add."""
    frames = sliding_window_view(samples, 512)[::128] * np.hanning(512)
    hertz = np.fft.rfftfreq(512, 1 / RATE)
    band = (hertz > 400) & (hertz < 2650)
    levels = 10 * np.log10(np.mean(np.abs(np.fft.rfft(frames)) ** 2, axis=0)[band] + 1e-20)
    slope = np.polyfit(hertz[band], levels, 1)
    hissed = slope[0] > 5 / 1000  # an "s" rises more steeply than any radio's noise
    return np.inf if hissed else float(np.std(levels - np.polyval(slope, hertz[band])))
