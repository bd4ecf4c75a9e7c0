"""Which of the crews named after a report it vouches for, and which it leaves out."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from par_voice.incident.terms.messages import Message
from par_voice.language.grammar.chunk import Chunk, among, clause_end, words_of
from par_voice.language.grammar.cues import CREWS, RESERVATIONS, Cue

# All that a plain list of crews holds, besides their call signs.
_LISTING = {"with", "on", "in", "at", "for", "from", "of", "and", "also", "including"}
_LISTING |= {"both", "only", "i", "we", "have", "that", "'s", "the", "me", "here"}
_NARROWS = {"only", "just", "far", "have", "got"}


def doubted(message: Message, why: str) -> Message:
    """The first reason for doubt is the one that is shown."""
    return replace(message, sure=False, doubt=message.doubt or why)


def other_crews(chunks: Sequence[Chunk], own: Sequence[Chunk]) -> list[Chunk]:
    names = {name.name for name in own}
    return [chunk for chunk in chunks if chunk.cue in CREWS and chunk.name not in names]


def covering(message: Message, tail: Sequence[Chunk], own: Sequence[Chunk]) -> Message:
    """Only a plain list vouches for a crew: "working on Engine 8" does not."""
    named: list[Chunk] = []
    excepted: list[Chunk] = []
    garbled = unexplained = excepting = False
    while tail:
        stop = clause_end(tail, 0)
        listing, reserved = _at_reservation(tail[:stop], own)
        crews, ends = other_crews(listing, own), tail[stop - 1].pause == "."
        if crews and not excepting and _is_a_list(listing):
            named += crews
        else:
            excepted += crews
            unexplained |= bool(crews) and not excepting
        # An unknown word may be a call sign, which would have narrowed the report.
        garbled |= among(listing, Cue.UNKNOWN) and not (crews or reserved)
        excepted += other_crews(reserved, own)
        unexplained |= bool(other_crews(reserved, own)) and not _plainly_excepts(reserved)
        excepting |= bool(reserved) or (ends and bool(named))  # a list ends with its sentence
        tail = tail[stop:]
    # With none named, the report covers all the rest, so the exceptions must be beyond doubt.
    plain = are_plain(named or excepted) and not garbled and (bool(named) or not unexplained)
    for_others = any(name.cue is Cue.AREA or name.supervises for name in own)
    message = replace(message, named=units_among(named), excepted=units_among(excepted))
    return (
        message
        if plain or not for_others
        else doubted(message, "It is unclear which crews it covers")
    )


def are_plain(crews: Sequence[Chunk]) -> bool:
    """Whether all are surely on the roster. Sound-alikes are, if both are named."""
    units = set(units_among(crews))
    return all(c.name in units and c.sure and units.issuperset(c.alike) for c in crews)


def units_among(chunks: Sequence[Chunk]) -> tuple[str, ...]:
    return tuple(chunk.name for chunk in chunks if chunk.cue is Cue.UNIT and chunk.name)


def _at_reservation(
    clause: Sequence[Chunk], own: Sequence[Chunk]
) -> tuple[Sequence[Chunk], Sequence[Chunk]]:
    """Split "with Engine 5 / but not Engine 8". "Engine 8 has not answered" is all reservation."""
    for place, chunk in enumerate(clause):
        if chunk.cue in RESERVATIONS and not chunk.topic and chunk.words != ("only",):
            start = place if other_crews(clause[place:], own) else 0
            return clause[:start], clause[start:]
    return clause, ()


def _plainly_excepts(reserved: Sequence[Chunk]) -> bool:
    """ "On Engine 8 so far" and "but only Engine 8" name the crew that is covered."""
    opens = reserved[0].cue in (*CREWS, *RESERVATIONS)
    return opens and not among(reserved, Cue.HEDGE) and _NARROWS.isdisjoint(words_of(reserved))


def _is_a_list(listing: Sequence[Chunk]) -> bool:
    """ "Engine 5 in for Engine 8" is none."""
    crews = [place for place, chunk in enumerate(listing) if chunk.cue in CREWS]
    joined = (b == a + 1 or among(listing[a:b], Cue.AND) for a, b in pairwise(crews))
    return all(joined) and all(map(_belongs_in_a_list, listing))


def _belongs_in_a_list(chunk: Chunk) -> bool:
    return chunk.pause != "?" and (chunk.cue in CREWS or chunk.words[0] in _LISTING)
