"""What a person does about a mayday or an abandon order."""

from dataclasses import replace

from par_voice.incident.alarms import heard_alarms, mayday_updates, turning_points
from par_voice.incident.alarms.mayday_record import Fact, Mayday
from par_voice.incident.alarms.whose_trouble import Whose
from par_voice.incident.passports import unit_changes
from par_voice.incident.roll_call import transitions
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import RESCUES, Scene
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import AlertKind, Place
from par_voice.incident.terms.roster import Role

_RAISABLE = (AlertKind.CHECK, AlertKind.DISTRESS)


def declare(scene: Scene, action: actions.DeclareMayday, at: float) -> str:
    heard = scene.alerts.live.get(action.alert or 0)
    if action.alert is not None and (heard is None or heard.kind not in _RAISABLE):
        raise Refused("That alert is resolved, or is not one that could be a mayday.")
    named = (
        (unit_changes.known(scene, action.unit).name,)
        if action.unit
        else heard.units
        if heard
        else ()
    )
    whose = Whose(tuple(unit for unit in named if unit in scene.passports))
    word = replace(Word.by_hand(at), clip=heard.clip if heard else None)
    for unit in whose.units:
        transitions.lose(scene, unit, word, "Mayday", stop_clock=False)
    same = [
        mayday.id
        for mayday in scene.standing_maydays
        if action.alert in mayday.alerts or (whose.unit and mayday.unit == whose.unit)
        if mayday.active
    ]
    reason = f"Mayday: {str(whose) or 'unit not known'}."
    scene.alerts.resolve_all([action.alert or 0], at)
    words = heard.words if heard else ""
    alert = scene.alert(AlertKind.MAYDAY, at, whose.units, reason, "", word.clip, words)
    mayday_updates.note(scene, same[0] if same else None, alert, whose, word)
    turning_points.emergency(scene, AlertKind.MAYDAY, word)
    return f"Mayday declared for {whose}" if whose.units else "Mayday declared"


def order_abandon(scene: Scene, action: actions.OrderAbandon, at: float) -> str:
    heard_alarms.abandon(scene, Word.by_hand(at))
    return "Abandon order recorded"


def correct(scene: Scene, action: actions.CorrectMayday, at: float) -> str:
    mayday, text = (
        _standing(scene, action.mayday),
        unit_changes.tidy(action.text, unit_changes.LONGEST_REASON),
    )
    passport = scene.find(text) if action.field == "unit" else None
    if passport:
        _move(scene, mayday, passport.name, at)
    elif action.field == "unit" and mayday.unit:
        raise Refused(f"Give the call sign of a unit on the roster in place of {mayday.unit}.")
    else:
        fact = Fact(text, at, "entered") if text else None
        lunar = replace(mayday.lunar, **{action.field: fact})
        mayday_updates.put(scene, replace(mayday, lunar=lunar), at)
    return f"Mayday's {action.field} corrected to {text or 'unknown'}"


def _move(scene: Scene, mayday: Mayday, unit: str, at: float) -> None:
    alarm = scene.alerts.all[mayday.alert - 1]
    alert = heard_alarms.place(scene, alarm, Whose((unit,)), Word.by_hand(at))
    scene.alerts.acknowledge(alert, at)  # whoever names the unit has heard the alarm
    mayday_updates.put(scene, replace(scene.maydays[mayday.id], could_be=(), found_at=None), at)
    heard_alarms.clear_of_suspicion(scene, [*alarm.units, *mayday.could_be], at)


def tick_step(scene: Scene, action: actions.TickStep, at: float) -> str:
    mayday = _standing(scene, action.mayday)
    steps = list(mayday.steps)
    if not 0 <= action.step < len(steps):
        raise Refused("The policy has no such step.")
    step = steps[action.step]
    if action.done == (step.done_at is not None):
        raise Refused(f"That step is already {'ticked' if action.done else 'unticked'}.")
    steps[action.step] = replace(step, done_at=at if action.done else None)
    mayday_updates.put(scene, replace(mayday, steps=tuple(steps)), at)
    return f"{'Done' if action.done else 'Not done'}: {step.text}"


def clear(scene: Scene, action: actions.ClearMayday, at: float) -> str:
    mayday = _standing(scene, action.mayday)
    outcome = unit_changes.tidy(action.outcome, unit_changes.LONGEST_REASON)
    mayday_updates.clear(scene, mayday, at, outcome)
    whose = f" for {mayday.unit}" if mayday.unit else ""
    return f"Mayday cleared{whose}" + (f": {outcome}" if outcome else "")


def deploy_ric(scene: Scene, action: actions.DeployRic, at: float) -> str:
    passport, area = unit_changes.present(scene, action.unit), unit_changes.tidy(action.area)
    if passport.lost:
        raise Refused(f"{passport.name} is itself not accounted for. Send another crew.")
    maydays = [mayday for mayday in scene.standing_maydays if mayday.active]
    alerts = scene.alerts.of_kind(*RESCUES)
    if action.mayday is not None:  # another crew's alarm keeps sounding
        maydays = [_standing(scene, action.mayday)]
        ours = maydays[0]
        alerts = [a for a in alerts if a.id in ours.alerts or a.units == (ours.unit,)]
    area = scene.spelling(area) or passport.assignment
    unit_changes.put(
        scene, replace(passport, role=Role.RIC, assignment=area).moved(Place.HAZARD, at), at
    )
    mayday_updates.send_in(scene, maydays, passport.name, at)
    for alert in alerts:
        if alert.sounding:
            scene.alerts.acknowledge(alert, at)
    return f"{passport.name} deployed as {scene.policy.team}" + (f" to {area}" if area else "")


def _standing(scene: Scene, number: int) -> Mayday:
    mayday = scene.maydays.get(number)
    if mayday is None or mayday.cleared_at is not None:
        raise Refused("That mayday has been cleared.")
    return mayday
