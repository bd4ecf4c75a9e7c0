"""The three fixed radio channels of the test sets, and their parts. Each gives one key-up."""

import numpy as np
from blip25_vocoder import LiveDecoder, LiveEncoder, Rate
from numpy.random import Generator
from scipy import signal

from training.corpus import RATE, Sound


def analog(speech: Sound, random: Generator) -> Sound:
    """Radio band, clipping, hiss 18 dB down, and a squelch tail."""
    speech = band(_keyed(speech, random), 300, 3000)
    limit = np.abs(speech).max() * random.uniform(0.35, 0.6)
    clipped = band(np.clip(speech, -limit, limit), 300, 3000)
    heard = mix(clipped, hiss(len(speech), random), 18)
    tail = hiss(int(RATE * random.uniform(0.08, 0.18)), random)
    return _level(np.concatenate([heard, tail * rms(heard) / rms(tail)]), random)


def digital(speech: Sound, random: Generator) -> Sound:
    """Engine rumble and wind 15 dB down, then the P25 full-rate (IMBE) vocoder."""
    speech = _keyed(speech, random)
    return _level(vocoder(mix(speech, rumble(len(speech), random), 15)), random)


def harsh(speech: Sound, random: Generator) -> Sound:
    """A facepiece, with a saw, a rotor or an alarm 8 dB down, then the vocoder."""
    speech = _facepiece(_keyed(speech, random), random)
    noise = (saw, rotor, alarm)[random.integers(3)](np.arange(len(speech)) / RATE, random)
    return _level(vocoder(mix(speech, band(noise, 150, 3700), 8)), random)


CHANNELS = {"analog": analog, "digital": digital, "harsh": harsh}


def _keyed(speech: Sound, random: Generator) -> Sound:
    """The button goes down a little before the words, and comes up a little after."""
    return np.pad(speech, (RATE * random.uniform(0.08, 0.3, 2)).astype(int))


def vocoder(samples: Sound) -> Sound:
    pcm = (samples / np.abs(samples).max() * 16000).astype(np.int16)
    encoder, decoder = LiveEncoder(Rate.FULL_RATE_7200X4400), LiveDecoder(Rate.FULL_RATE_7200X4400)
    frames = [*encoder.push(pcm), *encoder.flush()]
    return np.concatenate([block for frame in frames for block in decoder.push(frame)]) / 32768


def _facepiece(speech: Sound, random: Generator) -> Sound:
    """The mask's cavity rings at a low pitch, echoes at once, and swallows the highs."""
    ring = signal.lfilter(*signal.iirpeak(random.uniform(500, 900), 3, fs=RATE), speech)
    hollow = speech + ring + 0.35 * np.roll(speech, random.integers(8, 20))
    return signal.lfilter(*signal.butter(2, random.uniform(1400, 2000), fs=RATE), hollow)


def saw(time: Sound, random: Generator) -> Sound:
    revving = 1 + 0.12 * np.sin(2 * np.pi * random.uniform(0.3, 1) * time + random.uniform(0, 6))
    turns = np.cumsum(random.uniform(130, 200) * revving) / RATE
    engine = sum(
        np.sin(2 * np.pi * n * turns + random.uniform(0, 6)) / n**0.6 for n in range(1, 18)
    )
    return engine + 1.5 * hiss(len(time), random) * (1 + np.sin(2 * np.pi * turns))


def rotor(time: Sound, random: Generator) -> Sound:
    slaps = np.exp(-6 * (time * random.uniform(11, 22) % 1))
    turbine = 0.04 * np.sin(2 * np.pi * random.uniform(2200, 3200) * time)
    return rumble(len(time), random) * (0.4 + 2 * slaps) + turbine


def alarm(time: Sound, random: Generator) -> Sound:
    """A PASS device's rising sweeps, or a smoke alarm's beeps."""
    if random.random() < 0.5:
        pitch = 1800 + 1400 * (time * random.uniform(2, 5) % 1)
        return np.sin(2 * np.pi * np.cumsum(pitch) / RATE)
    return np.sin(2 * np.pi * random.uniform(2000, 3200) * time) * (time * 2 % 1 < 0.6)


def hiss(length: int, random: Generator) -> Sound:
    return band(random.standard_normal(length), 300, 3400)


def rumble(length: int, random: Generator) -> Sound:
    low = signal.lfilter(*signal.butter(1, 400, fs=RATE), random.standard_normal(length))
    return band(low, 150, 3700)


def band(samples: Sound, low: float, high: float) -> Sound:
    return signal.sosfilt(signal.butter(4, (low, high), "bandpass", fs=RATE, output="sos"), samples)


def mix(speech: Sound, noise: Sound, decibels_down: float) -> Sound:
    return speech + noise * rms(speech) / rms(noise) * 10 ** (-decibels_down / 20)


def _level(samples: Sound, random: Generator) -> Sound:
    return samples / np.abs(samples).max() * random.uniform(0.4, 0.85)


def rms(samples: Sound) -> float:
    return float(np.sqrt(np.mean(samples**2)))
