"""Calls for help, abandon orders and benchmarks."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.messages import Kind, Message, Trigger
from par_voice.incident.roster import Role
from par_voice.language.address import about, read_address
from par_voice.language.chunk import Chunk, among, clause, clause_start
from par_voice.language.cues import ANSWERERS, CREWS, Cue
from par_voice.language.directory import Directory

_TRIGGERS = {Cue(trigger): trigger for trigger in Trigger if trigger.name in Cue.__members__}
_NOT_SO = (Cue.NEGATION, Cue.HEDGE, Cue.FUTURE)
_TROUBLE = (Cue.MAYDAY, Cue.GARBLED_MAYDAY, Cue.DISTRESS)


def alarm_messages(chunks: Sequence[Chunk], directory: Directory) -> list[Message]:
    messages = []
    if among(chunks, Cue.MAYDAY):  # nothing around the word, short of a plain cancel, weakens it
        messages.append(_call_for_help(Kind.MAYDAY, chunks, directory))
    elif among(chunks, Cue.GARBLED_MAYDAY) or _places(chunks, Cue.DISTRESS, Cue.NEGATION):
        messages.append(_call_for_help(Kind.DISTRESS, chunks, directory))
    withdrawals = _places(chunks, Cue.WITHDRAWAL, *_NOT_SO)
    to_all = among(chunks, Cue.EVERYONE) or any("emergency" in chunk.words for chunk in chunks)
    orders = _places(chunks, Cue.EVACUATION, *_NOT_SO)
    if any(_is_an_order(chunks, place) for place in orders) or len(withdrawals) + to_all > 1:
        messages.append(Message(Kind.EVACUATION))
    return messages + _benchmarks(chunks)


def _is_an_order(chunks: Sequence[Chunk], place: int) -> bool:
    """Not "we have everyone out", which is news."""
    before = chunks[clause_start(chunks, place) : place]
    return not any(word in ("have", "has", "got", "is") for c in before for word in c.words)


def _places(chunks: Sequence[Chunk], cue: Cue, *unless: Cue) -> list[int]:
    """Where a cue is said of firefighters, with none of the other cues before it in its clause."""
    places = []
    for place, chunk in enumerate(chunks):
        if chunk.cue is not cue:
            continue
        before = chunks[clause_start(chunks, place) : place]
        ours = chunk.first_person or "firefighter" in chunk.words
        civil = among(before if cue in _TRIGGERS else clause(chunks, place), Cue.CIVILIAN)
        denied = among(before[-2:] if cue is Cue.DISTRESS else before, *unless)
        if (ours and cue is Cue.DISTRESS) or not (civil or denied):
            places.append(place)
    return places


def _call_for_help(kind: Kind, chunks: Sequence[Chunk], directory: Directory) -> Message:
    name = _in_trouble(chunks, directory)
    speaker, repeated = read_address(chunks).speaking_unit, _from_command(chunks)
    return replace(about(kind, name), sure=True, speaker=speaker, readback=repeated)


def _in_trouble(chunks: Sequence[Chunk], directory: Directory) -> Chunk | None:
    """The crew that a call for help is about, which is not one that relays it or is sent."""
    address = read_address(chunks)
    relayed = among(chunks, Cue.RELAY) or _from_command(chunks)
    candidates = []
    for place, chunk in enumerate(chunks):
        if chunk.cue not in CREWS or among(chunks[max(place - 1, 0) : place], Cue.SUMMONS):
            continue
        before = [word for c in chunks[max(place - 2, 0) : place] for word in c.words][-2:]
        rest = [] if chunk.pause else chunks[place + 1 : place + 5]
        if among(rest[:2], Cue.RELAY):
            continue
        pointed_at = before[:1] == ["mayday"] and before[1:] in (["for"], ["from"], ["on"])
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
    speaks = address.spelt_out and address.speaker and address.speaker.cue is Cue.COMMAND
    return bool(speaks) or among(chunks, Cue.READBACK)


def _is_said_to_be_in_trouble(rest: Sequence[Chunk]) -> bool:
    for chunk in rest:
        if chunk.cue in (*_TROUBLE, Cue.NEGATIVE):
            return not chunk.first_person and (chunk.cue is not Cue.MAYDAY or chunk is not rest[0])
        if chunk.pause or chunk.cue in (*ANSWERERS, Cue.COMMAND) or chunk.first_person:
            return False
    return False


def _benchmarks(chunks: Sequence[Chunk]) -> list[Message]:
    messages = []
    for cue, trigger in _TRIGGERS.items():
        places = _places(chunks, cue, *_NOT_SO)
        places = [place for place in places if clause(chunks, place)[-1].pause != "?"]
        if not places:
            continue
        name = None
        if trigger in (Trigger.ALL_CLEAR, Trigger.REHAB):  # these concern one crew
            address = read_address(chunks[: places[0]])
            names = (*address.others, address.speaker, *address.called)
            name = next((each for each in names if each and each.cue in ANSWERERS), None)
        messages.append(replace(about(Kind.BENCHMARK, name), trigger=trigger, sure=True))
    return messages
