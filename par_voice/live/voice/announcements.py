"""All that the assistant says.

It may be overheard by a microphone, or go out through a keyed radio. So it never says its wake
word, a call for help ("mayday", "missing", "abandon") or "PAR" beside a call sign.
"""

from collections.abc import Sequence

from par_voice.incident.incident import Incident
from par_voice.incident.terms.events import Alert, AlertKind, Crew, RollCallClosed, Status
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.sentence_parts import listed, people
from par_voice.language.names.spoken_call_signs import spoken
from par_voice.live.voice.loudspeaker import Utterance

SAY_AGAIN = Utterance("Say again.")
SAY_THE_COUNT = Utterance("Say again, with the unit and its count.")
CANCELLED = Utterance("Cancelled.")
DONE = Utterance("Done.")
NOTHING_ASKED = Utterance("Nothing is pending.")
NO_ROLL_CALL = Utterance("No roll call is open.")
REFUSED = Utterance("Unable. See the screen.")
ACKNOWLEDGED = Utterance("Acknowledged.")

# In a synthetic voice "due" is slurred, and beside "PAR" it sounds like "two".
_DUE = "A count of every crew is needed"
_MOST_NAMED, _MOST_DESCRIBED = 6, 2
_WHY_DUE: dict[str, str] = {
    "interval": "on the timer",
    "mayday": "after the alarm",
    "evacuation": "after the exit signal",
    Trigger.MISSING_FIREFIGHTER: "after the alarm",
    Trigger.COLLAPSE: "after the structure report",
    Trigger.FLASHOVER: "after the fire behaviour report",
    Trigger.SUDDEN_HAZARD: "after the hazard report",
    Trigger.DEFENSIVE: "after the new strategy",
    Trigger.OFFENSIVE: "after the new strategy",
    Trigger.ALL_CLEAR: "after the search",
    Trigger.UNDER_CONTROL: "after the control benchmark",
    Trigger.REHAB: "after the crew rotation",
}


def greeting(gap: float | None) -> Utterance:
    return Utterance("Listening." if gap is None else f"Listening again after {_span(gap)}.")


def alarm(alerts: Sequence[Alert], incident: Incident) -> Utterance:
    """Urgent alerts of one kind, as one call."""
    team, now = incident.policy.team, incident.now
    crews = list({crew.unit: crew for alert in alerts for crew in alert.crews}.values())
    if alerts[0].kind is AlertKind.DEPLOY_RIC:  # some of them may have answered since
        lost = {unit for unit, passport in incident.passports.items() if passport.lost}
        crews = [crew for crew in crews if crew.unit in lost] or crews
    units = tuple(crew.unit for crew in crews)
    about = f" for {_listed(units)}" if units else ""
    match alerts[0].kind:
        case AlertKind.DEAF:
            return Utterance("The station is deaf. Keep the board by hand.", urgent=True)
        case AlertKind.EVACUATION:
            return Utterance("The exit signal has been given.", urgent=True)
        case AlertKind.DISTRESS:
            sentences = [f"Possible alarm{about}.", "Check the radio."]
        case AlertKind.MAYDAY:
            sentences = [f"Alarm, alarm{about}.", f"Deploy the {team}."]
        case _:
            sentences = [f"Deploy the {team}{about}."]
    sentences += [_described(crew, now, len(units) > 1) for crew in crews[:_MOST_DESCRIBED]]
    return Utterance(" ".join(sentences), units, urgent=True)


def par_due(alert: Alert) -> Utterance:
    what = f"A count is needed from {_listed(alert.units)}" if alert.units else _DUE
    return Utterance(f"{what}, {_WHY_DUE.get(alert.cause, 'now')}.", alert.units)


def check(alert: Alert) -> Utterance:
    whose = f" for {_listed(alert.units)}" if alert.units else ""
    return Utterance(f"Check the screen{whose}.", alert.units)


def elapsed(seconds: float) -> Utterance:
    return Utterance(f"Elapsed time, {_span(seconds)}.")


def closed(event: RollCallClosed, incident: Incident) -> Utterance:
    """As things stand now, which may be worse than when the roll call closed."""
    if event.outstanding:
        text = f"Closed, without {_listed(event.outstanding)}."
        return Utterance(text, event.outstanding)
    if incident.all_accounted:
        return Utterance(f"All accounted for, {people(event.people)}.")
    if caveat := _caveat(incident):
        return caveat
    return Utterance(f"Count complete, {people(event.people)}. Others were not asked.")


def _caveat(incident: Incident) -> Utterance | None:
    """Who is not accounted for, though no roll call is waiting for them."""
    scene = incident.scene
    if stale := [name for name in scene.expected() if scene.is_stale(name)]:
        return Utterance(f"A fresh count is needed from {_listed(stale)}.", tuple(stale))
    if unlisted := scene.unlisted:
        return Utterance(f"Check the screen for {_listed(unlisted)}.", tuple(unlisted))
    return None


def outstanding(incident: Incident) -> Utterance:
    """In the roll call, and any crew that is in trouble outside one."""
    roll_call = incident.roll_call
    troubled = [unit for unit, passport in incident.passports.items() if passport.trouble]
    units = tuple(dict.fromkeys([*troubled, *(roll_call.outstanding if roll_call else ())]))
    caveat = _caveat(incident)
    if not units:
        return caveat or NO_ROLL_CALL
    entries = roll_call.entries if roll_call else {}
    doubted = [unit for unit, entry in entries.items() if entry.status is Status.UNCONFIRMED]
    doubt = f" Unconfirmed: {_listed(doubted)}." if doubted else ""
    text = f"Waiting for {_listed(units)}.{doubt}"
    if caveat:
        return Utterance(f"{text} {caveat.text}", (*units, *caveat.units))
    return Utterance(text, units)


def status(incident: Incident) -> Utterance:
    who = outstanding(incident)
    sentences = [elapsed(incident.now).text, who.text]
    if any(alert.kind is AlertKind.PAR_DUE for alert in incident.live_alerts):
        sentences.append(f"{_DUE}.")
    elif incident.next_par_at is not None and not incident.roll_call:
        sentences.append(f"The next count is in {_span(incident.next_par_at - incident.now)}.")
    return Utterance(" ".join(sentences), who.units)


def started(incident: Incident) -> Utterance:
    who = outstanding(incident)
    return Utterance(f"Timer started. {who.text}", who.units)


def read_back_confirm(unit: str, count: int) -> Utterance:
    return Utterance(f"Mark {spoken(unit)} at a count of {count}. Is that right?", (unit,))


def read_back_close(units: Sequence[str]) -> Utterance:
    text = f"Close with {_listed(units)} outstanding. Is that right?"
    return Utterance(text, tuple(units))


def _described(crew: Crew, now: float, by_name: bool) -> str:
    heard = crew.last_heard_at
    facts = [
        spoken(crew.unit) if by_name else "",
        people(crew.people) if crew.people else "",
        f"last at {crew.assignment}" if crew.assignment else "",
        "not heard yet" if heard is None else f"last heard {_span(now - heard)} ago",
    ]
    sentence = ", ".join(filter(None, facts))
    return f"{sentence[0].upper()}{sentence[1:]}."


def _listed(units: Sequence[str]) -> str:
    names = [spoken(unit) for unit in units[:_MOST_NAMED]]
    if len(units) > _MOST_NAMED:
        names.append(f"{len(units) - _MOST_NAMED} more")
    return listed(names)


def _span(seconds: float) -> str:
    if seconds < 90:
        return f"{round(seconds)} seconds" if round(seconds) > 1 else "1 second"
    return f"{round(seconds / 60)} minutes"
