"""What is done with name tags. A person is on one passport at a time."""

from dataclasses import replace
from string import ascii_uppercase

from par_voice.incident.alarms import mayday_updates
from par_voice.incident.passports import unit_changes
from par_voice.incident.passports.passport import Passport, Tag
from par_voice.incident.roll_call import answers, opening, transitions
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import AlertKind, Status
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.sentence_parts import people


def invert(scene: Scene, action: actions.InvertTag, at: float) -> str:
    passport = unit_changes.present(scene, action.unit)
    tag = tag_on(passport, action.tag)
    check_whole(passport)
    turned = replace(tag, outside=True) if action.outside else _with_crew(tag)
    unit_changes.put(scene, passport.with_tag(turned), at)
    where = "stays with the apparatus" if action.outside else "is with the crew"
    return f"{who(passport, tag)} {where}"


def split(scene: Scene, action: actions.Split, at: float) -> str:
    passport, radio = unit_changes.present(scene, action.unit), unit_changes.tidy(action.radio)
    tags = tuple(tag_on(passport, number) for number in dict.fromkeys(action.tags))
    if not 0 < len(tags) < passport.crew:
        raise Refused("Choose at least one person for the team, and leave at least one.")
    if passport.parent:
        raise Refused(f"{passport.name} is already a team. Split {passport.parent} instead.")
    if (owner := scene.owner_of(radio)) and owner.name != passport.name:
        raise Refused(f"Radio {radio} belongs to {owner.name}.")
    check_whole(passport)
    names = (f"{passport.name} {letter}" for letter in ascii_uppercase[1:])
    name = next((n for n in names if not ((taken := scene.find(n)) and taken.crew)), None)
    if name is None:
        raise Refused(f"{passport.name} has too many teams.")
    role = Role.RIC if passport.role is Role.RIC else Role.CREW
    team = replace(
        passport, name=name, tags=(), role=role, aliases=(), radios=(radio,) if radio else (),
        parent=passport.name,
    )  # fmt: skip
    radios = tuple(own for own in passport.radios if own != radio)
    _hand_over(scene, tags, replace(passport, radios=radios), team, at)
    return f"{name} split off with {people(len(tags))}"


def rejoin(scene: Scene, action: actions.Rejoin, at: float) -> str:
    team = unit_changes.present(scene, action.unit)
    if team.parent is None:
        raise Refused(f"{team.name} did not split from another unit.")
    parent = unit_changes.present(scene, team.parent)
    check_whole(team)
    parent = replace(parent, radios=parent.radios + team.radios)
    _hand_over(scene, team.tags, replace(team, radios=()), parent, at)
    return f"{team.name} rejoined {parent.name}"


def move_person(scene: Scene, action: actions.MovePerson, at: float) -> str:
    source, target = (
        unit_changes.present(scene, action.unit),
        unit_changes.present(scene, action.to),
    )
    tag = tag_on(source, action.tag)
    if source is target:
        raise Refused(f"{who(source, tag)} is already on that passport.")
    check_whole(source)
    _hand_over(scene, (_with_crew(tag),), source, target, at)
    return f"{who(source, tag)} moved to {target.name}"


def _with_crew(tag: Tag) -> Tag:
    return replace(tag, outside=False, post="", supervises=False)


def _hand_over(
    scene: Scene, tags: tuple[Tag, ...], source: Passport, target: Passport, at: float
) -> None:
    """People who are owed a PAR take that debt with them."""
    owed, (status, _) = scene.awaits(source.name), scene.standing(source.name)
    under_a_tick = target.name in scene.passports and scene.is_good(target.name)
    unanswered = status not in (None, Status.ACCOUNTED)
    unanswered |= under_a_tick and not scene.is_good(source.name)
    moved = {tag.id for tag in tags}
    source = replace(source, tags=tuple(tag for tag in source.tags if tag.id not in moved))
    unit_changes.put(scene, replace(target, tags=target.tags + tags), at)
    if owed:
        opening.ask(scene, [target.name], at, by_name=True)
        transitions.take_back(scene, target.name, Word.by_hand(at), "Its crew changed")
    elif unanswered:
        transitions.cloud(
            scene, target.name, at, f"Its people from {source.name} have given no PAR"
        )
    if source.tags:
        unit_changes.put(scene, source, at)
    else:
        unit_changes.send_away(scene, source, at)


def mark_missing(scene: Scene, action: actions.MarkMissing, at: float) -> str:
    passport = unit_changes.present(scene, action.unit)
    why = f"Someone from {passport.name} is missing"
    if action.tag is not None:
        tag = tag_on(passport, action.tag)
        scene.passports[passport.name] = passport.with_tag(replace(tag, missing=True))
        why = f"{who(passport, tag)} is missing"
    answers.short_handed(scene, [passport.name], Word.by_hand(at), why, f"{why}.")
    return why


def mark_found(scene: Scene, action: actions.MarkFound, at: float) -> str:
    """Finding someone calls off the alarm. The crew still owes any open roll call its PAR."""
    passport = unit_changes.present(scene, action.unit)
    name, one = passport.name, None if action.tag is None else tag_on(passport, action.tag)
    alarms = scene.alerts.of_kind(AlertKind.MAYDAY, AlertKind.DISTRESS)
    alarms = [alarm for alarm in alarms if alarm.units == (name,)]
    found = who(passport, one) if one else name
    if not (one.missing if one else passport.trouble or alarms):
        raise Refused(f"{found} is not missing.")
    tags = tuple(
        replace(tag, missing=False) if one in (None, tag) else tag for tag in passport.tags
    )
    scene.passports[name] = replace(passport, tags=tags)
    # One person found does not answer the crew's own call for help.
    own_word = one and passport.trouble and passport.trouble.own_word
    if not own_word and not any(tag.missing for tag in tags):
        transitions.find(scene, name, at, "No PAR since it was found")
        scene.alerts.resolve_all([alarm.id for alarm in alarms], at)
        for mayday in scene.standing_maydays:
            if mayday.unit == name and mayday.active:
                mayday_updates.put(scene, replace(mayday, found_at=at), at)
    return f"{found} found"


def tag_on(passport: Passport, number: int) -> Tag:
    for tag in passport.tags:
        if tag.id == number:
            return tag
    raise Refused(f"That person is not on {passport.name}'s passport.")


def who(passport: Passport, tag: Tag) -> str:
    return f"{tag.member.name or 'A member'} of {passport.name}"


def check_whole(passport: Passport) -> None:
    if passport.lost:
        raise Refused(f"{passport.name} is not accounted for. Settle that before moving its tags.")
