"""How the incident measured up to the policy."""

from collections.abc import Iterator

from par_voice.incident.status import Json
from par_voice.incident.terms.events import (
    Acted,
    Alert,
    AlertKind,
    PassportChanged,
    Place,
    RollCallClosed,
)
from par_voice.incident.terms.messages import Kind
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.sentence_parts import clock, listed, people
from par_voice.review.findings.alarm_findings import maydays, other_alarms
from par_voice.review.findings.grades import Finding, Grade, on_alert, span
from par_voice.review.review import Review

PAR_WITHIN = 120  # seconds from a PAR falling due to its being called. No procedure gives this


def findings(review: Review) -> list[Finding]:
    """The gravest first, and in order of time within a grade."""
    found = [
        *maydays(review),
        *other_alarms(review),
        *_pars_due(review),
        *_roll_calls(review),
        *_ending(review),
        *_never_heard(review),
        *_gaps(review),
    ]
    return sorted(found, key=lambda f: (list(Grade).index(f.grade), f.at is None, f.at or 0))


def _pars_due(review: Review) -> Iterator[Finding]:
    dues = [alert for alert in review.alerts if alert.kind is AlertKind.PAR_DUE]
    waived = {a.at for a in review.each(Acted) if a.action in ("resolve", "end_accountability")}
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
            return on_alert(due, "par_late", Grade.CONCERN, f"Late PAR{occasion}", detail)
        return on_alert(due, "par_on_time", Grade.MET, f"Prompt PAR{occasion}", detail)
    until = review.length if until is None else until
    detail = f"None was called in the {span(until - due.at)} that followed."
    if any(
        due.at < each.at <= until and any(m.kind is Kind.PAR_REQUEST for m in each.messages)
        for each in review.traffic
    ):
        detail = "Some crews were asked, but not all that the policy expects."
    earlier = [call.opened_at for call in review.roll_calls if call.opened_at <= due.at]
    if earlier:
        detail += f" The last before it began at {clock(earlier[-1])}."
    grade = Grade.SERIOUS if due.cause in ("mayday", "evacuation") else Grade.CONCERN
    if review.length - due.at < PAR_WITHIN:
        detail += " The recording ends too soon to be sure."
        grade = Grade.CONCERN
    kind = "interval_missed" if due.cause == "interval" else "par_missed"
    return on_alert(due, kind, grade, f"No PAR{occasion}", detail)


def _roll_calls(review: Review) -> Iterator[Finding]:
    stale_when_closed = {each.roll_call: each.stale for each in review.each(RollCallClosed)}
    for call in review.roll_calls:
        name, left = f"Roll call {call.number}", call.outstanding
        if call.closed_at is None:
            title, detail = f"{name} was never completed", f"Outstanding: {listed(left)}."
            yield Finding("roll_call_open", Grade.CONCERN, call.opened_at, title, detail, left)
        elif left:
            title, detail = f"{name} was closed without {listed(left)}", f"Reason: {call.reason}"
            yield Finding("roll_call_closed", Grade.CONCERN, call.closed_at, title, detail, left)
        elif stale := stale_when_closed.get(call.number):
            title = f"{name} closed on stale answers from {listed(stale)}"
            detail = "They answered before things changed, so it did not account for them."
            yield Finding("roll_call_stale", Grade.CONCERN, call.closed_at, title, detail, stale)
        else:
            title = f"{name} accounted for every crew that it asked"
            detail = f"It took {span(call.closed_at - call.opened_at)}."
            detail += " Its answers later went stale." if call.stale else ""
            yield Finding("roll_call_complete", Grade.MET, call.opened_at, title, detail)
    if not review.roll_calls:
        detail = f"None was heard in {span(review.length)}."
        yield Finding("no_roll_call", Grade.NOTE, None, "No roll call", detail)


def _ending(review: Review) -> Iterator[Finding]:
    """A recording stops where it stops, so only a live incident has an ending to judge."""
    if not review.live:
        return
    ended, unaccounted, alarms = review.ended, review.unaccounted, review.standing_alarms
    inside, count = [unit["name"] for unit in review.inside], review.board["people_inside"]
    if ended:  # which keeps what was unsettled at that moment, whatever was done afterwards
        unaccounted = [*dict.fromkeys([*ended.unaccounted, *unaccounted])]
        inside, count, alarms = [*ended.inside], ended.people_inside, [*ended.alarms]
    unsettled = [
        *([f"{people(count)} inside"] if inside else []),
        *([f"{_crews(len(unaccounted))} unaccounted for"] if unaccounted else []),
        *(["an alarm standing"] if alarms else []),
    ]
    said = [
        *([f"Inside: {listed(inside)}."] if inside else []),
        *([f"Unaccounted for: {listed(unaccounted)}."] if unaccounted else []),
        *alarms,
        *([f"The reason given was “{ended.reason}”."] if ended and ended.reason else []),
    ]
    units, detail = tuple(dict.fromkeys([*unaccounted, *inside])), " ".join(said)
    grade = Grade.SERIOUS if unaccounted or alarms else Grade.CONCERN
    if ended is None:
        title = "The record stops" + (f" with {listed(unsettled)}" if unsettled else "")
        detail = f"Nobody had ended accountability. {detail}".strip()
        grade = grade if unsettled else Grade.NOTE
        yield Finding("not_ended", grade, review.length, title, detail, units)
    elif unsettled:
        title = f"Accountability was ended with {listed(unsettled)}"
        yield Finding("ended_unsettled", grade, ended.at, title, detail, units)
    else:
        title = "Accountability was ended with nobody inside"
        grade = Grade.NOTE if ended.reason else Grade.MET
        yield Finding("ended", grade, ended.at, title, detail or "The last PAR was whole.")


def _crews(count: int) -> str:
    return "1 crew" if count == 1 else f"{count} crews"


def _never_heard(review: Review) -> Iterator[Finding]:
    arrived = {move.unit for move in review.each(PassportChanged) if move.place is not Place.AWAY}
    units = [u for u in review.board["units"] if u["name"] in arrived and _should_speak(u)]
    silent = tuple(unit["name"] for unit in units if not unit["last_heard"])
    if not silent:
        return
    vouched = [u["name"] for u in units if u["name"] in silent and u["answered_at"] is not None]
    detail = "No transmission was clearly from " + ("it." if len(silent) == 1 else "any of them.")
    detail += f" Somebody else answered for {listed(vouched)}." if vouched else ""
    grade = Grade.NOTE if len(vouched) == len(silent) else Grade.CONCERN
    yield Finding("never_heard", grade, None, f"Never heard: {listed(silent)}", detail, silent)


def _should_speak(unit: Json) -> bool:
    return bool(unit["expected"]) or unit["role"] not in (Role.COMMAND, Role.ACCOUNTABILITY)


def _gaps(review: Review) -> Iterator[Finding]:
    for call in review.roll_calls:
        end = review.last_moment if call.closed_at is None else call.closed_at
        gaps = [gap for gap in review.gaps if gap.end >= call.opened_at and gap.start <= end]
        if gaps:
            title = f"Sound is missing from roll call {call.number}"
            detail = f"A crew may have answered in the gap at {clock(gaps[0].start)}."
            yield Finding("gap", Grade.NOTE, gaps[0].start, title, detail)
