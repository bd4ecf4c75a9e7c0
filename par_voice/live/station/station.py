"""The running station: one thread that takes everything to the incident in order of time."""

import math
import queue
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from par_voice.errors import BadInput
from par_voice.incident.incident import Incident
from par_voice.incident.status import board_json
from par_voice.incident.terms.actions import Acknowledge, Action, Fault, Refused
from par_voice.incident.terms.roster import Roster
from par_voice.journal.entries import RanOut
from par_voice.journal.writer import Journal
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.reading import Order, Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.receiver import Receiver
from par_voice.live.inputs.sources import Source
from par_voice.live.station.backlog import Backlog, Job
from par_voice.live.station.clock import Clock
from par_voice.live.station.health import Health
from par_voice.live.station.open_incident import Duty
from par_voice.live.station.station_events import News, Said
from par_voice.live.voice import own_voice
from par_voice.live.voice.loudspeaker import Voice
from par_voice.speech.long_key_up import LongKeyUps
from par_voice.speech.recogniser import Recogniser

OVERTAKEN = "An incident has just begun or ended. Look at the board again."

_TURN = 0.1  # seconds between turns when nothing wakes it
_ROOM = 4  # transmissions that a recording may be ahead of the recogniser
_ASLEEP = 10.0  # seconds between turns that mean the laptop slept
_HEAR_OUT = 3.0
_LAST_WORDS = 20.0  # seconds that the voice has to finish, once no input is left


