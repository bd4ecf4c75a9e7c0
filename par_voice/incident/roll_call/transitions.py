"""The roll call. A unit's status changes here and nowhere else.

    enrol        -> waiting      A request asks the unit. `opening.py` says whom it asks.
    credit       -> accounted    Only for a word that began after the request, and after any
                                 bad news of that unit.
    doubt        -> unconfirmed  The clock keeps running.
    take_back    -> waiting      The clock runs again.
    second_guess -> unconfirmed  Later talk may be bad news. A guess calls no RIC, so the clock
                                 runs only once the unit is asked again, or really doubted.
    lose         -> missing      Somebody said so, and the alarm is raised at once.
    expire       -> missing      The clock ran out.
    age          -> stale        An answer from before the latest hazard keeps its status, and
                                 is no longer good.

The clock runs from the last progress: the opening, a unit newly accounted for, or a unit called
by name for the first time. A roll call closes when all are accounted for, and opens again if a
credit is taken back soon after. `answers.py` decides which of these a report comes to.
"""

from dataclasses import dataclass, replace

from par_voice.incident.passports.passport import Trouble
from par_voice.incident.roll_call.checklist import Entry, RollCall
from par_voice.incident.scene import Scene
from par_voice.incident.summary import all_accounted
from par_voice.incident.terms.events import (
    AlertKind,
    Basis,
    Marked,
    RollCallClosed,
    RollCallOpened,
    Status,
    StatusChanged,
)
from par_voice.incident.terms.sentence_parts import listed

NO_ANSWER = "No answer"


@dataclass(frozen=True)
class Word:
    """When and how something was said of a unit, on the radio or at the board."""

    start: float
    at: float
    basis: Basis
    clip: int | None = None
    faint: bool = False  # the sound does not bear it out

    @classmethod
    def by_hand(cls, at: float) -> "Word":
        return cls(at, at, Basis.MANUAL)

    def follows(self, at: float) -> bool:
        return self.basis is Basis.MANUAL or (self.start >= at and self.at > at)


def enrol(scene: Scene, roll_call: RollCall, unit: str, at: float) -> None:
    """Ask a unit afresh, with its full time. One that is missing stays so until it answers."""
    entry, passport = Entry(asked_at=at, since=at), scene.passports[unit]
    if passport.trouble and passport.lost:
        entry = replace(entry, status=Status.MISSING, why=passport.trouble.why)
    record(scene, roll_call, unit, entry, at)


def bring_forward(scene: Scene, unit: str, at: float) -> None:
    """A correction reaches a recent credit even when a roll call of other units has come since."""
    last = scene.last_roll_call
    if last is None or unit in last.entries or last.reason or not last.can_be_corrected(at):
        return
    earlier = next((each for each in reversed(scene.roll_calls) if unit in each.entries), None)
    if earlier and earlier.can_be_corrected(at) and not earlier.awaits(unit):
        record(scene, last, unit, earlier.entries[unit], at)


def call(scene: Scene, unit: str, at: float) -> None:
    """A unit is called by name."""
    roll_call = scene.open_roll_call
    if roll_call is None or not roll_call.awaits(unit):
        return
    entry = roll_call.entries[unit]
    if at < entry.asked_at or at in entry.calls:
        return
    if not entry.calls:
        roll_call.progress(at)
    calls = sorted((*entry.calls, at))[: scene.policy.last_call]
    roll_call.entries[unit] = replace(entry, calls=tuple(calls))


def credit(scene: Scene, unit: str, word: Word, count: int | None) -> None:
    passport, roll_call = scene.passports[unit], scene.roll_call_of(unit, word.at)
    if passport.trouble and passport.trouble.reported and not word.follows(passport.trouble.at):
        return
    said_at = word.start
    if word.basis is Basis.READBACK and scene.is_stale(unit) and scene.last_roll_call:
        said_at = scene.last_roll_call.entries[unit].said_at or 0  # it repeats that answer
    if roll_call:
        entry = roll_call.entries[unit]
        if word.start < entry.asked_at:
            doubt(scene, unit, word, count, "It began before the request")
            return
        if entry.at is not None and word.at < entry.at:
            return
        if entry.status is not Status.ACCOUNTED:
            roll_call.progress(word.at)
        if entry.status is not Status.ACCOUNTED or (entry.stale and said_at != entry.said_at):
            credited = replace(
                entry, status=Status.ACCOUNTED, count=count, at=word.at, basis=word.basis,
                clip=word.clip, why="", alerted=False, calls=(), held=False, said_at=said_at,
                guessed=False,
            )  # fmt: skip
            record(scene, roll_call, unit, credited, word.at)
    scene.passports[unit] = replace(passport, trouble=None)
    scene.answered[unit] = word.at
    scene.credited[unit] = max(said_at, scene.credited.get(unit, 0))


