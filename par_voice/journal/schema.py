"""The journal's file. docs/journal.md describes it, and every later release must still read it."""

import sqlite3
from pathlib import Path
from typing import Annotated

from pydantic import Field, TypeAdapter

from par_voice.incident.terms.events import Alert
from par_voice.journal.entries import Entry, Setup

FILE = "journal.sqlite"
FORMAT = 2

_TABLES_OF_FORMAT_1 = {
    "setup": "body TEXT NOT NULL",
    "entries": """id INTEGER PRIMARY KEY, body TEXT NOT NULL, alerts TEXT NOT NULL,
        clock REAL NOT NULL, wall REAL NOT NULL, uptime REAL NOT NULL, boot TEXT NOT NULL""",
    "clips": "id INTEGER PRIMARY KEY, wav BLOB NOT NULL",
}
COLUMNS = ("id", "body", "alerts", "clock", "wall", "uptime", "boot", "shown", "board")
ADD_ENTRY = f"INSERT INTO entries VALUES ({', '.join(f':{column}' for column in COLUMNS)})"
ADD_CLIP = "INSERT INTO clips VALUES (?, ?)"

SETUP = TypeAdapter(Setup)
ENTRY: TypeAdapter[Entry] = TypeAdapter(Annotated[Entry, Field(discriminator="type")])
ALERTS = TypeAdapter(list[Alert])


def connect(folder: Path, patience: float) -> sqlite3.Connection:
    """It keeps SQLite's rollback journal, not WAL, so that the one file is the whole record."""
    return sqlite3.connect(folder / FILE, timeout=patience)


def format_of(database: sqlite3.Connection) -> int:
    """Zero until the first write has been committed."""
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def begin_writing(database: sqlite3.Connection, setup: Setup) -> None:
    """Open a transaction, and in it bring a new or an older file up to this format."""
    # To commit is to delete the rollback journal. Only EXTRA makes that outlast a power cut.
    database.execute("PRAGMA synchronous = EXTRA")
    database.execute("BEGIN IMMEDIATE")
    found = format_of(database)
    if found < 1:
        _create(database, setup)
    if found < 2:
        database.execute("ALTER TABLE entries ADD COLUMN shown TEXT")
        database.execute("ALTER TABLE entries ADD COLUMN board BLOB")
    if found < FORMAT:
        database.execute(f"PRAGMA user_version = {FORMAT}")


def _create(database: sqlite3.Connection, setup: Setup) -> None:
    for table, columns in _TABLES_OF_FORMAT_1.items():
        database.execute(f"CREATE TABLE {table} ({columns})")
        for change in ("update", "delete"):
            database.execute(
                f"CREATE TRIGGER no_{change}_{table} BEFORE {change} ON {table} "
                "BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END"
            )
    database.execute("INSERT INTO setup VALUES (?)", [SETUP.dump_json(setup).decode()])
