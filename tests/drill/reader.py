"""Somebody who reads a round's lines, with the real parser and no recogniser."""

import numpy as np

from par_voice.audio.sound import RATE
from par_voice.drill.folder import Folder, Label
from par_voice.drill.round import Round
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Member, Role, Roster, Unit
from par_voice.language.parser import Parser
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.sources import Input

ROSTER = Roster(
    (
        Unit("Battalion 3", 1, role=Role.COMMAND),
        Unit("Engine 5", 4, 1, "Division 1", members=(Member("Okafor"),), radios=("7005",)),
        Unit("Ladder 6", 4, assignment="Roof"),
    )
)
PARSER = Parser(ROSTER)
MAYDAY = "Mayday, mayday, mayday. {}, trapped in the basement."


class Reader:
    def __init__(self, path, lines=20, alarms=False, label=None, roster=ROSTER):
        self.events, self.now = [], 0.0
        self.parser = PARSER if roster is ROSTER else Parser(roster)
        self.folder = Folder(path)
        self.folder.release()
        self.round = Round(
            self.folder,
            label or Label(),
            roster,
            Policy(),
            lines,
            alarms,
            report=self.events.append,
        )
        self.round.tick(0.0)

    def say(self, text=None, after=3.0, channel="radio", level=0.3, **more):
        """Whether the round kept it from the station."""
        start, self.now = self.now + after, self.now + after + 2
        samples = np.clip(level * np.sin(np.arange(RATE // 10, dtype=np.float32)), -1, 1)
        key_up = KeyUp(Input(channel), start, self.now, self.now, samples, **more)
        kept = self.round.hear(
            key_up, self.parser.read(self.round.prompt.text if text is None else text)
        )
        self.round.tick(self.now)
        return kept

    def read_to(self, purpose=None, **how):
        while self.round.prompt and self.round.prompt.purpose != purpose:
            assert self.say(**how)
        return self.round.prompt

    def wait(self, seconds):
        self.now += seconds
        self.round.tick(self.now)

    @property
    def outcomes(self):
        return self.round.state()["outcomes"]