@dataclass(frozen=True)
class Request:
    """A person's action or order. It waits for the transmissions that ended before it."""

    at: float
    do: Callable[[], None]
    duty: Duty | None  # the one that it is meant for, if that matters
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
        grammar: Grammar | None = None,
    ) -> None:
        self.news: queue.SimpleQueue[News] = queue.SimpleQueue()  # each is in the journal first
        self.doubts: Sequence[str] = ()  # about the roster, for the board to show
        self.remarks: dict[str, str] = {}  # the program's own warnings, by subject
        self._voice = voice
        self._lock = threading.RLock()
        self._wake = threading.Event()
        self._stopping = threading.Event()
        self._clock = Clock()
        self._receiver = Receiver(sources, self._clock)
        self._backlog = Backlog(recogniser, reopen, self._wake.set)
        self._long = LongKeyUps(grammar or Grammar.load())
        self._duty = Duty(journal, self._clock, self.news)
        self._requests: deque[Request] = deque()
        self._last_turn = math.inf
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
            self._hear_out()
        finally:
            self._end()

    def stop(self) -> None:
        self._stopping.set()

    @contextmanager
    def held(self) -> Iterator[tuple[Incident, float]]:
        """The incident and the time, kept still for reading."""
        with self._lock:
            yield self._duty.incident, self._duty.time(self._receiver.now)

    def state(self) -> dict[str, Any]:
        with self.held() as (incident, now):
            return {**board_json(incident, now), "roster_doubts": list(self.doubts)}

    def act(self, action: Action, key: str) -> None:
        self._act(self._duty, action, key)

    def order(self, order: Order) -> None:
        duty = self._duty
        self._request(partial(duty.clerk.obey, order, duty.clock.now()), duty)

    def audio(self, clip: int) -> bytes | None:
        return self._duty.journal.audio(clip)

    def levels(self) -> dict[str, float | None]:
        with self._lock:
            tick = self._clock.ticker()
            return {
                input.name: None if channel.watchdog.deaf(tick) else round(channel.level, 1)
                for input, channel in self._receiver.channels.items()
            }

    def warnings(self) -> list[str]:
        return [*self._duty.clerk.warnings.values(), *self.remarks.copy().values()]

    def _act(self, duty: Duty, action: Action, key: str) -> None:
        if isinstance(action, Acknowledge):  # which need not wait for a backlog
            with self._lock:
                self._check_current(duty)
                duty.clerk.do(action, key)
        else:
            do = partial(duty.clerk.do_unless_overtaken, action, key, duty.clock.now())
            self._request(do, duty).result()

    def _check_current(self, duty: Duty | None) -> None:
        if duty not in (None, self._duty):
            raise Refused(OVERTAKEN)

    def _begin(self) -> None:
        self._backlog.follow(self._roster())
        self._receiver.start(self._duty.journal.clock, self._wake.set)
        if self._duty.journal.resumed:
            self._duty.note_gap()
        else:
            self._duty.clerk.announcer.greet(None, self._duty.clock.now())

    def _roster(self) -> Roster:
        return self._duty.incident.roster

    @property
    def _settled(self) -> float:
        """Every transmission that ended before this has been heard."""
        return min(self._receiver.now, self._receiver.settled, self._backlog.settled)

    def _turn(self) -> None:
        if self._clock.ticker() - self._last_turn > _ASLEEP:
            self._duty.note_gap()
        self._last_turn = self._clock.ticker()
        for key_up in self._receiver.receive(room=len(self._backlog) < _ROOM):
            self._recognise(key_up)
        self._deliver()
        self._duty.tick(self._settled)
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
            self._backlog.follow(self._roster())
            settled = self._receiver.settled
            request = self._requests[0] if self._requests else None
            if job := self._backlog.take(min(settled, request.at) if request else settled):
                self._hear(job.key_up, self._reading(job))
                self._wake.set()  # there is room for more
            elif request and request.at <= min(settled, self._backlog.settled):
                self._serve(self._requests.popleft())
            else:
                return

    def _reading(self, job: Job) -> Reading | None:
        """A piece of a long key-up is read with the pieces around it."""
        key_up, reading = job.key_up, job.reading or Reading("", doubtful=True)
        reading = self._long.settle(reading, self._roster(), key_up.input.name, key_up.goes_on)
        return job.reading and reading

    def _hear(self, key_up: KeyUp, reading: Reading | None) -> None:
        self._duty.hear(key_up, reading)

    def _request(self, do: Callable[[], None], duty: Duty | None = None) -> Future[None]:
        with self._lock:
            if self._stopping.is_set():
                raise Refused("The station has stopped.")
            self._requests.append(request := Request(round(self._receiver.now, 2), do, duty))
        self._wake.set()
        return request.done

    def _serve(self, request: Request) -> None:
        self._duty.tick(request.at)
        try:
            self._check_current(request.duty)
            request.do()
            request.done.set_result(None)
        except BadInput as refusal:
            request.done.set_exception(refusal)

    def _check_health(self) -> None:
        tick = self._clock.ticker()
        health = Health(self._receiver, self._backlog, self._duty.journal, self._voice)
        faults = list(health.channel_faults(tick))
        if self._clock.hurried and self._backlog:  # a recording's end comes after its last words
            faults = [fault for fault in faults if fault.key in self._duty.clerk.faults]
        self._report([*faults, *health.own_faults()], dict(health.warnings(tick)))

    def _report(self, faults: list[Fault], warnings: dict[str, str]) -> None:
        self._duty.report(faults, warnings)

    def _speak(self) -> None:
        voice, tick, announcer = self._voice, self._clock.ticker(), self._duty.clerk.announcer
        channels = self._receiver.channels.values()
        if voice and voice.played:
            for channel in channels:
                own_voice.note_earshot(voice.played[-1], channel, tick)
        if voice and announcer.silenced:
            voice.hush()
        quiet_for = min((channel.quiet_for for channel in channels), default=math.inf)
        now = self._duty.incident.now
        if utterance := announcer.next(now, bool(voice and voice.busy), quiet_for):
            self.news.put(Said(now, utterance.text, utterance.urgent))
            if voice:
                voice.say(utterance)

    def _wind_down(self) -> None:
        """No input is left. An open roll call still gets its alerts: at once, after a recording."""
        roll_call = self._duty.incident.roll_call
        waiting = roll_call is not None and roll_call.next_timer() is not None
        if self._clock.hurried:
            self._duty.tick(self._receiver.now)
            if waiting:
                self._duty.clerk.enter(RanOut(self._duty.incident.now))
            self.stop()
        elif not waiting:
            self._finished = self._finished or self._clock.ticker()
            speaking = self._voice and self._voice.busy
            if not speaking or self._clock.ticker() - self._finished > _LAST_WORDS:
                self.stop()

    def _hear_out(self) -> None:
        """Give the recogniser a moment for what was on the air."""
        deadline = self._clock.ticker() + _HEAR_OUT
        with self._lock:
            for key_up in self._receiver.flush():
                self._recognise(key_up)
            while self._backlog and self._clock.ticker() < deadline:
                self._wake.wait(_TURN)
                self._wake.clear()
                self._deliver()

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
                self._hear(job.key_up, self._reading(job))
            self._duty.close()
