"""What an answer comes to, once it is known whose it is.

The two tables here are the whole of it. The first row that fits decides, and an answer that
fits no row accounts for its crew. `COUNTS` judges the number, against one passport or a
supervisor's several. `CREWS` then judges each crew that the answer speaks for.

An answer arrives with its `doubt` already set if its words are in doubt (the parser and the
recogniser), or whose it is (`reports.py`, `sound_alikes.py` and `supervisors.py`).
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from par_voice.incident.alarms.alerts import FAINT
from par_voice.incident.passports.passport import Passport
from par_voice.incident.roll_call import par_due, transitions
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Alert, AlertKind, Basis
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.sentence_parts import listed

ANSWER = "answer"  # the cause of a `check` that the unit's next answer settles


@dataclass(frozen=True)
class Strength:
    """The counts that one or more passports allow."""

    inside: int
    crew: int

    @classmethod
    def of(cls, *passports: Passport) -> "Strength":
        return cls(sum(p.inside for p in passports), sum(p.crew for p in passports))

    def fits(self, count: int, outside: int | None = None) -> bool:
        if outside is not None:
            return count + outside == self.crew
        return count > 0 and count in (self.inside, self.crew)

    def is_short(self, count: int, outside: int | None = None) -> bool:
        return count < self.inside if outside is None else count + outside < self.crew


@dataclass(frozen=True)
class Answer:
    who: str  # the unit or the area that it speaks for
    word: Word
    count: int | None = None
    outside: int | None = None
    doubt: str = ""  # why it is only a best guess, if it is
    clear: bool = True  # the sound is not in doubt, and it points to one crew
    vague: bool = False  # somebody else speaks for the crew, with no number


@dataclass(frozen=True)
class Case:
    """An answer beside the passports that it speaks for, in the terms that the tables use."""

    fits: bool  # no count, or the crew, or those of the crew who are inside
    short: bool
    lacks_count: bool  # and the policy requires one
    clear: bool
    doubted: bool
    vague: bool
    marked_missing: bool  # one of its people, by hand
    called_for_help: bool  # in its own words, and has given no PAR since

    @classmethod
    def of(cls, scene: Scene, units: Sequence[str], answer: Answer) -> "Case":
        passports = [scene.passports[unit] for unit in units]
        strength, count = Strength.of(*passports), answer.count
        fits = count is None or strength.fits(count, answer.outside)
        return cls(
            fits=fits,
            short=not fits and strength.is_short(count or 0, answer.outside),
            lacks_count=count is None and scene.policy.count_required,
            clear=answer.clear,
            doubted=bool(answer.doubt),
            vague=answer.vague,
            marked_missing=any(tag.missing for p in passports for tag in p.tags),
            called_for_help=any(p.trouble and p.trouble.own_word for p in passports),
        )


class Then(Enum):
    MISSING = auto()  # `missing`, and the RIC is called at once
    MAYBE_MISSING = auto()  # as `QUESTION`, and the `check` can be raised to an alarm
    QUESTION = auto()  # any credit goes, `unconfirmed`, and `check`
    ASK = auto()  # `unconfirmed` and `check`, if the roll call is still waiting for it
    DOUBT = auto()  # `unconfirmed`, likewise
    REFER = auto()  # nothing changes, and `check`


Row = tuple[Callable[[Case], bool], Then, str]

COUNTS: tuple[Row, ...] = (
    (lambda it: it.short and it.clear,       Then.MISSING,       "{count}"),
    (lambda it: it.short,                    Then.MAYBE_MISSING, "Possibly {count}"),
    (lambda it: not it.fits and it.doubted,  Then.DOUBT,         "Possibly {count}"),
    (lambda it: not it.fits,                 Then.QUESTION,      "{count}"),
    (lambda it: it.lacks_count,              Then.ASK,           "No count was given"),
)  # fmt: skip

CREWS: tuple[Row, ...] = (
    (lambda it: it.doubted,                       Then.DOUBT, "{doubt}"),
    (lambda it: it.marked_missing,                Then.REFER, "A member is marked missing"),
    (lambda it: it.vague and it.called_for_help,  Then.REFER, "It reported trouble itself"),
)  # fmt: skip


def judge(scene: Scene, unit: str, answer: Answer) -> None:
    if holds_up(scene, [unit], answer):
        count = answer.count
        if count is not None and count != scene.passports[unit].inside:
            count += answer.outside or 0
        vague = count is None and answer.word.basis is Basis.READBACK
        vouch(scene, unit, replace(answer, count=count, outside=None, vague=vague))


def holds_up(scene: Scene, units: Sequence[str], answer: Answer) -> bool:
    """Whether the count is right for these units together. If it is not, deal with that."""
    return _passes(COUNTS, scene, units, answer)


def vouch(scene: Scene, unit: str, answer: Answer) -> None:
    """Credit a unit whose count holds up, unless something more is known against it."""
    if _passes(CREWS, scene, [unit], answer):
        transitions.credit(scene, unit, answer.word, answer.count)


def _passes(table: Sequence[Row], scene: Scene, units: Sequence[str], answer: Answer) -> bool:
    case = Case.of(scene, units, answer)
    for fits, then, why in table:
        if fits(case):
            strength = Strength.of(*(scene.passports[unit] for unit in units))
            expected = strength.inside if case.short and answer.outside is None else strength.crew
            said = (answer.count or 0) + (answer.outside or 0)
            count = f"PAR of {said}, {expected or 'no number'} expected"
            _carry_out(then, scene, units, answer, why.format(count=count, doubt=answer.doubt))
            return False
    return True


def _carry_out(then: Then, scene: Scene, units: Sequence[str], answer: Answer, why: str) -> None:
    word, count = answer.word, answer.count if len(units) == 1 else None
    match then:
        case Then.MISSING:
            short_handed(scene, units, word, why, f"{answer.who} is short: {why}.", count)
        case Then.MAYBE_MISSING:
            question(scene, units, word, why, count, FAINT if word.faint else ANSWER)
        case Then.QUESTION:
            question(scene, units, word, why, count)
        case Then.ASK | Then.DOUBT:
            for unit in units:
                transitions.doubt(scene, unit, word, count, why)
            if then is Then.ASK and (waiting := list(filter(scene.awaits, units))):
                check(scene, waiting, word, f"{answer.who}: {why}. Ask for the number.")
        case Then.REFER:
            check(scene, units, word, f"{answer.who}: {why}, so this PAR does not count. Ask it.")


def short_handed(
    scene: Scene, units: Sequence[str], word: Word, why: str, reason: str, count: int | None = None
) -> Alert:
    """Somebody is missing: call for the RIC now, and for a PAR of everyone if none is running."""
    for unit in units:
        transitions.lose(scene, unit, word, why, count)
        scene.answered[unit] = word.at
    alert = scene.alert(AlertKind.DEPLOY_RIC, word.at, units, reason, "reported", word.clip)
    roll_call = scene.open_roll_call
    if not (roll_call and roll_call.everyone):
        par_due.trigger(scene, Trigger.MISSING_FIREFIGHTER, word.at, clip=word.clip)
    return alert


def question(
    scene: Scene,
    units: Sequence[str],
    word: Word,
    why: str,
    count: int | None = None,
    cause: str = ANSWER,
) -> None:
    """Something is wrong, or may be: take any credit back, run the clock, and have someone ask."""
    withdraw(scene, units, word, why, count)
    subject = f"{listed(units)}: {why}" if units else f"{why}, from a unit that was not named"
    scene.alert(AlertKind.CHECK, word.at, units, f"{subject}. Ask again.", cause, word.clip)


def suspect(scene: Scene, units: Sequence[str], word: Word, why: str) -> None:
    """Trouble may be these crews'. Only an answer that begins after it gives a tick back."""
    withdraw(scene, units, word, why)
    for unit in units:
        transitions.cloud(scene, unit, word.at, why)


def withdraw(
    scene: Scene, units: Sequence[str], word: Word, why: str, count: int | None = None
) -> None:
    for unit in units:
        transitions.bring_forward(scene, unit, word.at)
        if scene.roll_call_of(unit, word.at):
            transitions.take_back(scene, unit, word, why)
            transitions.doubt(scene, unit, word, count, why)
        else:
            transitions.cloud(scene, unit, word.at, why)


def check(scene: Scene, units: Sequence[str], word: Word, reason: str) -> None:
    scene.alert(AlertKind.CHECK, word.at, units, reason, ANSWER, word.clip)
