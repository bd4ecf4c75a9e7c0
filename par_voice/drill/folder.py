"""A drill's folder: its rounds, and the labelled clips that the scorer and the training read."""

import csv
import io
import time
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout
from pydantic import TypeAdapter, ValidationError

from par_voice.drill.marking import HEARD, Outcome
from par_voice.drill.prompts import Prompt, Purpose
from par_voice.errors import BadInput
from par_voice.files.roster_writer import roster_csv
from par_voice.files.text import read_bytes, tidy, write_bytes, write_text
from par_voice.incident.terms.roster import Roster

RECORD = "drill.json"
_LONGEST_LABEL = 60
_COLUMNS = "file roster channel kind unit count said speaker radio mask place outcome heard"
_CLIP_KINDS = {
    Purpose.ANSWER: "par_report",
    Purpose.SOUND_ALIKE: "par_report",
    Purpose.SHORT: "par_report",
    Purpose.NO_PAR: "par_negative",
    Purpose.REQUEST: "par_request",
    Purpose.STRANGER: "off_roster",
    Purpose.TALK: "other",
    Purpose.MAYDAY: "mayday",
    Purpose.ABANDON: "evacuation",
}


@dataclass(frozen=True)
class Label:
    """Who read a round, and how."""

    who: str = ""
    radio: str = ""
    mask: bool = False
    where: str = ""

    def tidied(self) -> "Label":
        """On one line each, and with nothing that a spreadsheet would run."""
        who, radio, where = (
            " ".join(tidy(text).split()).lstrip("=+-@ ")[:_LONGEST_LABEL]
            for text in (self.who, self.radio, self.where)
        )
        return Label(who, radio, self.mask, where)

    @property
    def channel(self) -> str:
        return f"{self.radio or 'radio'}, mask {'on' if self.mask else 'off'}"

    def __str__(self) -> str:
        mask = f"mask {'on' if self.mask else 'off'}"
        words = ", ".join(filter(None, (self.who, self.radio, mask, self.where)))
        return words[0].upper() + words[1:]


@dataclass(frozen=True)
class Take:
    """One line, and what came of it."""

    prompt: Prompt
    outcome: Outcome
    explanation: str
    heard: str = ""
    clip: str = ""  # its name in clips/
    channel: str = ""
    peak: float | None = None  # in dB below full scale
    clipped: bool = False
    faint: bool = False
    unprompted: bool = False  # it raised an alarm, so it may not be a reading of the line at all


@dataclass
class RoundRecord:
    label: Label
    began: float  # seconds since 1970
    roster: str  # its name in rosters/
    policy: str
    release: str
    takes: list[Take] = field(default_factory=list)
    set_aside: int = 0  # takes that were called misread, and so are not counted


@dataclass
class Drill:
    rounds: list[RoundRecord] = field(default_factory=list)
    format: Literal[1] = 1


_DRILL = TypeAdapter(Drill)


def read_drill(path: Path) -> Drill:
    try:
        return _DRILL.validate_json(read_bytes(path / RECORD))
    except ValidationError:
        raise BadInput(
            f"{path / RECORD} is damaged, or is from a later release. Use another folder."
        ) from None


def drills_in(parent: Path) -> dict[Path, Drill]:
    """The latest first. One that cannot be read is left out."""
    found = {}
    for record in parent.glob(f"*/{RECORD}"):
        with suppress(BadInput):
            if (drill := read_drill(record.parent)).rounds:
                found[record.parent] = drill
    return dict(sorted(found.items(), key=lambda item: -item[1].rounds[0].began))


def todays(data: Path) -> Path:
    """Named by the date alone, so that nothing a person types becomes a path."""
    return data / "drills" / time.strftime("%Y-%m-%d")


class Folder:
    """Adds to any drill that is there. Each method that writes raises BadInput if it cannot."""

    def __init__(self, path: Path) -> None:
        self.path = path
        begun = (path / RECORD).exists()
        if not begun and any((path / name).exists() for name in ("clips.tsv", "clips")):
            raise BadInput(f"{path} holds clips that are not a drill's. Give another folder.")
        self.drill = read_drill(path) if begun else Drill()
        self._lock = FileLock(path / ".lock", thread_local=False)
        try:
            path.mkdir(parents=True, exist_ok=True)
            self._lock.acquire(timeout=0)
        except Timeout:
            raise BadInput(f"Another drill is using {path}. End it first.") from None
        except OSError as error:
            raise BadInput(f"{path} cannot hold a drill: {error.strerror}.") from None

    def release(self) -> None:
        self._lock.release()

    def keep_roster(self, roster: Roster) -> str:
        """Without people's names or radio IDs, since the folder may be passed on."""
        name = f"round_{len(self.drill.rounds) + 1}.csv"
        units = (replace(unit, members=(), radios=()) for unit in roster.units)
        write_text(self.path / "rosters" / name, roster_csv(Roster(tuple(units))))
        return name

    def keep_clip(self, line: int, wav: bytes) -> str:
        name = f"{len(self.drill.rounds):02}_{line:03}.wav"
        write_bytes(self.path / "clips" / name, wav)
        return name

    def drop_clip(self, take: Take) -> None:
        if take.clip:
            with suppress(OSError):  # no list names it any more
                clip_path(self.path, take).unlink()

    def save(self) -> None:
        write_text(self.path / RECORD, _DRILL.dump_json(self.drill, indent=1).decode())
        write_text(self.path / "clips.tsv", _clip_list(self.drill))


def clip_path(folder: Path, take: Take) -> Path:
    return folder / "clips" / Path(take.clip).name


def _clip_list(drill: Drill) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerow(_COLUMNS.split())
    for round in drill.rounds:
        label = round.label
        for take in round.takes:
            if take.clip and take.outcome in HEARD and not take.unprompted:
                prompt = take.prompt
                writer.writerow(
                    (
                        *(f"clips/{take.clip}", round.roster, label.channel),
                        *(_CLIP_KINDS[prompt.purpose], prompt.unit, prompt.count, prompt.text),
                        *(label.who, label.radio, "on" if label.mask else "off", label.where),
                        *(take.outcome, take.heard),
                    )
                )
    return text.getvalue()
