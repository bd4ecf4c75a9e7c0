"""The running station: one thread that takes everything to the incident in order of time."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from par_voice.audio.sound import to_wav
from par_voice.incident.actions import Acknowledge, Action, Fault, Refused
from par_voice.incident.events import Event
from par_voice.incident.incident import Incident
from par_voice.incident.messages import Kind, Transmission
from par_voice.incident.status import board_json
from par_voice.journal.entries import Did, Entry, Faulted, RanOut, Ticked
from par_voice.journal.writer import Journal
from par_voice.language.reading import Order, Reading
from par_voice.live import health, own_voice, wording
from par_voice.live.announcer import Announcer
from par_voice.live.backlog import Backlog
from par_voice.live.channel import KeyUp
from par_voice.live.clock import Clock
from par_voice.live.news import News, Said, Warned
from par_voice.live.orders import Orders
from par_voice.live.receiver import Receiver
from par_voice.live.sources import Source
from par_voice.live.voice import Voice
from par_voice.speech.recogniser import Recogniser

_TURN = 0.1  # seconds between turns when nothing wakes it
_ROOM = 4  # transmissions that a recording may be ahead of the recogniser
_SKEW = 0.6  # seconds by which two channels' times may disagree
_LAST_WORDS = 20.0  # seconds that the voice has to finish, once no input is left
_UNRECOGNISED = Reading("(not recognised)", doubtful=True)


@dataclass(frozen=True)
class _Request:
    """A person's action or order. It waits for the transmissions that ended before it."""

    at: float
    do: Callable[[], None]
    done: Future[None] = field(default_factory=Future)


