"""Makes one unit of all the rows about it, and checks that they agree."""

import re
from collections import Counter

from par_voice.files.riding_list import duty
from par_voice.files.riding_list.cells import (
    NO,
    OFFICERS,
    YES,
    as_count,
    as_list,
    as_role,
    known_rank,
)
from par_voice.files.riding_list.checks import identity
from par_voice.files.riding_list.entries import Entry, Rider
from par_voice.files.riding_list.headings import ONE_PERSON, Kind, key
from par_voice.files.riding_list.rows import Row
from par_voice.files.riding_list.seats import seat_riders
from par_voice.files.text import quoted
from par_voice.incident.terms.roster import Member, Role, Unit

_LARGEST_COMPANY = 8
# Beside a column for the officer, any other heading may count only the rest.
_EVERYONE = re.compile("total|staffing|persons|board|duty|head|strength|size|man(power|ning)|^par")


def make_unit(entries: list[Entry]) -> Unit | None:
    """None for a unit that nobody rides."""
    first = entries[0]
    on_duty = [entry for entry in entries if entry.count or entry.stated is not None]
    riders = seat_riders(entries)
    crew = _crew(entries, riders)
    if not crew:
        _report_unstaffed(entries)
        return None
    _check_one_company(on_duty, riders)
    if len(on_duty) == 1 and (first.stated or 0) > 1:
        # Beside a number, a lone Name may be the apparatus's own.
        riders = [
            rider for rider in riders if rider.column.kind != Kind.PERSON or rider.member.rank
        ]
    members = [rider.member for rider in riders]
    if len({(rider.row.place, rider.column) for rider in riders}) > 1:
        members.sort(key=_seniority)
    rows = [entry.row for entry in entries if entry in on_duty or not entry.left_off]
    return Unit(
        name=first.unit,
        crew=crew,
        outside=sum(_outside(entry.row) for entry in entries if _counts_outside(entry)),
        assignment=" ".join(_assignment(rows, first.unit).split()),
        role=_role(entries),
        aliases=_gathered(rows, Kind.ALIASES),
        members=tuple(members),
        radios=_gathered(rows, Kind.RADIOS),
    )


def _crew(entries: list[Entry], riders: list[Rider]) -> int:
    name = quoted(entries[0].unit)
    listed = len(riders) + sum(entry.unnamed for entry in entries)
    empty_seats = sum(entry.empty_seats for entry in entries)
    if empty_seats and listed:
        entries[0].row.place.note(f"empty seats on {name} are not counted ({empty_seats}).")
    stating = [entry for entry in entries if entry.stated is not None]
    if not stating:
        _check_listed(entries, listed)
        return listed
    entry = stating[0]
    stated, place = entry.stated or 0, entry.row.place
    one_a_row = sum(each.count == 1 for each in entries) > 1
    if len({each.stated for each in stating}) > 1 or (
        one_a_row and stating[1:] and stated != listed
    ):
        raise place.fault(
            f"the crew of {name} is {stated}, but {listed} are listed. Give each person one row."
        )
    if stated and len(as_list(entry.row[Kind.MEMBERS], ";\n|")) - empty_seats > stated < listed:
        raise place.fault(
            f"{name} names {listed} members, but has a crew of {stated}. Make them agree."
        )
    seated = [rider for rider in riders if rider.column.kind is Kind.SEAT]
    gaps = empty_seats or one_a_row or seated[1:] or any(each.left_off for each in entries)
    if listed > stated or (listed < stated and gaps):
        place.doubt(
            f"{name} has a crew of {stated}, but {listed} are listed. "
            f"It was read as {max(stated, listed)}. Make them agree."
        )
    elif seated and listed < stated and not _EVERYONE.search(key(entry.stated_under)):
        place.doubt(
            f"the number under {quoted(entry.stated_under)} was taken to include the person "
            f"under {quoted(seated[0].column.heading)}. If it does, head it Total."
        )
    return max(stated, listed)


