"""A sound device as a source: the whole of it, or its left and right as two channels."""

import subprocess
import threading
from collections.abc import Iterator, Sequence

from par_voice.errors import BadInput
from par_voice.journal.real_time import uptime
from par_voice.live.inputs import sound_card
from par_voice.live.inputs.device_choice import choose
from par_voice.live.inputs.sources import Input, Pcm, Sound, Source, Trouble

SIDES = ("left", "right")

_RETRY = 1.0
_HUNG = 6.0  # seconds without a sample before the recorder is killed and started again


class SoundDevice(Source):
    def __init__(self, device: sound_card.Held, taps: Sequence[tuple[Input, str]]) -> None:
        """Each tap is an input and the side that it takes: one of SIDES, or "" for mono."""
        super().__init__(*(input for input, _ in taps))
        self._device = device
        self._sides = [SIDES.index(side) if side else 0 for _, side in taps]
        self._channels = 2 if any(side for _, side in taps) else 1
        self._child: subprocess.Popen[bytes] | None = None
        self._last_sample = uptime()

    def read(self) -> Iterator[Sound | Trouble]:
        threading.Thread(target=self._unhang, daemon=True).start()
        while not self.stopping.is_set():
            self._last_sample = uptime()
            with sound_card.start("record", self._device, self._channels) as self._child:
                try:
                    yield from self._record(self._child)
                finally:
                    self._child.kill()
            self.stopping.wait(_RETRY)

    def stop(self) -> None:
        super().stop()
        if self._child:
            self._child.kill()

    def _record(self, child: "subprocess.Popen[bytes]") -> Iterator[Sound | Trouble]:
        assert child.stdout
        first = child.stdout.readline()
        if not first.strip().isdigit():
            cause = first.decode(errors="replace").strip().rstrip(".") or "no answer"
            yield Trouble(f"its device will not open ({cause})")
            return
        pcm = Pcm(int(first), self._channels)
        size = 1 + pcm.rate // sound_card.BLOCKS_A_SECOND * self._channels * 2
        while len(block := child.stdout.read(size)) == size:
            self._last_sample = uptime()
            if block[0]:
                self.warn(
                    f"Some sound from '{self._device.key}' was lost, as this computer was too "
                    "busy to take it. Close other programs."
                )
            sides = pcm.feed(block[1:])
            for input, side in zip(self.inputs, self._sides, strict=True):
                yield Sound(input, sides[side])
        yield Trouble("its device has stopped or been unplugged")

    def _unhang(self) -> None:
        while not self.stopping.wait(_RETRY):
            if self._child and uptime() - self._last_sample > _HUNG:
                self._child.kill()


def split_side(wanted: str) -> tuple[str, str]:
    """`USB:left` is the device `USB` and a side. The colon in `hw:1,0` is part of the name."""
    device, _, side = wanted.rpartition(":")
    return (device, side.lower()) if side.lower() in SIDES else (wanted, "")


def open_devices(wanted: Sequence[tuple[Input, str]], patient: bool = False) -> list[Source]:
    """One source for each device, however many inputs name it or a side of it.

    With `patient`, each name is a device's key, and one that is not plugged in is waited for.
    """
    present = sound_card.devices("input") if wanted and not patient else []
    taps: dict[str, list[tuple[Input, str]]] = {}
    for input, text in wanted:
        key, side = split_side(text)
        if not patient:
            device = choose(key, present, "input")
            if side and device.channels < 2:
                raise BadInput(f"'{device.name}' is mono: it has no {side} side.")
            key = device.key
        taken = [other for _, other in taps.setdefault(key, [])]
        if taken and (not side or side in taken or "" in taken):
            raise BadInput(f"'{key}' is given twice. Add :left to one, :right to the other.")
        taps[key].append((input, side))
    return [SoundDevice(sound_card.hold(key, "input"), each) for key, each in taps.items()]