def doubt(scene: Scene, unit: str, word: Word, count: int | None, why: str) -> None:
    """An answer that may be good. It neither takes a credit back nor calls off an alarm."""
    roll_call = scene.roll_call_of(unit, word.at)
    if roll_call is None or not roll_call.awaits(unit):
        return
    entry, trouble = roll_call.entries[unit], scene.passports[unit].trouble
    reported_missing = entry.status is Status.MISSING and trouble and trouble.reported
    if word.at < entry.asked_at or reported_missing:
        return
    if entry.guessed:
        entry = replace(entry, guessed=False, since=word.at)
    status = Status.MISSING if entry.status is Status.MISSING else Status.UNCONFIRMED
    at = max(word.at, entry.at or 0)
    said_at = entry.said_at if entry.stale and word.basis is Basis.READBACK else word.start
    doubted = replace(
        entry, status=status, count=count, at=at, why=why, clip=word.clip, said_at=said_at
    )
    record(scene, roll_call, unit, doubted, word.at)


def take_back(scene: Scene, unit: str, word: Word, why: str, found: bool = False) -> None:
    """A unit that is missing stays so, unless it has been found and now owes a PAR."""
    roll_call = scene.roll_call_of(unit, word.at)
    if roll_call is None:
        return
    entry = roll_call.entries[unit]
    if entry.status is Status.MISSING and not found:
        roll_call.entries[unit] = replace(entry, held=False)
        return
    since, calls = entry.since, entry.calls
    ran_out = max(roll_call.progress_at, since) + scene.policy.deploy_seconds <= word.at
    if found or entry.guessed or ((ran_out or word.faint) and entry.status is Status.ACCOUNTED):
        since, calls = word.at, ()
    at = max(word.at, entry.at or 0)
    waiting = Entry(entry.asked_at, since, at=at, why=why, clip=word.clip, calls=calls)
    record(scene, roll_call, unit, waiting, word.at)


def second_guess(scene: Scene, unit: str, word: Word, why: str) -> None:
    bring_forward(scene, unit, word.at)
    if (roll_call := scene.roll_call_of(unit, word.at)) is None:
        cloud(scene, unit, word.at, why)
    elif not roll_call.awaits(unit):
        entry = Entry(
            roll_call.entries[unit].asked_at, word.at, Status.UNCONFIRMED, at=word.at, why=why,
            clip=word.clip, said_at=word.start, guessed=True,
        )  # fmt: skip
        record(scene, roll_call, unit, entry, word.at)


def lose(
    scene: Scene, unit: str, word: Word, why: str, count: int | None = None, stop_clock: bool = True
) -> None:
    """Somebody says that this crew is short or in trouble. The caller raises the alarm."""
    bring_forward(scene, unit, word.at)
    passport = scene.passports[unit]
    earlier = passport.trouble if passport.trouble and passport.trouble.reported else None
    own_word = word.basis is Basis.RADIO or bool(earlier and earlier.own_word)
    trouble = Trouble(max(word.at, earlier.at if earlier else 0), why, own_word=own_word)
    scene.passports[unit] = replace(passport, trouble=trouble)
    if roll_call := scene.roll_call_of(unit, word.at):
        entry = roll_call.entries[unit]
        alerted = stop_clock or entry.alerted or entry.guessed or entry.status is Status.ACCOUNTED
        missing = replace(
            entry, status=Status.MISSING, count=count, at=max(word.at, entry.at or 0), basis=None,
            clip=word.clip, why=why, alerted=alerted, held=False, guessed=False,
        )  # fmt: skip
        record(scene, roll_call, unit, missing, word.at)


