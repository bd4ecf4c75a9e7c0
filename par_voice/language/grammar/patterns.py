"""Finds templates in a transmission's words, without spelling out all that they could say."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from par_voice.language.grammar.templates import PAUSE, Pattern
from par_voice.language.names.words import Word

Key = TypeVar("Key")
Steps = list[
    tuple[str, int]
]  # the word and the slots that start at one place, and where each stops


Left = tuple[tuple[Pattern, Key], ...]  # what is left of each template, with its key


class Ways(NamedTuple, Generic[Key]):
    keys: tuple[Key, ...]  # of the templates that end here, in the order in which they were given
    after: dict[str, "State[Key]"]  # by the next word or slot


class State(Generic[Key]):
    """What is left of each template after some words. Its ways on are found when first needed."""

    def __init__(
        self, left: Sequence[tuple[Pattern, Key]], met: dict[Left[Key], "State[Key]"] | None = None
    ) -> None:
        self._left, self._met = left, {} if met is None else met

    def after(self, word: str) -> "State[Key] | None":
        return self.ways.after.get(word)

    @cached_property
    def ways(self) -> Ways[Key]:
        keys: list[Key] = []
        after: dict[str, list[tuple[Pattern, Key]]] = defaultdict(list)
        stack = list(reversed(self._left))
        while stack:
            pattern, key = stack.pop()
            if not pattern:
                keys.append(key)
            elif isinstance(first := pattern[0], str):
                after[first].append((pattern[1:], key))
            else:
                stack += ((option + pattern[1:], key) for option in reversed(first.options))
        return Ways(tuple(keys), {word: self._state(left) for word, left in after.items()})

    def _state(self, left: list[tuple[Pattern, Key]]) -> "State[Key]":
        """Words that leave the same templates share one state, which keeps them few."""
        once = tuple(dict.fromkeys(reversed(left)))[::-1]  # the last of two is the one that counts
        return self._met.get(once) or self._met.setdefault(once, State(once, self._met))


@dataclass(frozen=True)
class Match(Generic[Key]):
    key: Key
    start: int
    stop: int

    def holds(self, start: int, stop: int) -> bool:
        return self.start <= start and stop <= self.stop

    def overlaps(self, start: int, stop: int) -> bool:
        return self.start < stop and start < self.stop


def scan(root: State[Key], words: Sequence[Word], steps: Sequence[Steps]) -> list[Match[Key]]:
    """Every match, in order. They may overlap, but none lies inside another of its own key."""
    matches: list[Match[Key]] = []
    reached: dict[Key, int] = {}
    for start in range(len(words)):
        for key, stop in _longest(root, words, steps, start).items():
            if stop > reached.get(key, 0):
                reached[key] = stop
                matches.append(Match(key, start, stop))
    return matches


def _longest(
    root: State[Key], words: Sequence[Word], steps: Sequence[Steps], start: int
) -> dict[Key, int]:
    stops: dict[Key, int] = {}
    stack = [(root, start, True)]
    while stack:
        state, place, joined = stack.pop()  # joined: no pause stands in the way of the next word
        keys, ways = state.ways
        for key in keys:
            stops[key] = max(place, stops.get(key, 0))
        for step, stop in steps[place]:
            if (following := ways.get(step)) and (joined or stop == place):
                goes_on = joined or step == PAUSE if stop == place else not words[stop - 1].pause
                stack.append((following, stop, goes_on))
    return stops
