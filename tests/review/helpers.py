"""A small department, and short ways to replay its traffic."""

import json

import numpy as np

from par_voice.audio.sound import RATE
from par_voice.incident.terms.roster import Role, Roster, Unit
from par_voice.language.parser import Parser
from par_voice.review.replay.replay import replay
from tests.audio.signals import save, words

ROSTER = Roster(
    (
        Unit("Battalion 3", 1, role=Role.COMMAND, radios=("300",)),
        Unit("Engine 5", 3, assignment="Division 1", radios=("105",)),
        Unit("Ladder 6", 4, assignment="Roof", radios=("206",)),
    )
)
EPOCH = 1_740_000_000

# A made-up sound says the sentence that its length in seconds stands for.
REQUEST, ENGINE, LADDER, ARRIVAL, NEWCOMER = 1, 2, 3, 4, 5
SENTENCES = {
    REQUEST: "Command to all units, give me a PAR.",
    ENGINE: "Engine 5, PAR of three.",
    LADDER: "Ladder 6, PAR of four.",
    ARRIVAL: "Engine 44 on scene with two.",
    NEWCOMER: "Engine 44, PAR of two.",
}


class ByLength:
    """Stands in for the recogniser, where a test is about clocks and files."""

    def __init__(self, roster, *_):
        self.follow(roster)

    def follow(self, roster):
        self.parser = Parser(roster)

    def hear(self, samples):
        return self.parser.read(SENTENCES.get(round(len(samples) / RATE - 0.2), ""))


def channel(seconds, said):
    """A squelched channel. `said` gives the sentence that starts at each time."""
    sound = np.zeros(round(seconds * RATE), np.float32)
    for start, length in said.items():
        sound[round(start * RATE) :][: length * RATE] = words(length)
    return sound


def trunk_call(folder, key_ups, talkgroup=4021, name=None, sound=True, **extra):
    """As trunk-recorder writes a call. Each key-up is (seconds after EPOCH, radio, sentence)."""
    start = EPOCH + key_ups[0][0]
    path = folder / f"{name or f'{talkgroup}-{start}_851000000'}.json"
    sources, parts = [], []
    for at, radio, length in key_ups:
        sources.append({"src": radio, "time": EPOCH + at, "pos": sum(map(len, parts)) / RATE})
        parts.append(channel(length + 0.3, {0.15: length}))
    stop = EPOCH + key_ups[-1][0] + key_ups[-1][2]
    note = {"start_time": start, "stop_time": stop, "talkgroup": talkgroup, "srcList": sources}
    path.write_text(json.dumps(note | extra))
    if sound:
        save(path.with_suffix(".wav"), np.concatenate(parts))
    return path


def reviewed(folder, traffic, roster=ROSTER, policy=None):
    path = folder / "traffic.txt"
    path.write_text("\n".join(traffic), encoding="utf-8")
    return replay([path], roster, policy)
