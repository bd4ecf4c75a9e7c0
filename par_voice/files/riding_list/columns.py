"""Settles what each column of a table holds, now that its cells can be seen."""

import re
from itertools import pairwise

from par_voice.files.riding_list.cells import NO, YES, as_count, is_call_sign, is_seat, known_rank
from par_voice.files.riding_list.headings import Kind, key, preference
from par_voice.files.riding_list.rows import Column, Row
from par_voice.files.text import quoted

_NAMES = (Kind.MEMBERS, Kind.PERSON, Kind.LAST_NAME)
_ONE_OF_EACH = (Kind.RANK, Kind.ROLE, Kind.OUTSIDE, Kind.ASSIGNMENT, Kind.AGENCY)


def settle_columns(table: list[Row]) -> None:
    """Changes each column's kind where its cells belie its heading. Doubts what is left unknown."""
    columns = _Columns(table)
    columns.choose_unit()
    columns.tell_numbers_from_names()
    columns.choose_among_alike()
    columns.continue_under_blank_headings()
    for row in table:
        for column, text in row.filled(Kind.UNKNOWN, Kind.BLANK):
            column.kind = Kind.IGNORED
            name = f"the column {quoted(column.heading)}" if column.heading else "a column"
            row.place.doubt(
                f"{name} was not read, as its heading is not known. It holds {quoted(text)}. "
                "If it holds people, head it Members. If it does not matter, head it Ignore."
            )


class _Columns:
    def __init__(self, table: list[Row]) -> None:
        self._table = table
        self._texts: dict[Column, list[str]] = {}
        for row in table:
            for column in row.cells:
                self._texts.setdefault(column, [])
            for column, text in row.filled():
                self._texts[column].append(text)

    def _of(self, *kinds: Kind) -> list[Column]:
        found = (column for column in self._texts if column.kind in kinds)
        return sorted(found, key=lambda column: preference(column.heading))

    def _mostly_call_signs(self, column: Column) -> bool:
        texts = self._texts[column]
        return sum(map(is_call_sign, texts)) > len(texts) / 2

    def _one_person_a_row(self) -> bool:
        units = [row[Kind.UNIT] for row in self._table]
        return len(set(units)) < len(units) or "" in units

    def choose_unit(self) -> None:
        """Of Company and Truck, the one that tells the most units apart."""
        headed = self._of(Kind.UNIT)
        if not headed:
            others = self._of(Kind.UNKNOWN, Kind.BLANK, Kind.ASSIGNMENT, Kind.SHIFT, Kind.STATION)
            for column in list(filter(self._mostly_call_signs, others))[:1]:
                column.kind = Kind.UNIT
            return
        unit = headed[0]
        if not key(unit.heading).startswith(("unit", "callsign")):
            unit = max(headed, key=lambda c: (self._mostly_call_signs(c), len(set(self._texts[c]))))
        for column in headed:
            # Where the others differ within a unit, it may be two: see `crews`.
            column.kind = Kind.UNIT if column is unit else Kind.STATION

    def tell_numbers_from_names(self) -> None:
        """Crew, Members and On Duty stand over numbers in one file and names in the next."""
        for column, texts in self._texts.items():
            numbers = [as_count(text) for text in texts]
            ticks = all(text.casefold() in YES | NO for text in texts)
            if key(column.heading) == "onduty" and not ticks:
                named = self._of(*_NAMES, Kind.SEAT, Kind.BADGE)
                if not named or any((number or 0) > 1 for number in numbers):
                    column.kind = Kind.CREW
            if key(column.heading) == "firefighters" and self._of(Kind.SEAT):
                column.kind = Kind.SEAT
            elif column.kind is Kind.CREW and texts and numbers.count(None) == len(texts):
                if not any(re.match(r"[\W\d]", text) for text in texts) and (
                    self._one_person_a_row()
                    or self._of(Kind.SEAT)
                    or any(re.search(r"[;\n|,/&+ ]", text) for text in texts)
                ):
                    column.kind = Kind.MEMBERS
            elif column.kind is Kind.PERSON and texts and all((n or 0) > 99 for n in numbers):
                column.kind = Kind.BADGE
            elif column.kind is Kind.SEAT and texts and ticks and self._of(*_NAMES):
                column.kind = Kind.IGNORED  # "Paramedic: yes"
            elif column.kind is Kind.ASSIGNMENT and any(map(known_rank, texts)):
                column.kind = Kind.RANK if self._one_person_a_row() else Kind.ASSIGNMENT
        for column in self._of(Kind.MEMBERS):
            one_each = not any(re.search(r"[;\n|]", text) for text in self._texts[column])
            if one_each and self._one_person_a_row() and not self._of(Kind.PERSON, Kind.SEAT):
                column.kind = Kind.PERSON
        if self._of(Kind.MINIMUM) and not self._of(Kind.CREW, Kind.SEAT, Kind.BADGE, *_NAMES):
            column = self._of(Kind.MINIMUM)[0]
            column.kind = Kind.CREW
            self._table[0].place.doubt(
                f"the crews were taken from {quoted(column.heading)}, which may not be who "
                "rides today. Add a column headed Crew."
            )

    def choose_among_alike(self) -> None:
        persons = self._of(Kind.PERSON)
        for column in persons:
            repeated = sum(key(each.heading) == key(column.heading) for each in persons) > 1
            if repeated or (is_seat(column.heading) and (persons[1:] or self._of(Kind.SEAT))):
                column.kind = Kind.SEAT
        for kind in (Kind.PERSON, *_ONE_OF_EACH):
            for column in [each for each in self._of(kind) if self._texts[each]][1:]:
                column.kind = Kind.UNKNOWN if kind in (Kind.PERSON, Kind.OUTSIDE) else Kind.DETAIL

    def continue_under_blank_headings(self) -> None:
        """As where Crew is merged over four columns. One column more could be first names."""
        listed = (Kind.MEMBERS, Kind.PERSON, Kind.SEAT, Kind.CREW)
        blank = [each for each in self._of(Kind.BLANK) if self._texts[each]]
        if len(blank) < 2 or self._one_person_a_row():
            return
        for left, column in pairwise(self._texts):
            names = not any(
                re.search(r"\d", text) for each in (left, column) for text in self._texts[each]
            )
            if column in blank and left.kind in listed and names:
                left.kind = column.kind = Kind.SEAT
