"""Who was called, who was told to go ahead, and who was heard."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from par_voice.incident.terms.messages import Kind, Message
from par_voice.language.grammar.chunk import Chunk, among, clause, clause_start, words_of
from par_voice.language.grammar.cues import ANSWERERS, CREWS, LABELS, LINKS, NAMES, Cue, Fact, Topic
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.speakers.address import Address, about, is_object, read_address
from par_voice.language.speakers.whom_it_concerns import of_the_speaker

_MOVES_ON = {"next", "moving", "heard", "answer"}  # in a hail: "who's next", "nothing heard"
_CALLS = (Kind.PAR_REQUEST, Kind.CALL, Kind.GO_AHEAD)
_BETWEEN_TWO = {"you", "your", "you're", "i", "i'm", "me"}
_ASKING = (Cue.REQUEST, Cue.BARE_PAR, Cue.REPORT, Cue.HAIL, Cue.GO_AHEAD)
_NEEDS_A_CALL_SIGN = "The reply must give a call sign"
_SMALL_TALK = (Cue.GO_AHEAD, Cue.READBACK, Cue.AFFIRMATION)


def without_next_call(chunks: Sequence[Chunk]) -> tuple[Sequence[Chunk], list[Message]]:
    """Command often calls the next crew as it copies the last: "Roger, PAR of two. Truck 1?"."""
    place = max((n for n, chunk in enumerate(chunks) if chunk.cue in ANSWERERS), default=0)
    earlier, rest = chunks[:place], chunks[place + 1 :]
    if not earlier or not all(chunk.cue in (Cue.HAIL, Cue.GO_AHEAD) for chunk in rest):
        return chunks, []
    broke_off = earlier[-1].words == ("break",)
    moves_on = among(earlier, Cue.READBACK, Cue.HAIL) and earlier[-1].cue is not Cue.READBACK
    moves_on |= earlier[-1].pause == "." and not among(earlier, *NAMES)
    if broke_off or (moves_on and earlier[-1].pause and (rest or chunks[place].pause == "?")):
        return earlier, [about(Kind.CALL, chunks[place])]
    return chunks, []


def with_aim(utterance: Utterance, messages: list[Message]) -> list[Message]:
    """Mark a call whose other words may turn to somebody else, or ask about somebody else."""
    calls = [m for m in messages if m.kind in _CALLS and not m.everyone]
    if not calls or not _turns_away(utterance, calls[-1]):
        return messages
    return [replace(m, doubt=_NEEDS_A_CALL_SIGN) if m in calls else m for m in messages]


def _turns_away(utterance: Utterance, call: Message) -> bool:
    chunks, called = utterance.chunks, call.unit or call.area or call.stranger
    start = max((n + 1 for n, c in enumerate(chunks) if called and c.name == called), default=0)
    others = utterance.directory.types - {"chief"} | {"they", "them", "their"}
    others |= utterance.grammar.words_in("search") | {"house", "home"}
    if start and is_object(chunks, start - 1) and among(chunks[: start - 1], *CREWS):
        return True  # "Ladder 6, get a PAR from Engine 5"
    for place, chunk in enumerate(chunks[start:], start):
        own = chunk.cue is Cue.MEMBER and any(
            person.unit == called for person in utterance.directory.called(chunk.words)
        )
        if chunk.cue in (Cue.CIVILIAN, Cue.MEMBER) and not own:
            return True
        if chunk.cue not in NAMES and not others.isdisjoint(chunk.words):
            return True
        # "Topside, ..." hails somebody by a name that we lack.
        strange = chunk.cue in (Cue.UNKNOWN, Cue.ASIDE) or chunk.topic in LABELS
        said = clause(chunks, place) if called else clause(chunks, place)[:1]
        to_them = not _BETWEEN_TWO.isdisjoint(words_of(said)) or among(said, *_ASKING)
        if strange and not to_them:
            return True
    return False


def traffic_messages(utterance: Utterance, chunks: Sequence[Chunk]) -> list[Message]:
    """For a transmission that says nothing else."""
    if not chunks:
        return []
    address = read_address(chunks)
    content = [chunk for chunk in chunks if chunk.cue not in NAMES | LINKS]
    small_talk = all(c.cue in _SMALL_TALK or c.topic is Topic.COURTESY for c in content)
    if small_talk and among(content, Cue.GO_AHEAD):
        return _go_ahead(chunks, address)
    if words_of(chunks) in (["stand", "by"], ["standby"]):
        return [Message(Kind.TRAFFIC, bare=True)]
    if (calls := _calls(utterance, chunks, address)) is not None:
        return calls
    copied = among(content, Cue.READBACK)
    if copied and not address.speaker and not copies(chunks):
        return []  # "Copy, Engine 5" is said to it
    heard = of_the_speaker(Kind.TRAFFIC, utterance, utterance.turn_at(0))
    if not heard.sure or not (heard.unit or heard.stranger):
        return []
    if heard.member and not heard.speaker and not _introduces_itself(utterance):
        return []
    if copied and small_talk:
        return [Message(Kind.TRAFFIC, speaker=heard.unit)]  # it is heard, and tells of nobody
    return [replace(heard, speaker=None if heard.either else heard.unit, bare=not content)]


def copies(chunks: Sequence[Chunk]) -> bool:
    """ "Ladder 6 copies" and "Ladder 6, copy that" are Ladder 6 speaking."""
    return any(name.cue in CREWS and verb.cue is Cue.READBACK for name, verb in pairwise(chunks))


def _introduces_itself(utterance: Utterance) -> bool:
    """ "This is Ortiz", "Command, Ortiz", or "Ortiz, second floor"."""
    chunks = utterance.chunks
    reports = among(chunks, Cue.COMMAND) or utterance.found(Fact.LOCATION)
    return any(
        chunks[clause_start(chunks, n)].cue is Cue.FROM or (reports and chunk.pause)
        for n, chunk in enumerate(chunks)
        if chunk.cue is Cue.MEMBER
    )


def _go_ahead(chunks: Sequence[Chunk], address: Address) -> list[Message]:
    """ "Go ahead, Command" and "go for Engine 5" are a crew that answers Command's call."""
    name = next((chunk for chunk in chunks if chunk.cue in ANSWERERS), None)
    words = words_of(chunks)
    if address.speaking_unit or ("for" in words and name and "command" not in words):
        message = about(Kind.TRAFFIC, address.speaker or name)
        return [replace(message, speaker=message.unit)]
    return [] if words[-2:] == ["ahead", "command"] else [about(Kind.GO_AHEAD, name)]


