"""A private PulseAudio server, whose null sinks PortAudio sees as sound cards."""

import shutil
import subprocess
from ctypes.util import find_library

import pytest

from par_voice.audio.sound import RATE, to_pcm
from tests.live.bench import until

needs_sound = pytest.mark.skipif(
    not (shutil.which("pulseaudio") and shutil.which("pacat") and find_library("portaudio")),
    reason="needs pulseaudio, pulseaudio-utils, libasound2-plugins and libportaudio2",
)
needs_voice = pytest.mark.skipif(not find_library("espeak-ng"), reason="needs espeak-ng")

# What is played to `room_speaker` comes back on `room_microphone`.
_DEVICES = {"scanner": "cable.monitor", "room_speaker": "room", "room_microphone": "room.monitor"}


class Pulse:
    def __init__(self, folder, monkeypatch):
        self._socket = folder / "socket"
        self._folder = folder
        config = "".join(
            f'pcm.{name} {{ type pulse; device "{device}" }}\n' for name, device in _DEVICES.items()
        )
        (folder / "alsa.conf").write_text(config)
        monkeypatch.setenv("ALSA_CONFIG_PATH", f"/usr/share/alsa/alsa.conf:{folder}/alsa.conf")
        monkeypatch.setenv("PULSE_SERVER", f"unix:{self._socket}")

    def plug_in(self):
        self._socket.unlink(missing_ok=True)
        modules = [
            *(f"module-null-sink sink_name={sink} norewinds=1" for sink in ("cable", "room")),
            f"module-native-protocol-unix auth-anonymous=1 socket={self._socket}",
        ]
        self._server = subprocess.Popen(
            [shutil.which("pulseaudio"), "-n", "--exit-idle-time=60", "--use-pid-file=no"]
            + [f"--load={module}" for module in modules],
            env={"HOME": str(self._folder), "XDG_RUNTIME_DIR": str(self._folder)},
            stderr=subprocess.DEVNULL,
        )
        until(self._socket.exists)

    def unplug(self):
        self._server.terminate()
        self._server.wait()

    def play(self, sink, samples):
        options = [f"--rate={RATE}", f"--channels={samples.ndim}", "--format=s16le", "--raw"]
        subprocess.run(
            ["pacat", "-d", sink, *options], input=to_pcm(samples), check=True, timeout=60
        )
