"""What each kind of recorder says about a file: when it began, its talkgroup and who spoke."""

import re
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError, model_validator

from par_voice.audio.decode import Header
from par_voice.errors import BadInput
from par_voice.review.name_pattern import NamePattern

_LARGEST_NOTE = 1_000_000  # bytes of JSON

_TRUNK_RECORDER = re.compile(r"(?P<talkgroup>\d+)-(?P<epoch>\d{10}(\.\d+)?)_\d")
_SDRTRUNK = re.compile(r"(?P<time>\d{8}_\d{6})(\.\d+)?(?P<rest>$|_.*|.*_TO_.*)")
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

    @property
    def start(self) -> float:
        return self.key_ups[0].start

    @property
    def end(self) -> float:
        return self.key_ups[-1].end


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
        speakers = list(sources.values()) or [_Source()]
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
        return Recording(path, key_ups, str(self.talkgroup), name, self.emergency)

    def lost(self, path: Path, fault: str) -> Recording:
        """A call with no sound to give. Its time, its flag and its first radio are still known."""
        seconds = max(self.stop_time - self.start_time, 1)
        found = self.recording(path, seconds)
        return replace(found, key_ups=(replace(found.key_ups[0], seconds=seconds),), fault=fault)


def from_name(path: Path, header: Header, pattern: NamePattern | None) -> Recording | None:
    """The recording that a file's name describes, or None if the name gives no time."""
    try:
        return _from_name(path, header, pattern)
    except (ValueError, OverflowError, OSError):  # the digits only looked like a date
        return None


def _from_name(path: Path, header: Header, pattern: NamePattern | None) -> Recording | None:
    def recording(start: float, talkgroup: str = "", radio: str = "") -> Recording:
        return Recording(path, (KeyUp(start, header.seconds, radio=radio or None),), talkgroup)

    if pattern and (named := pattern.read(path)):
        return replace(recording(named.start, named.talkgroup, named.radio), continuous=True)
    if match := _TRUNK_RECORDER.match(path.stem):
        return recording(float(match["epoch"]), match["talkgroup"])
    if match := _ARCHIVE.match(path.stem):
        start = _local(match["time"], "%Y%m%d%H%M")
        return replace(recording(start, match["feed"]), continuous=True, archive=True)
    if match := _UNIDEN.match(path.stem):
        # FFmpeg's names for the INFO tags ICMT, ITCH and INAM.
        talkgroup = header.tags.get("comment", "").removeprefix("TGID:").strip()
        radio = _after("UID:", header.tags.get("encoded_by", ""))
        found = recording(_local(match[0], "%Y-%m-%d_%H-%M-%S"), talkgroup, radio)
        return replace(found, name=header.tags.get("title", "").strip())
    if match := _SDRTRUNK.match(path.stem):
        finished = _local(match["time"], "%Y%m%d_%H%M%S")
        rest = match["rest"]
        return recording(finished - header.seconds, _after("_TO_", rest), _after("_FROM_", rest))
    return None


def _local(text: str, layout: str) -> float:
    return datetime.strptime(text, layout).timestamp()


def _after(label: str, text: str) -> str:
    match = re.search(rf"{label}\s*P?(\d+)", text)  # P marks a patch of several talkgroups
    return match[1] if match else ""
