"""What each row of a table says: which unit it is about, and who on it is riding."""

import re
from dataclasses import dataclass, field, replace

from par_voice.files.riding_list import duty
from par_voice.files.riding_list.cells import YES, as_count, as_role, is_seat, known_rank
from par_voice.files.riding_list.headings import ONE_PERSON, Kind, key, preference
from par_voice.files.riding_list.names import Commas, People, comma_style, read_people
from par_voice.files.riding_list.rows import Column, Row
from par_voice.files.riding_list.sections import Placed
from par_voice.files.text import quoted
from par_voice.incident.terms.roster import Member

_GUESTS = re.compile(r"observ|student|ride.?along|explorer|cadet|intern\b|chaplain|guest", re.I)
_NAME = Column("Name", Kind.PERSON)
_STAFFED = {"onduty", "working", "active", "inservice"}
_BESIDE_THE_NAMES = (
    *(Kind.STATUS, Kind.ABSENT, Kind.NOTES, Kind.RANK, Kind.ROLE, Kind.ASSIGNMENT, Kind.DETAIL),
    *(Kind.SHIFT, Kind.START, Kind.END, Kind.HOURS, Kind.STATION, Kind.TYPE, Kind.RADIOS),
    Kind.BACKGROUND,
)


@dataclass(frozen=True)
class Rider:
    member: Member
    row: Row
    column: Column
    start: str = ""
    end: str = ""


@dataclass(eq=False)
class Entry:
    row: Row
    unit: str
    repeats_unit: bool  # the call sign is on this row, and not only above it
    stated: int | None = None  # the crew, where a number gives it
    stated_under: str = ""
    riders: list[Rider] = field(default_factory=list)
    unnamed: int = 0
    empty_seats: int = 0
    left_off: bool = False  # somebody on it, or the whole unit
    unsure: list[str] = field(default_factory=list)  # doubts that a stated crew would settle

    @property
    def count(self) -> int:
        return len(self.riders) + self.unnamed


def read_entries(rows: list[Placed]) -> list[Entry]:
    named = [
        cell for each in rows for cell in each.row.filled(Kind.MEMBERS, Kind.PERSON, Kind.SEAT)
    ]
    commas = comma_style(
        (text for column, text in named if not _is_list(column)),
        (text for column, text in named if _is_list(column)),
    )
    # Where a tick means present, no tick may mean absent.
    ticked = {
        column
        for each in rows
        for column, text in each.row.filled(Kind.STATUS)
        if text.casefold() in YES
    }
    entries = []
    for placed in rows:
        entry = Entry(placed.row, placed.unit, repeats_unit=placed.repeats_unit)
        cells = _name_cells(entry)
        _read_count(entry, cells)
        for column, text in cells:
            _read_names(entry, column, text, commas, placed.seat)
        if reason := placed.away or _why_away(entry, ticked):
            _leave_off(entry, reason)
        entries.append(entry)
    return entries


def _is_list(column: Column) -> bool:
    plural = column.kind is Kind.SEAT and key(column.heading).endswith("s")
    return plural or column.kind in (Kind.CREW, Kind.MEMBERS)


def _name_cells(entry: Entry) -> list[tuple[Column, str]]:
    row = entry.row
    cells = row.filled(Kind.CREW, Kind.MEMBERS, Kind.PERSON, Kind.SEAT)
    if not row[Kind.PERSON]:
        if name := f"{row[Kind.FIRST_NAME]} {row[Kind.LAST_NAME]}".strip():
            cells.append((_NAME, name))
        elif row[Kind.BADGE] and not cells:
            cells.append((_NAME, row[Kind.BADGE]))
            if row.has(Kind.PERSON, Kind.LAST_NAME):
                row.place.doubt(f"{quoted(row[Kind.BADGE])} has no name, but was counted. Add it.")
    return cells


def _read_count(entry: Entry, cells: list[tuple[Column, str]]) -> None:
    """Takes the cells that hold a number of people out of `cells`."""
    place = entry.row.place
    for column, text in sorted(cells, key=lambda cell: (cell[0].kind, preference(cell[0].heading))):
        count = as_count(text)
        if column.kind is Kind.CREW and (duty.is_empty_seat(text) or duty.is_off_duty(text)):
            count = 0 if not re.search(r"tb[ad]|to be|\?", text, re.IGNORECASE) else None
        if count is None and column.kind is Kind.CREW and not re.fullmatch(r"\D*[;\n]\D*", text):
            if entry.stated is None:
                raise place.fault(
                    f"the crew of {quoted(entry.unit)} is {quoted(text)}. "
                    "Give the number of people, such as 4."
                )
        elif count is None or column.kind is Kind.PERSON:
            continue
        elif column.kind is Kind.SEAT:
            if count > 6:  # an employee's number
                continue
            entry.unnamed += count
        elif entry.stated is None:
            entry.stated, entry.stated_under = count, column.heading
        if column.kind is not Kind.SEAT and count != entry.stated:
            place.doubt(
                f"{quoted(entry.unit)} has {entry.stated} under {quoted(entry.stated_under)}, "
                f"which was used, but {quoted(text)} under {quoted(column.heading)}. Keep one."
            )
        cells.remove((column, text))


