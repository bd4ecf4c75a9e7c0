"""Talk that holds no PAR phrase: calls, bare replies, second thoughts and plain traffic."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.messages import Kind, Message
from par_voice.language.address import Address, about, is_object, read_address
from par_voice.language.chunk import Chunk, among, before, clause, clause_start, telling, words_of
from par_voice.language.coverage import doubted
from par_voice.language.cues import ANSWERERS, CREWS, LINKS, NAMES, PEOPLE, Cue, Topic, Trouble
from par_voice.language.patterns import Match
from par_voice.language.slots import is_call_sign, is_in_a_sentence
from par_voice.language.speakers import of_the_speaker, turn_at, turns, whose
from par_voice.language.tally import TOTALS, people
from par_voice.language.utterance import Utterance

_ONLY_A_CALL = NAMES | LINKS | {Cue.HAIL}
_NO = (("no",), ("negative",), ("nope",), ("nah",))
_DOUBTS_A_CREW = (Cue.NEGATION, Cue.DOUBT, Cue.EXCEPTION)
_BAD_SIGNS = (
    Cue.UNKNOWN,
    Cue.NEGATION,
    Cue.DOUBT,
    Cue.HEDGE,
    Cue.PAST,
    Cue.QUESTION,
    Cue.HAIL,
    Cue.EXCEPTION,
)


def without_next_call(chunks: Sequence[Chunk]) -> tuple[Sequence[Chunk], list[Message]]:
    """Command often calls the next crew as it copies the last: "Copy, PAR of four. Engine 5?"."""
    place = max((n for n, chunk in enumerate(chunks) if chunk.cue in ANSWERERS), default=0)
    earlier, rest = chunks[:place], chunks[place + 1 :]
    if not earlier or not all(chunk.cue in (Cue.HAIL, Cue.GO_AHEAD) for chunk in rest):
        return chunks, []
    broke_off = earlier[-1].words == ("break",)
    moves_on = among(earlier, Cue.READBACK, Cue.HAIL) and earlier[-1].cue is not Cue.READBACK
    if broke_off or (moves_on and earlier[-1].pause and (rest or chunks[place].pause == "?")):
        return earlier, [about(Kind.CALL, chunks[place])]
    return chunks, []


def second_thoughts(utterance: Utterance) -> list[Message]:
    found = [match for match in utterance.troubles if match.key is Trouble.SECOND_THOUGHTS]
    if not found:
        return []
    words, match = words_of(utterance.chunks), found[-1]
    said = " ".join(utterance.text(match))
    if re.search(
        r"(that|it) was (us|me)$|^correction|^(negative|no)\b.* was (?!not)|was .* not$", said
    ):
        # "Negative, that was Ladder 6" takes the last answer from whoever was given it.
        area = next((c.name for c in utterance.chunks[:1] if c.cue is Cue.AREA), None)
        return [Message(Kind.RETRACTION, area=area)]
    counts = [
        chunk.count
        for chunk in utterance.chunks
        if chunk.count is not None and words[chunk.start - 1] != "not" and chunk.pause
    ]
    count = counts[0] if len(counts) == 1 else None
    return [replace(m, count=count) for m in whose(Kind.RETRACTION, utterance, match)]


def concerns(utterance: Utterance, in_a_roll_call: bool) -> list[Message]:
    """Talk of a member in words that are not harmless may be bad news in words that we lack."""
    chunks = utterance.chunks
    found = [match for match in utterance.troubles if match.key is Trouble.CONCERN]
    worrying = [chunk for chunk in chunks if chunk.cue in _BAD_SIGNS and not chunk.topic]
    for place, chunk in enumerate(chunks):
        if chunk.cue in PEOPLE and not chunk.topic and not _is_introduced(chunks, place):
            spoken_of = any(each.start >= clause(chunks, place)[0].start for each in worrying)
            spoken_of |= among(chunks[place + 1 : place + 2], Cue.HAIL)
            if spoken_of and not among(chunks[place + 1 : place + 2], Cue.MEMBER):
                found.append(Match(Trouble.CONCERN, chunk.start, chunk.stop))
        elif not in_a_roll_call and _is_another_crew(utterance, place):
            around = clause(chunks, place)
            if telling(around, *_DOUBTS_A_CREW) or _asks_after(around):
                found.append(Match(Trouble.CONCERN, chunk.start, chunk.stop))
    messages = (m for match in found for m in whose(Kind.CONCERN, utterance, match))
    return list({(m.unit, m.area): replace(m, sure=True) for m in messages}.values())


def _is_another_crew(utterance: Utterance, place: int) -> bool:
    name = utterance.chunks[place]
    if not (is_call_sign(name) and is_in_a_sentence(utterance.chunks, place)):
        return False
    speakers = (turn.address.speaker for turn in turns(utterance.chunks))
    return any(speaker and speaker.name != name.name for speaker in speakers)


def _asks_after(around: Sequence[Chunk]) -> bool:
    """ "Is Engine 5 with you?" """
    return around[0].words == ("is",) and among(around[1:2], *CREWS)


def _is_introduced(chunks: Sequence[Chunk], place: int) -> bool:
    """ "This is Brandt" says only who is speaking."""
    return among(chunks[clause_start(chunks, place) : place][:1], Cue.FROM)


def traffic_messages(utterance: Utterance, chunks: Sequence[Chunk]) -> list[Message]:
    """For a transmission that says nothing else: who was called, or else who was heard."""
    if not chunks:
        return []
    address = read_address(chunks)
    content = [chunk for chunk in chunks if chunk.cue not in NAMES | LINKS]
    if among(content, Cue.GO_AHEAD) and all(_is_small_talk(chunk) for chunk in content):
        return _go_ahead(chunks, address)
    if (calls := _calls(utterance, chunks, address)) is not None:
        return calls
    if not address.from_command and (reply := _reply(content)):
        who = of_the_speaker(reply.kind, utterance, turn_at(utterance, 0))
        sure = reply.sure and who.sure and not who.either and not who.member
        said = replace(who, count=reply.count, firm=reply.firm and who.sure and not sure)
        return [said if sure else doubted(said, "More was said than a plain answer")]
    if among(chunks, Cue.READBACK) and not address.speaker and not _copies(chunks):
        return []
    heard = of_the_speaker(Kind.TRAFFIC, utterance, turn_at(utterance, 0))
    if heard.member and not heard.speaker and not _introduces_itself(chunks):
        return []
    if not heard.sure or not (heard.unit or heard.stranger):
        return []
    return [replace(heard, speaker=None if heard.either else heard.unit, bare=not content)]


def _introduces_itself(chunks: Sequence[Chunk]) -> bool:
    return any(
        chunk.cue is Cue.MEMBER
        and (_is_introduced(chunks, n) or (among(chunks, Cue.COMMAND) and chunk.pause))
        for n, chunk in enumerate(chunks)
    )


def _copies(chunks: Sequence[Chunk]) -> bool:
    return any(a.cue in CREWS and b.words == ("copies",) for a, b in itertools.pairwise(chunks))


def _is_small_talk(chunk: Chunk) -> bool:
    return (
        chunk.cue in (Cue.GO_AHEAD, Cue.READBACK, Cue.AFFIRMATION) or chunk.topic is Topic.COURTESY
    )


def _go_ahead(chunks: Sequence[Chunk], address: Address) -> list[Message]:
    """ "Go ahead, Command" and "go for Engine 5" are a crew answering Command's call."""
    names = [chunk for chunk in chunks if chunk.cue in ANSWERERS]
    words = words_of(chunks)
    by_the_crew = address.speaking_unit or ("for" in words and names and "command" not in words)
    if by_the_crew:
        message = about(Kind.TRAFFIC, names[-1] if not address.speaking_unit else address.speaker)
        return [replace(message, speaker=message.unit)]
    if words[-2:] == ["ahead", "command"]:
        return []
    return [about(Kind.GO_AHEAD, names[0] if names else None)]


