"""Chooses recordings by talkgroup and by time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from math import inf

from par_voice.errors import BadInput
from par_voice.review.recordings.recorders import Recording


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
        wanted = {name.casefold() for name in self.talkgroups}
        if not wanted:
            return recordings
        if unknown := wanted - {name for each in recordings for name in _names(each)}:
            known = {f"{each.talkgroup} {each.name}".strip() for each in recordings}
            listed = ", ".join(sorted(filter(None, known))[:20])
            mend = f"The recordings have: {listed}." if listed else "The recordings name none."
            raise BadInput(f"No recording is on talkgroup {', '.join(sorted(unknown))}. {mend}")
        # A patched call may not bear the name of the talkgroup that it is wanted for.
        named = [each for each in recordings if each.name.casefold() in wanted]
        wanted |= {f"{each.system}:{each.talkgroup}".casefold() for each in named if each.talkgroup}
        chosen = []
        for each in recordings:
            if numbers := [number for name, number in _names(each).items() if name in wanted]:
                own = numbers[0] == each.talkgroup
                chosen.append(each if own else replace(each, talkgroup=numbers[0], name=""))
        return chosen


def _names(recording: Recording) -> dict[str, str]:
    """Each way to ask for it, with the talkgroup that this means. Its own comes first."""
    names = {recording.name: recording.talkgroup}
    for number in (recording.talkgroup, *recording.patched):
        names |= {number: number, f"{recording.system}:{number}": number}
    return {name.casefold(): number for name, number in names.items()}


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
