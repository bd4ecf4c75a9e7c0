"""One transmission's sound, parted from the data that its radio sent with it."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from par_voice.audio.idle import Meter, loudness
from par_voice.audio.mdc import Meaning, Packet, find_packets
from par_voice.audio.sound import RATE, Samples

# In frames of 20 ms.
_SHORTEST_WORD = 5
_LONGEST_HISS = 75  # any more may hide a faint voice

# In dB.
_STANDS_OUT = 3.0  # a word, over the hiss
_ON_AIR = 30.0  # the hiss, under the loudest sound


@dataclass(frozen=True, eq=False)
class Burst:
    """One transmission, or a piece of a long one. Times are seconds of the stream."""

    start: float
    end: float
    samples: Samples  # none, if it only brings an emergency or ends a long key-up
    radio: str | None = None
    emergency: bool = False  # that radio's button was pressed
    goes_on: bool = False  # the next burst is more of the same key-up


def spoken_parts(burst: Burst, went_on: bool, goes_on: bool) -> list[Burst]:
    """Its emergencies, and the talk between its packets, each with its radio's ID if one came.

    `went_on` and `goes_on` say whether its key-up began before it, and carries on after it.
    """
    packets = list(find_packets(burst.samples))
    if not packets:
        return [replace(burst, goes_on=goes_on)]
    length = len(burst.samples)
    edges = [Packet(0, 0), *packets, Packet(length, length)]
    parts: list[Burst] = []
    for before, after in pairwise(edges):
        pressed = before.meaning is Meaning.EMERGENCY
        if pressed and not any(part.emergency and part.radio == before.radio for part in parts):
            press = _part(burst, before.start, before.stop, before.radio)
            parts.append(replace(press, samples=press.samples[:0], emergency=True))
        part = _part(burst, before.stop, after.start, _speaker(before, after))
        if has_voice(part.samples):
            parts.append(replace(part, goes_on=goes_on and after is edges[-1]))
        elif went_on and before is edges[0]:
            parts.append(replace(part, samples=part.samples[:0]))
    return parts


def _part(burst: Burst, start: int, stop: int, radio: str | None) -> Burst:
    began = burst.start
    return Burst(began + start / RATE, began + stop / RATE, burst.samples[start:stop], radio)


def _speaker(before: Packet, after: Packet) -> str | None:
    """Two IDs that differ mean two speakers run together, and neither can be trusted."""
    opened = before.radio if before.meaning in (Meaning.KEY_UP, Meaning.EMERGENCY) else None
    closed = after.radio if after.meaning is Meaning.RELEASE else None
    return None if opened and closed and opened != closed else opened or closed


def has_voice(samples: Samples) -> bool:
    """False for what is surely no more than hiss, and the squelch opening or closing."""
    loud = loudness(Meter().feed(samples))
    if len(loud) < _SHORTEST_WORD:
        return False
    on_air = loud[loud > loud.max() - _ON_AIR]
    raised = loud > np.percentile(on_air, 20) + _STANDS_OUT
    word = sliding_window_view(raised, _SHORTEST_WORD).all(axis=1).any()
    return bool(word or len(on_air) > _LONGEST_HISS)
