"""Which unit each row of a table belongs to, among banners, totals and lists of who is off."""

import re
from dataclasses import dataclass

from par_voice.files.riding_list import duty
from par_voice.files.riding_list.cells import as_count, is_call_sign, is_seat, words
from par_voice.files.riding_list.headings import PEOPLE, Kind, key
from par_voice.files.riding_list.rows import Row
from par_voice.files.text import quoted

_DITTO = {'"', "''", "\u201d", "\u3003", "ditto", "same", "^"}
_TOTAL = re.compile(r"(grand |sub ?)?totals?\b", re.IGNORECASE)
_PLACE = re.compile(r"(?:\w+ )?(?:station|sta|house|district|division|headquarters|hq)\b.*")
_NOT_ON_A_UNIT = re.compile(r"kelly|holiday|unassigned|not assigned")
_UNIT_AND_MORE = re.compile(r"(.*?\d[A-Za-z]?)(?: ?[-\u2013:,(] ?| )([^\W\d][^()]+)\)?")


@dataclass(frozen=True)
class Placed:
    row: Row
    unit: str
    repeats_unit: bool  # the call sign is on this row, and not only above it
    seat: str = ""  # where it was written in the unit's column
    away: str = ""  # the words that take the row off duty


def place_rows(table: list[Row]) -> tuple[list[Placed], list[Row]]:
    """The rows about units, and the rows of totals."""
    return _Sections(table).read()


