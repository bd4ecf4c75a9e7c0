"""Abandon orders, hazards and benchmarks."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.language.grammar.chunk import (
    Chunk,
    among,
    before,
    clause_end,
    is_asked,
    telling,
    words_of,
)
from par_voice.language.grammar.cues import ANSWERERS, CREWS, HAZARDS, PEOPLE, Cue
from par_voice.language.speakers.address import about, read_address

_TRIGGERS = {Cue(trigger): trigger for trigger in Trigger if trigger.name in Cue.__members__}
_NOT_SO = (Cue.NEGATION, Cue.HEDGE, Cue.FUTURE)
# "We have everyone out" is news, not an order.
_NEWS = {"have", "has", "got", "gotten", "getting", "is", "reports", "confirms", "confirmed"}
_NEWS |= {
    "been",
    "smoke",
    "fire",
    "are",
    "'s",
    "we're",
    "i'm",
    "says",
    "said",
    "coming",
    "came",
    "fell",
}
_CONDITIONS = {"if", "when", "once", "unless", "until", "before", "case"}
_LEADS_ON = {"to", "the", "an", "for", "we", "you", "yet"}


def benchmark_messages(chunks: Sequence[Chunk]) -> list[Message]:
    return ([Message(Kind.EVACUATION)] if _orders_all_out(chunks) else []) + _benchmarks(chunks)


def _places(chunks: Sequence[Chunk], cue: Cue) -> list[int]:
    return [place for place, chunk in enumerate(chunks) if chunk.cue is cue]


def _orders_all_out(chunks: Sequence[Chunk]) -> bool:
    if any(_is_an_order(chunks, place) for place in _places(chunks, Cue.EVACUATION)):
        return True
    withdrawals = sum(_is_an_order(chunks, place) for place in _places(chunks, Cue.WITHDRAWAL))
    # With no crew singled out, a hazard or a change to defensive says that it is meant for all.
    urgent = among(chunks, Cue.DEFENSIVE, *HAZARDS) and not among(chunks, *CREWS)
    to_all = among(chunks, Cue.EVERYONE) or "emergency" in words_of(chunks) or urgent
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


def _has_happened(chunks: Sequence[Chunk], place: int) -> bool:
    lead = before(chunks, place)
    if chunks[place].words == ("collapsed",) and among(lead[-2:], *PEOPLE):
        return False
    return not (telling(lead, *_NOT_SO, Cue.CIVILIAN) or is_asked(chunks, place))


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
