"""A real station and journal on the bench, with a scripted recogniser in place of the model."""

import os
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from par_voice.audio.sound import RATE, to_pcm
from par_voice.incident.terms.events import Alert
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Role, Roster, Unit
from par_voice.journal.entries import Setup
from par_voice.journal.writer import Journal
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.live.inputs.sources import Input, Pipe
from par_voice.live.station.station import Station

ROSTER = Roster(
    (
        Unit("Battalion 3", 1, role=Role.COMMAND),
        Unit("Engine 5", 3, assignment="Division 1", radios=("7005",)),
        Unit("Ladder 6", 4, assignment="Roof"),
    )
)
QUICK = Policy(overdue_seconds=1, deploy_seconds=2)

SCRIPT = (
    REQUEST := "Command to all units, give me a PAR",
    ENGINE := "Engine 5 to Command, I have a PAR of three",
    LADDER := "Ladder 6 has a PAR of four",
    MAYDAY := "Mayday mayday mayday, Ladder 6",
    CHATTER := "We have water on the fire",
    CALL := "Ladder 6 from Command, do you have a PAR",
    NAMELESS := "We have a PAR of four",
    ARRIVAL := "Engine 20 on scene with four",
    NEWCOMER := "Engine 20 has a PAR of four",
    START := "Assistant, start a PAR",
    CONFIRM := "Assistant, confirm Ladder 6 with four",
    YES := "Assistant, yes",
    DENIAL := "Engine 5, negative",
)
_LOWEST, _STEP = 500, 150  # each line is a warble at its own pitch


def hiss(seconds):
    return np.random.default_rng(0).normal(0, 3e-4, round(seconds * RATE)).astype(np.float32)


def warble(line, seconds=0.4):
    time = np.arange(round(seconds * RATE)) / RATE
    pitch = _LOWEST + _STEP * SCRIPT.index(line)
    swell = 0.16 + 0.15 * np.sin(2 * np.pi * 3 * time)
    return (swell * np.sin(2 * np.pi * pitch * time)).astype(np.float32)


def radio(*parts):
    """Sound for these lines, each with a pause after it. A number is seconds of idle hiss."""
    pieces = [hiss(1)]
    for part in parts:
        pieces += [warble(part) + hiss(0.4), hiss(1)] if isinstance(part, str) else [hiss(part)]
    return np.concatenate(pieces)


class Scripted:
    """Tells the line by its pitch, and gives it to the real parser."""

    def __init__(self, before=lambda line: None):
        self._before = before
        self._parser = Parser(ROSTER)

    def follow(self, roster):
        self._parser.follow(roster)

    def hear(self, samples):
        spectrum = np.abs(np.fft.rfft(samples))
        place = round((spectrum.argmax() * RATE / len(samples) - _LOWEST) / _STEP)
        if not 0 <= place < len(SCRIPT) or np.abs(samples).max() < 0.01:
            return Reading("")
        reading = self._parser.read(SCRIPT[place])
        self._before(SCRIPT[place])
        return reading


class Feed:
    """A real pipe, and the source that reads it."""

    def __init__(self, name="radio", **traits):
        self._read, self._write = os.pipe()
        self.source = Pipe(Input(name, **traits), RATE, self._read)

    def send(self, samples):
        data = memoryview(to_pcm(samples))
        while data:
            data = data[os.write(self._write, data) :]

    def close(self):
        os.close(self._write)


def until(condition, limit=30):
    deadline = time.monotonic() + limit
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return result


class Bench:
    def __init__(self, folder, *sources, policy=None, before=lambda line: None, voice=None):
        self.journal = Journal(folder, Setup(ROSTER, policy or Policy()))
        self.incident = self.journal.incident
        self.station = Station(
            self.journal, sources, Scripted(before), lambda: Scripted(before), voice
        )
        self._news = []
        self._pool = ThreadPoolExecutor(1)

    def __enter__(self):
        self.running = self._pool.submit(self.station.run)
        return self

    def __exit__(self, *_):
        self.station.stop()
        self.running.result(30)

    def news(self, type=object):
        while not self.station.news.empty():
            self._news.append(self.station.news.get())
        return [each for each in self._news if isinstance(each, type)]

    def alerts(self, kind):
        return [alert for alert in self.news(Alert) if alert.kind == kind]

    def heard(self):
        return [transmission.text for transmission in self.news(Transmission)]

    def statuses(self):
        with self.station.held() as (incident, _):
            entries = incident.roll_calls[-1].entries if incident.roll_calls else {}
            return {unit: entry.status for unit, entry in entries.items()}

    def standing(self, kind):
        with self.station.held() as (incident, _):
            return [alert for alert in incident.live_alerts if alert.kind == kind]
