"""Takes each action of a person's to its rule. Those on roll calls and alerts are here."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from par_voice.incident import ending
from par_voice.incident.alarms import mayday_actions, mayday_updates, turning_points
from par_voice.incident.alarms.alerts import FAULT
from par_voice.incident.passports import riding_changes, tag_changes, unit_changes
from par_voice.incident.passports.passport import Passport
from par_voice.incident.roll_call import answers, opening, transitions
from par_voice.incident.roll_call.answers import Answer
from par_voice.incident.roll_call.checklist import RollCall
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Action, Refused
from par_voice.incident.terms.events import Status
from par_voice.incident.terms.sentence_parts import listed


def perform(scene: Scene, action: Action, at: float) -> str:
    """Do an action and say what was done, or refuse it and change nothing."""
    return _RULES[type(action)](scene, action, at)


def _start_par(scene: Scene, action: actions.StartPar, at: float) -> str:
    area = None if action.area is None else unit_changes.tidy(action.area)
    asked = [unit_changes.present(scene, action.unit).name] if action.unit else scene.expected(area)
    if not asked:
        raise Refused(f"No unit is assigned to {area}." if area else "No unit is checked in.")
    opening.ask(scene, asked, at, not action.unit and area is None, by_name=bool(action.unit))
    return f"PAR started for {action.unit or area or 'all units'}"


def _close_par(scene: Scene, action: actions.ClosePar, at: float) -> str:
    roll_call, reason = _meant(scene, action.roll_call), _reason(action.reason)
    if roll_call.closed_at is not None:
        raise Refused("That PAR is already closed.")
    if not reason:
        raise Refused(f"There is no PAR from {listed(roll_call.outstanding)}. Give a reason.")
    transitions.close(scene, roll_call, at, reason)
    return f"PAR closed without {listed(roll_call.outstanding)}: {reason}"


def _confirm(scene: Scene, action: actions.Confirm, at: float) -> str:
    passport, count = _listed_or_present(scene, action.unit), action.count
    name = passport.name
    if action.roll_call is not None:
        _meant(scene, action.roll_call)
    elif scene.awaits(name):
        raise Refused(f"A roll call has since begun. Take {name}'s PAR again.")
    if news := _unseen_news(scene, passport, action):
        raise Refused(f"There is newer word of {name}: {news}.")
    if any(tag.missing for tag in passport.tags):
        raise Refused(f"A member of {name} is marked missing. Mark that person found first.")
    if count is not None and not 0 <= count <= unit_changes.MOST_PEOPLE:
        raise Refused(f"A count is 0 to {unit_changes.MOST_PEOPLE}.")
    if count and not passport.crew:
        unit_changes.set_crew(scene, actions.SetCrew(name, count), at)
    answers.judge(scene, name, Answer(name, Word.by_hand(at), count))
    return f"{name} has PAR" if count is None else f"{name} has a PAR of {count}"


def _unseen_news(scene: Scene, passport: Passport, action: actions.Confirm) -> str:
    """What has been said against a crew since the person looked. Silence is no news."""
    trouble, (status, why) = passport.trouble, scene.standing(passport.name)
    worse = trouble is not None and trouble.reported and action.seen not in (None, status)
    changed = action.seen_why not in (None, why) and why != transitions.NO_ANSWER
    return why if worse or changed else ""


def _take_back(scene: Scene, action: actions.TakeBack, at: float) -> str:
    roll_call, name = _meant(scene, action.roll_call), _listed_or_present(scene, action.unit).name
    entry = roll_call.entries.get(name)
    if entry is None or entry.status not in (Status.ACCOUNTED, Status.UNCONFIRMED):
        raise Refused(f"{name} has no credit to take back.")
    if scene.roll_call_of(name, at):
        transitions.take_back(scene, name, Word.by_hand(at), "Its credit was taken back")
    else:
        answers.question(scene, [name], Word.by_hand(at), "Its credit was taken back")
    return f"{name}'s credit taken back"


def _listed_or_present(scene: Scene, unit: str) -> Passport:
    """Command can ask a PAR of a unit that nobody has checked in."""
    return scene.passports[unit] if scene.awaits(unit) else unit_changes.present(scene, unit)


def _meant(scene: Scene, number: int) -> RollCall:
    roll_call = scene.last_roll_call
    if roll_call is None or roll_call.number != number:
        raise Refused("That was meant for an earlier roll call.")
    return roll_call


def _reason(text: str) -> str:
    return unit_changes.tidy(text, unit_changes.LONGEST_REASON)


def _acknowledge(scene: Scene, action: actions.Acknowledge, at: float) -> str:
    live = scene.alerts.live.values()
    alerts = [alert for alert in live if alert.sounding and action.alert in (None, alert.id)]
    if not alerts:
        raise Refused("There is nothing to acknowledge.")
    for alert in alerts:
        scene.alerts.acknowledge(alert, at)
    return "Acknowledged: " + " ".join(alert.reason for alert in alerts)


def _resolve(scene: Scene, action: actions.Resolve, at: float) -> str:
    alert = scene.alerts.live.get(action.alert)
    if alert is None:
        raise Refused("That alert is already resolved.")
    if alert.cause.startswith(FAULT):
        raise Refused("This alert stands until the fault is mended.")
    scene.alerts.resolve(alert, at)
    for mayday in scene.standing_maydays:
        if mayday.alert == alert.id:
            mayday_updates.clear(scene, mayday, at, "")
    return f"Cleared: {alert.reason}"


def _decide(scene: Scene, action: actions.Decide, at: float) -> str:
    proposal = scene.proposals.get(action.proposal)
    if proposal is None:
        raise Refused("That change has already been decided.")
    text = perform(scene, proposal.action, at) if action.accept else f"Dismissed: {proposal.text}"
    scene.proposals.pop(action.proposal, None)
    absent = scene.passports.get(proposal.action.unit)
    if proposal.working and absent and not absent.on_scene:  # it is not to be asked about at once
        scene.passports[absent.name] = replace(absent, since=at)
    return text


_RULES: dict[type, Callable[[Scene, Any, float], str]] = {
    actions.StartPar: _start_par,
    actions.ClosePar: _close_par,
    actions.Confirm: _confirm,
    actions.TakeBack: _take_back,
    actions.Acknowledge: _acknowledge,
    actions.Resolve: _resolve,
    actions.Decide: _decide,
    actions.EndAccountability: ending.end,
    actions.CheckIn: unit_changes.check_in,
    actions.SetCrew: unit_changes.set_crew,
    actions.Assign: unit_changes.assign,
    actions.Enter: unit_changes.enter,
    actions.Leave: unit_changes.leave,
    actions.SendToRehab: unit_changes.send_to_rehab,
    actions.Release: unit_changes.release,
    actions.SetRole: unit_changes.set_role,
    actions.SetRadio: unit_changes.set_radio,
    actions.TransferCommand: unit_changes.transfer_command,
    actions.InvertTag: tag_changes.invert,
    actions.Split: tag_changes.split,
    actions.Rejoin: tag_changes.rejoin,
    actions.MovePerson: tag_changes.move_person,
    actions.MarkMissing: tag_changes.mark_missing,
    actions.MarkFound: tag_changes.mark_found,
    actions.AddPerson: riding_changes.add,
    actions.RenamePerson: riding_changes.rename,
    actions.SwapPerson: riding_changes.swap,
    actions.RemovePerson: riding_changes.remove,
    actions.Relist: riding_changes.relist,
    actions.PostOfficer: riding_changes.post_officer,
    actions.RelieveOfficer: riding_changes.relieve_officer,
    actions.MarkBenchmark: turning_points.mark_benchmark,
    actions.SetAlarmLevel: turning_points.set_alarm_level,
    actions.DeclareMayday: mayday_actions.declare,
    actions.OrderAbandon: mayday_actions.order_abandon,
    actions.CorrectMayday: mayday_actions.correct,
    actions.TickStep: mayday_actions.tick_step,
    actions.ClearMayday: mayday_actions.clear,
    actions.DeployRic: mayday_actions.deploy_ric,
}
