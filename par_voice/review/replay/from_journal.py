"""The review of a live incident: what the station showed at the time."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path

from par_voice.incident.terms.events import Alert, AlertKind
from par_voice.incident.terms.sentence_parts import clock, listed
from par_voice.journal.reader import Record, read_journal
from par_voice.journal.recovery import damage_warnings
from par_voice.journal.shown import unpacked
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.review.replay.through_the_rules import Hearing
from par_voice.review.review import Gap, Review

_MOST_NAMED = 5  # differences or clips in one warning


def review_of_journal(folder: Path, grammar: Grammar) -> Review:
    record = read_journal(folder)
    length = max([record.last_clock, *(entry.at for entry in record.entries)])
    title = record.name or folder.resolve().name
    review = Review(title, record.setup, grammar, record.began, length, record.audio, live=True)
    review.warnings += damage_warnings(record)

    hearing = Hearing(record.setup)
    older = list(takewhile(lambda row: row.format == 1 or not row.times, record.rows))
    for row in older:
        hearing.fill_in(row)
    rebuilt, review.board = hearing.finish()
    review.rows = [*rebuilt, *record.rows[len(older) :]]
    if boards := [row.board for row in record.rows if row.board]:
        review.board = unpacked(boards[-1])
    if any(row.format == 1 and not row.damaged for row in older):
        review.rebuilt = True
        raised = {alert.id: alert for row in older for alert in row.alerts}
        review.warnings += _differences([*raised.values()], hearing.incident.alerts)

    deaf = [alert for alert in review.alerts if alert.kind is AlertKind.DEAF]
    gaps = [Gap(a.at, length if a.resolved_at is None else a.resolved_at, a.reason) for a in deaf]
    gaps += [Gap(start, end, "The journal is damaged here.") for start, end in record.damage]
    review.gaps = sorted(gaps, key=lambda gap: gap.start)
    review.warnings += _lost_sound(record, review)
    return review


def _differences(raised: Sequence[Alert], today: Sequence[Alert]) -> list[str]:
    then, now = (
        Counter((round(alert.at, 1), alert.kind, alert.units) for alert in alerts)
        for alerts in (raised, today)
    )
    if then == now:
        return []
    said = [
        "An earlier release recorded this incident, and today's rules read it differently. "
        "The alerts are those raised at the time. The roll calls are rebuilt by today's rules, "
        "and may not be what the board showed."
    ]
    for lead, extra in (("would not raise", then - now), ("would also raise", now - then)):
        names = [
            f"{kind.replace('_', ' ')} at {clock(at)}" + (f" ({listed(units)})" if units else "")
            for at, kind, units in sorted(extra, key=lambda each: (not each[1].urgent, each[0]))
        ]
        if names:
            said.append(f"Today's rules {lead}: {_some(names)}.")
    return [" ".join(said)]


def _lost_sound(record: Record, review: Review) -> list[str]:
    whole = record.whole_clips()
    times = [clock(each.at) for each in review.traffic if each.clip and each.clip not in whole]
    if not times:
        return []
    return [f"The sound is damaged or was not saved at {_some(times)}. The words are kept."]


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return listed([*names[:_MOST_NAMED], f"{more} more"] if more > 0 else names)
