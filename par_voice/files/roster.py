"""Reads a roster, laid out with a unit on each row or with a person on each row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.files import cells
from par_voice.files.table import Row, read_rows
from par_voice.files.text import quoted, read_bytes
from par_voice.incident.call_signs import CallSign
from par_voice.incident.roster import Member, Role, Roster, Unit

MOST_UNITS = 500
LARGEST_CREW = 50
_LONGEST_NAME = 60
_EMPTY_SEAT = re.compile(r"\W*(vacant|vacancy|open|unfilled|tbd|)\W*", re.IGNORECASE)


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
    path = Path(name)
    rows = read_rows(data, path)
    if people := _as_people(rows):
        units = [(crew[0], _unit_from_people(crew)) for crew in _crews(people)]
    else:
        units = [(row, _unit_from_row(row)) for row in rows]
    if not units:
        raise BadInput(f"{path} lists no units. Add a row for each, such as: Engine 7,4")
    if len(units) > MOST_UNITS:
        raise BadInput(f"{path} lists over {MOST_UNITS} units. Keep those that may respond.")
    for row, unit in units:
        _check_unit(row, unit)
    _check_nothing_is_shared(units)
    return RidingList(Roster(tuple(_with_areas_spelled_alike([unit for _, unit in units]))))


def _unit_from_row(row: Row) -> Unit:
    if not row["unit"]:
        raise row.fault("the unit is empty. Give its call sign, or delete the row.")
    crew, names = _crew_and_names(row)
    role = cells.as_role(row["role"])
    if role is None:
        raise row.fault(
            f"the role {quoted(row['role'])} is unknown. "
            "Use command, accountability, ric or supervisor, or leave it empty."
        )
    return Unit(
        name=" ".join(row["unit"].split()),
        crew=crew,
        outside=cells.outside_count(row),
        assignment=" ".join(row["assignment"].split()),
        role=role,
        aliases=cells.as_list(row["aliases"]),
        members=tuple(cells.as_member(name, agency=row["agency"]) for name in names),
        radios=cells.as_list(row["radios"]),
    )


def _crew_and_names(row: Row) -> tuple[int, list[str]]:
    size, listed = row["crew"], row["members"]
    # Headings such as Personnel and Members stand over a number in one file and names in the next.
    if not size and cells.as_count(listed) is not None:
        size, listed = listed, ""
    elif not listed and ";" in size and not re.search(r"\d", size):
        size, listed = "", size
    crew = cells.as_count(size)
    if crew is None and (size or not listed):
        raise row.fault(
            f"the crew of {quoted(row['unit'])} is {quoted(size) if size else 'empty'}. "
            "Give the number of people, such as 4."
        )
    names = cells.as_list(listed, ";\n|")
    if len(names) == 1 and len(parts := cells.as_list(listed, ",/")) > 1:
        if crew is None:
            raise row.fault(
                f"{quoted(listed)} could be one name or several. "
                "Put ; between the names, or give the crew."
            )
        names = parts if len(parts) == crew else names
    people = [name for name in names if not _EMPTY_SEAT.fullmatch(name)]
    return len(people) if crew is None else crew, people


def _as_people(rows: list[Row]) -> list[Row]:
    """The rows, if each is one person. Otherwise none."""
    units_repeat = len({_identity(row["unit"]) for row in rows}) < len(rows)
    if any(map(_person, rows)):
        counted = any(row["crew"] or row["members"] for row in rows)
        return rows if units_repeat or not counted else []
    # A heading such as Personnel may stand over one name a row.
    for column, other in (("members", "crew"), ("crew", "members")):
        names = all(_is_one_name(row[column]) and not row[other] for row in rows)
        if units_repeat and names:
            return [row.but(**{"person": row[column], column: ""}) for row in rows]
    return []


def _is_one_name(text: str) -> bool:
    return cells.as_count(text) is None and bool(re.fullmatch(r"[^\d;\n|]+", text))


def _person(row: Row) -> str:
    return row["person"] or f"{row['first name']} {row['last name']}".strip()


def _crews(rows: list[Row]) -> list[list[Row]]:
    """The rows of each unit."""
    named = [row["unit"] for row in rows if row["unit"]]
    named_once = len(set(named)) == len(named)  # as merged cells and grouped reports have it
    crews: dict[CallSign, list[Row]] = {}
    unit = ""
    for row in rows:
        unit = row["unit"] or (unit if named_once else "")
        if not unit:
            raise row.fault(f"{quoted(_person(row))} has no unit. Give one, or delete the row.")
        crews.setdefault(_identity(unit), []).append(row.but(unit=unit))
    return list(crews.values())


def _unit_from_people(rows: list[Row]) -> Unit:
    seated = [row for row in rows if not _EMPTY_SEAT.fullmatch(_person(row))]
    members: list[Member] = []
    for row in seated:
        # Staffing systems use Role for the seat: Officer, Driver.
        seat = row["role"] if cells.as_role(row["role"]) is None else ""
        member = cells.as_member(_person(row), row["rank"] or seat, row["agency"])
        if member.name in (other.name for other in members):
            raise row.fault(
                f"{quoted(member.name)} is on {quoted(row['unit'])} twice. "
                "Delete one row, or tell the two people apart."
            )
        members.append(member)
    roles = (cells.as_role(row["role"]) for row in rows)
    stated = _agreed(rows, "crew")
    if stated and cells.as_count(stated) != len(members):
        raise rows[0].fault(
            f"the crew of {quoted(rows[0]['unit'])} is {quoted(stated)}, but {len(members)} "
            "are listed. Give each person one row."
        )
    return Unit(
        name=" ".join(rows[0]["unit"].split()),
        crew=len(members),
        outside=sum(map(cells.outside_count, seated)),
        assignment=" ".join(_agreed(rows, "assignment").split()),
        role=next(filter(None, roles), Role.CREW),
        aliases=_gathered(rows, "aliases"),
        members=cells.officer_first(members),
        radios=_gathered(rows, "radios"),
    )


def _agreed(rows: list[Row], column: str) -> str:
    """The one value that a unit's rows give."""
    value = next((row[column] for row in rows if row[column]), "")
    for row in rows:
        if row[column].casefold() not in ("", value.casefold()):
            raise row.fault(
                f"the {column} of {quoted(row['unit'])} is {quoted(row[column])} here and "
                f"{quoted(value)} above. Make them agree."
            )
    return value


