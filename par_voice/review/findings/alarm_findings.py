"""Findings on alarms: how Command answered each mayday, and how long each other alarm stood."""

from collections.abc import Iterator
from dataclasses import replace

from par_voice.incident.terms.events import Acted, Alert, AlertKind
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.roster import Role, Roster, Unit
from par_voice.incident.terms.sentence_parts import clock, listed
from par_voice.review.findings.grades import Finding, Grade, on_alert, span
from par_voice.review.findings.who_spoke import Voices
from par_voice.review.review import Review

# No published procedure gives these.
MAYDAY_WITHIN = 10  # seconds from the end of a mayday to the start of Command's answer
_TOO_SOON = 45  # seconds of record after a mayday, which may not hold the whole of an answer
_SAME_MAYDAY = 120  # talk of a mayday for this long after its answer is not a new one


def maydays(review: Review) -> Iterator[Finding]:
    alerts = _alarms(review, AlertKind.MAYDAY)
    if not alerts:
        return
    voices = Voices(_last_roster(review), review.grammar)
    commands = [each for each in review.traffic if voices.is_command(each)]
    declared = {each.at for each in review.each(Acted) if each.action == "declare_mayday"}
    covered: dict[tuple[str, ...], float] = {}
    for alert in alerts:
        same = [covered.get(alert.units, -1.0)] if alert.units else covered.values()
        by_hand = alert.at in declared and not alert.words
        if any(alert.at <= until for until in same) and not by_hand:
            continue
        from_command = [each for each in commands if each.at >= alert.at]
        answer = next((t for t in from_command if voices.speaks_of_trouble(t, alert.units)), None)
        covered[alert.units] = answer.at + _SAME_MAYDAY if answer else review.length
        mayday = f"the mayday from {listed(alert.units)}" if alert.units else "a mayday"
        if by_hand:
            title, detail = f"A person declared {mayday}", "The station had not heard it called."
            yield on_alert(alert, "mayday_declared", Grade.SERIOUS, title, detail)
        elif answer is None:
            yield _unanswered(alert, mayday, review.length - alert.at, from_command)
        elif answer.at == alert.at:
            title = f"Command announced {mayday}"
            yield on_alert(alert, "mayday_announced", Grade.SERIOUS, title, f"“{answer.text}”")
        else:
            delay = answer.at - answer.duration - alert.at
            grade = Grade.MET if delay <= MAYDAY_WITHIN else Grade.SERIOUS
            title = f"Command answered {mayday} after {span(delay)}"
            yield on_alert(alert, "mayday_answered", grade, title, f"“{answer.text}”")


def _unanswered(alert: Alert, mayday: str, left: float, commands: list[Transmission]) -> Finding:
    spoke = ""
    if commands:
        spoke = f" Command next spoke at {clock(commands[0].at)}: “{commands[0].text}”"
    if left < _TOO_SOON:
        title = f"The record ends {span(left)} after {mayday}"
        detail = f"No answer had been heard by then, and one may have followed.{spoke}"
        return on_alert(alert, "mayday_at_end", Grade.SERIOUS, title, detail)
    title = f"Command never answered {mayday}"
    detail = f"No answer was heard in the {span(left)} that followed.{spoke}"
    return on_alert(alert, "mayday_unanswered", Grade.SERIOUS, title, detail)


def other_alarms(review: Review) -> Iterator[Finding]:
    for alert in _alarms(review, AlertKind.DEPLOY_RIC):
        outcome = "It was never resolved."
        if alert.after_end:
            outcome = "This fell after the end, so the answer may have come off the recording."
        elif again := review.raised_again(alert):
            outcome = f"It was raised again at {clock(again.at)}."
        elif alert.resolved_at is not None:
            outcome = f"The alert stood for {span(alert.resolved_at - alert.at)}."
        detail = f"Grounds to send the {review.setup.policy.team}. {outcome}"
        grade = Grade.CONCERN if alert.after_end else Grade.SERIOUS
        yield on_alert(alert, "crew_missing", grade, alert.reason.rstrip("."), detail)
    for alert in _alarms(review, AlertKind.DISTRESS):
        title = alert.reason.rstrip(".")
        yield on_alert(alert, "distress", Grade.SERIOUS, title, "Check how it was answered.")


def _alarms(review: Review, kind: AlertKind) -> list[Alert]:
    """An alarm that was raised anew when its unit became known is one alarm, from the first."""
    alarms, merged = [], set()
    for alert in (each for each in review.alerts if each.kind is kind):
        if alert.id in merged:
            continue
        while (placed := review.raised_again(alert)) and placed.units != alert.units:
            merged.add(placed.id)
            alert = replace(placed, at=alert.at)
        alarms.append(alert)
    return alarms


def _last_roster(review: Review) -> Roster:
    """The units and their roles as the board last had them."""
    listed_first = {unit.name: unit for unit in review.setup.roster.units}
    return Roster(
        tuple(
            replace(listed_first.get(u["name"], Unit(u["name"], u["crew"])), role=Role(u["role"]))
            for u in review.board["units"]
        )
    )
