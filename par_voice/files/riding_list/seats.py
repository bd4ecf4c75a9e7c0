"""One rider for each seat of a unit, where a list names more."""

import re
from dataclasses import replace

from par_voice.files.riding_list.checks import LARGEST_CREW
from par_voice.files.riding_list.entries import Entry, Rider
from par_voice.files.riding_list.headings import Kind
from par_voice.files.text import quoted


def seat_riders(entries: list[Entry]) -> list[Rider]:
    """`entries` are all the rows about one unit."""
    first = entries[0]
    named = [rider for entry in entries for rider in entry.riders]
    if len(named) > 4 * LARGEST_CREW:
        raise first.row.place.fault(
            f"{quoted(first.unit)} has {len(named)} names. Keep only this shift's."
        )
    return _distinct(_join_reliefs(named, first), first)


def _join_reliefs(riders: list[Rider], first: Entry) -> list[Rider]:
    """Where one person relieves another, the two are one seat."""
    tours = {(rider.start, rider.end) for rider in riders}
    if len(tours) < 2:
        return riders
    seats: list[Rider] = []
    for rider in riders:
        for at, seat in enumerate(seats):
            before, after = (seat, rider) if seat.end == rider.start else (rider, seat)
            # Somebody must be on for the whole of both tours, or these are two shifts.
            whole = (before.start, after.end)
            part = whole not in ((seat.start, seat.end), (rider.start, rider.end))
            if before.end == after.start and whole in tours and part:
                names = dict.fromkeys((before.member.name, after.member.name))
                member = replace(seat.member, name=" or ".join(names))
                seats[at] = replace(seat, member=member, start=whole[0], end=whole[1])
                rider.row.place.note(f"{quoted(member.name)} is one seat, in two tours.")
                break
        else:
            seats.append(rider)
    if len({(seat.start, seat.end) for seat in seats}) > 1:
        first.row.place.doubt(
            f"the people on {quoted(first.unit)} have different hours, and all {len(seats)} "
            "were counted. Keep those who are riding now."
        )
    return seats


def _distinct(riders: list[Rider], first: Entry) -> list[Rider]:
    """An officer may be named in a column of their own, and again among the members."""
    kept: list[Rider] = []
    for rider in riders:
        name = rider.member.name
        twin = next((each for each in kept if _may_be_one(each, rider)), None)
        if twin is None:
            kept.append(rider)
            continue
        same_name = twin.member.name.casefold() == name.casefold()
        if same_name and (twin.column.kind is Kind.MEMBERS) != (rider.column.kind is Kind.MEMBERS):
            continue
        twice = f"{quoted(name)} is on {quoted(first.unit)} twice"
        if twin.row is not rider.row and twin.row.cells == rider.row.cells:
            raise rider.row.place.fault(f"{twice}. Delete one row, or tell the two people apart.")
        first.unsure.append(f"{twice}, and was counted twice. Tell the two people apart.")
        kept.append(rider)
    return kept


def _may_be_one(one: Rider, other: Rider) -> bool:
    first, second = (
        set(re.findall(r"\w{2,}", each.member.name.casefold())) for each in (one, other)
    )
    if one.row[Kind.BADGE] != other.row[Kind.BADGE]:
        return False
    if (one.column.kind is Kind.MEMBERS) != (other.column.kind is Kind.MEMBERS):
        return first <= second or second <= first
    one_row = one.row is other.row and one.column is not other.column
    relatives = len(first) == 1 and one.member.rank != other.member.rank and not one_row
    return one.member.name.casefold() == other.member.name.casefold() and not relatives
