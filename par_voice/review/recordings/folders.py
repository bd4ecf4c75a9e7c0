"""Finds the files that may hold sound, and groups those that are one call."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from par_voice.audio.decode import SUFFIXES, Warn
from par_voice.errors import BadInput

MOST_FILES = 100_000

# Every other file is tried, so that none is left out without a word.
_NEVER_SOUND = re.compile(
    r"\.(txt|srt|vtt|md|log|[ct]sv|xlsx?|ods|docx?|rtf|pdf|html?|xml|toml|ini|cfg|conf|ya?ml|db|lnk"
    r"|url|jpe?g|png|gif|bmp|heic|py|sh|bat)",
    re.IGNORECASE,
)


def calls(inputs: Sequence[Path], warn: Warn) -> Iterator[tuple[list[Path], Path | None]]:
    """Files that differ only in their ending go together: the sounds, best first, and the JSON."""
    found: dict[Path, dict[Path, Path]] = defaultdict(dict)
    for path in _files(inputs, warn):
        whole = path.resolve()
        known = whole.suffix.lower() in {*SUFFIXES, ".json"}
        # trunk-recorder can keep a call as it was before filtering, in `.raw.wav`.
        stem = whole.with_name(whole.stem.removesuffix(".raw")) if known else whole
        found[stem].setdefault(whole, path)
    for paths in found.values():
        notes = [path for path in paths.values() if path.suffix.lower() == ".json"]
        sounds = [path for path in paths.values() if path not in notes]
        sounds.sort(key=lambda path: (path.stem.endswith(".raw"), path.suffix != ".wav"))
        yield sounds, next(iter(notes), None)


def _files(inputs: Sequence[Path], warn: Warn) -> Iterator[Path]:
    for given in inputs:
        if given.is_dir():
            yield from sorted(_inside(given, warn), key=_natural)
        elif given.exists():
            yield given
            partners = (".wav", ".m4a") if given.suffix.lower() == ".json" else (".json",)
            yield from filter(Path.exists, map(given.with_suffix, partners))
        else:
            raise BadInput(f"{given} does not exist. Check the name and the folder.")


def _inside(top: Path, warn: Warn) -> Iterator[Path]:
    def unreadable(error: OSError) -> None:
        warn(f"Skipped: {error.filename} cannot be read: {error.strerror}.")

    count, seen = 0, set()
    for folder, below, names in os.walk(top, onerror=unreadable, followlinks=True):
        seen.add(Path(folder).resolve())
        below[:] = [n for n in below if n[0] != "." and Path(folder, n).resolve() not in seen]
        if (count := count + len(below) + len(names)) > MOST_FILES:
            raise BadInput(f"{top} has over {MOST_FILES:,} files. Give one day's folder.")
        paths = (Path(folder, name) for name in names if name[0] != ".")
        yield from (path for path in paths if not _NEVER_SOUND.fullmatch(path.suffix))


def _natural(path: Path) -> list[str]:
    """Sorts `part 2` before `part 10`."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", str(path))]
