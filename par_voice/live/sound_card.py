"""A child process that records from, or plays to, one sound device.

PortAudio can hang, and finds a replugged device only when it starts afresh. A process to each
stream can be killed and started again without disturbing the others.

    record DEVICE CHANNELS   writes the rate on a line, then 16-bit frames
    play DEVICE RATE         reads 16-bit mono to its end, writes an empty line, then plays it
"""

import subprocess
import sys
from dataclasses import dataclass
from typing import Any, Literal

from par_voice.errors import BadInput

Direction = Literal["input", "output"]

_BLOCKS_A_SECOND = 20
_NO_PORTAUDIO = (
    "Sound devices need PortAudio. Install it: `sudo apt install libportaudio2` on Debian, "
    "Ubuntu and Raspberry Pi OS, or `sudo dnf install portaudio` on Fedora."
)


@dataclass(frozen=True)
class Device:
    number: int
    name: str
    channels: int
    rate: int
    default: bool


def _sounddevice() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise BadInput(_NO_PORTAUDIO) from error
    return sounddevice


def devices(direction: Direction) -> list[Device]:
    library = _sounddevice()
    found = [each for each in library.query_devices() if each[f"max_{direction}_channels"]]
    if sys.platform == "win32":  # which lists every device once for each of its sound systems
        found = [each for each in found if each["hostapi"] == library.default.hostapi]
    return [
        Device(
            each["index"],
            each["name"],
            each[f"max_{direction}_channels"],
            round(each["default_samplerate"]),
            each["index"] == library.default.device[direction],
        )
        for each in found
    ]


def choose(wanted: str, among: list[Device], direction: Direction) -> Device:
    """By number, by name or by a part of the name. No name means the system's default."""
    text = wanted.casefold()
    if not wanted:
        found = [device for device in among if device.default]
    elif wanted.isdecimal():
        found = [device for device in among if str(device.number) == wanted]
    else:
        found = [device for device in among if device.name.casefold() == text]
        found = found or [device for device in among if text in device.name.casefold()]
    if len(found) == 1:
        return found[0]
    if not among:
        raise BadInput(f"This computer has no sound {direction}. Plug one in.")
    choices = "; ".join(f"{device.number} ({device.name})" for device in found or among)
    problem = "More than one" if found else "No"
    raise BadInput(
        f"{problem} sound {direction} matches '{wanted or 'default'}'. Choose from: {choices}."
    )


def find(wanted: str, direction: Direction) -> Device:
    return choose(wanted, devices(direction), direction)


def start(job: Literal["record", "play"], device: str, number: int) -> "subprocess.Popen[bytes]":
    """The child's last words, if it fails, are on its standard output."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, job, device, str(number)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # ALSA's chatter
        start_new_session=True,  # Ctrl-C is for the station, which then stops its children
    )


def _record(wanted: str, channels: int) -> None:
    device = find(wanted, "input")
    block = device.rate // _BLOCKS_A_SECOND
    with _sounddevice().RawInputStream(
        device.rate, device=device.number, channels=channels, dtype="int16", latency=0.2
    ) as stream:
        print(device.rate, flush=True)
        while True:  # until the station has gone, and the pipe breaks
            sys.stdout.buffer.write(stream.read(block)[0])
            sys.stdout.buffer.flush()


def _play(wanted: str, rate: int) -> None:
    import numpy as np

    device = find(wanted, "output")
    given = np.frombuffer(sys.stdin.buffer.read(), "<i2")
    times = np.arange(0, len(given), rate / device.rate)
    sound = np.interp(times, np.arange(len(given)), given).astype(np.int16)
    with _sounddevice().OutputStream(
        device.rate, device=device.number, channels=1, dtype="int16", latency=0.1
    ) as stream:
        print(flush=True)
        stream.write(sound)
        stream.write(np.zeros(device.rate // 5, np.int16))  # closing can drop the last buffer


if __name__ == "__main__":
    try:
        {"record": _record, "play": _play}[sys.argv[1]](sys.argv[2], int(sys.argv[3]))
    except Exception as failure:
        print(failure, flush=True)
        sys.exit(1)
