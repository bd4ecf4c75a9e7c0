"""The incident in brief, as a transfer of command needs it."""

from par_voice.incident.events import Place
from par_voice.incident.roster import Role
from par_voice.incident.scene import Scene
from par_voice.incident.wording import clock, listed, people


def people_inside(scene: Scene) -> int:
    return sum(p.inside for p in scene.passports.values() if p.place is Place.HAZARD)


def summary(scene: Scene) -> str:
    here = [passport for passport in scene.passports.values() if passport.on_scene]
    said = [f"{people(sum(p.crew for p in here))} on scene, {people_inside(scene)} inside."]
    if lost := [passport.name for passport in here if passport.lost]:
        said.append(f"Missing: {listed(lost)}.")
    if doubted := [passport.name for passport in here if passport.trouble and not passport.lost]:
        said.append(f"In doubt: {listed(doubted)}.")
    last = scene.last_roll_call
    if last is None:
        said.append("No PAR yet.")
    elif last.closed_at is None:
        said.append(f"PAR open, waiting for {listed(last.outstanding)}.")
    else:
        result = f"closed without {listed(last.outstanding)}" if last.outstanding else "complete"
        said.append(f"Last PAR at {clock(last.closed_at)}, {result}.")
    return " ".join([*said, scene.ric_status()])


def cautions(scene: Scene) -> list[str]:
    """What the procedures forbid and the board shows, though nobody is known to be in trouble."""
    inside = [p for p in scene.passports.values() if p.place is Place.HAZARD]
    said = []
    if inside and not scene.ready_rics():
        said.append(f"Crews are inside with no {scene.policy.team} standing by")
    if alone := [p.name for p in inside if p.inside == 1 and p.role is not Role.SUPERVISOR]:
        said.append(f"Fewer than two inside: {listed(alone)}")
    if unasked := [p.name for p in inside if not p.expected]:
        said.append(f"Inside, in a role that no PAR expects: {listed(unasked)}")
    if unknown := [p.name for p in scene.passports.values() if p.on_scene and not p.crew]:
        said.append(f"Crew size unknown: {listed(unknown)}")
    return said
