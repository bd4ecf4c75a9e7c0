"""What each kind of recorder says about a file: when it began, its talkgroup and who spoke."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, Field, ValidationError, model_validator

from par_voice.audio.decode import Header, Lane
from par_voice.errors import BadInput
from par_voice.review.recordings.name_clock import place
from par_voice.review.recordings.name_pattern import NamePattern

_LARGEST_NOTE = 1_000_000  # bytes of JSON
# Seconds into a key-up by which its radio's ID has come: after none, and after a wrong one.
_LATE_ID, _STALE_ID = 1.5, 0.75

_TRUNK_RECORDER = re.compile(r"(?P<talkgroup>-?\d+)-(?P<epoch>\d{10}(\.\d+)?)_\d")
_DATE_AND_TIME = re.compile(r"(?P<time>\d{8}_\d{6})(\.\d+)?(?P<rest>$|_.*|.*_TO_.*)")
_SDRTRUNK = re.compile(r"\d{8}_\d{6}.*_(TO|FROM)_")
_UNIDEN = re.compile(r"\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d")
_ARCHIVE = re.compile(r"(?P<time>\d{12})-\d+-(?P<feed>\d+)")


@dataclass(frozen=True)
class KeyUp:
    """A stretch of a file that has a place of its own on the clock."""

    start: float  # seconds since 1970, or from the first file where there is no clock
    seconds: float
    position: float = 0.0  # in the file
    radio: str | None = None
    repeat: bool = False  # another file holds it too, and more of it or as much

    @property
    def end(self) -> float:
        return self.start + self.seconds


@dataclass(frozen=True)
class Recording:
    path: Path
    key_ups: tuple[KeyUp, ...]
    talkgroup: str = ""
    name: str = ""  # the talkgroup's name, if the recorder knows one
    emergency: bool = False
    continuous: bool = False  # it keeps the quiet between transmissions; a call's file does not
    archive: bool = False  # one of a series that should cover every minute
    fault: str = ""  # why it has no sound to give
    doubt: str = ""  # about its time: a warning, with a place for the file's name
    patched: tuple[str, ...] = ()  # other talkgroups that carried it
    system: str = ""
    noted: bool = False  # the recorder lists each key-up, and not only the first
    tracks: tuple[int, ...] = ()  # as its header gives them
    lane: Lane = field(default_factory=Lane)

    @property
    def start(self) -> float:
        return self.key_ups[0].start

    @property
    def end(self) -> float:
        return self.key_ups[-1].end

    @property
    def only_radio(self) -> str | None:
        """The radio that spoke, if no other did."""
        radios = {key_up.radio for key_up in self.key_ups}
        return radios.pop() if len(radios) == 1 else None


_Epoch = Annotated[float, Field(ge=0, lt=1e10)]


class _Fields(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        return {name: value for name, value in given.items() if value is not None}


class _Source(_Fields):
    src: int = -1
    time: _Epoch = 0
    pos: Annotated[float, Field(ge=0)] = 0


class CallNote(_Fields):
    """The JSON file that trunk-recorder writes beside a call."""

    start_time: _Epoch
    stop_time: _Epoch = 0
    talkgroup: int | str
    talkgroup_tag: str = ""
    patched_talkgroups: list[int] = []
    short_name: str = ""
    emergency: bool = False
    encrypted: bool = False
    sources: list[_Source] = Field([], alias="srcList")

    @classmethod
    def read(cls, path: Path) -> "CallNote":
        try:
            with path.open("rb") as file:
                text = file.read(_LARGEST_NOTE).decode("utf-8-sig", errors="replace")
            return cls.model_validate_json(text)
        except OSError as error:
            raise BadInput(f"{path} cannot be read: {error.strerror}.") from None
        except ValidationError as error:
            first = error.errors()[0]
            cause = " ".join([*map(str, first["loc"]), first["msg"]])
            raise BadInput(f"{path} is not a trunk-recorder call: {cause}.") from None

    def recording(self, path: Path, seconds: float) -> Recording:
        """The file joins the key-ups with the gaps cut out. Each gets its own time back."""
        sources = {s.pos: s for s in sorted(self.sources, key=lambda s: s.pos) if s.pos < seconds}
        speakers = _speakers(list(sources.values())) or [_Source()]
        edges = [0.0, *(source.pos for source in speakers[1:]), seconds]
        key_ups = tuple(
            KeyUp(
                start=source.time or self.start_time + position,
                seconds=end - position,
                position=position,
                radio=str(source.src) if source.src > 0 else None,
            )
            for source, position, end in zip(speakers, edges, edges[1:], strict=False)
        )
        name = self.talkgroup_tag.strip(" -")
        found = Recording(path, key_ups, str(self.talkgroup), name, self.emergency)
        patched = tuple(map(str, self.patched_talkgroups))
        return replace(found, patched=patched, system=self.short_name, noted=True)

    def lost(self, path: Path, fault: str) -> Recording:
        """A call with no sound to give. Its time and its flag are still known."""
        seconds = max(self.stop_time - self.start_time, 1)
        found = self.recording(path, seconds)
        whole = replace(found.key_ups[0], seconds=seconds, radio=found.only_radio)
        return replace(found, key_ups=(whole,), fault=fault)


def _speakers(sources: list[_Source]) -> list[_Source]:
    """An ID that comes late is listed as a new speaker, though it is the same key-up."""
    speakers: list[_Source] = []
    for source in sources:
        if speakers:
            last = speakers[-1]
            not_its_own = last.src <= 0 or last.src in [each.src for each in speakers[-2:-1]]
            spoke = source.pos - last.pos
            runs_on = not (source.time and last.time) or source.time - last.time < spoke + 1
            if runs_on and spoke < (_LATE_ID if not_its_own else _STALE_ID):
                known = source.src if source.src > 0 else last.src
                speakers[-1] = last.model_copy(update={"src": known})
                continue
        speakers.append(source)
    return speakers


def is_from_sdrtrunk(path: Path) -> bool:
    return bool(_SDRTRUNK.match(path.stem))


def from_name(
    path: Path, header: Header, pattern: NamePattern | None, among_sdrtrunk: bool
) -> Recording | None:
    """The recording that a file's name describes, or None if the name gives no time."""
    try:
        return _from_name(path, header, pattern, among_sdrtrunk)
    except (ValueError, OverflowError, OSError):  # the digits only looked like a date
        return None


