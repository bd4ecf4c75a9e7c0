"""The incident's clock, which a change of the system's time cannot move."""

from collections.abc import Callable

from par_voice.journal.real_time import uptime


class Clock:
    """Seconds from the start of the incident. Sound that comes early can push it forward."""

    def __init__(self, ticker: Callable[[], float] = uptime) -> None:
        self.ticker = ticker  # real seconds, for what a recording must not hurry
        self.start(0.0)

    def start(self, at: float) -> None:
        self._began = self.ticker()
        self._start = at
        self._pushed = 0.0

    def now(self) -> float:
        return self.at(self.ticker())

    def at(self, tick: float) -> float:
        return self._start + self._pushed + tick - self._began

    def reach(self, at: float) -> None:
        self._pushed += max(0.0, at - self.now())

    @property
    def hurried(self) -> bool:
        """Whether it has run at over twice real speed, as only a recording can make it."""
        return self._pushed > self.ticker() - self._began


class LaterClock(Clock):
    """Another clock, read from a later zero. A shift has one clock, and an incident its own."""

    def __init__(self, clock: Clock, zero: float) -> None:
        self.ticker = clock.ticker
        self._clock = clock
        self._zero = zero

    def at(self, tick: float) -> float:
        return self._clock.at(tick) - self._zero

    @property
    def hurried(self) -> bool:
        return self._clock.hurried
