"""Enters things in the journal, and passes on what comes of them. It has no thread of its own."""

import queue
from collections.abc import Iterable, Mapping
from dataclasses import replace

from par_voice.audio.sound import to_wav
from par_voice.incident.alarms.alerts import FAULT
from par_voice.incident.scene import RESCUES
from par_voice.incident.terms.actions import (
    Action,
    ClearMayday,
    DeployRic,
    EndAccountability,
    Fault,
    MarkFound,
    Refused,
)
from par_voice.incident.terms.events import Alert, AlertKind, Event
from par_voice.incident.terms.messages import Kind, Transmission
from par_voice.incident.terms.sentence_parts import clock as clock_text
from par_voice.journal.entries import Did, Entry, Faulted, Ticked
from par_voice.journal.writer import Journal
from par_voice.language.reading import Order, Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.station.clock import Clock
from par_voice.live.station.obeying import Orders
from par_voice.live.station.station_events import News, Warned
from par_voice.live.voice import announcements
from par_voice.live.voice.announcer import Announcer
from par_voice.live.voice.own_voice import EMERGENCIES

_SKEW = 0.6  # seconds by which two channels' times may disagree
_LOST = "lost transmission"  # a fault that only a person can resolve
_ANSWERS = (Kind.PAR_REPORT, Kind.AFFIRMATION, Kind.COUNT)
_QUIETS: dict[type, tuple[AlertKind, ...]] = {
    MarkFound: RESCUES,
    DeployRic: RESCUES,
    ClearMayday: RESCUES,
    EndAccountability: tuple(kind for kind in AlertKind if kind.urgent),
}


class Clerk:
    def __init__(
        self, journal: Journal, clock: Clock, news: queue.SimpleQueue[News] | None = None
    ) -> None:
        self.news = queue.SimpleQueue() if news is None else news
        self.announcer = Announcer(journal.incident)
        self.warnings: Mapping[str, str] = {}
        causes = (alert.cause for alert in journal.incident.live_alerts)
        keys = {cause.removeprefix(FAULT) for cause in causes if cause.startswith(FAULT)}
        self.faults = {key for key in keys if not key.startswith(_LOST)}
        self._journal = journal
        self._incident = journal.incident
        self._clock = clock
        self._orders = Orders(journal.incident, self.do)
        self._latest = 0.0  # the time of the last transmission or action
        self._shown: dict[int, float] = {}  # when each alert came up, which a backlog makes late

    def enter(self, entry: Entry) -> None:
        self._publish(self._journal.enter(entry, self._clock.now()))

    def tick(self, at: float) -> None:
        self.enter(Ticked(max(round(at, 3), self._incident.now)))

    def hear(self, key_up: KeyUp, reading: Reading | None) -> None:
        """With no reading, its sound is kept and a person is asked to listen to it."""
        heard = self._admitted(key_up, reading or Reading("(not recognised)", doubtful=True))
        if not (key_up.input.traffic or key_up.emergency or heard.messages or heard.order):
            return
        self._latest = max(self._latest, key_up.at)
        transmission = Transmission(
            key_up.at,
            heard.text,
            heard.messages,
            round(key_up.at - key_up.start, 2),
            key_up.input.name,
            key_up.radio,
            key_up.emergency,
            heard.doubtful,
        )
        wav = to_wav(key_up.samples) if len(key_up.samples) else b""
        self._publish(self._journal.hear(transmission, wav, self._clock.now()))
        if reading is None:
            text = f"A transmission at {clock_text(key_up.at)} was not recognised. Play it."
            self.enter(Faulted(self._incident.now, Fault(f"{_LOST} {key_up.at}", text, deaf=False)))
        if heard.order:
            self.obey(heard.order, key_up.start)

    def do(self, action: Action, key: str = "") -> None:
        if key not in self._journal.keys:
            self.enter(Did(self._incident.now, action, key))
            self._latest = max(self._latest, self._incident.now)

    def do_unless_overtaken(self, action: Action, key: str, given_at: float) -> None:
        """Some actions quiet alarms, but never one that nobody has seen."""
        alarms = [a for a in self._unseen(given_at) if a.kind in _QUIETS.get(type(action), ())]
        if alarms and key not in self._journal.keys:
            raise Refused(f"There is a newer alarm. {alarms[0].reason}")
        self.do(action, key)

    def obey(self, order: Order, given_at: float) -> None:
        unseen = [alert.id for alert in self._unseen(given_at)]
        try:
            answer = self._orders.take(order, self._incident.now, self.announcer.last, unseen)
        except Refused as refusal:
            self.news.put(Warned(self._incident.now, str(refusal)))
            answer = announcements.REFUSED
        self.announcer.reply(answer)

    def note_gap(self, now: float) -> None:
        """Nobody has listened since the incident's clock last moved."""
        since = self._incident.now
        text = f"The station was not running from {clock_text(since)} to {clock_text(now)}."
        self.enter(Faulted(since, Fault("gap", text)))
        self.enter(Faulted(now, Fault("gap", over=True)))
        self.announcer.greet(now - since, now)

    def report(self, faults: Iterable[Fault], warnings: Mapping[str, str]) -> None:
        """Given all that ails the station now, enter what has begun and what has ended."""
        now, standing = self._incident.now, {fault.key: fault for fault in faults}
        for key in sorted(standing.keys() ^ self.faults):
            self.enter(Faulted(now, standing.get(key) or Fault(key, over=True)))
        for subject in warnings.keys() - self.warnings.keys():
            self.news.put(Warned(now, warnings[subject]))
        self.faults, self.warnings = set(standing), warnings

    def _unseen(self, given_at: float) -> list[Alert]:
        """The alerts that came up after a person gave an order or an action."""
        return [a for a in self._incident.live_alerts if self._shown.get(a.id, 0) > given_at]

    def _admitted(self, key_up: KeyUp, reading: Reading) -> Reading:
        """As much of it as may count, from this input and at this time."""
        messages = reading.messages
        order = reading.order if key_up.input.orders else None
        if not key_up.input.traffic:
            messages = tuple(each for each in messages if each.kind in EMERGENCIES)
        if key_up.at < self._latest - _SKEW:  # later words may have made it untrue
            messages = tuple(
                replace(each, sure=False) if each.kind in _ANSWERS else each for each in messages
            )
            order = order and replace(order, sure=False)
        return replace(reading, messages=messages, order=order)

    def _publish(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Alert):
                now = self._clock.now()
                self._shown[event.id] = min(event.at, now) if self._clock.hurried else now
            self.news.put(event)
            self.announcer.note(event)
