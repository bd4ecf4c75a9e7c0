"""The cues in what subtitle editors and Whisper write: SRT, WebVTT, tables and JSON."""

import csv
import html
import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from par_voice.errors import BadInput
from par_voice.files.subtitle_cues import Cue
from par_voice.files.text import quoted

LATEST_HOUR = 100
TIME = r"\d{1,4}(?::\d\d){1,2}(?:[.,]\d+)?"
JSON_KEYS = re.compile(r'"(segments|transcription|chunks)"\s*:\s*\[')
TABLE_HEADER = re.compile(r'^ *"?start\w*"? *([,;\t]) *"?end\w*"? *\1.*\btext\b', re.I | re.M)

_CUE_TIMES = re.compile(rf"({TIME}) *--> *({TIME})(?:\s+\w+:\S+)*")
_MOMENT = rf"{TIME}|\d+\.\d+"
# Whisper's console: "[00:10.000 --> 00:13.000]  words". Faster-whisper's: "[10.00s -> 13.00s]".
_SPAN = re.compile(
    rf"[\[(]?({_MOMENT})s?(?: ?(?:-*>|-|\u2013|to) ?|[\t ]+|[,;])"
    rf"({_MOMENT})(?!:?\d)s?[\])]?[\s,;:|]*(.*)"
)
_CHATTER = re.compile(
    r"#(?!\w+[/!?])|```|Detect(ing|ed) language|(whisper|ggml|main|system|output)\w*:"
)
_MARKUP = re.compile(r"</?[\w:.]+(?: [^<>]*)?>|\{\\[^{}]*\}")


def read_cues(rows: list[str], path: Path) -> list[Cue] | None:
    """None for a file that gives only the end of each transmission."""
    filled = [
        (number, row) for number, row in enumerate(rows, 1) if row and not _CHATTER.match(row)
    ]
    if not filled:
        return None
    if re.match(r'\{\s*("|$)', filled[0][1]):
        return _json("\n".join(rows), path)
    if header := TABLE_HEADER.match(filled[0][1]):
        return _table(filled, header[1], path)
    if any(_CUE_TIMES.fullmatch(row) for row in rows):
        return _subtitles(rows, path)
    spans = [(number, row, _SPAN.fullmatch(row)) for number, row in filled]
    if not all(span for *_, span in spans) and not any(s and ">" in row for _, row, s in spans):
        return None
    cues = []
    for number, row, span in spans:
        if not span:
            raise fault(path, number, f"{quoted(row)} lacks the two times that other lines have.")
        cues.append(_cue(span[1], span[2], span[3], path, number))
    return cues


def seconds(clock: str, path: Path, number: int) -> float:
    first, *rest = map(float, clock.replace(",", ".").split(":"))
    total = first
    for part in rest:
        total = total * 60 + part
    if max(rest, default=0) >= 60 or total > LATEST_HOUR * 3600:
        problem = f"{clock} is not a time. Use M:SS or H:MM:SS, up to {LATEST_HOUR} hours."
        raise fault(path, number, problem)
    return total


def fault(path: Path, number: int, problem: str) -> BadInput:
    return BadInput(f"{path}, line {number}: {problem}")


def _cue(start: str, end: str, text: str, path: Path, number: int, speaker: str = "") -> Cue:
    cue = Cue(seconds(start, path, number), seconds(end, path, number), text, speaker)
    if cue.end < cue.start:
        raise fault(path, number, f"it ends at {end}, before it starts. Mend the times.")
    return cue


def _subtitles(rows: list[str], path: Path) -> list[Cue]:
    """A cue's words run up to the next cue."""
    starts = [place for place, row in enumerate(rows) if re.match(r"\d\S* *-+>", row)]
    # Captions that light up or scroll word by word show each line in many cues.
    repeating = any("<u>" in row or "<c>" in row for row in rows)
    cues: list[Cue] = []
    shown: list[str] = []
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        times = _CUE_TIMES.fullmatch(rows[start])
        if not times:
            problem = f"{quoted(rows[start])} should be like: 00:00:10,000 --> 00:00:13,000"
            raise fault(path, start + 1, problem)
        body = rows[start + 1 : end]
        if end < len(rows) and body and (body[-1].isdecimal() or body[-2:-1] == [""]):
            body.pop()  # the next cue's number or name
        blocks = "\n".join(body).split("\n\n")
        words = "\n".join(each for each in blocks if not re.match(r"\s*NOTE\b", each))
        words = re.sub(r"<v[.\w]* ([^<>]*)>", _voice_label, words)
        lines = html.unescape(_MARKUP.sub("", words)).strip().split("\n")
        cue = _cue(times[1], times[2], " ".join(lines), path, start + 1)
        if repeating and cues and cue.start - cues[-1].end < 0.1:
            cue = replace(cue, text=" ".join(line for line in lines if line not in shown))
        if cues and not cue.text and any(lines):
            cues[-1] = replace(cues[-1], end=cue.end)
        else:
            cues.append(cue)
        shown = lines
    return cues


def _voice_label(voice: re.Match[str]) -> str:
    """WebVTT's `<v Command>`, in the form that other files give a speaker."""
    return f"[speaker {int.from_bytes(voice[1].encode()[:40])}]"


def _table(rows: list[tuple[int, str]], separator: str, path: Path) -> list[Cue]:
    """Whisper counts in milliseconds, and most others in seconds."""
    header, *body = (next(csv.reader([row], delimiter=separator)) for _, row in rows)
    names = [name.strip(' "').casefold() for name in header]
    found = []
    for (number, row), spaced in zip(rows[1:], body, strict=True):
        cells = [cell.strip() for cell in spaced]
        timed = cells[1:] and all(re.fullmatch(rf"{TIME}|\d{{1,9}}(\.\d+)?", c) for c in cells[:2])
        if not timed or len(cells) > len(names):
            raise fault(path, number, f'{quoted(row)} should be like: 10000,13000,"words"')
        found.append((number, cells, dict(zip(names, cells, strict=False))))
    # No cue lasts for 200 seconds.
    spans = (cells[:2] for _, cells, _ in found if ":" not in cells[0] + cells[1])
    in_milliseconds = any(float(end) - float(start) > 200 for start, end in spans)
    cues = []
    for number, cells, named in found:
        start, end = (
            f"{float(cell) / 1000:.3f}" if in_milliseconds and ":" not in cell else cell
            for cell in cells[:2]
        )
        cues.append(_cue(start, end, named.get("text", ""), path, number, named.get("speaker", "")))
    return cues


def _json(text: str, path: Path) -> list[Cue]:
    try:
        document = json.loads(text)
        key = next(key for key in ("segments", "transcription", "chunks") if key in document)
        return [_segment(segment) for segment in document[key]]
    except (ValueError, TypeError, LookupError, StopIteration, RecursionError, OverflowError):
        raise BadInput(
            f"{path} is not the JSON that Whisper writes, with a start, an end and a text for "
            "each segment. Save the transcript as SRT."
        ) from None


def _segment(segment: dict[str, Any]) -> Cue:
    if "offsets" in segment:  # whisper.cpp
        start, end = segment["offsets"]["from"] / 1000, segment["offsets"]["to"] / 1000
    else:
        start, end = (
            segment["timestamp"] if "timestamp" in segment else (segment["start"], segment["end"])
        )
    if not 0 <= start <= end <= LATEST_HOUR * 3600 or not isinstance(segment["text"], str):
        raise ValueError
    return Cue(start, end, segment["text"], str(segment.get("speaker", "")))
