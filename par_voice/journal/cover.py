"""What a list of incidents shows of each, read without going through its whole journal."""

import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.journal.entries import Named, Setup
from par_voice.journal.reader import is_incident, opened, read_journal, read_setup
from par_voice.journal.rows import Row, row_of
from par_voice.journal.shown import unpacked

_COVER_ROWS = """
    SELECT * FROM entries WHERE id IN (
        SELECT min(id) FROM entries
        UNION SELECT max(id) FROM entries
        UNION SELECT max(id) FROM entries WHERE board IS NOT NULL
        UNION SELECT max(id) FROM entries WHERE body LIKE '%"type":"named"}'
    ) ORDER BY id"""


@dataclass(frozen=True)
class Cover:
    name: str  # empty if it was never given one
    began: float  # seconds since 1970
    length: float
    ended: bool  # a person ended accountability


def read_cover(folder: Path) -> Cover:
    """Raises BadInput if the folder holds no incident that can be read."""
    if is_incident(folder):
        with suppress(BadInput), opened(folder) as database:
            database.row_factory = sqlite3.Row
            setup = read_setup(folder, database)
            rows = [row_of(dict(cells)) for cells in database.execute(_COVER_ROWS)]
            if setup and any(row.board for row in rows) and not any(row.damaged for row in rows):
                return _cover(setup, rows)
    record = read_journal(folder)  # it is damaged, or in format 1
    ended = record.rebuild().scene.ended_at is not None
    return Cover(record.name, record.began, record.last_clock, ended)


def _cover(setup: Setup, rows: list[Row]) -> Cover:
    names = [setup.name, *(row.entry.name for row in rows if isinstance(row.entry, Named))]
    times = [row.times for row in rows if row.times]
    board = next(unpacked(row.board) for row in reversed(rows) if row.board)
    (first_clock, first_moment), (last_clock, _) = times[0], times[-1]
    ended = board["ended_at"] is not None
    return Cover(names[-1], first_moment.wall - first_clock, last_clock, ended)
