"""Tells whether a file is shorter or longer than it says. FFmpeg reads both without a word."""

import re
from pathlib import Path

_LONGEST_OGG_PAGE = 65307
_MOST_CHUNKS = 100
_TRIFLE = 1000  # bytes
_SLACK = 0.25  # seconds: encoders pad, and headers round
_JOINS = 0.002  # of the length: MP3 files that were joined lose a little at each join


def is_cut_off(path: Path, stated: float, decoded: float) -> bool:
    """`stated` is the length in seconds that FFmpeg gives, and `decoded` what came out."""
    size = path.stat().st_size
    with path.open("rb") as file:
        head = file.read(8192)
        if head.startswith(b"ID3"):
            file.seek(10 + sum(byte << 7 * place for place, byte in enumerate(head[9:5:-1])))
            head = file.read(8192)
        file.seek(max(0, size - _LONGEST_OGG_PAGE))
        tail = file.read()
    if head.startswith(b"RIFF"):
        promised = int.from_bytes(head[4:8], "little")
        # A recorder that writes to a pipe cannot know the size, and puts a huge one.
        return size < promised < 0x7FFF0000
    if head.startswith(b"OggS"):
        return not _ends_stream(tail[tail.rfind(b"OggS") :])
    # For other files, such as an MP3 with no Xing header, the stated length is only a guess.
    exact = head.startswith(b"fLaC") or any(mark in head for mark in (b"ftyp", b"Xing", b"Info"))
    return exact and decoded < stated - max(_SLACK, stated * _JOINS)


def true_length(path: Path) -> int:
    """The bytes of sound in a WAV file that runs past its stated length, and otherwise zero."""
    size, sound = path.stat().st_size, 0
    with path.open("rb") as file:
        if file.read(12)[:4] != b"RIFF":
            return 0
        for _ in range(_MOST_CHUNKS):
            head = file.read(8)
            length = int.from_bytes(head[4:], "little")
            if size - file.tell() < _TRIFLE or head.startswith(b"ID3"):
                break
            named = re.fullmatch(rb"[\w ]{4}", head[:4]) and head[:4] != b"RIFF"
            if not named or file.tell() + length > size:
                return sound
            sound = size - file.tell() if head[:4] == b"data" else sound
            file.seek(length + length % 2, 1)
    return 0


def _ends_stream(page: bytes) -> bool:
    """Whether an Ogg page is whole, and is marked as the last."""
    if len(page) < 27:
        return False
    body = 27 + page[26]
    return bool(page[5] & 4) and len(page) >= body + sum(page[27:body])
