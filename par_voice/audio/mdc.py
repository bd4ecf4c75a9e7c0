"""Reads MDC-1200, the burst of data in which an analog radio sends its ID or an emergency.

It runs at 1200 bit/s. A bit that repeats the one before is one cycle of 1200 Hz, and a bit that
differs is a cycle and a half of 1800 Hz. So at the end of each bit the wave's phase is the bit
itself, and reading the phase keeps one error from spoiling all the bits after it.

After a leader come 40 bits of sync and a block of 112: an opcode, an argument, the ID, a CRC and a
zero byte, then a parity bit for each of those 56 bits, all interleaved.
"""

from binascii import crc_hqx
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from par_voice.audio.sound import RATE, Samples

Phasors = NDArray[np.complex64]

_BAUD = 1200
_STEPS = 4  # looks at each bit
_SYNC = np.unpackbits(np.frombuffer(bytes.fromhex("07092A446F"), np.uint8)) * 2.0 - 1
_BLOCK = 112
_LENGTH = (len(_SYNC) + _BLOCK) * _STEPS
_PLACES = np.arange(_BLOCK) % 7 * 16 + np.arange(_BLOCK) // 7  # of each bit, on the air
_TAPS = 0b1100101  # a parity bit covers its own bit and those 2, 5 and 6 before
_DRIFTS = np.linspace(-0.04, 0.04, 33)  # radians a bit: a sound card's clock may be 0.6% out

# How like the sync a stretch of sound must be, from 0 to 1.
_WORTH_READING = 0.62
_SURELY_DATA = 0.75  # even with a bad CRC
_MOST_CORRECTED = 16  # bits of a block
_LONGEST_LEADER = 0.6  # seconds


class Meaning(Enum):
    KEY_UP = auto()
    RELEASE = auto()
    EMERGENCY = auto()
    OTHER = auto()  # or not readable


@dataclass(frozen=True)
class Packet:
    start: int  # the first sample of its leader
    stop: int
    meaning: Meaning = Meaning.OTHER
    radio: str | None = None  # four hex digits


def find_packets(samples: Samples) -> Iterator[Packet]:
    if len(samples) / RATE * _BAUD * _STEPS < _LENGTH:
        return
    phasors = _phasors(samples)
    likeness = _likeness(phasors)
    done = 0
    for step in np.flatnonzero(likeness > _WORTH_READING).tolist():
        if step < done or likeness[step] < likeness[step : step + len(_SYNC) * _STEPS].max():
            continue
        data = _data(_soft_bits(phasors[step : step + _LENGTH : _STEPS]))
        if data or likeness[step] > _SURELY_DATA:
            start = max(done, _leader(phasors, step))
            done = step + _LENGTH
            yield _packet(_sample(start), min(len(samples), _sample(done)), data)


def _sample(step: int) -> int:
    return step * RATE // (_BAUD * _STEPS)


def _packet(start: int, stop: int, data: bytes) -> Packet:
    if not data or data[0] > 1:
        return Packet(start, stop)
    ids = {0x80: Meaning.KEY_UP, 0x00: Meaning.RELEASE}
    meaning = ids.get(data[1], Meaning.OTHER) if data[0] else Meaning.EMERGENCY
    return Packet(start, stop, meaning, data[2:4].hex().upper())


def _phasors(samples: Samples) -> Phasors:
    """The wave's strength and phase at each step, through the filter that matches one bit."""
    size = (len(samples) // 2560 + 2) * 2560  # quick to transform, and a whole number of steps
    spectrum = np.fft.rfft(samples, size)[: size * _BAUD * _STEPS // RATE]
    off = (np.arange(len(spectrum), dtype=np.float32) * (RATE / size) - 1500) / _BAUD
    matched = (np.sinc(2 * off + 0.5) + np.sinc(2 * off - 0.5)) * (np.abs(off) < 0.75)
    return np.asarray(np.fft.ifft(spectrum * matched), np.complex64)


def _likeness(phasors: Phasors) -> NDArray[np.float32]:
    """How like the sync, at any phase, the bits are from each step that leaves room for a block."""
    steps, strength = len(phasors) - _LENGTH, phasors.real**2 + phasors.imag**2
    match, power = np.zeros(steps, np.complex64), np.full(steps, 1e-12, np.float32)
    for place, sign in enumerate(_SYNC):
        bits = slice(place * _STEPS, place * _STEPS + steps)
        (np.add if sign > 0 else np.subtract)(match, phasors[bits], out=match)
        power += strength[bits]
    return np.asarray(np.abs(match) / np.sqrt(power * len(_SYNC)))


def _leader(phasors: Phasors, sync: int) -> int:
    """The step at which the leader began. It is as strong as the data, and as even."""
    strength = np.abs(phasors[sync : sync + _LENGTH]).mean()
    earliest, stride = max(0, sync - round(_LONGEST_LEADER * _BAUD * _STEPS)), 6 * _STEPS
    start = sync
    while start > earliest:
        before = np.abs(phasors[max(0, start - stride) : start])
        start = max(0, start - stride)
        if not strength / 2.5 < before.mean() < strength * 2.5 or before.std() > before.mean() / 3:
            break
    return start


def _soft_bits(bits: Phasors) -> NDArray[np.float64]:
    """The block in its own order: above zero for a one, and larger where that is surer."""
    turned = bits * np.exp(-1j * np.outer(_DRIFTS, np.arange(len(bits))))
    phases = np.angle(turned[:, : len(_SYNC)] @ _SYNC)
    readings = (turned * np.exp(-1j * phases)[:, None]).real[:, len(_SYNC) :]
    return np.asarray(readings[np.abs(readings).sum(axis=1).argmax()][_PLACES])


def _data(soft: NDArray[np.float64]) -> bytes:
    """The likeliest four bytes, by Viterbi's method, or nothing if their CRC is bad."""
    recent = np.arange(128)  # a bit, lowest, and the six before it
    signs = np.stack([recent & 1, np.bitwise_count(recent & _TAPS) & 1]) * 2.0 - 1
    scores = np.where(np.arange(64) == 0, 0.0, -np.inf)
    choices = []
    for pair in soft.reshape(2, -1).T:
        rivals = (scores[recent >> 1] + pair @ signs).reshape(2, 64)
        choices.append(rivals.argmax(axis=0))
        scores = rivals.max(axis=0)
    path, state = [], 0  # the last byte is zero
    for choice in reversed(choices):
        path.append(state + 64 * int(choice[state]))
        state = path[-1] >> 1
    sent = signs[:, path[::-1]]
    # The CRC is the usual CCITT one with its bits reflected, as the bytes' bits are on the air.
    reflected = np.packbits(sent[0] > 0).tobytes()
    good = crc_hqx(reflected[:4], 0) ^ 0xFFFF == int.from_bytes(reflected[4:6]) and not reflected[6]
    if not good or np.sum(sent.ravel() * soft < 0) > _MOST_CORRECTED:
        return b""
    return np.packbits(sent[0] > 0, bitorder="little").tobytes()[:4]
