"""Who is named in a transmission, and whether Command is the one speaking."""

from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.roster import Role, Roster
from par_voice.language.grammar.chunk import Chunk, among
from par_voice.language.grammar.chunker import Chunker
from par_voice.language.grammar.cues import CREWS, Cue
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.names.directory import Directory
from par_voice.language.names.words import split
from par_voice.language.speakers.address import names_in, read_address


class Voices:
    def __init__(self, roster: Roster, grammar: Grammar) -> None:
        self._grammar = grammar
        self._directory = Directory(roster, grammar)
        commanders = [unit for unit in roster.units if unit.role is Role.COMMAND]
        self._commanders = {unit.name for unit in commanders}
        self._radios = {radio for unit in commanders for radio in unit.radios}

    def call_signs(self, transmission: Transmission) -> set[str]:
        chunks = self._chunks(transmission)
        return {chunk.name for chunk in chunks if chunk.cue in CREWS and chunk.name}

    def is_command(self, transmission: Transmission) -> bool:
        if transmission.radio in self._radios:
            return True
        chunks = self._chunks(transmission)
        for place in names_in(chunks):  # "Command copies", but not "Command, copy?"
            name = chunks[place]
            if not name.pause and among(chunks[place + 1 : place + 2], Cue.READBACK):
                return self._commands(name)
        speaker = read_address(chunks).speaker
        return speaker is not None and self._commands(speaker)

    def speaks_of_trouble(self, transmission: Transmission, units: tuple[str, ...]) -> bool:
        """Whether it names one of these units, or a mayday."""
        named = not self.call_signs(transmission).isdisjoint(units)
        return named or among(self._chunks(transmission), Cue.MAYDAY, Cue.DISTRESS)

    def _commands(self, name: Chunk) -> bool:
        return name.cue is Cue.COMMAND or name.name in self._commanders

    def _chunks(self, transmission: Transmission) -> list[Chunk]:
        return Chunker(split(transmission.text), self._directory, self._grammar).chunks()
