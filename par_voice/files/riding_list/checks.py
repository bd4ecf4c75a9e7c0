"""Checks on a riding list as a whole."""

import re
from dataclasses import replace

from par_voice.errors import BadInput
from par_voice.files.riding_list import duty
from par_voice.files.riding_list.cells import as_count, as_role, is_call_sign, words
from par_voice.files.riding_list.entries import Entry
from par_voice.files.riding_list.headings import ONE_PERSON, PEOPLE, Kind
from par_voice.files.riding_list.places import Place
from par_voice.files.riding_list.rows import Row
from par_voice.files.text import quoted
from par_voice.incident.terms.roster import Unit
from par_voice.incident.terms.written_call_signs import ABBREVIATIONS, CallSign

LARGEST_CREW = 50
_LONGEST_NAME = 60
_RIDES_ALONE = re.compile(r"\b(battalion|chief|car|safety|command|deputy|district|ems)\b")
_DATE = re.compile(r"\d+[-/.]\d+[-/.]\d+")

Crew = tuple[Unit, list[Entry]]


def identity(call_sign: str) -> CallSign:
    """Equal for all spellings of a unit: `E-1`, `Engine 01` and `Engine One`."""
    head, _, last = call_sign.rpartition(" ")
    number = as_count(last) if last.isalpha() else None
    sign = CallSign.parse(call_sign if number is None else f"{head} {number}")
    return replace(sign, number=sign.number.lstrip("0"))


def check_listed_once(entry: Entry, above: list[Entry]) -> None:
    """`above` holds the earlier rows about the same unit."""
    if not above:
        return
    place, first = entry.row.place, above[0].row.place
    if place.sheet != first.sheet and entry.unit and not entry.left_off:
        raise BadInput(
            f"{place.file} has {quoted(entry.unit)} on each of the sheets {quoted(first.sheet)}, "
            f"{quoted(place.sheet)}. Hide all but today's, or save that one as CSV."
        )
    if _is_whole_crew(entry) and (twin := next(filter(_is_whole_crew, above), None)):
        raise place.fault(
            f"the call sign {quoted(entry.unit)} already belongs to {quoted(twin.unit)} on "
            f"row {twin.row.place.row}. Remove one of them, or tell them apart."
        )


def _is_whole_crew(entry: Entry) -> bool:
    one_person = entry.count <= 1 and entry.row.has(*ONE_PERSON)
    return entry.repeats_unit and not one_person and bool(entry.stated or len(entry.riders) > 1)


def check_sheet_title(sheet: Place) -> None:
    """One of several sheets that were read."""
    if duty.names_a_shift(sheet.sheet) or duty.bears_on_staffing(sheet.sheet):
        sheet.doubt(
            f"{quoted(sheet.sheet)} was read with the other sheets. Hide it if it is not on duty."
        )


def check_unit(unit: Unit, entries: list[Entry]) -> None:
    name, place = quoted(unit.name), entries[0].row.place
    for sign in (unit.name, *unit.aliases):
        if len(sign) > _LONGEST_NAME or not re.search(r"[^\W_]", sign) or sign.startswith("#REF"):
            raise place.fault(f"{quoted(sign)} is not a call sign. Give it as said on the radio.")
    if unit.crew > LARGEST_CREW:
        raise place.fault(f"{name} has a crew of {unit.crew}. Give at most {LARGEST_CREW}.")
    if unit.outside > unit.crew:
        raise place.fault(
            f"{name} has {unit.outside} outside, but a crew of {unit.crew}. "
            "The crew includes those who stay outside."
        )
    if _is_odd_call_sign(unit, entries):
        place.doubt(f"{name} was read as one unit. Give only its call sign, as said on the radio.")
    for entry in entries:
        if _may_differ(entry.unit, unit.name):
            entry.row.place.doubt(
                f"{quoted(entry.unit)} and {name} were read as one unit. "
                "If they are one, spell them alike. If they are two, spell each in full."
            )


def _is_odd_call_sign(unit: Unit, entries: list[Entry]) -> bool:
    """Two call signs, a call sign with a remark, or a heading such as Float."""
    if is_call_sign(unit.name):
        return False
    if re.search(r"\d.*[^\W\d].*\d|[/&(*?]", unit.name) and not re.fullmatch(r"\w{,6}", unit.name):
        return True
    if duty.mentions_absence(unit.name):
        return True
    known = unit.role or as_role(unit.name) or _RIDES_ALONE.search(unit.name.casefold())
    return not (identity(unit.name).number or known or any(entry.stated for entry in entries))


