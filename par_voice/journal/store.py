"""The writing end of a journal's file. What cannot be written is held, and tried again."""

import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from par_voice.errors import BadInput
from par_voice.journal import schema
from par_voice.journal.entries import Setup
from par_voice.journal.reader import opened
from par_voice.journal.rows import Cells, table

DAMAGED = "journal.damaged-{}.sqlite"


class Store:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        # The system lets go of it when the process ends, however that happens.
        self._lock = FileLock(folder / "lock", thread_local=False)
        self._rows: list[Cells] = []

    def take(self) -> None:
        """Make the folder, and keep other stations out. Raises OSError if it cannot be made."""
        if self._lock.is_locked:
            return
        self._folder.mkdir(parents=True, exist_ok=True)
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            raise BadInput(
                f"Another station is using {self._folder}. "
                "Stop it, or give another --incident folder."
            ) from None

    def release(self) -> None:
        self._lock.release()

    def add(self, row: Cells) -> None:
        self._rows.append(row)

    def commit(self, setup: Setup, clips: dict[int, bytes]) -> str:
        """Write the rows that are waiting, and these clips. Says why, if it cannot."""
        if not (self._rows or clips):
            return ""
        try:
            self.take()
            self._commit(setup, clips)
        except sqlite3.Error as error:
            with suppress(sqlite3.Error):  # there may still be room for the words
                self._commit(setup, {})
            return str(error)
        except OSError as error:
            return error.strerror or str(error)
        except BadInput:
            return "another station has taken its folder"
        return ""

    def _commit(self, setup: Setup, clips: dict[int, bytes]) -> None:
        with closing(schema.connect(self._folder, patience=0.5)) as database, database:
            schema.begin_writing(database, setup)
            database.executemany(schema.ADD_ENTRY, self._rows)
            database.executemany(schema.ADD_CLIP, clips.items())
        self._rows.clear()

    def salvage(self, setup: Setup) -> Path:
        """Copy what can be read of a torn file to a new one, since SQLite cannot add to the old.

        Gives the place where the old one is kept.
        """
        file, work = self._folder / schema.FILE, self._folder / "salvage"
        aside = self._folder / DAMAGED.format(len([*self._folder.glob(DAMAGED.format("*"))]) + 1)
        shutil.rmtree(work, ignore_errors=True)
        try:
            work.mkdir()
            with opened(self._folder) as old, closing(schema.connect(work, 0)) as new, new:
                schema.begin_writing(new, setup)
                new.executemany(schema.ADD_ENTRY, map(_copied, table(old, "entries")))
                clips = filter(None, table(old, "clips"))
                new.executemany(schema.ADD_CLIP, ((c["id"], c["wav"] or b"") for c in clips))
            shutil.copyfile(file, aside)
            (work / schema.FILE).replace(file)
        finally:
            shutil.rmtree(work, ignore_errors=True)
        return aside


def _copied(cells: Cells | None) -> Cells:
    """A blank row stands for each stretch that is lost, so that the gap is still named."""
    row: Cells = dict.fromkeys(schema.COLUMNS, "") | {"id": None, "board": None}
    if cells:
        row |= {"shown": None} | {name: cell for name, cell in cells.items() if cell is not None}
    return {
        name: cell.decode(errors="replace") if isinstance(cell, bytes) and name != "board" else cell
        for name, cell in row.items()
    }
