"""Reads a roster, in whatever layout a department keeps it. The parts are in `riding_list`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.files.riding_list import checks
from par_voice.files.riding_list.columns import settle_columns
from par_voice.files.riding_list.crews import make_unit
from par_voice.files.riding_list.entries import Entry, read_entries
from par_voice.files.riding_list.places import Place, Remarks
from par_voice.files.riding_list.rows import Row
from par_voice.files.riding_list.sections import place_rows
from par_voice.files.riding_list.sheets import Line, read_csv
from par_voice.files.riding_list.tables import Table, check_loose_text, find_tables, no_header
from par_voice.files.text import decode, quoted, read_bytes
from par_voice.incident.terms.roster import Roster, Unit
from par_voice.incident.terms.written_call_signs import CallSign

MOST_UNITS = 500
_MOST_REMARKS = 40


@dataclass(frozen=True)
class RidingList:
    """A roster as it was read. Each doubt and note is a sentence that names the file."""

    roster: Roster
    doubts: tuple[str, ...] = ()  # a crew may be wrong: a person must look
    notes: tuple[str, ...] = ()  # what was left off, and why


def read_roster(path: Path) -> Roster:
    """For callers with nobody to show a doubt to."""
    return read_riding_list(path).roster


def read_riding_list(path: Path) -> RidingList:
    """Read CSV or xlsx. Raises BadInput, naming the row, where there is no sound reading."""
    return parse_riding_list(read_bytes(path), str(path))


def parse_riding_list(data: bytes, name: str) -> RidingList:
    """The same for a file's bytes, such as an upload. Messages call the file `name`."""
    file = Place(name, Remarks())
    entries: list[Entry] = []
    totals: list[Row] = []
    for table in _tables(_sheets(data, file), file):
        settle_columns(table)
        placed, table_totals = place_rows(table)
        entries += read_entries(placed)
        totals += table_totals
    crews = [(unit, rows) for rows in _by_unit(entries, file) if (unit := make_unit(rows))]
    if not crews:
        raise BadInput(f"{name} lists no units with a crew. Add a row for each: Engine 7,4")
    for unit, rows in crews:
        checks.check_unit(unit, rows)
    units = [unit for unit, _ in crews]
    checks.check_nothing_is_shared(crews)
    checks.check_people(crews)
    checks.check_one_shift(entries)
    checks.check_total(totals, units)
    return RidingList(
        Roster(tuple(_with_areas_spelled_alike(units))),
        _sentences(file.remarks.doubts, file),
        _sentences(file.remarks.notes, file),
    )


def _sheets(data: bytes, file: Place) -> list[list[Line]]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise BadInput(f"{file} is an old or a locked workbook. Save it as plain xlsx, or CSV.")
    if data.startswith(b"PK\3\4"):
        from par_voice.files.riding_list.workbook import read_workbook  # slow to import

        return read_workbook(data, file)
    text = decode(data, Path(file.file))
    if re.match(r"\s*(<(!doctype|html|table|\?xml)|[\[{]\s*[{\"])", text, re.IGNORECASE):
        raise BadInput(f"{file} is a web page, XML or JSON. Save it as CSV or xlsx.")
    return [read_csv(text, file)]


def _tables(sheets: list[list[Line]], file: Place) -> list[Table]:
    sheets = [lines for lines in sheets if lines]
    if not sheets:
        raise BadInput(f"{file} is empty. `par-voice init` writes a roster to start from.")
    found = [find_tables(lines) for lines in sheets]
    if not any(found):
        raise no_header(sheets[0])
    for lines, tables in zip(sheets, found, strict=True):
        sheet = replace(lines[0].place, row=0)
        if not tables and sum(len(line.filled) > 1 for line in lines) > 1:
            sheet.doubt(
                f"{quoted(sheet.sheet)} has no header that is known, and was not read. "
                "Give it one, or hide the sheet."
            )
        elif not tables:
            check_loose_text(lines)
        elif sum(map(bool, found)) > 1:
            checks.check_sheet_title(sheet)
    return [table for tables in found for table in tables if table]


def _by_unit(entries: list[Entry], file: Place) -> list[list[Entry]]:
    units: dict[CallSign, list[Entry]] = {}
    for entry in entries:
        above = units.setdefault(checks.identity(entry.unit), [])
        checks.check_listed_once(entry, above)
        above.append(entry)
        if len(units) > MOST_UNITS:
            raise BadInput(f"{file} lists over {MOST_UNITS} units. Keep those that may respond.")
    return list(units.values())


def _with_areas_spelled_alike(units: list[Unit]) -> Iterator[Unit]:
    spellings: dict[str, str] = {}
    for unit in units:
        area = spellings.setdefault(unit.assignment.casefold(), unit.assignment)
        yield replace(unit, assignment=area)


def _sentences(remarks: dict[str, Place], file: Place) -> tuple[str, ...]:
    ordered = sorted(remarks.items(), key=lambda item: (item[1].sheet, item[1].row))
    sentences = [f"{place}: {words}" for words, place in ordered]
    if more := len(sentences[_MOST_REMARKS:]):
        sentences[_MOST_REMARKS:] = [f"{file}: there are {more} more like these."]
    return tuple(sentences)
