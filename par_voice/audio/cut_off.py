"""Tells whether a recording ends before it should. FFmpeg reads such a file without a word."""

from pathlib import Path

_LONGEST_OGG_PAGE = 65307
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


def _ends_stream(page: bytes) -> bool:
    """Whether an Ogg page is whole, and is marked as the last."""
    if len(page) < 27:
        return False
    body = 27 + page[26]
    return bool(page[5] & 4) and len(page) >= body + sum(page[27:body])
