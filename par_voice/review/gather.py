"""Finds the recordings among files and folders, and gives each its place on the clock."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from pathlib import Path

from par_voice.audio.decode import SUFFIXES, Header, Warn, read_header
from par_voice.errors import BadInput
from par_voice.review.name_pattern import NamePattern
from par_voice.review.recorders import CallNote, KeyUp, Recording, from_name

MOST_FILES = 100_000
_HOUR = 3600


@dataclass(frozen=True)
class Gathered:
    recordings: list[Recording]  # in order of time
    on_clock: bool  # whether their times are real ones


def gather(inputs: Sequence[Path], pattern: NamePattern | None, warn: Warn) -> Gathered:
    """A bad file is skipped, or kept with its fault if its time is known, unless all are bad."""
    recordings: list[Recording] = []
    untimed: list[tuple[Path, Header]] = []
    faults: list[str] = []
    for sounds, note in _calls(inputs):
        call = _read_note(note, faults) if note else None
        path, header, fault = _best_sound(sounds, note, call)
        if call:
            recordings.append(
                call.lost(path, fault) if fault else call.recording(path, header.seconds)
            )
        elif found := from_name(path, header, pattern):
            recordings.append(replace(found, fault=fault))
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
    guessed = _by_file_time(untimed, alone=not recordings, warn=warn)
    return Gathered(
        sorted(recordings + guessed.recordings, key=lambda each: each.start), guessed.on_clock
    )


def _near(moment: float, recordings: list[Recording]) -> bool:
    return any(each.start - _HOUR <= moment <= each.end + _HOUR for each in recordings)


def _files(inputs: Sequence[Path]) -> Iterator[Path]:
    for given in inputs:
        if not given.is_dir():
            if not given.exists():
                raise BadInput(f"{given} does not exist. Check the name and the folder.")
            yield given
            partners = (".wav", ".m4a") if given.suffix.lower() == ".json" else (".json",)
            yield from filter(Path.exists, map(given.with_suffix, partners))
            continue
        found = []
        for count, path in enumerate(given.rglob("*")):
            if count >= MOST_FILES:
                raise BadInput(f"{given} has over {MOST_FILES:,} files. Give one day's folder.")
            hidden = any(part.startswith(".") for part in path.relative_to(given).parts)
            if path.suffix.lower() in {*SUFFIXES, ".json"} and not hidden and not path.is_dir():
                found.append(path)
        yield from sorted(found, key=_natural)


def _natural(path: Path) -> list[str]:
    """Sorts `part 2` before `part 10`."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", str(path))]


def _calls(inputs: Sequence[Path]) -> Iterator[tuple[list[Path], Path | None]]:
    """Files that differ only in their ending are one call: its sounds, and its JSON."""
    calls: dict[Path, list[Path]] = defaultdict(list)
    for path in _files(inputs):
        calls[path.resolve().with_suffix("")].append(path)
    for paths in calls.values():
        notes = [path for path in paths if path.suffix.lower() == ".json"]
        sounds = [path for path in paths if path not in notes]
        yield sorted(sounds, key=lambda path: path.suffix != ".wav"), next(iter(notes), None)


def _read_note(note: Path, faults: list[str]) -> CallNote | None:
    try:
        return CallNote.read(note)
    except BadInput as error:
        faults.append(str(error))
        return None


def _best_sound(
    sounds: list[Path], note: Path | None, call: CallNote | None
) -> tuple[Path, Header, str]:
    """The first of a call's files that opens, or else what is wrong."""
    faults = []
    for path in sounds:
        try:
            return path, read_header(path), ""
        except BadInput as error:
            faults.append(str(error))
    lack = "is an encrypted call" if call and call.encrypted else "has no audio beside it"
    path = sounds[0] if sounds else note or Path()
    return path, Header(0.0, {}), faults[0] if faults else f"{note} {lack}."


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
        others = f" and {len(files) - 1} more" if len(files) > 1 else ""
        guess = "each file's own time is used" if on_clock else "they are played end to end"
        warn(
            f"No time in the name of {files[0][0]}{others}, so {guess}, and the timers may be "
            "unreliable. If the names do hold a time, describe them with --pattern."
        )
    recordings = [
        Recording(path, (KeyUp(start, header.seconds),), continuous=True)
        for start, (path, header) in zip(starts, files, strict=True)
    ]
    return Gathered(recordings, on_clock)
