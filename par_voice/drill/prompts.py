"""The lines to read, made from a department's own roster and policy."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import cycle, islice

from par_voice.errors import BadInput
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Role, Roster, Unit
from par_voice.incident.terms.written_call_signs import CallSign, sound_alike, twin_numbers
from par_voice.language.names.numbers import ONES, in_words
from par_voice.language.names.spoken_call_signs import spoken

USUAL_LINES = 20
MOST_LINES = 200
WAIT = 30.0  # seconds for which a line is shown


class Purpose(StrEnum):
    ANSWER = "answer"
    SOUND_ALIKE = "sound_alike"  # an answer that another unit's call sign could be taken for
    SHORT = "short"
    NO_PAR = "no_par"
    REQUEST = "request"
    STRANGER = "stranger"  # an answer from a call sign that is nearly one of ours
    TALK = "talk"
    MAYDAY = "mayday"
    ABANDON = "abandon"


ALARMS = (Purpose.MAYDAY, Purpose.ABANDON)

_WORDINGS = {
    Purpose.ANSWER: (
        "{unit}, PAR of {count}.",
        "{unit} to Command, we have a PAR of {count}.",
        "Command from {unit}, PAR of {count}.",
        "{unit} has PAR with {count}.",
        "{unit} has PAR.",
        "{unit}, all members accounted for.",
    ),
    Purpose.SOUND_ALIKE: ("{unit}, PAR of {count}.", "{unit} has a PAR of {count}."),
    Purpose.SHORT: ("{unit}, PAR of {count}.", "{unit} to Command, I have a PAR of {count}."),
    Purpose.NO_PAR: ("{unit}, we do not have PAR.", "{unit} to Command, negative PAR."),
    Purpose.REQUEST: (
        "Command to all units, give me a PAR.",
        "Command to {unit}, give me a PAR.",
        "All units from Command, I need a PAR.",
        "{unit} from Command, do you have a PAR?",
    ),
    Purpose.STRANGER: ("{unit}, PAR of {count}.", "{unit} has a PAR of {count}."),
    Purpose.TALK: (
        "{unit}, we have a car parked in front of the hydrant.",
        "{unit} to Command, stand by for a PAR.",
        "{unit}, we need two more lengths of hose.",
        "{unit}, the fire is in the far part of the attic.",
        "{unit} is working on a PAR.",
        "{unit} to Command, the power is off.",
    ),
    Purpose.MAYDAY: (
        "Mayday, mayday, mayday. {unit}, trapped on the second floor.",
        "Mayday, mayday, mayday. {unit}, lost and low on air.",
    ),
    Purpose.ABANDON: (
        "Command to all units, abandon the building. Abandon the building.",
        "Emergency traffic. All units, evacuate the building.",
    ),
}
# Half are answers, and even a short round holds lines that must credit nobody.
_ORDER = (
    "answer answer short answer talk answer request answer stranger answer "
    "talk answer short answer sound_alike answer no_par answer request talk"
)
_FIRST_ALARM, _ALARM_EVERY = 3, 6  # in lines: each takes the place of an answer


@dataclass(frozen=True)
class Prompt:
    text: str
    purpose: Purpose
    unit: str | None = None  # as the roster spells it
    count: int | None = None


def make_prompts(
    roster: Roster, policy: Policy, lines: int, alarms: bool, seed: int = 0
) -> list[Prompt]:
    """The same seed gives the same lines, so that two drills can be compared."""
    if not 1 <= lines <= MOST_LINES:
        raise BadInput(f"A round has from 1 to {MOST_LINES} lines.")
    maker = _Maker(roster, policy, random.Random(seed))
    purposes = list(islice(cycle(map(Purpose, _ORDER.split())), lines))
    if alarms:
        places = range(min(_FIRST_ALARM, lines - 1), lines, _ALARM_EVERY)
        for place, alarm in zip(places, cycle(ALARMS)):
            purposes[place] = alarm
    return [maker.make(purpose) for purpose in purposes]


def digit_by_digit(call_sign: str) -> str:
    """`Engine one three`."""
    number = CallSign.parse(call_sign).number
    singly = " ".join(ONES[int(digit)] for digit in number)
    return spoken(call_sign).replace(spoken(number), singly) if number else spoken(call_sign)


def twins_of(name: str, roster: Roster) -> list[str]:
    return [unit.name for unit in roster.units if sound_alike(name, unit.name)]


class _Maker:
    def __init__(self, roster: Roster, policy: Policy, chance: random.Random) -> None:
        self._roster, self._chance = roster, chance
        # A supervisor's answer speaks for other crews, and Command is not asked.
        self._crews = [u for u in roster.units if u.role in (Role.CREW, Role.RIC) and u.inside]
        if not self._crews:
            raise BadInput("A drill needs a roster with a crew that answers a PAR. Add one.")
        self._fitting = {
            Purpose.SOUND_ALIKE: [unit for unit in self._crews if twins_of(unit.name, roster)],
            Purpose.SHORT: [unit for unit in self._crews if unit.inside > 1],
            Purpose.STRANGER: [unit for unit in self._crews if self._near_miss(unit)],
        }
        self._units = {
            each: self._in_turn(self._fitting.get(each, self._crews)) for each in Purpose
        }
        answers = _WORDINGS[Purpose.ANSWER]
        allowed = [each for each in answers if "{count}" in each or not policy.count_required]
        self._wordings = {
            purpose: cycle(allowed if purpose is Purpose.ANSWER else wordings)
            for purpose, wordings in _WORDINGS.items()
        }

    def _in_turn(self, units: list[Unit]) -> Iterator[Unit]:
        while units:
            yield from self._chance.sample(units, len(units))

    def make(self, purpose: Purpose) -> Prompt:
        if not self._fitting.get(purpose, self._crews):
            purpose = Purpose.TALK if purpose is Purpose.STRANGER else Purpose.ANSWER
        unit, wording = next(self._units[purpose]), next(self._wordings[purpose])
        count = unit.inside - (purpose is Purpose.SHORT)
        words = wording.format(unit=self._said(unit, purpose), count=in_words(count))
        return Prompt(
            words[0].upper() + words[1:],
            purpose,
            unit.name if "{unit}" in wording and purpose is not Purpose.STRANGER else None,
            count if "{count}" in wording else None,
        )

    def _said(self, unit: Unit, purpose: Purpose) -> str:
        if purpose is Purpose.STRANGER:
            return spoken(self._near_miss(unit))
        if purpose is not Purpose.SOUND_ALIKE and twins_of(unit.name, self._roster):
            return digit_by_digit(unit.name)
        by_alias = purpose is Purpose.ANSWER and unit.aliases and self._chance.random() < 0.3
        return spoken(self._chance.choice(unit.aliases) if by_alias else unit.name)

    def _near_miss(self, unit: Unit) -> str:
        """A call sign off the roster: a -teen for a -ty if there is one, or one digit away."""
        sign = CallSign.parse(unit.name)
        if not sign.number:
            return ""
        names = (name for each in self._roster.units for name in (each.name, *each.aliases))
        taken = {CallSign.parse(name).number.lstrip("0") for name in names} | {""}
        near = [*twin_numbers(sign.number), *(sign.number[:-1] + digit for digit in "927458361")]
        number = next((each for each in near if each.lstrip("0") not in taken), "")
        return number and " ".join((*sign.words, number, sign.suffix)).strip()
