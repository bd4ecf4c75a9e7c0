"""Finds the roster's table in a CSV file or a workbook, and names its columns."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.files.text import decode, quoted, tidy

MOST_ROWS = 5000
_MOST_COLUMNS = 200
_MOST_UNPACKED_BYTES = 50_000_000
_SEPARATORS = ",;\t|"

# Where a file has two names for one column, the earlier in its list wins.
_HEADINGS = {
    "unit": "unit, call sign, radio call sign, unit id, unit name, unit number, unit no, "
    "apparatus, apparatus id, apparatus name, assigned unit, company, rig, resource, vehicle",
    "crew": "crew, crew size, crew count, staffing, staffing level, staff, personnel, "
    "personnel count, number of personnel, no of personnel, of personnel, manpower, manning, "
    "head count, strength, people, firefighters, count, size",
    "outside": "outside, outside count, stays outside, with apparatus, stays with apparatus, "
    "inverted, inverted tag",
    "assignment": "assignment, assigned to, division group, division, group, sector, area",
    "role": "role, function",
    "aliases": "aliases, alias, aka, also known as, other call signs, other names",
    "members": "members, crew members, names, crew names, member names",
    "radios": "radios, radio, radio ids, radio id, portables, portable, portable id",
    "person": "name, full name, member, member name, employee, employee name, person, "
    "firefighter, staff name, personnel name",
    "first name": "first name, first, given name",
    "last name": "last name, last, surname",
    "rank": "rank, position, title, seat, riding position",
    "agency": "agency, agency code, department, dept",
}
_COLUMNS = {
    column: [heading.replace(" ", "") for heading in headings.split(", ")]
    for column, headings in _HEADINGS.items()
}
_PEOPLE_COLUMNS = {"crew", "members", "person", "last name"}
_BLANKS = {"-", "--", "\u2013", "\u2014", "n/a", "#n/a", "none", "null"}
# Comments, totals and footers. A formula's error, such as #REF!, is none of these.
_NOT_A_UNIT = re.compile(
    r"#(?! ?\d|\w+[!?]$)|(grand |sub)?totals?\b|[-=_]{3}"
    r"|(printed|generated|exported|notes?|source|page \d+)\b",
    re.IGNORECASE,
)

Grid = list[list[str]]


@dataclass(frozen=True)
class Row:
    path: Path
    number: int  # as a spreadsheet shows it
    cells: dict[str, str]  # by the column's own name in _HEADINGS

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def but(self, **cells: str) -> "Row":
        return Row(self.path, self.number, self.cells | cells)

    def fault(self, problem: str) -> BadInput:
        return BadInput(f"{self.path}, row {self.number}: {problem}")


def read_rows(data: bytes, path: Path) -> list[Row]:
    """The rows under the header, less empty ones, totals, notes and repeats of the header."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadInput(f"{path} is an old or a locked workbook. Save it as plain xlsx, or CSV.")
    grid = _sheet(data, path) if data.startswith(b"PK\3\4") else _csv(decode(data, path), path)
    if not any(map(any, grid)):
        raise BadInput(f"{path} is empty. `par-voice init` writes a roster to start from.")
    if len(grid) > MOST_ROWS:
        raise BadInput(f"{path} has over {MOST_ROWS} rows. Keep only this shift's units.")
    top = _header_row(grid)
    if top is None:
        raise _no_header(grid, path)
    return list(_rows(grid, top, path))


def _rows(grid: Grid, top: int, path: Path) -> Iterator[Row]:
    header = grid[top]
    places = _places(header)
    for column, place in places.items():
        if [_key(cell) for cell in header].count(_key(header[place])) > 1:
            raise Row(path, top + 1, {}).fault(f"there are two {column} columns. Keep one.")
    for number, cells in enumerate(grid[top + 1 :], top + 2):
        cells = ["" if cell.casefold() in _BLANKS else cell for cell in cells]
        padded = cells + [""] * len(header)
        row = Row(path, number, {column: padded[place] for column, place in places.items()})
        label = row["unit"] or next(filter(None, cells), "")
        if not any(row.cells.values()) or _NOT_A_UNIT.match(label) or _places(cells) == places:
            continue
        if any(cells[len(header) :]):
            raise row.fault(
                "there are more cells than headings. Put quotes around a cell that holds the "
                "separator, or add the missing heading."
            )
        yield row


