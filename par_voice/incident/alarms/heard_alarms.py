"""Maydays, other calls for help, emergency flags and abandon orders."""

from dataclasses import replace

from par_voice.incident.alarms import mayday_updates, turning_points, whose_trouble
from par_voice.incident.alarms.alerts import FAINT
from par_voice.incident.alarms.mayday_record import Mayday
from par_voice.incident.alarms.whose_trouble import Whose
from par_voice.incident.conversation.open_calls import Said, Unplaced
from par_voice.incident.passports import heard_changes
from par_voice.incident.roll_call import answers, heard_reports, par_due, sound_alikes, transitions
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import RESCUES, Scene
from par_voice.incident.terms.events import Alert, AlertKind
from par_voice.incident.terms.messages import Kind, Trigger
from par_voice.incident.terms.sentence_parts import listed


def call_for_help(scene: Scene, said: Said) -> None:
    message, word, exchange = said.message, said.word, said.exchange
    whose, twins = whose_trouble.whose(scene, said), heard_reports.twins_of(scene, said)
    what = "mayday" if message.kind is Kind.MAYDAY else "call for help"
    what = what.capitalize() if message.sure else f"Possible {what}"
    who = str(replace(whose, units=(*whose.units, *twins))) or message.stranger or message.area
    reason = f"{what}: {who or 'no call sign heard'}."
    if message.faint:
        answers.withdraw(scene, [*whose.units, *whose.others, *twins], word, what)
        scene.alert(AlertKind.CHECK, word.at, whose.units, f"{reason} Play it.", FAINT, word.clip)
        return

    for unit in whose.units:
        if message.sure:
            transitions.lose(scene, unit, word, what, stop_clock=False)
        else:
            answers.suspect(scene, [unit], word, what)
    answers.suspect(scene, whose.others, word, f"The {what.lower()} could be its own")
    kind = AlertKind.MAYDAY if message.kind is Kind.MAYDAY and message.sure else AlertKind.DISTRESS
    mayday = _same_emergency(scene, said, whose)
    if mayday and whose.unit and mayday.unit is None:
        place(scene, scene.alerts.all[mayday.alert - 1], whose, word)
    if not (mayday and message.readback and mayday.kind in (kind, "mayday")):  # mere talk of it
        if whose.presumed:  # it may be a second crew's, so it sounds again if it was silenced
            silenced = [a for a in scene.alerts.of_kind(kind) if not a.sounding]
            scene.alerts.resolve_all([a.id for a in silenced if a.units == whose.units], word.at)
        alert = scene.alert(kind, word.at, whose.units, reason, message.stranger or "", word.clip)
        mayday = mayday_updates.note(scene, mayday.id if mayday else None, alert, whose, word)
        if not message.stranger and (whose.presumed or whose.unit is None):
            exchange.unplaced = Unplaced(alert, word.at, asked_who=message.readback)
        if kind is AlertKind.MAYDAY:
            turning_points.emergency(scene, AlertKind.MAYDAY, word)
        elif message.sure:
            par_due.trigger(scene, Trigger.MISSING_FIREFIGHTER, word.at, clip=word.clip)
    exchange.mayday, exchange.mayday_has_floor = mayday.id, True
    if whose.unit:
        sound_alikes.warn(scene, whose.unit, twins, word)
        heard_changes.not_checked_in(scene, whose.unit, word)


def _same_emergency(scene: Scene, said: Said, whose: Whose) -> Mayday | None:
    """The mayday that this call repeats or adds to. Another crew's has a record of its own."""
    message, running = (
        said.message,
        whose_trouble.running_mayday(scene, said.exchange, said.word.at),
    )
    active = [mayday for mayday in scene.maydays.values() if mayday.active]
    if message.stranger:
        causes = {mayday.id: scene.alerts.all[mayday.alert - 1].cause for mayday in active}
        return next((mayday for mayday in active if causes[mayday.id] == message.stranger), None)
    if whose.unit:
        if own := [mayday for mayday in active if mayday.unit == whose.unit]:
            return own[0]
        unplaced = said.exchange.unplaced
        if unplaced is None or said.word.start - unplaced.at > scene.policy.follow_seconds:
            return None
        return next((m for m in active if m.unit is None and unplaced.alert.id in m.alerts), None)
    if whose.units:
        return next((m for m in active if set(whose.units) <= set(m.could_be)), None)
    if message.readback:
        recent = (m for m in reversed(active) if whose_trouble.is_running(m, said.word.at))
        return running or next(recent, None)
    return running if running and running.unit is None else None


