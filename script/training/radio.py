"""Draws a radio channel for each training clip, from a far wider range than the test sets use."""

import sys
from pathlib import Path

import numpy as np
from scipy import signal

sys.path.append(str(Path(__file__).parents[1] / "synthesis"))
import channels
from voices import RATE


def transmit(speech, random):
    """The speech, or with None only noise, as a receiver would give it at 16 kHz."""
    silent = speech is None
    if silent:
        speech = random.standard_normal(int(RATE * random.uniform(0.6, 4)))
    speech = signal.resample_poly(speech.astype(float), 25, random.integers(23, 28))
    speech = np.pad(speech, (RATE * random.uniform(0.02, 0.45, 2)).astype(int))
    kind = random.choice(["plain", "analog", "digital", "harsh"], p=[0.06, 0.16, 0.28, 0.5])
    speech = _coloured(speech, random, 5)
    if random.random() < 0.15:
        speech = _room(speech, random)
    if kind == "harsh" and random.random() < 0.85:
        speech = _facepiece(speech, random)
    down = random.uniform(*{"plain": (25, 45), "harsh": (3, 14)}.get(kind, (9, 28)))
    noise = _noise(len(speech), random, machines=kind == "harsh" or silent)
    sound = noise if silent else channels._mix(speech, noise, down)
    if kind != "plain" and random.random() < 0.7:
        sound = channels._band(sound, random.uniform(150, 400), random.uniform(2700, 3600))
    if kind == "analog" or random.random() < 0.25:
        limit = np.abs(sound).max() * random.uniform(0.15, 0.8)
        sound = np.tanh(sound / limit) if random.random() < 0.5 else np.clip(sound, -limit, limit)
    if kind == "digital" or (kind == "harsh" and random.random() < 0.85):
        sound = channels._vocoder(sound)
    elif random.random() < 0.6:
        tail = channels._hiss(int(RATE * random.uniform(0.05, 0.25)), random)
        sound = np.concatenate([sound, tail * random.uniform(0.3, 2) * sound.std() / tail.std()])
    return signal.resample_poly(sound, 2, 1).astype(np.float32)


def _coloured(sound, random, decibels):
    """Through a random smooth equaliser: another microphone, or another throat."""
    points = np.linspace(0, 1, 9)
    gains = 10 ** (random.normal(0, decibels, len(points)) / 20)
    return signal.fftconvolve(sound, signal.firwin2(65, points, gains), "same")


def _room(speech, random):
    length = int(RATE * random.uniform(0.05, 0.4))
    echoes = random.standard_normal(length) * np.exp(-7 * np.arange(length) / length)
    echoes *= random.uniform(0.2, 0.8) / np.linalg.norm(echoes)
    return speech + signal.fftconvolve(speech, echoes)[: len(speech)]


def _facepiece(speech, random):
    ring = signal.lfilter(*signal.iirpeak(random.uniform(350, 1200), 3, fs=RATE), speech)
    echo = np.roll(speech, random.integers(4, 40))
    hollow = speech + random.uniform(0, 2) * ring + random.uniform(0, 0.6) * echo
    muffle = signal.butter(random.integers(1, 5), random.uniform(1100, 2600), fs=RATE)
    return signal.lfilter(*muffle, hollow)


def _noise(length, random, machines):
    time = np.arange(length) / RATE + random.uniform(0, 1)
    steady = random.choice([channels._hiss, channels._rumble])(length, random)
    makers = [channels._saw, channels._saw, channels._rotor, channels._alarm, _siren, _crackle]
    if random.random() < (0.9 if machines else 0.3):
        machine = random.choice(makers)(time * random.uniform(0.6, 1.4), random)
        steady = channels._mix(machine, steady, random.uniform(0, 25))
    return _coloured(steady, random, 5)


def _siren(time, random):
    """Wails, yelps, paging tones and bells."""
    swing = random.choice([0, 0.1, 0.4]) * np.sin(2 * np.pi * random.uniform(0.2, 5) * time)
    pitch = random.uniform(400, 1800) * (1 + swing)
    turns = np.cumsum(pitch) / RATE
    overtones = [n for n in range(1, 6) if n == 1 or n * pitch.max() < RATE / 2]
    tone = sum(np.sin(2 * np.pi * n * turns) * random.uniform(0.1, 1) for n in overtones)
    return tone * (time * random.uniform(1, 10) % 1 < random.choice([0.5, 0.7, 1]))


def _crackle(time, random):
    clicks = random.standard_normal(len(time)) * (random.random(len(time)) < 0.003)
    return signal.lfilter([1], [1, -0.8], clicks) + 0.01 * random.standard_normal(len(time))
