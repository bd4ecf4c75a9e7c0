"""What a phrase signals. Each name is a key under [phrases] in the grammar files."""

from enum import StrEnum, auto


class Cue(StrEnum):
    REPORT = auto()
    HALF_REPORT = auto()
    BARE_PAR = auto()
    HEADCOUNT = auto()
    INSIDE = auto()
    OUTSIDE = auto()
    REQUEST = auto()
    ROLL_CALL = auto()
    PROMISE = auto()
    NEGATIVE = auto()
    LOST_CONTACT = auto()
    ALL_ACCOUNTED = auto()
    READBACK = auto()
    CORRECTION = auto()
    RETRACTION = auto()
    QUESTION = auto()
    NEGATION = auto()
    HEDGE = auto()
    FUTURE = auto()
    PAST = auto()
    EXCEPTION = auto()
    DOUBT = auto()

    COMMAND = auto()
    DISPATCH = auto()
    EVERYONE = auto()
    TO = auto()
    FROM = auto()
    AND = auto()
    HAIL = auto()

    MAYDAY = auto()
    GARBLED_MAYDAY = auto()
    NO_MAYDAY = auto()
    RELAY = auto()
    SUMMONS = auto()
    DISTRESS = auto()
    EVACUATION = auto()
    WITHDRAWAL = auto()
    CIVILIAN = auto()

    COLLAPSE = auto()
    FLASHOVER = auto()
    SUDDEN_HAZARD = auto()
    DEFENSIVE = auto()
    OFFENSIVE = auto()
    ALL_CLEAR = auto()
    UNDER_CONTROL = auto()
    REHAB = auto()

    EN_ROUTE = auto()
    ARRIVAL = auto()
    ASSIGNMENT = auto()
    RELEASE = auto()

    ASIDE = auto()
    ORDINARY = auto()

    # These come from the roster or from the words themselves, not from phrases.
    UNIT = auto()
    STRANGER = auto()
    AREA = auto()
    NUMBER = auto()
    UNKNOWN = auto()


UNPHRASED = frozenset({Cue.UNIT, Cue.STRANGER, Cue.AREA, Cue.NUMBER, Cue.UNKNOWN})
CREWS = frozenset({Cue.UNIT, Cue.STRANGER})
ANSWERERS = CREWS | {Cue.AREA}  # who can give a PAR
NAMES = ANSWERERS | {Cue.COMMAND, Cue.DISPATCH, Cue.EVERYONE}
LINKS = frozenset({Cue.TO, Cue.FROM, Cue.AND})  # what joins one name to the next
REPORTS = frozenset({Cue.REPORT, Cue.HALF_REPORT})
COUNTS = frozenset({Cue.NUMBER, Cue.HEADCOUNT})
TROUBLE = frozenset({Cue.MAYDAY, Cue.GARBLED_MAYDAY, Cue.DISTRESS})
RESERVATIONS = frozenset({Cue.NEGATION, Cue.EXCEPTION, Cue.DOUBT, Cue.LOST_CONTACT, Cue.HEDGE})
