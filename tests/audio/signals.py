"""Made-up radio sound, whose edges are known exactly."""

import av
import numpy as np

from par_voice.audio.sound import RATE


def words(seconds, rate=RATE, pitch=120):
    """A buzz with the rhythm and the moving resonance of speech."""
    time = np.arange(round(seconds * rate)) / rate
    resonance = 1100 + 700 * np.sin(2 * np.pi * 2.3 * time)
    voice = sum(
        np.sin(2 * np.pi * hertz * time) / (1 + ((hertz - resonance) / 300) ** 2)
        for hertz in range(2 * pitch, 3400, pitch)
    )
    return (0.05 * voice * (0.55 - 0.45 * np.cos(2 * np.pi * 4 * time))).astype(np.float32)


def noise(seconds, decibels, seed=0):
    samples = np.random.default_rng(seed).standard_normal(round(seconds * RATE))
    return (samples * 10 ** (decibels / 20)).astype(np.float32)


def silence(seconds):
    return np.zeros(round(seconds * RATE), np.float32)


def save(path, sides, rate=RATE, codec="pcm_s16le", tags=None):
    """`sides` is one array of samples, or a list of two."""
    sides = np.atleast_2d(np.asarray(sides, np.float32))
    layout = ["mono", "stereo"][len(sides) - 1]
    with av.open(str(path), "w") as file:
        file.metadata.update(tags or {})
        stream = file.add_stream(codec, rate, layout=layout)
        frame = av.AudioFrame.from_ndarray(sides, format="fltp", layout=layout)
        frame.sample_rate = rate
        frame.pts = 0
        file.mux([*stream.encode(frame), *stream.encode(None)])
    return path
