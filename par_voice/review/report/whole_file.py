"""Writes a file whole or not at all."""

import errno
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from par_voice.errors import BadInput


def check_writable(path: Path) -> None:
    """Called before a replay, so that a long one is not wasted."""
    if path.is_dir():
        raise BadInput(f"{path} is a folder. Give the name of a file.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.parent).close()
    except FileExistsError:
        raise BadInput(f"{path.parent} is a file, not a folder. Give another place.") from None
    except OSError as error:
        raise _unwritable(path, error) from None


@contextmanager
def written_whole(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Until the block ends well, whatever was at the path stays as it was."""
    part = path.with_name(f".{os.getpid()}.part")
    try:
        with part.open("w", encoding=encoding, errors="replace", newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())  # a network drive may say only now that it is full
        part.replace(path)
    except OSError as error:
        raise _unwritable(path, error) from None
    finally:
        with suppress(OSError):
            part.unlink()


def _unwritable(path: Path, error: OSError) -> BadInput:
    full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    mend = "Free some space, or give another place." if full else "Give another place."
    return BadInput(f"{path} cannot be written: {error.strerror}. {mend}")