class Station:
    """Meets the board's `Desk`. Its public methods may be called from any thread."""

    def __init__(
        self,
        journal: Journal,
        sources: Sequence[Source],
        recogniser: Recogniser,
        reopen: Callable[[], Recogniser],
        voice: Voice | None = None,
    ) -> None:
        self.news: queue.SimpleQueue[News] = queue.SimpleQueue()  # each is already journalled
        self._journal = journal
        self._incident = journal.incident
        self._voice = voice
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._stopping = threading.Event()
        self._clock = Clock(journal.clock())
        self._receiver = Receiver(sources, self._clock)
        self._backlog = Backlog(recogniser, reopen, self._wake.set)
        self._announcer = Announcer(self._incident)
        self._orders = Orders(self._incident, self._do)
        self._requests: deque[_Request] = deque()
        self._faults = health.standing(journal)
        self._warnings: dict[str, str] = {}
        self._latest = 0.0  # the time of the last transmission or action
        self._finished: float | None = None

    def run(self) -> None:
        """Listen until stopped, or until no input and no deadline is left."""
        try:
            with self._lock:
                self._begin()
            while not self._stopping.is_set():
                self._wake.wait(_TURN)
                self._wake.clear()
                with self._lock:
                    self._turn()
        finally:
            self._end()

    def stop(self) -> None:
        self._stopping.set()

    @contextmanager
    def held(self) -> Iterator[tuple[Incident, float]]:
        """The incident and the time, kept still for reading."""
        with self._lock:
            yield self._incident, max(self._receiver.now, self._incident.now)

    def state(self) -> dict[str, Any]:
        with self.held() as (incident, now):
            return board_json(incident, now)

    def act(self, action: Action, key: str) -> None:
        if isinstance(action, Acknowledge):  # which need not wait for a backlog
            with self._lock:
                self._do(action, key)
        else:
            self._request(partial(self._do, action, key)).result()

    def order(self, order: Order) -> None:
        self._request(partial(self._obey, order))

    def audio(self, clip: int) -> bytes | None:
        return self._journal.audio(clip)

    def levels(self) -> dict[str, float | None]:
        with self._lock:
            tick = self._clock.ticker()
            return {
                input.name: None if channel.watchdog.deaf(tick) else round(channel.level, 1)
                for input, channel in self._receiver.channels.items()
            }

    def warnings(self) -> list[str]:
        return list(self._warnings.values())

    def _begin(self) -> None:
        self._backlog.follow(self._incident.roster)
        for source in self._receiver.sources:
            source.start(self._wake.set)
        since, now = self._incident.now, self._clock.now()
        if self._journal.resumed:
            self._enter(Faulted(since, gap := health.gap(since, now)))
            self._enter(Faulted(now, replace(gap, over=True)))
        self._enter(Ticked(now))
        self._announcer.greet(now - since if self._journal.resumed else None, now)

    def _turn(self) -> None:
        for key_up in self._receiver.receive(room=len(self._backlog) < _ROOM):
            self._recognise(key_up)
        self._deliver()
        settled = min(self._receiver.now, self._receiver.settled, self._backlog.settled)
        self._enter(Ticked(round(max(settled, self._incident.now), 3)))
        self._check_health()
        self._speak()
        if self._receiver.ended and not self._backlog and not self._requests:
            self._wind_down()

    def _recognise(self, key_up: KeyUp) -> None:
        over = []
        if self._voice and not key_up.input.direct:
            over = self._voice.during(key_up.tick - key_up.duration, key_up.tick)
        channel = self._receiver.channels[key_up.input]
        self._backlog.add(key_up, partial(own_voice.hear, key_up.samples, over, channel))

    def _deliver(self) -> None:
        while True:
            settled = self._receiver.settled
            request = self._requests[0] if self._requests else None
            if job := self._backlog.take(min(settled, request.at) if request else settled):
                self._hear(job.key_up, job.reading or _UNRECOGNISED)
                self._wake.set()  # there is room for more
            elif request and request.at <= min(settled, self._backlog.settled):
                self._serve(self._requests.popleft())
            else:
                return

    def _hear(self, key_up: KeyUp, reading: Reading) -> None:
        input, messages = key_up.input, reading.messages
        order = reading.order if input.orders else None
        if not input.traffic:
            messages = tuple(each for each in messages if each.kind in own_voice.CALLS_FOR_HELP)
            if not messages and not order:
                return
        if key_up.at < self._latest - _SKEW:  # later words may have made it untrue
            messages = tuple(
                replace(each, sure=False) if each.kind is Kind.PAR_REPORT else each
                for each in messages
            )
            order = order and replace(order, sure=False)
        self._latest = max(self._latest, key_up.at)
        transmission = Transmission(
            key_up.at,
            reading.text,
            messages,
            round(key_up.duration, 2),
            input.name,
            key_up.radio,
            doubtful=reading.doubtful,
        )
        self._publish(self._journal.hear(transmission, to_wav(key_up.samples), self._clock.now()))
        if reading is _UNRECOGNISED:
            self._enter(Faulted(self._incident.now, health.lost(key_up.at)))
        if order:
            self._obey(order)

    def _request(self, do: Callable[[], None]) -> Future[None]:
        with self._lock:
            if self._stopping.is_set():
                raise Refused("The station has stopped.")
            self._requests.append(request := _Request(round(self._receiver.now, 2), do))
        self._wake.set()
        return request.done

    def _serve(self, request: _Request) -> None:
        self._latest = max(self._latest, request.at)
        self._enter(Ticked(max(request.at, self._incident.now)))
        try:
            request.do()
            request.done.set_result(None)
        except Refused as refusal:
            request.done.set_exception(refusal)

    def _do(self, action: Action, key: str = "") -> None:
        if key not in self._journal.keys:
            self._enter(Did(self._incident.now, action, key))

    def _obey(self, order: Order) -> None:
        try:
            answer = self._orders.take(order, self._incident.now, self._announcer.last)
        except Refused as refusal:
            self.news.put(Warned(self._incident.now, str(refusal)))
            answer = wording.REFUSED
        self._announcer.reply(answer)

    def _enter(self, entry: Entry) -> None:
        self._publish(self._journal.enter(entry, self._clock.now()))

    def _publish(self, events: list[Event]) -> None:
        for event in events:
            self.news.put(event)
            self._announcer.note(event)
        self._backlog.follow(self._incident.roster)

    def _check_health(self) -> None:
        tick, now = self._clock.ticker(), self._incident.now
        channels = list(self._receiver.channels.values())
        if self._clock.hurried and self._backlog and self._receiver.ended:
            channels = []  # a recording's end is reported after what came before it
        faults = {f.key: f for f in health.faults(channels, self._backlog, self._journal, tick)}
        for key in sorted(faults.keys() ^ self._faults):
            self._enter(Faulted(now, faults.get(key) or Fault(key, over=True)))
        self._faults = set(faults)
        warnings = dict(health.warnings(channels, self._backlog, self._journal, self._voice, tick))
        for subject in warnings.keys() - self._warnings.keys():
            self.news.put(Warned(now, warnings[subject]))
        self._warnings = warnings

    def _speak(self) -> None:
        voice, tick = self._voice, self._clock.ticker()
        channels = self._receiver.channels.values()
        if voice and voice.played:
            for channel in channels:
                own_voice.note_earshot(voice.played[-1], channel, tick)
        if voice and self._announcer.silenced:
            voice.hush()
        quiet_for = min(channel.quiet_for for channel in channels)
        now = self._incident.now
        if utterance := self._announcer.next(now, bool(voice and voice.busy), quiet_for):
            self.news.put(Said(now, utterance.text, utterance.urgent))
            if voice:
                voice.say(utterance)

    def _wind_down(self) -> None:
        """No input is left. An open roll call still gets its alerts: at once, after a recording."""
        roll_call = self._incident.roll_call
        waiting = roll_call is not None and roll_call.next_timer() is not None
        if self._clock.hurried:
            self._enter(Ticked(round(max(self._receiver.now, self._incident.now), 3)))
            if waiting:
                self._enter(RanOut(self._incident.now))
            self.stop()
        elif not waiting:
            self._finished = self._finished or self._clock.ticker()
            speaking = self._voice and self._voice.busy
            if not speaking or self._clock.ticker() - self._finished > _LAST_WORDS:
                self.stop()

    def _end(self) -> None:
        self.stop()
        for source in self._receiver.sources:
            source.stop()
        if self._voice:
            self._voice.close()
        with self._lock:
            for request in self._requests:
                request.done.set_exception(Refused("The station has stopped."))
            for job in self._backlog.close():
                self._hear(job.key_up, job.reading or _UNRECOGNISED)
            for key_up in self._receiver.flush():
                self._hear(key_up, _UNRECOGNISED)
            self._journal.close(self._clock.now())
