"""Expands the phrase notation: `(a|b)` is a choice, `[a]` is optional, `{name}` is a list."""

import re
from collections.abc import Mapping, Sequence

Phrase = tuple[str, ...]

COUNT, MEMBER, END = "{count}", "{member}", "{end}"  # slots, which the parser fills
MOST_PHRASES = 20_000  # from one template

_PIECE = re.compile(r"[()\[\]|]|\{\w*\}|\d+|'s\b|[^\W\d_]+(?:'[a-z]+)?|\S")
_CLOSERS = {"(": ")", "[": "]"}


class Templates:
    """Raises ValueError, with the cause, for a template that is not well formed."""

    def __init__(self, lists: Mapping[str, Sequence[str]]) -> None:
        self._lists = lists
        self._expanded: dict[str, list[Phrase] | None] = {}

    def expand(self, template: str) -> list[Phrase]:
        pieces = _PIECE.findall(template.casefold().replace("-", " "))[::-1]
        phrases = self._choice(pieces)
        if pieces:
            raise ValueError(f"`{pieces[-1]}` closes nothing")
        if any(set(phrase) <= {END} for phrase in phrases):
            raise ValueError("it can match no words at all")
        return phrases

    def listed(self, name: str) -> list[Phrase]:
        if name not in self._lists:
            raise ValueError(f"there is no list {{{name}}}")
        if name not in self._expanded:
            self._expanded[name] = None
            self._expanded[name] = [p for each in self._lists[name] for p in self.expand(each)]
        if (phrases := self._expanded[name]) is None:
            raise ValueError(f"the list {{{name}}} contains itself")
        return phrases

    def _choice(self, pieces: list[str]) -> list[Phrase]:
        phrases = self._sequence(pieces)
        while pieces and pieces[-1] == "|":
            pieces.pop()
            phrases += self._sequence(pieces)
        return phrases

    def _sequence(self, pieces: list[str]) -> list[Phrase]:
        phrases: list[Phrase] = [()]
        while pieces and pieces[-1] not in "|)]":
            options = self._item(pieces)
            if len(phrases) * len(options) > MOST_PHRASES:
                raise ValueError(f"it makes more than {MOST_PHRASES:,} phrases")
            phrases = [phrase + option for phrase in phrases for option in options]
        return phrases

    def _item(self, pieces: list[str]) -> list[Phrase]:
        piece = pieces.pop()
        if piece in _CLOSERS:
            options = self._choice(pieces)
            if not pieces or pieces.pop() != _CLOSERS[piece]:
                raise ValueError(f"`{piece}` is never closed")
            return [*options, ()] if piece == "[" else options
        if piece in (COUNT, MEMBER, END) or piece[-1].isalnum():
            return [(piece,)]
        if len(piece) == 1:
            raise ValueError(f"`{piece}` is not part of a word")
        return self.listed(piece[1:-1])