def _may_differ(one: str, other: str) -> bool:
    """T1 may be a tanker beside Truck 1, and Engine 1-12 is not Engine 11-2."""
    first, second = CallSign.as_written(one), CallSign.as_written(other)
    unclear = any(len(ABBREVIATIONS.get(word, ())) > 1 for word in first.words + second.words)
    digits = [re.findall(r"\d+", each) for each in (one, other)]
    grouped_apart = digits[0] != digits[1] and max(map(len, digits)) > 1
    return grouped_apart or (unclear and first.words != second.words)


def check_nothing_is_shared(crews: list[Crew]) -> None:
    """A call sign or a radio that fits two units could credit the wrong one."""
    owners: dict[CallSign | str, tuple[Row, Unit]] = {}
    for unit, entries in crews:
        row = entries[0].row
        claims: list[tuple[str, str, CallSign | str]] = [
            ("call sign", unit.name, identity(unit.name)),
            *(("alias", alias, identity(alias)) for alias in unit.aliases),
            *(("radio", radio, radio) for radio in unit.radios),
        ]
        for what, spelling, key in claims:
            first_row, owner = owners.setdefault(key, (row, unit))
            if owner is not unit:
                raise row.place.fault(
                    f"the {what} {quoted(spelling)} already belongs to {quoted(owner.name)} on "
                    f"row {first_row.place.row}. Remove one of them, or tell them apart."
                )


def check_people(crews: list[Crew]) -> None:
    """Where names give the crews: each person rides once, and more than officers are named."""
    named = [(unit, entries) for unit, entries in crews if not any(e.stated for e in entries)]
    seen: dict[tuple[str, str], Unit] = {}
    for unit, entries in named:
        for rider in (rider for entry in entries for rider in entry.riders):
            other = seen.setdefault((rider.member.name.casefold(), rider.row[Kind.BADGE]), unit)
            if other is not unit:
                rider.row.place.doubt(
                    f"{quoted(rider.member.name)} was counted on both {quoted(other.name)} and "
                    f"{quoted(unit.name)}. Keep one, or tell the two people apart."
                )
    typed = any(is_call_sign(unit.name) for unit, _ in crews)
    only_ones = all(unit.crew == 1 for unit, _ in named)
    for unit, entries in named:
        if unit.crew > 1 or _RIDES_ALONE.search(" ".join(identity(unit.name).words)):
            continue
        place = entries[0].row.place
        lists = [text for entry in entries for _, text in entry.row.filled(Kind.MEMBERS)]
        if only_ones:
            place.doubt(
                "each unit has one name, and was read as a crew of one. "
                "Name everyone, or add a column headed Total."
            )
        elif lists or (typed and not is_call_sign(unit.name)):
            place.doubt(
                f"{quoted(unit.name)} was read as a crew of one. Check its call sign and its "
                "names. If it is right, add a column headed Total."
            )


def check_one_shift(entries: list[Entry]) -> None:
    """A list of several platoons or days."""
    firsts: dict[str, str] = {}
    for entry in entries:
        starts = entry.row.filled(Kind.START)
        dates = [(column, day[0]) for column, text in starts if (day := _DATE.search(text))]
        shifts = entry.row.filled(Kind.SHIFT) + dates
        for column, text in shifts if entry.count or entry.stated else ():
            first = firsts.setdefault(column.heading, text)
            if words(first) != words(text):
                entry.row.place.doubt(
                    f"there is more than one shift or day under {quoted(column.heading)}, and "
                    "all were counted. Keep only those who are on duty."
                )


def check_total(totals: list[Row], units: list[Unit]) -> None:
    """A list's own total shows a row that was lost, or one that was counted in error."""
    if len(totals) != 1 or "sub" in totals[0].filled()[0][1].casefold():
        return
    numbers = [as_count(text) for _, text in totals[0].filled(*PEOPLE - {Kind.MINIMUM})]
    people = sum(unit.crew for unit in units)
    if len(numbers) == 1 and numbers[0] not in (None, people, len(units)):
        totals[0].place.doubt(
            f"the total is {numbers[0]}, but the crews that were read come to {people}. "
            "Check each crew."
        )
