"""Cuts a transmission's words into chunks, taking the longest phrase or name at each place."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from par_voice.language.call_signs import CallSignFinder
from par_voice.language.chunk import Chunk, among
from par_voice.language.cues import ANSWERERS, CREWS, LINKS, NAMES, REPORTS, Cue
from par_voice.language.directory import Directory
from par_voice.language.grammar import Branch, Grammar
from par_voice.language.numbers import count_at, digits, starts_number
from par_voice.language.templates import COUNT, END, MEMBER
from par_voice.language.words import Word

_LONGEST_NAME = 6  # words
_HEADCOUNTS = (Cue.HEADCOUNT, Cue.INSIDE, Cue.OUTSIDE, Cue.REPORT, Cue.NEGATIVE, Cue.ASIDE)
_BEFORE_A_NAME = LINKS | {Cue.READBACK, Cue.COMMAND, Cue.MAYDAY}
_AFTER_A_NAME = LINKS | {Cue.REPORT, Cue.BARE_PAR, Cue.NEGATIVE, Cue.COMMAND}
_OPENERS = {"yeah", "yes", "okay", "ok", "and"}


class Chunker:
    def __init__(self, words: Sequence[Word], directory: Directory, grammar: Grammar) -> None:
        self._words = words = _without_run_on_to(words, directory)
        self._directory, self._grammar = directory, grammar
        self._texts = tuple(word.text for word in words)
        self._signs = CallSignFinder(words, directory, grammar, self._counts_people)

    def chunks(self) -> list[Chunk]:
        chunks: list[Chunk] = []
        place = 0
        while place < len(self._words):
            found = (self._phrase(place), self._name(place), self._call_sign(place, chunks))
            chunk = max(filter(None, found), key=_rank, default=None) or self._lone_word(place)
            chunks.append(chunk)
            place += len(chunk.words)
        return [
            replace(chunk, sure=False) if self._may_be_another(chunks, n) else chunk
            for n, chunk in enumerate(chunks)
        ]

    def _may_be_another(self, chunks: Sequence[Chunk], place: int) -> bool:
        """Whether the words around a name may make it somebody else's."""
        name = chunks[place]
        if name.cue not in ANSWERERS:
            return False
        if place and _may_be_part_of(chunks[place - 1], name):
            return True
        if name.cue is not Cue.UNIT or not self._directory.has_teams(name.name or ""):
            return False
        # "Truck 1 Baker" and "Team B of Truck 1" are not Truck 1.
        runs_on = not name.pause and among(chunks[place + 1 : place + 2], Cue.UNKNOWN)
        return runs_on or any(chunk.words == ("team",) for chunk in chunks)

    def _chunk(self, cue: Cue, start: int, stop: int) -> Chunk:
        return Chunk(cue, self._texts[start:stop], self._words[stop - 1].pause)

    def _lone_word(self, place: int) -> Chunk:
        if count := count_at(self._clause_from(place)):
            return replace(self._chunk(Cue.NUMBER, place, place + count[1]), count=count[0])
        return self._chunk(Cue.UNKNOWN, place, place + 1)

    def _clause_from(self, place: int) -> list[str]:
        texts = []
        for word in self._words[place : place + _LONGEST_NAME]:
            texts.append(word.text)
            if word.pause:
                break
        return texts

    def _phrase(self, start: int) -> Chunk | None:
        matches = self._walk(self._grammar.tree, start, start, None, True)
        whole = (m for m in matches if not self._counts_things(start + len(m.words) - 1))
        return max(whole, key=_rank, default=None)

    def _counts_things(self, place: int) -> bool:
        """Whether this is the number in "two lines" or "one victim", which ends no phrase."""
        if self._words[place].pause or not starts_number(self._texts[place]):
            return False
        noun, lists = self._texts[place + 1 : place + 2], self._grammar.lists
        return any(noun in lists[name] for name in ("things", "victims", "crews"))

    def _walk(
        self, branch: Branch, start: int, place: int, count: int | None, sure: bool
    ) -> Iterator[Chunk]:
        """Every phrase that goes on from this branch. None runs over a pause."""
        paused = place > start and self._words[place - 1].pause
        ending = branch.next.get(END) if paused else None
        cue = ending.cue if ending else branch.cue
        # A mended word needs the rest of a phrase to vouch for it: "power" alone is just power.
        if cue and (sure or cue is Cue.COMMAND or (cue is Cue.REPORT and paused)):
            yield replace(self._chunk(cue, start, place), count=count, sure=sure)
        if paused or place == len(self._words):
            return
        text = self._texts[place]
        mended = self._grammar.misheard.get(text, "")
        for word, as_written in ((text, True), (mended, False)):
            if word in branch.next:
                yield from self._walk(
                    branch.next[word], start, place + 1, count, sure and as_written
                )
        if MEMBER in branch.next and text in self._directory.members:
            yield from self._walk(branch.next[MEMBER], start, place + 1, count, sure)
        if COUNT in branch.next:
            if said := self._count(place):
                ends = self._walk(branch.next[COUNT], start, place + said[1], said[0], sure)
                whole = count in (None, said[0])  # and not "three of four accounted for"
                yield from (end if whole else replace(end, cue=Cue.NEGATIVE) for end in ends)
            elif self._words[place].pause and (said := count_at([mended])):
                yield from self._walk(branch.next[COUNT], start, place + 1, said[0], False)

    def _count(self, place: int) -> tuple[int, int] | None:
        texts = self._clause_from(place)
        run = next((n for n, text in enumerate(texts) if not starts_number(text)), len(texts))
        number = digits(texts[:run])
        return None if len(number) > 2 and self._directory.has_number(number) else count_at(texts)

    def _counts_people(self, place: int) -> bool:
        """Whether the number here begins something new, and is no part of the call sign before."""
        phrase = self._phrase(place)
        if phrase or not self._words[place - 1].pause or self._words[place].pause:
            return phrase is not None and phrase.cue in _HEADCOUNTS
        following = self._phrase(place + 1)  # "Engine 5, one victim"
        return following is not None and following.cue in (Cue.CIVILIAN, Cue.ORDINARY)

    def _name(self, start: int) -> Chunk | None:
        """An area, or a call sign that has no number."""
        texts = tuple(self._clause_from(start))
        for size in range(len(texts), 0, -1):
            chunk = self._chunk(Cue.AREA, start, start + size)
            if units := self._directory.nicknames.get(texts[:size]):
                known = self._grammar.phrases.get(texts[:size])
                cue = Cue.COMMAND if known is Cue.COMMAND else Cue.UNIT
                return replace(chunk.naming(units[0]), cue=cue, sure=len(units) == 1)
            if area := self._directory.areas.get(texts[:size]):
                runs_on = size < len(texts) and starts_number(texts[size])
                return replace(chunk, name=area, sure=not runs_on)
        return None

    def _call_sign(self, start: int, before: list[Chunk]) -> Chunk | None:
        sign = self._signs.at(start)
        if sign is None or not all(map(starts_number, sign.words)):
            return sign
        # A bare number is a call sign if it is a long one on the roster, or stands as a name would.
        long, last = len(digits(sign.words)) > 2, before[-1] if before else None
        if long and sign.cue is not Cue.STRANGER:
            return sign
        if last and not long and _awaits_a_count(last):
            return None
        if (
            sign.cue is Cue.STRANGER
            and (phrase := self._phrase(start))
            and phrase.cue is Cue.READBACK
        ):
            return None  # "10-4 3641"
        opens = not last or last.pause or last.cue in _BEFORE_A_NAME or last.words[0] in _OPENERS
        following = None if sign.pause else self._phrase(start + len(sign.words))
        closes = sign.pause or (following and following.cue in _AFTER_A_NAME)
        return sign if opens and (closes or (long and not last)) else None


