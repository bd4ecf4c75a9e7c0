"""Finds a clip's words: first the model's own free decode, then its rivals by a beam search."""

import re
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from par_voice.language.names.numbers import starts_number
from par_voice.speech.expectation import FREE_WORD, Column, Expectation
from par_voice.speech.guess import Guess
from par_voice.speech.network import ROOT, Floats, TokenTree
from par_voice.speech.shape import END, START
from par_voice.speech.vocabulary import Vocabulary

BEAMS = 8
WIDTH = 7.0  # nats: a text this far behind the best is dropped
# A text that has got further through the sound has paid for more words. This evens that out.
_PACE = 3.0  # nats a second
# Stopping early would save the cost of every word left out, so the model must find an end likely.
_LEAST_END = -3.0
_SURELY_NOTHING = -0.3  # nats, for an end before any word
_LOOK_BACK = 1.0  # seconds: a model that returns further than this is starting a loop
_LOOP = re.compile(r"((?: [\w']+){1,3})\1{5}$|((?: [\w']+){4,})\2{3}$|(\d)\3{6}")
_WORD = re.compile(r"[A-Za-z']+|\d\d?")
_WORDS_SPARED = 2  # "made a" is one word, if it is "mayday"
_NOT_WORDS = re.compile(r"[^a-z0-9'?]+")


@dataclass(frozen=True)
class _Beam:
    parent: int  # in the token tree
    token: int
    text: str
    heard: float  # the model's log probability
    bonus: float
    column: Column  # as of the last whole word
    begun: str  # the letters of the word after that
    reach: float  # seconds into the sound
    by_word: tuple[float, ...] = ()

    @property
    def words(self) -> str:
        return _NOT_WORDS.sub(" ", self.text.lower())

    @property
    def promise(self) -> float:
        return self.heard + self.bonus + _PACE * self.reach


@dataclass(frozen=True)
class _Fork:
    """A beam, with what the model and the phrases make of each token that may follow it."""

    beam: _Beam
    node: int
    scores: Floats
    bonuses: Floats
    whole: Column  # if the word that is begun ends here
    time: float


