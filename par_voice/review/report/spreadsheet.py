"""Roll calls, traffic and people as CSV files that are safe to open in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterator
from pathlib import Path

from par_voice.incident.terms.events import Status
from par_voice.incident.terms.message_meaning import meaning
from par_voice.incident.terms.messages import Transmission
from par_voice.review.findings.time_inside import time_inside
from par_voice.review.report.whole_file import written_whole
from par_voice.review.review import Review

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
    for name in FILES:
        # Without the byte-order mark, Excel misreads accented names.
        with written_whole(folder / name, "utf-8-sig") as file:
            file.write(csv_text(review, name))


def csv_text(review: Review, name: str) -> str:
    """One of the `FILES`."""
    text = io.StringIO()
    csv.writer(text).writerows(map(harmless, row) for row in _TABLES[name](review))
    return text.getvalue()


def _roll_calls(review: Review) -> Iterator[Row]:
    yield [
        "roll_call", "opened_at", "closed_at", "unit", "status", "count", "basis", "at", "delay",
        "why", "stale",
    ]  # fmt: skip
    for call in review.roll_calls:
        for unit, answer in call.entries.items():
            basis = answer.basis if answer.status is Status.ACCOUNTED else None
            yield [
                call.number, call.opened_at, call.closed_at, unit, answer.status, answer.count,
                basis, answer.at, answer.delay, answer.why, "yes" if answer.stale else "",
            ]  # fmt: skip


def _people(review: Review) -> Iterator[Row]:
    yield ["unit", "name", "rank", "entries", "inside", "longest_inside", "rehab", "inside_at_end"]
    for each in time_inside(review):
        yield [
            "; ".join(each.units), each.name, each.rank, len(each.spells), each.inside,
            each.longest, each.rehab, "yes" if each.still_inside else "",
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


_TABLES = {"roll_calls.csv": _roll_calls, "traffic.csv": _traffic, "people.csv": _people}
FILES = tuple(_TABLES)
