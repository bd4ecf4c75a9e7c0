"""What the recogniser expects on a fireground: a bonus for words that form phrases and names.

Any words may be said, so free speech is always open and earns nothing. The bonus makes up for the
model's belief that "power" is far likelier than "PAR". Every count earns the same, and so does every
unit: favouring the expected count is how a short crew gets heard as whole.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from par_voice.incident.call_signs import ABBREVIATIONS
from par_voice.language.cues import Cue
from par_voice.language.directory import Directory
from par_voice.language.grammar import Branch, Grammar
from par_voice.language.numbers import ONES, in_words, readings
from par_voice.language.spoken import ALPHABET
from par_voice.language.templates import COUNT, END, MEMBER
from par_voice.speech.vocabulary import Vocabulary

# All in nats, like the model's scores.
PER_LETTER, MOST_LETTERS = 0.0, 7
KEY_WORDS = {"par": 1.5, "mayday": 1.5, "command": 1.0}
PHRASE_COST = 1.5
COUNT_BONUS = 0.0
ROSTER_NUMBER, NEAR_NUMBER, ANY_NUMBER = 1.0, -0.5, -3.0
FREE_WORD = -5.0


@dataclass(frozen=True, eq=False)
class _Slot:
    """A tree whose words earn one bonus between them, however many they are."""

    root: Branch
    bonus: float


@dataclass(frozen=True)
class Place:
    branch: Branch
    then: Branch | None = None  # inside a slot: where its phrase goes on


Column = dict[Place, float]  # the best bonus with which the words so far reach each place


class Expectation:
    def __init__(self, directory: Directory, grammar: Grammar, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._slots: dict[str, _Slot] = {}
        counts = (form for n in range(21) for form in (str(n), in_words(n)))
        self._slots[COUNT] = _Slot(_tree(map(_spelt, counts)), COUNT_BONUS)
        self._slots[MEMBER] = _Slot(_tree((name,) for name in directory.members), COUNT_BONUS)
        self._roots = (grammar.tree, _tree(self._names(directory, grammar)))
        self._between = Place(Branch())  # between phrases
        self._closure = lru_cache(4096)(self._find_closure)
        self._tokens = lru_cache(4096)(self._find_tokens)

    def _names(self, directory: Directory, grammar: Grammar) -> Iterator[tuple[str, ...]]:
        numbers: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for listing in directory.listings:
            for words in {(), listing.types[:1], (*listing.agency, *listing.types[:1])}:
                if words or len(listing.number) > 2 or not listing.types:
                    numbers[words].add(listing.number)
            for letter, types in ABBREVIATIONS.items():
                if len(letter) == 1 and types[:1] == listing.types[:1]:
                    numbers[letter,].add(listing.number)
            if not listing.types:
                for word in ("engine", "truck", "ladder", "rescue", "tanker", "squad", "medic"):
                    numbers[word,].add(listing.number)
        for word in directory.types:
            numbers.setdefault((word,), set())
        suffixes = {listing.suffix for listing in directory.listings if listing.suffix}
        endings = [(), *((form,) for s in suffixes for form in (s, ALPHABET.get(s, s)))]
        for words, listed in numbers.items():
            name = " ".join(words)
            said = (form for number in listed for form in (number, *readings(number)))
            slots = {
                f"{{{name} listed}}": _Slot(_tree(map(_spelt, said)), ROSTER_NUMBER),
                # A call sign one digit off the roster's must be nearly as easy to hear.
                f"{{{name} near}}": _Slot(_any_number({len(n) for n in listed}), NEAR_NUMBER),
                f"{{{name} any}}": _Slot(_any_number({1, 2, 3, 4}), ANY_NUMBER),
            }
            self._slots |= slots
            yield from ((*words, slot, *ending) for slot in slots for ending in endings)
        yield from directory.nicknames
        yield from (_spelt(" ".join(form)) for form in directory.areas)
        yield from ((*grammar.wake_word, *order) for order in grammar.orders)

    def start(self) -> Column:
        return {self._between: 0.0}

    def after(self, column: Column, word: str) -> Column:
        """The column once this word has been said."""
        following = {self._between: column[self._between] + FREE_WORD}
        for place, bonus in column.items():
            for reached, step in self._closure(place):
                if (branch := reached.branch.next.get(word)) is None:
                    continue
                total = bonus + step + _bonus(word, reached)
                for each in self._exits(Place(branch, reached.then)):
                    following[each] = max(total, following.get(each, total))
        return following

    def settled(self, column: Column) -> float:
        """The bonus that stands if nothing more is said: half a phrase earns nothing."""
        return column[self._between]

    def outlook(self, column: Column, begun: str, into: NDArray[np.float32]) -> None:
        """Raise each token's bonus in `into`, where it carries on a word that fits a phrase."""
        for place, bonus in column.items():
            tokens, gains = self._tokens(place, begun)
            into[tokens] = np.maximum(into[tokens], gains + bonus)

    def _exits(self, place: Place) -> Iterator[Place]:
        """The place itself, and those that it reaches by ending a slot or a phrase."""
        yield place
        if place.then is None and (place.branch.cue or END in place.branch.next):
            yield self._between
        elif place.then and place.branch.cue:
            yield from self._exits(Place(place.then))

    def _find_closure(self, place: Place) -> list[tuple[Place, float]]:
        """Where the next word may start from, with the bonus for getting there."""
        starts = [(place, 0.0)]
        if place is self._between:
            starts = [(Place(root), -PHRASE_COST) for root in self._roots]
        return starts + [
            (Place(self._slots[key].root, branch), bonus + self._slots[key].bonus)
            for start, bonus in starts
            for key, branch in start.branch.next.items()
            if key in self._slots
        ]

    def _find_tokens(
        self, place: Place, begun: str
    ) -> tuple[NDArray[np.intp], NDArray[np.float32]]:
        gains: dict[int, float] = {}
        for reached, step in self._closure(place):
            for word in reached.branch.next:
                for token, length in self._vocabulary.spelling(word, begun):
                    gain = step + _bonus(word, reached) * length / len(word)
                    gains[token] = max(gain, gains.get(token, gain))
        return np.fromiter(gains, np.intp), np.fromiter(gains.values(), np.float32)


def _bonus(word: str, place: Place) -> float:
    if place.then:
        return 0.0
    return KEY_WORDS.get(word) or PER_LETTER * min(len(word), MOST_LETTERS)


def _spelt(text: str) -> tuple[str, ...]:
    """The model writes digits one at a time, so each counts as a word."""
    return tuple(part for word in text.split() for part in (word if word.isdecimal() else (word,)))


def _tree(phrases: Iterable[tuple[str, ...]]) -> Branch:
    root = Branch()
    for phrase in phrases:
        branch = root
        for word in phrase:
            branch = branch.next.setdefault(word, Branch())
        branch.cue = Cue.ORDINARY
    return root


def _any_number(lengths: set[int]) -> Branch:
    """Every reading of every number with this many digits."""
    after = [
        Branch(cue=Cue.ORDINARY if n in lengths else None)
        for n in range(max(lengths, default=0) + 1)
    ]
    for n in reversed(range(len(after) - 1)):
        after[n].next |= dict.fromkeys((*"0123456789", *ONES, "oh"), after[n + 1])
        if n + 2 < len(after):
            tens = Branch(
                after[n + 2].next | dict.fromkeys(ONES[1:], after[n + 2]), after[n + 2].cue
            )
            after[n].next |= dict.fromkeys(map(in_words, range(10, 20)), after[n + 2])
            after[n].next |= dict.fromkeys(map(in_words, range(20, 100, 10)), tens)
    return after[0]
