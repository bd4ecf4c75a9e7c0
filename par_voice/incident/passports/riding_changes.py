"""Changes to the riding list during an incident, and the people who keep accountability."""

from dataclasses import replace

from par_voice.incident.passports import unit_changes
from par_voice.incident.passports.passport import Passport, Tag
from par_voice.incident.passports.tag_changes import check_whole, tag_on, who
from par_voice.incident.scene import Scene
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.roster import Member

_Named = actions.AddPerson | actions.RenamePerson | actions.SwapPerson


def add(scene: Scene, action: actions.AddPerson, at: float) -> str:
    passport, member = unit_changes.known(scene, action.unit), _member(action)
    unit_changes.check_crew(passport.crew + 1)
    tag = Tag(next(scene.tag_ids), member, leads=not passport.tags)
    unit_changes.put_with_newcomers(scene, replace(passport, tags=(*passport.tags, tag)), at)
    return f"{member.name} added to {passport.name}"


def rename(scene: Scene, action: actions.RenamePerson, at: float) -> str:
    passport, new = unit_changes.known(scene, action.unit), _member(action)
    tag = tag_on(passport, action.tag)
    member = Member(new.name, new.rank or tag.member.rank, new.agency or tag.member.agency)
    unit_changes.put(scene, passport.with_tag(replace(tag, member=member)), at)
    return f"{who(passport, tag)} is now written {member.name}"


def swap(scene: Scene, action: actions.SwapPerson, at: float) -> str:
    passport, member = unit_changes.known(scene, action.unit), _member(action)
    old = tag_on(passport, action.tag)
    check_whole(passport)
    new = replace(old, id=next(scene.tag_ids), member=member)
    tags = tuple(new if tag is old else tag for tag in passport.tags)
    unit_changes.put_with_newcomers(scene, replace(passport, tags=tags), at)
    return f"{member.name} replaces {who(passport, old)}"


def remove(scene: Scene, action: actions.RemovePerson, at: float) -> str:
    passport = unit_changes.known(scene, action.unit)
    old = tag_on(passport, action.tag)
    check_whole(passport)
    if passport.crew == 1:
        raise Refused(f"That is the only person on {passport.name}. Release the unit instead.")
    unit_changes.put(
        scene, replace(passport, tags=tuple(t for t in passport.tags if t is not old)), at
    )
    return f"{who(passport, old)} removed"


def _member(action: _Named) -> Member:
    member = Member(
        unit_changes.tidy(action.name),
        unit_changes.tidy(action.rank),
        unit_changes.tidy(action.agency),
    )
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
    if len(scene.passports) - len(idle) + len(action.units) > unit_changes.MOST_UNITS:
        raise Refused(f"An incident holds at most {unit_changes.MOST_UNITS} units.")
    for unit in action.units:
        unit_changes.check_crew(unit.crew or 1)
    for name in idle:
        del scene.passports[name]
    new = [unit for unit in action.units if scene.find(unit.name) is None]
    scene.passports |= {unit.name: Passport.issue(unit, scene.tag_ids) for unit in new}
    return "A new riding list was loaded"


def post_officer(scene: Scene, action: actions.PostOfficer, at: float) -> str:
    """An accountability officer stays outside, so the crew's count is one lower."""
    passport, post = unit_changes.present(scene, action.unit), unit_changes.tidy(action.post)
    tag = tag_on(passport, action.tag)
    check_whole(passport)
    if not (post or action.supervises):
        raise Refused("Say where: a side of the building, or the lobby.")
    post = post or "Command post"
    posted = replace(tag, outside=True, post=post, supervises=action.supervises)
    unit_changes.put(scene, passport.with_tag(posted), at)
    duty = "supervises" if action.supervises else "keeps"
    return f"{who(passport, tag)} {duty} accountability at {post}"


def relieve_officer(scene: Scene, action: actions.RelieveOfficer, at: float) -> str:
    passport = unit_changes.present(scene, action.unit)
    tag = tag_on(passport, action.tag)
    if not tag.post:
        raise Refused(f"{who(passport, tag)} does not keep accountability.")
    unit_changes.put(scene, passport.with_tag(replace(tag, post="", supervises=False)), at)
    return f"{who(passport, tag)} no longer keeps accountability"
