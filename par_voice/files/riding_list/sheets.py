"""A riding list as rows of cells, and how CSV gives them."""

import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from par_voice.files.riding_list.cells import is_call_sign
from par_voice.files.riding_list.headings import Kind, kind_of
from par_voice.files.riding_list.places import Place
from par_voice.files.text import tidy

MOST_ROWS = 5000
MOST_COLUMNS = 200
_MOST_CELLS = 100_000  # each item of a list counts as one
_LONGEST_CELL = 4000
_IN_A_LIST = re.compile(r"[;,|/&+\n]| and ")
_SEPARATORS = ",;\t|"


@dataclass(frozen=True)
class Line:
    place: Place
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def filled_lines(rows: Iterable[tuple[int, list[str]]], sheet: Place) -> list[Line]:
    """The numbered rows that hold anything, tidied. Refuses as soon as a limit is passed."""
    lines: list[Line] = []
    count = 0
    for number, cells in rows:
        if not "".join(cells).strip():
            continue
        place = replace(sheet, row=number)
        if any(cells[MOST_COLUMNS:]):
            raise place.fault(f"there are over {MOST_COLUMNS} columns. Keep only the roster's.")
        if max(map(len, cells)) > _LONGEST_CELL:
            raise place.fault(f"a cell holds over {_LONGEST_CELL} characters. Shorten it.")
        line = Line(place, [cell and _clean(cell) for cell in cells[:MOST_COLUMNS]])
        lines += [line] if line.filled else []
        count += len(line.filled) + len(_IN_A_LIST.findall("".join(line.cells)))
        if len(lines) > MOST_ROWS or count > _MOST_CELLS:
            raise sheet.fault(
                f"there are over {MOST_ROWS} rows or {_MOST_CELLS} cells and names. "
                "Keep only this shift's units."
            )
    return lines


def read_csv(text: str, file: Place) -> list[Line]:
    """The rows, by whichever separator shows the most headings and call signs."""
    first_lines = [line[:_LONGEST_CELL] for line in text.lstrip().split("\n", 100)[:100]]

    def known_cells(separator: str) -> int:
        rows = (line.split(separator)[:MOST_COLUMNS] for line in first_lines)
        return max(sum(_is_known(cell.strip(' "')) for cell in row if row[1:]) for row in rows)

    separator = max(_SEPARATORS, key=known_cells)
    text = re.sub(r'" +(?=[,;\t|]|$)', '"', text, flags=re.MULTILINE)
    # Strict, because a quote left open would swallow every unit below it.
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)

    def numbered() -> Iterable[tuple[int, list[str]]]:
        number = 0
        try:
            for number, cells in enumerate(reader, 1):
                yield number, cells
        except csv.Error:
            raise replace(file, row=number + 1).fault(
                "a quotation mark is left open or out of place. Close it, or remove it."
            ) from None

    return filled_lines(numbered(), file)


def _is_known(cell: str) -> bool:
    return is_call_sign(cell) or kind_of(cell) not in (Kind.UNKNOWN, Kind.BLANK)


def _clean(cell: str) -> str:
    text = re.sub(r"[ \t]+", " ", tidy(cell)).strip()
    # Spreadsheets write the number 3688 as 3688.0, and guard text as '0805, '=x or ="0805".
    plain = re.fullmatch(r"""(\d+)[.,]00?|'(\d+|[=+@-].*)|="(.*)\"""", text)
    return "".join(plain.groups("")) if plain else text
