"""Who is speaking at a place in a transmission, and whom its words are about.

One key-up can hold two speakers, so each run of names opens a turn of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from par_voice.incident.messages import Kind, Message
from par_voice.incident.roster import Role
from par_voice.language.address import Address, about, is_object, names_in, read_address
from par_voice.language.chunk import Chunk, among
from par_voice.language.cues import CREWS, LINKS, NAMES, Cue
from par_voice.language.slots import PRONOUNS, antecedent
from par_voice.language.utterance import Found, Utterance

_OWN = {"i", "i'm", "i've", "we", "we're", "we've", "me", "us", "my", "our", "ours", "mine"}
_THIRD_PERSON = {"is", "'s", "has", "was", "are", "needs", "will"}


@dataclass(frozen=True)
class Turn:
    """A run of names that says who is calling whom."""

    start: int
    stop: int
    address: Address

    @property
    def crews(self) -> list[Chunk]:
        """Those that may be the speaker, the likeliest first."""
        address, speaker = self.address, self.address.speaker
        if speaker and speaker.name and speaker.cue is not Cue.AREA:
            return [speaker]
        if speaker and address.spelt_out:
            return [speaker] if speaker.cue is Cue.AREA else []
        crews = [name for name in (*address.called, *address.others) if name.cue in CREWS]
        areas = [name for name in (speaker, *address.others) if name and name.cue is Cue.AREA]
        return list({crew.name: crew for crew in crews[::-1]}.values()) or areas[:1]


def turns(chunks: Sequence[Chunk]) -> list[Turn]:
    runs: list[list[int]] = []
    for place in names_in(chunks):
        between = chunks[runs[-1][-1] + 1 : place] if runs else ()
        if runs and len(between) < 2 and all(chunk.cue in LINKS for chunk in between):
            runs[-1].append(place)
        elif not is_object(chunks, place) and not (runs and _is_spoken_of(chunks, place)):
            runs.append([place])
    return [
        Turn(
            chunks[run[0]].start,
            chunks[run[-1]].stop,
            read_address(chunks[max(run[0] - 1, 0) : run[-1] + 1]),
        )
        for run in runs
    ]


def _is_spoken_of(chunks: Sequence[Chunk], place: int) -> bool:
    following = chunks[place + 1 : place + 2]
    return not chunks[place].pause and any(c.words[0] in _THIRD_PERSON for c in following)


def turn_at(utterance: Utterance, place: int) -> Turn | None:
    """The turn that holds this word: the last one before it, or else the first after it."""
    every = turns(utterance.chunks)
    named = [turn for turn in every if turn.crews or turn.address.spelt_out] or every
    earlier = [turn for turn in named if turn.start <= place]
    if earlier:
        # "Engine 5, Division 2" further on only says where the same speaker is.
        crews = [turn for turn in earlier if among(turn.crews, *CREWS) or turn.address.spelt_out]
        return (crews or earlier)[-1]
    later = [turn for turn in named if not _is_spoken_of(utterance.chunks, _last(utterance, turn))]
    return next((turn for turn in later if among(turn.crews, *CREWS)), later[0] if later else None)


def _last(utterance: Utterance, turn: Turn) -> int:
    return next(n for n, chunk in enumerate(utterance.chunks) if chunk.stop == turn.stop)


def is_own(utterance: Utterance, match: Found) -> bool:
    """Whether the speaker says it of themselves or their own people."""
    return not _OWN.isdisjoint(utterance.text(match))


def named_in(utterance: Utterance, match: Found) -> list[Chunk]:
    """The crews or members that a finding itself names, or that its "he" or "they" stands for."""
    chunks = utterance.chunks
    places = [chunks.index(c) for c in utterance.within(match) if _names_somebody(utterance, c)]
    if places:  # the last, as in "Engine 5 can't find Engine 8", with any that "and" joins to it
        joined = among(chunks[places[-1] - 1 : places[-1]], Cue.AND)
        return [chunks[n] for n in places[-2 if joined else -1 :]]
    if not PRONOUNS.isdisjoint(utterance.text(match)):
        meant = antecedent(chunks, match.start)
        return [meant] if meant and _names_somebody(utterance, meant) else []
    return (
        []
        if is_own(utterance, match)
        else _crew_after(utterance, match, "from", "on", "of", "with")
    )


def _crew_after(utterance: Utterance, match: Found, *links: str) -> list[Chunk]:
    """ "A member down from Engine 5", whether or not the finding took in the "from"."""
    words = utterance.words
    return [
        chunk
        for chunk in utterance.chunks
        if chunk.cue in CREWS
        and chunk.start in (match.stop, match.stop + 1)
        and words[chunk.start - 1].text in links
        and not words[match.stop - 1].pause
    ]


def _names_somebody(utterance: Utterance, chunk: Chunk) -> bool:
    asks_for_the_ric = chunk.words in utterance.grammar.lists["ric"] and not _is_spoken_of(
        utterance.chunks, utterance.chunks.index(chunk)
    )
    crew = chunk.cue in NAMES - {Cue.AREA} and chunk.name is not None
    return chunk.cue is Cue.MEMBER or (crew and not asks_for_the_ric)


def about_somebody(kind: Kind, name: Chunk, utterance: Utterance, speaker: str | None) -> Message:
    """A message about a crew, or about a member and so about that member's crew."""
    if name.cue is not Cue.MEMBER:
        return replace(about(kind, name), speaker=speaker)
    people = utterance.directory.called(name.words)
    people = [person for person in people if person.unit == speaker] or people
    first, *others = dict.fromkeys(person.unit for person in people)
    return Message(kind, first, member=people[0].name, either=tuple(others), speaker=speaker)


def whose(kind: Kind, utterance: Utterance, match: Found) -> list[Message]:
    """A message for each crew that a finding is about: those that it names, or the speaker's."""
    turn = turn_at(utterance, match.start)
    speaker = speaking_unit(turn)
    names = named_in(utterance, match)
    # "Us and Engine 8 are trapped" and "we're trapped with Engine 8" are about both.
    lead_up = utterance.lead_up(names[0].start) if names else []
    own = not names or (
        lead_up[-1:] == ["and"] and not {"us", "me", "we", "my"}.isdisjoint(lead_up)
    )
    names = names or _crew_after(utterance, match, "with")
    others = [about_somebody(kind, name, utterance, speaker) for name in names]
    return [of_the_speaker(kind, utterance, turn), *others] if own else others


def speaking_unit(turn: Turn | None) -> str | None:
    crews = turn.crews if turn else []
    if len(crews) != 1 or crews[0].cue in (Cue.AREA, Cue.STRANGER):
        return None
    return crews[0].name


def of_the_speaker(kind: Kind, utterance: Utterance, turn: Turn | None) -> Message:
    """With no call sign, a member's name tells the crew."""
    crews, speaker = turn.crews if turn else [], speaking_unit(turn)
    members = [chunk for chunk in utterance.chunks if chunk.cue is Cue.MEMBER]
    by_name = about_somebody(kind, members[0], utterance, speaker) if members else None
    if by_name and not among(crews, *CREWS, Cue.COMMAND):
        return by_name
    message = replace(about(kind, crews[0] if crews else None), speaker=speaker)
    either = [crew.name for crew in crews[1:] if crew.cue is Cue.UNIT and crew.name]
    if by_name and by_name.unit == message.unit:
        return replace(message, member=by_name.member)
    return replace(message, either=tuple(either))


def is_the_ric(utterance: Utterance, unit: str | None) -> bool:
    listed = utterance.directory.units.get(unit or "")
    return listed is not None and listed.role is Role.RIC
