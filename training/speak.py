"""Speaks made-up radio talk in many voices, and times its words."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from training import kokoro, voices
from training.align import aligned
from training.corpus import Clip
from training.talk import sentence

_MOST_WORDS = 17
_VOICES = {"hibari": 9, "piper": 3, "rms": 2, "slt": 1, "awb": 2, "kal16": 1, "espeak": 1}
_PIPER_SHARE = 3  # for each voice in the data folder
_SHIFTS = {"hibari": (0.74, 1.1), "slt": (0.78, 1.1)}  # women's voices stand in for men's too


def packaged_talk(seed: int, sentences: int, piper_folder: Path) -> Iterator[Clip]:
    """A few quick voices, each bent into many."""
    random = Random(f"packaged {seed}")
    shares = _VOICES | {str(path): _PIPER_SHARE for path in sorted(piper_folder.glob("*.onnx"))}
    for _ in range(sentences):
        text = _short_sentence(random, "transmission")
        (voice,) = random.choices(list(shares), list(shares.values()))
        shift = round(random.uniform(*_SHIFTS.get(voice, (0.88, 1.2))), 2)
        speech = voices.say(text, voices.Speaker(voice, shift, random.uniform(0.95, 1.3)))
        if random.random() < 0.6:
            speech = voices.repitched(speech, random)
        yield aligned(Clip(speech, text, Path(voice).stem))


def kokoro_talk(seed: int, sentences: int, folder: Path) -> Iterator[Clip]:
    """Kokoro is slow, so it says only what matters most."""
    random, voice = Random(f"kokoro {seed}"), kokoro.Kokoro(folder)
    for _ in range(sentences):
        text = _short_sentence(
            random, random.choice([*["roll_call"] * 4, "alarm", "alarm", "near_miss"])
        )
        speech = voice.say(voices.sayable(text), random.uniform(1.05, 1.4), random)
        yield aligned(
            Clip(voices.trimmed(speech, kokoro.RATE * random.uniform(0.88, 1.05)), text, "kokoro")
        )


def _short_sentence(random: Random, kind: str) -> str:
    while len((text := sentence(random, kind)).split()) > _MOST_WORDS:
        pass
    return text
