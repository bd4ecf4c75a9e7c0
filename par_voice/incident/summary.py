"""The incident in brief, as a transfer of command needs it."""

from par_voice.incident.scene import RESCUES, Scene
from par_voice.incident.terms.events import AlertKind, Place
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.sentence_parts import clock, listed, people


def people_inside(scene: Scene) -> int:
    return sum(p.inside for p in scene.passports.values() if p.place is Place.HAZARD)


def all_accounted(scene: Scene) -> bool:
    """The one test of whether anything may say "all accounted for"."""
    last = scene.last_roll_call
    if last is None or last.outstanding or scene.unlisted:
        return False
    if any(mayday.active for mayday in scene.maydays.values()):
        return False
    # A call for the RIC that names its crews is over once they are no longer in trouble.
    alarms = scene.alerts.of_kind(*RESCUES)
    if any(alarm.kind is not AlertKind.DEPLOY_RIC or not alarm.units for alarm in alarms):
        return False
    return all(
        scene.is_good(name) if passport.expected else not passport.trouble
        for name, passport in scene.passports.items()
    )


def summary(scene: Scene) -> str:
    here = [passport for passport in scene.passports.values() if passport.on_scene]
    said = [f"{people(sum(p.crew for p in here))} on scene, {people_inside(scene)} inside."]
    if lost := [passport.name for passport in here if passport.lost]:
        said.append(f"Missing: {listed(lost)}.")
    if doubted := [passport.name for passport in here if passport.trouble and not passport.lost]:
        said.append(f"In doubt: {listed(doubted)}.")
    if scene.unlisted:
        said.append(f"Heard, but not checked in: {listed(scene.unlisted)}.")
    last = scene.last_roll_call
    if last is None:
        said.append("No PAR yet.")
    elif last.closed_at is None:
        said.append(f"PAR open, waiting for {listed(last.outstanding)}.")
    else:
        result = "complete" if all_accounted(scene) else "which does not account for everyone now"
        result = f"closed without {listed(last.outstanding)}" if last.outstanding else result
        said.append(f"Last PAR at {clock(last.closed_at)}, {result}.")
    if (hazard := scene.hazard) and (stale := [p.name for p in here if scene.is_stale(p.name)]):
        said.append(f"No PAR since the {hazard.text.lower()} from {listed(stale)}.")
    return " ".join([*said, scene.ric_status()])


def cautions(scene: Scene) -> list[str]:
    """What the procedures forbid and the board shows, though nobody is known to be in trouble."""
    inside = [p for p in scene.passports.values() if p.place is Place.HAZARD]
    said = []
    if inside and not scene.ready_rics():
        said.append(f"Crews are inside with no {scene.policy.team} standing by")
    if alone := [p.name for p in inside if p.inside == 1 and p.role is not Role.SUPERVISOR]:
        said.append(f"Fewer than two inside: {listed(alone)}")
    # A split team has a leader of its own, who need be no officer.
    crews = [p for p in inside if p.inside and not p.parent]
    if unled := [p.name for p in crews if not any(t.is_officer and not t.outside for t in p.tags)]:
        said.append(f"Inside with no officer: {listed(unled)}")
    for passport in scene.passports.values():
        if passport.radio_failed and passport.on_scene:
            mend = ". With no other radio, it comes out" if passport in inside else ""
            said.append(f"Radio failed: {passport.name}{mend}")
    if unknown := [p.name for p in scene.passports.values() if p.on_scene and not p.crew]:
        said.append(f"Crew size unknown: {listed(unknown)}")
    return said
