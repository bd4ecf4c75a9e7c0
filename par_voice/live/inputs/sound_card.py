"""A child process that lists the sound devices, records from one, or plays to one.

PortAudio can hang, and finds a replugged device only when it starts afresh. A process to each
stream can be killed and started again without disturbing the others.

    list DIRECTION        writes the devices as JSON
    record KEY CHANNELS   writes the rate on a line, then blocks: a byte that is 1 if sound was
                          lost before this block, and 16-bit frames
    play KEY RATE         reads 16-bit mono to its end, writes an empty line, then plays it
"""

import json
import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any, Literal

from par_voice.errors import BadInput
from par_voice.live.inputs.device_choice import Device, Direction, by_key, choose, with_keys

BLOCKS_A_SECOND = 20

_TIME_LIMIT = 20.0  # seconds to list the devices
_SOUND_SERVERS = ("default", "pulse", "pipewire")  # on Linux these lead to any card at all
_NO_PORTAUDIO = (
    "Sound devices need PortAudio. Install it: `sudo apt install libportaudio2` on Debian, "
    "Ubuntu and Raspberry Pi OS, or `sudo dnf install portaudio` on Fedora."
)


@dataclass(frozen=True)
class Held:
    """One device, for as long as the station runs."""

    key: str
    route: str = ""  # the card to which a sound server led when it was chosen


def devices(direction: Direction) -> list[Device]:
    """Those that are plugged in now."""
    with _child("list", direction) as child:
        try:
            answer = child.communicate(timeout=_TIME_LIMIT)[0].decode(errors="replace").strip()
        except subprocess.TimeoutExpired:
            child.kill()
            answer = ""
    if child.returncode:
        raise BadInput(answer or "The sound system does not answer. Restart the computer.")
    return [Device(**fields) for fields in json.loads(answer)]


def find(wanted: str, direction: Direction) -> Device:
    return choose(wanted, devices(direction), direction)


def hold(key: str, direction: Direction) -> Held:
    if sys.platform == "linux" and key in _SOUND_SERVERS:
        ask = ["pactl", "get-default-source" if direction == "input" else "get-default-sink"]
        with suppress(OSError, subprocess.SubprocessError):
            answer = subprocess.run(ask, capture_output=True, text=True, timeout=5, check=True)
            return Held(key, answer.stdout.strip())
    return Held(key)


def start(job: Literal["record", "play"], device: Held, number: int) -> "subprocess.Popen[bytes]":
    names = ("PULSE_SOURCE" if job == "record" else "PULSE_SINK", "PIPEWIRE_NODE")
    route = dict.fromkeys(names, device.route) if device.route else {}
    return _child(job, device.key, str(number), **route)


def _child(*arguments: str, **environment: str) -> "subprocess.Popen[bytes]":
    """Its last words, if it fails, are on its standard output."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,  # ALSA's chatter
        env={**environment, **os.environ, "PYTHONIOENCODING": "utf-8"},
        start_new_session=True,  # Ctrl-C is for the station, which then stops its children
    )


def _sounddevice() -> Any:
    try:
        import sounddevice
    except OSError as error:
        raise BadInput(_NO_PORTAUDIO) from error
    return sounddevice


def _devices(direction: str) -> list[Device]:
    library = _sounddevice()
    found = [each for each in library.query_devices() if each[f"max_{direction}_channels"]]
    if sys.platform == "win32":  # which lists every device once for each of its sound systems
        found = [each for each in found if each["hostapi"] == library.default.hostapi]
    return with_keys(
        [
            Device(
                each["index"],
                each["name"],
                each[f"max_{direction}_channels"],
                round(each["default_samplerate"]),
                each["index"] == library.default.device[direction],
            )
            for each in found
        ]
    )


def _record(key: str, channels: int) -> None:
    device = by_key(key, _devices("input"))
    with _sounddevice().RawInputStream(
        device.rate, device=device.number, channels=channels, dtype="int16", latency=0.2
    ) as stream:
        print(device.rate, flush=True)
        while True:  # until the station has gone, and the pipe breaks
            frames, overflowed = stream.read(device.rate // BLOCKS_A_SECOND)
            sys.stdout.buffer.write(bytes([overflowed]) + bytes(frames))
            sys.stdout.buffer.flush()


def _play(key: str, rate: int) -> None:
    import numpy as np

    device = by_key(key, _devices("output"))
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
        if sys.argv[1] == "list":
            print(json.dumps([asdict(device) for device in _devices(sys.argv[2])]))
        else:
            {"record": _record, "play": _play}[sys.argv[1]](sys.argv[2], int(sys.argv[3]))
    except Exception as failure:
        print(failure, flush=True)
        sys.exit(1)
