"""What the recogniser expects on a fireground, as a bonus or a cost on each word.

Any words may be said, so free speech is always open, at a cost. Words that form a phrase or a name
cost less. Every count costs the same, and so does every unit: favouring the expected count, or the
units still waiting, is how a short crew gets heard as whole.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from par_voice.incident.terms.written_call_signs import ABBREVIATIONS
from par_voice.language.grammar.cues import Cue
from par_voice.language.grammar.phrase_book import Branch, Grammar
from par_voice.language.grammar.templates import COUNT, END, MEMBER, Phrase
from par_voice.language.names.directory import Directory
from par_voice.language.names.numbers import ONES, in_words, readings
from par_voice.language.names.spoken_call_signs import ALPHABET
from par_voice.speech.network import Floats
from par_voice.speech.shape import TOKENS
from par_voice.speech.vocabulary import Vocabulary

# Bonuses, in nats like the model's scores.
FREE_WORD = -3.5
NEW_PHRASE = -1.0
KEY_WORDS = {"mayday": 1.5}
# A number off the roster must be nearly as easy to hear as one on it, or it would be bent to fit.
ROSTER_NUMBER, SAME_LENGTH, ANY_NUMBER = 1.0, -1.0, -3.0
TO_A_NAME = 1.0  # "Engine five to Command" is likelier than "Engine five two, Command"

_TO = "{to}"
_MOST_REMEMBERED = 8192


@dataclass(frozen=True)
class _Slot:
    """A tree whose words earn one bonus between them, however many they are."""

    root: Branch
    bonus: float = 0.0


@dataclass(frozen=True)
class Place:
    branch: Branch
    then: Branch | None = None  # inside a slot: where its phrase goes on


Column = dict[Place, float]  # the best bonus with which the words so far reach each place
_Starts = list[tuple[Place, float]]
_Gains = tuple[NDArray[np.intp], Floats]
_BETWEEN = Place(Branch())  # between phrases


class Expectation:
    def __init__(self, directory: Directory, grammar: Grammar, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._slots = {
            COUNT: _Slot(_tree(form for n in range(21) for form in (str(n), in_words(n)))),
            MEMBER: _Slot(_tree(directory.members)),
            _TO: _Slot(_tree(["to"]), TO_A_NAME),
        }
        names = [*self._call_signs(directory), *directory.nicknames, *directory.areas]
        names += [(_TO, *name) for name in (("command",), *directory.areas)]
        names += [(*grammar.wake_word, *order) for order in grammar.orders]
        self._roots = (grammar.tree, _tree(map(" ".join, names)))
        self._starts: dict[Place, _Starts] = {}
        self._gains: dict[tuple[Place, str], _Gains] = {}

    def start(self) -> Column:
        return {_BETWEEN: 0.0}

    def settled(self, column: Column) -> float:
        """The bonus that stands if nothing more is said: half a phrase is free speech."""
        return column[_BETWEEN]

    def outlook(self, column: Column, begun: str) -> tuple[Column, Floats]:
        """The column if the word that is begun ends here, and the bonus after each next token."""
        whole = column
        for word in filter(None, re.split("('s)$", begun)):  # the parser splits "seven's" too
            whole = self._after(whole, word)
        bonuses = self._bonuses(whole, "")
        if begun and not begun.isdecimal():
            np.copyto(bonuses, self._bonuses(column, begun), where=self._vocabulary.carries_on)
        bonuses[self._vocabulary.closing] = max(whole.values())
        bonuses[self._vocabulary.barred] = -np.inf
        return whole, bonuses

    def _call_signs(self, directory: Directory) -> Iterator[Phrase]:
        suffixes = {listing.suffix for listing in directory.listings if listing.suffix}
        endings = [(), *((form,) for s in suffixes for form in (s, ALPHABET.get(s, s)))]
        endings += [("team", *ending) for ending in endings[1:]]
        for place, (words, numbers) in enumerate(_numbers_after(directory).items()):
            said = (form for number in numbers for form in (number, *readings(number)))
            slots = {
                f"{{listed{place}}}": _Slot(_tree(said), ROSTER_NUMBER),
                f"{{like{place}}}": _Slot(_any_number(set(map(len, numbers))), SAME_LENGTH),
                f"{{any{place}}}": _Slot(_any_number({1, 2, 3, 4}), ANY_NUMBER),
            }
            self._slots |= slots
            yield from ((*words, slot, *ending) for slot in slots for ending in endings)

    def _after(self, column: Column, word: str) -> Column:
        following = {_BETWEEN: column[_BETWEEN] + FREE_WORD}
        for place, bonus in column.items():
            for start, step in self._starts_from(place):
                if branch := start.branch.next.get(word):
                    total = bonus + step + KEY_WORDS.get(word, 0.0)
                    for reached in _exits(Place(branch, start.then)):
                        following[reached] = max(total, following.get(reached, total))
        return following

    def _bonuses(self, column: Column, begun: str) -> Floats:
        bonuses = np.full(TOKENS, column[_BETWEEN] + FREE_WORD, np.float32)
        for place, bonus in column.items():
            tokens, gains = self._gains_from(place, begun)
            bonuses[tokens] = np.maximum(bonuses[tokens], gains + bonus)
        return bonuses

    def _starts_from(self, place: Place) -> _Starts:
        """Where the next word may start, with the bonus for getting there."""
        if (starts := self._starts.get(place)) is None:
            starts = [(place, 0.0)]
            if place is _BETWEEN:
                starts = [(Place(root), NEW_PHRASE) for root in self._roots]
            starts += [
                (Place(self._slots[key].root, branch), bonus + self._slots[key].bonus)
                for start, bonus in starts
                for key, branch in start.branch.next.items()
                if key in self._slots
            ]
            self._starts[place] = starts
        return starts

    def _gains_from(self, place: Place, begun: str) -> _Gains:
        """The tokens that carry a phrase on from here, and the bonus that each adds."""
        if (found := self._gains.get((place, begun))) is None:
            gains: dict[int, float] = {}
            for start, step in self._starts_from(place):
                for word in start.branch.next:
                    for token, length in self._vocabulary.spelling(word, begun):
                        gain = step + KEY_WORDS.get(word, 0.0) * length / len(word)
                        gains[token] = max(gain, gains.get(token, gain))
            if len(self._gains) > _MOST_REMEMBERED:
                self._gains, self._starts = {}, {}
            found = np.fromiter(gains, np.intp), np.fromiter(gains.values(), np.float32)
            self._gains[place, begun] = found
        return found


def _exits(place: Place) -> Iterator[Place]:
    """The place itself, and those that it reaches by ending a slot or a phrase."""
    yield place
    if place.then is None and (place.branch.cue or END in place.branch.next):
        yield _BETWEEN
    elif place.then and place.branch.cue:
        yield from _exits(Place(place.then))


def _numbers_after(directory: Directory) -> dict[Phrase, set[str]]:
    """The roster's numbers that may follow each opening of a call sign, or stand alone."""
    numbers: dict[Phrase, set[str]] = defaultdict(set, {(w,): set() for w in directory.types})
    numbers[()] = set()
    for listing in directory.listings:
        for word in listing.types[:1] or directory.types:
            numbers[(word,)].add(listing.number)
            numbers[(*listing.agency, word)].add(listing.number)
        if len(listing.number) > 2 or not listing.types:
            numbers[()].add(listing.number)
        for letter, types in ABBREVIATIONS.items():
            if len(letter) == 1 and types[:1] == listing.types[:1]:
                numbers[(letter,)].add(listing.number)
    return numbers


def _tree(phrases: Iterable[str]) -> Branch:
    root = Branch()
    for phrase in phrases:
        branch = root
        for word in phrase.split():
            for part in word if word.isdecimal() else (word,):  # the model writes digits singly
                branch = branch.follow(part)
        branch.cue = Cue.ORDINARY
    return root


def _any_number(lengths: set[int]) -> Branch:
    """Every reading of every number that has one of these counts of digits."""
    longest = max(lengths, default=0)
    after = [Branch(cue=Cue.ORDINARY if n in lengths else None) for n in range(longest + 1)]
    for n in reversed(range(longest)):
        after[n].next |= dict.fromkeys((*"0123456789", *ONES, "oh"), after[n + 1])
        if n + 2 <= longest:
            pair = after[n + 2]
            tens = Branch(pair.next | dict.fromkeys(ONES[1:], pair), pair.cue)
            after[n].next |= dict.fromkeys(map(in_words, range(10, 20)), pair)
            after[n].next |= dict.fromkeys(map(in_words, range(20, 100, 10)), tens)
    return after[0]
