"""A bare yes, no or number. The rules know what question it answers."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message
from par_voice.language.grammar.chunk import Chunk, among, telling, words_of
from par_voice.language.grammar.cues import LINKS, NAMES, Cue, Topic
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.par.coverage import doubted
from par_voice.language.par.head_count import TOTALS, people
from par_voice.language.speakers.whom_it_concerns import of_the_speaker

_NO = ("no", "negative", "nope", "nah")
# "Yeah, we're working on it" and "yes, we have water" are harmless, but are no PAR.
_GOES_WITH_YES = (Topic.WELL, Topic.AIR, Topic.FILLER)
_MORE_WAS_SAID = "More was said than a plain answer"


def reply(utterance: Utterance, chunks: Sequence[Chunk]) -> list[Message]:
    said = [
        chunk
        for chunk in chunks
        if chunk.cue not in NAMES | LINKS
        if chunk.cue in (Cue.AFFIRMATION, Cue.GO_AHEAD) or chunk.topic is not Topic.COURTESY
    ]
    turn = utterance.turn_at(0)
    if said and turn.start > said[-1].start and len(chunks) < len(utterance.chunks):
        return []  # the only call sign is the next one called
    if not said or said[0].pause == "?" or turn.address.from_command or among(said, Cue.GO_AHEAD):
        return []
    found = [_no(said), _after_no(said[1:])] if _no(said) else [_number(said) or _yes(said, chunks)]
    return [_from(of_the_speaker(m.kind, utterance, turn), m) for m in found if m]


def _from(who: Message, message: Message) -> Message:
    plain = message.sure and who.sure and not (who.either or who.member)
    firm = message.firm and who.sure and not plain
    message = replace(who, count=message.count, firm=firm)
    return message if plain else doubted(message, _MORE_WAS_SAID)


def _no(said: Sequence[Chunk]) -> Message | None:
    first, *rest = said
    if first.cue is not Cue.NEGATION or first.topic:
        return None
    stands = first.pause or first.words == ("negative",) or not rest or rest[0].first_person
    # "That's a no" and "we don't" are whole replies. "Not yet" and "can't" may be a promise.
    denies = first.words[-1] in _NO or first.words[0] == "we" or first.words[-1].startswith("every")
    return Message(Kind.DENIAL) if stands and denies else None


def _number(said: Sequence[Chunk]) -> Message | None:
    said = [chunk for chunk in said if chunk.cue is not Cue.AFFIRMATION]
    if not among(said[:1], *TOTALS, Cue.INSIDE, Cue.NUMBER) or not said[0].pause:
        return None
    first, *rest = said
    if telling(rest, *TOTALS, Cue.NUMBER, Cue.OUTSIDE, Cue.EN_ROUTE, Cue.ARRIVAL):
        return None
    plain = all((c.topic or c.cue is Cue.ASIDE) and c.pause != "?" for c in rest)
    return Message(Kind.COUNT, count=people(first), sure=plain, firm=not among(rest, Cue.CIVILIAN))


def _after_no(said: Sequence[Chunk]) -> Message | None:
    """ "Negative, three" corrects a count. It can sound an alarm, but credits nobody."""
    number = _number(said)
    return replace(number, sure=False) if number else None


def _yes(said: Sequence[Chunk], chunks: Sequence[Chunk]) -> Message | None:
    if words_of(said) == ["correct"]:
        return Message(Kind.AFFIRMATION)
    first, *rest = said
    if first.cue is not Cue.AFFIRMATION or not (first.pause or not rest or rest[0].first_person):
        return None
    harmless = (c.cue is Cue.AFFIRMATION or c.topic in _GOES_WITH_YES for c in rest)
    unfinished = any(c.pause == "?" for c in chunks) or said[-1].words[-1] in ("we're", "we", "i")
    of_one = not {"i'm", "am"}.isdisjoint(words_of(rest))  # "yes, I'm fine"
    return Message(Kind.AFFIRMATION, sure=all(harmless) and not of_one and not unfinished)
