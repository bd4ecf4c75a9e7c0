"""What an answer comes to, once it is known whose it is.

    the count is the crew, or those inside     accounted for
    no count                                   accounted for, unless the policy requires one
    fewer than those inside                    missing, and the RIC is called at once
    any other count                            unconfirmed, and `check`

An answer in doubt never credits. A short count that is not clear takes a credit back, and
raises `check`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from par_voice.incident import dues, rules
from par_voice.incident.events import AlertKind, Basis
from par_voice.incident.messages import Trigger
from par_voice.incident.passport import Passport
from par_voice.incident.rules import Word
from par_voice.incident.scene import Scene
from par_voice.incident.wording import listed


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
    clear: bool = True  # the words are not in doubt, and point to one crew


def judge(scene: Scene, unit: str, answer: Answer) -> None:
    if holds_up(scene, [unit], answer):
        count = answer.count
        if count is not None and count != scene.passports[unit].inside:
            count += answer.outside or 0
        vague = answer.count is None and answer.word.basis is Basis.READBACK
        vouch(scene, unit, answer.word, count, answer.doubt, vague)


def holds_up(scene: Scene, units: Sequence[str], answer: Answer) -> bool:
    """Whether the count is right for these units together. If it is not, deal with that."""
    strength = Strength.of(*(scene.passports[unit] for unit in units))
    word, count = answer.word, answer.count
    if count is None and scene.policy.count_required:
        for unit in units:
            rules.doubt(scene, unit, word, None, "No count was given")
        if waiting := [unit for unit in units if scene.awaits(unit)]:
            check(scene, waiting, word, f"{answer.who} gave no count. Ask for the number.")
        return False
    if count is None or strength.fits(count, answer.outside):
        return True

    short = strength.is_short(count, answer.outside)
    expected = strength.inside if short and answer.outside is None else strength.crew
    why = f"PAR of {count + (answer.outside or 0)}, {expected or 'no number'} expected"
    own_count = count if len(units) == 1 else None
    if short and answer.clear:
        short_handed(scene, units, word, why, f"{answer.who} is short: {why}.", own_count)
    elif short:
        question(scene, units, word, f"Possibly {why}", own_count)
    elif answer.doubt:
        for unit in units:
            rules.doubt(scene, unit, word, own_count, f"Possibly {why}")
    else:
        question(scene, units, word, why, own_count)
    return False


def vouch(
    scene: Scene, unit: str, word: Word, count: int | None, doubt: str = "", vague: bool = False
) -> None:
    """Credit a unit whose count holds up, unless something more is known against it."""
    passport = scene.passports[unit]
    if doubt:
        rules.doubt(scene, unit, word, count, doubt)
    elif any(tag.missing for tag in passport.tags):
        check(scene, [unit], word, f"{unit} has PAR, but a member is marked missing on the board.")
    elif vague and passport.trouble and passport.trouble.own_word:
        # Whoever speaks for a crew, with no number, may have missed its own call for help.
        check(scene, [unit], word, f"{unit} reported trouble itself. Ask it for its own PAR.")
    else:
        rules.credit(scene, unit, word, count)


def short_handed(
    scene: Scene, units: Sequence[str], word: Word, why: str, reason: str, count: int | None = None
) -> None:
    """Somebody is missing: call for the RIC now, and for a PAR of everyone if none is running."""
    for unit in units:
        rules.lose(scene, unit, word, why, count)
        scene.answered[unit] = word.at
    scene.alert(AlertKind.DEPLOY_RIC, word.at, units, reason, "reported", word.clip)
    roll_call = scene.open_roll_call
    if not (roll_call and roll_call.everyone):
        dues.trigger(scene, Trigger.MISSING_FIREFIGHTER, word.at, clip=word.clip)


def question(
    scene: Scene, units: Sequence[str], word: Word, why: str, count: int | None = None
) -> None:
    """Something is wrong, or may be: take any credit back, run the clock, and have someone ask."""
    withdraw(scene, units, word, why, count)
    subject = f"{listed(units)}: {why}" if units else f"{why}, from a unit that was not named"
    check(scene, units, word, f"{subject}. Ask again.")


def withdraw(
    scene: Scene, units: Sequence[str], word: Word, why: str, count: int | None = None
) -> None:
    for unit in units:
        if scene.roll_call_of(unit, word.at):
            rules.take_back(scene, unit, word, why)
            rules.doubt(scene, unit, word, count, why)
        else:
            rules.cloud(scene, unit, word.at, why)


def check(scene: Scene, units: Sequence[str], word: Word, reason: str) -> None:
    scene.alert(AlertKind.CHECK, word.at, units, reason, "answer", word.clip)