def _check_listed(entries: list[Entry], listed: int) -> None:
    """With no number to go by, each name must be beyond doubt."""
    name = quoted(entries[0].unit)
    for entry in entries:
        for doubt in entry.unsure:
            entry.row.place.doubt(doubt)
        kinds = {rider.column.kind for rider in entry.riders}
        if kinds == {Kind.PERSON} and entry.count > 1 and sum(e.count > 0 for e in entries) > 1:
            entry.row.place.doubt(
                f"{quoted(entry.row[Kind.PERSON])} was counted as {entry.count} people. "
                "Give each person a row."
            )
        # Officers, Drivers and Firefighters add up. Firefighters and Paramedics may overlap.
        numbers = [each for each, text in entry.row.filled(Kind.SEAT) if as_count(text)]
        by_rank = any(known_rank(each.heading.rstrip("s")) in OFFICERS for each in numbers)
        overlap = bool(numbers) and entry.unnamed > 0 and (bool(kinds) or not by_rank)
        if overlap or {Kind.PERSON, Kind.MEMBERS} <= kinds:
            entry.row.place.doubt(
                f"the crew of {name} was added up from several columns, to {listed}. "
                "Check it, and add a column headed Total."
            )
    if listed > _LARGEST_COMPANY:
        entries[0].row.place.doubt(
            f"{name} has {listed} people, which may be more than one shift. "
            "If that is right, add a column headed Total."
        )


def _report_unstaffed(entries: list[Entry]) -> None:
    first = entries[0]
    row, name = first.row, quoted(first.unit)
    if any(each.stated == 0 or each.empty_seats or each.left_off for each in entries) or (
        row.has(Kind.SEAT) and not row.has(Kind.CREW) and identity(first.unit).number
    ):
        if first.unit and not duty.is_off_duty(first.unit):
            row.place.note(f"{name} is unstaffed, and is left off.")
    elif row.has(Kind.CREW) and not row.has(Kind.PERSON, Kind.LAST_NAME, Kind.SEAT):
        raise row.place.fault(
            f"the crew of {name} is empty. Give the number of people, or 0 if it is unstaffed."
        )
    else:
        row.place.doubt(
            f"{name} has nobody on it, and is left off. Add its crew, or write Unstaffed."
        )


def _check_one_company(entries: list[Entry], riders: list[Rider]) -> None:
    """Two units of one name, or two shifts of one unit, would be read as one large crew."""
    name = quoted(entries[0].unit)
    for entry in entries[1:]:
        for column, text in entry.row.filled(Kind.STATION, Kind.TYPE, Kind.AGENCY):
            above = entries[0].row.cells.get(column)
            if above and above.casefold() != text.casefold():
                entry.row.place.doubt(
                    f"{name} has both {quoted(above)} and {quoted(text)} under "
                    f"{quoted(column.heading)}, and was read as one unit. "
                    "If it is two, give each its own call sign."
                )
    officers = Counter(rider.member.rank for rider in riders if rider.member.rank in OFFICERS)
    if entries[1:] and (twice := [rank for rank, count in officers.items() if count > 1]):
        entries[0].row.place.doubt(
            f"{name} has more than one {twice[0]}, and all were counted. "
            "Check that they are one crew, on one shift."
        )


def _seniority(member: Member) -> int:
    return OFFICERS.index(member.rank) if member.rank in OFFICERS else len(OFFICERS)


def _counts_outside(entry: Entry) -> bool:
    """An empty seat's tick does not count, nor does that of somebody who is away."""
    return bool(entry.count or entry.stated) or not (entry.left_off or entry.row.has(*ONE_PERSON))


def _outside(row: Row) -> int:
    """A tick stands for the one inverted tag."""
    word = row[Kind.OUTSIDE].casefold()
    if not word or word in NO:
        return 0
    count = 1 if word in {*YES, "driver", "engineer"} else as_count(word)
    if count is None:
        raise row.place.fault(
            f"outside is {quoted(row[Kind.OUTSIDE])}. "
            "Give how many stay with the apparatus, or leave it empty."
        )
    return count


def _assignment(rows: list[Row], unit: str) -> str:
    given = [row for row in rows if row[Kind.ASSIGNMENT]]
    for row in given:
        here, above = row[Kind.ASSIGNMENT], given[0][Kind.ASSIGNMENT]
        if here.casefold() != above.casefold():
            raise row.place.fault(
                f"the assignment of {quoted(unit)} is {quoted(here)} here and "
                f"{quoted(above)} above. Make them agree."
            )
    return given[0][Kind.ASSIGNMENT] if given else ""


def _role(entries: list[Entry]) -> Role:
    roles = []
    for entry in entries:
        text = entry.row[Kind.ROLE]
        roles.append(as_role(text))
        # On a person's row, it is their seat.
        if roles[-1] is None and not entry.row.has(*ONE_PERSON):
            raise entry.row.place.fault(
                f"the role {quoted(text)} is unknown. "
                "Use command, accountability, ric or supervisor, or leave it empty."
            )
    return next(filter(None, roles), Role.CREW)


def _gathered(rows: list[Row], kind: Kind) -> tuple[str, ...]:
    texts = (text for row in rows for _, text in row.filled(kind))
    return tuple(dict.fromkeys(item for text in texts for item in as_list(text)))
