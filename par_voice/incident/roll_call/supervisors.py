"""A supervisor's PAR covers an area's units: only those named, if any, and none excepted."""

from par_voice.incident.passports.passport import CHIEF_AND_AIDE
from par_voice.incident.roll_call import answers, transitions
from par_voice.incident.roll_call.answers import Answer, Strength
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms.actions import Assign
from par_voice.incident.terms.events import Basis
from par_voice.incident.terms.messages import Message
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.written_call_signs import sound_alike


def area_spoken_for(scene: Scene, message: Message) -> str | None:
    """The area that a report or a negative is about, or None if it is about one unit."""
    if message.unit is None:
        return message.area
    passport = scene.passports[message.unit]
    if passport.role is not Role.SUPERVISOR or not passport.assignment:
        return None
    if message.named or message.excepted:
        return passport.assignment
    if message.count is None:
        return passport.assignment if passport.crew <= CHIEF_AND_AIDE else None
    return passport.assignment if message.count > passport.crew else None


def judge(scene: Scene, area: str, message: Message, answer: Answer) -> list[str]:
    """Returns the units that the report spoke for."""
    word, in_area = answer.word, scene.expected(area)
    units = [u for u in dict.fromkeys(message.named or in_area) if u not in message.excepted]
    _except(scene, area, message, word)
    if not units:
        if not in_area:
            reason = f"A PAR from {area}, but no unit is assigned there."
            answers.check(scene, [], word, reason)
        return []

    # A crew that was heard being sent out stays in the area until a person agrees.
    staying = [unit for unit in units if not _may_have_left(scene, unit)]
    if not message.named and _total_fits(scene, staying, answer):
        units = staying

    chiefs = [u for u in in_area if scene.passports[u].role is Role.SUPERVISOR]
    # A supervisor alone, who names the crews, is heard to be well.
    alone = [u for u in chiefs if scene.passports[u].crew == 1 and u not in message.excepted]
    speaking = [u for u in alone if len(chiefs) == 1 or u in (message.unit, message.speaker)]
    with_chief = list(dict.fromkeys(units + speaking))
    crews = [unit for unit in units if unit not in chiefs]
    if _total_fits(scene, with_chief, answer):
        units = with_chief
    elif crews != units and _total_fits(scene, crews, answer):
        why = f"PAR of {answer.count} is right only without the supervisor"
        answers.question(scene, units, word, why)
        return units
    if not answers.holds_up(scene, units, answer):
        return units

    by_crew = answer.count == Strength.of(*(scene.passports[u] for u in units)).crew
    for unit in with_chief:
        passport = scene.passports[unit]
        count = None if answer.count is None else passport.crew if by_crew else passport.inside
        doubt = answer.doubt or _doubt(scene, unit, area, with_chief, bool(message.named))
        if chiefs and message.speaker not in (None, unit, *chiefs) and not message.named:
            doubt = doubt or f"{message.speaker} spoke, and it does not supervise {area}"
        vague = answer.count is None and (not message.named or message.readback)
        answers.vouch(scene, unit, Answer(unit, word, count, doubt=doubt, vague=vague))
    return with_chief


def vouched_for(scene: Scene, unit: str) -> list[str]:
    """The unit and, if it is a supervisor, those whose ticks rest on its word."""
    passport, last = scene.passports.get(unit), scene.last_roll_call
    if passport is None or last is None:
        return []
    supervises = passport.role is Role.SUPERVISOR and passport.assignment
    crews = scene.expected(passport.assignment) if supervises else []
    entries = ((crew, last.entries.get(crew)) for crew in crews if crew != unit)
    return [unit, *(crew for crew, entry in entries if entry and entry.basis is Basis.SUPERVISOR)]


def _total_fits(scene: Scene, units: list[str], answer: Answer) -> bool:
    strength = Strength.of(*(scene.passports[unit] for unit in units))
    return answer.count is not None and strength.fits(answer.count, answer.outside)


def _except(scene: Scene, area: str, message: Message, word: Word) -> None:
    """An exception corrects the supervisor's earlier word, but not the crew's own."""
    for unit in message.excepted:
        roll_call = scene.roll_call_of(unit, word.at)
        if roll_call is None or roll_call.awaits(unit):
            continue
        if roll_call.entries[unit].basis is Basis.RADIO:
            answers.check(scene, [unit], word, f"{area} is waiting for {unit}, which gave a PAR.")
        else:
            transitions.take_back(scene, unit, word, f"{area} does not have it")


def _doubt(scene: Scene, unit: str, area: str, covered: list[str], named: bool) -> str:
    """Why the supervisor's word may not reach this unit."""
    assignment = scene.passports[unit].assignment
    if assignment and assignment.casefold() != area.casefold():
        return f"{area} vouches for it, but it is assigned to {assignment}"
    for other in scene.expected(area):
        if other not in covered and scene.awaits(other) and sound_alike(unit, other):
            return f"{area} may have meant {other}"
    return f"It may have left {area}" if not named and _may_have_left(scene, unit) else ""


def _may_have_left(scene: Scene, unit: str) -> bool:
    moves = (proposal.action for proposal in scene.proposals.values())
    return any(isinstance(move, Assign) and move.unit == unit for move in moves)
