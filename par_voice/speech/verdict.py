"""Says which of a clip's possible messages stand, which are only faint, and which are dropped."""

import re
from dataclasses import replace

from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.names.words import split
from par_voice.language.reading import Reading
from par_voice.speech.claims import (
    ALARMS,
    ANSWERS_FOR_A_CREW,
    any_of,
    exactly,
    substance,
    the_order,
)
from par_voice.speech.confidence import Judge
from par_voice.speech.evidence import Field

# The least chance of being right that each thing needs. docs/figures.md shows what they cost.
TO_CREDIT = 0.85  # to account for a crew or move it, or to obey an order
TO_ACT = 0.8  # to start a clock, or to take any other message as said
TO_SOUND = 0.75  # to sound an alarm
TO_ASK = 0.3  # to offer a faint message for a person to check
TO_ASK_OF_AN_ALARM = 0.2
UNCLEAR = -1.0  # nats a word: below this the model is only guessing

_CREDITS = (*ANSWERS_FOR_A_CREW, Kind.ARRIVAL, Kind.ASSIGNMENT, Kind.ROLE)
_PASSING = (Kind.CALL, Kind.GO_AHEAD)  # not worth a person's check
_ANSWERS = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE)
_FAINT = "The words were not clear"


def verdict(field: Field, confidence: Judge) -> Reading:
    """The text is always the model's own, whatever the phrases made of the sound."""
    best, unclear = field.readings[0], field.free.a_word < UNCLEAR
    if _is_a_drone(field, unclear):
        return Reading("")
    judged = (_judged(message, field, confidence) for message in _candidates(field))
    messages = [message for message in judged if message]
    calls = _calls_for_help(field, confidence)
    if calls:
        messages = [m for m in messages if m.kind is not Kind.TRAFFIC or m.lunar]
    # The parser weighs a report against the trouble in its own text, but not in a rival's.
    if any(
        m.kind in (*CALLS_FOR_HELP, Kind.PAR_NEGATIVE) for m in _added([*messages, *calls], best)
    ):
        messages = [faint(m) if m.kind in _CREDITS else m for m in messages]
    order = best.order
    if order and confidence.chance(the_order(order), field) < TO_CREDIT:
        order = replace(order, sure=False)
    text = re.sub(r"\bpar\b", "PAR", field.free.text, flags=re.IGNORECASE)
    return Reading(text, (*messages, *calls), order, unclear)


def faint(message: Message) -> Message:
    return replace(message, sure=False, faint=True, doubt=message.doubt or _FAINT)


def _candidates(field: Field) -> list[Message]:
    """The best text's messages, and an answer or an order to abandon that only a rival holds."""
    best = field.readings[0]
    messages = [message for message in best.messages if message.kind not in CALLS_FOR_HELP]
    rivals = _added([m for each in field.readings for m in each.messages], best)
    wanted = [Kind.PAR_NEGATIVE, Kind.EVACUATION]
    if all(m.kind not in (*_ANSWERS, Kind.PAR_REQUEST, *CALLS_FOR_HELP) for m in best.messages):
        wanted.append(Kind.PAR_REPORT)
    firsts = (next((m for m in rivals if m.kind is kind), None) for kind in wanted)
    return messages + ([] if best.order else [message for message in firsts if message])


def _added(messages: list[Message], best: Reading) -> list[Message]:
    """Those of a kind that the best text lacks."""
    return [m for m in messages if all(m.kind is not each.kind for each in best.messages)]


def _judged(message: Message, field: Field, confidence: Judge) -> Message | None:
    if message.kind in ALARMS:
        chance = confidence.chance(any_of([message.kind], message), field)
        if chance >= TO_SOUND:
            return _with_rival_units(message, field)
        return faint(message) if chance >= TO_ASK_OF_AN_ALARM else None
    if message.kind is Kind.TRAFFIC:  # most of it has no rivals, as it is not searched
        return faint(message) if field.free.a_word < UNCLEAR else message
    needed = TO_CREDIT if message.kind in _CREDITS else TO_ACT
    # The phrases may mend a call sign or a count, but may not make a message out of other words.
    unaided = any_of([message.kind]).holds(field.unaided) and message in field.readings[0].messages
    if confidence.chance(exactly(message), field) >= needed and unaided:
        return _with_sound_alikes(message, field)
    if message.kind in _PASSING:
        return faint(message) if message.lunar else None
    return faint(message) if confidence.chance(any_of([message.kind]), field) >= TO_ASK else None


def _calls_for_help(field: Field, confidence: Judge) -> list[Message]:
    """A mayday that may be some other call for help is distress. One in the model's own text is
    never dropped."""
    for kinds in ([Kind.MAYDAY], CALLS_FOR_HELP):
        claim = any_of(kinds)
        if not (reading := next(filter(claim.holds, field.readings), None)):
            continue
        chance = confidence.chance(claim, field)
        calls = [_with_rival_units(m, field) for m in reading.messages if m.kind in CALLS_FOR_HELP]
        if Kind.DISTRESS in kinds:
            calls = [replace(call, kind=Kind.DISTRESS) for call in calls]
        if chance >= TO_SOUND:
            return calls
        if Kind.DISTRESS in kinds and (chance >= TO_ASK_OF_AN_ALARM or claim.holds(field.unaided)):
            return [faint(call) for call in calls]
    return []


def _with_rival_units(alarm: Message, field: Field) -> Message:
    """Where trouble could be either of two units', both lose their tick."""
    if alarm.kind not in (*CALLS_FOR_HELP, Kind.PAR_NEGATIVE) or alarm.unit is None:
        return alarm
    claimed = [[m.unit for m in r.messages if m.kind is alarm.kind] for r in field.close_seconds()]
    others = [unit for units in claimed if alarm.unit not in units for unit in units if unit]
    return replace(alarm, either=tuple(dict.fromkeys([*alarm.either, *others])))


def _with_sound_alikes(message: Message, field: Field) -> Message:
    """Digits read singly clear a sound-alike only if every rival text has them so."""
    same = [m for r in field.readings for m in r.messages if substance(m) == substance(message)]
    return replace(message, alike=next((m.alike for m in same if m.alike), ()))


def _is_a_drone(field: Field, unclear: bool) -> bool:
    """A steady tone comes out as one word, often over and over."""
    words = [word.text for word in split(field.free.text)]
    drones = len(set(words)) == 1 and (unclear or len(words) > 3)
    return drones and all(m.kind is Kind.TRAFFIC for r in field.readings for m in r.messages)
