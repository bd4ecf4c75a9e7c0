"""What is done with a whole passport: checking in, moving, roles and release.

Each action checks all that it needs before it changes anything, and returns a line for the log.
"""

from dataclasses import replace

from par_voice.incident.passports.passport import Passport, Tag
from par_voice.incident.roll_call import par_due, transitions
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.summary import summary
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import PassportChanged, Place, Status
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.roster import Member, Role, Unit
from par_voice.incident.terms.sentence_parts import people

MOST_UNITS = 1000
MOST_PEOPLE = 99
LONGEST_NAME = 60
LONGEST_REASON = 300


def present(scene: Scene, unit: str) -> Passport:
    passport = scene.passports.get(unit)
    if passport is None or not passport.on_scene:
        raise Refused(f"{tidy(unit)} is not on scene. Check it in first.")
    return passport


def known(scene: Scene, unit: str) -> Passport:
    if unit not in scene.passports:
        raise Refused(f"{tidy(unit)} is not on the roster. Check it in first.")
    return scene.passports[unit]


def tidy(text: str, longest: int = LONGEST_NAME) -> str:
    """One line of printable text."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    if len(text) > longest:
        raise Refused(f"That is too long: at most {longest} characters.")
    return text


def put(scene: Scene, passport: Passport, at: float, recount: bool = True) -> None:
    """A credit covers the people that a passport held then, so one that gains any must answer."""
    name, before = passport.name, scene.passports.get(passport.name)
    scene.passports[name] = passport
    gained = before and (passport.inside > before.inside or passport.crew > before.crew)
    if gained and recount and scene.open_roll_call:
        transitions.take_back(scene, name, Word.by_hand(at), "Its crew changed")
    scene.outbox.append(
        PassportChanged(
            at, name, passport.place, passport.assignment, passport.crew, passport.people
        )
    )


def put_with_newcomers(scene: Scene, passport: Passport, at: float) -> None:
    """Nobody has answered for a person who was on no passport, so the crew's tick goes."""
    put(scene, passport, at, recount=False)
    if scene.open_roll_call:
        transitions.take_back(scene, passport.name, Word.by_hand(at), "Its crew changed")
    elif scene.standing(passport.name)[0] is Status.ACCOUNTED:
        transitions.cloud(scene, passport.name, at, "Its crew changed")


def admit(scene: Scene, action: actions.CheckIn, at: float) -> Passport:
    name, agency, area = tidy(action.unit), tidy(action.agency), tidy(action.assignment)
    members = tuple(Member(tidy(m.name), tidy(m.rank), tidy(m.agency)) for m in action.members)
    passport = scene.find(name)
    if not any(map(str.isalnum, name)):
        raise Refused("Give the unit's call sign.")
    if passport and passport.on_scene:
        raise Refused(f"{passport.name} is already on scene.")
    if passport is None and len(scene.passports) >= MOST_UNITS:
        raise Refused(f"An incident holds at most {MOST_UNITS} units.")
    if action.crew is not None or members:
        check_crew(len(members) if action.crew is None else action.crew)
    if action.crew is not None and action.crew < len(members):
        raise Refused(f"That is {len(members)} names for a crew of {action.crew}.")

    passport = passport or Passport(name, ())
    if members:
        issued = Passport.issue(Unit(name, len(members), members=members), scene.tag_ids)
        passport = replace(passport, tags=issued.tags)
    tags = _resized(scene, passport, action.crew or passport.crew)
    if agency:
        tags = tuple(replace(t, member=replace(t.member, agency=agency)) for t in tags)
    returning, passport = passport.attended, replace(passport, tags=tags).arrived(at)
    passport = passport.assigned(scene.spelling(area), at) if area else passport
    (put_with_newcomers if returning else put)(scene, passport, at)
    scene.withdraw_proposals(actions.CheckIn, passport.name)
    return passport


def check_in(scene: Scene, action: actions.CheckIn, at: float) -> str:
    known = scene.find(tidy(action.unit))
    if action.crew is None and not action.members and not (known and known.crew):
        raise Refused(f"Say how many people {tidy(action.unit)} has.")
    passport = admit(scene, action, at)
    return f"{passport.name} checked in with {people(passport.crew)}"


def set_crew(scene: Scene, action: actions.SetCrew, at: float) -> str:
    passport = present(scene, action.unit)
    check_crew(action.crew)
    if any(tag.missing for tag in passport.tags):
        raise Refused(f"A member of {passport.name} is marked missing.")
    resized = replace(passport, tags=_resized(scene, passport, action.crew))
    (put_with_newcomers if action.crew > passport.crew else put)(scene, resized, at)
    scene.withdraw_proposals(actions.SetCrew, passport.name)
    return f"{passport.name} now has {people(action.crew)}"


def check_crew(crew: int) -> None:
    if not 1 <= crew <= MOST_PEOPLE:
        raise Refused(f"A crew is 1 to {MOST_PEOPLE} people.")


