"""Reads the phrase notation: `(a|b)` is a choice, `[a]` is optional, `{name}` is a list."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

Phrase = tuple[str, ...]

# Slots, which the parser fills. docs/phrases.md says what each stands for.
COUNT, MEMBER, END = "{count}", "{member}", "{end}"
NUMBER, CREW, NAME, WORD, REST = "{number}", "{crew}", "{name}", "{word}", "{rest}"
START, PAUSE, OURS, CREW_SPEAKS, SAME = "{start}", ",", "{ours}", "{crew_speaks}", "{same}"
CONDITIONS = frozenset({END, START, PAUSE, OURS, CREW_SPEAKS, SAME})  # these take up no words
PHRASE_SLOTS = frozenset({COUNT, MEMBER, END})
SLOTS = PHRASE_SLOTS | CONDITIONS | {NUMBER, CREW, NAME, WORD, REST}
MOST_PHRASES = 20_000  # from one template that is spelt out for the recogniser

_PIECE = re.compile(r"[()\[\]|]|\{\w*\}|\d+|'s\b|[^\W\d_]+(?:'[a-z]+)?|\S")
_CLOSERS = {"(": ")", "[": "]"}


@dataclass(frozen=True, eq=False)
class Choice:
    """Any one of its options, each a run of words, slots and further choices."""

    options: tuple["Pattern", ...]

    @cached_property
    def may_be_empty(self) -> bool:
        return any(
            all(item in CONDITIONS if isinstance(item, str) else item.may_be_empty for item in run)
            for run in self.options
        )

    @cached_property
    def phrases(self) -> list[Phrase]:
        return [phrase for option in self.options for phrase in _spelt_out(option)]


Pattern = tuple[str | Choice, ...]


def _spelt_out(pattern: Pattern) -> list[Phrase]:
    phrases: list[Phrase] = [()]
    for item in pattern:
        options = [(item,)] if isinstance(item, str) else item.phrases
        if len(phrases) * len(options) > MOST_PHRASES:
            raise ValueError(f"it makes more than {MOST_PHRASES:,} phrases")
        phrases = [phrase + option for phrase in phrases for option in options]
    return phrases


class Templates:
    """Raises ValueError, with the cause, for a template that is not well formed."""

    def __init__(
        self, lists: Mapping[str, Sequence[str]], slots: Collection[str] = PHRASE_SLOTS
    ) -> None:
        self._lists, self._slots = lists, slots
        self._parsed: dict[str, Choice | None] = {}
        self.words: set[str] = set()  # all that have been read

    def parse(self, template: str) -> Choice:
        choice = self._whole(template)
        if choice.may_be_empty:
            raise ValueError("it can match no words at all")
        return choice

    def listed(self, name: str) -> Choice:
        if name not in self._lists:
            raise ValueError(f"there is no list {{{name}}}")
        if name not in self._parsed:
            self._parsed[name] = None
            entries = map(self._whole, self._lists[name])
            self._parsed[name] = Choice(tuple(run for each in entries for run in each.options))
        if (choice := self._parsed[name]) is None:
            raise ValueError(f"the list {{{name}}} contains itself")
        return choice

    def _whole(self, template: str) -> Choice:
        pieces = _PIECE.findall(template.casefold().replace("-", " "))[::-1]
        options = self._options(pieces)
        if pieces:
            raise ValueError(f"`{pieces[-1]}` closes nothing")
        return Choice(options)

    def _options(self, pieces: list[str]) -> tuple[Pattern, ...]:
        options: list[Pattern] = [()]
        while pieces and pieces[-1] not in ")]":
            if (piece := pieces.pop()) == "|":
                options.append(())
            else:
                options[-1] += (self._item(piece, pieces),)
        return tuple(options)

    def _item(self, piece: str, pieces: list[str]) -> str | Choice:
        if piece in _CLOSERS:
            options = self._options(pieces)
            if not pieces or pieces.pop() != _CLOSERS[piece]:
                raise ValueError(f"`{piece}` is never closed")
            return Choice((*options, ()) if piece == "[" else options)
        if piece in self._slots or piece[-1].isalnum():
            self.words.add(piece)
            return piece
        if len(piece) == 1:
            raise ValueError(f"`{piece}` is not part of a word")
        return self.listed(piece[1:-1])
