"""Drafts a roster from the call signs that were heard."""

import csv
import io
from collections import defaultdict
from dataclasses import dataclass

from par_voice.incident.terms.messages import Kind, Message, Transmission
from par_voice.incident.terms.roster import Roster
from par_voice.incident.terms.written_call_signs import CallSign
from par_voice.review.findings.who_spoke import Voices
from par_voice.review.report.spreadsheet import harmless
from par_voice.review.review import Review


@dataclass(frozen=True)
class Candidate:
    unit: str
    times_heard: int
    first_heard_at: float
    crew: int | None  # the highest count that it gave, which may still be short
    assignment: str


def candidates(review: Review) -> list[Candidate]:
    """Those heard most come first. One heard only once may be a mishearing."""
    voices = Voices(Roster(), review.grammar)
    heard: dict[str, list[Transmission]] = defaultdict(list)
    said: dict[str, list[Message]] = defaultdict(list)
    for transmission in review.traffic:
        for name in sorted(voices.call_signs(transmission)):
            heard[name].append(transmission)
        for message in transmission.messages:
            said[message.unit or message.stranger or ""].append(message)
    for bare in [name for name in heard if not CallSign.parse(name).words]:
        fuller = [name for name in heard if name.endswith(f" {bare}")]
        if len(fuller) == 1:
            heard[fuller[0]] += heard.pop(bare)
            said[fuller[0]] += said[bare]
    found = [_candidate(name, heard[name], said[name]) for name in heard]
    return sorted(found, key=lambda each: (-each.times_heard, each.first_heard_at))


def _candidate(name: str, heard: list[Transmission], said: list[Message]) -> Candidate:
    counted = [m for m in said if m.sure and m.kind in (Kind.PAR_REPORT, Kind.ARRIVAL)]
    crews = [m.count + (m.outside or 0) for m in counted if m.count and not m.area]
    areas = [m.area for m in said if m.area and m.kind is Kind.ASSIGNMENT]
    first = min(each.at for each in heard)
    return Candidate(name, len(heard), first, max(crews, default=None), next(iter(areas), ""))


def draft_roster(found: list[Candidate]) -> str:
    """A crew that nobody stated is left blank, so the draft cannot be used until it is filled."""
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    rows.writerow(["unit", "crew", "outside", "assignment", "role", "times heard"])
    for each in found:
        row = [each.unit, each.crew, None, each.assignment, None, each.times_heard]
        rows.writerow(map(harmless, row))
    return text.getvalue()
