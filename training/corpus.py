"""Speech to learn from: folders of long sound files, with a speech.tsv that lists their clips.

The columns are `file`, `start`, `end` (in seconds), `speaker` and `text`. An optional `times`
gives the start and the end of each word of the text, in seconds into the clip.
"""

import csv
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import resample_poly

from par_voice.audio.sound import RATE as LISTENING_RATE
from par_voice.errors import BadInput
from par_voice.speech.front_end import levelled

RATE = 8000  # a radio carries nothing above half of this
Sound = NDArray[np.floating]
_COLUMNS = ("file", "start", "end", "speaker", "text")


@dataclass(frozen=True, eq=False)
class Clip:
    sound: Sound
    text: str = ""
    speaker: str = ""
    times: tuple[tuple[float, float], ...] = ()

    @property
    def seconds(self) -> float:
        return len(self.sound) / RATE


def words(text: str) -> list[str]:
    """Without case or punctuation."""
    return re.findall(r"[a-z0-9']+", text.lower())


def for_the_model(sound: Sound) -> NDArray[np.float32]:
    return levelled(at_listening_rate(sound))


def at_listening_rate(sound: Sound) -> NDArray[np.float32]:
    return np.asarray(resample_poly(sound, LISTENING_RATE, RATE), np.float32)


def read_sound(path: Path) -> Sound:
    try:
        sound, rate = soundfile.read(path, dtype="float32", always_2d=True)
    except soundfile.SoundFileError as error:
        raise BadInput(f"{path} cannot be read as sound: {error}") from None
    return np.asarray(resample_poly(sound.mean(axis=1), RATE, rate), np.float32)


def read_corpus(folder: Path, stem: str) -> list[Clip]:
    """The clips of the sound files whose names start with the stem."""
    clips: list[Clip] = []
    sounds: dict[str, Sound] = {}
    for index in sorted(folder.glob("*speech.tsv")):
        with index.open(encoding="utf-8-sig", newline="") as file:
            rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
            if missing := [name for name in _COLUMNS if name not in (rows.fieldnames or ())]:
                raise BadInput(f"{index} lacks the column {missing[0]}.")
            for row in (row for row in rows if row["file"].startswith(stem)):
                if row["file"] not in sounds:
                    sounds[row["file"]] = read_sound(folder / row["file"])
                start, end = (round(float(row[edge]) * RATE) for edge in ("start", "end"))
                edges = [float(time) for time in row.get("times", "").split()]
                times = tuple(zip(edges[::2], edges[1::2], strict=True))
                clips.append(
                    Clip(sounds[row["file"]][start:end], row["text"], row["speaker"], times)
                )
    if not clips:
        raise BadInput(f"No speech.tsv in {folder} lists a file whose name starts with {stem}.")
    return clips


def read_labelled_set(folder: Path) -> list[Clip]:
    """The clips of a folder with a clips.tsv, such as a drill leaves."""
    try:
        with (folder / "clips.tsv").open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file, delimiter="\t"))
        return [Clip(read_sound(folder / r["file"]), r["said"], r.get("speaker", "")) for r in rows]
    except (OSError, KeyError) as error:
        raise BadInput(f"{folder} is not a labelled set: it lacks {error}.") from None


def index_of(folder: Path, stem: str) -> Path:
    """Written last, so a corpus that has its index is whole."""
    return folder / f"{stem}-speech.tsv"


def write_corpus(folder: Path, stem: str, clips: Iterable[Clip]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    rows: list[Sequence[object]] = [(*_COLUMNS, "times")]
    with soundfile.SoundFile(folder / f"{stem}.flac", "w", RATE, 1) as sound:
        start = 0
        for clip in clips:
            sound.write(clip.sound * (0.9 / max(float(np.abs(clip.sound).max()), 1e-6)))
            end = start + len(clip.sound)
            times = " ".join(f"{time:.2f}" for word in clip.times for time in word)
            rows.append((f"{stem}.flac", start / RATE, end / RATE, clip.speaker, clip.text, times))
            start = end
    index_of(folder, stem).write_text("".join("\t".join(map(str, r)) + "\n" for r in rows), "utf-8")
