"""Whom a finding is about: the crew or the member that it names, or else the speaker's crew."""

from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message
from par_voice.language.grammar.chunk import Chunk, among
from par_voice.language.grammar.cues import CREWS, Cue
from par_voice.language.grammar.slots import PRONOUNS, antecedent, is_call_sign
from par_voice.language.grammar.utterance import Found, Utterance
from par_voice.language.speakers.address import about
from par_voice.language.speakers.turns import Turn, is_spoken_of

OWN = {"i", "i'm", "i've", "we", "we're", "we've", "me", "us", "my", "our", "ours", "mine"}


def whose(kind: Kind, utterance: Utterance, match: Found) -> list[Message]:
    """A message for each crew that a finding is about."""
    turn, names = utterance.turn_at(match.start), named_in(utterance, match)
    # "My crew and Engine 8 are trapped" and "we're trapped with Engine 8" are about both.
    lead_up = utterance.lead_up(names[0].start) if names else []
    speaker_too = not names or (lead_up[-1:] == ["and"] and not OWN.isdisjoint(lead_up))
    names = names or _crew_after(utterance, match, "with")
    others = [about_somebody(kind, name, utterance, turn.unit) for name in names]
    return [of_the_speaker(kind, utterance, turn), *others] if speaker_too else others


def of_the_speaker(kind: Kind, utterance: Utterance, turn: Turn) -> Message:
    """With no call sign, a member's name tells the crew."""
    crews = turn.crews
    members = [chunk for chunk in utterance.chunks if chunk.cue is Cue.MEMBER]
    by_name = about_somebody(kind, members[0], utterance, turn.unit) if members else None
    if by_name and not among(crews, *CREWS, Cue.COMMAND):
        return by_name
    message = replace(about(kind, crews[0] if crews else None), speaker=turn.unit)
    if by_name and by_name.unit == message.unit:
        return replace(message, member=by_name.member)
    either = [crew.name for crew in crews[1:] if crew.cue is Cue.UNIT and crew.name]
    return replace(message, either=tuple(either))


def about_somebody(kind: Kind, name: Chunk, utterance: Utterance, speaker: str | None) -> Message:
    """A message about a crew, or about a member and so about that member's crew."""
    if name.cue is not Cue.MEMBER:
        return replace(about(kind, name), speaker=speaker)
    people = utterance.directory.called(name.words)
    people = [person for person in people if person.unit == speaker] or people
    first, *others = dict.fromkeys(person.unit for person in people)
    return Message(kind, first, member=people[0].name, either=tuple(others), speaker=speaker)


def is_own(utterance: Utterance, match: Found) -> bool:
    """Whether the speaker says it of themselves or their own people."""
    return not OWN.isdisjoint(utterance.text(match))


def named_in(utterance: Utterance, match: Found) -> list[Chunk]:
    """The crews or members that a finding itself names, or that its "he" or "they" stands for."""
    chunks = utterance.chunks
    inside = [n for n, chunk in enumerate(chunks) if match.overlaps(chunk.start, chunk.stop)]
    # The RIC is sent for, unless something is said of it.
    places = [
        n
        for n in inside
        if _is_somebody(chunks[n])
        and (is_spoken_of(chunks, n) or chunks[n].words not in utterance.grammar.lists["ric"])
    ]
    if places:  # the last, as in "Engine 5 can't find Engine 8", with any that "and" joins to it
        joined = among(chunks[places[-1] - 1 : places[-1]], Cue.AND)
        return [chunks[n] for n in places[-2 if joined else -1 :]]
    if not PRONOUNS.isdisjoint(utterance.text(match)):
        meant = antecedent(chunks, match.start)
        return [meant] if meant and _is_somebody(meant) else []
    if is_own(utterance, match):
        return []
    member = [c for c in [antecedent(chunks, match.start)] if c and c.cue is Cue.MEMBER]
    return _crew_after(utterance, match, "from", "on", "of", "with") or member


def _is_somebody(chunk: Chunk) -> bool:
    return chunk.cue is Cue.MEMBER or is_call_sign(chunk)


def _crew_after(utterance: Utterance, match: Found, *links: str) -> list[Chunk]:
    """ "A member hurt from Engine 5", whether or not the finding took in the "from"."""
    words = utterance.words
    return [
        chunk
        for chunk in utterance.chunks
        if chunk.cue in CREWS
        and chunk.start in (match.stop, match.stop + 1)
        and words[chunk.start - 1].text in links
        and not words[match.stop - 1].pause
    ]
