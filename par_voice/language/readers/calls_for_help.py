"""Maydays, distress and missing members, and whose they are. Nothing here is ever a best guess."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.roster import Role
from par_voice.language.grammar.chunk import Chunk, among, before, clause, is_asked, words_of
from par_voice.language.grammar.cues import CREWS, PEOPLE, Cue, News, Trouble
from par_voice.language.grammar.utterance import Found, Utterance
from par_voice.language.names.command_role import is_a_chief
from par_voice.language.readers.calls import copies
from par_voice.language.speakers.address import about
from par_voice.language.speakers.turns import Turn
from par_voice.language.speakers.whom_it_concerns import (
    about_somebody,
    is_own,
    named_in,
    of_the_speaker,
    whose,
)

_POINTS = {"for", "from", "on", "by", "of"}  # "a mayday for Ladder 6"
_CALLS = {"is", "'s", "has", "have", "just", "calling", "called", "declaring", "declared", "a"}
_CALLS |= {"with", "transmitted", "transmitting"}  # "Ladder 6 has just called a mayday"
_UNSETTLES = (Cue.NEGATION, Cue.HEDGE, Cue.QUESTION, Cue.FUTURE, Cue.DOUBT)
_ALLOWS = re.compile(r"(?<!if )(?<!when )(?<!before )(?<!until )\byou can( go ahead and)?$")


def calls_for_help(utterance: Utterance) -> list[Message]:
    chunks = utterance.chunks
    troubles = [match for match in utterance.troubles if match.key is Trouble.DISTRESS]
    garbled = [n for n, chunk in enumerate(chunks) if chunk.cue is Cue.GARBLED_MAYDAY]
    # Nothing around the word, short of a plain cancel, weakens it.
    maydays = [n for n in range(len(chunks)) if _is_a_mayday(chunks, n)]
    kind = Kind.MAYDAY if maydays or (garbled and troubles) else Kind.DISTRESS
    if maydays:
        troubles += [match for match in utterance.troubles if match.key is Trouble.MISSING]
    named = [match for match in troubles if named_in(utterance, match)]
    calls = [message for match in named for message in whose(kind, utterance, match)]
    # "Mayday, Engine 5 to Command, Ladder 6 fell through the roof" is not Engine 5's.
    own = [m for m in troubles if not any(m.overlaps(n.start, n.stop) for n in named)]
    own = [m for m in own if not (named and _may_be_anybodys(utterance, m))]
    if (maydays or garbled) and (own or not named):
        calls = _maydays(kind, utterance, maydays or garbled, own) + calls
    else:
        calls = [m for match in own for m in _unnamed(kind, utterance, match)] + calls
    return _once_each(calls) if maydays or garbled else _weighed(utterance, _once_each(calls))


def missing_members(utterance: Utterance) -> list[Message]:
    found = [match for match in utterance.troubles if match.key is Trouble.MISSING]
    messages = [m for match in found for m in whose(Kind.PAR_NEGATIVE, utterance, match)]
    return _weighed(utterance, _once_each(messages))


def maydays_over(utterance: Utterance) -> list[Message]:
    chunks = utterance.chunks
    places = [n for n, chunk in enumerate(chunks) if chunk.cue is Cue.NO_MAYDAY]
    if not places or any(_is_a_mayday(chunks, place) for place in places):
        return []
    # Words that are not understood may refuse the cancel, though they sound no alarm.
    if among(before(chunks, places[0]), Cue.UNKNOWN):
        return []
    return [about(Kind.MAYDAY_OVER, _pointed_at(chunks, places[0]))]


def _weighed(utterance: Utterance, messages: list[Message]) -> list[Message]:
    """Police and medics say "I'm stuck" too. It takes a name, a repeat or a fireground word."""
    named = any(
        chunk.cue in (Cue.MEMBER, Cue.COMMAND, Cue.AREA) or (chunk.cue in CREWS and not chunk.bare)
        for chunk in utterance.chunks
    )
    repeated = any(a.stop <= b.start for a, b in pairwise(utterance.troubles))
    if named or repeated or utterance.found(Trouble.ON_A_FIREGROUND):
        return messages
    return [message if message.unit else replace(message, everyday=True) for message in messages]


def _is_a_mayday(chunks: Sequence[Chunk], place: int) -> bool:
    """A cancel that is refused, supposed or asked about leaves the mayday standing."""
    if chunks[place].cue is not Cue.NO_MAYDAY:
        return chunks[place].cue is Cue.MAYDAY
    lead = before(chunks, place)
    if _ALLOWS.search(" ".join(words_of(lead))):
        return is_asked(chunks, place)
    return among(lead, *_UNSETTLES) or is_asked(chunks, place)


def _may_be_anybodys(utterance: Utterance, match: Found) -> bool:
    """ "Firefighter down" may be the one whom the transmission names elsewhere."""
    return among(utterance.within(match), *PEOPLE) and not is_own(utterance, match)


def _unnamed(kind: Kind, utterance: Utterance, match: Found) -> list[Message]:
    turn = utterance.turn_at(match.start)
    if not is_own(utterance, match) and _is_second_hand(utterance, turn):
        return [_second_hand(kind, utterance, turn)]
    return whose(kind, utterance, match)


def _maydays(
    kind: Kind, utterance: Utterance, places: list[int], troubles: list[Found]
) -> list[Message]:
    """A mayday belongs to the call sign beside it."""
    chunks = utterance.chunks
    first_hand = [match for match in troubles if is_own(utterance, match)]
    messages = []
    for place in places:
        turn = _turn_beside(utterance, place)
        if name := _pointed_at(chunks, place):
            message = about_somebody(kind, name, utterance, turn.unit)
            messages.append(replace(message, readback=_is_second_hand(utterance, turn)))
        elif _is_second_hand(utterance, turn) and not (first_hand or _is_declared(chunks, place)):
            messages.append(_second_hand(kind, utterance, turn))
        else:
            messages.append(of_the_speaker(kind, utterance, turn))
    return messages + [m for match in first_hand for m in whose(kind, utterance, match)]


def _is_declared(chunks: Sequence[Chunk], place: int) -> bool:
    """Whether the word is called out, and not merely used in a sentence."""
    alone = len(clause(chunks, place)) == 1 or chunks[place].words[:2] == ("mayday", "mayday")
    relayed = not {"relay", "relaying"}.isdisjoint(words_of(chunks))
    return alone and not relayed and not among(chunks[:place], Cue.READBACK)


def _turn_beside(utterance: Utterance, place: int) -> Turn:
    """The names that touch a run of maydays: in its own sentence first, then those after it."""
    chunks = utterance.chunks
    first = last = place
    while first and chunks[first - 1].cue is Cue.MAYDAY:
        first -= 1
    while among(chunks[last + 1 : last + 2], Cue.MAYDAY, Cue.FROM):
        last += 1
    named = [turn for turn in utterance.turns if among(turn.crews, *CREWS)]
    ahead = [turn for turn in named if turn.stop == chunks[first].start]
    behind = [turn for turn in named if turn.start == chunks[last].stop]
    if ahead and (chunks[first - 1].pause != "." or not behind):
        return ahead[0]
    return behind[0] if behind else utterance.turn_at(chunks[place].start)


def _pointed_at(chunks: Sequence[Chunk], place: int) -> Chunk | None:
    """The crew in "a mayday for Ladder 6" or "Ladder 6 is calling a mayday"."""
    somebody = (*CREWS, Cue.MEMBER)
    for n in range(place + 1, min(place + 5, len(chunks))):
        if chunks[n - 1].pause or chunks[n].cue is Cue.SUMMONS:
            break
        if chunks[n].cue in somebody and chunks[n - 1].words[-1] in _POINTS:
            return chunks[n]
    for n in range(place - 1, -1, -1):
        if chunks[n].pause:
            break
        if chunks[n].cue in somebody and n < place - 1:
            return chunks[n]
        if not _CALLS.issuperset(chunks[n].words):
            break
    return None


def _is_second_hand(utterance: Utterance, turn: Turn) -> bool:
    """Whether it copies, relays or answers a call that another made."""
    if among(utterance.chunks, Cue.RELAY) or utterance.found(News.ANSWERS_A_MAYDAY):
        return True
    address = turn.address
    if address.from_command and (
        address.spelt_out or among(address.called, Cue.EVERYONE, Cue.DISPATCH)
    ):
        return address.speaker is not None and is_a_chief(address.speaker)
    return among(utterance.chunks, Cue.READBACK) and not address.speaking_unit


def _second_hand(kind: Kind, utterance: Utterance, turn: Turn) -> Message:
    """It is about a crew that is named, unless that crew is the speaker or is being sent."""
    chunks, said = utterance.chunks, words_of(utterance.chunks)
    to_the_caller = "your" in said or (among(chunks, Cue.READBACK) and not copies(chunks))
    speaker = turn.address.speaking_unit if to_the_caller else turn.unit
    rescuers = turn.address.called if "the" in said and not to_the_caller else ()
    for place, name in enumerate(chunks):
        if name.cue not in (*CREWS, Cue.MEMBER) or name in rescuers:
            continue
        unit = utterance.directory.units.get(name.name or "")
        sent = among(chunks[max(place - 1, 0) : place], Cue.SUMMONS)
        if not sent and not (unit and (unit.role is Role.RIC or unit.name == speaker)):
            return replace(about_somebody(kind, name, utterance, speaker), readback=True)
    return Message(kind, speaker=speaker, readback=True)


def _once_each(messages: list[Message]) -> list[Message]:
    """One message a crew. An area, or a copy that names nobody, adds nothing to a crew."""
    kept: dict[tuple[str | None, ...], Message] = {}
    for message in messages:
        subject = message.unit, message.area, message.stranger
        if subject not in kept or (message.member and not kept[subject].member):
            kept[subject] = replace(message, sure=True)
    return [m for m in kept.values() if m.unit or m.stranger or not (m.area or m.readback)] or list(
        kept.values()
    )