class Search:
    def __init__(self, tree: TokenTree, expectation: Expectation, vocabulary: Vocabulary) -> None:
        self._tree, self._expectation, self._vocabulary = tree, expectation, vocabulary
        self._start = _Beam(ROOT, START, "", 0.0, 0.0, expectation.start(), "", 0.0)
        self._ended: dict[str, Guess] = {}
        self._free_path: dict[tuple[int, int], _Fork] = {}

    def free_decode(self, most_tokens: int) -> Guess:
        """The text that the model gives when left to itself."""
        beam = self._start
        while True:
            (fork,) = self._forks([beam])
            self._free_path[beam.parent, beam.token] = fork
            token = int(np.where(fork.bonuses > -np.inf, fork.scores, -np.inf).argmax())
            following = self._extend(fork, token, float(fork.scores[token]))
            # On a short key-up the model is apt to say nothing at all, so a first word is favoured.
            ends = fork.scores[END] > (fork.scores[token] if beam.text else _SURELY_NOTHING)
            if ends or len(self._free_path) > most_tokens or self._loops(fork, following):
                return self._end(fork)
            beam = following

    def nearly_said(self, tokens: list[int]) -> float:
        """The best log probability that the free decode gave to any of these, at any step."""
        return max(float(fork.scores[tokens].max()) for fork in self._free_path.values())

    def rivals(self, free: Guess, most_tokens: int) -> list[Guess]:
        """The likeliest texts with the phrases in mind, best first."""
        beams = [self._start]
        for _ in range(most_tokens + 1):
            offers = self._offers(self._forks(beams))
            beaten = self._ranked(free)[0].score - WIDTH
            if not (beams := _pooled([b for b in offers if b.heard + b.bonus > beaten])):
                break
        return self._ranked(free)

    def _ranked(self, free: Guess) -> list[Guess]:
        """A text pays for the words that it skips, or any long speech would lose to a short one."""
        least = len(_WORD.findall(free.text)) - _WORDS_SPARED
        guesses = [
            replace(guess, score=guess.score + FREE_WORD * max(least - len(_WORD.findall(text)), 0))
            for text, guess in ({free.text: free} | self._ended).items()
        ]
        return sorted(guesses, key=lambda guess: -guess.score)

    def _forks(self, beams: list[_Beam]) -> list[_Fork]:
        known = [b for b in beams if (b.parent, b.token) in self._free_path]
        forks = [replace(self._free_path[b.parent, b.token], beam=b) for b in known]
        if new := [b for b in beams if (b.parent, b.token) not in self._free_path]:
            first = len(self._tree)
            scores, times = self._tree.grow([(beam.parent, beam.token) for beam in new])
            for row, beam in enumerate(new):
                whole, bonuses = self._expectation.outlook(beam.column, beam.begun)
                forks.append(_Fork(beam, first + row, scores[row], bonuses, whole, times[row]))
        return forks

    def _offers(self, forks: list[_Fork]) -> list[_Beam]:
        offers: list[_Beam] = []
        floor = -np.inf
        for fork in forks:
            if fork.scores[END] > _LEAST_END and fork.beam.text:
                guess = self._end(fork)
                self._ended.setdefault(guess.text, guess)
            scores = self._vocabulary.forgiving(fork.scores)
            totals = scores + fork.bonuses
            base = fork.beam.heard + _PACE * max(fork.beam.reach, fork.time)
            floor = max(floor, base + float(totals.max()) - WIDTH)
            tokens = np.flatnonzero(totals > floor - base)
            for token in tokens[np.argsort(-totals[tokens])[: 2 * BEAMS]]:
                offer = self._extend(fork, int(token), float(scores[token]))
                if not self._loops(fork, offer):
                    offers.append(offer)
        return [offer for offer in offers if offer.promise > floor]

    def _loops(self, fork: _Fork, offer: _Beam) -> bool:
        """Three maydays move on through the sound. A loop goes back, or never ends."""
        return bool(_LOOP.search(offer.words)) or (
            fork.time < fork.beam.reach - _LOOK_BACK and fork.scores[END] > _LEAST_END
        )

    def _extend(self, fork: _Fork, token: int, score: float) -> _Beam:
        beam, vocabulary = fork.beam, self._vocabulary
        piece = vocabulary.pieces[token]
        column, begun = fork.whole, "" if vocabulary.closes[token] else piece.strip().lower()
        if vocabulary.carries_on[token] and not beam.begun.isdecimal():
            column, begun = beam.column, beam.begun + begun
        heard, bonus = beam.heard + score, float(fork.bonuses[token])
        reach = max(beam.reach, fork.time)
        # A word's score is the model's own, with nothing forgiven and nothing for punctuation.
        own = 0.0 if vocabulary.closes[token] and piece != " " else float(fork.scores[token])
        *earlier, last = (*beam.by_word, 0.0) if piece[0] == " " or not beam.text else beam.by_word
        text, by_word = beam.text + piece, (*earlier, last + own)
        return _Beam(fork.node, token, text, heard, bonus, column, begun, reach, by_word)

    def _end(self, fork: _Fork) -> Guess:
        heard = fork.beam.heard + float(fork.scores[END])
        score = heard + self._expectation.settled(fork.whole)
        return Guess(fork.beam.text.strip(), heard, score, fork.beam.by_word)


def _pooled(offers: list[_Beam]) -> list[_Beam]:
    """The best few. Texts that differ only in case or commas are one, and pool their chances."""
    pooled: dict[str, _Beam] = {}
    for offer in sorted(offers, key=lambda beam: -beam.promise):
        same = pooled.setdefault(offer.words, offer)
        if same is not offer:
            pooled[offer.words] = replace(same, heard=float(np.logaddexp(same.heard, offer.heard)))
    # Doubt over other words must not crowd out a text with another count or call sign.
    seen: Counter[tuple[str, ...]] = Counter()
    first: list[_Beam] = []
    spare: list[_Beam] = []
    for words, beam in pooled.items():
        numbers = tuple(filter(starts_number, words.split()))
        seen[numbers] += 1
        (first if seen[numbers] <= BEAMS // 2 else spare).append(beam)
    return (first + spare)[:BEAMS]
