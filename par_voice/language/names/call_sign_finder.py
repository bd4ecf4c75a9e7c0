"""Finds a call sign at a place in the words, and whose it is."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile

from rapidfuzz import fuzz, process

from par_voice.incident.terms.written_call_signs import ABBREVIATIONS
from par_voice.language.grammar.chunk import Chunk
from par_voice.language.grammar.cues import Cue
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.templates import Phrase
from par_voice.language.names.directory import Directory, letter, meanings
from par_voice.language.names.numbers import continues_number, digits, read_singly, starts_number
from par_voice.language.names.spoken_call_signs import ALPHABET
from par_voice.language.names.words import Word

_NEAR_SPELLING = 82  # of 100: "engin" for engine, but not "tower" for power
_PLACE_WORDS = ("side", "division", "sector", "group", "corner", "exposure")
_LONGEST_NUMBER = 8  # words


class CallSignFinder:
    def __init__(
        self,
        words: Sequence[Word],
        directory: Directory,
        grammar: Grammar,
        counts_people: Callable[[int], bool],
    ) -> None:
        self._words, self._directory, self._grammar = words, directory, grammar
        self._texts = tuple(word.text for word in words)
        self._counts_people = counts_people  # whether a phrase such as "three inside" starts here

    def at(self, start: int) -> Chunk | None:
        """The call sign that starts here. A short bare number may yet prove to be none."""
        agency = max(
            (a for a in self._directory.agencies if self._texts[start : start + len(a)] == a),
            key=len,
            default=(),
        )
        return (agency and self._sign(start, agency)) or self._sign(start, ())

    def _sign(self, start: int, agency: Phrase) -> Chunk | None:
        first = start + len(agency)
        word, sure = self._apparatus(first)
        first += bool(word)
        if word and self._texts[first] == "number":
            first += 1
        if first >= len(self._texts) or not starts_number(self._texts[first]):
            return None
        stop, settled = self._number_end(first, agency, word)
        said = self._texts[first:stop]
        number = digits(said).lstrip("0") or "0"
        suffix, stop = self._suffix(stop, number)
        units = self._directory.find(agency, word, number, suffix)
        if not units and not sure and len(number) > 2:  # the odd word was no apparatus after all
            return None
        chunk = Chunk(Cue.STRANGER, self._texts[start:stop], self._words[stop - 1].pause, start)
        if not units:
            parts = (*agency, meanings(word)[0], number + suffix)
            return replace(chunk, name=" ".join(p for p in parts if p).title(), sure=sure)
        twins = [] if read_singly(said) else self._directory.twins(word, number, suffix)
        unit = units[0]
        return replace(
            chunk.naming(unit),
            cue=Cue.UNIT,
            sure=(sure or len(number) > 2) and settled and len(units) == 1,
            alike=tuple(twin.name for twin in twins if twin != unit),
        )

    def _apparatus(self, place: int) -> tuple[str, bool]:
        """The apparatus word here, if a number follows, and whether it was spelt as one."""
        following = self._texts[place + 1 : place + 2]
        if not following or not (starts_number(following[0]) or following[0] == "number"):
            return "", True
        word, pause = self._texts[place], self._words[place].pause
        if word in self._directory.types:
            return (word if pause in ("", ",") else ""), True
        if word == "a":  # far more often the article
            listed = self._directory.find((), word, following[0], "")
            return (word if listed and len(following[0]) < 3 else ""), True
        if word in ABBREVIATIONS:
            return ("" if pause else word), True
        if self._grammar.misheard.get(word) in self._directory.types:
            return self._grammar.misheard[word], False
        if len(word) < 5 or starts_number(word) or word in self._grammar.vocabulary:
            return "", True
        types = sorted(self._directory.types)
        near = process.extractOne(word, types, scorer=fuzz.ratio, score_cutoff=_NEAR_SPELLING)
        return (near[0], False) if near and not pause else ("", True)

    def _number_end(self, first: int, agency: Phrase, word: str) -> tuple[int, bool]:
        """Where the call sign's number stops, and whether that is beyond doubt."""
        ends = [first + 1]
        while len(ends) < _LONGEST_NUMBER and self._joins(first, ends[-1]):
            ends.append(ends[-1] + 1)
        unbroken = next((end for end in ends if self._words[end - 1].pause), ends[-1])

        def listed(start: int, end: int) -> bool:
            number = digits(self._texts[start:end])
            suffixes = self._directory.suffixes(number)
            return any(self._directory.find(agency, word, number, s) for s in suffixes)

        on_roster = [end for end in ends if listed(first, end)]
        if on_roster and on_roster[-1] == ends[-1]:
            return ends[-1], unbroken == ends[-1] or unbroken not in on_roster
        for end in reversed(on_roster):  # two call signs in a row
            if any(len(digits(self._texts[end:e])) > 2 and listed(end, e) for e in ends if e > end):
                return end, True
        count_follows = unbroken in on_roster and unbroken + 1 == len(self._words)  # "E5, three"
        return unbroken, unbroken == ends[-1] or count_follows

    def _joins(self, first: int, place: int) -> bool:
        if place >= len(self._texts) or not continues_number(self._texts[place]):
            return False
        before, word = self._words[place - 1], self._texts[place]
        if before.pause not in ("", ","):
            return False
        if self._counts_people(place):  # unless the roster needs it: "twenty two missing one"
            whole = takewhile(continues_number, self._texts[first : first + _LONGEST_NUMBER])
            short, long = digits(self._texts[first:place]), digits(list(whole))
            listed = self._directory.has_number
            return not before.pause and listed(long) and not listed(short)
        return not (before.text.isdecimal() and len(before.text) > 2 and len(word) > 1)

    def _suffix(self, stop: int, number: str) -> tuple[str, int]:
        place = stop + (self._texts[stop : stop + 1] == ("team",))
        if place >= len(self._texts) or self._words[stop - 1].pause not in ("", ","):
            return "", stop
        suffix, following = letter(self._texts[place]), self._texts[place + 1 : place + 2]
        if following and not self._words[place].pause:
            if following[0] in _PLACE_WORDS or (suffix == "a" and following[0] == "par"):
                return "", stop
            if suffix in ABBREVIATIONS and starts_number(following[0]):  # the next call sign
                return "", stop
        is_letter = suffix in ALPHABET and self._texts[place] not in ("a", "i", "o")
        if is_letter or place > stop or suffix in self._directory.suffixes(number):
            return suffix, place + 1 + (following == ("team",))
        return "", stop
