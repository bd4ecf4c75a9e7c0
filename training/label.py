"""Model-labels real radio that has no transcript, with Whisper small as the teacher.

A word is taught if the teacher is sure of it, or if our own recogniser heard it too. Any other is
written in braces, and is not taught.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from par_voice.audio.sound import Samples
from training.corpus import Clip, for_the_model, words

# The radio is known to hold none of these, and each opens PAR, mayday or trapped.
NEVER_SAID = (" par", " Par", " PA", " May", " tra")
_NEVER_TAUGHT = {"par", "mayday", "trapped"}
_SURE = 0.5
# Of 10 ms each. Whisper's own window of 3000 is five times as slow, and little better.
_FEWEST_FRAMES, _SPARE_FRAMES = 900, 300
_PROMPT = " Police and fire radio. Ten four, unit twenty two is en route."
_LOOP = re.compile(r"( \S+(?: \S+){0,3})\1\1\1")
_WORDS_SPARED = 2


class Word(NamedTuple):
    text: str
    chance: float


class Teacher:
    def __init__(self, folder: Path) -> None:
        from faster_whisper import WhisperModel
        from faster_whisper.tokenizer import Tokenizer

        self._whisper = WhisperModel(str(folder), compute_type="int8", cpu_threads=1)
        self._tokens = Tokenizer(self._whisper.hf_tokenizer, True, "transcribe", "en")
        # Numbers are taught as they are spoken, and "950" does not say how that was.
        digits = (n for n in range(self._tokens.eot) if re.search(r"\d", self._tokens.decode([n])))
        self._barred = [-1, *digits]

    def hear(self, samples: Samples) -> list[Word]:
        whisper, tokens = self._whisper, self._tokens
        frames = max(len(samples) // 320 * 2 + _SPARE_FRAMES, _FEWEST_FRAMES)
        padded = np.pad(samples, (0, frames * 160 - len(samples)))
        sound = whisper.encode(whisper.feature_extractor(padded)[:, :frames])
        start = [tokens.sot_prev, *tokens.encode(_PROMPT), *tokens.sot_sequence]
        (best,) = whisper.model.generate(
            sound,
            [[*start, tokens.no_timestamps]],
            beam_size=3,
            max_length=2 * (len(start) + len(samples) // 2000 + 8),
            suppress_tokens=self._barred,
        )
        if not (said := best.sequences_ids[0]):
            return []
        (aligned,) = whisper.model.align(sound, start, [said], frames)
        heard: list[Word] = []
        for token, chance in zip(said, aligned.text_token_probs, strict=False):
            piece = tokens.decode([token])
            if piece.startswith(" ") or not heard:
                heard.append(Word(piece.strip(), chance))
            else:
                text, least = heard[-1]
                heard[-1] = Word(text + piece, min(least, chance) if piece.isalpha() else least)
        return heard


def labelled(
    key_ups: Sequence[Clip],
    teacher: Callable[[Samples], list[Word]],
    pupil: Callable[[Samples], str],
) -> Iterator[Clip]:
    for clip in key_ups:
        sound = for_the_model(clip.sound)
        if text := label(teacher(sound), pupil(sound)):
            yield replace(clip, text=text)


def label(taught: Sequence[Word], ours: str) -> str:
    """Empty where the teacher ran into a loop, or may have invented or dropped words."""
    taught = [
        Word(part, word.chance)
        for word in taught
        for part in re.findall(r"[A-Za-z']+[,.?]?", word.text)
    ]
    theirs, own = [words(word.text)[0] for word in taught], words(ours)
    if _LOOP.search(" " + " ".join(theirs)) or not own:
        return ""
    if abs(len(own) - len(theirs)) > _WORDS_SPARED + len(own) // 5:
        return ""
    blocks = Levenshtein.editops(theirs, own).as_matching_blocks()
    agreed = {block.a + n for block in blocks for n in range(block.size)}
    # With no word in common, the teacher may be sure only of its own invention.
    sure = agreed | {n for n, word in enumerate(taught) if agreed and word.chance >= _SURE}
    return " ".join(
        word.text if n in sure and theirs[n] not in _NEVER_TAUGHT else f"{{{word.text}}}"
        for n, word in enumerate(taught)
    )
