"""Draws a radio channel for each clip, from a far wider range than the test sets use."""

import io
from collections.abc import Sequence

import av
import numpy as np
from numpy.random import Generator
from scipy import signal

from training import channels
from training.corpus import RATE, Sound

KINDS = {"plain": 0.03, "analog": 0.25, "digital": 0.36, "harsh": 0.36}
_NOISE_DOWN = {"plain": (25, 45), "analog": (7, 26), "digital": (9, 30), "harsh": (4, 14)}  # dB


class RandomChannel:
    def __init__(self, noises: Sequence[Sound], key_ups: Sequence[Sound], seed: int) -> None:
        """The noises are real ones to mix in. The key-ups are real radio, to take a tone from."""
        self._noises, self._key_ups = noises, key_ups
        self._random = np.random.default_rng(seed)

    def transmit(self, speech: Sound, kind: str | None = None) -> Sound:
        """The speech as a receiver would give it."""
        random = self._random
        kind = kind or str(random.choice(list(KINDS), p=list(KINDS.values())))
        speech = signal.resample_poly(speech.astype(float), 25, random.integers(23, 29))
        speech = np.pad(speech, (RATE * random.uniform(0.02, 0.35, 2)).astype(int))
        speech = _coloured(speech, random, 4)
        if random.random() < 0.2:
            speech = _room(speech, random)
        if kind == "harsh" and random.random() < 0.85:
            speech = _facepiece(speech, random)
        elif kind != "plain" and self._key_ups and random.random() < 0.6:
            speech = _toned_like(speech, self._key_ups[int(random.integers(len(self._key_ups)))])
        noise = self._noise(len(speech), machines=0.9 if kind == "harsh" else 0.35)
        sound = channels.mix(speech, noise, random.uniform(*_NOISE_DOWN[kind]))
        return sound if kind == "plain" else self._over_the_air(sound, kind)

    def without_speech(self) -> Sound:
        """A key-up with only noise in it."""
        noise = self._noise(int(RATE * self._random.uniform(0.6, 3)), machines=0.8)
        return self._over_the_air(noise, str(self._random.choice(["analog", "digital"])))

    def roughened(self, key_up: Sound) -> Sound:
        """Real radio, a little worse and a little different each time that it is heard."""
        random = self._random
        sound = signal.resample_poly(key_up.astype(float), 25, random.integers(23, 28))
        sound = _coloured(sound, random, 3)
        sound = channels.mix(sound, self._noise(len(sound), 0.3), random.uniform(14, 55))
        return _streamed(sound) if random.random() < 0.3 else sound

    def _over_the_air(self, sound: Sound, kind: str) -> Sound:
        random = self._random
        if random.random() < 0.4:
            sound = _compressed(sound, random)
        if random.random() < 0.6:
            sound = channels.band(sound, random.uniform(150, 450), random.uniform(2500, 3600))
        if random.random() < (0.8 if kind == "analog" else 0.3):
            limit = np.abs(sound).max() * random.uniform(0.1, 0.8)
            soft = random.random() < 0.5
            sound = np.tanh(sound / limit) if soft else np.clip(sound, -limit, limit)
        if kind == "digital" or (kind == "harsh" and random.random() < 0.85):
            sound = channels.vocoder(sound)
            sound = _with_lost_frames(sound, random) if random.random() < 0.15 else sound
        else:
            sound = _with_static(sound, random)
        return _streamed(sound) if kind != "harsh" and random.random() < 0.3 else sound

    def _noise(self, length: int, machines: float) -> Sound:
        random = self._random
        steady = (channels.hiss, channels.rumble)[random.integers(2)](length, random)
        if random.random() < machines:
            machine: Sound
            if self._noises and random.random() < 0.65:
                real = self._noises[int(random.integers(len(self._noises)))]
                machine = np.resize(np.roll(real, random.integers(len(real))), length) + 1e-6
            else:
                makers = [channels.saw, channels.rotor, channels.alarm, channels.alarm, _siren]
                time = (np.arange(length) / RATE + random.random()) * random.uniform(0.6, 1.4)
                machine = makers[random.integers(len(makers))](time, random)
            steady = channels.mix(machine, steady, random.uniform(5, 30))
        return _coloured(steady, random, 4)


def _coloured(sound: Sound, random: Generator, decibels: float) -> Sound:
    """Through a random smooth equaliser: another microphone, or another throat."""
    return _equalised(sound, 10 ** (random.normal(0, decibels, 9) / 20))


