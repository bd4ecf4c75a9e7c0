"""Doubts that come after a PAR. They take a tick back, and sound no alarm."""

import re
from dataclasses import replace

from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.grammar.chunk import among, clause, clause_start, telling, words_of
from par_voice.language.grammar.cues import CREWS, HAZARDS, PEOPLE, Cue, Trouble
from par_voice.language.grammar.patterns import Match
from par_voice.language.grammar.slots import PRONOUNS, is_call_sign, is_in_a_sentence
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.speakers.whom_it_concerns import whose

_DOUBTS_A_CREW = (Cue.NEGATION, Cue.DOUBT, Cue.EXCEPTION)
_ASKS_AFTER = {"is", "are", "was", "where", "where's", "has"}
_ANSWERS = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE, Kind.RETRACTION)
_ROLL_CALL = (*_ANSWERS, Kind.PAR_REQUEST, Kind.ALL_ACCOUNTED)
# "No, that was Ladder 6" names who gave the last answer, and not who was credited with it.
_ANOTHERS = re.compile(
    r"(that|it) was (us|me)$|^correction|^(negative|no)\b.* was (?!not)|not$|n't \d+$"
    r"|^that (was|'s)|^i meant|was that|^last unit"
)


def second_thoughts(utterance: Utterance) -> list[Message]:
    found = [match for match in utterance.troubles if match.key is Trouble.SECOND_THOUGHTS]
    if not found:
        return []
    if _ANOTHERS.search(" ".join(utterance.text(found[-1]))):
        area = next((c.name for c in utterance.chunks[:1] if c.cue is Cue.AREA), None)
        return [Message(Kind.RETRACTION, area=area)]
    counts = [
        chunk.count
        for chunk in utterance.chunks
        if chunk.count is not None and chunk.pause
        if utterance.lead_up(chunk.start)[-1:] not in (["not"], ["by"])
    ]
    count = counts[0] if len(counts) == 1 else None
    return [replace(m, count=count) for m in whose(Kind.RETRACTION, utterance, found[-1])]


def concerns(utterance: Utterance, said: list[Message]) -> list[Message]:
    """`said` is what else the transmission comes to, which a concern would only repeat."""
    chunks, of_the_roll = utterance.chunks, any(message.kind in _ROLL_CALL for message in said)
    found = [match for match in utterance.troubles if match.key is Trouble.CONCERN]
    found += [
        Match(Trouble.CONCERN, chunk.start, chunk.stop)
        for n, chunk in enumerate(chunks)
        if _doubts_a_member(utterance, n) or (not of_the_roll and _doubts_a_crew(utterance, n))
    ]
    worries = [message for match in found for message in whose(Kind.CONCERN, utterance, match)]
    if told := [m for m in said if m.kind in (*_ANSWERS, *CALLS_FOR_HELP, Kind.RADIO_FAILURE)]:
        units = {None, *(unit for m in told for unit in (m.unit, *m.excepted))}
        worries = [m for m in worries if m.unit not in units and (m.member or m.unit != m.speaker)]
    return list({(m.unit, m.area): replace(m, sure=True) for m in worries}.values())


def _doubts_a_member(utterance: Utterance, place: int) -> bool:
    """A member is hailed or asked after, or is spoken of with a denial."""
    chunks = utterance.chunks
    if not telling(chunks[place : place + 1], *PEOPLE):
        return False
    around = clause(chunks, place)
    if around[0].cue is Cue.FROM:  # "this is Ortiz" says only who is speaking
        return False
    called = among(chunks[place + 1 : place + 2], Cue.HAIL)
    asked_after = around[0].words[0] in _ASKS_AFTER
    return called or asked_after or telling(around, Cue.NEGATION, Cue.EXCEPTION, Cue.HAIL)


def _doubts_a_crew(utterance: Utterance, place: int) -> bool:
    """Somebody else speaks of a crew with a denial, beside a hazard, or to ask after it."""
    chunks, name = utterance.chunks, utterance.chunks[place]
    if not (is_call_sign(name) and is_in_a_sentence(chunks, place)):
        return False
    speakers = (turn.address.speaker for turn in utterance.turns)
    if not any(speaker and speaker.name != name.name for speaker in speakers):
        return False
    around = clause(chunks, place)
    asked_after = around[0].words == ("is",) and among(around[1:2], *CREWS)
    if not PRONOUNS.isdisjoint(words_of(chunks[place:])):  # "... I can't vouch for them"
        around = chunks[clause_start(chunks, place) :]
    # A supervisor's PAR is only as good as the supervisor's latest word on that crew.
    supervises = any(
        turn.address.speaker and turn.address.speaker.cue is Cue.AREA for turn in utterance.turns
    )
    doubts = (*_DOUBTS_A_CREW, *((Cue.UNKNOWN, Cue.HEDGE, Cue.PAST) if supervises else ()))
    return asked_after or telling(around, *doubts) or among(chunks, *HAZARDS)