def _read_names(entry: Entry, column: Column, text: str, commas: Commas, seat: str) -> None:
    row = entry.row
    is_list = _is_list(column)
    people = read_people(text, is_list, commas, entry.stated)
    if column.kind is Kind.SEAT and not is_list and people.count > 1:
        people.unsure.append(
            f"{quoted(text)} puts {people.count} people in one seat, and all were counted. "
            "Keep whoever is riding."
        )
    _report(people, entry)
    # Staffing systems use Role for the seat: Officer, Driver.
    role = row[Kind.ROLE] if as_role(row[Kind.ROLE]) is None else ""
    own = column.heading if column.kind is Kind.SEAT and is_seat(column.heading) else ""
    rank = own or (seat or row[Kind.RANK] or role if people.count == 1 else "")
    rank = known_rank(re.sub(r"s$|\W*\d+$", "", rank)) or rank
    start, end = _tour(row)
    for member in people.members:
        member = replace(member, rank=member.rank or rank, agency=member.agency or row[Kind.AGENCY])
        entry.riders.append(Rider(member, row, column, start, end))


def _report(people: People, entry: Entry) -> None:
    entry.unnamed += people.unnamed
    entry.empty_seats += people.empty_seats
    entry.unsure += people.unsure
    entry.left_off |= bool(people.away)
    for doubt in people.doubts:
        entry.row.place.doubt(doubt)
    for text in people.away:
        entry.row.place.note(f"{quoted(text)} on {quoted(entry.unit)} is not counted.")


def _tour(row: Row) -> tuple[str, str]:
    start, end = (" ".join(text for _, text in row.filled(each)) for each in (Kind.START, Kind.END))
    if start or end:
        return start, end
    start, _, end = re.sub(r" ?(?:\u2013|-| to ) ?", "-", row[Kind.HOURS]).partition("-")
    return start, end


def _why_away(entry: Entry, ticked: set[Column]) -> str:
    """The words that take the row off duty, if any do so for certain."""
    row = entry.row
    if not entry.count and not entry.stated:
        entry.left_off |= any(duty.is_out_of_service(text) for _, text in row.filled())
    one_person = entry.count == 1 and not row.has(Kind.SEAT) and row.has(*ONE_PERSON)
    for column, text in row.filled(*_BESIDE_THE_NAMES):
        status = column.kind is Kind.STATUS
        # A unit that is not available may be the one that is at the fire.
        plain_no = duty.is_no(text) and (one_person or key(column.heading) in _STAFFED)
        if duty.is_out_of_service(text) or (status and plain_no):
            return f"{column.heading}: {text}"
        if column.kind is Kind.ABSENT and (text.casefold() in YES or duty.is_off_duty(text)):
            text, status = "absent", True
        if one_person and duty.is_off_duty(text) and (status or text != "OFF"):
            return f"{column.heading}: {row.cells[column]}"
        if (entry.count or entry.stated or status) and _casts_doubt(column, text, entry):
            row.place.doubt(
                f"{quoted(row.cells[column])} under {quoted(column.heading)} was not acted on. "
                f"Check who is riding {quoted(entry.unit)}, then clear the cell."
            )
    for column in ticked & row.cells.keys():
        if not row.cells[column] and (entry.count or entry.stated):
            row.place.doubt(
                f"{_who(entry)} has nothing under {quoted(column.heading)}, but was counted. "
                "Put yes or no."
            )
    return ""


def _casts_doubt(column: Column, text: str, entry: Entry) -> bool:
    """Whether a cell beside the names may change who is riding."""
    names = {word for rider in entry.riders for word in rider.member.name.casefold().split()}
    names_a_rider = any(
        len(word) > 2 and word in names for word in re.split(r"\W+", text.casefold())
    )
    by_names = entry.stated is None
    match column.kind:
        case Kind.STATUS:
            return not duty.is_on_duty(text)
        case Kind.ABSENT:
            return names_a_rider or (entry.count == 1 and not duty.is_no(text))
        case Kind.NOTES if not duty.is_on_duty(text) and not is_seat(text):
            unknown = by_names and not duty.is_about_equipment(text)
            return names_a_rider or unknown or duty.bears_on_staffing(text)
        case Kind.RADIOS:  # a list with bare commas spills its names into the next columns
            return by_names and text.istitle() and not re.search(r"\d", text)
        case Kind.BACKGROUND:
            return duty.is_off_duty(text)
    return bool(duty.mentions_absence(text) or _GUESTS.search(text))


def _leave_off(entry: Entry, reason: str) -> None:
    if entry.count or entry.stated:
        entry.row.place.note(f"{_who(entry)} is left off ({quoted(reason)}).")
    entry.riders, entry.unnamed, entry.unsure, entry.left_off = [], 0, [], True
    entry.stated = None


def _who(entry: Entry) -> str:
    one_name = entry.count == 1 and entry.riders
    return quoted(entry.riders[0].member.name if one_name else entry.unit)
