"""Crews arriving, being assigned and being released."""

import re
from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.language.grammar.chunk import Chunk, among, before, is_asked
from par_voice.language.grammar.cues import COUNTS, CREWS, Cue
from par_voice.language.par.subjects import corrected
from par_voice.language.speakers.address import about, read_address

_COUNTED = COUNTS | {Cue.REPORT}
_KINDS = {Cue.ARRIVAL: Kind.ARRIVAL, Cue.ASSIGNMENT: Kind.ASSIGNMENT, Cue.RELEASE: Kind.RELEASE}


def movement_messages(chunks: Sequence[Chunk]) -> list[Message]:
    messages, start = [], 0
    for place, chunk in enumerate(chunks):
        if chunk.cue in _KINDS:
            messages += _movement(chunks, start, place)
            start = place + 1
    return messages


def _movement(chunks: Sequence[Chunk], start: int, place: int) -> list[Message]:
    kind, rest = _KINDS[chunks[place].cue], chunks[place + 1 :]
    if among(before(chunks, place), Cue.NEGATION, Cue.QUESTION):
        return []
    # With no call sign of its own, it goes on about the same crew: "on scene, assigned to..."
    lead = chunks[start:place] if among(chunks[start:place], *CREWS) else chunks[:place]
    if kind is Kind.ASSIGNMENT:
        if among(rest[1:2], Cue.TO) and rest[0].cue in CREWS:  # "assigning Engine 8 to Division 2"
            lead, rest = rest[:1], rest[2:]
        elif among(rest[:1], Cue.FROM) and among(rest[2:3], Cue.TO):  # "from Roof to Division 2"
            rest = rest[3:]
        if not among(rest[:1], Cue.AREA):
            return []
    sure = not among(before(chunks, place, ".?"), Cue.HEDGE, Cue.FUTURE, Cue.NEGATION)
    sure &= not (is_asked(chunks, place) or among(rest, Cue.CORRECTION, Cue.RETRACTION))
    messages = []
    for name in _moving(corrected(lead), chunks[place]):
        message = about(kind, name, sure and not name.alike)
        if kind is Kind.ARRIVAL:
            counted = (c for c in rest[:3] if c.cue in _COUNTED)
            # A number that runs on is not the crew: "on scene, one vehicle accident".
            count = next((c.count for c in counted if c.pause or c.cue is not Cue.NUMBER), None)
            fragment = bool(message.stranger and re.fullmatch(r"\d\d?", message.stranger))
            count = chunks[place].count or count
            message = replace(message, count=count, sure=message.sure and not fragment)
        elif kind is Kind.ASSIGNMENT:
            message = replace(message, area=rest[0].name, sure=message.sure and rest[0].sure)
            if "rehab" in rest[0].words:
                messages.append(replace(about(Kind.BENCHMARK, name), trigger=Trigger.REHAB))
        messages.append(message)
    return messages


def _moving(lead: Sequence[Chunk], movement: Chunk) -> list[Chunk]:
    address = read_address(lead)
    speaker = [address.speaker] if address.speaker else []
    told = movement.cue is not Cue.ARRIVAL and not movement.first_person
    order = (address.others, address.called, speaker) if told else (address.others, speaker)
    for names in (*order, address.called):
        if crews := [name for name in names if name.cue in CREWS]:
            return crews if among(lead, Cue.AND) else crews[-1:]
    return []
