"""One channel of the station: puts its sound on the incident's clock, and cuts it up."""

import math
from dataclasses import dataclass

import numpy as np

from par_voice.audio.burst import Burst
from par_voice.audio.cutter import KEY_UP_PAUSE, Cutter
from par_voice.audio.sound import RATE, Samples
from par_voice.live.inputs.sources import Input, Sound
from par_voice.live.inputs.watchdog import Watchdog, decibels
from par_voice.live.station.clock import Clock

# Samples keep time while they flow. These are the seconds by which they may stray from the clock.
_PIPE_AHEAD = 2.0  # a pipe is written in gulps
_DEVICE_AHEAD = 0.5
_BEHIND = 0.3  # any more was a gap in the stream
_STOPPED = 0.7  # and by now, whatever was on the air is over
_PACKETS_STOPPED = 0.35  # sooner for a trunked stream, which sends every 0.18 s of a key-up

_LATE_ID = 2.0
_UNDECIDED = 0.75  # the cutter may yet find that a transmission ended this long ago


@dataclass(frozen=True, eq=False)
class KeyUp:
    """A transmission that is not yet recognised."""

    input: Input
    start: float  # on the incident's clock, and never before the channel's last one ended
    at: float  # its end
    tick: float  # its end, on the real clock
    samples: Samples
    radio: str | None = None
    emergency: bool = False  # that radio's button was pressed. There may be no samples
    goes_on: bool = False  # the channel's next key-up is more of this one

    @property
    def duration(self) -> float:
        return len(self.samples) / RATE


class Channel:
    def __init__(self, input: Input, clock: Clock, pipe: bool, sets_pace: bool) -> None:
        self.input = input
        self.watchdog = Watchdog(input.squelched, pipe, not (pipe or input.direct), clock.ticker())
        self.out_of_earshot = input.direct  # known not to hear the assistant's voice
        self.last_busy = clock.ticker()
        self.level = decibels(np.zeros(0, np.float32))
        self._clock = clock
        self._sets_pace = sets_pace
        self._trunked = input.direct and not pipe
        self._cutter = Cutter(KEY_UP_PAUSE) if self._trunked else Cutter()
        self._origin = clock.now()  # when the cutter's stream began, were there no gaps in it
        self._quiet_from = self._origin
        self._fed = 0
        self.arrived = clock.ticker()
        self._flowing = False
        self._radio: str | None = None
        self._last_radio: str | None = None  # of the key-up before
        self._flushed = 0  # how much had been fed when that one ended

    @property
    def position(self) -> float:
        """The time of its latest sample."""
        return self._origin + self._fed / RATE

    @property
    def busy(self) -> bool:
        return self._cutter.open_since is not None

    @property
    def quiet_for(self) -> float:
        return 0.0 if self.busy else max(self._clock.now(), self.position) - self._quiet_from

    @property
    def settled(self) -> float:
        """No transmission still to come from this channel will have ended before this."""
        return self.position - _UNDECIDED * self.busy if self._flowing else math.inf

    def feed(self, sound: Sound, arrived: float) -> list[KeyUp]:
        if sound.over:
            return self.flush()
        start = self._clock.at(arrived)
        if sound.again:
            self._cutter, self._fed, self._flushed = Cutter(KEY_UP_PAUSE), 0, 0
            self._origin = start - len(sound.samples) / RATE + _BEHIND
        ended = self._is_another(sound.radio) or self._has_stopped(start)
        key_ups = self.flush() if ended else []
        if start - self.position > _BEHIND:
            self._origin += start - self.position - _BEHIND * self._flowing
        self._fed += len(sound.samples)
        if self._sets_pace:
            self._clock.reach(self.position - _PIPE_AHEAD)
        else:
            self._origin -= max(0.0, self.position - start - _DEVICE_AHEAD)
        self._flowing, self.arrived = True, arrived
        self._radio = sound.radio or self._radio
        self.level = decibels(sound.samples)
        key_ups += self._key_ups(self._cutter.feed(sound.samples))
        self.watchdog.feed(sound.samples, self.busy, self._clock.ticker())
        if self.busy:
            self.last_busy = self._clock.ticker()
        return key_ups

    def wait(self) -> list[KeyUp]:
        """There is no sound to give it. A stream that has stopped ends its transmission."""
        return self.flush() if self._has_stopped(self._clock.now()) else []

    def flush(self) -> list[KeyUp]:
        if not self._flowing:
            return []
        # The cutter's meter runs a few frames late, and silence brings the last of them out.
        silence = np.zeros(RATE // 10, np.float32)
        key_ups = self._key_ups(self._cutter.feed(silence) + self._cutter.flush())
        self._fed += len(silence)
        self._origin -= len(silence) / RATE
        self._last_radio, self._flushed = self._radio, self._fed
        self._flowing, self._radio, self.level = False, None, decibels(silence)
        return key_ups

    def _has_stopped(self, now: float) -> bool:
        """Packets that stop in the middle of a word have more likely been held up."""
        late = now - self.position
        soon = self._trunked and late > _PACKETS_STOPPED
        return late > _STOPPED or (soon and not self._cutter.mid_word)

    def _is_another(self, radio: str | None) -> bool:
        """A key-up can begin under the last speaker's ID, until its own has been received."""
        late = self._radio == self._last_radio and self._fed - self._flushed < _LATE_ID * RATE
        return bool(radio and self._radio and radio != self._radio and not late)

    def _key_ups(self, bursts: list[Burst]) -> list[KeyUp]:
        key_ups = []
        for burst in bursts:
            if len(burst.samples):
                self.watchdog.judge(burst.samples, self._clock.ticker())
            self.last_busy = self._clock.ticker()
            start = round(max(self._origin + burst.start, self._quiet_from), 2)
            at = self._quiet_from = max(
                start, round(min(self._origin + burst.end, self.position), 2)
            )
            tick = self.arrived - (self.position - at)
            marks = burst.radio or self._radio, burst.emergency, burst.goes_on
            key_ups.append(KeyUp(self.input, start, at, tick, burst.samples, *marks))
        return key_ups
