"""A row of a table, with each cell under the column that says what it holds."""

from dataclasses import dataclass

from par_voice.files.riding_list.headings import Kind
from par_voice.files.riding_list.places import Place

_BLANKS = {"-", "--", "\u2013", "\u2014", "n/a", "none", "null"}


@dataclass(eq=False)
class Column:
    heading: str
    kind: Kind


@dataclass(frozen=True)
class Row:
    place: Place
    cells: dict[Column, str]

    def __getitem__(self, kind: Kind) -> str:
        return next((text for _, text in self.filled(kind)), "")

    def has(self, *kinds: Kind) -> bool:
        """Whether the table has such a column, filled or not."""
        return any(column.kind in kinds for column in self.cells)

    def filled(self, *kinds: Kind) -> list[tuple[Column, str]]:
        """The filled cells of these kinds, or of any kind."""
        return [
            (column, text)
            for column, text in self.cells.items()
            if text and (column.kind in kinds or not kinds) and not _is_blank(column, text)
        ]


def _is_blank(column: Column, text: str) -> bool:
    # In place of a name, #N/A is a look-up that failed, and somebody may be missing.
    names = column.kind in (Kind.PERSON, Kind.SEAT, Kind.LAST_NAME)
    return text.casefold() in _BLANKS or (text.casefold() == "#n/a" and not names)
