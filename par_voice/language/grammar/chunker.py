"""Cuts a transmission's words into chunks, taking the longest phrase or name at each place."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from par_voice.language.grammar.chunk import Chunk, among, words_of
from par_voice.language.grammar.cues import ANSWERERS, CREWS, LINKS, NAMES, REPORTS, Cue, Topic
from par_voice.language.grammar.patterns import State, scan
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.slots import word_steps
from par_voice.language.grammar.templates import COUNT, END, MEMBER, PAUSE, WORD
from par_voice.language.names.call_sign_finder import CallSignFinder
from par_voice.language.names.command_role import with_command
from par_voice.language.names.directory import Directory
from par_voice.language.names.numbers import count_at, digits, starts_number
from par_voice.language.names.words import Word, run_from

_LONGEST_NAME = 6  # words
_HEADCOUNTS = {Cue.HEADCOUNT, Cue.INSIDE, Cue.OUTSIDE, Cue.OWN_COUNT, Cue.CREWMATE}
_HEADCOUNTS |= {Cue.REPORT, Cue.NEGATIVE}
_COUNTED = (Cue.CIVILIAN, Cue.CREWMATE, Cue.DOUBT, Cue.NEGATION)
_MEASURES = (Topic.AIR, Topic.GEAR, Topic.CONDITION, Topic.PLACE)
_BEFORE_A_NAME = LINKS | {Cue.READBACK, Cue.COMMAND, Cue.MAYDAY}
_AFTER_A_NAME = LINKS | {Cue.REPORT, Cue.BARE_PAR, Cue.NEGATIVE, Cue.COMMAND}
_POSSESSES = {("'s", word) for word in ("crew", "guys", "officer", "captain", "lieutenant")}
_POSSESSES |= {("'s", word) for word in ("nozzleman", "probie", "rookie", "people", "men")}
_OF = {(word, "from") for word in ("crew", "guys", "firefighter", "firefighters", "members")}
_OPENERS = {"yeah", "yes", "okay", "ok", "and"}


class Chunker:
    def __init__(self, words: Sequence[Word], directory: Directory, grammar: Grammar) -> None:
        self.words = words = _without_run_on_to(words, directory)
        self._directory, self._grammar = directory, grammar
        self._texts = tuple(word.text for word in words)
        self._signs = CallSignFinder(words, directory, grammar, self._counts_people)
        self.steps = word_steps(words)
        self._harmless = scan(grammar.harmless, words, self.steps)
        self._phrases: dict[int, Chunk | None] = {}

    def chunks(self) -> list[Chunk]:
        chunks: list[Chunk] = []
        place = 0
        while place < len(self.words):
            names = (self._member(place), self._name(place), self._call_sign(place, chunks))
            found = filter(None, (self._phrase(place), *names))
            chunk = max(found, key=_rank, default=None) or self._lone_word(place)
            chunks.append(self._with_topic(chunk))
            place = chunk.stop
        return [
            replace(chunk, sure=False) if self._may_be_another(chunks, n) else chunk
            for n, chunk in enumerate(with_command(chunks, self._directory))
        ]

    def _topic(self, start: int, stop: int) -> Topic | None:
        """That of the longest harmless phrase that holds all these words."""
        holding = (match for match in self._harmless if match.holds(start, stop))
        longest = max(holding, key=lambda match: match.stop - match.start, default=None)
        return longest.key if longest else None

    def _with_topic(self, chunk: Chunk) -> Chunk:
        if chunk.cue is Cue.MEMBER or not (topic := self._topic(chunk.start, chunk.stop)):
            return chunk
        if chunk.cue in (Cue.UNKNOWN, Cue.NUMBER) or (chunk.cue is Cue.STRANGER and chunk.bare):
            return replace(chunk, cue=Cue.ORDINARY, topic=topic, count=None, name=None)
        return replace(chunk, topic=topic)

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
        return Chunk(cue, self._texts[start:stop], self.words[stop - 1].pause, start)

    def _lone_word(self, place: int) -> Chunk:
        if count := count_at(self._clause_from(place)):
            return replace(self._chunk(Cue.NUMBER, place, place + count[1]), count=count[0])
        return self._chunk(Cue.UNKNOWN, place, place + 1)

    def _clause_from(self, place: int) -> list[str]:
        return run_from(self.words, place, _LONGEST_NAME)

    def _phrase(self, start: int) -> Chunk | None:
        if start not in self._phrases:
            matches = self._walk(self._grammar.chunks, start, start, None, True)
            self._phrases[start] = max(matches, key=_rank, default=None)
        return self._phrases[start]

    def _measures(self, place: int) -> bool:
        """Whether this is the number in "two lines" or "3000 psi", which counts none of a crew."""
        if self.words[place].pause or not starts_number(self._texts[place]):
            return False
        noun, lists = self._texts[place + 1 : place + 2], self._grammar.lists
        if any(noun in lists[name] for name in ("things", "victims", "crews")):
            return True
        return any(
            match.holds(place, place + 2) and match.key in _MEASURES and match.start >= place - 1
            for match in self._harmless
        )

    def _walk(
        self, state: State[Cue], start: int, place: int, count: int | None, sure: bool
    ) -> Iterator[Chunk]:
        """Every phrase that goes on from this state. Only a comma in it allows a pause."""
        paused = place > start and bool(self.words[place - 1].pause)
        ending = state.after(END) if paused else None
        for cue in (ending or state).ways.keys[-1:]:  # a department's own is the last
            # A mended word needs the rest of a phrase to vouch for it: "power" alone is just power.
            vouched = sure or cue is Cue.COMMAND or (cue is Cue.REPORT and paused)
            if vouched and not self._measures(place - 1):
                yield replace(self._chunk(cue, start, place), count=count, sure=sure)
        if place < len(self.words):
            for each in (None if paused else state, state.after(PAUSE)):
                yield from self._walk_on(each, start, place, count, sure) if each else ()

    def _walk_on(
        self, state: State[Cue], start: int, place: int, count: int | None, sure: bool
    ) -> Iterator[Chunk]:
        text = self._texts[place]
        mended = self._grammar.misheard.get(text, "")
        steps = [(text, sure), (mended, False)]
        if text in self._directory.members:
            steps.append((MEMBER, sure))
        if state.after(WORD) and self._may_name_a_street(place):
            steps.append((WORD, sure))
        for step, still_sure in steps:
            if following := state.after(step):
                yield from self._walk(following, start, place + 1, count, still_sure)
        if following := state.after(COUNT):
            if said := self._count(place):
                ends = self._walk(following, start, place + said[1], said[0], sure)
                whole = count in (None, said[0])  # and not "three of four accounted for"
                yield from (end if whole else replace(end, cue=Cue.NEGATIVE) for end in ends)
            elif self.words[place].pause and (said := count_at([mended])):
                yield from self._walk(following, start, place + 1, said[0], False)

    def _may_name_a_street(self, place: int) -> bool:
        text = self._texts[place]
        plain = self._grammar.phrases.get((text,), Cue.ORDINARY) is Cue.ORDINARY
        return plain and not starts_number(text) and self._topic(place, place + 1) != Topic.FILLER

    def _count(self, place: int) -> tuple[int, int] | None:
        texts = self._clause_from(place)
        run = next((n for n, text in enumerate(texts) if not starts_number(text)), len(texts))
        number = digits(texts[:run])
        return None if len(number) > 2 and self._directory.has_number(number) else count_at(texts)

    def _counts_people(self, place: int) -> bool:
        """Whether the number here begins something new, and is no part of the call sign before."""
        phrase, after_a_pause = self._phrase(place), bool(self.words[place - 1].pause)
        if phrase or self.words[place].pause:
            return phrase is not None and phrase.cue in _HEADCOUNTS
        noun, lists = self._texts[place + 1 : place + 2], self._grammar.lists
        if self._measures(place) or noun in (*lists["person"], *lists["people"], ("short",)):
            return True
        following = self._phrase(place + 1)  # "Engine 5, two on the roof", "Engine 5, one victim"
        known = self._topic(place + 1, place + 2) or (following and following.cue in _COUNTED)
        return after_a_pause and bool(known) and not (following and following.cue in _AFTER_A_NAME)

    def _member(self, start: int) -> Chunk | None:
        """A name on the roster. One that is a common word too must be used as a name."""
        word, texts = self.words[start], tuple(self._clause_from(start))
        if self._directory.members.keys().isdisjoint(texts[:2]):
            return None
        size = max(n for n in range(len(texts) + 1) if not n or self._directory.called(texts[:n]))
        of_a_thing = start > 0 and self._texts[start - 1] in ("the", "a", "an")
        common = word.text in self._grammar.vocabulary and (word.lower_case or of_a_thing)
        return self._chunk(Cue.MEMBER, start, start + size) if size > common else None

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
        """A bare number is one if it is a long one on the roster, or stands as a name would."""
        sign = self._signs.at(start)
        if sign is None or not all(map(starts_number, sign.words)):
            return sign
        long, last = len(digits(sign.words)) > 2, before[-1] if before else None
        possesses = self._texts[sign.stop : sign.stop + 2] in _POSSESSES
        possesses |= last is not None and not last.pause and self._texts[start - 2 : start] in _OF
        if (long or possesses) and sign.cue is not Cue.STRANGER:
            return sign
        if not long and self._is_a_count(sign, before):
            return None
        phrase = self._phrase(start)
        if sign.cue is Cue.STRANGER and phrase and phrase.cue is Cue.READBACK:
            return None  # "10-4 3641"
        opens = not last or last.pause or last.cue in _BEFORE_A_NAME or last.words[0] in _OPENERS
        following = None if sign.pause else self._phrase(sign.stop)
        closes = sign.pause or (following and following.cue in _AFTER_A_NAME)
        return sign if opens and (closes or (long and not last)) else None

    def _is_a_count(self, number: Chunk, before: Sequence[Chunk]) -> bool:
        if any(map(_awaits_a_count, before[-1:])) or words_of(before[-2:]) == ["par", "to"]:
            return True
        if len(digits(number.words)) > 1:
            return False
        if number.cue is Cue.STRANGER and not before and number.pause == ",":
            return not any(text in ("par", "accounted") for text in self._texts)  # "Four, all good"
        is_all = number.stop == len(self.words) and number.pause == "."  # the reply to "how many?"
        replies = is_all and all(c.cue in (Cue.AFFIRMATION, Cue.NEGATION) for c in before)
        return replies or (among(before[-1:], Cue.AND) and not among(before[-2:], *NAMES))


def _awaits_a_count(chunk: Chunk) -> bool:
    if chunk.cue in (*REPORTS, Cue.BARE_PAR, Cue.CORRECTION, Cue.RETRACTION):
        return chunk.count is None or chunk.pause != "."
    return chunk.cue in CREWS and chunk.pause != "."


def _rank(chunk: Chunk) -> tuple[int, bool, bool]:
    on_roster = chunk.cue in (*NAMES, Cue.MEMBER) and chunk.cue is not Cue.STRANGER
    return len(chunk.words), chunk.sure, on_roster


def _may_be_part_of(before: Chunk, name: Chunk) -> bool:
    """Whether the word before may make it another name: "Elyria Engine 3" is not Engine 3."""
    a_town = before.cue is Cue.ORDINARY and before.topic is Topic.PLACE and not before.start
    if before.pause or not (a_town or before.cue in (Cue.UNKNOWN, Cue.NUMBER, Cue.DISPATCH)):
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
