"""Between incidents: alarms and deafness count, and the latest traffic is kept in memory only."""

import math
import queue
import time
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from par_voice.incident.incident import Incident
from par_voice.incident.passports import riding_changes
from par_voice.incident.terms.actions import Fault, Relist
from par_voice.incident.terms.events import Alert, AlertKind, Event
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.journal.entries import Heard, Setup
from par_voice.journal.writer import Journal
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.station.clock import Clock
from par_voice.live.station.open_incident import Duty
from par_voice.live.station.station_events import News

KEPT = 15 * 60.0  # seconds

_MOST_SOUND = 30 * 60.0  # seconds, which only several busy channels can reach
_DAY = 24 * 3600.0
_ASLEEP = Fault("gap", "The station was not running.")
_NOT_KEPT = Fault("gap", "The incident's start was set back to before any traffic was kept.")


@dataclass(frozen=True)
class _Traffic:
    at: float
    key_up: KeyUp
    reading: Reading | None


@dataclass(frozen=True)
class _Faults:
    """All that ailed the station, from this time on."""

    at: float
    faults: Sequence[Fault]


class Recent:
    """What was heard lately, and when the station could not hear. Times are the station's."""

    def __init__(self, since: float) -> None:
        self._since = since  # nothing is known of the time before this
        self._first_faults: Sequence[Fault] = ()
        self._kept: deque[_Traffic | _Faults] = deque()
        self._sound = 0.0

    @property
    def key_ups(self) -> list[KeyUp]:
        return [each.key_up for each in self._kept if isinstance(each, _Traffic)]

    def add(self, key_up: KeyUp, reading: Reading | None) -> None:
        self._sound += key_up.duration
        self._kept.append(_Traffic(key_up.at, key_up, reading and replace(reading, order=None)))

    def note(self, at: float, faults: Sequence[Fault]) -> None:
        self._kept.append(_Faults(at, faults))

    def forget(self, now: float) -> float:
        """Says from when it still knows everything."""
        self._since = max(self._since, now - KEPT)
        while self._kept and (self._kept[0].at < now - KEPT or self._sound > _MOST_SOUND):
            oldest = self._kept.popleft()
            self._since = max(self._since, oldest.at)
            if isinstance(oldest, _Traffic):
                self._sound -= oldest.key_up.duration
            else:
                self._first_faults = oldest.faults
        return self._since

    def tell(self, duty: Duty) -> None:
        """Give a new incident all that falls after its start, as if it had been listening."""
        known_from = min([self._since, *(key_up.start for key_up in self.key_ups)])
        unknown = [_Faults(-math.inf, [_NOT_KEPT])] if duty.zero < known_from - 1 else []
        story = [*unknown, _Faults(known_from, self._first_faults), *self._kept]
        before = [each for each in story if isinstance(each, _Faults) and each.at < duty.zero]
        for each in [*before[-1:], *(each for each in story if each.at >= duty.zero)]:
            if isinstance(each, _Traffic):
                duty.hear(each.key_up, each.reading)
            else:
                duty.tick(max(each.at, duty.zero))
                duty.report(each.faults, {})


class Notepad(Journal):
    """Standby's stand-in for a journal. Its clock is the time of day."""

    def __init__(self, roster: Roster, policy: Policy) -> None:
        now = time.localtime()
        of_day = now.tm_hour * 3600 + now.tm_min * 60 + now.tm_sec
        super().__init__(None, Setup(roster, policy, on_scene=False, standby=True), elapsed=of_day)
        self._numbers = count(1)
        self._sounds: dict[int, bytes] = {}

    def hear(self, transmission: Transmission, wav: bytes, clock: float) -> list[Event]:
        clip = next(self._numbers) if wav else None
        if clip:
            self._sounds[clip] = wav
        return self.enter(Heard(transmission.at, replace(transmission, clip=clip)), clock)

    def audio(self, clip: int) -> bytes | None:
        return self._sounds.get(clip)

    def forget(self, before: float) -> None:
        """An alert that stands keeps its audio."""
        traffic = self.incident.transmissions
        if traffic and traffic[0].at < before:
            traffic[:] = [each for each in traffic if each.at >= before]
            wanted = {each.clip for each in traffic} | {a.clip for a in self.incident.live_alerts}
            self._sounds = {clip: wav for clip, wav in self._sounds.items() if clip in wanted}


class Standby(Duty):
    def __init__(
        self,
        notepad: Notepad,
        clock: Clock,
        news: queue.SimpleQueue[News],
        now: float,
        recent: Recent | None = None,
    ) -> None:
        super().__init__(notepad, clock, news, zero=round(now - notepad.clock(), 2))
        self.recent = recent or Recent(now)
        self._notepad = notepad
        self._began = now
        self._faults: Sequence[Fault] = ()
        self.tick(now)

    def follow(self, roster: Roster) -> None:
        riding_changes.relist(self.incident.scene, Relist(roster.units), self.incident.now)

    def start_for(self, wanted: float) -> float:
        """An incident takes in whole transmissions, and any that an alert still asks about."""
        asked = (
            a.at + self.zero for a in self.incident.live_alerts if a.kind is not AlertKind.DEAF
        )
        start = min([wanted, *(at for at in asked if at >= self.reached - KEPT)])
        return min([start, *(k.start for k in self.recent.key_ups if k.at >= start - 0.05)])

    @property
    def worn(self) -> bool:
        """Whether to put a new one in its place, which sets its clock and empties its logs."""
        idle = self.reached - self._began > KEPT and not self.incident.transmissions
        return (idle or self.incident.now >= _DAY) and not self.incident.live_alerts

    def tick(self, at: float) -> None:
        super().tick(at)
        self._notepad.forget(self.recent.forget(self.reached) - self.zero)

    def hear(self, key_up: KeyUp, reading: Reading | None) -> None:
        self.recent.add(key_up, reading)
        super().hear(key_up, reading)

    def report(self, faults: Sequence[Fault], warnings: Mapping[str, str]) -> None:
        if {fault.key for fault in faults} != self.clerk.faults:
            self.recent.note(self.reached, faults)
        self._faults = faults
        super().report(faults, warnings)

    def note_gap(self) -> None:
        self.recent.note(self.reached, [*self._faults, _ASLEEP])
        super().note_gap()
        self.recent.note(self.reached, self._faults)


def alarms(incident: Incident) -> list[Alert]:
    """The alerts that call for an incident: all that are urgent, except deafness."""
    return [a for a in incident.live_alerts if a.kind.urgent and a.kind is not AlertKind.DEAF]
