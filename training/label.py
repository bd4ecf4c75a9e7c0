"""Model-labels real radio that has no transcript, by the vote of two hearings.

The stock model hears each key-up a little slowed, and the adapted one hears it as it is. A word on
which they are unsure is written in braces, and is not taught.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.signal import resample_poly
from scipy.special import log_softmax, logsumexp

from par_voice.language.names.numbers import starts_number
from par_voice.speech.network import Network
from par_voice.speech.shape import END, START
from par_voice.speech.vocabulary import Vocabulary
from par_voice.speech.weights import find_weights
from training.corpus import Clip, for_the_model

# The radio is known to hold none of these, and each opens PAR, mayday or trapped.
NEVER_SAID = (" par", " Par", " PA", " May", " tra")
_SURE = np.log(0.4)
_LOOP = re.compile(r"( \S+(?: \S+){0,3})\1\1\1")


def labelled(key_ups: Sequence[Clip], adapter: Path) -> Iterator[Clip]:
    stock, adapted = Network(find_weights(None)), Network(find_weights(None), adapter)
    pieces = stock.pieces
    digits = [n for n, piece in enumerate(pieces) if piece.isdecimal() or piece == " "]
    numbers = [n for n, piece in enumerate(pieces) if starts_number(piece.strip().lower())]
    numbers = [n for n in numbers if pieces[n].startswith(" ")]
    barred = [*digits, *(pieces.index(piece) for piece in NEVER_SAID)]
    barred += [int(n) for n in Vocabulary(pieces, {}).barred if n != END]
    for clip in key_ups:
        sound, slowed = (for_the_model(s) for s in (clip.sound, resample_poly(clip.sound, 16, 15)))
        trees = [stock.listen(slowed), adapted.listen(sound)]
        token, said, unsure = START, [""], set()
        for step in range(int(7 * clip.seconds) + 8):
            votes = np.stack([tree.grow([(step - 1, token)])[0][0] for tree in trees])
            # Numbers are taught as words, so a vote for a digit goes to the likely number words.
            likely = log_softmax(votes[1, numbers])
            for_digits = logsumexp(votes[:, digits], axis=1, keepdims=True)
            votes[:, numbers] = np.logaddexp(votes[:, numbers], for_digits + likely)
            votes[:, barred] = -1e4
            votes = log_softmax(votes, axis=1)
            if (token := int(votes.mean(axis=0).argmax())) == END or _LOOP.search("".join(said)):
                break
            said += [""] if pieces[token].startswith(" ") else []
            said[-1] += pieces[token]
            if pieces[token].strip().isalpha() and np.log(np.exp(votes[:, token]).mean()) < _SURE:
                unsure.add(len(said) - 1)
        text = [f"{{{w.strip()}}}" if n in unsure else w.strip() for n, w in enumerate(said) if w]
        if token == END and text:
            yield replace(clip, text=" ".join(text))
