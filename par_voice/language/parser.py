"""From a transmission's words to its messages."""

from par_voice.incident.messages import CALLS_FOR_HELP
from par_voice.incident.roster import Roster
from par_voice.language.alarms import alarm_messages
from par_voice.language.chunker import Chunker
from par_voice.language.directory import Directory
from par_voice.language.grammar import Grammar
from par_voice.language.movements import movement_messages, traffic_messages
from par_voice.language.orders import read_order
from par_voice.language.reading import Reading
from par_voice.language.roll_call import roll_call_messages
from par_voice.language.words import split


class Parser:
    def __init__(self, roster: Roster, grammar: Grammar | None = None) -> None:
        self.grammar = grammar or Grammar.load()
        self.roster = roster
        self.directory = Directory(roster, self.grammar)

    def follow(self, roster: Roster) -> None:
        """Know these call signs from now on."""
        if roster != self.roster:
            self.roster, self.directory = roster, Directory(roster, self.grammar)

    def read(self, text: str) -> Reading:
        words, directory = split(text), self.directory
        chunks = Chunker(words, directory, self.grammar).chunks()
        alarms = alarm_messages(chunks, directory)
        if order := read_order(words, directory, self.grammar):
            return Reading(text, tuple(m for m in alarms if m.kind in CALLS_FOR_HELP), order)
        messages = [*movement_messages(chunks), *roll_call_messages(chunks)]
        # An all clear comes before the PAR that answers it; a call for help has the last word.
        first = [m for m in alarms if m.kind not in CALLS_FOR_HELP]
        last = [m for m in alarms if m.kind in CALLS_FOR_HELP]
        return Reading(text, (*first, *messages, *last) or tuple(traffic_messages(chunks)))
