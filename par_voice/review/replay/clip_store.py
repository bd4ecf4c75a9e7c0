"""Keeps a replay's sound on the disk, so that memory does not grow with its length."""

import tempfile
from threading import Lock
from weakref import finalize

from par_voice.errors import BadInput


class Clips:
    def __init__(self) -> None:
        try:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as this object)
        except OSError as error:
            raise _no_room(error) from None
        self._places: dict[int, tuple[int, int]] = {}
        self._lock = Lock()
        finalize(self, self._file.raw.close)  # which drops what a full disk left in the buffer

    def add(self, wav: bytes) -> int:
        with self._lock:
            clip = len(self._places) + 1
            try:
                self._places[clip] = (self._file.seek(0, 2), self._file.write(wav))
                self._file.flush()
            except OSError as error:
                raise _no_room(error) from None
            return clip

    def read(self, clip: int) -> bytes | None:
        with self._lock:
            if clip not in self._places:
                return None
            start, size = self._places[clip]
            self._file.seek(start)
            return self._file.read(size)


def _no_room(error: OSError) -> BadInput:
    return BadInput(
        f"The sound cannot be kept in the folder for temporary files: {error.strerror}. "
        "Free some space, or set TMPDIR to a folder on another disk."
    )
