"""Counts of what came of a drill's lines, and how far each count can be trusted."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from par_voice.drill.folder import RoundRecord, Take
from par_voice.drill.marking import HEARD, RIGHT, WRONG, Outcome
from par_voice.drill.prompts import Purpose

_Z = 1.96  # for 95% confidence


@dataclass(frozen=True)
class Share:
    count: int
    of: int

    @property
    def interval(self) -> tuple[int, int]:
        """Wilson's, in per cent, rounded outwards: 20 of 20 is 83 to 100."""
        if not self.of:
            return 0, 100
        middle = self.count + _Z**2 / 2
        spread = _Z * math.sqrt(self.count * (self.of - self.count) / self.of + _Z**2 / 4)
        low, high = (round(100 * (middle + s) / (self.of + _Z**2), 6) for s in (-spread, spread))
        return math.floor(low), math.ceil(high)

    @property
    def rate(self) -> float:
        return self.count / self.of if self.of else 0.0

    def __str__(self) -> str:
        return f"{self.count} of {self.of}"


class Tally:
    def __init__(self, takes: Iterable[Take], set_aside: int = 0) -> None:
        self.takes = list(takes)
        self.set_aside = set_aside
        self.heard = [take for take in self.takes if take.outcome in HEARD]
        self._outcomes = Counter(take.outcome for take in self.takes)

    @classmethod
    def of(cls, rounds: Iterable[RoundRecord]) -> "Tally":
        rounds = list(rounds)
        takes = (take for round in rounds for take in round.takes)
        return cls(takes, sum(round.set_aside for round in rounds))

    def count(self, *outcomes: str) -> int:
        return sum(self._outcomes[Outcome(outcome)] for outcome in outcomes)

    @property
    def right(self) -> Share:
        return Share(self.count(*RIGHT), len(self.heard))

    @property
    def credited(self) -> Share:
        """Of the good answers that nothing should have held back."""
        answers = [take.outcome for take in self.heard if take.prompt.purpose is Purpose.ANSWER]
        return Share(answers.count(Outcome.CREDITED), len(answers))

    @property
    def wrong(self) -> int:
        return self.count(*WRONG)

    @property
    def wrong_credits(self) -> Share:
        return Share(self.count(Outcome.WRONG_CREDIT), len(self.heard))

    @property
    def peak(self) -> float | None:
        """The median."""
        peaks = sorted(take.peak for take in self.heard if take.peak is not None)
        return peaks[len(peaks) // 2] if peaks else None

    @property
    def clipped(self) -> Share:
        return Share(sum(take.clipped for take in self.heard), len(self.heard))

    @property
    def faint(self) -> Share:
        return Share(sum(take.faint for take in self.heard), len(self.heard))

    def json(self) -> dict[str, object]:
        return {
            "lines": len(self.takes),
            "heard": len(self.heard),
            "right": self.right.count,
            "right_interval": self.right.interval,
            "credited": self.count(Outcome.CREDITED),
            "asked_again": self.count(Outcome.ASKED_AGAIN),
            "wrong_credits": self.wrong_credits.count,
            "false_alarms": self.count(Outcome.FALSE_ALARM),
            "missed_alarms": self.count(Outcome.MISSED_ALARM),
            "unread": self.count(Outcome.UNREAD),
            "skipped": self.count(Outcome.SKIPPED),
            "set_aside": self.set_aside,
        }


def by_call_sign(tally: Tally) -> dict[str, Tally]:
    """The worst first."""
    units = dict.fromkeys(take.prompt.unit for take in tally.heard if take.prompt.unit)
    tallies = {u: Tally(take for take in tally.heard if take.prompt.unit == u) for u in units}
    return dict(sorted(tallies.items(), key=lambda item: (item[1].right.rate, item[0])))


def by_label(rounds: list[RoundRecord]) -> dict[str, Tally]:
    labels = dict.fromkeys(round.label for round in rounds if round.takes)
    return {str(each): Tally.of(r for r in rounds if r.label == each) for each in labels}
