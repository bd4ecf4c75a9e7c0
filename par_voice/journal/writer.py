"""Runs an incident and writes it down as it goes."""

import sqlite3
from contextlib import closing, suppress
from dataclasses import astuple, replace
from pathlib import Path

from filelock import FileLock, Timeout

from par_voice.errors import BadInput
from par_voice.incident.events import Alert, AlertChanged, Event
from par_voice.incident.messages import Transmission
from par_voice.journal import schema
from par_voice.journal.entries import Did, Entry, Heard, Setup, Ticked, apply
from par_voice.journal.moment import Moment, uptime
from par_voice.journal.reader import read_audio, read_if_begun

HEARTBEAT = 5.0  # seconds between entries at most, which dates the start of a gap

_HELD_AUDIO = 50_000_000  # bytes kept in memory while the disk is full: about 25 minutes


class Journal:
    """Takes the folder for itself, and carries on with any incident that is in it."""

    def __init__(self, folder: Path, setup: Setup | None) -> None:
        self.folder = folder
        self.trouble = ""  # why it cannot write, while it cannot
        self._lock = _locked(folder)
        try:
            record = read_if_begun(folder)
            setup = record.setup if record else setup
            if setup is None:
                raise BadInput(f"{folder} holds no incident to carry on with. Give --roster FILE.")
        except BadInput:
            self._lock.release()
            raise
        self.setup = setup
        self.resumed = record is not None
        self.incident = record.rebuild() if record else setup.begin()
        entries = record.entries if record else ()
        self.keys = {entry.key for entry in entries if isinstance(entry, Did) and entry.key}
        self._last = (record.last_clock, record.last_moment) if record else None
        self._clip = max((each.clip or 0 for each in self.incident.transmissions), default=0)
        self._rows: list[tuple[object, ...]] = []
        self._clips: dict[int, bytes] = {}
        self._written = -HEARTBEAT

    def clock(self) -> float:
        """What the incident's clock should read now, having run on while nobody listened."""
        if self._last is None:
            return 0.0
        clock, moment = self._last
        return max(self.incident.now, clock + Moment.now().since(moment))

    def hear(self, transmission: Transmission, wav: bytes, clock: float) -> list[Event]:
        self._clip += 1
        self._clips[self._clip] = wav
        while sum(map(len, self._clips.values())) > _HELD_AUDIO:
            del self._clips[min(self._clips)]
        return self.enter(Heard(transmission.at, replace(transmission, clip=self._clip)), clock)

    def enter(self, entry: Entry, clock: float) -> list[Event]:
        """Give it to the rules. It is on the disk before its events are returned."""
        events = apply(entry, self.incident)
        if isinstance(entry, Did) and entry.key:
            self.keys.add(entry.key)
        if events or not isinstance(entry, Ticked) or uptime() - self._written >= HEARTBEAT:
            self._write(entry, events, clock)
        return events

    def audio(self, clip: int) -> bytes | None:
        with suppress(BadInput):
            return self._clips.get(clip) or read_audio(self.folder, clip)
        return None

    def close(self, clock: float) -> None:
        self._write(Ticked(self.incident.now), [], clock)
        self._lock.release()

    def _write(self, entry: Entry, events: list[Event], clock: float) -> None:
        changes = (event.alert if isinstance(event, AlertChanged) else event for event in events)
        alerts = schema.ALERTS.dump_json([each for each in changes if isinstance(each, Alert)])
        body = schema.ENTRY.dump_json(entry)
        self._rows.append((body.decode(), alerts.decode(), clock, *astuple(Moment.now())))
        self._written = uptime()
        try:
            self._commit(self._clips)
            self.trouble, self._clips = "", {}
        except sqlite3.Error as error:
            self.trouble = str(error)
            with suppress(sqlite3.Error):  # there may still be room for the words
                self._commit({})

    def _commit(self, clips: dict[int, bytes]) -> None:
        with closing(schema.connect(self.folder, patience=0.5)) as database, database:
            database.execute("BEGIN IMMEDIATE")
            if not schema.format_of(database):
                schema.create(database, self.setup)
            database.executemany("INSERT INTO entries VALUES (NULL, ?, ?, ?, ?, ?, ?)", self._rows)
            database.executemany("INSERT INTO clips VALUES (?, ?)", clips.items())
        self._rows.clear()


def _locked(folder: Path) -> FileLock:
    """The system lets go of the lock when its process ends, however that happens."""
    lock = FileLock(folder / "lock", thread_local=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        raise BadInput(
            f"Another station is using {folder}. Stop it, or give another --incident folder."
        ) from None
    except OSError as error:
        raise BadInput(
            f"{folder} cannot be an incident folder: {error.strerror}. Give another --incident."
        ) from None
    return lock