def place(scene: Scene, alarm: Alert, whose: Whose, word: Word) -> Alert:
    """An alarm has found its unit, so it is raised anew with all that rescuers need."""
    what = "No PAR" if alarm.kind is AlertKind.DEPLOY_RIC else alarm.reason.partition(":")[0]
    for unit in whose.units:
        transitions.lose(scene, unit, word, what, stop_clock=alarm.kind is AlertKind.DEPLOY_RIC)
    mayday = next((m for m in scene.standing_maydays if alarm.id in m.alerts), None)
    scene.alerts.resolve_all(mayday.alerts if mayday else [alarm.id], word.at)
    kind = AlertKind(mayday.kind) if mayday else alarm.kind
    what = "Mayday" if kind is AlertKind.MAYDAY else what
    cause = alarm.cause if kind is AlertKind.DEPLOY_RIC else ""
    alert = scene.alert(
        kind, word.at, whose.units, f"{what}: {whose}.", cause, alarm.clip, alarm.words
    )
    if mayday:
        mayday_updates.note(scene, mayday.id, alert, replace(whose, others=alarm.units), word)
    return alert


def follow_up(scene: Scene, alarm: Alert, whose: Whose, word: Word) -> None:
    """Later traffic tells whose an alarm is, or whose it may be."""
    if whose.units:
        place(scene, alarm, whose, word)
        return
    answers.suspect(scene, whose.others, word, "The call for help could be its own")
    if any(alarm.id in mayday.alerts for mayday in scene.standing_maydays):
        mayday_updates.note(scene, None, alarm, whose, word)


def clear_of_suspicion(scene: Scene, units: list[str], at: float) -> None:
    """An alarm has proved to be another's. These crews still owe a PAR."""
    named = {unit for alert in scene.alerts.of_kind(*RESCUES) for unit in alert.units}
    for passport in (scene.passports[unit] for unit in units if unit in scene.passports):
        marked = any(tag.missing for tag in passport.tags)
        if passport.lost and passport.name not in named and not marked:
            transitions.find(scene, passport.name, at, "No PAR since the alarm proved another's")


def concern(scene: Scene, said: Said) -> None:
    """Somebody is asking after a crew or one of its people, and nobody is said to be missing."""
    whose = whose_trouble.whose(scene, said)
    units = [*whose.units, *whose.others]
    units = [unit for unit in units if not scene.passports[unit].is_command_alone]
    if said.message.faint:
        units = list(filter(scene.is_good, units))
    if units:
        answers.suspect(scene, units, said.word, "Somebody has asked after it")
        answers.check(scene, units, said.word, f"Somebody has asked after {listed(units)}.")


def emergency_button(scene: Scene, said: Said) -> None:
    """The flag marks a whole call, replies and all, so it changes no unit's line."""
    radio, word = said.transmission.radio, said.word
    owner = scene.owner_of(radio)
    units = [owner.name] if owner and not owner.is_command_alone else []
    for unit in units:
        transitions.cloud(scene, unit, word.at, "Emergency flag")
    whose = f" on {owner.name}'s radio" if owner else f" on radio {radio}" if radio else ""
    scene.alert(AlertKind.DISTRESS, word.at, units, f"Emergency flag{whose}.", "flag", word.clip)


def evacuation(scene: Scene, said: Said) -> None:
    word = said.word
    if said.message.sure:
        abandon(scene, word)
    else:
        cause = FAINT if word.faint else "evacuation"
        scene.alert(AlertKind.CHECK, word.at, [], "Possible order to abandon.", cause, word.clip)


def abandon(scene: Scene, word: Word) -> Alert:
    alert = scene.alert(AlertKind.EVACUATION, word.at, [], "Abandon the building.", clip=word.clip)
    turning_points.emergency(scene, AlertKind.EVACUATION, word)
    return alert
