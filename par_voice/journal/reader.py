"""Reads an incident folder, even while a station is writing to it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from par_voice.errors import BadInput
from par_voice.incident.actions import Refused
from par_voice.incident.events import Alert
from par_voice.incident.incident import Incident
from par_voice.journal import schema
from par_voice.journal.entries import Entry, Setup, apply
from par_voice.journal.moment import Moment


@dataclass(frozen=True)
class Record:
    folder: Path
    setup: Setup
    entries: tuple[Entry, ...]
    alerts: tuple[Alert, ...]  # as they were raised at the time, and as they were left
    began: float  # seconds since 1970
    last_clock: float  # the incident's clock at the last entry,
    last_moment: Moment  # and the real time then

    def rebuild(self) -> Incident:
        incident = self.setup.begin()
        for entry in self.entries:
            with suppress(Refused):  # by stricter rules than those of the release that wrote it
                apply(entry, incident)
        return incident

    def audio(self, clip: int) -> bytes | None:
        return read_audio(self.folder, clip)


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
    with _opened(folder) as database:
        found = schema.format_of(database)
        if found > schema.FORMAT:
            raise BadInput(
                f"{folder} is in format {found}, from a later release. Upgrade par-voice."
            )
        if not found and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
            return None
        setups = database.execute("SELECT body FROM setup").fetchall()
        rows = database.execute(
            "SELECT body, alerts, clock, wall, uptime, boot FROM entries ORDER BY id"
        ).fetchall()
    try:
        alerts = {alert.id: alert for row in rows for alert in schema.ALERTS.validate_json(row[1])}
        return Record(
            folder,
            schema.SETUP.validate_json(setups[0][0]),
            tuple(schema.ENTRY.validate_json(row[0]) for row in rows),
            tuple(alerts.values()),
            began=rows[0][3] - rows[0][2],
            last_clock=rows[-1][2],
            last_moment=Moment(*rows[-1][3:]),
        )
    except (ValidationError, IndexError) as error:
        raise _unreadable(folder, "an entry is damaged") from error


def read_audio(folder: Path, clip: int) -> bytes | None:
    if not is_incident(folder) or not 0 < clip < 2**63:
        return None
    with _opened(folder) as database:
        row = database.execute("SELECT wav FROM clips WHERE id = ?", [clip]).fetchone()
    return bytes(row[0]) if row else None


@contextmanager
def _opened(folder: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(schema.connect(folder, patience=10)) as database:
            yield database
    except sqlite3.Error as error:
        raise _unreadable(folder, str(error)) from error


def _unreadable(folder: Path, cause: str) -> BadInput:
    return BadInput(
        f"{folder / schema.FILE} cannot be read as a journal: {cause}. "
        "Copy the whole incident folder again, or give another."
    )
