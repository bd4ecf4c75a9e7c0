"""A level meter on every sound input at once, to show which one the radio is on."""

import threading
from collections import deque
from dataclasses import dataclass

from par_voice.errors import BadInput
from par_voice.live.inputs import sound_card
from par_voice.live.inputs.device import SIDES, SoundDevice
from par_voice.live.inputs.device_choice import Device
from par_voice.live.inputs.sources import Input, Sound
from par_voice.live.inputs.watchdog import decibels

_LOOK_AGAIN = 3.0  # seconds between looks for a device that has been plugged in
_PEAK_HELD = 10  # blocks, which is half a second
_MOST_DEVICES = 12  # each takes a process


@dataclass(frozen=True)
class Level:
    device: Device
    key: str
    sides: tuple[float, ...]  # peaks in dB below full scale, or none while it gives no sound


class _Meter:
    def __init__(self, device: Device) -> None:
        sides = SIDES if device.channels > 1 else ("",)
        self._device = device
        self._peaks = {Input(side): deque[float](maxlen=_PEAK_HELD) for side in sides}
        taps = [(input, input.name) for input in self._peaks]
        self.source = SoundDevice(sound_card.Held(device.key), taps)
        self.source.start(self._take)

    def _take(self) -> None:
        for _, item in iter(self.source.take, None):
            if isinstance(item, Sound):
                self._peaks[item.input].append(round(decibels(item.samples), 1))
            else:
                for peaks in self._peaks.values():
                    peaks.clear()

    def level(self) -> Level:
        sides = [tuple(peaks) for peaks in self._peaks.values()]
        return Level(self._device, self._device.key, tuple(map(max, sides)) if all(sides) else ())


class Meters:
    """It keeps no sound, and holds the inputs open until it is closed."""

    def __init__(self) -> None:
        self.trouble = ""  # why the devices cannot be listed
        self._meters: dict[str, _Meter] = {}
        self._closed = threading.Event()
        self._lock = threading.Lock()
        threading.Thread(target=self._look, daemon=True).start()

    def levels(self) -> list[Level]:
        with self._lock:
            return [meter.level() for meter in self._meters.values()]

    def close(self) -> None:
        self._closed.set()
        self._follow([])

    def _look(self) -> None:
        while not self._closed.is_set():
            try:
                self._follow(sound_card.devices("input")[:_MOST_DEVICES])
                self.trouble = ""
            except BadInput as error:
                self.trouble = str(error)
            self._closed.wait(_LOOK_AGAIN)

    def _follow(self, devices: list[Device]) -> None:
        with self._lock:
            closed = self._closed.is_set()
            listed = {} if closed else {device.key: device for device in devices}
            for key, meter in list(self._meters.items()):
                # Linux does not list a card that is in use, as one with a working meter is.
                if key not in listed and (closed or not meter.level().sides):
                    self._meters.pop(key).source.stop()
            for key, device in listed.items():
                if key not in self._meters:
                    self._meters[key] = _Meter(device)
