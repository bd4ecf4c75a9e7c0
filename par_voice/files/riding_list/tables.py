"""Finds the tables on a sheet: one below another, side by side, or with units as columns."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, zip_longest

from par_voice.errors import BadInput
from par_voice.files.riding_list import duty
from par_voice.files.riding_list.cells import SPOKEN_CALL_SIGN, is_call_sign, is_seat, words
from par_voice.files.riding_list.headings import PEOPLE, Kind, key, kind_of
from par_voice.files.riding_list.rows import Column, Row
from par_voice.files.riding_list.sheets import MOST_ROWS, Line
from par_voice.files.text import quoted

Table = list[Row]

_TITLE = re.compile(r"\b(roster|staffing|riding|line ?up|schedule|report|list|sheet|assignments)\b")
# Comments and footers. A formula's error, such as #REF!, is none of these.
_COMMENT = re.compile(r"#(?! ?\d|\w+[!?]$|N/A)|[-=_]{3}[-=_ ]*$|sep=|```", re.IGNORECASE)
_FOOTER = re.compile(r"(printed|generated|exported|notes?|source|page \d+)\b", re.IGNORECASE)


def find_tables(lines: list[Line]) -> list[Table]:
    """No table at all means that the sheet has no header."""
    layouts: list[tuple[Callable[[list[Line], int], bool], Callable[..., Iterator[Table]]]] = [
        (_is_full_header, _down),
        (_is_row_of_units, _across),
        (_is_header_with_no_unit, _down),
        (_is_one_unit, _across),
    ]
    for is_header, read in layouts:
        if tops := [at for at in range(len(lines)) if is_header(lines, at)]:
            above = lines[: tops[0]]
            # With no unit column, the first unit may stand above the header.
            banner = above[-1:] if above and is_header is _is_header_with_no_unit else []
            banner = [line for line in banner if _is_one_unit([line], 0)]
            check_loose_text(above[: len(above) - len(banner)])
            if is_header is _is_header_with_no_unit:
                return list(_down(lines[tops[0]], banner + lines[tops[0] + 1 :]))
            blocks = pairwise([*tops, len(lines)])
            return [
                table for top, end in blocks for table in read(lines[top], lines[top + 1 : end])
            ]
    return []


def check_loose_text(lines: list[Line]) -> None:
    """Text outside any table is a title, unless it speaks of a unit, a rank or an absence."""
    for line in lines:
        text = ", ".join(line.filled)
        plain = words(text)
        if _COMMENT.match(text) or (len(line.filled) > 1 and all(map(_is_heading, line.filled))):
            continue
        ranks = any(len(word) > 1 and word != "pm" and is_seat(word) for word in plain.split())
        unit = SPOKEN_CALL_SIGN.search(text) or re.match(r"\d+, \d\b", text)
        if duty.mentions_absence(text) or ((ranks or unit) and not _TITLE.search(plain)):
            _doubt_loose(line)


def _doubt_loose(line: Line) -> None:
    line.place.doubt(
        f"{quoted(', '.join(line.filled))} stands outside the table, and was not read. "
        "Put it in the table, or start it with #."
    )


def no_header(lines: list[Line]) -> BadInput:
    with_unit = [line for line in lines if Kind.UNIT in map(kind_of, line.cells)]
    best, lacking = (with_unit[0], "crew (or members)") if with_unit else (lines[0], "unit")
    return best.place.fault(
        f"{quoted(', '.join(best.cells))} has no {lacking} column. "
        "A roster needs a header such as: unit,crew"
    )


def _is_heading(cell: str) -> bool:
    return kind_of(cell) is not Kind.UNKNOWN


def _heads_people(line: Line) -> bool:
    kinds = set(map(kind_of, line.cells))
    units = (is_call_sign(cell) and not is_seat(cell) for cell in line.cells)
    on_duty = any(key(cell) == "onduty" for cell in line.cells)
    return bool(kinds & {*PEOPLE, Kind.BADGE} or on_duty) and not any(units)


def _is_full_header(lines: list[Line], at: int) -> bool:
    line = lines[at]
    counts = (cell.isdecimal() for cell in line.cells)  # as in the row: 3688, 4, Truck, crew
    return (
        Kind.UNIT in map(kind_of, line.cells)
        and _heads_people(line)
        and (kind_of(line.filled[0]) is not Kind.UNKNOWN or not any(counts))
    )


def _is_header_with_no_unit(lines: list[Line], at: int) -> bool:
    """The units are then under a heading that we do not know, or on rows of their own."""
    line, near = lines[at], lines[max(at - 1, 0) : at + 3]
    kinds = [kind_of(cell) for cell in line.filled]
    # One seat beside a name is a row of people: "Captain, Okafor".
    known = kinds.count(Kind.SEAT) > 1 or set(kinds) & {*PEOPLE, Kind.BADGE} - {Kind.SEAT}
    units = (is_call_sign(cell) for other in near for cell in other.cells)
    return bool(known) and len(line.cells) > 1 and _heads_people(line) and any(units)


def _is_row_of_units(lines: list[Line], at: int) -> bool:
    first, *rest = lines[at].filled
    if kind_of(first) in (Kind.UNIT, Kind.RANK, Kind.ROLE):
        return bool(rest) and all(map(_heads_a_crew, rest))
    # "Firefighter, Medic 2" is somebody's seat, but "Medic 1, Medic 2" are units.
    corner_fits = is_call_sign(first) or (len(rest) > 1 and not is_seat(first))
    return bool(rest) and corner_fits and all(map(is_call_sign, rest))


def _heads_a_crew(cell: str) -> bool:
    return is_call_sign(cell) or cell.isdecimal() or duty.is_off_duty(cell)


def _is_one_unit(lines: list[Line], at: int) -> bool:
    return len(lines[at].filled) == 1 and is_call_sign(lines[at].filled[0])


def _down(header: Line, lines: list[Line]) -> Iterator[Table]:
    """Rows under a header. Where the unit's heading comes again, so does a table."""
    headings = header.cells
    if lines and _is_second_header(header, lines[0]):
        pairs = zip_longest(headings, lines[0].cells, fillvalue="")
        headings, lines = [lower or upper for upper, lower in pairs], lines[1:]
    unit = next((key(heading) for heading in headings if kind_of(heading) is Kind.UNIT), None)
    starts = [at for at, heading in enumerate(headings) if key(heading) == unit] or [0]
    body = []
    for line in lines:
        label = line[starts[0]] or line.filled[0]
        if _FOOTER.match(label):
            check_loose_text([line])
        elif not _COMMENT.match(label) and line.filled != header.filled:
            body.append(line)
            if any(line.cells[len(headings) :]):
                raise line.place.fault(
                    "there are more cells than headings. Put quotes around a cell that holds "
                    "the separator, or add the missing heading."
                )
    before = sum(map(bool, headings[: starts[0]]))
    edges = [0, *(start - before for start in starts[1:]), len(headings)]
    for left, right in pairwise(edges):
        columns = {at: Column(headings[at], kind_of(headings[at])) for at in range(left, right)}
        _check_headings(list(columns.values()), header)
        rows = (Row(line.place, {columns[at]: line[at] for at in columns}) for line in body)
        yield [row for row in rows if row.filled()]


