"""Reads a journal's rows one by one, so that damage costs only the parts that it touches."""

import sqlite3
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from pydantic import TypeAdapter

from par_voice.incident.status import Json, event_json
from par_voice.incident.terms.events import Alert, Event
from par_voice.incident.terms.messages import Kind, Transmission
from par_voice.journal import schema
from par_voice.journal.entries import Entry, Heard
from par_voice.journal.real_time import Moment
from par_voice.journal.shown import ROLL_CALL, SHOWN, Shown, unpacked

T = TypeVar("T")
Cells = dict[str, Any]

_MOST_LOST = 20_000  # unreadable rows together, after which the rest of a table is given up
_ALARMS = (Kind.MAYDAY, Kind.DISTRESS, Kind.EVACUATION)
_TIMES = TypeAdapter(tuple[float, Moment])


@dataclass(frozen=True)
class Row:
    """An entry and what came of it. A part that is damaged is left out."""

    entry: Entry | None = None
    alerts: tuple[Alert, ...] = ()  # those raised or changed
    times: tuple[float, Moment] | None = None  # the incident's clock and real time, when written
    shown: Shown | None = None
    board: bytes | None = None  # none if nothing happened
    format: int = schema.FORMAT  # format 1 kept neither `shown` nor `board`
    damaged: bool = False

    @property
    def events(self) -> list[Event]:
        """All but the alerts."""
        return self.shown.happenings if self.shown else []


def table(database: sqlite3.Connection, name: str, columns: str = "*") -> Iterator[Cells | None]:
    """Its rows in order, with None for each stretch that the file has lost.

    A query for each row gets past a bad page, and never keeps a station from writing for long.
    """
    query = f"SELECT {columns} FROM {name} WHERE id >= ? ORDER BY id LIMIT 1"
    wanted, lost = 1, 0
    while lost < _MOST_LOST:
        try:
            cursor = database.execute(query, [wanted + lost])
            if (found := cursor.fetchone()) is None:
                break
            cells = dict(zip((column[0] for column in cursor.description), found, strict=True))
        except sqlite3.DatabaseError as error:
            if not is_corrupt(error):
                raise
            cells = {"id": 0}
        if not wanted <= cells["id"] < wanted + _MOST_LOST:  # an id can be damaged too
            lost += 1 + lost // 50  # so that the end of a long loss is soon reached
            continue
        if lost:
            yield None
        yield cells
        wanted, lost = cells["id"] + 1, 0
    if lost:
        yield None


def is_corrupt(error: sqlite3.Error) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_CORRUPT


def rows_of(found: Iterable[Cells | None]) -> list[Row]:
    """The rows of `entries`, with an empty, damaged one for each stretch that is missing."""
    rows: list[Row] = []
    expected, behind = 1, False
    for cells in found:
        if cells is None or cells["id"] != expected:
            rows.append(Row(damaged=True))
            behind = True
        if cells:
            row, expected = row_of(cells), cells["id"] + 1
            if behind and row.board and row.shown:
                row, behind = _caught_up(row, row.shown, unpacked(row.board), rows), False
            behind |= row.damaged
            rows.append(row)
    return rows


def _caught_up(row: Row, shown: Shown, board: Json, earlier: list[Row]) -> Row:
    """The first board after damage still holds the latest traffic, roll call and alarms."""
    events = (event for each in (*earlier, row) for event in each.events)
    known = {(each.at, each.text) for each in events if isinstance(each, Transmission)}
    traffic = [
        {"type": "transmission", **each}
        for each in board["traffic"]
        if (each["at"], each["text"]) not in known
    ]
    maydays = [{"type": "mayday_changed", "at": shown.at, "mayday": m} for m in board["maydays"]]
    roll_calls = [*shown.roll_calls, *filter(None, [board["roll_call"]])]
    alerts = schema.ALERTS.validate_python([*board["past_alerts"], *board["alerts"]])
    return replace(
        row,
        alerts=(*row.alerts, *alerts),
        shown=replace(shown, events=[*traffic, *shown.events, *maydays], roll_calls=roll_calls),
    )


def row_of(cells: Cells) -> Row:
    damaged = []

    def part(read: Callable[[Any], T], value: Any) -> T | None:
        with suppress(ValueError, KeyError, TypeError, zlib.error):
            return read(value)
        damaged.append(value)
        return None

    entry = part(schema.ENTRY.validate_json, cells["body"])
    alerts = tuple(part(schema.ALERTS.validate_json, cells["alerts"]) or ())
    moment = {name: cells[name] for name in ("wall", "uptime", "boot")}
    times = part(_TIMES.validate_python, (cells["clock"], moment))
    older = cells.get("shown") is None
    if older and isinstance(entry, Heard):
        entry = _from_format_1(entry)
    shown = None if older else part(_shown, cells["shown"])
    if shown is None and isinstance(entry, Heard):
        shown = Shown(entry.at, [event_json(entry.transmission)])
    board = cells.get("board") and part(_board, cells["board"])
    return Row(entry, alerts, times, shown, board, 1 if older else schema.FORMAT, bool(damaged))


def _shown(text: bytes) -> Shown:
    shown = SHOWN.validate_json(text)
    for roll_call in shown.roll_calls:
        ROLL_CALL.validate_python(roll_call)
    shown.happenings  # noqa: B018 (which raises if an event is damaged)
    return shown


def _board(packed: bytes) -> bytes:
    zlib.decompress(packed)  # which has a checksum
    return packed


def _from_format_1(entry: Heard) -> Heard:
    """There, an alarm was unsure only if the sound did not bear it out."""
    messages = tuple(
        replace(message, faint=True) if message.kind in _ALARMS and not message.sure else message
        for message in entry.transmission.messages
    )
    return replace(entry, transmission=replace(entry.transmission, messages=messages))
