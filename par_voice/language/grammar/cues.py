"""What words signal. Each class holds the keys of one table in the grammar files."""

from enum import StrEnum, auto


class Cue(StrEnum):
    """[phrases] and [wordings]: the chunks that a transmission is cut into."""

    REPORT = auto()
    HALF_REPORT = auto()
    BARE_PAR = auto()
    HEADCOUNT = auto()
    INSIDE = auto()
    OUTSIDE = auto()
    PAIR = auto()
    OFFICER_PLUS = auto()
    OWN_COUNT = auto()
    DRIVER_COUNTED = auto()
    CIVILIAN_COUNTED = auto()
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
    GO_AHEAD = auto()
    AFFIRMATION = auto()

    MAYDAY = auto()
    GARBLED_MAYDAY = auto()
    NO_MAYDAY = auto()
    MAYDAY_TALK = auto()
    RELAY = auto()
    SUMMONS = auto()
    DISTRESS = auto()
    EVACUATION = auto()
    WITHDRAWAL = auto()
    CIVILIAN = auto()
    CREWMATE = auto()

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
    MEMBER = auto()
    NUMBER = auto()
    UNKNOWN = auto()


class Topic(StrEnum):
    """[harmless]: talk that casts no doubt on a PAR."""

    COURTESY = auto()
    PLACE = auto()
    TASK = auto()
    AIR = auto()
    WELL = auto()
    CONDITION = auto()
    NEED = auto()
    GEAR = auto()
    FILLER = auto()


class Trouble(StrEnum):
    """[trouble]: bad news of a crew."""

    DISTRESS = auto()
    LOW_AIR = auto()
    MISSING = auto()
    CONCERN = auto()
    SECOND_THOUGHTS = auto()
    UNEASE = auto()
    LOADED = auto()
    CHATTER = auto()
    EVERYDAY = auto()
    ASSISTANTS_OWN = auto()
    NO_TROUBLE = auto()
    ON_A_FIREGROUND = auto()


class News(StrEnum):
    """[news]: what the board keeps track of."""

    ENTRY = auto()
    EXIT = auto()
    LEAVING = auto()
    STAGED = auto()
    SENT_TO_STAGE = auto()
    RIC = auto()
    ACCOUNTABILITY = auto()
    TAKES_COMMAND = auto()
    PASSES_COMMAND = auto()
    ALARM_LEVEL = auto()
    STRATEGY = auto()
    RADIO_FAILURE = auto()
    ANSWERS_A_MAYDAY = auto()


class Fact(StrEnum):
    """[lunar]: what rescuers need to know."""

    LOCATION = auto()
    NAME = auto()
    ASSIGNMENT = auto()
    AIR = auto()
    RESOURCES = auto()


Finding = Trouble | News | Fact


UNPHRASED = frozenset({Cue.UNIT, Cue.STRANGER, Cue.AREA, Cue.MEMBER, Cue.NUMBER, Cue.UNKNOWN})
CREWS = frozenset({Cue.UNIT, Cue.STRANGER})
ANSWERERS = CREWS | {Cue.AREA}  # who can give a PAR
NAMES = ANSWERERS | {Cue.COMMAND, Cue.DISPATCH, Cue.EVERYONE}
LINKS = frozenset({Cue.TO, Cue.FROM, Cue.AND})  # what joins one name to the next
REPORTS = frozenset({Cue.REPORT, Cue.HALF_REPORT})
COUNTS = frozenset({Cue.NUMBER, Cue.HEADCOUNT})
PEOPLE = frozenset({Cue.MEMBER, Cue.CREWMATE})
ALARMS = frozenset({Cue.MAYDAY, Cue.GARBLED_MAYDAY, Cue.DISTRESS})
HAZARDS = frozenset({Cue.COLLAPSE, Cue.FLASHOVER, Cue.SUDDEN_HAZARD})
LABELS = frozenset({Topic.PLACE, Topic.TASK, Topic.GEAR})  # what a crew may be called by
RESERVATIONS = frozenset({Cue.NEGATION, Cue.EXCEPTION, Cue.DOUBT, Cue.LOST_CONTACT, Cue.HEDGE})
