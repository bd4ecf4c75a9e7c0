"""The small protocol that every engine meets, and the choice between the engines."""

from enum import StrEnum
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.reading import Reading


class Engine(StrEnum):
    MOONSHINE = "moonshine"
    VOSK = "vosk"


class Recogniser(Protocol):
    def follow(self, roster: Roster) -> None:
        """Listen for these call signs from now on. Cheap when the roster has not changed."""

    def hear(self, samples: NDArray[np.float32]) -> Reading:
        """Read one transmission, 16 kHz mono. Safe to call from several threads at once."""


def open_recogniser(
    roster: Roster,
    grammar: Grammar | None = None,
    engine: Engine = Engine.MOONSHINE,
    model: Path | None = None,
) -> Recogniser:
    # Each engine's library is slow to import, and may be absent.
    if engine is Engine.VOSK:
        from par_voice.speech.vosk import VoskRecogniser

        return VoskRecogniser(roster, grammar or Grammar.load(), model)
    from par_voice.speech.moonshine import MoonshineRecogniser

    return MoonshineRecogniser(roster, grammar or Grammar.load(), model)
