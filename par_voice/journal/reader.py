"""Reads an incident folder, even while a station is writing to it."""

import io
import sqlite3
import wave
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pydantic import ValidationError

from par_voice.errors import BadInput
from par_voice.incident.incident import Incident
from par_voice.incident.terms.events import Alert
from par_voice.journal import schema
from par_voice.journal.alert_record import AlertRecord
from par_voice.journal.entries import Entry, Named, Setup
from par_voice.journal.real_time import Moment
from par_voice.journal.rerun import Rerun
from par_voice.journal.rows import Row, is_corrupt, rows_of, table


@dataclass(frozen=True)
class Record:
    folder: Path
    setup: Setup
    rows: tuple[Row, ...]
    began: float  # seconds since 1970
    last_clock: float  # the incident's clock at the last entry,
    last_moment: Moment  # and the real time then
    last_clip: int
    torn: bool  # SQLite cannot read some of the file's pages

    @cached_property
    def entries(self) -> tuple[Entry, ...]:
        return tuple(row.entry for row in self.rows if row.entry)

    @cached_property
    def alerts(self) -> tuple[Alert, ...]:
        """As they were raised at the time, and as they were left."""
        return tuple(AlertRecord(alert for row in self.rows for alert in row.alerts).all)

    @property
    def name(self) -> str:
        names = (entry.name for entry in reversed(self.entries) if isinstance(entry, Named))
        return next(names, self.setup.name)

    @property
    def damage(self) -> list[tuple[float, float]]:
        """From when to when each stretch of damaged rows may have run."""
        stretches, since, damaged = [], 0.0, False
        for row in self.rows:
            if row.entry and not row.damaged:
                at = max(since, row.entry.at)
                if damaged:
                    stretches.append((since, at))
                since = at
            damaged = row.damaged
        return [*stretches, (since, max(since, self.last_clock))] if damaged else stretches

    def rebuild(self) -> Incident:
        """What today's rules make of the entries."""
        rerun = Rerun(self.setup)
        for row in self.rows:
            rerun.enter(row)
        return rerun.incident

    def audio(self, clip: int) -> bytes | None:
        return read_audio(self.folder, clip)

    def whole_clips(self) -> set[int]:
        with opened(self.folder) as database:
            return {row["id"] for row in table(database, "clips") if row and _plays(row["wav"])}


def is_incident(folder: Path) -> bool:
    return (folder / schema.FILE).is_file()


def read_journal(folder: Path) -> Record:
    record = read_if_begun(folder)
    if record is None:
        raise BadInput(f"{folder} holds no incident. Give a folder that `listen` has written.")
    return record


def read_if_begun(folder: Path) -> Record | None:
    if not is_incident(folder):
        return None
    with opened(folder) as database:
        setup = read_setup(folder, database)
        if setup is None:
            return None
        found, clips = list(table(database, "entries")), list(table(database, "clips", "id"))
    rows = rows_of(found)
    times = [row.times for row in rows if row.times]
    if not times:
        raise _unreadable(folder, "no entry is whole")
    (first_clock, first_moment), last = times[0], times[-1]
    last_clip = max((clip["id"] for clip in clips if clip), default=0)
    torn = None in found or None in clips
    began = first_moment.wall - first_clock
    return Record(folder, setup, tuple(rows), began, *last, last_clip, torn)


def read_setup(folder: Path, database: sqlite3.Connection) -> Setup | None:
    """None if nothing has been written yet."""
    found = schema.format_of(database)
    if found > schema.FORMAT:
        raise BadInput(f"{folder} is in format {found}, from a later release. Upgrade par-voice.")
    if not found and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        return None
    try:
        return schema.SETUP.validate_json(database.execute("SELECT body FROM setup").fetchone()[0])
    except (ValidationError, TypeError) as error:
        raise _unreadable(folder, "its roster or its policy is damaged") from error


def read_audio(folder: Path, clip: int) -> bytes | None:
    """None if it was not kept, or is damaged."""
    if not is_incident(folder) or not 0 < clip < 2**63:
        return None
    with opened(folder) as database:
        try:
            row = database.execute("SELECT wav FROM clips WHERE id = ?", [clip]).fetchone()
        except sqlite3.DatabaseError as error:
            if is_corrupt(error):
                return None
            raise
    return bytes(row[0]) if row and _plays(row[0]) else None


def _plays(wav: bytes) -> bool:
    # The wave module raises RuntimeError for a chunk that is longer than its file.
    with (
        suppress(wave.Error, EOFError, TypeError, RuntimeError),
        wave.open(io.BytesIO(wav)) as file,
    ):
        frames: int = file.getnframes()
        return len(file.readframes(frames)) == 2 * frames
    return False


@contextmanager
def opened(folder: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(schema.connect(folder, patience=10)) as database:
            database.text_factory = bytes  # damaged text need not be UTF-8
            database.execute("PRAGMA writable_schema = ON")  # or a file cut short is refused whole
            database.execute("PRAGMA query_only = ON")
            yield database
    except (sqlite3.Error, UnicodeDecodeError) as error:
        raise _unreadable(folder, str(error)) from error


def _unreadable(folder: Path, cause: str) -> BadInput:
    return BadInput(
        f"{folder / schema.FILE} cannot be read as a journal: {cause}. "
        "Copy the whole incident folder again, or give another."
    )
