"""How the incident measured up to the policy."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.events import Acted, Alert, AlertKind, PassportChanged, Place
from par_voice.incident.messages import Kind
from par_voice.incident.roster import Role
from par_voice.incident.wording import clock, listed
from par_voice.review.review import Review
from par_voice.review.voices import Voices

# No published procedure gives these.
PAR_WITHIN = 120  # seconds from a PAR falling due to its being called
MAYDAY_WITHIN = 10  # seconds from the end of a mayday to the start of Command's answer
_SAME_MAYDAY = 120  # talk of a mayday for this long after its answer is not a new one


class Grade(StrEnum):
    """The gravest comes first."""

    SERIOUS = "serious"
    CONCERN = "concern"
    NOTE = "note"
    MET = "met"


@dataclass(frozen=True)
class Finding:
    kind: str
    grade: Grade
    at: float | None  # none for a finding on the whole incident
    title: str
    detail: str
    units: tuple[str, ...] = ()
    clip: int | None = None


def span(seconds: float) -> str:
    minutes, rest = divmod(round(max(seconds, 0)), 60)
    hours, minutes = divmod(minutes, 60)
    parts = ((hours, "h"), (minutes, "min"), (0 if hours else rest, "s"))
    return " ".join(f"{number} {unit}" for number, unit in parts if number) or "0 s"


def findings(review: Review) -> list[Finding]:
    """The gravest first, and in order of time within a grade."""
    found = [
        *_maydays(review),
        *_alarms(review),
        *_pars_due(review),
        *_roll_calls(review),
        *_never_heard(review),
        *_gaps(review),
    ]
    return sorted(found, key=lambda f: (list(Grade).index(f.grade), f.at is None, f.at or 0))


def _on(alert: Alert, kind: str, grade: Grade, title: str, detail: str) -> Finding:
    return Finding(kind, grade, alert.at, title, detail, alert.units, alert.clip)


def _maydays(review: Review) -> Iterator[Finding]:
    maydays = [alert for alert in review.alerts if alert.kind is AlertKind.MAYDAY]
    if not maydays:
        return
    voices = Voices(review.incident.roster, review.grammar)
    commands = [each for each in review.traffic if voices.is_command(each)]
    covered: dict[tuple[str, ...], float] = {}
    for alert in maydays:
        same = [covered.get(alert.units, -1.0)] if alert.units else covered.values()
        if any(alert.at <= until for until in same):
            continue
        from_command = [each for each in commands if each.at >= alert.at]
        answer = next((t for t in from_command if voices.speaks_of_trouble(t, alert.units)), None)
        covered[alert.units] = answer.at + _SAME_MAYDAY if answer else review.length
        mayday = f"the mayday from {listed(alert.units)}" if alert.units else "a mayday"
        if answer is None:
            detail = f"No answer was heard in the {span(review.length - alert.at)} that followed."
            if from_command:
                detail += f" Command next spoke at {clock(from_command[0].at)}: "
                detail += f"“{from_command[0].text}”"
            title = f"Command never answered {mayday}"
            yield _on(alert, "mayday_unanswered", Grade.SERIOUS, title, detail)
        elif answer.at == alert.at:
            title = f"Command announced {mayday}"
            yield _on(alert, "mayday_announced", Grade.SERIOUS, title, f"“{answer.text}”")
        else:
            delay = answer.at - answer.duration - alert.at
            grade = Grade.MET if delay <= MAYDAY_WITHIN else Grade.SERIOUS
            title = f"Command answered {mayday} after {span(delay)}"
            yield _on(alert, "mayday_answered", grade, title, f"“{answer.text}”")


def _alarms(review: Review) -> Iterator[Finding]:
    for alert in (alert for alert in review.alerts if alert.kind.urgent):
        reason = alert.reason.rstrip(".")
        outcome = "It was never resolved."
        if again := review.raised_again(alert):
            outcome = f"It was raised again at {clock(again.at)}."
        elif alert.resolved_at is not None:
            outcome = f"The alert stood for {span(alert.resolved_at - alert.at)}."
        if alert.kind is AlertKind.DEPLOY_RIC:
            if alert.after_end:
                outcome = "This fell after the end, so the answer may have come off the recording."
            detail = f"Grounds to send the {review.setup.policy.team}. {outcome}"
            grade = Grade.CONCERN if alert.after_end else Grade.SERIOUS
            yield _on(alert, "crew_missing", grade, reason, detail)
        elif alert.kind is AlertKind.DISTRESS:
            yield _on(alert, "distress", Grade.SERIOUS, reason, "Check how it was answered.")


def _pars_due(review: Review) -> Iterator[Finding]:
    dues = [alert for alert in review.alerts if alert.kind is AlertKind.PAR_DUE]
    waived = {
        event.at
        for event in review.events
        if isinstance(event, Acted) and event.action in ("resolve", "end_accountability")
    }
    while dues:
        due = last = dues.pop(0)
        # The same need, raised again, takes the place of the first. Each interval stands alone.
        while (again := review.raised_again(last)) and due.cause != "interval":
            last = again
            dues = [other for other in dues if other is not again]
        met_at = None if again or last.resolved_at in waived else last.resolved_at
        yield _par_due(review, due, met_at, last.resolved_at)


def _par_due(review: Review, due: Alert, met_at: float | None, until: float | None) -> Finding:
    why = due.reason.partition(": ")[2].rstrip(".")
    whose = f" of {listed(due.units)}" if due.units else ""
    occasion = f"{whose} at {why}" if due.cause == "interval" else f"{whose} ({why})"
    if met_at is not None:
        late = met_at - due.at > PAR_WITHIN
        detail = f"It was called {span(met_at - due.at)} after it fell due."
        if late:
            return _on(due, "par_late", Grade.CONCERN, f"Late PAR{occasion}", detail)
        return _on(due, "par_on_time", Grade.MET, f"Prompt PAR{occasion}", detail)
    until = review.length if until is None else until
    detail = f"None was called in the {span(until - due.at)} that followed."
    if any(
        due.at < each.at <= until and any(m.kind is Kind.PAR_REQUEST for m in each.messages)
        for each in review.incident.transmissions
    ):
        detail = "Some crews were asked, but not all that the policy expects."
    earlier = [call.opened_at for call in review.incident.roll_calls if call.opened_at <= due.at]
    if earlier:
        detail += f" The last before it began at {clock(earlier[-1])}."
    grade = Grade.SERIOUS if due.cause in ("mayday", "evacuation") else Grade.CONCERN
    if review.length - due.at < PAR_WITHIN:
        detail += " The recording ends too soon to be sure."
        grade = Grade.CONCERN
    kind = "interval_missed" if due.cause == "interval" else "par_missed"
    return _on(due, kind, grade, f"No PAR{occasion}", detail)


def _roll_calls(review: Review) -> Iterator[Finding]:
    for call in review.incident.roll_calls:
        name, left = f"Roll call {call.number}", call.outstanding
        if call.closed_at is None:
            title, detail = f"{name} was never completed", f"Outstanding: {listed(left)}."
            yield Finding("roll_call_open", Grade.CONCERN, call.opened_at, title, detail, left)
        elif left:
            title, detail = f"{name} was closed without {listed(left)}", f"Reason: {call.reason}"
            yield Finding("roll_call_closed", Grade.CONCERN, call.closed_at, title, detail, left)
        else:
            title = f"{name} accounted for every crew that it asked"
            detail = f"It took {span(call.closed_at - call.opened_at)}."
            yield Finding("roll_call_complete", Grade.MET, call.opened_at, title, detail)
    if not review.incident.roll_calls:
        detail = f"None was heard in {span(review.length)}."
        yield Finding("no_roll_call", Grade.NOTE, None, "No roll call", detail)


def _never_heard(review: Review) -> Iterator[Finding]:
    arrived = {
        event.unit
        for event in review.events
        if isinstance(event, PassportChanged) and event.place is not Place.AWAY
    }
    scene = review.incident.scene
    silent = tuple(
        name
        for name, passport in scene.passports.items()
        if (review.setup.on_scene or name in arrived)
        and passport.role not in (Role.COMMAND, Role.ACCOUNTABILITY)
        and name not in scene.last_heard
    )
    if not silent:
        return
    vouched = [name for name in silent if name in scene.answered]
    detail = "No transmission was clearly from " + ("it." if len(silent) == 1 else "any of them.")
    detail += f" Somebody else answered for {listed(vouched)}." if vouched else ""
    grade = Grade.NOTE if len(vouched) == len(silent) else Grade.CONCERN
    yield Finding("never_heard", grade, None, f"Never heard: {listed(silent)}", detail, silent)


def _gaps(review: Review) -> Iterator[Finding]:
    for call in review.incident.roll_calls:
        end = review.last_moment if call.closed_at is None else call.closed_at
        gaps = [gap for gap in review.gaps if gap.end >= call.opened_at and gap.start <= end]
        if gaps:
            title = f"Sound is missing from roll call {call.number}"
            detail = f"A crew may have answered in the gap at {clock(gaps[0].start)}."
            yield Finding("gap", Grade.NOTE, gaps[0].start, title, detail)
