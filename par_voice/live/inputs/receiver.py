"""All of the station's sources and channels, as one."""

import math
from collections.abc import Callable, Sequence

from par_voice.live.inputs.channel import Channel, KeyUp
from par_voice.live.inputs.sources import Input, Source, Trouble
from par_voice.live.station.clock import Clock

_FIRST_SAMPLE = 1.0  # seconds
_MOST_BLOCKS = 40  # from one source in one turn, so that a flood cannot stop the timers


class Receiver:
    def __init__(self, sources: Sequence[Source], clock: Clock) -> None:
        self.sources = sources
        self.channels: dict[Input, Channel] = {}
        self._clock = clock
        self._fed_by: dict[Source, list[Channel]] = {source: [] for source in sources}

    def start(self, time: Callable[[], float], wake: Callable[[], None]) -> None:
        """The clock starts with a pipe's first sample, if that is prompt, as a replay's does."""
        for source in self.sources:
            source.start(wake)
        if self.sources and self._sets_pace(self.sources[0]):
            self.sources[0].begun.wait(_FIRST_SAMPLE)
        self._clock.start(time())
        for source in self.sources:
            for input in source.inputs:
                self._channel(source, input)

    @property
    def now(self) -> float:
        return max([self._clock.now(), *(each.position for each in self.channels.values())])

    @property
    def settled(self) -> float:
        return min((each.settled for each in self.channels.values()), default=math.inf)

    @property
    def ended(self) -> bool:
        return bool(self.sources) and all(source.ended for source in self.sources)

    def receive(self, room: bool) -> list[KeyUp]:
        """Take in what has come. Without `room`, sound that is ahead of its time must wait."""
        return [key_up for source in self.sources for key_up in self._receive(source, room)]

    def flush(self) -> list[KeyUp]:
        return [key_up for channel in self.channels.values() for key_up in channel.flush()]

    def _receive(self, source: Source, room: bool) -> list[KeyUp]:
        key_ups: list[KeyUp] = []
        channels = self._fed_by[source]
        for _ in range(_MOST_BLOCKS):
            if not room and self._sets_pace(source) and channels[0].position > self._clock.now():
                break
            if (taken := source.take()) is None:
                for channel in channels:
                    key_ups += channel.flush() if source.ended else channel.wait()
                break
            arrived, item = taken
            if isinstance(item, Trouble):
                for channel in channels[: len(source.inputs)]:
                    channel.watchdog.trouble = item.cause
            else:
                key_ups += self._channel(source, item.input).feed(item, arrived)
                for channel in channels:
                    channel.watchdog.trouble = ""
                if item.input not in source.inputs:  # one of a stream's unnamed talkgroups
                    channels[0].watchdog.last_traffic = arrived
        return key_ups

    def _sets_pace(self, source: Source) -> bool:
        return source.may_hurry and len(self.sources) == 1

    def _channel(self, source: Source, input: Input) -> Channel:
        if input not in self.channels:
            channel = Channel(input, self._clock, source.may_hurry, self._sets_pace(source))
            self.channels[input] = channel
            self._fed_by[source].append(channel)
        return self.channels[input]
