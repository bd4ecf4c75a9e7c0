"""A user's own description of how a recorder names its files."""

import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from par_voice.errors import BadInput

_TIME_FIELDS = {
    "%Y": r"\d{4}",
    "%y": r"\d\d",
    "%b": r"[A-Za-z]{3}",
    "%p": r"[AaPp][Mm]",
    **dict.fromkeys(["%m", "%d", "%H", "%I", "%M", "%S"], r"\d\d?"),
}
_OTHER_FIELDS = {
    "*": r"[^/]*?",
    "{talkgroup}": r"(?P<talkgroup>[^/]+?)",
    "{radio}": r"(?P<radio>\d*)",
}
_MOST_WILDCARDS = 4
_EXAMPLE = "'%Y-%m-%d %H-%M-%S {talkgroup}*'"


@dataclass(frozen=True)
class Named:
    start: datetime
    talkgroup: str
    radio: str


class NamePattern:
    """Such as `%Y-%m-%d %H-%M-%S {talkgroup}*`. A `/` reaches up into the folders' names."""

    def __init__(self, text: str) -> None:
        self.text = text
        parts = re.findall(r"%.|\{\w*\}|.", text)
        self._fields = [part for part in parts if part in _TIME_FIELDS]
        if fault := self._fault(parts):
            raise BadInput(f"--pattern {text!r} {fault}. An example is {_EXAMPLE}.")
        expression = "".join(
            f"(?P<{part[1]}>{_TIME_FIELDS[part]})"
            if part in _TIME_FIELDS
            else _OTHER_FIELDS.get(part, re.escape(part))
            for part in parts
        )
        self._expression = re.compile(rf"/{expression}(\.\w+)?$", re.IGNORECASE)

    def _fault(self, parts: list[str]) -> str:
        for part in (part for part in parts if len(part) > 1):
            if part not in _TIME_FIELDS | _OTHER_FIELDS:
                return f"has {part}, which is none of {' '.join(_TIME_FIELDS | _OTHER_FIELDS)}"
            if parts.count(part) > 1:
                return f"has {part} twice"
        if parts.count("*") > _MOST_WILDCARDS:
            return f"has more than {_MOST_WILDCARDS} of *"
        if not {"%H", "%I"} & {*parts} or "%M" not in parts:
            return "needs the hour (%H) and the minute (%M)"
        return ""

    def read(self, path: Path) -> Named | None:
        """Raises ValueError where the name fits, but holds no real date."""
        match = self._expression.search(path.absolute().as_posix())
        if not match:
            return None
        # What the name leaves out of the date comes from the file. The later field wins.
        written = datetime.fromtimestamp(path.stat().st_mtime)
        found = {field: written.strftime(field) for field in ("%Y", "%m", "%d")}
        found |= {field: match[field[1]] for field in self._fields}
        start = datetime.strptime(" ".join(found.values()), " ".join(found))
        named = match.groupdict()
        return Named(start, named.get("talkgroup", "").strip(), named.get("radio", ""))
