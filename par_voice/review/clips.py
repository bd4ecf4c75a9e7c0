"""Keeps a replay's sound on the disk, so that memory does not grow with its length."""

import tempfile
from threading import Lock
from weakref import finalize


class Clips:
    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (it lives as long as this object)
        self._places: dict[int, tuple[int, int]] = {}
        self._lock = Lock()
        finalize(self, self._file.close)

    def add(self, wav: bytes) -> int:
        with self._lock:
            clip = len(self._places) + 1
            self._places[clip] = (self._file.seek(0, 2), self._file.write(wav))
            return clip

    def read(self, clip: int) -> bytes | None:
        with self._lock:
            if clip not in self._places:
                return None
            start, size = self._places[clip]
            self._file.seek(start)
            return self._file.read(size)
