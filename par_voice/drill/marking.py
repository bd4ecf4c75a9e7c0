"""What an incident would have made of a line, by giving it to the rules themselves."""

from dataclasses import replace
from enum import StrEnum

from rapidfuzz import fuzz, utils

from par_voice.drill.prompts import ALARMS, Prompt, Purpose, twins_of
from par_voice.incident.incident import Incident
from par_voice.incident.terms.actions import StartPar
from par_voice.incident.terms.events import Alert, AlertKind, Status
from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message, Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.incident.terms.sentence_parts import listed
from par_voice.language.reading import Reading

_ASKED_AT, _HEARD_AT = 1.0, 5.0
_SAME_WORDS = 70  # per cent of the letters
_ASKS_FOR = {
    Purpose.MAYDAY: (*CALLS_FOR_HELP, Kind.PAR_NEGATIVE),
    Purpose.ABANDON: (Kind.EVACUATION,),
    Purpose.NO_PAR: (Kind.PAR_NEGATIVE,),
    Purpose.SHORT: (Kind.PAR_NEGATIVE,),
}


class Outcome(StrEnum):
    CREDITED = "credited"
    RIGHT = "right"  # for a line that should credit nobody
    ASKED_AGAIN = "asked_again"
    WRONG_CREDIT = "wrong_credit"
    FALSE_ALARM = "false_alarm"
    MISSED_ALARM = "missed_alarm"
    UNREAD = "unread"  # nothing was heard
    SKIPPED = "skipped"


RIGHT = (Outcome.CREDITED, Outcome.RIGHT)
WRONG = (Outcome.WRONG_CREDIT, Outcome.FALSE_ALARM, Outcome.MISSED_ALARM)
HEARD = (*RIGHT, Outcome.ASKED_AGAIN, *WRONG)


def alarming(reading: Reading) -> list[Message]:
    """The messages for which a station that is standing by would raise an alarm."""
    return [
        each
        for each in reading.messages
        if each.kind in (*CALLS_FOR_HELP, Kind.EVACUATION)
        or (each.kind is Kind.PAR_NEGATIVE and each.sure)
    ]


def is_prompted(prompt: Prompt | None, reading: Reading) -> bool:
    """Whether it is the alarm that the line asks for. In doubt, it is a real one."""
    alarms = alarming(reading)
    if prompt is None or not alarms:
        return False
    kinds = _ASKS_FOR.get(prompt.purpose, ())
    if not all(each.kind in kinds and not each.stranger for each in alarms):
        return False
    named = {unit for each in alarms for unit in (each.unit, each.speaker) if unit}
    if prompt.unit and named:
        return named == {prompt.unit}
    # With no call sign to go by, the other words must be the line's.
    line, heard = (text.casefold().replace("mayday", "") for text in (prompt.text, reading.text))
    return fuzz.ratio(line, heard, processor=utils.default_process) >= _SAME_WORDS


def mark(prompt: Prompt, reading: Reading, roster: Roster, policy: Policy) -> tuple[Outcome, str]:
    """The outcome, and a sentence that explains it.

    Each line meets a new incident, in which every unit has just been asked for a PAR.
    """
    # No clock may run out in the seconds between the request and the line.
    incident = Incident(roster, replace(policy, overdue_seconds=30, deploy_seconds=60))
    if prompt.purpose is not Purpose.REQUEST:
        incident.act(StartPar(), _ASKED_AT)
    # One radio reads for every crew, so its ID would belie most lines, and is left out.
    heard = Transmission(_HEARD_AT, reading.text, reading.messages, doubtful=reading.doubtful)
    alerts = [event for event in incident.hear(heard) if isinstance(event, Alert)]
    entries = incident.roll_calls[-1].entries if incident.roll_calls else {}
    credited = [unit for unit, entry in entries.items() if entry.status is Status.ACCOUNTED]
    answers = prompt.purpose in (Purpose.ANSWER, Purpose.SOUND_ALIKE)
    if wrongly := [unit for unit in credited if not (answers and unit == prompt.unit)]:
        return Outcome.WRONG_CREDIT, f"{listed(wrongly)} would have been shown as accounted for."
    if prompt.purpose in ALARMS:
        return _mark_alarm(prompt, alerts)
    urgent = [alert for alert in alerts if alert.kind.urgent]
    if prompt.purpose in (Purpose.SHORT, Purpose.NO_PAR):
        if any(a.kind is AlertKind.DEPLOY_RIC and prompt.unit in a.units for a in urgent):
            return Outcome.RIGHT, f"The {policy.team} would have been called for {prompt.unit}."
        if not any(alert.units for alert in urgent):
            return Outcome.ASKED_AGAIN, f"{prompt.unit} would have stayed on the clock."
    if urgent:
        return Outcome.FALSE_ALARM, f"It would have raised an alarm. {urgent[0].reason}"
    if prompt.purpose is Purpose.REQUEST:
        if prompt.unit in entries or (
            prompt.unit is None and entries and incident.roll_calls[-1].everyone
        ):
            return Outcome.RIGHT, "A roll call would have opened."
        return Outcome.ASKED_AGAIN, "That roll call would not have opened."
    if not answers:
        return Outcome.RIGHT, "It would have credited nobody."
    if credited:
        return Outcome.CREDITED, f"{prompt.unit} would have been accounted for."
    entry = entries.get(prompt.unit or "")
    if entry and entry.held and prompt.purpose is Purpose.SOUND_ALIKE:
        twins = listed(twins_of(prompt.unit or "", roster))
        return Outcome.RIGHT, f"{prompt.unit} would have been held until {twins} answered too."
    why = f" {entry.why.rstrip('.')}." if entry and entry.why else ""
    return Outcome.ASKED_AGAIN, f"{prompt.unit} would have been asked again.{why}"


def _mark_alarm(prompt: Prompt, alerts: list[Alert]) -> tuple[Outcome, str]:
    wanted = AlertKind.MAYDAY if prompt.purpose is Purpose.MAYDAY else AlertKind.EVACUATION
    if any(alert.kind is wanted for alert in alerts):
        return Outcome.RIGHT, "The alarm would have sounded."
    if any(alert.kind.urgent for alert in alerts):
        return Outcome.RIGHT, "The alarm would have sounded, though under another name."
    if any(alert.kind is AlertKind.CHECK for alert in alerts):
        return (
            Outcome.ASKED_AGAIN,
            "No alarm would have sounded, but a person would have been asked to listen.",
        )
    return Outcome.MISSED_ALARM, "No alarm would have sounded."