class _Sections:
    def __init__(self, table: list[Row]) -> None:
        self._table = table
        named = [row[Kind.UNIT] for row in table if _is_own_unit(row[Kind.UNIT])]
        self._named_once = len(set(named)) == len(named)  # as merged cells and reports have it
        self._unit = ""
        self._under_banner = False  # the unit had a row to itself
        self._away = ""  # words such as Off Duty, which stand above in place of a unit
        self._away_banner: Row | None = None  # their row, if they have it to themselves
        self._shifts: set[str] = set()
        self._last_row = 0

    def read(self) -> tuple[list[Placed], list[Row]]:
        placed, totals = [], []
        for row in self._table:
            if _TOTAL.match(row[Kind.UNIT] or row.filled()[0][1]):
                totals.append(row)
            elif each := self._banner(row) if len(row.filled()) == 1 else self._place(row):
                placed.append(each)
            self._last_row = row.place.row
        return placed, totals

    def _banner(self, row: Row) -> Placed | None:
        """A row with one filled cell."""
        [(column, text)] = row.filled()
        plain = words(text)
        first = column is next(iter(row.cells))
        if _is_away(text) if column.kind is Kind.UNIT else first and duty.is_off_duty(text):
            self._unit = self._away = text
            self._away_banner = row
        elif is_seat(text) and not is_call_sign(text) and column.kind not in PEOPLE:
            return None  # a seat with nobody in it
        elif is_call_sign(text.strip("-=*: ")) and not self._is_seat(text):
            self._unit, self._under_banner, self._away = text.strip("-=*: "), True, ""
            return Placed(Row(row.place, dict.fromkeys(row.cells, "")), self._unit, False)
        elif duty.names_a_shift(text) and (first or column.kind in (Kind.UNIT, Kind.SHIFT)):
            self._unit = self._away = ""
            self._shifts.add(plain)
            if len(self._shifts) > 1:
                row.place.doubt("there is more than one shift, and all were counted. Keep today's.")
        elif _PLACE.fullmatch(plain) and (first or column.kind in (Kind.UNIT, Kind.STATION)):
            self._unit = self._away = ""
        else:
            placed = self._place(row)
            self._under_banner |= column.kind is Kind.UNIT
            return placed
        return None

    def _is_seat(self, label: str) -> bool:
        """`Captain` in the unit's column, under a row that says `Engine 5`."""
        return self._under_banner and is_seat(label) and not is_call_sign(label)

    def _place(self, row: Row) -> Placed | None:
        label = " ".join(row[Kind.UNIT].split())
        if self._is_seat(label):
            return Placed(row, self._unit, False, seat=label, away=self._away)
        if not _is_own_unit(label):
            return self._continue(row, ditto=bool(label))
        _check_not_mangled(label, row)
        if _is_away(label):
            self._unit = self._away = label
            self._away_banner = None
            return Placed(row, label, False, away=label)
        if self._away and self._away_banner and len(row.filled()) > 1:
            self._away_banner.place.doubt(
                f"the rows under {quoted(self._away)} were left off, though they name units. "
                "Check them, and delete those who are away."
            )
            return Placed(row, label, False, away=self._away)
        seat = away = ""
        if (more := _UNIT_AND_MORE.fullmatch(label)) and is_call_sign(more[1]):
            if duty.is_out_of_service(more[2]):
                label, away = more[1], more[2]
            elif is_seat(more[2]) and row.has(Kind.PERSON, Kind.LAST_NAME):
                label, seat = more[1], more[2]
        self._unit, self._under_banner, self._away = _with_type(label, row), False, ""
        return Placed(row, self._unit, True, seat, away)

    def _continue(self, row: Row, ditto: bool) -> Placed | None:
        people = row.filled(*PEOPLE, Kind.FIRST_NAME, Kind.BADGE)
        if as_count(row[Kind.CREW]) is not None and len(people) == 1 and not ditto:
            raise row.place.fault("the unit is empty. Give its call sign, or delete the row.")
        if self._unit and (self._named_once or self._under_banner or self._away or ditto):
            # A unit's name covers the rows below it when it stands to their left, with no gap.
            kinds = [column.kind for column in row.cells if column.kind in {Kind.UNIT, *PEOPLE}]
            apart = kinds[:1] != [Kind.UNIT] or row.place.row > self._last_row + 1
            if people and apart and not (self._under_banner or self._away or ditto):
                row.place.doubt(
                    f"{quoted(people[0][1])} has no unit, and was put with "
                    f"{quoted(self._unit)}. Give the unit."
                )
            return Placed(row, self._unit, False, away=self._away)
        if any(duty.is_off_duty(text) for _, text in row.filled()):
            return Placed(row, "", False, away="no unit")
        if people:
            raise row.place.fault(
                f"{quoted(people[0][1])} has no unit. Give one, or delete the row."
            )
        if duty.bears_on_staffing(text := ", ".join(text for _, text in row.filled())):
            row.place.doubt(f"{quoted(text)} has no unit, and was not read. Check the crews.")
        return None


def _is_away(label: str) -> bool:
    """`Vacation`, where a call sign should be."""
    return duty.is_off_duty(label) or bool(_NOT_ON_A_UNIT.fullmatch(words(label)))


def _is_own_unit(label: str) -> bool:
    return bool(label) and label.casefold() not in _DITTO


def _check_not_mangled(label: str, row: Row) -> None:
    """Spreadsheets turn 1E5 into a number, and 5-1 into a date."""
    months = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec"
    date = rf"\d{{4}}-\d\d-\d\d.*|\d\d?/\d\d?/\d{{2,4}}|\d\d?-({months})|({months})-\d\d"
    if re.fullmatch(rf"\d(\.\d+)?e\+\d+|{date}|\d\d?:\d\d(:\d\d)?|=.*", label, re.IGNORECASE):
        raise row.place.fault(
            f"the unit {quoted(label)} is a date, a number or a formula that a spreadsheet made. "
            "Format the column as text, and type the call sign again."
        )


def _with_type(label: str, row: Row) -> str:
    """`Engine 5`, where one column says Engine and the next says 5."""
    numbered = any(
        key(column.heading) != "unit" or "#" in column.heading
        for column, _ in row.filled(Kind.UNIT)
    )
    joined = f"{row[Kind.TYPE]} {label}"
    return joined if numbered and re.fullmatch(r"\d\d?", label) and is_call_sign(joined) else label
