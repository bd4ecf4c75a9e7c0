"""Entering and leaving, staging, roles, the alarm level, the strategy and failed radios."""

from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.incident.terms.roster import Role
from par_voice.language.grammar.chunk import among, words_of
from par_voice.language.grammar.cues import COUNTS, Cue, News
from par_voice.language.grammar.slots import is_call_sign
from par_voice.language.grammar.utterance import Found, Utterance
from par_voice.language.names.numbers import ONES
from par_voice.language.speakers.address import about
from par_voice.language.speakers.whom_it_concerns import of_the_speaker, whose

_STAGING = "Staging"
_ROLES = {
    News.RIC: Role.RIC,
    News.ACCOUNTABILITY: Role.ACCOUNTABILITY,
    News.TAKES_COMMAND: Role.COMMAND,
    News.PASSES_COMMAND: Role.COMMAND,
}
_ORDINALS = ("second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_LEVELS = {word: n for n, nth in enumerate(_ORDINALS, 2) for word in (nth, ONES[n], str(n))}
_SIDES = {"alpha": "A", "bravo": "B", "charlie": "C", "delta": "D"}
_SIDES |= {letter.lower(): letter for letter in _SIDES.values()}
_ORDERS = {"you", "you're", "you've", "you'll", "assume", "establish", "take", "set", "stand"}
_ORDERS |= {"stage", "go", "hold", "remain", "stay", "report"}
_UNSETTLED = (Cue.HEDGE, Cue.NEGATION, Cue.FUTURE, Cue.QUESTION, Cue.CORRECTION, Cue.RETRACTION)


def news_messages(utterance: Utterance) -> list[Message]:
    messages: list[Message] = []
    for match in utterance.stated(*News):
        messages += (m for m in _read(utterance, match) if m not in messages)
    return messages


def _read(utterance: Utterance, match: Found) -> list[Message]:
    match match.key:
        case News.ENTRY | News.EXIT if _is_settled(utterance, match):
            counts = (
                c.count for c in utterance.chunks if c.cue in (*COUNTS, Cue.REPORT) and c.pause
            )
            count, side = next(counts, None), _side(utterance)
            crews = _crews(Kind(match.key), utterance, match)
            return [replace(message, count=count, area=side) for message in crews]
        case News.STAGED | News.SENT_TO_STAGE:
            crews = [replace(m, area=_STAGING) for m in _crews(Kind.ASSIGNMENT, utterance, match)]
            arrives = match.key is News.STAGED and not among(utterance.chunks, Cue.ARRIVAL)
            return [replace(m, kind=Kind.ARRIVAL, area=None) for m in crews if arrives] + crews
        case News() as key if key in _ROLES:
            post = _side(utterance) if _ROLES[key] is not Role.COMMAND else None
            offered = key is News.PASSES_COMMAND  # it has not passed until the other takes it
            crews = _crews(Kind.ROLE, utterance, match)
            return [
                replace(m, role=_ROLES[key], area=post, sure=m.sure and not offered) for m in crews
            ]
        case News.ALARM_LEVEL if _is_settled(utterance, match):
            levels = (_LEVELS[word] for word in utterance.text(match) if word in _LEVELS)
            return [Message(Kind.ALARM_LEVEL, count=level) for level in levels][-1:]
        case News.STRATEGY if _is_settled(utterance, match):
            offensive = "offensive" in utterance.text(match)
            stated = Message(
                Kind.STRATEGY, trigger=Trigger.OFFENSIVE if offensive else Trigger.DEFENSIVE
            )
            return [] if among(utterance.chunks, Cue.DEFENSIVE, Cue.OFFENSIVE) else [stated]
        case News.RADIO_FAILURE:
            return whose(Kind.RADIO_FAILURE, utterance, match)
    return []


def _crews(kind: Kind, utterance: Utterance, match: Found) -> list[Message]:
    """The crew that it names, or else the one that is told to do it, or else the speaker."""
    turn, the_ric = utterance.turn_at(match.start), utterance.grammar.lists["ric"]
    names = [c for c in utterance.within(match) if is_call_sign(c) and c.words not in the_ric][-1:]
    if not names and not _ORDERS.isdisjoint(utterance.text(match)[:2]):
        told = turn.address.called or turn.address.others
        names = [name for name in told if name.name and name.stop <= match.start]
        if not names:
            return []
    messages = [about(kind, name) for name in names] or [of_the_speaker(kind, utterance, turn)]
    settled = _is_settled(utterance, match)
    return [
        replace(message, sure=message.sure and settled and not (message.alike or message.either))
        for message in messages
        if (message.unit or message.stranger) and not message.member
    ]


def _is_settled(utterance: Utterance, match: Found) -> bool:
    lead_up = len(utterance.lead_up(match.start))
    ahead = [c for c in utterance.chunks if match.start - lead_up < c.stop <= match.start]
    behind = [chunk for chunk in utterance.chunks if chunk.stop >= match.stop]
    asked = next((chunk.pause for chunk in behind if chunk.pause), "") == "?"
    return not (asked or among(ahead, *_UNSETTLED) or among(behind, Cue.CORRECTION, Cue.RETRACTION))


def _side(utterance: Utterance) -> str | None:
    """The way in, or the post: "on the Alpha side" is Side A."""
    words = words_of(utterance.chunks)
    for place, word in enumerate(words):
        beside = [*words[place + 1 : place + 2], *words[max(place - 1, 0) : place]]
        if word == "side" and (side := next((_SIDES[w] for w in beside if w in _SIDES), None)):
            return f"Side {side}"
    return None
