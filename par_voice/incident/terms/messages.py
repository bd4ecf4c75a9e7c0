"""What was said on the radio, in the terms that the rules need."""

from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.terms.roster import Role


class Kind(StrEnum):
    PAR_REQUEST = "par_request"  # a bare "Truck 1, PAR" too: it may be Command's call
    PAR_REPORT = "par_report"
    PAR_NEGATIVE = "par_negative"  # no PAR, or a member missing
    RETRACTION = "retraction"  # "disregard my last", "I miscounted": takes an answer back
    CONCERN = "concern"  # "has anybody seen Ortiz?": nobody is said to be missing, but may be
    ALL_ACCOUNTED = "all_accounted"  # "all units have PAR", which accounts for nobody

    # These mean something only as the reply to a question.
    AFFIRMATION = "affirmation"  # a bare "affirmative"
    DENIAL = "denial"  # a bare "negative" or "no"
    COUNT = "count"  # a bare number of people: "three", "Engine 5 has three"

    CALL = "call"  # a unit or an area called by name, with no PAR asked. Nameless: somebody else
    GO_AHEAD = "go_ahead"  # the unit that called is told to speak
    TRAFFIC = "traffic"  # anything else, "stand by" included

    MAYDAY = "mayday"
    DISTRESS = "distress"
    MAYDAY_OVER = "mayday_over"  # said to be cleared or cancelled, which only a person can do
    EVACUATION = "evacuation"
    BENCHMARK = "benchmark"
    STRATEGY = "strategy"  # as stated in a size-up; a change of strategy is a benchmark
    ALARM_LEVEL = "alarm_level"  # "strike a second alarm" has a count of 2
    RADIO_FAILURE = "radio_failure"

    ARRIVAL = "arrival"
    ASSIGNMENT = "assignment"  # to the area "Staging" for "level one"
    ENTRY = "entry"  # into the hazard area
    EXIT = "exit"  # out of it
    ROLE = "role"  # "you are RIC", "assuming Command", "Engine 7 will be accountability"
    RELEASE = "release"


CALLS_FOR_HELP = (Kind.MAYDAY, Kind.DISTRESS)


class Trigger(StrEnum):
    """A turn in the incident that a policy may answer with a PAR."""

    MISSING_FIREFIGHTER = "missing_firefighter"
    COLLAPSE = "collapse"
    FLASHOVER = "flashover"  # and backdraft
    SUDDEN_HAZARD = "sudden_hazard"  # an explosion, or a rapid change in conditions
    DEFENSIVE = "defensive"
    OFFENSIVE = "offensive"  # a change back to offensive
    ALL_CLEAR = "all_clear"
    UNDER_CONTROL = "under_control"
    REHAB = "rehab"  # a crew rotating through rehab or changing bottles


class Question(StrEnum):
    """How a PAR was asked for, which decides what a bare reply means."""

    WHOLE = "whole"  # "do you have PAR?": yes is a PAR, and no is none
    MISSING = "missing"  # "are you missing anyone?": yes is no PAR
    HOW_MANY = "how_many"  # a bare number is the count


@dataclass(frozen=True)
class Lunar:
    """What rescuers need to know, in the speaker's words. The unit is the message's own."""

    location: str = ""
    name: str = ""
    assignment: str = ""
    air: str = ""
    resources: str = ""


@dataclass(frozen=True)
class Message:
    """One thing said. Its subject is a unit, an area, a stranger, everyone, or not said."""

    kind: Kind
    unit: str | None = None  # as the roster spells it
    area: str | None = None  # what a supervisor answers for, is asked for, or a unit is sent to
    stranger: str | None = None  # a call sign that is off the roster, such as "Engine 20"
    everyone: bool = False  # addressed to all units
    count: int | None = None
    outside: int | None = None  # said beside the count: "three inside, driver outside" gives 1
    sure: bool = True  # false where the words, or whose they are, is only a best guess
    alike: tuple[str, ...] = ()  # roster units that the call sign, as said, could be taken for
    readback: bool = False  # it repeats or answers another's PAR, or another's call for help
    named: tuple[str, ...] = ()  # the units that a supervisor vouches for, if any are named
    excepted: tuple[str, ...] = ()
    speaker: str | None = None  # the roster unit on the air, where the words tell
    trigger: Trigger | None = None
    faint: bool = False  # the sound does not bear the words out, so they sound no alarm. Never sure
    doubt: str = ""  # for the board: why it is not sure, or why traffic puts a fresh tick in doubt
    member: str | None = None  # a person on the roster who is named as the speaker or the subject
    either: tuple[str, ...] = ()  # other crews that the trouble may be about, instead of `unit`
    place: str | None = None  # an area where the speaker of a nameless answer says that they are
    question: Question | None = None  # of a request; None for an order, to which "yes" is "will do"
    bare: bool = False  # only call signs were said, and perhaps "PAR": a hail, or an echo
    firm: bool = False  # of an answer in doubt: its count is the crew's own, so a short one alarms
    everyday: bool = False  # of trouble: any service might say it, and nothing names a crew
    role: Role | None = None  # what the unit now is; `Role.CREW` if it gives its role up
    lunar: Lunar | None = None  # on one message of a transmission, whoever speaks

    @property
    def certain(self) -> bool:
        """Whether this message alone may account for a crew."""
        placed = self.unit is not None or self.area is not None
        return self.kind is Kind.PAR_REPORT and self.sure and placed and not self.alike


@dataclass(frozen=True)
class Transmission:
    """One key-up. Times are seconds from the start of the incident."""

    at: float  # when it ended
    text: str
    messages: tuple[Message, ...] = ()
    duration: float = 0.0  # zero for a line of a transcript
    channel: str = ""
    radio: str | None = None  # the radio ID, where a recorder gives one
    emergency: bool = False  # the radio system's emergency flag
    doubtful: bool = False  # the recogniser has little faith in the text
    clip: int | None = None  # the key to its audio, for whoever keeps that
