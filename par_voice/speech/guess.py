"""A text that the search found for a clip."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Guess:
    text: str
    heard: float  # the model's log probability
    score: float  # with the bonus for radio phrases
    by_word: tuple[float, ...] = ()  # the model's log probability for each of `text.split()`

    @property
    def a_word(self) -> float:
        """The mean log probability of its words."""
        return sum(self.by_word) / max(len(self.by_word), 1)