def _key(heading: str) -> str:
    return re.sub(r"\(.*\)|[\W_]", "", heading[:100].casefold())


def _places(header: list[str]) -> dict[str, int]:
    keys = [_key(cell) for cell in header]
    return {
        column: keys.index(heading)
        for column, headings in _COLUMNS.items()
        if (heading := next((each for each in headings if each in keys), None))
    }


def _header_row(grid: Grid) -> int | None:
    for number, cells in enumerate(grid):
        columns = _places(cells).keys()
        if "unit" in columns and columns & _PEOPLE_COLUMNS:
            return number
    return None


def _no_header(grid: Grid, path: Path) -> BadInput:
    filled = [cells for cells in grid if any(cells)]
    best = next((cells for cells in filled if "unit" in _places(cells)), filled[0])
    lacking = "crew (or members)" if "unit" in _places(best) else "unit"
    return Row(path, grid.index(best) + 1, {}).fault(
        f"{quoted(', '.join(best))} has no {lacking} column. "
        "A roster needs a header such as: unit,crew"
    )


def _clean(cell: object) -> str:
    text = re.sub(r"[ \t]+", " ", tidy("" if cell is None else str(cell))).strip()
    # Spreadsheets write the number 3688 as 3688.0, and guard text as '0805 or ="0805".
    plain = re.fullmatch(r"""(\d+)[.,]00?|'(\d+)|="(.*)\"""", text)
    return "".join(plain.groups("")) if plain else text


def _csv(text: str, path: Path) -> Grid:
    """The rows, by whichever separator shows the most of a header."""

    def headings_found(separator: str) -> int:
        lines = text.split("\n", 100)[:100]
        return max(len(_places(line.split(separator)[:_MOST_COLUMNS])) for line in lines)

    separator = max(_SEPARATORS, key=headings_found)
    text = re.sub(r'" +(?=[,;\t|]|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    grid: Grid = []
    try:
        # Strict, because a quote left open would swallow every unit below it.
        for cells in islice(reader, MOST_ROWS + 1):
            grid.append([_clean(cell) for cell in cells[:_MOST_COLUMNS]])
    except csv.Error:
        raise Row(path, len(grid) + 1, {}).fault(
            "a quotation mark is left open or out of place. Close it, or remove it."
        ) from None
    return grid


def _sheet(data: bytes, path: Path) -> Grid:
    try:
        sheets = _visible_sheets(data, path)
    except BadInput:
        raise
    except Exception:  # openpyxl has no one error for a damaged file
        raise BadInput(
            f"{path} is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV."
        ) from None
    rosters = [title for title, grid in sheets.items() if _header_row(grid) is not None]
    if len(rosters) > 1:
        raise BadInput(
            f"{path} has a roster on each of the sheets {', '.join(map(quoted, rosters))}. "
            "Hide all but one, or save that one as CSV."
        )
    return sheets[rosters[0]] if rosters else next(iter(sheets.values()), [])


def _visible_sheets(data: bytes, path: Path) -> dict[str, Grid]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise BadInput(f"{path} is too large for a roster. Save the roster's sheet as CSV.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which hold no values
        book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    sheets = {}
    for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
        rows = sheet.iter_rows(
            max_row=min(sheet.max_row, MOST_ROWS + 1),
            max_col=min(sheet.max_column, _MOST_COLUMNS),
            values_only=True,
        )
        grid = [[_clean(cell) for cell in row] for row in rows]
        while grid and not any(grid[-1]):
            grid.pop()
        sheets[sheet.title] = grid
    return sheets
