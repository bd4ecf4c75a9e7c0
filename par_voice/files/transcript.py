"""Reads radio traffic that is already in words: timed lines, subtitles, or Whisper's output."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.files.subtitle_cues import LONGEST_LINE, Cue, join_cues, without_labels
from par_voice.files.text import plain_quotes, quoted, read_text, tidy
from par_voice.files.transcribers import JSON_KEYS, TABLE_HEADER, TIME, fault, read_cues, seconds

_SUFFIXES = (".txt", ".srt", ".vtt")
_DAY = 24 * 3600
_FASTEST_SPEECH = 4  # words a second

_TIMED_LINE = re.compile(
    rf"[\[(]?(?P<date>\d{{1,4}}[-/]\d\d?[-/]\d{{2,4}}[ T,\t]+)?(?P<time>{TIME})(?!:?\d)"
    r"(?: ?(?P<half>[ap]\.m\.|[AP]M\b|pm\b|am\b(?! I\b)|hrs\b))?"
    r"[\])]?[\s,;:|\u2013\u2014-]*(?P<text>.*)"
)
_HEADER = re.compile(r"time\w*\W+(text|words|transmission|message|traffic)", re.IGNORECASE)
_NEEDS_SECONDS = (
    "A roll call is timed in seconds, so give H:MM:SS, either of the day or from the start."
)


@dataclass(frozen=True)
class Line:
    at: float  # when the transmission ended, in seconds
    text: str


@dataclass(frozen=True)
class _Stamp:
    """A line with one time."""

    number: int
    time: str
    at: float
    text: str
    of_day: bool  # it says so, with a date, AM or PM


def is_transcript(path: Path) -> bool:
    """Recorders write JSON and tables too, so those are told by what they hold."""
    suffix = path.suffix.lower()
    if suffix in (".json", ".tsv", ".csv") and path.is_file():
        text = read_text(path)
        return bool(JSON_KEYS.search(text) or TABLE_HEADER.search(text[:LONGEST_LINE]))
    return suffix in _SUFFIXES


def read_transcripts(paths: Sequence[Path], warn: Callable[[str], None]) -> dict[Path, list[Line]]:
    """Each channel's transmissions, in order of time. Raises BadInput, naming the line.

    Times of day are counted from the first line of all.
    """
    found = {path: _read(path, warn, len(set(paths)) == 1) for path in paths}
    starts = [lines[0].at for lines, of_day in found.values() if of_day]
    if starts and len(starts) < len(found):
        odd = next(path for path, (_, of_day) in found.items() if of_day)
        raise BadInput(f"{odd} has times of day, and another transcript has not. Make them alike.")
    # The start that the others follow soonest, which may be across midnight.
    zero = min(starts, default=0.0, key=lambda zero: max((at - zero) % _DAY for at in starts))
    if starts:
        began = f"{zero // 3600:02.0f}:{zero % 3600 // 60:02.0f}:{zero % 60 // 1:02.0f}"
        warn(f"The times in {paths[0]} were read as times of day, and are counted from {began}.")
    return {
        path: [
            replace(line, at=round(line.at - zero + (_DAY if lines[0].at < zero else 0), 3))
            for line in lines
        ]
        for path, (lines, _) in found.items()
    }


def _read(path: Path, warn: Callable[[str], None], alone: bool) -> tuple[list[Line], bool]:
    """The lines, and whether their times are times of day."""
    text = read_text(path)
    is_json = text.lstrip().startswith("{")
    rows = [row.strip() for row in (text if is_json else plain_quotes(text)).split("\n")]
    for number, row in enumerate(rows, 1):
        if len(row) > LONGEST_LINE and not is_json:
            raise fault(path, number, f"it is over {LONGEST_LINE} characters long. Split it.")
    cues, of_day = read_cues(rows, path), False
    if cues is not None:
        cues = join_cues(replace(cue, text=plain_quotes(tidy(cue.text))) for cue in cues)
    else:
        stamps, times_apart = _stamps(rows, path)
        _check_not_hours_and_minutes(stamps, path, warn, alone)
        of_day = _are_times_of_day(stamps)
        cues = _in_order(stamps, of_day, path)
        # A video site's transcript has each time on a line of its own, and cuts sentences.
        cues = join_cues(cues) if times_apart else cues
    if long := next((cue for cue in cues if len(cue.text) > LONGEST_LINE), None):
        raise BadInput(f"{path}: {quoted(long.text)} is over {LONGEST_LINE} characters. Split it.")
    lines = [Line(cue.end, words) for cue in cues if (words := without_labels(cue.text))]
    if not lines:
        raise BadInput(
            f"{path} holds no transmissions. Give one on each line, such as: 0:13 Engine 7 has PAR"
        )
    return sorted(lines, key=lambda line: line.at), of_day


def _stamps(rows: list[str], path: Path) -> tuple[list[_Stamp], bool]:
    """Also whether the words stand below their times."""
    stamps: list[_Stamp] = []
    apart = False
    for number, row in enumerate(rows, 1):
        row = row.removeprefix('"').removesuffix('"')  # as a spreadsheet saves a line with a comma
        if not row.strip(",; \t") or row.startswith("#") or _HEADER.fullmatch(row):
            continue
        if timed := _TIMED_LINE.fullmatch(row):
            stamps.append(_stamp(timed, path, number))
        elif stamps and not stamps[-1].text:
            stamps[-1], apart = replace(stamps[-1], text=row), True
        else:
            mend = "Start it with M:SS or H:MM:SS, or with # if it is a comment."
            if not any(map(_TIMED_LINE.fullmatch, rows)):
                mend += " Whisper's .txt has no times: give its .srt, .vtt, .tsv or .json."
            raise fault(path, number, f"{quoted(row)} does not start with a time. {mend}")
    return stamps, apart


def _stamp(timed: re.Match[str], path: Path, number: int) -> _Stamp:
    time, half = timed["time"], (timed["half"] or "").casefold()[:1]
    if "," in time:
        problem = f"{time} may hold a fraction or a call sign. Use a point or a space."
        raise fault(path, number, problem)
    at, of_day = seconds(time, path, number), bool(timed["date"] or half)
    if of_day and time.count(":") == 1:
        raise fault(path, number, f"that is a time of day, to the minute. {_NEEDS_SECONDS}")
    if half in ("a", "p"):
        at = at % (_DAY / 2) + (_DAY / 2 if half == "p" else 0)
    return _Stamp(number, time, at, timed["text"].strip('"'), of_day)


def _check_not_hours_and_minutes(
    stamps: list[_Stamp], path: Path, warn: Callable[[str], None], alone: bool
) -> None:
    """Read as M:SS, the seven minutes from 14:03 to 14:10 would pass for seven seconds."""
    on_clock = (re.fullmatch(r"([01]?\d|2[0-3]):\d\d", stamp.time) for stamp in stamps)
    if len(stamps) < 2 or not all(on_clock) or stamps[0].time.startswith("0:"):
        return
    first, last = stamps[0], stamps[-1]
    too_fast = (len(stamps) - 1) / 4 <= sum(
        len(line.text.split()) > _FASTEST_SPEECH * (line.at - before.at)
        for before, line in pairwise(stamps)
    )
    # A second channel may well start late, and say little.
    late_and_brief = alone and first.at >= 5 * 60 and last.at - first.at < 60
    if (too_fast and first.at >= 60) or late_and_brief:
        problem = f"{first.time} seems to be a time of day, to the minute. {_NEEDS_SECONDS}"
        raise fault(path, first.number, problem)
    if too_fast or first.at >= 60:
        warn(
            f"{path} starts at {first.time}, which was read as minutes and seconds. "
            f"If it is a time of day, every wait in this replay is too short. {_NEEDS_SECONDS}"
        )


def _are_times_of_day(stamps: list[_Stamp]) -> bool:
    """No incident's traffic starts hours in."""
    if not stamps or any(stamp.of_day for stamp in stamps):
        return bool(stamps)
    late = stamps[0].at >= (3600 if stamps[0].time[:2].isdecimal() else 3 * 3600)
    return late and all(stamp.time.count(":") == 2 and stamp.at < _DAY for stamp in stamps)


def _in_order(stamps: list[_Stamp], of_day: bool, path: Path) -> list[Cue]:
    cues: list[Cue] = []
    days = 0
    for stamp in stamps:
        back = cues[-1].end - stamp.at - days * _DAY if cues else 0
        if of_day and back > _DAY * 0.75:
            days += 1
        elif back > 0:
            problem = f"{stamp.time} is earlier than the line above. Mend the time, or the order."
            raise fault(path, stamp.number, problem)
        end = stamp.at + days * _DAY
        cues.append(Cue(end - len(stamp.text.split()) / _FASTEST_SPEECH, end, stamp.text))
    return cues
