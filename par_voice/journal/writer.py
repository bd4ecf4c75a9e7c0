"""Runs an incident and writes it down as it goes."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import Event
from par_voice.incident.terms.messages import Transmission
from par_voice.journal import schema
from par_voice.journal.entries import Did, Entry, Heard, Named, Setup, Ticked, apply
from par_voice.journal.reader import Record, read_audio, read_if_begun
from par_voice.journal.real_time import Moment, uptime
from par_voice.journal.recovery import damage_warnings, recovery
from par_voice.journal.shown import SHOWN, Witness, alerts_in, opening
from par_voice.journal.store import Store

HEARTBEAT = 5.0  # seconds between entries at most, which dates the start of a gap

_HELD_AUDIO = 50_000_000  # bytes kept in memory while the disk is full: about 25 minutes


class Journal:
    """Takes the folder for itself, and carries on with any incident that is in it.

    With no folder, it writes nothing. A new incident began `elapsed` seconds ago. If `patient`,
    a folder that cannot be made is `trouble` like any other failure to write, and is no error.
    """

    def __init__(
        self, folder: Path | None, setup: Setup | None, elapsed: float = 0.0, patient: bool = False
    ) -> None:
        self.folder = folder
        self.trouble = ""  # why it cannot write, while it cannot
        self.warnings: list[str] = []  # what was wrong with the record that it carries on with
        self._store = Store(folder) if folder else None
        try:
            record = self._open(patient)
            setup = record.setup if record else setup
            if setup is None:
                raise BadInput(f"{folder} holds no incident to carry on with. Give --roster FILE.")
        except BadInput:
            self._release()
            raise
        self.setup = setup
        self.resumed = record is not None
        self.name = record.name if record else setup.name
        self.incident = record.rebuild() if record else setup.begin()
        entries = record.entries if record else ()
        self.keys = {entry.key for entry in entries if isinstance(entry, Did) and entry.key}
        self._witness = Witness(self.incident)
        self._opening = [] if record else opening(self.incident)
        self._last = (record.last_clock, record.last_moment) if record else (elapsed, Moment.now())
        numbered = [each.clip or 0 for each in self.incident.transmissions]
        self._clip = max([record.last_clip if record else 0, *numbered])
        self._clips: dict[int, bytes] = {}
        self._written = -HEARTBEAT
        self._batching = self._closed = False
        if record:
            self._recover(record)

    def clock(self) -> float:
        """What the incident's clock should read now, having run on while nobody listened."""
        clock, moment = self._last
        if not (self.resumed or clock):
            return 0.0
        return max(self.incident.now, clock + Moment.now().since(moment))

    def hear(self, transmission: Transmission, wav: bytes, clock: float) -> list[Event]:
        """An empty `wav` keeps no clip."""
        if wav:
            self._clip += 1
            self._clips[self._clip] = wav
        while sum(map(len, self._clips.values())) > _HELD_AUDIO:
            del self._clips[min(self._clips)]
        numbered = replace(transmission, clip=self._clip if wav else None)
        return self.enter(Heard(transmission.at, numbered), clock)

    def enter(self, entry: Entry, clock: float) -> list[Event]:
        """Give it to the rules. It is on the disk before its events are returned."""
        events = apply(entry, self.incident)
        if isinstance(entry, Did) and entry.key:
            self.keys.add(entry.key)
        if isinstance(entry, Named):
            self.name = entry.name
        if events or not isinstance(entry, Ticked) or uptime() - self._written >= HEARTBEAT:
            self._write(entry, events, clock, whole=bool(events or self._opening))
        return events

    @contextmanager
    def batch(self) -> Iterator[None]:
        """All that is entered in the block reaches the disk in one write, at its end."""
        self._batching = True
        try:
            yield
        finally:
            self._batching = False
            self.flush()

    def flush(self) -> bool:
        """Write what is waiting, and say whether all is on the disk. It works after `close` too."""
        if self._store:
            self.trouble = self._store.commit(self.setup, self._clips)
            self._clips = self._clips if self.trouble else {}
        if self._closed:
            self._release()
        return not self.trouble

    def audio(self, clip: int) -> bytes | None:
        with suppress(BadInput):
            return self._clips.get(clip) or (read_audio(self.folder, clip) if self.folder else None)
        return None

    def close(self, clock: float) -> None:
        self._closed = True
        self._write(Ticked(self.incident.now), [], clock, whole=True)

    def _open(self, patient: bool) -> Record | None:
        if not (self.folder and self._store):
            return None
        try:
            self._store.take()
        except OSError as error:
            if not patient:
                raise BadInput(
                    f"{self.folder} cannot be an incident folder: {error.strerror}. "
                    "Give another --incident."
                ) from None
            self.trouble = error.strerror or str(error)
        return read_if_begun(self.folder)

    def _recover(self, record: Record) -> None:
        self.warnings = damage_warnings(record)
        if record.torn and self._store:
            with suppress(BadInput, OSError, sqlite3.Error):  # the next write will say what ails it
                aside = self._store.salvage(self.setup)
                self.warnings.append(f"The damaged file is kept as {aside}.")
        with self.batch():
            for entry in recovery(record, self.incident):
                with suppress(Refused):
                    self.enter(entry, self.clock())

    def _release(self) -> None:
        if self._store:
            self._store.release()

    def _write(self, entry: Entry, events: list[Event], clock: float, whole: bool) -> None:
        """A row that is not `whole` leaves out the board and the roll calls, as unchanged."""
        self._written = uptime()
        if not self._store:
            return
        shown = self._witness.shown(entry, [*self._opening, *events], roll_calls=whole)
        self._opening = []
        self._store.add(
            {
                "id": None,
                "body": schema.ENTRY.dump_json(entry).decode(),
                "alerts": schema.ALERTS.dump_json(alerts_in(events)).decode(),
                "clock": clock,
                **asdict(Moment.now()),
                "shown": SHOWN.dump_json(shown).decode(),
                "board": self._witness.board() if whole else None,
            }
        )
        if not self._batching:
            self.flush()
