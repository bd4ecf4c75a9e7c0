"""Finds the different channels in one file: a logger puts each on a side, or on a track."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from par_voice.audio.decode import Lane, read_sides
from par_voice.audio.sound import RATE

Outline = NDArray[np.float64]  # a level in dB for each tenth of a second

_STEP = RATE // 10
# In dB.
_UNUSED = 40  # under the file's loudest sound: a side with nothing plugged in
_HEARD = 25  # under a side's own loudest sound
_APART = 10

_SELDOM = 0.05  # of the time, that two copies of one channel may be apart


def find_lanes(path: Path, tracks: tuple[int, ...]) -> list[Lane]:
    """`tracks` gives each track's number of sides. Sides that carry the same thing are mixed."""
    if tracks in ((), (1,)):
        return [Lane()]
    outlines = [_outlines(path, track, sides) for track, sides in enumerate(tracks)]
    loudest = max(each.max(initial=-np.inf) for each in outlines)
    found: list[tuple[Lane, Outline]] = []
    for track, sides in enumerate(outlines):
        used = [n for n, side in enumerate(sides) if (side >= loudest - _UNUSED).any()]
        mixed = all(_same(sides[used[0]], sides[side]) for side in used[1:])
        for side in used[:1] if mixed else used:
            if not any(_same(sides[side], other) for _, other in found):
                found.append((Lane(track, None if mixed else side), sides[side]))
    return [lane for lane, _ in found] or [Lane()]


def lane_name(lane: Lane, tracks: tuple[int, ...]) -> str:
    track = f"track {lane.track + 1}" if len(tracks) > 1 else ""
    if lane.side is None:
        return track
    side = ("left", "right")[lane.side] if tracks[lane.track] == 2 else f"side {lane.side + 1}"
    return f"{track} {side}".strip()


def _outlines(path: Path, track: int, sides: int) -> Outline:
    powers = [np.zeros((sides, 0))]
    for block in read_sides(path, track):
        steps = block[:, : block.shape[1] // _STEP * _STEP].reshape(len(block), -1, _STEP)
        powers.append(steps.var(axis=2)[np.arange(sides) % len(block)])
    return np.asarray(10 * np.log10(np.concatenate(powers, axis=1) + 1e-12))


def _same(one: Outline, other: Outline) -> bool:
    """They rise and fall together, as two microphones in one room do, whatever their phase."""
    length = max(len(one), len(other))
    both = np.stack(
        [np.pad(e - e.max(), (0, length - len(e)), constant_values=-99) for e in (one, other)]
    )
    heard = np.maximum(both, -_HEARD - _APART - 1)[:, both.max(axis=0) > -_HEARD]
    return bool(np.mean(np.abs(heard[0] - heard[1]) > _APART) < _SELDOM)