def _gathered(rows: list[Row], column: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(item for row in rows for item in cells.as_list(row[column])))


def _check_unit(row: Row, unit: Unit) -> None:
    name = quoted(unit.name)
    for sign in (unit.name, *unit.aliases):
        if len(sign) > _LONGEST_NAME or not re.search(r"[^\W_]", sign):
            raise row.fault(f"{quoted(sign)} is not a call sign. Give it as said on the radio.")
    if not 1 <= unit.crew <= LARGEST_CREW:
        raise row.fault(
            f"{name} has a crew of {unit.crew}. "
            f"Give a number from 1 to {LARGEST_CREW}, or take the unit off the roster."
        )
    if unit.outside > unit.crew:
        raise row.fault(
            f"{name} has {unit.outside} outside, but a crew of {unit.crew}. "
            "The crew includes those who stay outside."
        )
    if len(unit.members) > unit.crew:
        raise row.fault(
            f"{name} names {len(unit.members)} members, but has a crew of {unit.crew}. "
            "Make them agree."
        )


def _check_nothing_is_shared(units: list[tuple[Row, Unit]]) -> None:
    """A call sign or a radio that fits two units could credit the wrong one."""
    owners: dict[CallSign | str, tuple[Row, Unit]] = {}
    for row, unit in units:
        claims: list[tuple[str, str, CallSign | str]] = [
            ("call sign", unit.name, _identity(unit.name)),
            *(("alias", alias, _identity(alias)) for alias in unit.aliases),
            *(("radio", radio, radio) for radio in unit.radios),
        ]
        for what, spelling, key in claims:
            first_row, owner = owners.setdefault(key, (row, unit))
            if owner is not unit:
                raise row.fault(
                    f"the {what} {quoted(spelling)} already belongs to {quoted(owner.name)} on "
                    f"row {first_row.number}. Remove one of them, or tell them apart."
                )


def _identity(call_sign: str) -> CallSign:
    """Equal for all spellings of a unit: `E-1`, `Engine 01` and `Engine One`."""
    head, _, last = call_sign.rpartition(" ")
    number = cells.as_count(last) if last.isalpha() else None
    sign = CallSign.parse(call_sign if number is None else f"{head} {number}")
    return replace(sign, number=sign.number.lstrip("0"))


def _with_areas_spelled_alike(units: list[Unit]) -> Iterator[Unit]:
    spellings: dict[str, str] = {}
    for unit in units:
        area = spellings.setdefault(unit.assignment.casefold(), unit.assignment)
        yield replace(unit, assignment=area)
