"""Plays one utterance at a time on a sound device, and remembers what it played and when."""

import math
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from subprocess import Popen
from typing import Protocol

import numpy as np

from par_voice.audio.sound import RATE, Samples, to_pcm
from par_voice.journal.real_time import uptime
from par_voice.live.inputs import sound_card
from par_voice.live.voice.synthesiser import NoVoice, synthesise

ECHO = 0.6  # seconds for which a room and an input's buffers hold on to a sound

_PLAYER_GRACE = 5.0


@dataclass(frozen=True)
class Utterance:
    text: str
    units: tuple[str, ...] = ()  # those that it names
    urgent: bool = False  # has the tone before it


@dataclass(eq=False)
class Played:
    utterance: Utterance
    samples: Samples
    start: float = math.inf
    end: float = math.inf


def tone() -> Samples:
    """High and low by turns. Made here, so that it needs no speech engine."""
    time = np.arange(RATE // 5) / RATE
    fade = np.minimum(1, np.minimum(time, time[::-1]) * 100)
    notes = [0.7 * fade * np.sin(2 * np.pi * hertz * time) for hertz in (1400, 950) * 2]
    return np.concatenate(notes).astype(np.float32)


class Player(Protocol):
    def play(self, samples: Samples, began: Callable[[], None], cut: threading.Event) -> None:
        """Call `began` as it starts to sound. Return at its end or on `cut`, or raise NoVoice."""


@dataclass(frozen=True)
class Loudspeaker:
    device: sound_card.Held

    @classmethod
    def chosen(cls, wanted: str, patient: bool = False) -> "Loudspeaker":
        """Holds the output that `wanted` means now, so that no alarm strays into a new adapter.

        Raises BadInput if there is none, unless it is `patient` and `wanted` is a device's key.
        """
        key = wanted if patient and wanted else sound_card.find(wanted, "output").key
        return cls(sound_card.hold(key, "output"))

    def play(self, samples: Samples, began: Callable[[], None], cut: threading.Event) -> None:
        limit = uptime() + len(samples) / RATE + _PLAYER_GRACE
        with sound_card.start("play", self.device, RATE) as child, ThreadPoolExecutor(1) as pool:
            last_words = pool.submit(self._feed, child, samples, began)
            while not last_words.done() and uptime() < limit and not cut.wait(0.05):
                pass
            child.kill()
        if child.returncode and not cut.is_set():
            raise NoVoice(f"The speaker does not work: {last_words.result() or 'it has stopped'}")

    @staticmethod
    def _feed(child: "Popen[bytes]", samples: Samples, began: Callable[[], None]) -> str:
        assert child.stdin and child.stdout
        with suppress(OSError), child.stdin:
            child.stdin.write(to_pcm(samples))
        first = child.stdout.readline()
        if first.isspace():
            began()
        words = first + child.stdout.read()
        child.wait()
        return words.decode(errors="replace").strip()


class Voice:
    def __init__(self, player: Player, speak: Callable[[str], Samples] = synthesise) -> None:
        self.trouble = ""
        self.played: deque[Played] = deque(maxlen=16)
        self._player = player
        self._speak = speak
        self._cut = threading.Event()
        self._thread: threading.Thread | None = None

    @property
    def busy(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def say(self, utterance: Utterance) -> None:
        """Start on it now, cutting off whatever is being said."""
        self.hush()
        self._cut = threading.Event()
        self._thread = threading.Thread(target=self._say, args=[utterance, self._cut], daemon=True)
        self._thread.start()

    def hush(self) -> None:
        self._cut.set()

    def close(self) -> None:
        self.hush()
        if self._thread:
            self._thread.join(1)

    def during(self, start: float, end: float) -> list[Played]:
        return [each for each in list(self.played) if each.start < end and start < each.end + ECHO]

    def _say(self, utterance: Utterance, cut: threading.Event) -> None:
        try:
            with ThreadPoolExecutor(1) as pool:
                speech = pool.submit(self._speak, utterance.text)
                if utterance.urgent:
                    self._play(utterance, tone(), cut)
            self._play(utterance, speech.result(), cut)
            self.trouble = ""
        except (NoVoice, OSError) as error:
            self.trouble = str(error)

    def _play(self, utterance: Utterance, samples: Samples, cut: threading.Event) -> None:
        if cut.is_set():
            return
        played = Played(utterance, samples)

        def began() -> None:
            played.start = uptime()
            self.played.append(played)

        try:
            self._player.play(samples, began, cut)
        finally:
            played.end = uptime()
