"""Reads radio traffic that is already in words: timed lines, SRT or WebVTT."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.files.text import plain_quotes, quoted, read_text

SUFFIXES = (".txt", ".srt", ".vtt")
LONGEST_LINE = 2000  # characters: over two minutes of talk
LATEST_HOUR = 100

_TIME = r"\d{1,4}(?::\d\d){1,2}(?:[.,]\d+)?"
_TIMED_LINE = re.compile(rf"[\[(]?({_TIME})(?!:?\d)[\])]?[\s,;:|\u2013\u2014-]*(.*)")
_CUE_TIMES = re.compile(rf"{_TIME} *--> *({_TIME})(?:\s.*)?")
_HEADER = re.compile(r"time\w*\W+(text|words|transmission|message|traffic)", re.IGNORECASE)
_MARKUP = re.compile(r"</?[\w:.]+(?: [^<>]*)?>|\{\\[^{}]*\}")


@dataclass(frozen=True)
class Line:
    at: float  # when the transmission ended, in seconds
    text: str


def read_transcript(path: Path) -> list[Line]:
    """The transmissions, in order of time. Raises BadInput, naming the line."""
    rows = [row.strip() for row in plain_quotes(read_text(path)).split("\n")]
    for number, row in enumerate(rows, 1):
        if len(row) > LONGEST_LINE:
            raise _fault(path, number, f"it is over {LONGEST_LINE} characters long. Split it.")
    subtitles = any(_CUE_TIMES.fullmatch(row) for row in rows)
    found = _cues(rows, path) if subtitles else _timed_lines(rows, path)
    lines = [Line(line.at, " ".join(line.text.split())) for line in found if line.text.strip()]
    if not lines:
        raise BadInput(
            f"{path} holds no transmissions. Give one on each line, such as: 0:13 Engine 7 has PAR"
        )
    return sorted(lines, key=lambda line: line.at)


def _timed_lines(rows: list[str], path: Path) -> list[Line]:
    lines: list[Line] = []
    for number, row in enumerate(rows, 1):
        row = row.removeprefix('"').removesuffix('"')  # as a spreadsheet saves a line with a comma
        if not row.strip(",; \t") or row.startswith("#") or _HEADER.fullmatch(row):
            continue
        if timed := _TIMED_LINE.fullmatch(row):
            if "," in timed[1]:
                problem = f"{timed[1]} may hold a fraction or a call sign. Use a point or a space."
                raise _fault(path, number, problem)
            at = _seconds(timed[1], path, number)
            if re.match(r"[ap]\.m\.|[AP]M\b|pm\b", timed[2]):
                raise _fault(path, number, "that is a time of day. Count from 0:00 at the start.")
            if lines and at < lines[-1].at:
                problem = f"{timed[1]} is earlier than the line above. Mend the time, or the order."
                raise _fault(path, number, problem)
            lines.append(Line(at, timed[2].strip('"')))
        elif lines and not lines[-1].text:
            lines[-1] = Line(lines[-1].at, row)
        else:
            raise _fault(
                path,
                number,
                f"{quoted(row)} does not start with a time. "
                "Start it with M:SS or H:MM:SS, or with # if it is a comment.",
            )
    return lines


def _cues(rows: list[str], path: Path) -> Iterator[Line]:
    """Each cue is one transmission. Its words run up to the next cue."""
    starts = [place for place, row in enumerate(rows) if re.match(r"\d\S* *-+>", row)]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        times = _CUE_TIMES.fullmatch(rows[start])
        if not times:
            problem = f"{quoted(rows[start])} should be like: 00:00:10,000 --> 00:00:13,000"
            raise _fault(path, start + 1, problem)
        body = rows[start + 1 : end]
        if end < len(rows) and body and (body[-1].isdecimal() or body[-2:-1] == [""]):
            body.pop()  # the next cue's number or name
        blocks = "\n".join(body).split("\n\n")
        words = " ".join(each for each in blocks if not re.match(r"\s*NOTE\b", each))
        yield Line(_seconds(times[1], path, start + 1), html.unescape(_MARKUP.sub("", words)))


def _seconds(clock: str, path: Path, number: int) -> float:
    first, *rest = map(float, clock.replace(",", ".").split(":"))
    total = first
    for part in rest:
        total = total * 60 + part
    if max(rest) >= 60 or total > LATEST_HOUR * 3600:
        problem = f"{clock} is not a time. Use M:SS or H:MM:SS, up to {LATEST_HOUR} hours."
        raise _fault(path, number, problem)
    return total


def _fault(path: Path, number: int, problem: str) -> BadInput:
    return BadInput(f"{path}, line {number}: {problem}")