def find(scene: Scene, unit: str, at: float, why: str) -> None:
    """A crew is no longer thought missing. It has no tick until it gives a PAR."""
    scene.passports[unit] = replace(scene.passports[unit], trouble=None)
    if scene.last_roll_call and scene.last_roll_call.awaits(unit):
        take_back(scene, unit, Word.by_hand(at), why, found=True)
    elif scene.standing(unit)[0] is Status.ACCOUNTED:
        cloud(scene, unit, at, why)


def cloud(scene: Scene, unit: str, at: float, why: str) -> None:
    """Bad news that may be of this unit: the board stops showing it as accounted for."""
    passport = scene.passports[unit]
    if not passport.lost:
        scene.passports[unit] = replace(passport, trouble=Trouble(at, why, Status.UNCONFIRMED))


def age(scene: Scene, at: float) -> None:
    """Bring every answer's staleness into line with the latest hazard, which an undo can lift."""
    hazard = scene.hazard
    for roll_call in scene.roll_calls:
        for unit, entry in roll_call.entries.items():
            if entry.stale != _is_stale(entry, hazard):
                record(scene, roll_call, unit, entry, at)


def _is_stale(entry: Entry, hazard: Marked | None) -> bool:
    return hazard is not None and entry.has_answer and (entry.said_at or 0) <= hazard.at


def expire(scene: Scene, roll_call: RollCall, at: float) -> None:
    """Raise whatever falls at this moment of the roll call's clock."""
    overdue = [unit for unit in roll_call.entries if roll_call.overdue_at(unit) == at]
    silent = [unit for unit in roll_call.entries if roll_call.deadline(unit) == at]
    if overdue:
        roll_call.warned.update(dict.fromkeys(overdue, at))
        for earlier in scene.alerts.of_kind(AlertKind.OVERDUE):
            if all(unit in overdue or not roll_call.deadline(unit) for unit in earlier.units):
                scene.alerts.resolve(earlier, at)
        reason = f"Still waiting for {listed(overdue)}."
        scene.alert(AlertKind.OVERDUE, at, overdue, reason, clip=roll_call.clip)
    for unit in silent:
        entry, passport = roll_call.entries[unit], scene.passports[unit]
        why = entry.why or NO_ANSWER
        missing = replace(entry, status=Status.MISSING, why=why, alerted=True)
        record(scene, roll_call, unit, missing, at)
        if not passport.lost:
            scene.passports[unit] = replace(passport, trouble=Trouble(at, why, reported=False))
    if silent:
        deaf = " The station is deaf, and may have missed it."
        reason = f"No PAR from {listed(silent)}."
        reason += deaf if scene.alerts.of_kind(AlertKind.DEAF) else ""
        scene.alert(AlertKind.DEPLOY_RIC, at, silent, reason, "silence", roll_call.clip)


def record(scene: Scene, roll_call: RollCall, unit: str, entry: Entry, at: float) -> None:
    roll_call.entries[unit] = entry = replace(entry, stale=_is_stale(entry, scene.hazard))
    scene.outbox.append(
        StatusChanged(
            at, roll_call.number, unit, entry.status, entry.count, entry.basis, entry.why,
            entry.clip, entry.stale,
        )
    )  # fmt: skip


def close(scene: Scene, roll_call: RollCall, at: float, reason: str = "") -> None:
    roll_call.closed_at, roll_call.reason = max(at, roll_call.progress_at), reason
    people = sum(
        entry.count or scene.passports[unit].crew
        for unit, entry in roll_call.entries.items()
        if entry.status is Status.ACCOUNTED and unit in scene.passports
    )
    scene.outbox.append(
        RollCallClosed(
            at, roll_call.number, people, roll_call.outstanding, reason, roll_call.stale,
            all_accounted(scene),
        )
    )  # fmt: skip


def close_or_reopen(scene: Scene, at: float) -> None:
    roll_call = scene.last_roll_call
    if roll_call is None or roll_call.reason:
        return
    if roll_call.closed_at is None and not roll_call.outstanding:
        close(scene, roll_call, at)
    elif roll_call.closed_at is not None and roll_call.outstanding:
        roll_call.closed_at, roll_call.reopened = None, True
        scene.outbox.append(RollCallOpened(at, roll_call.number, roll_call.outstanding, True))
