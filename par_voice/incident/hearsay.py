"""Roster changes heard on the radio.

A certain arrival adds a unit and a certain assignment moves one. Anything in doubt, and anything
that would remove a unit or lower its count, is proposed to a person.
"""

from par_voice.incident import units
from par_voice.incident.actions import Assign, CheckIn, Refused, Release, SetCrew
from par_voice.incident.answers import Strength
from par_voice.incident.events import AlertKind, Proposed
from par_voice.incident.messages import Kind, Message
from par_voice.incident.rules import Word
from par_voice.incident.scene import Proposal, Scene
from par_voice.incident.wording import people

MOST_PROPOSALS = 20  # the oldest lapse


def arrival(scene: Scene, message: Message, word: Word) -> None:
    name, count = message.unit or message.stranger, message.count or None
    if name is None:
        return
    if count is not None:
        count += message.outside or 0
    if not (message.unit and scene.passports[message.unit].on_scene):
        # A unit of the department's own comes with its rostered crew, until a person lowers it.
        crew = None if message.unit else count
        if not _is_certain(scene, message) or not _check_in(scene, CheckIn(name, crew), word):
            strength = f" with {people(count)}" if count else ""
            _propose(scene, CheckIn(name, count), word, f"Check in {name}{strength}")
            return
    passport = scene.passports[name]
    if count is None and not passport.crew:
        reason = f"{name} is on scene. Ask how many it has."
        scene.alert(AlertKind.CHECK, word.at, [name], reason, "crew size", word.clip)
    elif count and count <= units.MOST_PEOPLE and not Strength.of(passport).fits(count):
        if count > passport.crew and _is_certain(scene, message):
            units.set_crew(scene, SetCrew(name, count), word.at)
        else:
            _propose(scene, SetCrew(name, count), word, f"Change {name} to {people(count)}")
    if message.area:
        assignment(scene, Message(Kind.ASSIGNMENT, name, message.area, sure=message.sure), word)


def assignment(scene: Scene, message: Message, word: Word) -> None:
    unit, area = message.unit, message.area
    if message.stranger:
        stranger(scene, message.stranger, message, word)
    elif unit and area and _is_certain(scene, message):
        if not scene.passports[unit].on_scene:
            _check_in(scene, CheckIn(unit), word)
        units.move(scene, unit, area, word.at)
    elif unit and area and scene.passports[unit].assignment.casefold() != area.casefold():
        _propose(scene, Assign(unit, area), word, f"Assign {unit} to {area}")


def release(scene: Scene, message: Message, word: Word) -> None:
    if message.unit and scene.passports[message.unit].on_scene:
        _propose(scene, Release(message.unit), word, f"Release {message.unit}")


def stranger(scene: Scene, name: str, message: Message, word: Word) -> None:
    """A call sign off the roster credits nobody, however near it is to one on it."""
    reason = f"{name} is not on the roster. Check it in, or ask who it was."
    scene.alert(AlertKind.CHECK, word.at, [], reason, f"stranger: {name}", word.clip)
    crew = (message.count or None) if message.kind is Kind.PAR_REPORT else None
    area = (message.area or "") if message.kind is Kind.ASSIGNMENT else ""
    strength = f" with {people(crew)}" if crew else ""
    _propose(scene, CheckIn(name, crew, assignment=area), word, f"Check in {name}{strength}")


def not_checked_in(scene: Scene, unit: str, word: Word) -> None:
    if not scene.passports[unit].on_scene:
        reason = f"{unit} is in the PAR traffic, but is not checked in."
        scene.alert(AlertKind.CHECK, word.at, [unit], reason, f"stranger: {unit}", word.clip)
        _propose(scene, CheckIn(unit), word, f"Check in {unit}")


def _is_certain(scene: Scene, message: Message) -> bool:
    if message.stranger or not message.sure:
        return message.sure
    # A twin that is already here cannot be arriving; one that is away cannot be moved.
    arriving = message.kind is Kind.ARRIVAL
    return all(scene.passports[twin].on_scene == arriving for twin in message.alike)


def _check_in(scene: Scene, action: CheckIn, word: Word) -> bool:
    try:
        units.admit(scene, action, word.at)
    except Refused:
        return False
    return True


def _propose(
    scene: Scene, action: CheckIn | SetCrew | Assign | Release, word: Word, text: str
) -> None:
    if any(proposal.action == action for proposal in scene.proposals.values()):
        return
    scene.withdraw_proposals(type(action), action.unit)
    number = next(scene.proposal_ids)
    scene.proposals[number] = Proposal(word.at, text, action, word.clip)
    scene.outbox.append(Proposed(word.at, number, text))
    if len(scene.proposals) > MOST_PROPOSALS:
        del scene.proposals[min(scene.proposals)]
