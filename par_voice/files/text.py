"""Text, whatever saved it: Notepad, Excel, a Mac, or an old records system."""

import codecs
import contextlib
import os
import re
import unicodedata
from pathlib import Path

from par_voice.errors import BadInput

MOST_BYTES = 10_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LEGACY_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_LIKELY_CHARACTERS = set("áéíóúñüöäèçÁÉÍÓÚÑ\u2018\u2019\u201c\u201d\u2013\u2014\u2026\xa0")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\xad]")
_ODD_SPACES = re.compile("[\xa0\u2000-\u200a\u202f\u3000]")
_CONTROLS = re.compile(r"\x1b\[[\d;]*[A-Za-z]|[\x00-\x08\x0e-\x1f\x7f-\x9f]")
_PLAIN_QUOTES = str.maketrans("\u2018\u2019\u201c\u201d", "''\"\"")


def read_text(path: Path) -> str:
    """The file's text, with `\\n` line ends and no invisible characters."""
    return decode(read_bytes(path), path)


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise BadInput(f"{path} is a folder. Give a file.")
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise BadInput(f"{path} does not exist. Check its name and its folder.") from None
    except OSError as error:
        raise BadInput(
            f"{path} cannot be read: {error.strerror}. Check its permissions, and close it in "
            "any other program."
        ) from None
    if len(data) > MOST_BYTES:
        raise BadInput(f"{path} is over {MOST_BYTES // 10**6} MB. Check that it is the right file.")
    return data


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode(errors="replace"))


def write_bytes(path: Path, data: bytes) -> None:
    """All or nothing: a full disk leaves what was there before."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise BadInput(
            f"{path} cannot be written: {error.strerror}. Check that the disk has room and "
            "that you may write there, and close the file in any other program."
        ) from None


def decode(data: bytes, path: Path) -> str:
    try:
        text = data.decode(_encoding(data)).rstrip("\x1a\0")
    except UnicodeDecodeError as error:
        if b"\0" in data:
            raise _not_text(path) from None
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(
            f"{path}, line {line}: the encoding is mixed or unknown. Save it again as UTF-8."
        ) from None
    if "\0" in text or text.startswith(("{\\rtf", "%PDF")):
        raise _not_text(path)
    return tidy(text)


def tidy(text: str) -> str:
    """Take out what cannot be seen, and would make two equal words differ."""
    text = "\n".join(unicodedata.normalize("NFC", text).replace("\r\r\n", "\n").splitlines())
    return _CONTROLS.sub("", _ODD_SPACES.sub(" ", _INVISIBLE.sub("", text)))


def plain_quotes(text: str) -> str:
    """Undo a word processor's curly quotes."""
    return text.translate(_PLAIN_QUOTES)


def quoted(value: object) -> str:
    """A user's value, short enough to show in a message."""
    text = " ".join(str(value).split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def _not_text(path: Path) -> BadInput:
    return BadInput(f"{path} is not plain text. Save it as plain text, in UTF-8.")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # English in unmarked UTF-16 has a zero in every other byte.
    for start, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if data[start::2].count(0) > len(data) / 3:
            return encoding
    # A Western code page has its accents in ones and twos, and none of them reads as UTF-8.
    western = not re.search(rb"[\x80-\x9f\xa1-\xff]{4}", data)
    if western and not data.isascii() and data.decode("utf-8", "ignore").isascii():
        return max(_LEGACY_CODE_PAGES, key=lambda page: _likelihood(data, page))
    return "utf-8"


def _likelihood(data: bytes, code_page: str) -> int:
    """The code pages agree on call signs and numbers. They differ on accents and quotes."""
    text = data[:100_000].decode(code_page, errors="replace")
    capitals_inside_words = re.findall("[a-z][À-Þ]|[À-Þ](?<=[A-Z].)[a-z]", text)
    quotes_inside_words = re.findall(r"\w[\u2018\u201c\u201d\u2013\u2014\u2026\xa0][a-z]", text)
    likely = sum(character in _LIKELY_CHARACTERS for character in text)
    return likely - len(capitals_inside_words) - len(quotes_inside_words)
