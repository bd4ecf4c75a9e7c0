"""Where live sound comes from. Each source reads in a thread of its own, and only queues."""

import os
import queue
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from par_voice.audio.sound import RATE, Resampler, Samples
from par_voice.journal.real_time import uptime
from par_voice.live.inputs.pace import Pace, is_wrong

_PIPE_SPELL = 1.5  # seconds over which its rate is measured, twice
_SHOWN = 120.0  # seconds for which a warning stands once its cause has passed


@dataclass(frozen=True)
class Input:
    """One named channel of a source, and what may be expected of it."""

    name: str
    squelched: bool = False  # gives nothing, or digital silence, between transmissions
    orders: bool = False  # may give the assistant orders
    traffic: bool = True  # false for a headset, where only orders and calls for help count
    direct: bool = False  # no microphone feeds it, so it cannot hear the assistant


@dataclass(frozen=True, eq=False)
class Sound:
    input: Input
    samples: Samples
    radio: str | None = None
    over: bool = False  # the source knows that the transmission has ended
    again: bool = False  # it takes the place of all that has come of the transmission on the air


@dataclass(frozen=True)
class Trouble:
    """Every channel of the source is deaf, until it gives sound again."""

    cause: str


class Source(ABC):
    """To add a source, name its `inputs` and write `read`."""

    may_hurry = False  # whether it can come faster than real time, and so set the clock's pace

    def __init__(self, *inputs: Input) -> None:
        self.inputs = inputs
        self.stopping = threading.Event()
        self.begun = threading.Event()
        self._done = False
        self._warned: dict[str, float] = {}
        # With the time of arrival. A source that can hurry is made to wait instead.
        self._queue: queue.Queue[tuple[float, Sound | Trouble]] = queue.Queue(8 * self.may_hurry)

    @abstractmethod
    def read(self) -> Iterator[Sound | Trouble]:
        """Block until there is something to give. Return only when there will never be more."""

    def start(self, wake: Callable[[], None]) -> None:
        threading.Thread(target=self._run, args=[wake], daemon=True).start()

    def take(self) -> tuple[float, Sound | Trouble] | None:
        try:
            return self._queue.get_nowait()
        except queue.Empty:
            return None

    def warn(self, text: str) -> None:
        self._warned[text] = uptime()

    @property
    def warnings(self) -> list[str]:
        return [text for text, at in self._warned.copy().items() if uptime() - at < _SHOWN]

    @property
    def ended(self) -> bool:
        return self._done and self._queue.empty()

    def stop(self) -> None:
        self.stopping.set()

    def _run(self, wake: Callable[[], None]) -> None:
        try:
            for item in self.read():
                self._put(item)
                self.begun.set()
                wake()
                if self.stopping.is_set():
                    break
        except Exception as error:  # whatever it was, it must not pass for a quiet channel
            self._put(Trouble(f"its input failed ({error})"))
        self._done = True
        wake()

    def _put(self, item: Sound | Trouble) -> None:
        arrived = uptime()
        while not self.stopping.is_set():
            with suppress(queue.Full):
                return self._queue.put((arrived, item), timeout=0.5)
        return None


class Pcm:
    """Turns signed 16-bit bytes, cut anywhere, into one block of samples for each channel."""

    def __init__(self, rate: int, channels: int = 1) -> None:
        self.rate = rate
        self._resamplers = [Resampler(rate) for _ in range(channels)]
        self._spare = b""

    def feed(self, data: bytes) -> list[Samples]:
        channels = len(self._resamplers)
        data = self._spare + data
        whole = len(data) - len(data) % (2 * channels)
        self._spare = data[whole:]
        frames = np.frombuffer(data[:whole], "<i2").astype(np.float32) / np.float32(32768)
        return [each.feed(frames[side::channels]) for side, each in enumerate(self._resamplers)]


class Pipe(Source):
    """Raw signed 16-bit mono from a file descriptor."""

    may_hurry = True

    def __init__(self, input: Input, rate: int, descriptor: int = 0) -> None:
        super().__init__(input)
        self._pcm = Pcm(rate)
        self._descriptor = descriptor

    def read(self) -> Iterator[Sound | Trouble]:
        claimed, pace = self._pcm.rate, Pace(_PIPE_SPELL)
        asked = uptime()
        while data := os.read(self._descriptor, claimed):  # half a second at most
            measured = pace.measure(len(data) // 2, uptime(), waited=uptime() - asked)
            if measured and is_wrong(claimed, measured):
                self.warn(
                    f"{self.inputs[0].name} comes at about {measured} samples a second, and not "
                    f"at its --rate of {claimed}. Unless it is a recording played at that speed, "
                    f"every word is misheard: start again with --rate {measured}."
                )
            yield Sound(self.inputs[0], self._pcm.feed(data)[0])
            asked = uptime()
        yield Trouble("its pipe has closed")


class Recording(Source):
    """Recorded sound, played into the station at `speed` times real time."""

    may_hurry = True

    def __init__(self, input: Input, blocks: Iterable[Samples], speed: float) -> None:
        super().__init__(input)
        self._blocks = blocks
        self._speed = speed

    def read(self) -> Iterator[Sound | Trouble]:
        due = uptime()
        for block in self._blocks:
            for start in range(0, len(block), RATE // 10):
                piece = block[start : start + RATE // 10]
                due += len(piece) / RATE / self._speed
                self.stopping.wait(due - uptime())
                yield Sound(self.inputs[0], piece)
