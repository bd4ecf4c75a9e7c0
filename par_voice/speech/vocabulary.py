"""The model's tokens, sorted by what each does to the word being written."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from par_voice.speech.network import Floats
from par_voice.speech.shape import TOKENS

MISTAKE = 3.0  # nats
_BYTES = range(3, 259)  # raw bytes, for scripts that the pieces do not cover


class Vocabulary:
    def __init__(self, pieces: Sequence[str], misheard: Mapping[str, str]) -> None:
        self.pieces = pieces
        self.opens = np.zeros(TOKENS, bool)  # starts a word. A digit is a word by itself
        self.carries_on = np.zeros(TOKENS, bool)  # letters with no space before them
        self.closes = np.zeros(TOKENS, bool)  # a lone space, or punctuation
        self._by_text: dict[str, list[int]] = defaultdict(list)
        for token, piece in enumerate(pieces):
            if token in _BYTES:
                continue
            if re.fullmatch(r" [A-Za-z]+|[0-9]", piece):
                self.opens[token] = True
            elif re.fullmatch(r"[A-Za-z]+|'", piece):
                self.carries_on[token] = True
            elif re.fullmatch(r" -?|[,.?!:/-]", piece):
                self.closes[token] = True
            self._by_text[piece.lower()].append(token)
        self.closing = np.flatnonzero(self.closes)
        self.barred = np.flatnonzero(~(self.opens | self.carries_on | self.closes))
        mistakes: dict[int, list[int]] = defaultdict(list)
        for written, said in misheard.items():
            if tokens := self.opening(said):
                mistakes[min(tokens)] += self.opening(written)
        self._mistakes = {token: wrong for token, wrong in mistakes.items() if wrong}

    def forgiving(self, scores: Floats) -> Floats:
        """Count part of the score of "power" towards "PAR", and so on for each misheard word."""
        scores = scores.copy()
        for token, wrong in self._mistakes.items():
            scores[token] = np.logaddexp.reduce(scores[wrong] - MISTAKE, initial=scores[token])
        return scores

    def opening(self, letters: str) -> list[int]:
        """The tokens that open a word with just these letters, in any case."""
        return self._by_text.get(f" {letters}", [])

    def spelling(self, word: str, begun: str) -> Iterator[tuple[int, int]]:
        """Each token that writes more of this word, with how much of it is then written."""
        if word.startswith(begun):
            for length in range(len(begun) + 1, len(word) + 1):
                part = word[len(begun) : length]
                for text in (part,) if begun else (part, f" {part}"):
                    yield from ((token, length) for token in self._by_text.get(text, ()))
