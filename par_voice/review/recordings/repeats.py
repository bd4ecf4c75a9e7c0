"""Finds what a recorder delivered twice. Hearing a call twice does less harm than losing one."""

import filecmp
from collections import defaultdict
from dataclasses import dataclass, replace

from par_voice.review.recordings.recorders import KeyUp, Recording

_ROUNDING = 1.0  # seconds: most recorders write whole ones
_SAME_LENGTH = 0.15


@dataclass(frozen=True, eq=False)
class _Copy:
    recording: Recording
    key_up: KeyUp


def mark_repeats(recordings: list[Recording]) -> list[Recording]:
    """Marks each key-up that another copy holds as much of, or more."""
    copies = [[_Copy(each, key_up) for key_up in each.key_ups] for each in recordings]
    channels: dict[str, list[_Copy]] = defaultdict(list)
    for copy in (copy for call in copies for copy in call if not copy.recording.fault):
        channels[copy.recording.talkgroup or copy.recording.name].append(copy)
    fuller = {part: whole for each in channels.values() for part, whole in _pairs(each).items()}
    marked = []
    for recording, call in zip(recordings, copies, strict=True):
        key_ups = tuple(replace(copy.key_up, repeat=copy in fuller) for copy in call)
        flagged_twice = call[0] in fuller and fuller[call[0]].recording.emergency
        emergency = recording.emergency and not flagged_twice
        marked.append(replace(recording, key_ups=key_ups, emergency=emergency))
    return marked


def _pairs(copies: list[_Copy]) -> dict[_Copy, _Copy]:
    """Each repeat, with the copy that stands for it."""
    pairs = {}
    recent: list[_Copy] = []
    for this in sorted(copies, key=lambda copy: copy.key_up.start):
        recent = [other for other in recent if other.key_up.end > this.key_up.start]
        for other in recent:
            whole, part = sorted((other, this), key=_worth, reverse=True)
            if _repeats(part, whole):
                pairs[part] = whole
        recent.append(this)
    return pairs


def _worth(copy: _Copy) -> float:
    """Of two that are as long, the one that names its radio is kept."""
    return copy.key_up.seconds + _SAME_LENGTH * (copy.key_up.radio is not None)


def _repeats(lesser: _Copy, fuller: _Copy) -> bool:
    part, whole = lesser.key_up, fuller.key_up
    # trunk-recorder can also keep each key-up of a call in a file of its own, with no JSON.
    archived = lesser.recording.path.name.startswith(f"{lesser.recording.talkgroup}-")
    bare = archived and part.radio is None and whole.radio is not None
    overlap = min(part.end, whole.end) - max(part.start, whole.start)
    if not bare and (part.radio != whole.radio or overlap < part.seconds / 2):
        return False
    if lesser.recording.continuous or fuller.recording.continuous:
        # A logger's files for two channels have the same times and lengths.
        return filecmp.cmp(lesser.recording.path, fuller.recording.path, shallow=False)
    if whole.seconds - part.seconds < _SAME_LENGTH and abs(part.start - whole.start) <= _ROUNDING:
        return bare or part.start == whole.start or overlap > _ROUNDING
    inside = whole.start - _ROUNDING <= part.start and part.end <= whole.end + _ROUNDING
    two_files = lesser.recording is not fuller.recording
    return inside and overlap > _ROUNDING and part.radio is not None and two_files
