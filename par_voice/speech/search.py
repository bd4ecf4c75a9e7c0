"""A beam search for the likeliest texts, with the model's own free decode in the same batch."""

import re
from dataclasses import dataclass, replace

import numpy as np

from par_voice.speech import expectation as X
from par_voice.speech.expectation import Column, Expectation
from par_voice.speech.network import END, ROOT, START, Floats, TokenTree
from par_voice.speech.verdict import Guess
from par_voice.speech.vocabulary import SIZE, Vocabulary

BEAMS = 8
PACE = 4.0
EARLY = 1.0
WIDTH = 8.0  # nats: a text this far behind the best is dropped
_LOOP = re.compile(r"(\b\w[\w' ]*? )\1{3}$|(\b(?:[\w']+ ){4,}?)\2{2}$|(\d)\3{6}")
_SAME_WORDS = re.compile(r"[^a-z0-9'?]+")


@dataclass(frozen=True)
class _Beam:
    parent: int  # in the token tree
    token: int
    text: str
    heard: float
    score: float
    column: Column  # as of the last whole word
    begun: str  # the letters of the word after that
    reach: float = 0.0

    @property
    def words(self) -> str:
        return _SAME_WORDS.sub(" ", self.text.lower())


class Search:
    def __init__(self, tree: TokenTree, expectation: Expectation, vocabulary: Vocabulary) -> None:
        self._tree, self._expectation, self._vocabulary = tree, expectation, vocabulary
        self._ended: list[Guess] = []

    def run(self, most_tokens: int) -> tuple[list[Guess], Guess]:
        """The guesses, best first, and the free decode."""
        start = _Beam(ROOT, START, "", 0.0, 0.0, self._expectation.start(), "")
        beams = [start]
        free: _Beam | Guess = start
        for step in range(most_tokens + 1):
            live = [*beams, free] if isinstance(free, _Beam) else beams
            if not live:
                break
            rows = {
                key: n for n, key in enumerate(dict.fromkeys((b.parent, b.token) for b in live))
            }
            first = len(self._tree)
            scores, times = self._tree.grow(list(rows))
            last = step == most_tokens
            if isinstance(free, _Beam):
                row = rows[free.parent, free.token]
                free = self._free_step(free, first + row, scores[row], last)
            grown = [(beam, first + rows[beam.parent, beam.token]) for beam in beams]
            beams = self._step(grown, self._vocabulary.forgive(scores), times, first, last)
        assert isinstance(free, Guess)
        return sorted([*self._ended, free], key=lambda guess: -guess.score), free

    def _free_step(self, beam: _Beam, node: int, scores: Floats, last: bool) -> _Beam | Guess:
        whole = self._whole(beam)
        outlook = self._outlook(beam, whole)
        token = int(np.where(outlook > -np.inf, scores, -np.inf).argmax())
        ends = beam.text.strip() and scores[END] > scores[token]
        following = self._extend(beam, whole, node, token, scores, outlook)
        if last or ends or _LOOP.search(following.words):
            return self._end(beam, whole, scores)
        return following

    def _step(
        self,
        beams: list[tuple[_Beam, int]],
        scores: Floats,
        times: list[float],
        first: int,
        last: bool,
    ) -> list[_Beam]:
        offers = []
        floor = -np.inf
        for beam, node in beams:
            row, whole = scores[node - first], self._whole(beam)
            if beam.text.strip() and row[END] > -7:
                self._ended.append(self._end(beam, whole, row))
            outlook = self._outlook(beam, whole)
            totals = row + outlook
            reach = max(beam.reach, times[node - first])
            if reach - times[node - first] > 0.7:
                continue
            base = beam.heard + PACE * reach
            floor = max(floor, base + float(totals.max()) - WIDTH)
            tokens = np.flatnonzero(totals > floor - base)
            for token in tokens[np.argsort(-totals[tokens])[: 2 * BEAMS]]:
                offers.append(
                    replace(self._extend(beam, whole, node, int(token), row, outlook), reach=reach)
                )
        done = max((guess.score for guess in self._ended), default=-np.inf) - WIDTH
        # Texts that differ only in case or commas are one text, and pool their probability.
        merged: dict[str, _Beam] = {}
        for offer in sorted(offers, key=lambda beam: -beam.score - PACE * beam.reach):
            words = offer.words
            if kept := merged.get(words):
                gain = float(np.logaddexp(kept.heard, offer.heard)) - kept.heard
                merged[words] = replace(kept, heard=kept.heard + gain, score=kept.score + gain)
            elif (
                len(merged) < BEAMS
                and offer.score + PACE * offer.reach > floor
                and offer.score > done
                and not _LOOP.search(words)
            ):
                merged[words] = offer
        return [] if last else list(merged.values())

    def _whole(self, beam: _Beam) -> Column:
        """The column if the word that is begun ends here."""
        return self._expectation.after(beam.column, beam.begun) if beam.begun else beam.column

    def _outlook(self, beam: _Beam, whole: Column) -> Floats:
        """The bonus after each token that may come next."""
        expectation, vocabulary = self._expectation, self._vocabulary
        bonuses = np.full(SIZE, expectation.settled(whole) + X.FREE_WORD, np.float32)
        expectation.outlook(whole, "", bonuses)
        if beam.begun.isalpha() or "'" in beam.begun:
            within = np.full(SIZE, expectation.settled(beam.column) + X.FREE_WORD, np.float32)
            expectation.outlook(beam.column, beam.begun, within)
            np.copyto(bonuses, within, where=vocabulary.carries_on)
        bonuses[vocabulary.closing] = max(whole.values())
        bonuses[vocabulary.barred] = -np.inf
        return bonuses

    def _extend(
        self, beam: _Beam, whole: Column, node: int, token: int, scores: Floats, outlook: Floats
    ) -> _Beam:
        piece, vocabulary = self._vocabulary.pieces[token], self._vocabulary
        column, begun = whole, "" if vocabulary.closes[token] else piece.strip().lower()
        if vocabulary.carries_on[token] and not beam.begun.isdecimal():
            column, begun = beam.column, beam.begun + begun
        heard = beam.heard + float(scores[token])
        score = heard + float(outlook[token])
        return _Beam(node, token, beam.text + piece, heard, score, column, begun)

    def _end(self, beam: _Beam, whole: Column, scores: Floats) -> Guess:
        heard = beam.heard + float(scores[END])
        return Guess(
            beam.text.strip(),
            heard,
            heard + self._expectation.settled(whole) + EARLY * float(scores[END]),
        )