def _calls(utterance: Utterance, chunks: Sequence[Chunk], address: Address) -> list[Message] | None:
    """None if it is not a call, nor Command speaking to a crew."""
    hailed, asked = among(chunks, Cue.HAIL), chunks[-1].pause == "?"
    content = [
        chunk
        for chunk in chunks
        if chunk.cue not in (*NAMES, *LINKS, Cue.HAIL) and chunk.topic is not Topic.COURTESY
    ]
    # "Engine 5, Division 2, we have fire" is a crew that gives its place.
    own_place = not (address.spelt_out or address.from_command)
    if address.from_above and not (own_place and any(chunk.first_person for chunk in content)):
        called = [name for name in address.called if name.cue in ANSWERERS]
        if hailed or not content:
            return [about(Kind.CALL, name) for name in called]
        return [replace(about(Kind.TRAFFIC, n), readback=True) for n in called if n.cue in CREWS]
    if address.speaker and address.speaker.cue is not Cue.COMMAND:
        return None
    names = [name for name in address.others if name.cue in ANSWERERS]
    names = [name for name in names if not is_object(chunks, chunks.index(name))]
    if names and (hailed or (not content and (asked or len(names) > 1))):
        return [about(Kind.CALL, names[0])]
    # "Ladder, are you there?" is to somebody, and the next voice is most likely theirs.
    last_sentence = chunks[clause_start(chunks, len(chunks) - 1, ".")]
    to_somebody = last_sentence.words[0] in utterance.directory.types or among(chunks, *CREWS)
    to_somebody |= not _MOVES_ON.isdisjoint(words_of(chunks))
    return [Message(Kind.CALL)] if not names and (hailed or asked) and to_somebody else None
