"""Finds the recordings among files and folders, and gives each its place on the clock."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import Path

from par_voice.audio.decode import Header, Warn, read_header
from par_voice.errors import BadInput
from par_voice.review.recordings.folders import calls
from par_voice.review.recordings.name_pattern import NamePattern
from par_voice.review.recordings.recorders import (
    CallNote,
    KeyUp,
    Recording,
    from_name,
    is_from_sdrtrunk,
)

_HOUR = 3600
_SAME_LENGTH = 0.3  # seconds by which one sound may differ, when it is saved in two forms


@dataclass(frozen=True)
class Gathered:
    recordings: list[Recording]  # in order of time
    on_clock: bool  # whether their times are real ones


def gather(inputs: Sequence[Path], pattern: NamePattern | None, warn: Warn) -> Gathered:
    """A bad file is skipped, or kept with its fault if its time is known, unless all are bad."""
    recordings: list[Recording] = []
    untimed: list[tuple[Path, Header]] = []
    faults: list[str] = []
    found = list(calls(inputs, warn))
    sdrtrunk = {path.parent for sounds, _ in found for path in sounds if is_from_sdrtrunk(path)}
    for sounds, note in found:
        call = _read_note(note, faults) if note else None
        for path, header, fault in _distinct(sounds, note, call):
            if call:
                noted = call.lost(path, fault) if fault else call.recording(path, header.seconds)
                recordings.append(replace(noted, tracks=header.tracks))
            elif named := from_name(path, header, pattern, path.parent in sdrtrunk):
                recordings.append(replace(named, fault=fault, tracks=header.tracks))
            elif not fault:
                untimed.append((path, header))
            elif sounds:
                faults.append(fault)
    if not untimed and all(each.fault and not each.emergency for each in recordings):
        faults += [each.fault for each in recordings]
        where = ", ".join(map(str, inputs))
        raise BadInput(faults[0] if faults else f"{where} holds no recording and no incident.")
    if pattern and untimed and not recordings:
        raise BadInput(f"--pattern {pattern.text!r} does not fit {untimed[0][0].name}. Mend it.")
    for path, header in [*untimed] if recordings else []:
        if not _near(path.stat().st_mtime, recordings):
            untimed.remove((path, header))
            faults.append(f"{path} has no time in its name, and its own is far from the others'.")
    for fault in faults:
        warn(f"Skipped: {fault}")
    _warn_of_doubts(recordings, warn)
    guessed = _by_file_time(untimed, alone=not recordings, warn=warn)
    return Gathered(
        sorted(recordings + guessed.recordings, key=lambda each: each.start), guessed.on_clock
    )


def _near(moment: float, recordings: list[Recording]) -> bool:
    return any(each.start - _HOUR <= moment <= each.end + _HOUR for each in recordings)


def _warn_of_doubts(recordings: list[Recording], warn: Warn) -> None:
    doubted: dict[str, list[Path]] = defaultdict(list)
    for recording in recordings:
        if recording.doubt:
            doubted[recording.doubt].append(recording.path)
    for doubt, paths in doubted.items():
        warn(doubt.format(first_of(paths)))


def first_of(paths: Sequence[Path]) -> str:
    return f"{paths[0]} and {len(paths) - 1} more" if len(paths) > 1 else str(paths[0])


def _read_note(note: Path, faults: list[str]) -> CallNote | None:
    try:
        return CallNote.read(note)
    except BadInput as error:
        faults.append(str(error))
        return None


def _distinct(
    sounds: list[Path], note: Path | None, call: CallNote | None
) -> Iterator[tuple[Path, Header, str]]:
    """Of files with one name, each that opens and is no copy of another, or else what is wrong."""
    faults, lengths = [], list[float]()
    for path in sounds:
        try:
            header = read_header(path)
        except BadInput as error:
            faults.append((path, str(error)))
            continue
        if all(abs(header.seconds - length) > _SAME_LENGTH for length in lengths):
            lengths.append(header.seconds)
            yield path, header, ""
        if call:
            return
    if not lengths:
        lack = "is an encrypted call" if call and call.encrypted else "has no audio beside it"
        path, fault = faults[0] if faults else (note or Path(), f"{note} {lack}.")
        yield path, Header(0.0, {}), fault


def _by_file_time(files: list[tuple[Path, Header]], alone: bool, warn: Warn) -> Gathered:
    """A file's own time is when it was finished, unless copying has changed it."""
    starts = [path.stat().st_mtime - header.seconds for path, header in files]
    spans = sorted(
        (start, header.seconds) for start, (_, header) in zip(starts, files, strict=True)
    )
    copied = any(later < start + seconds / 2 for (start, seconds), (later, _) in pairwise(spans))
    on_clock = not alone or (len(files) > 1 and not copied)
    if not on_clock:
        starts = [0.0, *accumulate(header.seconds for _, header in files[:-1])]
    if files and (len(files) > 1 or not alone):
        names = first_of([path for path, _ in files])
        guess = "each file's own time is used" if on_clock else "they are played end to end"
        warn(
            f"No time in the name of {names}, so {guess}, and the timers may be "
            "unreliable. If the names do hold a time, describe them with --pattern."
        )
    recordings = [
        Recording(path, (KeyUp(start, header.seconds),), continuous=True, tracks=header.tracks)
        for start, (path, header) in zip(starts, files, strict=True)
    ]
    return Gathered(recordings, on_clock)
