"""Engine 13 and Engine 30: recognisers take one for the other, with full confidence.

While both are outstanding, a good answer from either is held as unconfirmed, until the other
answers too or something else tells them apart.
"""

from dataclasses import replace

from par_voice.incident.roll_call import answers
from par_voice.incident.roll_call.answers import Answer, Strength
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Status
from par_voice.incident.terms.sentence_parts import listed
from par_voice.incident.terms.written_call_signs import sound_alike


def judge(scene: Scene, unit: str, answer: Answer, twins: list[str], radio: str | None) -> None:
    """Judge a crew's own answer, whose call sign could have been any of `twins`."""
    rivals = rivals_for(scene, answer, twins)
    good = _could_be(scene, unit, answer) and not (
        answer.count is None and scene.policy.count_required
    )
    silent = [twin for twin in rivals if not _has_spoken(scene, twin, radio)]
    hold = good and bool(silent) and scene.awaits(unit)
    if not scene.awaits(unit):  # unasked, so either may be renewing a stale answer
        silent += [twin for twin in twins if twin not in silent and _is_owed(scene, twin, answer)]
    if good and silent and not hold and not scene.passports[unit].trouble:
        reason = f"{unit} answered unasked. It may have been {listed(silent, 'or')}."
        answers.check(scene, silent, answer.word, reason)
    doubt = f"Could be {listed(silent, 'or')}" if good and silent else ""
    answers.judge(scene, unit, replace(answer, doubt=doubt))
    spoke(scene, unit, answer.word, radio, hold)


def rivals_for(scene: Scene, answer: Answer, twins: list[str]) -> list[str]:
    """The twins that are outstanding, and that the count does not rule out."""
    return [twin for twin in twins if scene.awaits(twin) and _could_be(scene, twin, answer)]


def spoke(scene: Scene, unit: str, word: Word, radio: str | None, hold: bool = False) -> None:
    """Note that a unit answered for itself, which frees a twin's answer that was held.

    A readback or a person's word frees nothing: it may be the mend for the misheard answer.
    """
    roll_call = scene.open_roll_call
    entry = roll_call.entries.get(unit) if roll_call else None
    if roll_call is None or entry is None or word.start < entry.asked_at:
        return
    trouble = scene.passports[unit].trouble
    hold = hold and entry.at == word.at
    hold = hold and not (entry.status is Status.MISSING and trouble and trouble.reported)
    roll_call.entries[unit] = replace(entry, spoke=True, radio=radio, held=hold)
    for twin, held in list(roll_call.entries.items()):
        if held.held and sound_alike(unit, twin):
            others = [u for u in roll_call.entries if sound_alike(u, twin)]
            others = [u for u in others if u == unit or roll_call.awaits(u)]
            if all(_has_spoken(scene, other, held.radio) for other in others):
                freed = replace(word, start=held.said_at or 0, clip=held.clip)
                answers.vouch(scene, twin, Answer(twin, freed, held.count))


def warn(scene: Scene, unit: str, twins: list[str], word: Word) -> None:
    """Bad news under one call sign may be its twin's."""
    for twin in twins:
        answers.suspect(scene, [twin], word, f"Trouble heard as {unit} could be its own")
    if twins:
        reason = f"Trouble was heard from {unit}, which sounds like {listed(twins)}. Ask both."
        answers.check(scene, twins, word, reason)


def _could_be(scene: Scene, unit: str, answer: Answer) -> bool:
    strength = Strength.of(scene.passports[unit])
    return answer.count is None or strength.fits(answer.count, answer.outside)


def _is_owed(scene: Scene, unit: str, answer: Answer) -> bool:
    return scene.is_stale(unit) and _could_be(scene, unit, answer)


def _has_spoken(scene: Scene, unit: str, radio: str | None) -> bool:
    """Two call signs from one radio are one crew repeating itself."""
    assert scene.open_roll_call
    entry = scene.open_roll_call.entries[unit]
    return entry.spoke and not entry.stale and (radio is None or entry.radio != radio)
