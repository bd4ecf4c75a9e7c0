"""Finds when each word of a clip is said, with PocketSphinx, so that words can be swapped."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.signal import resample_poly

from training.corpus import RATE, Clip, words

_FRAMES_A_SECOND = 100
_PADDING = 0.1  # seconds: the aligner expects silence at each end


def aligned(clip: Clip) -> Clip:
    """The clip with its times. It has none if its words cannot be placed."""
    said = words(clip.text)
    spans = [span for _, span in _align(clip, phones=False)]
    return replace(clip, times=tuple(spans)) if len(spans) == len(said) else clip


def pars_within(clip: Clip) -> list[Clip]:
    """People say "par" on the way to "part" and "park", and the corpora have no other."""
    phones = _align(clip, phones=True)
    found = []
    for at in range(len(phones) - 3):
        if " ".join(name for name, _ in phones[at : at + 4]) in ("P AA R T", "P AA R K"):
            start, end = phones[at][1][0], phones[at + 2][1][1] + 0.02
            sound = clip.sound[round(start * RATE) : round(end * RATE)]
            found.append(Clip(sound, "par", clip.speaker, ((0.0, end - start),)))
    return found


def _align(clip: Clip, phones: bool) -> list[tuple[str, tuple[float, float]]]:
    decoder = _decoder()
    wide = resample_poly(np.pad(clip.sound, int(_PADDING * RATE)), 2, 1)
    # The model has never heard digital silence, nor an empty upper band.
    hiss = np.random.default_rng(0).normal(0, 20, len(wide))
    data = (wide * (20000 / np.abs(wide).max()) + hiss).astype(np.int16).tobytes()

    def listen() -> None:
        decoder.start_utt()
        decoder.process_raw(data, full_utt=True)
        decoder.end_utt()

    try:
        decoder.set_align_text(" ".join(words(clip.text)))
        listen()
        parts = [(s.word, s.start_frame, s.end_frame + 1) for s in decoder.seg() or ()]
        if phones:
            decoder.set_alignment()
            listen()
            parts = [
                (p.name, p.start, p.start + p.duration) for p in decoder.get_alignment().phones()
            ]
    except RuntimeError:  # a word that is not in its dictionary, or sound that does not fit
        return []

    def seconds(frame: int) -> float:
        return min(max(frame / _FRAMES_A_SECOND - _PADDING, 0.0), clip.seconds)

    return [(name, (seconds(a), seconds(b))) for name, a, b in parts if name[0] not in "<[("]


@cache
def _decoder() -> Any:
    from pocketsphinx import Decoder

    decoder = Decoder(lm=None, bestpath=False, loglevel="FATAL")
    for word, phones in {
        "fireground": "F AY ER G R AW N D",
        "backdraft": "B AE K D R AE F T",
    }.items():
        if not decoder.lookup_word(word):
            decoder.add_word(word, phones)
    return decoder
