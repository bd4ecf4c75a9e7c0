"""Puts people's own numbers and key words in place of a synthetic voice's."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from random import Random

import numpy as np

from par_voice.language.names.numbers import ONES, in_words
from training.align import aligned, pars_within
from training.corpus import RATE, Clip, Sound, words

KEY_WORDS = {"engine", "ladder", "rescue", "command", "trapped", "lost", "help", "missing", "air"}
KEY_WORDS |= {"may", "day"}
_HOLDS_PAR = re.compile(r"\ba?par[tk]")
NUMBERS = {"oh", "hundred", *(word for n in range(100) for word in in_words(n).split())}
_LONGEST_SIGN = 4  # words
_FADE = RATE // 200


def human_words(numbers: Sequence[Clip], prose: Sequence[Clip]) -> Iterator[Clip]:
    """Each run of numbers, and each key word, as a clip of its own with its times."""
    for clip in map(aligned, (clip for clip in numbers if NUMBERS & set(words(clip.text)))):
        yield from (_part(clip, first, last) for first, last in _number_runs(clip))
    for clip in prose:
        if _HOLDS_PAR.search(clip.text):
            yield from pars_within(clip)
        if KEY_WORDS & set(said := words(clip.text)) and (clip := aligned(clip)).times:
            yield from (_part(clip, n, n + 1) for n, word in enumerate(said) if word in KEY_WORDS)


class Splicer:
    def __init__(self, pieces: Sequence[Clip], random: Random) -> None:
        """The pieces are those of `human_words`."""
        self._random = random
        self._runs = [piece for piece in pieces if len(piece.times) > 1]
        self._by_word: dict[str, list[Clip]] = defaultdict(list)
        for piece in pieces:
            for n, word in enumerate(words(piece.text)):
                self._by_word[word].append(_part(piece, n, n + 1))

    def spliced(self, clip: Clip) -> Clip:
        """The same sentence with other numbers, which people say."""
        swaps = {run: self._number(run[1] - run[0]) for run in _number_runs(clip)}
        for n, word in enumerate(words(clip.text) if clip.times else ()):
            if self._random.random() < 0.3 and (human := self._key_word(word)):
                swaps[n, n + 1] = human
        sound, text = clip.sound, clip.text
        places = [found.span() for found in re.finditer(r"[A-Za-z0-9']+", text)]
        for (first, last), human in sorted(swaps.items(), key=lambda swap: -swap[0][0]):
            start, end = _samples(clip, first, last)
            loudness = clip.sound.std() * self._random.uniform(0.7, 1.4)
            gap = self._random.choice([0, 0, RATE // 25, RATE // 10])
            new = np.pad(_faded(human.sound) * loudness / (human.sound.std() + 1e-6), gap // 2)
            sound = np.concatenate([sound[:start], new, sound[end:]])
            if first in (run[0] for run in _number_runs(clip)):
                text = text[: places[first][0]] + human.text + text[places[last - 1][1] :]
        return Clip(sound, text[0].upper() + text[1:], clip.speaker)

    def _number(self, size: int) -> Clip:
        random = self._random
        if size == 1:
            crew_sizes = ONES[2:7]
            wanted = [*ONES[1:], *crew_sizes * 4, *map(in_words, range(10, 13))]
            return random.choice(
                self._by_word[random.choice([w for w in wanted if self._by_word[w]])]
            )
        while True:
            run = random.choice(self._runs)
            size = min(random.randint(2, _LONGEST_SIGN), len(run.times))
            first = random.randint(0, len(run.times) - size)
            if (number := _part(run, first, first + size)).text.split()[0] not in (
                "oh",
                "zero",
                "hundred",
            ):
                return number

    def _key_word(self, word: str) -> Clip | None:
        parts = ["may", "day"] if word == "mayday" else [word]
        if word in NUMBERS or not all(self._by_word[part] for part in parts):
            return None
        sounds = [self._random.choice(self._by_word[part]).sound for part in parts]
        return Clip(np.concatenate([_faded(each) / (each.std() + 1e-6) for each in sounds]), word)


def _number_runs(clip: Clip) -> list[tuple[int, int]]:
    """The first word, and one past the last, of each run of numbers. A comma ends a run."""
    clauses = re.split(r"[,.?!]", clip.text) if clip.times else []
    kinds = [(n, word in NUMBERS) for n, clause in enumerate(clauses) for word in words(clause)]
    runs, first = [], 0
    for (_, is_number), run in groupby(kinds):
        last = first + len(list(run))
        runs += [(first, last)] if is_number else []
        first = last
    return runs


def _samples(clip: Clip, first: int, last: int) -> tuple[int, int]:
    return round(clip.times[first][0] * RATE), round(clip.times[last - 1][1] * RATE)


def _part(clip: Clip, first: int, last: int) -> Clip:
    start, end = _samples(clip, first, last)
    times = tuple((a - start / RATE, b - start / RATE) for a, b in clip.times[first:last])
    return Clip(clip.sound[start:end], " ".join(words(clip.text)[first:last]), clip.speaker, times)


def _faded(sound: Sound) -> Sound:
    """A cut in mid-wave would click."""
    ramp = np.minimum(np.arange(len(sound)) / _FADE, 1)
    return np.asarray(sound * ramp * ramp[::-1])
