"""Readies a transmission's sound for the model."""

import numpy as np

from par_voice.audio.sound import RATE, Samples

_LEVEL = 0.08  # root mean square, of full scale
_HUM = (90, 190)  # Hz: nothing passes below the first, and everything above the second
_BLOCK = 4096
_FAINTEST = 1e-4
_SHORTEST = 0.2  # seconds


def levelled(samples: Samples) -> Samples:
    """The model's first layer is not linear, so it hears each volume differently.

    Hum and squelch tones are taken out first, as they can be louder than the speech.
    """
    size = -(-len(samples) // _BLOCK) * _BLOCK  # some lengths make the transform very slow
    gains = np.interp(np.fft.rfftfreq(size, 1 / RATE), _HUM, (0, 1))
    voice = np.fft.irfft(np.fft.rfft(samples - samples.mean(), size) * gains)[: len(samples)]
    return np.asarray(voice * (_LEVEL / max(float(voice.std()), 1e-6)), np.float32)


def holds_speech(samples: Samples) -> bool:
    """False for what is too short or too faint to be a word."""
    return len(samples) >= _SHORTEST * RATE and float(samples.std()) >= _FAINTEST


def halves(samples: Samples) -> list[Samples]:
    """Cut at the quietest quarter second of the middle third."""
    step = RATE // 4
    starts = range(len(samples) // 3, 2 * len(samples) // 3, step // 4)
    cut = min(starts, key=lambda start: samples[start : start + step].std()) + step // 2
    return [samples[:cut], samples[cut:]]
