"""Desks for the board's tests: the real rules, with a clock that the test moves."""

import threading

from par_voice.bundled import bundled
from par_voice.incident.status import board_json
from par_voice.incident.terms.messages import Transmission
from tests.incident.fireground import Fireground

SOUND = bundled("audio_fixtures") / "par_of_three.wav"


class Desk:
    def __init__(self, ground=None):
        self.ground = ground or Fireground()
        self.lock = threading.RLock()
        self.keys = set()
        self.channels = {"Fireground": -24.0}
        self.ailments = []

    def say(self, at, *messages, text="words", **more):
        with self.lock:
            self.ground.hear(Transmission(at, text, messages, clip=int(at), **more))

    def tick(self, now):
        with self.lock:
            self.ground.tick(now)

    def state(self):
        with self.lock:
            return board_json(self.ground, self.ground.now)

    def act(self, action, key):
        with self.lock:
            if key not in self.keys:
                self.ground.act(action, self.ground.now)
                self.keys.add(key)

    def audio(self, clip):
        return SOUND.read_bytes() if clip else None

    def levels(self):
        return self.channels

    def warnings(self):
        return self.ailments


class Player(Desk):
    paused, speed = False, 1.0

    def playback(self):
        return {"paused": self.paused, "speed": self.speed, "length": 300}

    def pause(self, paused):
        self.paused = paused

    def set_speed(self, speed):
        self.speed = speed

    def seek(self, at):
        self.tick(at)
