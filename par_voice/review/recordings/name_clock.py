"""Turns the time in a file's name into a place on the clock, where a name can mean two."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

_PROMPT = 2.5  # seconds from a recording's end to the file's own time, for that to tell an end
_SAME_HOUR = 900

_START_OR_END = (
    "The time in the name of {} is taken as its start. If this recorder names a file for its "
    "end, the timers are out by that file's length. Give --pattern to say that it is the start."
)
_WHICH_HOUR = (
    "The name of {} gives a time in the hour that comes twice when the clocks go back, and the "
    "file's own time does not tell which. The first is taken, so the order may be wrong."
)


@dataclass(frozen=True)
class Placed:
    start: float
    doubt: str = ""  # a warning, with a place for the file's name


def place(
    path: Path, named: datetime, seconds: float, marks: Literal["start", "end", ""]
) -> Placed:
    """`marks` is empty where nothing says which end of the recording its name gives.

    The file's own time is when it was finished, and settles a doubt unless copying changed it.
    """
    written, doubt = path.stat().st_mtime, ""
    first, second = (named.replace(fold=fold).timestamp() for fold in (0, 1))
    length = 0 if marks == "end" else seconds
    moment = min(first, second, key=lambda moment: abs(moment + length - written))
    if second > first and abs(moment + length - written) > _SAME_HOUR:
        moment, doubt = first, _WHICH_HOUR
    if not marks and abs(moment + seconds - written) > _PROMPT:
        if abs(moment - written) <= _PROMPT:
            marks = "end"
        else:
            doubt = doubt or _START_OR_END
    return Placed(moment - seconds if marks == "end" else moment, doubt)
