"""Changes to the riding list during an incident, and the people who keep accountability."""

from dataclasses import replace

from par_voice.incident import actions, units
from par_voice.incident.actions import Refused
from par_voice.incident.passport import Passport, Tag
from par_voice.incident.roster import Member
from par_voice.incident.scene import Scene
from par_voice.incident.tags import check_whole, tag_on, who

_Named = actions.AddPerson | actions.RenamePerson | actions.SwapPerson


def add(scene: Scene, action: actions.AddPerson, at: float) -> str:
    passport, member = units.known(scene, action.unit), _member(action)
    units.check_crew(passport.crew + 1)
    tag = Tag(next(scene.tag_ids), member, leads=not passport.tags)
    units.put_with_newcomers(scene, replace(passport, tags=(*passport.tags, tag)), at)
    return f"{member.name} added to {passport.name}"


def rename(scene: Scene, action: actions.RenamePerson, at: float) -> str:
    passport, new = units.known(scene, action.unit), _member(action)
    tag = tag_on(passport, action.tag)
    member = Member(new.name, new.rank or tag.member.rank, new.agency or tag.member.agency)
    units.put(scene, passport.with_tag(replace(tag, member=member)), at)
    return f"{who(passport, tag)} is now written {member.name}"


def swap(scene: Scene, action: actions.SwapPerson, at: float) -> str:
    passport, member = units.known(scene, action.unit), _member(action)
    old = tag_on(passport, action.tag)
    check_whole(passport)
    new = replace(old, id=next(scene.tag_ids), member=member)
    tags = tuple(new if tag is old else tag for tag in passport.tags)
    units.put_with_newcomers(scene, replace(passport, tags=tags), at)
    return f"{member.name} replaces {who(passport, old)}"


def remove(scene: Scene, action: actions.RemovePerson, at: float) -> str:
    passport = units.known(scene, action.unit)
    old = tag_on(passport, action.tag)
    check_whole(passport)
    if passport.crew == 1:
        raise Refused(f"That is the only person on {passport.name}. Release the unit instead.")
    units.put(scene, replace(passport, tags=tuple(t for t in passport.tags if t is not old)), at)
    return f"{who(passport, old)} removed"


def _member(action: _Named) -> Member:
    member = Member(units.tidy(action.name), units.tidy(action.rank), units.tidy(action.agency))
    if not member.name:
        raise Refused("Give the person's name.")
    return member


def relist(scene: Scene, action: actions.Relist, at: float) -> str:
    involved = {*scene.asked, *(proposal.action.unit for proposal in scene.proposals.values())}
    idle = [
        name
        for name, passport in scene.passports.items()
        if not (passport.attended or passport.trouble or name in involved)
    ]
    if len(scene.passports) - len(idle) + len(action.units) > units.MOST_UNITS:
        raise Refused(f"An incident holds at most {units.MOST_UNITS} units.")
    for unit in action.units:
        units.check_crew(unit.crew or 1)
    for name in idle:
        del scene.passports[name]
    new = [unit for unit in action.units if scene.find(unit.name) is None]
    scene.passports |= {unit.name: Passport.issue(unit, scene.tag_ids) for unit in new}
    return "A new riding list was loaded"


def post_officer(scene: Scene, action: actions.PostOfficer, at: float) -> str:
    """An accountability officer stays outside, so the crew's count is one lower."""
    passport, post = units.present(scene, action.unit), units.tidy(action.post)
    tag = tag_on(passport, action.tag)
    check_whole(passport)
    if not (post or action.supervises):
        raise Refused("Say where: a side of the building, or the lobby.")
    post = post or "Command post"
    posted = replace(tag, outside=True, post=post, supervises=action.supervises)
    units.put(scene, passport.with_tag(posted), at)
    duty = "supervises" if action.supervises else "keeps"
    return f"{who(passport, tag)} {duty} accountability at {post}"


def relieve_officer(scene: Scene, action: actions.RelieveOfficer, at: float) -> str:
    passport = units.present(scene, action.unit)
    tag = tag_on(passport, action.tag)
    if not tag.post:
        raise Refused(f"{who(passport, tag)} does not keep accountability.")
    units.put(scene, passport.with_tag(replace(tag, post="", supervises=False)), at)
    return f"{who(passport, tag)} no longer keeps accountability"
