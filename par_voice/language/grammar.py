"""Radio phrases, loaded from data."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

WAKE_WORD = "assistant"


@dataclass(frozen=True)
class Grammar:
    wake_word: str = WAKE_WORD

    @classmethod
    def load(cls, extra: Sequence[Path] = (), wake_word: str = WAKE_WORD) -> "Grammar":
        return cls(wake_word)
