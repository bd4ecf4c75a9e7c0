"""Who is calling whom. "X to Y" puts the speaker first; "Y from X" and "Y, X" put it second."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from par_voice.incident.terms.messages import Kind, Message
from par_voice.language.grammar.chunk import Chunk, clause_start, words_of
from par_voice.language.grammar.cues import ANSWERERS, CREWS, LINKS, NAMES, Cue, Topic

_PLACING = {"on", "in", "at", "the", "into", "of", "near", "off"}
_RELATES = _PLACING | {"with", "by", "for", "after", "behind", "beside", "about", "under", "above"}
_RELATES |= {
    "below",
    "like",
    "than",
    "see",
    "seen",
    "have",
    "got",
    "found",
    "passed",
    "met",
    "sent",
}
_GOVERNS = {Cue.SUMMONS, Cue.DOUBT, Cue.EXCEPTION, Cue.NEGATION, Cue.RELAY, Cue.HEDGE, Cue.PAST}
_GOVERNS |= {Cue.RELEASE, Cue.ASSIGNMENT}
_CALLERS = NAMES | {Cue.MAYDAY, Cue.CORRECTION}


@dataclass(frozen=True)
class Address:
    speaker: Chunk | None = None
    called: tuple[Chunk, ...] = ()
    others: tuple[Chunk, ...] = ()  # names whose part the words do not tell, in order
    spelt_out: bool = False  # by "to" or "from", not by the order of the names alone

    @property
    def speaking_unit(self) -> str | None:
        return self.speaker.name if self.speaker and self.speaker.cue is Cue.UNIT else None

    @property
    def from_command(self) -> bool:
        return self.speaker is not None and self.speaker.cue is Cue.COMMAND

    @property
    def from_above(self) -> bool:
        """Whether Command or a supervisor is calling a crew or an area."""
        above = self.speaker is not None and self.speaker.cue not in CREWS
        return above and any(name.cue in ANSWERERS for name in self.called)


def names_in(chunks: Sequence[Chunk]) -> list[int]:
    """The places of the names, leaving out areas that only say where somebody is."""
    return [
        place
        for place, chunk in enumerate(chunks)
        if chunk.cue in NAMES
        and not (chunk.cue is Cue.AREA and place and _places(chunks[place - 1]))
    ]


def _places(before: Chunk) -> bool:
    return before.cue is Cue.ASSIGNMENT or (not before.pause and before.words[-1] in _PLACING)


def is_object(chunks: Sequence[Chunk], place: int) -> bool:
    """Whether the name here is only mentioned: "we're with Engine 5", "send Engine 5"."""
    if not place or chunks[place - 1].pause:
        return False
    before = chunks[place - 1]
    if before.words[-1] in ("to", "from"):  # between two names, they say who is calling whom
        return place > 1 and not chunks[place - 2].pause and chunks[place - 2].cue not in _CALLERS
    if place > 1 and chunks[place - 2].cue is Cue.MEMBER and before.words in (("on",), ("of",)):
        return False  # "this is Ortiz on Engine 5"
    earlier = words_of(chunks[clause_start(chunks, place) : place - 1])
    if before.cue not in _CALLERS and {"we're", "i'm"} & {*earlier}:
        return True  # the speaker is somewhere near it, whatever the word for that
    if before.cue in (*_CALLERS, Cue.READBACK, Cue.GO_AHEAD) or before.topic is Topic.COURTESY:
        return False
    governs = before.cue in _GOVERNS or before.topic in (Topic.NEED, Topic.TASK)
    return governs or before.words[-1] in _RELATES or before.words[-1][-3:] == "ing"


def read_address(chunks: Sequence[Chunk]) -> Address:
    places = names_in(chunks)
    names = [chunks[place] for place in places]
    if not names:
        return Address()
    links = [_link(chunks[a + 1 : b], chunks[b]) for a, b in pairwise(places)]
    for n, link in enumerate(links):
        if link is Cue.FROM:
            return Address(names[n + 1], tuple(names[: n + 1]), tuple(names[n + 2 :]), True)
        if link is Cue.TO:
            stop = n + 2
            while stop < len(names) and _listed(names, links, stop):
                stop += 1
            return Address(names[n], tuple(names[n + 1 : stop]), (*names[:n], *names[stop:]), True)
    if places[0] and chunks[places[0] - 1].cue is Cue.FROM:
        return Address(names[0], (), tuple(names[1:]), True)
    if links and links[0] is Cue.ORDINARY and not (names[0].cue in CREWS and names[1].cue in CREWS):
        return Address(names[1], (names[0],), tuple(names[2:]))
    return Address(others=tuple(names))


def _link(between: Sequence[Chunk], name: Chunk) -> Cue | None:
    """What joins two names. ORDINARY stands for nothing but their order."""
    if name.cue is Cue.COMMAND:  # it often has a name of its own: "Main Street Command"
        while between and not between[-1].pause and _may_name_a_street(between[-1]):
            between = between[:-1]
    if not between:
        return Cue.ORDINARY
    return between[0].cue if len(between) == 1 and between[0].cue in LINKS else None


def _may_name_a_street(chunk: Chunk) -> bool:
    return chunk.cue in (Cue.UNKNOWN, Cue.ORDINARY, Cue.NUMBER)


def _listed(names: Sequence[Chunk], links: Sequence[Cue | None], place: int) -> bool:
    """Whether this name goes on a list of those called: "to Engine 1, Engine 7 and Truck 1"."""
    if names[place - 1].cue not in ANSWERERS or names[place].cue not in ANSWERERS:
        return False
    if links[place - 1] is Cue.ORDINARY:
        return place + 1 < len(names) and _listed(names, links, place + 1)
    return links[place - 1] is Cue.AND


def about(kind: Kind, name: Chunk | None, sure: bool = True) -> Message:
    """A message with this name as its subject."""
    if name is None:
        return Message(kind, sure=sure)
    message = Message(kind, sure=sure and name.sure, alike=name.alike)
    match name.cue:
        case Cue.AREA:
            return replace(message, area=name.name)
        case Cue.STRANGER:
            return replace(message, stranger=name.name)
        case Cue.EVERYONE:
            return replace(message, everyone=True)
        case _:
            return replace(message, unit=name.name)
