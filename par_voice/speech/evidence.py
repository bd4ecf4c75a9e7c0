"""Measures how well the sound bears out a claim, such as "this is Engine 5's PAR of three"."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.speech.claims import Claim
from par_voice.speech.guess import Guess

_RIVALS = 16
_CLOSE = 2.5  # nats behind the best text
_MOST = 8.0  # nats: beyond this the search has dropped the rivals, so more means nothing


class Evidence(NamedTuple):
    """Each is in nats unless it says otherwise, and more is always better for the claim."""

    margin: float  # the odds of the texts that hold the claim, against all the others
    plain_margin: float  # the same, where a text that holds it with a reservation is a rival
    number_margin: float  # the same, against only the texts that make it of another unit or count
    unaided_margin: float  # the same as the first, without the bonus for phrases
    in_free_decode: float  # 1 if the model's own text holds the claim, else 0
    unforced: float  # how likely the model finds the claim's best text, beside its own
    weakest_word: float  # of the words without which the claim would not stand
    key_words: float  # the mean of those words
    every_word: float  # the mean of the whole text
    either: float  # their geometric mean: low only for unclear key words amid unclear talk


class Field:
    """The rival texts for one clip, each as the parser reads it."""

    def __init__(self, guesses: Sequence[Guess], free: Guess, parser: Parser) -> None:
        near = [guess for guess in guesses[:_RIVALS] if guess.score > guesses[0].score - _MOST]
        self._guesses = near if any(g.text == free.text for g in near) else [*near, free]
        self._read, self.free = cache(parser.read), free
        self.readings = [self._read(guess.text) for guess in self._guesses]  # best first
        self.unaided = self._read(free.text)

    def close_seconds(self) -> list[Reading]:
        """The readings that are nearly as likely as the best."""
        least = self._guesses[0].score - _CLOSE
        return [r for r, g in zip(self.readings, self._guesses, strict=True) if g.score > least]

    def evidence(self, claim: Claim) -> Evidence:
        """The claim must hold in at least one of the texts."""
        tests = (claim.holds, claim.holds_plainly, claim.differs)
        holds, plain, other = (np.array([test(each) for each in self.readings]) for test in tests)
        scores, heard = np.array([(guess.score, guess.heard) for guess in self._guesses]).T
        best = self._guesses[int(np.where(holds, heard, -np.inf).argmax())]
        key_words = self._key_words(best, claim) or [0.0]
        own, around = (max(mean, -_MOST) for mean in (float(np.mean(key_words)), best.a_word))
        return Evidence(
            margin=_odds(scores[holds], scores[~holds]),
            plain_margin=_odds(scores[plain], scores[~plain]),
            number_margin=_odds(scores[holds], scores[other & ~holds]),
            unaided_margin=_odds(heard[holds], heard[~holds]),
            in_free_decode=float(claim.holds(self.unaided)),
            unforced=float(np.clip(best.heard - self.free.heard, -2 * _MOST, 0)),
            weakest_word=max(min(key_words), -_MOST),
            key_words=own,
            every_word=around,
            either=-float(np.sqrt(abs(own * around))),
        )

    def _key_words(self, guess: Guess, claim: Claim) -> list[float]:
        """A word counts where it is first said: the model is always sure of a second "mayday"."""
        words, first = guess.text.split(), dict[str, float]()
        for word, heard in zip(words, guess.by_word, strict=False):
            first.setdefault(_bare(word), heard)
        without = {bare: " ".join(w for w in words if _bare(w) != bare) for bare in first}
        needed = [first[b] for b, text in without.items() if not claim.holds(self._read(text))]
        return needed or list(first.values())  # said in two ways, it needs no one word


def _bare(word: str) -> str:
    return re.sub(r"\W", "", word.lower())


def _odds(these: NDArray[np.float64], those: NDArray[np.float64]) -> float:
    pooled = [np.logaddexp.reduce(each, initial=-1e9) for each in (these, those)]
    return float(np.clip(pooled[0] - pooled[1], -_MOST, _MOST))