def _calls(utterance: Utterance, chunks: Sequence[Chunk], address: Address) -> list[Message] | None:
    """None if it is not a call, nor Command speaking to a crew."""
    content = [c for c in chunks if c.cue not in _ONLY_A_CALL and c.topic is not Topic.COURTESY]
    hailed, asked = among(chunks, Cue.HAIL), chunks[-1].pause == "?"
    if address.from_above and not _is_a_crew_giving_its_place(address, content):
        called = [name for name in address.called if name.cue in ANSWERERS]
        if hailed or not content:
            return [about(Kind.CALL, name) for name in called]
        return [replace(about(Kind.TRAFFIC, n), readback=True) for n in called if n.cue in CREWS]
    if address.speaker and address.speaker.cue is not Cue.COMMAND:
        return None
    names = [
        n for n in address.others if n.cue in ANSWERERS and not is_object(chunks, chunks.index(n))
    ]
    if names and (hailed or (not content and (asked or len(names) > 1))):
        return [about(Kind.CALL, names[0])]
    last = before(chunks, len(chunks) - 1, ".") or chunks[-1:]
    to_somebody = last[0].words[0] in utterance.directory.types
    if not names and (hailed or asked) and (to_somebody or among(chunks, *CREWS)):
        return [Message(Kind.CALL)]  # "Truck, how about you?"
    return None


def _is_a_crew_giving_its_place(address: Address, content: Sequence[Chunk]) -> bool:
    """ "Engine 5, Division 2, we have fire" is not Division 2 calling."""
    return (
        not address.spelt_out and not address.from_command and any(c.first_person for c in content)
    )


def _reply(content: Sequence[Chunk]) -> Message | None:
    """A bare yes, no or number. It is sure only if every other word is harmless."""
    said = [c for c in content if c.cue is Cue.AFFIRMATION or c.topic is not Topic.COURTESY]
    if not said or said[0].pause == "?":
        return None
    if words_of(said) == ["correct"]:
        return Message(Kind.AFFIRMATION)
    numbers = [
        c for c in said if c.cue in (*TOTALS, Cue.INSIDE) or (c.cue is Cue.NUMBER and c.pause)
    ]
    rest = [c for c in said if c not in numbers and c.cue not in (Cue.AFFIRMATION, Cue.ASIDE)]
    plain = all(c.topic and c.topic is not Topic.NEED and c.pause != "?" for c in rest)
    if (
        said[0].words in _NO
        and (said[0].pause or not said[1:] or said[0].words == ("negative",))
        and not said[0].topic
    ):
        return Message(Kind.DENIAL)
    opens = [c for c in said if c.cue is not Cue.AFFIRMATION][:1]
    if len(numbers) == 1 and opens == numbers and numbers[0].pause:
        return Message(Kind.COUNT, count=people(numbers[0]), sure=plain, firm=True)
    if said[0].cue is Cue.AFFIRMATION and (said[0].pause or not said[1:] or said[1].first_person):
        return Message(Kind.AFFIRMATION, sure=plain and not numbers)
    return None
