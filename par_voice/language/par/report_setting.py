"""A PAR report in its setting: the words around it, and which of them are not harmless."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from par_voice.language.grammar.chunk import Chunk, among, clause, words_of
from par_voice.language.grammar.cues import CREWS, HAZARDS, LINKS, NAMES, RESERVATIONS, Cue
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.par.coverage import other_crews
from par_voice.language.par.head_count import NUMBERS, Tally
from par_voice.language.par.statements import Statement
from par_voice.language.par.subjects import Subjects, corrected

# Harmless by their cue, whatever their words. "Everyone" is not: it may mean the residents.
_HARMLESS = {*NAMES, *LINKS, *NUMBERS, Cue.READBACK, Cue.AFFIRMATION, Cue.ASIDE, Cue.ORDINARY}
_HARMLESS |= {Cue.ALL_CLEAR, Cue.UNDER_CONTROL, Cue.REHAB, Cue.DEFENSIVE, Cue.OFFENSIVE}
_HARMLESS = (_HARMLESS | {Cue.ASSIGNMENT, Cue.RELEASE}) - {Cue.EVERYONE}
_MOST_QUOTED = 6  # words


def is_harmless(chunk: Chunk) -> bool:
    return chunk.topic is not None or chunk.cue in _HARMLESS


def quoted(chunks: Sequence[Chunk]) -> str:
    words = words_of(chunks)
    return " ".join(words[:_MOST_QUOTED]) + ("..." if words[_MOST_QUOTED:] else "")


@dataclass(frozen=True)
class Setting:
    utterance: Utterance
    statement: Statement
    subjects: Subjects
    tally: Tally
    readback: bool

    @property
    def head(self) -> Chunk:
        return self.statement.head

    @property
    def tail(self) -> Sequence[Chunk]:
        return self.statement.tail

    @cached_property
    def lead(self) -> Sequence[Chunk]:
        return corrected(self.statement.lead)

    @cached_property
    def run_up(self) -> Sequence[Chunk]:
        """The words that lead straight into the report, after any call sign."""
        run_up = () if self.head.first_person else self.statement.run_up
        names = [n for n, chunk in enumerate(run_up) if chunk in self.subjects.names]
        return run_up[names[-1] + 1 :] if names else run_up

    @property
    def attached(self) -> Sequence[Chunk]:
        """The words that follow it with no pause."""
        return clause(self.tail, 0) if self.tail and not self.head.pause else ()

    @property
    def from_a_supervisor(self) -> bool:
        return any(name.cue is Cue.AREA or name.supervises for name in self.subjects.names)

    @cached_property
    def loose(self) -> list[Chunk]:
        """The chunks that are not known to be harmless.

        An unknown word counts even if it stands by another report in the same transmission.
        """
        excused = [*self._excused_in_lead(), *self._about_other_crews(), *self._plain_names()]
        excused += self.subjects.names
        own = [chunk for chunk in (*self.lead, *self.tail) if not is_harmless(chunk)]
        unknown = [chunk for chunk in self.utterance.chunks if chunk.cue is Cue.UNKNOWN]
        unknown += [chunk for chunk in self.tail if chunk.cue is Cue.STRANGER and chunk.bare]
        return [chunk for chunk in dict.fromkeys(own + unknown) if chunk not in excused]

    def has(self, *cues: Cue) -> bool:
        return among(self.loose, *cues)

    def listed(self, name: str) -> frozenset[str]:
        return self.utterance.grammar.words_in(name)

    def _excused_in_lead(self) -> list[Chunk]:
        """What a correction has put right, and a hazard, which is why a PAR is given."""
        lead = self.lead
        fixed = max((n for n, chunk in enumerate(lead) if chunk.cue is Cue.CORRECTION), default=0)
        cues = [Cue.CORRECTION, *HAZARDS, *([Cue.EVERYONE] if self.from_a_supervisor else [])]
        return [
            chunk
            for n, chunk in enumerate(lead)
            if chunk.cue in cues
            or (n < fixed and chunk.words in (("no",), ("wait",)))
            or (self.readback and chunk.words in (("you",), ("your",)))
        ]

    def _about_other_crews(self) -> list[Chunk]:
        """ "No answer from Engine 8" doubts only Engine 8."""
        tail, names = self.tail, self.subjects.names
        return [
            chunk
            for n, chunk in enumerate(tail if names else ())
            if chunk.cue in (*RESERVATIONS, Cue.DISTRESS)
            and among(other_crews(clause(tail, n), names), Cue.UNIT)
        ]

    def _plain_names(self) -> list[Chunk]:
        """With a count, the speaker may give a name before the call sign, or list the crew."""
        lead, units = self.lead, {name.name for name in self.subjects.names}
        members = [chunk for chunk in self.statement.around if chunk.cue is Cue.MEMBER]
        people = (self.utterance.directory.called(member.words) for member in members)
        own = {person for each in people for person in each if person.unit in units}
        if self.tally.count is None or len(own) < len(members):
            return []
        if len(own) == self.tally.count:
            return members
        return [
            chunk
            for n, chunk in enumerate(lead)
            if chunk in members and (chunk.pause or among(lead[n + 2 : n + 3], *CREWS))
        ]
