"""Writes incident folders with no station, and damages them."""

import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from par_voice.audio.sound import to_wav
from par_voice.incident.terms import actions
from par_voice.incident.terms.messages import Kind, Lunar, Message, Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Member, Role, Roster, Unit
from par_voice.journal import schema
from par_voice.journal.entries import Did, Named, Setup, Ticked
from par_voice.journal.writer import Journal
from par_voice.language.parser import Parser

PEOPLE = (Member("Okafor", "Captain"), Member("Reyes", "Engineer"), Member("Tran"))
ROSTER = Roster(
    (
        Unit("Battalion 3", 1, role=Role.COMMAND),
        Unit("Engine 5", 3, 1, "Division 1", members=PEOPLE),
        Unit("Ladder 6", 4, 0, "Roof"),
        Unit("Rescue 2", 2, role=Role.RIC),
    )
)
SETUP = Setup(ROSTER, Policy())
WAV = to_wav(np.zeros(160, np.float32))
_PARSER = Parser(ROSTER)


class Scribe(Journal):
    def __init__(self, folder, setup=SETUP, **options):
        super().__init__(folder, setup, **options)

    def say(self, at, text, *messages, wav=WAV):
        messages = messages or _PARSER.read(text).messages
        return self.hear(Transmission(at, text, messages, 2.0, "radio"), wav, at)

    def do(self, at, action):
        self.enter(Ticked(at), at)
        return self.enter(Did(at, action), at)

    def whole_par(self, at):
        self.say(at, "Command to all units, give me a PAR.")
        self.say(at + 4, "Engine 5, PAR of two.")
        self.say(at + 8, "Ladder 6, PAR of four.")
        self.say(at + 12, "Rescue 2, PAR of two.")

    def mayday(self, at):
        call = Message(Kind.MAYDAY, "Engine 5", speaker="Engine 5", lunar=Lunar("Division 2"))
        self.say(at, "Mayday, mayday, mayday, Engine 5, trapped on Division 2.", call)
        return call


def eventful(folder):
    """A PAR, a mayday from start to finish, and an ending with a crew still inside."""
    scribe = Scribe(folder)
    with scribe.batch():
        scribe.whole_par(10)
        call = scribe.mayday(100)
        scribe.enter(Named(101, "12 Oak St"), 101)
        scribe.say(106, "Command copies your mayday, Engine 5.")
        update = replace(call, kind=Kind.TRAFFIC, lunar=Lunar("basement", "Tran", air="half"))
        scribe.say(115, "Engine 5, this is Tran, in the basement with half a bottle.", update)
        scribe.do(120, actions.TickStep(1, 0))
        scribe.do(130, actions.DeployRic("Rescue 2", "Basement"))
        scribe.do(400, actions.MarkFound("Engine 5"))
        scribe.do(420, actions.SendToRehab("Engine 5"))
        scribe.do(430, actions.Leave("Rescue 2"))
        scribe.do(440, actions.ClearMayday(1, "Walked out"))
        scribe.do(600, actions.EndAccountability("Handed over", anyway=True))
    scribe.close(610)
    return folder


def copy_of(fixture, tmp_path):
    return shutil.copytree(Path(__file__).parent / fixture, tmp_path / "incident")


def alter(folder, *statements):
    with closing(sqlite3.connect(folder / schema.FILE)) as database, database:
        for (name,) in [*database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")]:
            database.execute(f"DROP TRIGGER {name}")
        for statement in statements:
            assert database.execute(statement).rowcount, statement
