"""The sound that training draws on, split once into a part to learn from and a part held out."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from training.corpus import Clip, read_corpus, read_labelled_set
from training.random_channel import RandomChannel
from training.splice import NUMBERS, Splicer
from training.voices import repitched

_ONE_IN = 6  # is held out
_RUN = 20  # key-ups that follow one another are apt to be the same people
_LONGEST_GARBLED = 6.5  # seconds: a longer one costs more, and teaches the same
# What each lesson is drawn from. Prose keeps the model from expecting radio talk everywhere.
SHARES = {
    "talk": 38,
    "kokoro": 9,
    "numbers": 10,
    "prose": 10,
    "radio": 20,
    "garbled": 12,
    "noise": 1,
}
SHARES["drills"] = 20  # if any are given
REAL = ("radio", "garbled")


@dataclass(frozen=True)
class Material:
    clips: dict[str, list[Clip]]  # by the names in SHARES
    words: list[Clip]  # people's numbers and key words

    @classmethod
    def read(
        cls, data: Path, work: Path, held_out: bool, drills: Sequence[Path] = ()
    ) -> "Material":
        def by_speaker(clips: Sequence[Clip]) -> list[Clip]:
            return [c for c in clips if (zlib.crc32(c.speaker.encode()) % _ONE_IN == 0) == held_out]

        def by_place(clips: Sequence[Clip]) -> list[Clip]:
            return [c for n, c in enumerate(clips) if (n // _RUN % _ONE_IN == 0) == held_out]

        clips = {name: by_place(read_corpus(work, name)) for name in ("talk", "kokoro", "radio")}
        clips["garbled"] = [c for c in clips["radio"] if c.seconds <= _LONGEST_GARBLED]
        clips["noise"] = by_place(read_corpus(data, "noise"))
        clips["prose"] = by_speaker(read_corpus(work, "prose"))
        clips["drills"] = (
            [] if held_out else [c for each in drills for c in read_labelled_set(each)]
        )
        words = by_speaker(read_corpus(work, "words"))
        clips["numbers"] = [piece for piece in words if piece.text.split()[0] in NUMBERS]
        return cls(clips, words)


class Airwaves:
    """Draws key-ups from the material, each through a channel of its own."""

    def __init__(self, material: Material, seed: int) -> None:
        self._clips, self._random = material.clips, Random(seed)
        self._splicer = Splicer(material.words, self._random)
        noises, key_ups = (
            [clip.sound for clip in self._clips[name]] for name in ("noise", "radio")
        )
        self.channel = RandomChannel(noises, key_ups, seed)

    def draw(self) -> tuple[str, Clip]:
        sources = [source for source in SHARES if self._clips[source]]
        (source,) = self._random.choices(sources, [SHARES[source] for source in sources])
        return source, self.key_up(source)

    def key_up(self, source: str, holding: re.Pattern[str] | None = None) -> Clip:
        """Synthetic talk is drawn only from sentences that hold the pattern, if one is given."""
        if source == "noise":
            return Clip(self.channel.without_speech())
        clips, synthetic = self._clips[source], source in ("talk", "kokoro")
        if holding and synthetic:
            clips = [clip for clip in clips if holding.search(clip.text)]
        clip = self._random.choice(clips)
        if source == "garbled":
            return self._garbled(clip)
        if source in ("radio", "drills"):  # these have been over the air already
            return replace(clip, sound=self.channel.roughened(clip.sound))
        clip = self.varied(clip) if synthetic else clip
        return replace(clip, sound=self.channel.transmit(clip.sound))

    def _garbled(self, key_up: Clip) -> Clip:
        """Talk that is past understanding, which is where a model invents alarms."""
        sound = key_up.sound[::-1] if self._random.random() < 0.3 else key_up.sound
        unsure = " ".join(f"{{{word.strip('{}')}}}" for word in key_up.text.split())
        return Clip(self.channel.transmit(sound), unsure)

    def varied(self, clip: Clip) -> Clip:
        """A synthetic sentence in another voice, or with people's words in it."""
        if clip.speaker == "kokoro" and self._random.random() < 0.5:  # there are few of these
            clip = replace(clip, sound=repitched(clip.sound, self._random))
        return self._splicer.spliced(clip) if self._random.random() < 0.55 else clip
