"""Weighs Vosk's two passes against each other.

Held to a grammar, Vosk gives wrong words at full confidence. Left free, it writes "power" for
"PAR". So the free pass supplies the words, with its "not" and its "do you", and a crew is credited
only where the held pass comes to the same report.
"""

from dataclasses import replace

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.names.numbers import starts_number
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.speech.claims import ANSWERS_FOR_A_CREW, exactly
from par_voice.speech.verdict import faint

_ALIKE = 65  # out of 100: how alike the two texts must be for the held one to count as a guess
_GUESSED_KINDS = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE, Kind.PAR_REQUEST, Kind.EVACUATION)
_TROUBLE = (*CALLS_FOR_HELP, Kind.PAR_NEGATIVE, Kind.DENIAL)


def cross_check(free_words: list[str], held_words: list[str], parser: Parser) -> Reading:
    text = " ".join(_mended(free_words, held_words, parser.grammar.misheard))
    free, held = parser.read(text), parser.read(" ".join(held_words))
    alike = fuzz.ratio(text, held.text) >= _ALIKE
    messages = [_checked(message, free, held) for message in free.messages]
    kinds = {message.kind for message in messages}
    for message in held.messages:
        if message.kind in CALLS_FOR_HELP:
            if kinds.isdisjoint(CALLS_FOR_HELP) and (alike or _like_a_mayday(text)):
                messages.append(faint(replace(message, kind=Kind.DISTRESS)))
        elif alike and message.kind in _GUESSED_KINDS and kinds.isdisjoint(_GUESSED_KINDS):
            messages.append(faint(message))
    order = free.order
    if order and order != held.order:
        order = replace(order, sure=False)
    return Reading(text, tuple(messages), order, doubtful=not alike)


def _checked(message: Message, free: Reading, held: Reading) -> Message:
    """A report stands if the held pass has it too, and has no trouble that the free one lacks."""
    held_alone = {each.kind for each in held.messages} - {each.kind for each in free.messages}
    agreed = exactly(message).holds(held) and held_alone.isdisjoint(_TROUBLE)
    return message if agreed or message.kind not in ANSWERS_FOR_A_CREW else faint(message)


def _mended(free: list[str], held: list[str], misheard: dict[str, str]) -> list[str]:
    """The free words, with a known mishearing put right where the held pass has the mend."""
    words = list(free)
    for edit in Levenshtein.editops(free, held):
        place = edit.src_pos
        if edit.tag == "replace" and misheard.get(free[place]) == held[edit.dest_pos]:
            words[place] = held[edit.dest_pos]
    # "Engine five has power" may be just that. "Power of three" is a PAR.
    for place, word in enumerate(words):
        if word == "par" and not _leads_to_a_count(words[place + 1 :]):
            words[place] = free[place]
    return words


def _leads_to_a_count(words: list[str]) -> bool:
    return len(words) > 1 and words[0] in ("of", "with") and starts_number(words[1])


def _like_a_mayday(text: str) -> bool:
    return fuzz.partial_ratio("mayday", text.replace(" ", "")) >= 70
