"""One roll call's checklist, and its clocks."""

from dataclasses import dataclass, field

from par_voice.incident.terms.events import Basis, Status
from par_voice.incident.terms.policy import Policy


@dataclass(frozen=True)
class Entry:
    """One unit's line on the checklist."""

    asked_at: float  # nothing said before this counts
    since: float  # its clock starts no earlier than this
    status: Status = Status.WAITING
    count: int | None = None
    at: float | None = None  # when the last word on it was said
    basis: Basis | None = None
    why: str = ""
    clip: int | None = None
    said_at: float | None = None  # when its answer began, if it has given one
    stale: bool = field(default=False, compare=False)  # that was before the latest hazard
    alerted: bool = False  # its alarm has been raised, so its clock has stopped
    calls: tuple[float, ...] = field(default=(), compare=False)  # each time it was called by name
    spoke: bool = False  # an answer was heard under its own call sign...
    radio: str | None = None  # ...from this radio...
    held: bool = False  # ...and is good, but for a sound-alike that has yet to answer
    guessed: bool = False  # its tick went on a mere guess, so its clock has not started

    @property
    def has_answer(self) -> bool:
        return self.status in (Status.ACCOUNTED, Status.UNCONFIRMED)


@dataclass
class RollCall:
    number: int
    opened_at: float
    policy: Policy
    progress_at: float
    entries: dict[str, Entry] = field(default_factory=dict)
    clip: int | None = None  # the audio of the request, which is all there is of a silence
    everyone: bool = False  # all units were asked
    closed_at: float | None = None
    reason: str = ""  # why it was closed with crews outstanding
    reopened: bool = False
    warned: dict[str, float] = field(default_factory=dict)  # each unit's latest `overdue`

    @property
    def outstanding(self) -> tuple[str, ...]:
        return tuple(unit for unit in self.entries if self.awaits(unit))

    @property
    def stale(self) -> tuple[str, ...]:
        return tuple(unit for unit, entry in self.entries.items() if entry.stale)

    def awaits(self, unit: str) -> bool:
        return unit in self.entries and self.entries[unit].status is not Status.ACCOUNTED

    def can_be_corrected(self, at: float) -> bool:
        return self.closed_at is None or at <= self.closed_at + self.policy.correction_seconds

    def progress(self, at: float) -> None:
        self.progress_at = max(self.progress_at, at)

    def deadline(self, unit: str) -> float | None:
        """When `deploy_ric` falls for this unit, or None if its clock is not running."""
        if self.closed_at is not None or not self.awaits(unit):
            return None
        if self.entries[unit].alerted or self.entries[unit].guessed:
            return None
        policy, calls = self.policy, self.entries[unit].calls
        deadlines = [self._quiet_since(unit) + policy.deploy_seconds]
        if calls:
            deadlines.append(calls[0] + policy.deploy_seconds)
        if len(calls) >= policy.last_call:
            deadlines.append(calls[policy.last_call - 1] + policy.last_call_seconds)
        return min(deadlines)

    def overdue_at(self, unit: str) -> float | None:
        """When `overdue` next falls for this unit: once for each spell with no progress."""
        deadline = self.deadline(unit)
        if deadline is None:
            return None
        at = self._quiet_since(unit) + self.policy.overdue_seconds
        return at if at < deadline and self.warned.get(unit) != at else None

    def next_timer(self) -> float | None:
        times = (self.overdue_at(unit) or self.deadline(unit) for unit in self.entries)
        return min((at for at in times if at is not None), default=None)

    def _quiet_since(self, unit: str) -> float:
        return max(self.progress_at, self.entries[unit].since)
