"""Chooses recordings by talkgroup and by time, and drops what was delivered twice."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from math import inf

from par_voice.errors import BadInput
from par_voice.review.recorders import KeyUp, Recording

_ROUNDING = 1.0  # seconds: most recorders write whole ones


@dataclass(frozen=True)
class Choice:
    talkgroups: Sequence[str] = ()
    since: str | None = None
    until: str | None = None
    pattern: str | None = None

    def window(self, first: float, on_clock: bool) -> tuple[float, float]:
        """The chosen stretch, on the clock of recordings that begin at `first`."""
        since = _moment("--from", self.since, first, on_clock) if self.since else first
        until = _moment("--until", self.until, first, on_clock, since) if self.until else inf
        if until <= since:
            raise BadInput(f"--until {self.until} is not after the start. Give a later time.")
        return max(since, first), until

    def on_talkgroups(self, recordings: list[Recording]) -> list[Recording]:
        known = {(each.talkgroup, each.name) for each in recordings}
        wanted = {name.casefold() for name in self.talkgroups}
        if unknown := wanted - {name.casefold() for names in known for name in names}:
            listed = ", ".join(sorted(filter(None, (" ".join(n).strip() for n in known)))[:20])
            mend = f"The recordings have: {listed}." if listed else "The recordings name none."
            raise BadInput(f"No recording is on talkgroup {', '.join(sorted(unknown))}. {mend}")
        return [
            each
            for each in recordings
            if not wanted or wanted & {each.talkgroup.casefold(), each.name.casefold()}
        ]


def _moment(option: str, text: str, first: float, on_clock: bool, near: float = 0) -> float:
    """A time of day is on the day of `near`, or else of the first recording."""
    elapsed = re.fullmatch(r"(\+?)(?:(\d{1,4}):)?(\d{1,5}):([0-5]\d)", text)
    if elapsed and (elapsed[1] or not on_clock):
        return first + int(elapsed[2] or 0) * 3600 + int(elapsed[3]) * 60 + int(elapsed[4])
    if not on_clock:
        raise BadInput(f"{option} {text}: this input has no clock. Give M:SS from its start.")
    try:
        if not elapsed:
            return datetime.fromisoformat(text).timestamp()
        began = datetime.fromtimestamp(near or first)
        moment = datetime.combine(began, time.fromisoformat(re.sub(r"^(\d:)", r"0\1", text)))
    except (ValueError, OverflowError, OSError):
        raise BadInput(
            f"{option} {text} is not a time. Give 14:05, '2025-03-01 14:05', "
            "or +M:SS from the start of the recordings."
        ) from None
    # Recordings that begin before midnight and run past it.
    return (moment + timedelta(days=began - moment > timedelta(hours=12))).timestamp()


def without_repeats(recordings: list[Recording]) -> tuple[list[Recording], int]:
    """The recordings less any key-up that a fuller one repeats, and how many those were."""
    heard: dict[str, list[tuple[KeyUp, int, int]]] = defaultdict(list)
    for index, recording in enumerate(recordings):
        if not recording.fault:
            for place, key_up in enumerate(recording.key_ups):
                heard[recording.talkgroup or recording.name].append((key_up, index, place))
    repeats: set[tuple[int, int]] = set()
    for key_ups in heard.values():
        recent: list[tuple[KeyUp, int, int]] = []
        for this in sorted(key_ups, key=lambda each: each[0].start):
            recent = [other for other in recent if other[0].end > this[0].start]
            for other in recent:
                fuller, lesser = sorted((other, this), key=lambda each: -each[0].seconds)
                if _repeats(lesser[0], fuller[0], one_file=this[1] == other[1]):
                    repeats.add(lesser[1:])
            recent.append(this)
    kept = [
        replace(
            recording,
            key_ups=tuple(
                replace(key_up, repeat=(index, place) in repeats)
                for place, key_up in enumerate(recording.key_ups)
            ),
        )
        for index, recording in enumerate(recordings)
    ]
    return kept, len(repeats)


def _repeats(part: KeyUp, whole: KeyUp, one_file: bool) -> bool:
    """Strict, since hearing a call twice does less harm than losing one."""
    overlap = min(part.end, whole.end) - max(part.start, whole.start)
    if part.radio != whole.radio or overlap < part.seconds / 2:
        return False
    if abs(part.seconds - whole.seconds) < 0.15 and abs(part.start - whole.start) <= _ROUNDING:
        return part.start == whole.start or overlap > _ROUNDING
    inside = whole.start - _ROUNDING <= part.start and part.end <= whole.end + _ROUNDING
    return inside and overlap > _ROUNDING and part.radio is not None and not one_file
