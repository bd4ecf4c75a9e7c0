"""What a column holds, going by its heading."""

import re
from enum import StrEnum, auto
from functools import lru_cache

from par_voice.files.riding_list.cells import is_seat, words
from par_voice.files.riding_list.duty import is_off_duty


class Kind(StrEnum):
    UNIT = auto()
    CREW = auto()  # how many
    MINIMUM = auto()  # how many there should be
    MEMBERS = auto()  # several names
    PERSON = auto()  # one name
    SEAT = auto()  # one name, and the heading is the rank or the riding position
    FIRST_NAME = auto()
    LAST_NAME = auto()
    BADGE = auto()
    RANK = auto()
    ROLE = auto()
    OUTSIDE = auto()
    ASSIGNMENT = auto()
    ALIASES = auto()
    RADIOS = auto()
    AGENCY = auto()
    STATUS = auto()  # whether the row is on duty
    ABSENT = auto()  # who is away
    START = auto()
    END = auto()
    HOURS = auto()
    SHIFT = auto()
    TYPE = auto()  # of apparatus
    STATION = auto()
    NOTES = auto()
    DETAIL = auto()  # a second rank or assignment
    BACKGROUND = auto()  # such as a telephone number
    IGNORED = auto()
    BLANK = auto()
    UNKNOWN = auto()


ONE_PERSON = (Kind.PERSON, Kind.LAST_NAME, Kind.BADGE)
PEOPLE = {Kind.CREW, Kind.MINIMUM, Kind.MEMBERS, Kind.PERSON, Kind.SEAT, Kind.LAST_NAME}

# Where a file has two headings of one kind, the earlier in its list is preferred.
_HEADINGS = {
    Kind.UNIT: "unit, call sign, radio call sign, unit id, unit name, unit number, unit no, "
    "apparatus, apparatus id, apparatus name, assigned unit, company, rig, resource, vehicle, "
    "units, resource identifier, resource id, resource name, radio name, designator, "
    "unit designator, appliance, truck",
    Kind.CREW: "crew, crew size, crew count, staffing, staffing level, staff, personnel, "
    "personnel count, number of personnel, no of personnel, of personnel, manpower, manning, "
    "head count, strength, people, firefighters, count, size, total, actual, on board, par, "
    "par count, persons, pers, pax, riders, riding, staffed",
    Kind.MEMBERS: "members, crew members, names, crew names, member names, crew list, "
    "personnel names, assigned personnel, personnel assigned, employees, team members, other crew",
    Kind.PERSON: "name, full name, member, member name, employee, employee name, person, "
    "firefighter, staff name, personnel name, crew member, staff member, display name, responder",
    Kind.FIRST_NAME: "first name, first, given name, f name",
    Kind.LAST_NAME: "last name, last, surname, family name, l name",
    Kind.RANK: "rank, position, title, seat, riding position, pos, job, job title, "
    "seat assignment, riding assignment, position name, classification, qualifier",
    Kind.ROLE: "role, function",
    Kind.OUTSIDE: "outside, outside count, stays outside, with apparatus, stays with apparatus, "
    "inverted, inverted tag",
    Kind.ASSIGNMENT: "assignment, assigned to, division group, division, group, sector, area",
    Kind.ALIASES: "aliases, alias, aka, also known as, other call signs, other names",
    Kind.RADIOS: "radios, radio, radio ids, radio id, portables, portable, portable id",
    Kind.AGENCY: "agency, agency code, department, dept",
    Kind.STATUS: "on duty, working, present, active, in service, available, attendance, duty",
    Kind.ABSENT: "off duty, absence, absences, oos, out of service",
    Kind.START: "start, from, in, on, time in, time on, begin, begins, starts",
    Kind.END: "end, to, out, until, time out, ends, finish, stop",
    Kind.HOURS: "hours, hrs, time, times, tour, duration, shift hours, shift time, shift times",
    Kind.SHIFT: "shift, platoon, shift name, watch, day, date, shift date, roster date, work date",
    Kind.TYPE: "type, kind, unit type, apparatus type, resource type, vehicle type",
    Kind.BACKGROUND: "id, no, seats, row, line, mi, middle, "
    "middle name, middle initial, initials, suffix",
}
_EXACT = {
    heading.replace(" ", ""): (kind, preference)
    for kind, headings in _HEADINGS.items()
    for preference, heading in enumerate(headings.split(", "))
}
_HEADS = "crew|staff|staffing|personnel|persons?|people|members|riders|on board|on duty|manpower"
_HOW_MANY = "no|num|number|count|total|qty|actual|current|today|assigned"
# For the headings that no list can hold. The first that fits decides.
_PATTERNS = {
    Kind.MINIMUM: r"\b(min|minimum|max|maximum|required|authori[sz]ed|budgeted|target|normal)\b",
    Kind.CREW: rf"^(({_HOW_MANY}) (of )?)+({_HEADS}|firefighters|ffs?)$|^of ({_HEADS})$"
    rf"|^({_HEADS}) ({_HOW_MANY}|on board|on duty|on scene)$",
    Kind.SEAT: r"^(name|member|crew|crew member|person|position|pos|staff) (\d\d?|[a-f])$",
    Kind.BACKGROUND: r"\b(phone|cell|mobile|tel|pager|e ?mail|contact|address|channel|frequency|"
    r"talk ?group|tac|cert\w*|qual\w*|skills?|licen[cs]e|level|battalion|batt|district|region|"
    r"institution|make|model|year|vin|plate|gpm|gallons|tank|capacity|mileage|fuel|gender|"
    r"seniority|hire date|blood|location|eta|arrived|ordered|colou?r)\b",
    Kind.BADGE: r"\b(badge|(employee|emp|member|personnel|staff|payroll) (id|no|number))\b",
    Kind.STATUS: r"\b(status|is working|(time|work|pay|duty|shift) (type|code)|wstat|exception)\b",
    Kind.START: r"\b(start|begin)\b",
    Kind.END: r"\bend\b",
    Kind.HOURS: r"\bduration\b",
    Kind.STATION: r"\b(station|stn|sta|firehouse|house|quarters)\b",
    Kind.RANK: r"\b(rank|job)\b",
    Kind.RADIOS: r"^(radio|portable) (no|number|serial|\d)$",
    Kind.NOTES: r"\b(notes?|comments?|remarks?|description|details|instructions)\b",
}


@lru_cache(maxsize=4096)
def kind_of(heading: str) -> Kind:
    if not heading:
        return Kind.BLANK
    if len(heading) > 100:
        return Kind.UNKNOWN
    # Database exports run words together: StaffingStartDt.
    spaced = words(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-rt-z])", " ", heading))
    if re.search(_PATTERNS[Kind.MINIMUM], spaced):  # before its brackets go: "Staffing (min)"
        return Kind.MINIMUM
    if heading == "#" or spaced.startswith("ignore"):
        return Kind.IGNORED
    if key(heading) in _EXACT:
        return _EXACT[key(heading)][0]
    if is_seat(heading):
        return Kind.SEAT
    if is_off_duty(heading) and spaced != "off":  # which is as often short for Officer
        return Kind.ABSENT
    fits = (kind for kind, pattern in _PATTERNS.items() if re.search(pattern, spaced))
    return next(fits, Kind.UNKNOWN)


def preference(heading: str) -> int:
    """Lowest for the heading that most surely is of its kind."""
    return _EXACT.get(key(heading), (None, len(_EXACT)))[1]


def key(heading: str) -> str:
    return re.sub(r"\(.*\)|[\W_]", "", heading[:100].casefold())
