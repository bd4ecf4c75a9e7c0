"""Roster changes heard on the radio.

A certain arrival adds a unit, and a certain assignment or entry moves one. Anything in doubt is
proposed to a person. So is anything that would remove a unit, lower its count, take it out of
the hazard area or leave it out of a roll call.
"""

from contextlib import suppress
from dataclasses import replace

from par_voice.incident.conversation.open_calls import Said
from par_voice.incident.passports import unit_changes
from par_voice.incident.passports.passport import RIC_AREAS, Passport
from par_voice.incident.roll_call import answers, par_due
from par_voice.incident.roll_call.answers import Strength
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Change, Proposal, Scene
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import CheckIn, Refused, SetCrew
from par_voice.incident.terms.events import AlertKind, Place, Proposed
from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.sentence_parts import people

MOST_PROPOSALS = 20  # the oldest lapse
SIGNING_OFF = 300  # seconds for which a unit that was sent away may talk without a prompt
STRANGER = "stranger: "  # how the cause of a `check` on a unit that is not on the board begins


def arrival(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    name, count = message.unit or message.stranger, message.count or None
    if name is None or (message.faint and message.stranger):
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
    passport = scene.find(name)
    if passport is None or message.faint:
        return
    name = passport.name
    if count is None and not passport.crew:
        reason = f"{name} is on scene. Ask how many it has."
        scene.alert(AlertKind.CHECK, word.at, [name], reason, "crew size", word.clip)
    elif count and count <= unit_changes.MOST_PEOPLE and not Strength.of(passport).fits(count):
        if count > passport.crew and _is_certain(scene, message):
            unit_changes.set_crew(scene, SetCrew(name, count), word.at)
        else:
            _propose(scene, SetCrew(name, count), word, f"Change {name} to {people(count)}")
    if message.area:
        sent = Message(Kind.ASSIGNMENT, name, message.area, sure=message.sure)
        assignment(scene, said.saying(sent))


def assignment(scene: Scene, said: Said) -> None:
    area, word = said.message.area, said.word
    if not area or (unit := _unit_moving(scene, said)) is None:
        return
    passport = scene.passports[unit]
    place, certain = passport.assigned(area, word.at).place, _is_certain(scene, said.message)
    comes_out = passport.place is Place.HAZARD and place is not Place.HAZARD
    if certain and not comes_out:
        unit_changes.move(scene, unit, area, word.at)
    elif comes_out or passport.assignment.casefold() != area.casefold():
        _propose(scene, actions.Assign(unit, area), word, f"Assign {unit} to {area}")
    if certain and comes_out and place is Place.REHAB:
        par_due.trigger(scene, Trigger.REHAB, word.at, [unit], word.clip)


def entry(scene: Scene, said: Said) -> None:
    if (unit := _unit_moving(scene, said)) is None:
        return
    passport = scene.passports[unit]
    action = actions.Enter(unit, said.message.area or passport.entry_point)
    if _is_certain(scene, said.message):
        with suppress(Refused):
            unit_changes.enter(scene, action, said.word.at)
    elif passport.place is not Place.HAZARD:
        _propose(scene, action, said.word, f"Move {unit} into the hazard area")


def leaving(scene: Scene, said: Said) -> None:
    """A crew that comes out short may have left somebody, so the whole of it is not moved."""
    unit, count = said.message.unit, said.message.count
    if unit is None or (passport := scene.passports[unit]).place is not Place.HAZARD:
        return
    if count is None or not Strength.of(passport).is_short(count, said.message.outside):
        action = actions.Leave(unit, said.message.area or "")
        _propose(scene, action, said.word, f"Move {unit} out of the hazard area")
    elif not passport.lost:
        why = f"It came out with {count}, and {passport.inside} went in"
        answers.question(scene, [unit], said.word, why, count)


def role(scene: Scene, said: Said) -> None:
    new, word = said.message.role, said.word
    if new is None or (unit := _unit_moving(scene, said)) is None:
        return
    passport, certain = scene.passports[unit], _is_certain(scene, said.message)
    if new is Role.ACCOUNTABILITY and certain and said.message.area:
        _post(scene, passport, said.message.area, word.at)
        passport = scene.passports[unit]
    if new is passport.role:
        return
    if new is Role.RIC:
        area = scene.policy.team if scene.policy.team.casefold() in RIC_AREAS else "RIC"
        assignment(scene, said.saying(replace(said.message, area=area)))
        return
    action, text = (
        actions.SetRole(unit, new),
        f"Make {unit} {unit_changes.title(scene, passport, new)}",
    )
    # The board may not know that a company is inside, so a person agrees before no PAR expects it.
    dropped = passport.crew != 1 and not replace(passport, role=new).expected
    if certain and not dropped:
        with suppress(Refused):
            unit_changes.set_role(scene, action, word.at)
    else:
        _propose(scene, action, word, text)


def _post(scene: Scene, passport: Passport, post: str, at: float) -> None:
    """Whoever already stays outside keeps accountability, so that no count is lowered."""
    if outside := [tag for tag in passport.tags if tag.outside]:
        unit_changes.put(scene, passport.with_tag(replace(outside[0], post=post)), at)


def radio_failure(scene: Scene, said: Said) -> None:
    unit = said.message.unit
    if unit and said.message.sure and scene.passports[unit].on_scene:
        unit_changes.set_radio(scene, actions.SetRadio(unit), said.word.at)


def release(scene: Scene, said: Said) -> None:
    unit = said.message.unit
    if unit and scene.passports[unit].on_scene:
        _propose(scene, actions.Release(unit), said.word, f"Release {unit}")


def stranger(scene: Scene, name: str, message: Message, word: Word) -> None:
    """A call sign off the roster credits nobody, however near it is to one on it."""
    answering = message.kind in (Kind.PAR_REPORT, Kind.PAR_NEGATIVE)
    if not message.sure and not (answering and scene.open_roll_call):
        return
    reason = f"{name} is not on the roster. Check it in, or ask who it was."
    scene.alert(AlertKind.CHECK, word.at, [], reason, STRANGER + name, word.clip)
    crew = (message.count or None) if message.kind is Kind.PAR_REPORT else None
    area = (message.area or "") if message.kind is Kind.ASSIGNMENT else ""
    text = f"Check in {name}" + (f" with {people(crew)}" if crew else "")
    _propose(scene, CheckIn(name, crew, assignment=area), word, text, answering and message.sure)


def heard_working(scene: Scene, unit: str, message: Message, word: Word) -> None:
    """A roster unit is certainly on the air. If it is not on the board, it may be inside."""
    passport = scene.passports[unit]
    signing_off = passport.since > 0 and word.at - passport.since < SIGNING_OFF
    if not (signing_off or unit in scene.unlisted or message.kind is Kind.RELEASE):
        not_checked_in(scene, unit, word)


def not_checked_in(scene: Scene, unit: str, word: Word) -> None:
    if not (scene.passports[unit].on_scene or word.faint or scene.standby):
        reason = f"{unit} is on the radio, but is not checked in."
        scene.alert(AlertKind.CHECK, word.at, [unit], reason, STRANGER + unit, word.clip)
        _propose(scene, CheckIn(unit), word, f"Check in {unit}", working=True)


def _unit_moving(scene: Scene, said: Said) -> str | None:
    """The roster unit that is given something to do, checked in if that is certain."""
    message, unit = said.message, said.message.unit
    if message.stranger:
        stranger(scene, message.stranger, message, said.word)
    if unit is None or scene.passports[unit].on_scene:
        return unit
    if _is_certain(scene, message) and _check_in(scene, CheckIn(unit), said.word):
        return unit
    _propose(scene, CheckIn(unit), said.word, f"Check in {unit}")
    return None


def _is_certain(scene: Scene, message: Message) -> bool:
    if message.stranger or not message.sure:
        return message.sure
    # A twin that is already here cannot be arriving; one that is away cannot be moved.
    arriving = message.kind is Kind.ARRIVAL
    return all(scene.passports[twin].on_scene == arriving for twin in message.alike)


def _check_in(scene: Scene, action: CheckIn, word: Word) -> bool:
    try:
        unit_changes.admit(scene, action, word.at)
    except Refused:
        return False
    return True


def _propose(scene: Scene, action: Change, word: Word, text: str, working: bool = False) -> None:
    working |= isinstance(action, CheckIn) and action.unit in scene.unlisted
    if any((p.action, p.working) == (action, working) for p in scene.proposals.values()):
        return
    scene.withdraw_proposals(type(action), action.unit)
    number = next(scene.proposal_ids)
    scene.proposals[number] = Proposal(word.at, text, action, word.clip, working)
    scene.outbox.append(Proposed(word.at, number, text))
    if len(scene.proposals) > MOST_PROPOSALS:
        del scene.proposals[min(scene.proposals, key=lambda n: (scene.proposals[n].working, n))]
