"""Orders to the assistant: the wake word, then what to do."""

from collections.abc import Sequence

from par_voice.language.grammar.chunk import among
from par_voice.language.grammar.chunker import Chunker
from par_voice.language.grammar.cues import Cue
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.names.directory import Directory
from par_voice.language.names.words import Word
from par_voice.language.reading import Order, OrderKind

_GREETINGS = ("hey", "ok", "okay")
_RANKS = ("chief", "safety", "engineer")  # "Assistant Chief 2" is a call sign
_HARMLESS = (Cue.ORDINARY, Cue.EVERYONE, Cue.BARE_PAR, Cue.FROM, Cue.AFFIRMATION)


def read_order(words: Sequence[Word], directory: Directory, grammar: Grammar) -> Order | None:
    texts = tuple(word.text for word in words)
    start = int(bool(texts) and texts[0] in _GREETINGS and texts[0] != grammar.wake_word[0])
    stop = start + len(grammar.wake_word)
    if texts[start:stop] != grammar.wake_word:
        return None
    if not words[stop - 1].pause and texts[stop] in _RANKS:
        return None
    stop += texts[stop : stop + 1] == ("please",)
    said = [phrase for phrase in grammar.orders if texts[stop : stop + len(phrase)] == phrase]
    if not said:
        return Order(OrderKind.UNCLEAR, sure=False)
    phrase = max(said, key=len)
    kind = grammar.orders[phrase]
    rest = Chunker(words[stop + len(phrase) :], directory, grammar).chunks()
    plain = all(chunk.sure for chunk in rest)
    if kind not in (OrderKind.START_PAR, OrderKind.CONFIRM):
        return Order(kind, sure=all(chunk.cue in _HARMLESS for chunk in rest))
    names = [chunk for chunk in rest if chunk.cue in (Cue.UNIT, Cue.AREA)]
    counted = [chunk for chunk in rest if chunk.count is not None]
    left = [c for c in rest if c not in names + counted and c.cue not in (*_HARMLESS, Cue.REPORT)]
    plain &= not left and len(names) < 2 and len(counted) < 2
    unit = names[0].name if among(names[:1], Cue.UNIT) else None
    area = names[0].name if among(names[:1], Cue.AREA) else None
    count = counted[0].count if counted else None
    return Order(kind, unit, area, count, plain and (kind is OrderKind.START_PAR or bool(unit)))