def _awaits_a_count(chunk: Chunk) -> bool:
    if chunk.cue in (*REPORTS, Cue.BARE_PAR, Cue.CORRECTION, Cue.RETRACTION):
        return chunk.count is None or chunk.pause != "."
    return chunk.cue in CREWS and chunk.pause != "."


def _rank(chunk: Chunk) -> tuple[int, bool, bool]:
    return len(chunk.words), chunk.sure, chunk.cue in NAMES and chunk.cue is not Cue.STRANGER


def _may_be_part_of(before: Chunk, name: Chunk) -> bool:
    """Whether the word before may make it another name: "Elyria Engine 3" is not Engine 3."""
    if before.pause or before.cue not in (Cue.UNKNOWN, Cue.NUMBER, Cue.DISPATCH):
        return False
    long_number = all(map(starts_number, name.words)) and len(digits(name.words)) > 2
    return before.cue is Cue.NUMBER or not long_number


def _without_run_on_to(words: Sequence[Word], directory: Directory) -> list[Word]:
    """Recognisers write "1211 to" as 12112."""
    mended = []
    for word in words:
        run_on = re.fullmatch(r"(\d{4,})2", word.text)
        if run_on and directory.has_number(run_on[1]) and not directory.has_number(word.text):
            mended += [Word(run_on[1]), Word("to")]
        else:
            mended.append(word)
    return mended
