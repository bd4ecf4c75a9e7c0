"""Reads audio files of any usual kind, as a stream."""

import math
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from par_voice.audio.cut_off import is_cut_off, true_length
from par_voice.audio.sound import RATE, Samples, joined
from par_voice.errors import BadInput

if TYPE_CHECKING:
    from av import AudioFrame, AudioStream
    from av.container import InputContainer

Warn = Callable[[str], None]

SUFFIXES = frozenset(
    {".wav", ".mp3", ".m4a", ".mp4", ".aac", ".flac", ".ogg", ".oga", ".opus", ".wma", ".webm"}
    | {".aif", ".aiff", ".au", ".amr", ".caf", ".w64", ".mov", ".m4v", ".mkv", ".avi", ".wmv"}
)
LONGEST_CLIP = 120  # seconds
# Playlists are left out: they could send FFmpeg to another file, or to the network.
_FORMATS = "wav,w64,mp3,mov,aac,flac,ogg,asf,matroska,aiff,au,amr,caf,avi,flv,mpeg,mpegts,ac3,wv"
_MEND = "Give a WAV, MP3, M4A, FLAC or Ogg recording."


@dataclass(frozen=True)
class Header:
    seconds: float  # as the file states or FFmpeg estimates it; zero if neither can
    tags: dict[str, str]
    tracks: tuple[int, ...] = ()  # how many sides each sound track has


@dataclass(frozen=True)
class Lane:
    """The part of a file that carries one radio channel."""

    track: int = 0
    side: int | None = None  # or all of them, mixed


def read_header(path: Path) -> Header:
    with _opened(path) as container:
        tags = {k: v.encode(errors="replace").decode() for k, v in container.metadata.items()}
        tracks = tuple(stream.codec_context.channels for stream in _tracks(container))
        seconds = true_length(path) * 8 / (_tracks(container)[0].bit_rate or math.inf)
        return Header(seconds or (container.duration or 0) / 1e6, tags, tracks)


def read_blocks(path: Path, warn: Warn, lane: Lane | None = None) -> Iterator[Samples]:
    """The file's sound, about a second at a time. A damaged file gives what it holds."""
    length = 0
    damage: list[float] = []
    with _opened(path) as container:
        tracks = _tracks(container)
        if lane is None and len(tracks) > 1:
            warn(f"{path} has {len(tracks)} sound tracks, and only the first is heard.")
        lane = lane or Lane()
        stream = tracks[lane.track]
        for sides in _resampled(_frames(container, stream, damage)):
            length += sides.shape[1]
            yield _mixed(sides) if lane.side is None else sides[lane.side % len(sides)]
        # A video, or another track, may well be longer.
        own = float((stream.duration or 0) * (stream.time_base or 0))
        stated = own if len(container.streams) > 1 else (container.duration or 0) / 1e6
    if not length:
        raise BadInput(f"{path} holds no sound. {_MEND}")
    if is_cut_off(path, stated, length / RATE):
        warn(f"{path} is cut off: it ends early, after {length / RATE:.1f} s.")
    elif damage:
        warn(f"{path} is damaged from {damage[0]:.1f} s on: some of its sound is lost.")


def read_sides(path: Path, track: int) -> Iterator[Samples]:
    """One track, as arrays of sides by samples. What is wrong with it is not reported."""
    with _opened(path) as container:
        yield from _resampled(_frames(container, _tracks(container)[track], []))


def read_clip(path: Path, warn: Warn) -> Samples:
    """The whole of a file that holds one transmission."""
    blocks: list[Samples] = []
    for block in read_blocks(path, warn):
        blocks.append(block)
        if sum(map(len, blocks)) > LONGEST_CLIP * RATE:
            raise BadInput(
                f"{path} is longer than {LONGEST_CLIP} s, too long for one transmission. "
                "Use `par-voice replay` for a recording."
            )
    return joined(blocks)


@contextmanager
def _opened(path: Path) -> Iterator["InputContainer"]:
    import av

    if path.exists() and not path.is_file():
        raise BadInput(f"{path} is {'a folder' if path.is_dir() else 'not a file'}. {_MEND}")
    try:
        with path.open("rb") as file:
            start = file.read(12)
    except FileNotFoundError:
        raise BadInput(f"{path} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}.") from None
    if not start:
        raise BadInput(f"{path} is empty. {_MEND}")
    options: dict[str, Any] = {"container_options": {"format_whitelist": _FORMATS}}
    if true_length(path):
        options["container_options"]["ignore_length"] = "1"
    if int(av.__version__.split(".")[0]) < 19:  # these refuse a file whose tags are not UTF-8
        options["metadata_errors"] = "replace"
    try:
        container: InputContainer = av.open(str(path.absolute()), "r", **options)
    except av.FFmpegError:
        if start[4:8] == b"ftyp":
            raise BadInput(
                f"{path} is cut off before its index, without which an M4A file cannot be "
                "played. Copy it from the recorder again."
            ) from None
        raise BadInput(f"{path} is not audio, or its header is damaged. {_MEND}") from None
    with closing(container):
        if not _tracks(container):
            raise BadInput(f"{path} holds no sound. {_MEND}")
        yield container


def _tracks(container: "InputContainer") -> list["AudioStream"]:
    return [stream for stream in container.streams.audio if stream.codec_context is not None]


def _frames(
    container: "InputContainer", stream: "AudioStream", damage: list[float]
) -> Iterator["AudioFrame | float"]:
    """Decoded frames, and the seconds of each that was lost. Notes where each loss was."""
    import av

    at = 0.0
    try:
        for packet in container.demux(stream):
            try:
                for frame in stream.decode(packet):
                    at += frame.samples / frame.sample_rate
                    yield frame
            except av.FFmpegError:
                damage.append(at)
                if at:  # silence in its place keeps what follows on the right clock
                    yield min(1.0, float((packet.duration or 0) * (packet.time_base or 0)))
    except av.FFmpegError:
        damage.append(at)


def _resampled(frames: Iterator["AudioFrame | float"]) -> Iterator[Samples]:
    """Arrays of sides by samples, at RATE."""
    import av

    form, resampler = None, av.AudioResampler()
    for frame in frames:
        if isinstance(frame, float):
            yield np.zeros((1, round(frame * RATE)), np.float32)
            continue
        # Files that were joined end to end can change form on the way.
        if form != (form := (frame.format.name, frame.layout.name, frame.sample_rate)):
            yield from _arrays(resampler.resample(None))
            resampler = av.AudioResampler(format="flt", rate=RATE, frame_size=RATE)
        frame.pts = None
        yield from _arrays(resampler.resample(frame))
    yield from _arrays(resampler.resample(None))


def _arrays(frames: list["AudioFrame"]) -> Iterator[Samples]:
    for frame in frames:
        samples = np.asarray(frame.to_ndarray(), np.float32).reshape(frame.samples, -1).T
        yield np.clip(np.nan_to_num(samples), -8, 8)


def _mixed(sides: Samples) -> Samples:
    # A balanced output wired to a stereo input is inverted on one side, and would cancel.
    if len(sides) == 2 and sides[0] @ sides[1] < -0.25 * np.square(sides).sum():
        sides[1] *= -1
    return np.asarray(sides.mean(axis=0))
