"""What a station is listening for: one incident, with its journal, its clerk and its clock."""

import queue
import secrets
from collections.abc import Mapping, Sequence
from dataclasses import replace

from par_voice.incident.terms.actions import Action, Fault, Refused, Undo
from par_voice.journal.writer import Journal
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.station.clock import Clock, LaterClock
from par_voice.live.station.journal_clerk import Clerk
from par_voice.live.station.station_events import News


class Duty:
    """Its methods take the station's times. Its clerk and its clock keep the incident's."""

    def __init__(
        self, journal: Journal, clock: Clock, news: queue.SimpleQueue[News], zero: float = 0.0
    ) -> None:
        self.id = secrets.token_hex(8)
        self.journal = journal
        self.incident = journal.incident
        self.zero = zero  # the station's time at the start of the incident
        self.clock = LaterClock(clock, zero)
        self.clerk = Clerk(journal, self.clock, news)

    @property
    def reached(self) -> float:
        """The time up to which it has been told everything."""
        return self.incident.now + self.zero

    def time(self, at: float) -> float:
        return max(at - self.zero, self.incident.now)

    def tick(self, at: float) -> None:
        self.clerk.tick(at - self.zero)

    def hear(self, key_up: KeyUp, reading: Reading | None) -> None:
        start, at = (max(0.0, round(time - self.zero, 2)) for time in (key_up.start, key_up.at))
        self.clerk.hear(replace(key_up, start=start, at=at), reading)

    def do_all(self, actions: Sequence[Action]) -> None:
        """All of them, or none if one is refused."""
        log = self.incident.log
        done = len(log)
        with self.journal.batch():
            try:
                for action in actions:
                    self.clerk.do(action)
            except Refused:
                for deed in log[done:][::-1]:
                    self.clerk.do(Undo(deed.acted.id))
                raise

    def report(self, faults: Sequence[Fault], warnings: Mapping[str, str]) -> None:
        self.clerk.report(faults, warnings)

    def note_gap(self) -> None:
        self.clerk.note_gap(self.clock.now())

    def close(self) -> None:
        self.journal.close(self.clock.now())