def _toned_like(speech: Sound, key_up: Sound) -> Sound:
    """With the long-term spectrum of a real transmission."""
    ours, theirs = (signal.welch(each, nperseg=64)[1] + 1e-12 for each in (speech, key_up))
    gains = np.sqrt(theirs / theirs[3:].sum() / (ours / ours[3:].sum()))
    gains[:2] = np.minimum(gains[:2], gains[2])  # its hum is no part of its tone
    return _equalised(speech, np.clip(gains, 0.03, 10))


def _equalised(sound: Sound, gains: Sound) -> Sound:
    taps = signal.firwin2(65, np.linspace(0, 1, len(gains)), gains)
    return np.asarray(signal.fftconvolve(sound, taps, "same"))


def _room(speech: Sound, random: Generator) -> Sound:
    length = int(RATE * random.uniform(0.05, 0.5))
    echoes = random.standard_normal(length) * np.exp(-7 * np.arange(length) / length)
    echoes *= random.uniform(0.2, 0.8) / np.linalg.norm(echoes)
    return np.asarray(speech + signal.fftconvolve(speech, echoes)[: len(speech)])


def _facepiece(speech: Sound, random: Generator) -> Sound:
    ring = signal.lfilter(*signal.iirpeak(random.uniform(350, 1200), 3, fs=RATE), speech)
    echo = np.roll(speech, random.integers(4, 40))
    hollow = speech + random.uniform(0, 2) * ring + random.uniform(0, 0.6) * echo
    muffle = signal.butter(random.integers(1, 5), random.uniform(1100, 2600), fs=RATE)
    return np.asarray(signal.lfilter(*muffle, hollow))


def _compressed(sound: Sound, random: Generator) -> Sound:
    """A radio's automatic gain, which lifts the noise between the words."""
    level = np.sqrt(signal.lfilter(*signal.butter(1, random.uniform(2, 15), fs=RATE), sound**2))
    return np.asarray(sound / (level + 0.15 * channels.rms(sound)) ** random.uniform(0.3, 0.8))


def _with_lost_frames(sound: Sound, random: Generator) -> Sound:
    """A digital radio repeats its last good frame."""
    sound, size = sound.copy(), RATE // 50
    for start in random.integers(size, len(sound) - 3 * size, 1 + len(sound) // RATE):
        lost = size * random.integers(1, 4)
        sound[start : start + lost] = np.resize(sound[start - size : start], lost)
    return sound


def _with_static(sound: Sound, random: Generator) -> Sound:
    """An analog signal that flutters as its radio moves, and the squelch tail after it."""
    if random.random() < 0.4:
        fades = np.repeat(random.exponential(1, len(sound) // 400 + 1) ** 2, 400)[: len(sound)]
        sound = channels.mix(
            sound, channels.hiss(len(sound), random) * fades, random.uniform(8, 22)
        )
    if random.random() < 0.6:
        tail = channels.hiss(int(RATE * random.uniform(0.05, 0.25)), random)
        sound = np.concatenate([sound, tail * random.uniform(0.3, 2) * sound.std() / tail.std()])
    return sound


def _streamed(sound: Sound) -> Sound:
    """Through MP3 at 16 kbit/s, as scanner feeds and recorders keep it."""
    file = io.BytesIO()
    with av.open(file, "w", "mp3") as container:
        stream = container.add_stream("libmp3lame", 2 * RATE, layout="mono", bit_rate=16000)
        assert isinstance(stream, av.AudioStream)
        wide = signal.resample_poly(sound * (0.7 / np.abs(sound).max()), 2, 1).astype(np.float32)
        frame = av.AudioFrame.from_ndarray(wide[None], "fltp", "mono")
        frame.sample_rate = 2 * RATE
        container.mux([*stream.encode(frame), *stream.encode(None)])
    file.seek(0)
    with av.open(file, "r") as played:
        heard = np.concatenate([block.to_ndarray()[0] for block in played.decode(audio=0)])
    return np.asarray(signal.resample_poly(heard, 1, 2))


def _siren(time: Sound, random: Generator) -> Sound:
    """Wails, yelps, paging tones and bells."""
    swing = random.choice([0, 0.1, 0.4]) * np.sin(2 * np.pi * random.uniform(0.2, 5) * time)
    pitch = random.uniform(400, 1800) * (1 + swing)
    turns = np.cumsum(pitch) / RATE
    overtones = [n for n in range(1, 6) if n == 1 or n * pitch.max() < RATE / 2]
    tone = sum(np.sin(2 * np.pi * n * turns) * random.uniform(0.1, 1) for n in overtones)
    return np.asarray(tone * (time * random.uniform(1, 10) % 1 < random.choice([0.5, 0.7, 1])))
