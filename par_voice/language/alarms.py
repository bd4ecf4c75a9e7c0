"""Calls for help, abandon orders and benchmarks."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from par_voice.incident.messages import Kind, Message, Trigger
from par_voice.incident.roster import Role
from par_voice.language.address import about, read_address
from par_voice.language.chunk import Chunk, among, before, clause, clause_end, is_asked, words_of
from par_voice.language.cues import ANSWERERS, CREWS, TROUBLE, Cue
from par_voice.language.directory import Directory

_TRIGGERS = {Cue(trigger): trigger for trigger in Trigger if trigger.name in Cue.__members__}
_NOT_SO = (Cue.NEGATION, Cue.HEDGE, Cue.FUTURE)
# "We have everyone out" is news, not an order.
_NEWS = {"have", "has", "got", "gotten", "getting", "is", "reports", "confirms", "confirmed"}
_CONDITIONS = {"if", "when", "once", "unless", "until", "before", "case"}
_ENDS_A_SUBJECT = ANSWERERS | {Cue.COMMAND, Cue.SUMMONS, Cue.READBACK}
_LEADS_ON = {"to", "the", "an", "for", "we", "you", "yet"}
# The words before a call sign that make it the crew in trouble.
_POINTS_AT = re.compile(r"(mayday|firefighter|member) (for|from|on|by)|behalf of")


def alarm_messages(chunks: Sequence[Chunk], directory: Directory) -> list[Message]:
    messages = []
    garbled = among(chunks, Cue.GARBLED_MAYDAY)
    distress = any(_is_our_trouble(chunks, place) for place in _places(chunks, Cue.DISTRESS))
    # Nothing around the word, short of a plain cancel, weakens it.
    if among(chunks, Cue.MAYDAY) or (garbled and distress):
        messages.append(_call_for_help(Kind.MAYDAY, chunks, directory))
    elif garbled or distress:
        messages.append(_call_for_help(Kind.DISTRESS, chunks, directory))
    if _orders_all_out(chunks):
        messages.append(Message(Kind.EVACUATION))
    return messages + _benchmarks(chunks)


def _places(chunks: Sequence[Chunk], cue: Cue) -> list[int]:
    return [place for place, chunk in enumerate(chunks) if chunk.cue is cue]


def _is_our_trouble(chunks: Sequence[Chunk], place: int) -> bool:
    if chunks[place].first_person or "firefighter" in chunks[place].words:
        return True
    denied = among(before(chunks, place)[-2:], Cue.NEGATION)
    return not (denied or among(clause(chunks, place), Cue.CIVILIAN))


def _orders_all_out(chunks: Sequence[Chunk]) -> bool:
    if any(_is_an_order(chunks, place) for place in _places(chunks, Cue.EVACUATION)):
        return True
    withdrawals = sum(_is_an_order(chunks, place) for place in _places(chunks, Cue.WITHDRAWAL))
    to_all = among(chunks, Cue.EVERYONE) or "emergency" in words_of(chunks)
    return withdrawals >= (1 if to_all else 2)


def _is_an_order(chunks: Sequence[Chunk], place: int) -> bool:
    """Only words that bear on it count against it, since a recogniser may write no pauses."""
    lead = before(chunks, place)
    words = words_of(lead)
    last = words[-1] if words else ""
    if last in _NEWS or not _CONDITIONS.isdisjoint(words) or is_asked(chunks, place):
        return False
    if among(lead if last in _LEADS_ON else lead[-1:], *_NOT_SO):  # "we may have to abandon"
        return False
    near = [*lead, *chunks[place : clause_end(chunks, place)][:3]]
    return "abandon" in chunks[place].words or not among(near, Cue.CIVILIAN)


def _call_for_help(kind: Kind, chunks: Sequence[Chunk], directory: Directory) -> Message:
    name = _in_trouble(chunks, directory)
    speaker, repeated = read_address(chunks).speaking_unit, _from_command(chunks)
    return replace(about(kind, name), sure=True, speaker=speaker, readback=repeated)


def _in_trouble(chunks: Sequence[Chunk], directory: Directory) -> Chunk | None:
    """The crew that a call for help is about, which is not one that relays it or is sent."""
    address = read_address(chunks)
    known = ("the", "mayday") in pairwise(words_of(chunks))  # somebody else's, called earlier
    relayed = known or among(chunks, Cue.RELAY) or _from_command(chunks)
    candidates = []
    for place, chunk in enumerate(chunks):
        if chunk.cue not in CREWS or among(chunks[max(place - 1, 0) : place], Cue.SUMMONS):
            continue
        rest = [] if chunk.pause else chunks[place + 1 : place + 5]
        if among(rest[:2], Cue.RELAY) or words_of(rest)[:3] == ["copies", "the", "mayday"]:
            continue
        pointed_at = _POINTS_AT.fullmatch(
            " ".join(words_of(chunks[max(place - 2, 0) : place])[-2:])
        )
        if pointed_at or _is_said_to_be_in_trouble(rest):
            candidates.append((0, place))
            continue
        unit = directory.units.get(chunk.name or "")
        if relayed and (chunk is address.speaker or (unit and unit.role is Role.RIC)):
            continue
        candidates.append((2 if any(chunk is name for name in address.called) else 1, place))
    if not candidates:
        speaker = address.speaker
        return speaker if speaker and speaker.name and not relayed else None
    best = min(candidates)
    if best[0] == 0:  # the last: "Engine 7 has a mayday for Truck 1"
        best = max(candidate for candidate in candidates if candidate[0] == 0)
    return chunks[best[1]]


def _from_command(chunks: Sequence[Chunk]) -> bool:
    address = read_address(chunks)
    return (address.spelt_out and address.from_command) or among(chunks, Cue.READBACK)


def _is_said_to_be_in_trouble(rest: Sequence[Chunk]) -> bool:
    for chunk in rest:
        if chunk.cue in (*TROUBLE, Cue.NEGATIVE):
            return not chunk.first_person and (chunk.cue is not Cue.MAYDAY or chunk is not rest[0])
        if chunk.pause or chunk.cue in _ENDS_A_SUBJECT or chunk.first_person:
            return False
    return False


def _has_happened(chunks: Sequence[Chunk], place: int) -> bool:
    return not (among(before(chunks, place), *_NOT_SO, Cue.CIVILIAN) or is_asked(chunks, place))


def _benchmarks(chunks: Sequence[Chunk]) -> list[Message]:
    messages = []
    for cue, trigger in _TRIGGERS.items():
        places = [place for place in _places(chunks, cue) if _has_happened(chunks, place)]
        if not places:
            continue
        name = None
        if trigger in (Trigger.ALL_CLEAR, Trigger.REHAB):  # these concern one crew
            address = read_address(chunks[: places[0]])
            names = (*address.others, address.speaker, *address.called)
            name = next((each for each in names if each and each.cue in ANSWERERS), None)
        messages.append(replace(about(Kind.BENCHMARK, name), trigger=trigger, sure=True))
    return messages
