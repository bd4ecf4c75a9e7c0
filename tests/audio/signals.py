"""Made-up radio sound, whose edges are known exactly."""

import av
import numpy as np

from par_voice.audio.cutter import Cutter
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


def beep(seconds, hertz=880):
    time = np.arange(round(seconds * RATE)) / RATE
    return (0.2 * np.sin(2 * np.pi * hertz * time)).astype(np.float32)


def mdc_block(data, crc=None):
    """The 112 bits of MDC-1200 that carry these four bytes, which are given in hex."""
    check = 0
    for bit in np.unpackbits(np.frombuffer(bytes.fromhex(data), np.uint8), bitorder="little"):
        check = (check >> 1) ^ (0x8408 * ((check ^ int(bit)) & 1))
    whole = bytes.fromhex(data) + (crc or check ^ 0xFFFF).to_bytes(3, "little")
    bits = np.unpackbits(np.frombuffer(whole, np.uint8), bitorder="little")
    parity = np.convolve(bits, [1, 0, 1, 0, 0, 1, 1])[:56] % 2
    return np.concatenate([bits, parity]).reshape(16, 7).T.ravel()


def mdc(data, crc=None, wrong=(), speed=1):
    block = mdc_block(data, crc)
    block[list(wrong)] ^= 1
    start = np.unpackbits(np.frombuffer(bytes.fromhex("55" * 7 + "07092A446F"), np.uint8))
    hertz = np.where(np.diff(np.concatenate([start, block]), prepend=0), 1800, 1200)
    bit_times = np.arange(0, len(hertz), 1200 * speed / RATE)
    turns = np.interp(bit_times, np.arange(len(hertz) + 1), np.append(0, hertz.cumsum()) / 1200)
    return (0.2 * np.sin(2 * np.pi * turns)).astype(np.float32)


def cut(samples, block=RATE):
    cutter = Cutter()
    blocks = (samples[start : start + block] for start in range(0, len(samples), block))
    return [burst for each in blocks for burst in cutter.feed(each)] + cutter.flush()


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