def _resized(scene: Scene, passport: Passport, crew: int) -> tuple[Tag, ...]:
    seats = range(passport.crew, crew)
    more = [Tag(next(scene.tag_ids), Member(""), leads=seat == 0) for seat in seats]
    return (*passport.tags, *more)[:crew]


def move(scene: Scene, unit: str, area: str, at: float) -> None:
    before = scene.passports[unit]
    passport = before.assigned(scene.spelling(area), at)
    for kind in (actions.Assign, actions.Enter, actions.Leave):
        scene.withdraw_proposals(kind, unit)
    if passport != before:
        put(scene, passport, at)
    if passport.place is Place.REHAB and before.place is Place.HAZARD:
        par_due.trigger(scene, Trigger.REHAB, at, [unit])


def assign(scene: Scene, action: actions.Assign, at: float) -> str:
    passport, area = present(scene, action.unit), tidy(action.area)
    move(scene, passport.name, area, at)
    return f"{passport.name} assigned to {area}" if area else f"{passport.name} unassigned"


def send_to_rehab(scene: Scene, action: actions.SendToRehab, at: float) -> str:
    move(scene, present(scene, action.unit).name, "Rehab", at)
    return f"{action.unit} sent to rehab"


def enter(scene: Scene, action: actions.Enter, at: float) -> str:
    passport, way = present(scene, action.unit), tidy(action.entry_point)
    area = "" if passport.place is Place.REHAB else passport.assignment
    put(scene, replace(passport, entry_point=way, assignment=area).moved(Place.HAZARD, at), at)
    for kind in (actions.Enter, actions.Leave):
        scene.withdraw_proposals(kind, passport.name)
    return f"{passport.name} entered the hazard area" + (f" by {way}" if way else "")


def leave(scene: Scene, action: actions.Leave, at: float) -> str:
    passport, way = present(scene, action.unit), tidy(action.entry_point)
    if passport.place is not Place.HAZARD:
        raise Refused(f"{passport.name} is not in the hazard area.")
    put(scene, replace(passport, entry_point="").moved(Place.STAGING, at), at)
    scene.withdraw_proposals(actions.Leave, passport.name)
    return f"{passport.name} left the hazard area" + (f" by {way}" if way else "")


def release(scene: Scene, action: actions.Release, at: float) -> str:
    passport, reason = present(scene, action.unit), tidy(action.reason, LONGEST_REASON)
    if passport.trouble and passport.trouble.reported and passport.lost:
        raise Refused(f"{passport.name} was reported in trouble. Mark it found first.")
    if (scene.awaits(passport.name) or passport.lost) and not reason:
        raise Refused(f"{passport.name} is not accounted for. Give a reason to release it.")
    send_away(scene, passport, at)
    return f"{passport.name} released" + (f": {reason}" if reason else "")


def send_away(scene: Scene, passport: Passport, at: float) -> None:
    roll_call = scene.open_roll_call
    if roll_call and roll_call.awaits(passport.name):
        del roll_call.entries[passport.name]
    gone = replace(passport, assignment="", entry_point="", trouble=None).moved(Place.AWAY, at)
    put(scene, gone, at)
    scene.withdraw_proposals(object, passport.name)


def set_radio(scene: Scene, action: actions.SetRadio, at: float) -> str:
    passport = present(scene, action.unit)
    put(scene, replace(passport, radio_failed=action.failed), at)
    return f"{passport.name}'s radio " + ("has failed" if action.failed else "works")


def set_role(scene: Scene, action: actions.SetRole, at: float) -> str:
    passport, role, area = present(scene, action.unit), action.role, tidy(action.area)
    if role is Role.COMMAND:
        return transfer_command(scene, actions.TransferCommand(action.unit), at)
    if role is Role.SUPERVISOR and not (area or passport.assignment):
        raise Refused(f"Assign {passport.name} to the area that it will supervise first.")
    if area:
        move(scene, passport.name, area, at)
    passport = replace(scene.passports[passport.name], role=role)
    put(scene, passport, at)
    scene.withdraw_proposals(actions.SetRole, passport.name)
    return f"{passport.name} is {title(scene, passport, role)}"


def title(scene: Scene, passport: Passport, role: Role) -> str:
    return {
        Role.CREW: "a working crew",
        Role.COMMAND: "Command",
        Role.RIC: f"the {scene.policy.team}",
        Role.SUPERVISOR: f"the supervisor of {passport.assignment or 'its area'}",
        Role.ACCOUNTABILITY: "an accountability officer",
    }[role]


def transfer_command(scene: Scene, action: actions.TransferCommand, at: float) -> str:
    """A company that has Command stays in every roll call for as long as it is inside."""
    passport = present(scene, action.unit)
    if passport.role is Role.COMMAND:
        raise Refused(f"{passport.name} already has command.")
    for former in scene.with_role(Role.COMMAND):
        put(scene, replace(former, role=Role.CREW), at)
    area = passport.assignment if passport.place is Place.HAZARD else ""
    put(scene, replace(passport, role=Role.COMMAND, assignment=area), at)
    scene.withdraw_proposals(actions.SetRole, passport.name)
    return f"{passport.name} has command. {summary(scene)}"