def _from_name(
    path: Path, header: Header, pattern: NamePattern | None, among_sdrtrunk: bool
) -> Recording | None:
    def recording(
        time: datetime, marks: Literal["start", "end", ""], talkgroup: str = "", radio: str = ""
    ) -> Recording:
        placed = place(path, time, header.seconds, marks)
        key_up = KeyUp(placed.start, header.seconds, radio=radio or None)
        return Recording(path, (key_up,), talkgroup, doubt=placed.doubt)

    if pattern and (named := pattern.read(path)):
        found = recording(named.start, "start", named.talkgroup, named.radio)
        return replace(found, continuous=True)
    if match := _TRUNK_RECORDER.match(path.stem):
        return Recording(path, (KeyUp(float(match["epoch"]), header.seconds),), match["talkgroup"])
    if match := _ARCHIVE.match(path.stem):
        found = recording(datetime.strptime(match["time"], "%Y%m%d%H%M"), "start", match["feed"])
        return replace(found, continuous=True, archive=True)
    if match := _UNIDEN.match(path.stem):
        # FFmpeg's names for the INFO tags ICMT, ITCH and INAM.
        talkgroup = header.tags.get("comment", "").removeprefix("TGID:").strip()
        radio = _after("UID:", header.tags.get("encoded_by", ""))
        start = datetime.strptime(match[0], "%Y-%m-%d_%H-%M-%S")
        found = recording(start, "start", talkgroup, radio)
        return replace(found, name=header.tags.get("title", "").strip())
    if match := _DATE_AND_TIME.match(path.stem):
        time, rest = datetime.strptime(match["time"], "%Y%m%d_%H%M%S"), match["rest"]
        if not (among_sdrtrunk or "sdrtrunk" in str(header.tags).lower()):
            return replace(recording(time, ""), continuous=True)
        found = recording(time, "end", _after("_TO_", rest), _after("_FROM_", rest))
        patch = re.search(r"_TO_P[^_\[]*\[(.*?)\]", rest)
        return replace(found, patched=tuple(re.findall(r"\d+", patch[1])) if patch else ())
    return None


def _after(label: str, text: str) -> str:
    """P marks a patch. An ID from another system has that network's numbers before its own."""
    match = re.search(rf"{label}[\sA-Z:-]*(?:\d+[-.](?=\d))*(\d+)", text)
    return match[1] if match else ""
