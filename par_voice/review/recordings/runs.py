"""Tells which files are one recording that a logger cut up by the clock."""

from collections.abc import Iterator

from par_voice.audio.decode import Lane
from par_voice.review.recordings.recorders import Recording
from par_voice.review.review import Gap

# In seconds.
_MINUTE = 60.0  # an archive's name gives no more than that
_LONGEST_CALL = 55.0
_SHORTEST_PART = 5.0


def runs(recordings: list[Recording]) -> list[list[Recording]]:
    """Files that follow on share a run, so that no word is split between two."""
    found: list[list[Recording]] = []
    latest: dict[tuple[str, Lane], list[Recording]] = {}
    for recording in recordings:
        channel = recording.talkgroup, recording.lane
        run = latest.get(channel) if recording.continuous else None
        if run and _runs_on(run[-1], recording):
            run.append(recording)
            continue
        found.append([recording])
        if recording.continuous:
            latest[channel] = found[-1]
    return found


def _runs_on(earlier: Recording, later: Recording) -> bool:
    """A file that holds one call is short and of no round length, and the next is a new speaker."""
    seconds, gap = earlier.end - earlier.start, later.start - earlier.end
    if earlier.only_radio != later.only_radio or gap < -min(_MINUTE, seconds / 30):
        return False
    if seconds > _LONGEST_CALL:
        return gap <= 1
    return seconds >= _SHORTEST_PART and abs(seconds - round(seconds)) < 0.06 and abs(gap) < 0.06


def missing_archives(recordings: list[Recording]) -> Iterator[Gap]:
    latest: dict[str, Recording] = {}
    for later in (each for each in recordings if each.archive):
        earlier, latest[later.talkgroup] = latest.get(later.talkgroup), later
        if earlier and not earlier.fault and later.start - earlier.end > _MINUTE:
            reason = (
                f"{earlier.path} ends {(later.start - earlier.end) / 60:.0f} min before the next "
                "file begins. A file is missing, or its silence was cut and the timers are "
                "unreliable."
            )
            yield Gap(earlier.end, later.start, reason)
