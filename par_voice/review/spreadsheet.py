"""Roll calls and traffic as CSV files that are safe to open in a spreadsheet."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from par_voice.incident.events import Status
from par_voice.incident.meaning import meaning
from par_voice.incident.messages import Transmission
from par_voice.review.output import written_whole
from par_voice.review.review import Review

FILES = ("roll_calls.csv", "traffic.csv")

Row = list[object]


def harmless(value: object) -> object:
    """A spreadsheet runs text that starts like a formula, unless a quote mark comes first."""
    if isinstance(value, float):
        return round(value, 1)
    if not isinstance(value, str):
        return value
    text = re.sub(r"[\x00-\x1f\x7f]", " ", value)
    # Where the list separator is a semicolon, a cell can start after one.
    return re.sub(r"(^|;)(?=[\s\"]*[=+\-@])", r"\1'", text)


def is_uncertain(transmission: Transmission) -> bool:
    doubts = (not message.sure or message.alike for message in transmission.messages)
    return transmission.doubtful or not transmission.text or any(doubts)


def write_csv(review: Review, folder: Path) -> None:
    for name, rows in zip(FILES, (_roll_calls(review), _traffic(review)), strict=True):
        # Without the byte-order mark, Excel misreads accented names.
        with written_whole(folder / name, "utf-8-sig") as file:
            csv.writer(file).writerows(map(harmless, row) for row in rows)


def _roll_calls(review: Review) -> Iterator[Row]:
    yield [
        "roll_call", "opened_at", "closed_at", "unit", "status", "count", "basis", "at", "delay",
        "why",
    ]  # fmt: skip
    for call in review.incident.roll_calls:
        for unit, entry in call.entries.items():
            accounted = entry.status is Status.ACCOUNTED
            delay = None if entry.at is None else entry.at - entry.asked_at
            yield [
                call.number, call.opened_at, call.closed_at, unit, entry.status, entry.count,
                entry.basis if accounted else None, entry.at, delay, entry.why,
            ]  # fmt: skip


def _traffic(review: Review) -> Iterator[Row]:
    yield [
        "at",
        "time",
        "duration",
        "channel",
        "radio",
        "text",
        "meaning",
        "uncertain",
        "emergency",
    ]
    for each in review.traffic:
        time = review.time_of_day(each.at)
        yield [
            each.at, time and f"{time:%Y-%m-%d %H:%M:%S}", each.duration, each.channel, each.radio,
            each.text, "; ".join(map(meaning, each.messages)),
            "yes" if is_uncertain(each) else "", "yes" if each.emergency else "",
        ]  # fmt: skip
