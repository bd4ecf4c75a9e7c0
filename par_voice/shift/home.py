"""A station's folder: what it remembers from one run to the next, and its incidents."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path
from typing import Generic, TypeVar

from filelock import FileLock, Timeout
from pydantic import TypeAdapter, ValidationError

from par_voice.board.access import Tokens
from par_voice.errors import BadInput
from par_voice.files.text import write_text
from par_voice.incident.terms.policy import Policy
from par_voice.journal.writer import Journal
from par_voice.language.grammar.phrase_book import WAKE_WORD
from par_voice.shift.riding_list import Crews
from par_voice.speech.recogniser import Engine

T = TypeVar("T")

_RETRY = 5.0  # seconds between tries at what a full disk has refused


@dataclass(frozen=True)
class Inputs:
    """As the options of the same names give them."""

    devices: tuple[str, ...] = ()
    simplestream: str | None = None
    talkgroups: tuple[str, ...] = ()
    headset: str | None = None
    squelched: bool = False
    radio_orders: bool = False


@dataclass(frozen=True)
class Settings:
    set_up: bool = False  # the first run's steps are done
    inputs: Inputs = field(default_factory=Inputs)
    speaker: str = ""
    policy: Policy = field(default_factory=Policy)
    policy_from: str = "default"  # a preset or a file, which is read again at each start
    phrases: tuple[Path, ...] = ()
    wake_word: str = WAKE_WORD
    engine: Engine = Engine.MOONSHINE
    model: Path | None = None
    lan: bool = False


@dataclass(frozen=True)
class Running:
    """What a station needs to carry on after a crash, with the same tablets."""

    incident: str | None = None  # the id of the one that is open
    unasked: bool = False  # an alarm began it, and nobody has yet said who is on scene
    tokens: Tokens = field(default_factory=Tokens)
    address: str | None = None


class Remembered(Generic[T]):
    """A value in a JSON file. While the disk is full it is held in memory, and nothing fails."""

    def __init__(self, path: Path, kind: type[T]) -> None:
        self.trouble = ""
        self.damage = ""
        self.value = kind()
        self._path = path
        self._adapter = TypeAdapter(kind)
        self._lock = threading.Lock()
        try:
            self.value = self._adapter.validate_json(path.read_bytes())
        except FileNotFoundError:
            pass
        except ValidationError:
            aside = path.replace(path.with_suffix(".damaged"))
            self.damage = f"{path.name} was damaged, and is kept as {aside}. Check the set-up."

    def set(self, value: T) -> None:
        self.value = value
        self.save()

    def save(self) -> None:
        with self._lock:
            try:
                write_text(self._path, self._adapter.dump_json(self.value, indent=2).decode())
                self.trouble = ""
            except BadInput as error:
                self.trouble = str(error)
            with suppress(OSError):
                self._path.chmod(0o600)  # one of them holds the tokens


class AlreadyRunning(BadInput):
    def __init__(self, folder: Path) -> None:
        self.address = Remembered(folder / "running.json", Running).value.address
        at = f", at {self.address}" if self.address else ""
        super().__init__(f"A station is already running on {folder}{at}. Use that one, or stop it.")


class Home:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.incidents = folder / "incidents"
        self.settings = Remembered(folder / "settings.json", Settings)
        self.crews = Remembered(folder / "riding-list.json", Crews)
        self.running = Remembered(folder / "running.json", Running)
        self.files = (self.settings, self.crews, self.running)
        self._given: set[str] = set()  # a full disk keeps a folder from being made
        self._unwritten: list[Journal] = []
        self._retried = 0.0

    def new_incident(self) -> Path:
        """It is named by the time alone, so that nothing a person types becomes a path."""
        now = time.strftime("%Y-%m-%d_%H%M%S")
        names = (now if number == 1 else f"{now}-{number}" for number in count(1))
        name = next(n for n in names if n not in self._given and not (self.incidents / n).exists())
        self._given.add(name)
        return self.incidents / name

    def note_open(self, incident: str | None, unasked: bool = False) -> None:
        self.running.set(replace(self.running.value, incident=incident, unasked=unasked))

    def open_incident(self) -> tuple[Journal | None, Sequence[str]]:
        """The one that a crash left open, and anything to say about it."""
        id = self.running.value.incident
        if id is None:
            return None, []
        try:
            journal = Journal(self.incidents / id, None)
        except BadInput as error:
            return None, [f"The incident that was open cannot be carried on with. {error}"]
        if journal.incident.scene.ended_at is None:
            return journal, journal.warnings
        journal.close(journal.incident.now)
        self.note_open(None)
        return None, []

    def put_away(self, closed: Journal) -> None:
        if closed.trouble:
            self._unwritten.append(closed)

    def troubles(self) -> list[str]:
        """What the disk has refused. Call it often: now and then it tries again."""
        if time.monotonic() - self._retried > _RETRY:
            self._retry()
        unwritten = (
            f"The record of an ended incident is not all on the disk ({journal.trouble}). "
            "Free some space before you stop the station."
            for journal in self._unwritten
        )
        return [*unwritten, *(file.trouble for file in self.files if file.trouble)]

    def losses(self) -> list[str]:
        """For when the station has stopped."""
        self._retry()
        return [
            f"Part of the record never reached {j.folder}: {j.trouble}." for j in self._unwritten
        ]

    def _retry(self) -> None:
        self._retried = time.monotonic()
        self._unwritten = [journal for journal in self._unwritten if not journal.flush()]
        for file in self.files:
            if file.trouble:
                file.save()


@contextmanager
def opened(folder: Path) -> Iterator[Home]:
    lock = FileLock(folder / "station.lock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        raise AlreadyRunning(folder) from None
    except OSError as error:
        raise BadInput(
            f"{folder} cannot hold a station: {error.strerror}. Give another --data folder."
        ) from None
    try:
        yield Home(folder)
    finally:
        lock.release()
