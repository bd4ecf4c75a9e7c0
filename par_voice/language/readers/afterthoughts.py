"""Talk by, to or about a crew that is not all harmless. Soon after its PAR, that undoes the tick.

The uneasy words of `afterthoughts.toml` count whoever says them. Words that are merely not
understood count only in a clause about people, and not in one about the work: most talk after a PAR
is of tools, water and the fire, in more words than any list could hold.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.grammar.chunk import Chunk, among, clause, telling, words_of
from par_voice.language.grammar.cues import (
    ANSWERERS,
    CREWS,
    HAZARDS,
    LINKS,
    NAMES,
    PEOPLE,
    Cue,
    Topic,
    Trouble,
)
from par_voice.language.grammar.slots import PRONOUNS, is_in_a_sentence
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.names.numbers import digits
from par_voice.language.par.head_count import NUMBERS, people
from par_voice.language.par.report_setting import is_harmless, quoted
from par_voice.language.speakers.address import is_object
from par_voice.language.speakers.turns import is_spoken_of
from par_voice.language.speakers.whom_it_concerns import OWN, of_the_speaker

_HESITATES = (Cue.CORRECTION, Cue.HEDGE, Cue.NEGATION, Cue.NUMBER, Cue.MEMBER)
_ROUTINE = (Cue.HAIL, Cue.GO_AHEAD, Cue.CIVILIAN, Cue.ARRIVAL, Cue.EN_ROUTE, *HAZARDS)
_WORK = (Topic.GEAR, Topic.CONDITION, Topic.NEED, Topic.TASK)
_PLAIN_TALK = (
    Kind.TRAFFIC, Kind.ENTRY, Kind.EXIT, Kind.BENCHMARK, Kind.ASSIGNMENT, Kind.AFFIRMATION,
)  # fmt: skip
_BAD_NEWS = (*CALLS_FOR_HELP, Kind.PAR_NEGATIVE, Kind.RETRACTION, Kind.CONCERN)
_OF_THE_ROLL = (Kind.PAR_REQUEST, Kind.PAR_REPORT, Kind.ALL_ACCOUNTED)
_SPEAKS_FOR_ITSELF = (*_BAD_NEWS, *_OF_THE_ROLL, Kind.MAYDAY_OVER, Kind.RADIO_FAILURE)
_BEFORE_A_THING = re.compile(r"(?<!got )(?<!have )\b(a|an|the|some|this|more|another|any|these)$")
_PARTICLES = {"in", "on", "here", "right", "left", "off", "a", "an", "the", "another", *OWN}
_SOMEBODY = {*OWN, *PRONOUNS, "that", "crew", "somebody", "anybody", "anyone"}
_TAKES_BACK = (Cue.CORRECTION, Cue.RETRACTION, Cue.EXCEPTION)
_AFTER_A_NAME = {"'s", "is", "was", "has", "just", "never"}
_USUAL_CREW = 4  # a larger number by itself is more likely a call sign than a count


def with_afterthoughts(utterance: Utterance, messages: list[Message]) -> list[Message]:
    if utterance.found(Trouble.ASSISTANTS_OWN):
        return messages
    uneasy = _uneasy(utterance)
    of_others = _about_others(utterance, messages, uneasy)
    if any(message.kind in _SPEAKS_FOR_ITSELF for message in messages):
        return of_others + messages
    if uneasy and not (of_others and among(utterance.turn_at(0).crews, *CREWS)):
        return _between_them(utterance, uneasy) + of_others + messages
    return of_others + _with_own(utterance, messages)


def _uneasy(utterance: Utterance) -> list[Chunk]:
    found = [utterance.within(match) for match in utterance.standing(Trouble.UNEASE)]
    found = [each for each in found if not all(_is_understood(utterance, c) for c in each)]
    found += [utterance.within(match) for match in utterance.standing(Trouble.LOADED)]
    return list(dict.fromkeys(chunk for chunks in found for chunk in chunks))


def _concern(who: Message, words: Sequence[Chunk]) -> Message:
    doubt = f'More was said, which may be bad news: "{quoted(words)}"'
    return replace(who, kind=Kind.CONCERN, sure=True, doubt=doubt, speaker=None)


def _between_them(utterance: Utterance, uneasy: Sequence[Chunk]) -> list[Message]:
    """It concerns the crew that speaks, and one that is spoken to, or else the one on the air."""
    turn = utterance.turn_at(0)
    called = [name for name in turn.address.called if name.cue is Cue.UNIT]
    to_them = [_concern(Message(Kind.CONCERN, name.name), uneasy) for name in called]
    if turn.address.from_above and called:
        return to_them
    if among(utterance.chunks[:3], Cue.DISPATCH, Cue.EVERYONE) and not turn.crews:
        return []
    own = of_the_speaker(Kind.CONCERN, utterance, turn)
    if own.stranger and not turn.crews[0].bare:  # the three of "wait, three" is no call sign
        return to_them
    return [*to_them, _concern(replace(own, stranger=None), uneasy)]


def _with_own(utterance: Utterance, messages: list[Message]) -> list[Message]:
    if any(m.kind not in _PLAIN_TALK or m.readback for m in messages):
        return messages
    ends = (place for place, chunk in enumerate(utterance.chunks) if chunk.pause)
    loose = [chunk for place in ends for chunk in _unexplained(utterance, place)]
    heard = next((m for m in messages if m.kind is Kind.TRAFFIC), None)
    own = heard or of_the_speaker(Kind.TRAFFIC, utterance, utterance.turn_at(0))
    if not (loose and _may_be_its_own(utterance)) or (own.member and not heard) or own.stranger:
        return messages
    doubt = f'It said more, which was not understood: "{quoted(loose)}"'
    return [*(m for m in messages if m is not heard), replace(own, doubt=doubt)]


def _may_be_its_own(utterance: Utterance) -> bool:
    """ "Engine 5, go find a hydrant" is most likely said to the crew."""
    chunks, turn = utterance.chunks, utterance.turn_at(0)
    if (speaker := turn.address.speaker) and speaker.cue in (Cue.COMMAND, Cue.DISPATCH):
        return False
    words = words_of(c for c in chunks if c.cue not in NAMES | LINKS)
    hesitates = telling(chunks, *_HESITATES) and words[:2] != ["do", "not"]
    if speaker or hesitates or not OWN.isdisjoint(words):
        return True
    an_order = not utterance.grammar.words_in("order").isdisjoint(words[:1])
    return bool(turn.crews) and not an_order and {"you", "your", "you're"}.isdisjoint(words)


def _about_others(
    utterance: Utterance, messages: list[Message], uneasy: Sequence[Chunk]
) -> list[Message]:
    turn = utterance.turn_at(0)
    told = {None if turn.spoken_of else turn.unit}
    for message in (m for m in messages if m.kind in _SPEAKS_FOR_ITSELF):
        told |= {message.unit, message.area, *message.named, *message.either}
        told |= set(message.excepted if message.area else ())
    found = []
    for place in range(len(utterance.chunks)):
        for meant in _meant(utterance, place):
            name = meant.unit or meant.area
            if name not in told and (words := _said_of(utterance, place, messages, uneasy)):
                told.add(name)
                found.append(_concern(meant, words))
    return found


def _said_of(
    utterance: Utterance, place: int, messages: list[Message], uneasy: Sequence[Chunk]
) -> Sequence[Chunk]:
    """The words that put the crew mentioned here in doubt."""
    chunks, name = utterance.chunks, utterance.chunks[place]
    after = [chunk for chunk in clause(chunks, place) if chunk.start > name.start]
    then = words_of(after)[:1]
    beside_a_hazard = among(clause(chunks, place), *HAZARDS)
    if beside_a_hazard and (name.cue not in NAMES or is_object(chunks, place)):
        return clause(chunks, place)
    if all(message.kind in _PLAIN_TALK for message in messages):
        loose = _unexplained(utterance, place)
        if name.bare and name.cue is not Cue.UNIT:  # it may be only a number
            loose = [c for c in loose if c is not name and _AFTER_A_NAME.issuperset(then)]
        elif name.cue not in (Cue.UNIT, Cue.MEMBER):
            loose = []
        return uneasy or loose
    # The words have been read as something else, which most of them are about.
    if name.cue in NAMES:
        mentioned = any(m.kind in _BAD_NEWS for m in messages) and not is_spoken_of(chunks, place)
        return () if mentioned else [chunk for chunk in after if chunk in uneasy]
    calls = [message for message in messages if message.kind in CALLS_FOR_HELP]
    if any(name.cue is Cue.MEMBER or (name.bare and not call.unit) for call in calls):
        return clause(chunks, place)
    if uneasy and (name.bare or then in (["crew"], ["guys"])):
        return uneasy
    return [chunk for chunk in after if chunk in uneasy or chunk.cue is Cue.DISTRESS]


def _meant(utterance: Utterance, place: int) -> Iterator[Message]:
    """The crews that may be spoken of here: "Engine 5", "Ortiz", "five's", "the engine"."""
    chunks, directory, chunk = utterance.chunks, utterance.directory, utterance.chunks[place]
    lead_up = utterance.lead_up(chunk.start)
    then = [] if chunk.pause else words_of(chunks[place + 1 :])[:1]
    if lead_up and chunks[place - 1].cue is Cue.SUMMONS and lead_up[-1] != "get":
        return  # it is sent for, where "go get" may be its rescue
    if chunk.cue is Cue.MEMBER:
        yield from (Message(Kind.CONCERN, each.unit) for each in directory.called(chunk.words))
    elif chunk.cue is Cue.UNIT and chunk.words not in utterance.grammar.lists["ric"]:
        afterwards = any(each.cue not in NAMES | LINKS for each in chunks[:place])
        if is_in_a_sentence(chunks, place) or (afterwards and not _takes_over(utterance, chunk)):
            yield Message(Kind.CONCERN, chunk.name)
    elif chunk.cue is Cue.AREA:
        if then in (["is"], ["'s"], ["crew"]) or lead_up[-2:-1] in (["guys"], ["crew"]):
            yield Message(Kind.CONCERN, area=chunk.name)
    elif chunk.bare:
        number = digits(chunk.words)
        stands_alone = not chunk.topic or lead_up[-1:] == ["on"]  # which may be a floor
        if stands_alone and (then == ["'s"] or int(number or 0) > _USUAL_CREW):
            yield from (Message(Kind.CONCERN, u.name) for u in directory.find((), "", number, ""))
    elif chunk.cue not in CREWS and "the" in (*lead_up[-1:], *chunk.words[-2:-1]):
        word, trucks = chunk.words[-1], utterance.grammar.words_in("truck_company")
        types = trucks if word in trucks else {word}
        alike = (each for each in directory.listings if not types.isdisjoint(each.types))
        yield from (Message(Kind.CONCERN, each.unit.name) for each in alike)


def _takes_over(utterance: Utterance, name: Chunk) -> bool:
    """Whether it is calling or being called, later in the key-up."""
    addresses = (turn.address for turn in utterance.turns if turn.address.called)
    return any(name == each.speaker or name in each.called for each in addresses)


def _is_understood(utterance: Utterance, chunk: Chunk) -> bool:
    """A number of people is, only if it leaves no crew here short."""
    if _is_found(utterance, chunk, Trouble.NO_TROUBLE, Trouble.CHATTER):
        return True
    if chunk.cue in NUMBERS and not chunk.topic:
        crews = [name.inside for name in utterance.chunks if name.cue is Cue.UNIT]
        return bool(crews) and people(chunk) >= max(crews)
    return is_harmless(chunk) or chunk.cue in _ROUTINE


def _is_found(utterance: Utterance, chunk: Chunk, *keys: Trouble) -> bool:
    found, places = utterance.found(*keys), range(chunk.start, chunk.stop)
    return all(any(match.holds(place, place + 1) for match in found) for place in places)


def _unexplained(utterance: Utterance, place: int) -> list[Chunk]:
    """The words of this place's clause that are not understood, if it is about people."""
    said = clause(utterance.chunks, place)
    if among(said[:3], Cue.CIVILIAN) and OWN.isdisjoint(words_of(said)):
        return []
    loose = [chunk for chunk in said if not _is_understood(utterance, chunk)]
    if telling(loose, *_TAKES_BACK) or said[0].words[0] == "that":  # which may be the PAR
        return loose
    somebody = _SOMEBODY | utterance.directory.types
    if not among(said, *PEOPLE, *ANSWERERS, *NUMBERS) and somebody.isdisjoint(words_of(said)):
        return []
    work = [chunk for chunk in said if _is_of_the_work(utterance, chunk)]
    if among(said, *PEOPLE):  # "we're bringing Ortiz out" is worded as a task
        work = [chunk for chunk in work if chunk.topic is not Topic.TASK]
    if work or _is_of_a_thing(utterance, said):
        return loose if telling(loose, Cue.NEGATION, Cue.DOUBT) else []
    if any(chunk.topic is Topic.PLACE for chunk in said):
        return [chunk for chunk in loose if not _is_found(utterance, chunk, Trouble.EVERYDAY)]
    return loose if len(said) > 1 or not among(said, *PEOPLE) else []  # a name alone opens an order


def _is_of_the_work(utterance: Utterance, chunk: Chunk) -> bool:
    """A place is not enough, as bad news has one too."""
    if chunk.topic in _WORK:
        return not (chunk.words[0] in _PARTICLES or _is_found(utterance, chunk, Trouble.EVERYDAY))
    return chunk.cue in (Cue.CIVILIAN, *HAZARDS) or _is_found(utterance, chunk, Trouble.CHATTER)


def _is_of_a_thing(utterance: Utterance, said: Sequence[Chunk]) -> bool:
    """Such as "we saved the gazebo". A thing that is said to reach a crew may have hit it."""
    reaches_a_crew = said[-1].cue is Cue.UNIT and not among(said[-2:-1], *LINKS)
    return not reaches_a_crew and any(_is_a_thing(utterance, chunk) for chunk in said)


def _is_a_thing(utterance: Utterance, chunk: Chunk) -> bool:
    """ "The gazebo" is one. What "we've got a" is may be anything."""
    a_person = chunk.words[0] in utterance.grammar.words_in("heads") | utterance.directory.types
    return (
        chunk.cue is Cue.UNKNOWN
        and not a_person
        and bool(_BEFORE_A_THING.search(" ".join(utterance.lead_up(chunk.start))))
    )
