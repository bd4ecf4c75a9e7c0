"""Ending accountability: what is still unsettled, and the reasons that can be true."""

from dataclasses import dataclass

from par_voice.incident.passports import unit_changes
from par_voice.incident.roll_call import transitions
from par_voice.incident.scene import RESCUES, Scene
from par_voice.incident.summary import all_accounted, people_inside
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import AlertKind, Ended, Place
from par_voice.incident.terms.sentence_parts import listed

NOBODY_WENT_IN = "No crew went in"
ALL_SEEN = "Every crew is out, and was seen face to face"
ALWAYS_POSSIBLE = ("Handed over to another board", "It was a drill or a test")


@dataclass(frozen=True)
class Inside:
    unit: str
    people: int


@dataclass(frozen=True)
class Ending:
    """What a person has to know before ending."""

    inside: tuple[Inside, ...]
    unaccounted: tuple[str, ...]
    alarms: tuple[str, ...]
    needs_reason: bool
    needs_anyway: bool  # a PAR is open, or a crew is missing
    reasons: tuple[str, ...]


def ending(scene: Scene) -> Ending:
    passports = scene.passports.values()
    inside = [Inside(p.name, p.inside) for p in passports if p.place is Place.HAZARD and p.expected]
    doubted = [
        p.name
        for p in passports
        if (p.on_scene or p.trouble or scene.awaits(p.name))
        and scene.standing(p.name)[0] is not None
        and not scene.is_good(p.name)
    ]
    unaccounted = tuple(dict.fromkeys([*doubted, *scene.unlisted]))
    rescues = {alert.id for alert in scene.alerts.of_kind(*RESCUES)}
    rescues |= {mayday.alert for mayday in scene.maydays.values() if mayday.active}
    standing = rescues | {alert.id for alert in scene.alerts.of_kind(AlertKind.EVACUATION)}
    alarms = tuple(scene.alerts.all[number - 1].reason for number in sorted(standing))
    lost = any(passport.lost for passport in passports)
    can_be_true = {
        NOBODY_WENT_IN: not (any(p.went_in for p in passports) or lost or rescues),
        ALL_SEEN: not (inside or lost or rescues),
        **dict.fromkeys(ALWAYS_POSSIBLE, True),
    }
    return Ending(
        tuple(inside),
        unaccounted,
        alarms,
        needs_reason=not all_accounted(scene) or bool(scene.alerts.of_kind(AlertKind.PAR_DUE)),
        needs_anyway=lost or scene.open_roll_call is not None,
        reasons=tuple(reason for reason, possible in can_be_true.items() if possible),
    )


def end(scene: Scene, action: actions.EndAccountability, at: float) -> str:
    state, reason = ending(scene), unit_changes.tidy(action.reason, unit_changes.LONGEST_REASON)
    if scene.ended:
        raise Refused("Accountability has already ended.")
    if state.needs_anyway and not action.anyway:
        if scene.open_roll_call:
            raise Refused("A PAR is open. Finish it or close it first.")
        lost = [name for name, passport in scene.passports.items() if passport.lost]
        raise Refused(f"Account for {listed(lost)} first.")
    if state.needs_reason and not reason:
        raise Refused("Take a last PAR of all units first, or give a reason.")
    for untrue in {NOBODY_WENT_IN, ALL_SEEN} - set(state.reasons):
        if reason.casefold().rstrip(".") == untrue.casefold():
            raise Refused("The board shows otherwise. Take a last PAR, or give the true reason.")

    inside = tuple(crew.unit for crew in state.inside)
    scene.ended = Ended(at, reason, inside, people_inside(scene), state.unaccounted, state.alarms)
    if roll_call := scene.open_roll_call:
        transitions.close(scene, roll_call, at, f"Accountability ended: {reason}")
    scene.alerts.resolve_all([alert.id for alert in scene.alerts.of_kind(AlertKind.PAR_DUE)], at)
    scene.outbox.append(scene.ended)
    return "Accountability ended" + (f": {reason}" if reason else "")