def _is_second_header(header: Line, line: Line) -> bool:
    """As where Crew is merged over Officer, Driver and Firefighter."""
    units = [line[at] for at, heading in enumerate(header.cells) if kind_of(heading) is Kind.UNIT]
    headings = len(line.filled) > 1 and all(map(_is_heading, line.filled))
    return headings and bool(units) and not any(units)


def _check_headings(columns: list[Column], header: Line) -> None:
    single = {Kind.CREW, Kind.OUTSIDE, Kind.ASSIGNMENT, Kind.ROLE, Kind.FIRST_NAME, Kind.LAST_NAME}
    keys = [key(column.heading) for column in columns if column.kind in single]
    if twice := next((each for each in keys if keys.count(each) > 1), None):
        raise header.place.fault(f"there are two {twice} columns. Keep one.")


def _across(header: Line, lines: list[Line]) -> Iterator[Table]:
    """Units as columns. Each cell becomes a row, under the label that stands to its left."""
    starts = [at for at, cell in enumerate(header.cells) if _heads_a_crew(cell)]
    columns: dict[str, Column] = {}

    def column(label: str) -> Column:
        return columns.setdefault(label, Column(label, kind_of(label)))

    if sum(len(line.filled) for line in lines) > MOST_ROWS:
        raise header.place.fault(f"over {MOST_ROWS} cells stand under these units. Keep today's.")
    table = []
    for left, right in pairwise([*starts, None]):
        unit = {column("Unit"): header[left or 0]}
        table.append(Row(header.place, unit | {column("Name"): ""}))
        for line in lines:
            labels = [cell for cell in line.cells[: starts[0]] if cell and not cell.isdecimal()]
            texts = [cell for cell in line.cells[left:right] if cell]
            if not texts or _COMMENT.match(line.filled[0]):
                continue
            if line.cells[left:right][1:] and is_seat(texts[0]) and not labels:
                labels, texts = texts[:1], texts[1:]
            cells = {column(" ".join(labels) or "Name"): "".join(texts[:1])}
            table.append(Row(line.place, unit | cells | {column(""): ", ".join(texts[1:])}))
    for line in lines:
        labelled_only = not any(line.cells[starts[0] :]) and not _COMMENT.match(line.filled[0])
        if labelled_only and not all(_is_heading(cell) or cell.isdecimal() for cell in line.filled):
            _doubt_loose(line)
    yield table
