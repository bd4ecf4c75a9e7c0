"""What each slot of a template stands for in one transmission. docs/phrases.md lists them."""

from collections.abc import Iterator, Sequence

from par_voice.language.grammar import templates as slot
from par_voice.language.grammar.chunk import Chunk, among, clause_start
from par_voice.language.grammar.cues import CREWS, NAMES, PEOPLE, Cue
from par_voice.language.grammar.patterns import Steps
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.names.numbers import count_at, digits, is_amount, starts_number
from par_voice.language.names.words import Word, run_from

# A recogniser may write no punctuation, so these words and names stand for it.
_JOINS = {"and", "but", "so"}
_OPENS = _JOINS | {"i", "we", "i'm", "we're", "i've", "we've", "he", "she", "need", "please"}
_STANDS_ALONE = NAMES - {Cue.AREA, Cue.EVERYONE} | {Cue.MAYDAY}
_HAILS = NAMES | {Cue.TO, Cue.FROM}
_LONGEST_NUMBER, _LONGEST_REST = 4, 14  # words


def word_steps(words: Sequence[Word]) -> list[Steps]:
    """For each place, and for the end, the steps that the words alone allow."""
    return [list(_steps_at(words, place)) for place in range(len(words) + 1)]


def _steps_at(words: Sequence[Word], place: int) -> Iterator[tuple[str, int]]:
    at_a_pause = place in (0, len(words)) or words[place - 1].pause
    yield slot.PAUSE, place
    if at_a_pause or words[place - 1].text in _JOINS:
        yield slot.START, place
    if at_a_pause or words[place].text in _OPENS:
        yield slot.END, place
    if place == len(words):
        return
    run = run_from(words, place, _LONGEST_REST)
    yield from ((run[0], place + 1), (slot.WORD, place + 1), (slot.REST, place + len(run)))
    if starts_number(run[0]):
        if count := count_at(run):
            yield slot.COUNT, place + count[1]
        sizes = range(1, min(len(run), _LONGEST_NUMBER) + 1)
        yield from ((slot.NUMBER, place + size) for size in sizes if is_amount(run[:size]))


def name_steps(
    steps: list[Steps], words: Sequence[Word], chunks: Sequence[Chunk], grammar: Grammar
) -> list[Steps]:
    """Those steps, with the ones that depend on who is named."""
    steps = [list(each) for each in steps]
    civilians = next((n for n, chunk in enumerate(chunks) if chunk.cue is Cue.CIVILIAN), None)
    ours = len(words) + 1 if civilians is None else chunks[clause_start(chunks, civilians)].start
    a_crew = any(chunk.cue is Cue.UNIT and not _is_a_short_number(chunk) for chunk in chunks)
    crew_speaks = a_crew and not among(chunks, Cue.DISPATCH)
    for place in range(ours):
        steps[place] += [(slot.OURS, place), *([(slot.CREW_SPEAKS, place)] if crew_speaks else [])]
    for chunk in chunks:
        if chunk.cue in _STANDS_ALONE:
            # Where "Shore Drive Command" begins is a guess, so the words before it may belong too.
            if not (chunk.cue is Cue.COMMAND and chunk.words[1:]):
                steps[chunk.start].append((slot.END, chunk.start))
            steps[chunk.stop].append((slot.START, chunk.stop))
        if chunk.cue is Cue.MEMBER:
            steps[chunk.start].append((slot.MEMBER, chunk.stop))
        elif is_call_sign(chunk):
            steps[chunk.start].append((slot.CREW, chunk.stop))
        elif chunk.cue is Cue.UNKNOWN and _may_be_a_name(words, chunk.start, grammar):
            steps[chunk.start].append((slot.NAME, chunk.stop))
    people = among(chunks, *PEOPLE)
    for place, word in enumerate(words):
        meant = antecedent(chunks, place) if people or word.text in PRONOUNS else None
        if meant and (word.text in PRONOUNS or meant.cue in PEOPLE):
            steps[place].append((slot.SAME, place))
    return [list(dict.fromkeys(each)) for each in steps]


PRONOUNS = frozenset({"he", "she", "they", "they're", "who", "him", "her", "them", "his", "their"})


def antecedent(chunks: Sequence[Chunk], place: int) -> Chunk | None:
    """Whom "he" or "them" at this word means, if that is a firefighter or a crew."""
    for n in reversed(range(sum(chunk.stop <= place for chunk in chunks))):
        if chunks[n].cue is Cue.CIVILIAN:
            return None
        if chunks[n].cue in PEOPLE or (chunks[n].cue in CREWS and is_in_a_sentence(chunks, n)):
            return chunks[n]
    return None


def is_in_a_sentence(chunks: Sequence[Chunk], place: int) -> bool:
    """A call sign that only says who is calling whom is no "they"."""
    if not chunks[place].pause:
        return not among(chunks[place + 1 : place + 2], *_HAILS)
    return place > 0 and not chunks[place - 1].pause and chunks[place - 1].cue not in _HAILS


def is_call_sign(chunk: Chunk) -> bool:
    named = chunk.name is not None and chunk.cue in (*CREWS, Cue.COMMAND)
    return named and not (chunk.bare and chunk.cue is Cue.STRANGER)


def _is_a_short_number(chunk: Chunk) -> bool:
    """Any service's traffic is full of these, so one is no sign that a crew is on the air."""
    return chunk.bare and len(digits(chunk.words)) <= 2


def _may_be_a_name(words: Sequence[Word], place: int, grammar: Grammar) -> bool:
    a_thing = place > 0 and words[place - 1].text in ("the", "a", "an")
    return not (a_thing or words[place].lower_case or words[place].text in grammar.vocabulary)
