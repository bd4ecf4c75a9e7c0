"""Simulated radio channels. Each takes speech and a random generator, and gives one key-up."""

import numpy as np
from blip25_vocoder import LiveDecoder, LiveEncoder, Rate
from scipy import signal
from voices import RATE


def analog(speech, random):
    """Radio band, clipping, hiss 18 dB down, and a squelch tail."""
    speech = _band(_keyed(speech, random), 300, 3000)
    limit = np.abs(speech).max() * random.uniform(0.35, 0.6)
    clipped = _band(np.clip(speech, -limit, limit), 300, 3000)
    heard = _mix(clipped, _hiss(len(speech), random), 18)
    tail = _hiss(int(RATE * random.uniform(0.08, 0.18)), random)
    return _level(np.concatenate([heard, tail * _rms(heard) / _rms(tail)]), random)


def digital(speech, random):
    """Engine rumble and wind 15 dB down, then the P25 full-rate (IMBE) vocoder."""
    speech = _keyed(speech, random)
    return _level(_vocoder(_mix(speech, _rumble(len(speech), random), 15)), random)


def harsh(speech, random):
    """A facepiece, with a saw, a rotor or an alarm 8 dB down, then the vocoder."""
    speech = _facepiece(_keyed(speech, random), random)
    noise = (_saw, _rotor, _alarm)[random.integers(3)](np.arange(len(speech)) / RATE, random)
    return _level(_vocoder(_mix(speech, _band(noise, 150, 3700), 8)), random)


CHANNELS = {"analog": analog, "digital": digital, "harsh": harsh}


def _keyed(speech, random):
    """The button goes down a little before the words, and comes up a little after."""
    return np.pad(speech, (RATE * random.uniform(0.08, 0.3, 2)).astype(int))


def _vocoder(samples):
    pcm = (samples / np.abs(samples).max() * 16000).astype(np.int16)
    encoder, decoder = LiveEncoder(Rate.FULL_RATE_7200X4400), LiveDecoder(Rate.FULL_RATE_7200X4400)
    frames = [*encoder.push(pcm), *encoder.flush()]
    return np.concatenate([block for frame in frames for block in decoder.push(frame)]) / 32768


def _facepiece(speech, random):
    """The mask's cavity rings at a low pitch, echoes at once, and swallows the highs."""
    ring = signal.lfilter(*signal.iirpeak(random.uniform(500, 900), 3, fs=RATE), speech)
    hollow = speech + ring + 0.35 * np.roll(speech, random.integers(8, 20))
    return signal.lfilter(*signal.butter(2, random.uniform(1400, 2000), fs=RATE), hollow)


def _saw(time, random):
    revving = 1 + 0.12 * np.sin(2 * np.pi * random.uniform(0.3, 1) * time + random.uniform(0, 6))
    turns = np.cumsum(random.uniform(130, 200) * revving) / RATE
    engine = sum(
        np.sin(2 * np.pi * n * turns + random.uniform(0, 6)) / n**0.6 for n in range(1, 18)
    )
    return engine + 1.5 * _hiss(len(time), random) * (1 + np.sin(2 * np.pi * turns))


def _rotor(time, random):
    slaps = np.exp(-6 * (time * random.uniform(11, 22) % 1))
    turbine = 0.04 * np.sin(2 * np.pi * random.uniform(2200, 3200) * time)
    return _rumble(len(time), random) * (0.4 + 2 * slaps) + turbine


def _alarm(time, random):
    """A PASS device's rising sweeps, or a smoke alarm's beeps."""
    if random.random() < 0.5:
        pitch = 1800 + 1400 * (time * random.uniform(2, 5) % 1)
        return np.sin(2 * np.pi * np.cumsum(pitch) / RATE)
    return np.sin(2 * np.pi * random.uniform(2000, 3200) * time) * (time * 2 % 1 < 0.6)


def _hiss(length, random):
    return _band(random.standard_normal(length), 300, 3400)


def _rumble(length, random):
    low = signal.lfilter(*signal.butter(1, 400, fs=RATE), random.standard_normal(length))
    return _band(low, 150, 3700)


def _band(samples, low, high):
    return signal.sosfilt(signal.butter(4, (low, high), "bandpass", fs=RATE, output="sos"), samples)


def _mix(speech, noise, decibels_down):
    return speech + noise * _rms(speech) / _rms(noise) * 10 ** (-decibels_down / 20)


def _level(samples, random):
    return samples / np.abs(samples).max() * random.uniform(0.4, 0.85)


def _rms(samples):
    return np.sqrt(np.mean(samples**2))
