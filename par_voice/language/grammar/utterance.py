"""One transmission's words, cut into chunks and searched for trouble and news."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from par_voice.language.grammar.chunk import Chunk, telling
from par_voice.language.grammar.chunker import Chunker
from par_voice.language.grammar.cues import (
    CREWS,
    HAZARDS,
    LINKS,
    NAMES,
    PEOPLE,
    Cue,
    Finding,
    News,
    Trouble,
)
from par_voice.language.grammar.patterns import Match, scan
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.slots import name_steps
from par_voice.language.names.directory import Directory
from par_voice.language.names.words import Word, run_from
from par_voice.language.speakers.turns import Turn, turn_at, turns_in

Found = Match[Finding]

_SUPPOSES = {"if", "unless", "case", "whether", "before", "until", "when", "once", "should"}
_ASKS = {"is", "are", "was", "were", "did", "do", "does", "has", "have", "can", "could", "will"}
_DENIES = {"no", "not", "never", "don't", "nobody", "any"}
_NO_NEWS = {Trouble.NO_TROUBLE, Trouble.ON_A_FIREGROUND, Trouble.ASSISTANTS_OWN}
_NO_NEWS |= {Trouble.UNEASE, Trouble.LOADED, Trouble.CHATTER, Trouble.EVERYDAY}
_STAFFING = {"short", "down", "light", "shy", "minus", "only"}
_REACH = 4  # how many words back a supposition bears on a finding
# These keep their meaning inside a phrase of trouble.
_UNTROUBLED = NAMES | LINKS | PEOPLE | HAZARDS | {Cue.CIVILIAN, Cue.MAYDAY, Cue.REPORT}
_UNTROUBLED |= {Cue.GARBLED_MAYDAY, Cue.EVACUATION, Cue.WITHDRAWAL, Cue.NEGATIVE, Cue.CORRECTION}


class Utterance:
    def __init__(self, words: Sequence[Word], directory: Directory, grammar: Grammar) -> None:
        chunker = Chunker(words, directory, grammar)
        self.words, self.directory, self.grammar = chunker.words, directory, grammar
        self.chunks = chunks = chunker.chunks()
        steps = name_steps(chunker.steps, self.words, chunks, grammar)
        self._found = scan(grammar.findings, self.words, steps)
        self._found += _phrased_trouble(chunks)
        self.troubles = self._troubles()
        self.chunks = [self._marked(chunk) for chunk in chunks]
        self.turns = turns_in(self.chunks)

    def turn_at(self, place: int) -> Turn:
        return turn_at(self.turns, place)

    def found(self, *keys: Finding) -> list[Found]:
        return [match for match in self._found if match.key in keys]

    def stated(self, *keys: Finding) -> list[Found]:
        """Those that are said to be so, and not asked, supposed or denied."""
        return [match for match in self.found(*keys) if self._is_stated(match)]

    def standing(self, *keys: Finding) -> list[Found]:
        """Those that the words around them do not show to be no trouble."""
        undone = self.found(Trouble.NO_TROUBLE)
        return [
            match
            for match in self.found(*keys)
            if not any(each.holds(match.stop - 1, match.stop) for each in undone)
        ]

    def within(self, match: Found) -> list[Chunk]:
        return [chunk for chunk in self.chunks if match.overlaps(chunk.start, chunk.stop)]

    def text(self, match: Found) -> list[str]:
        return [word.text for word in self.words[match.start : match.stop]]

    def lead_up(self, place: int) -> list[str]:
        """The few words before this one that no pause divides from it."""
        start = place
        while start > max(place - _REACH, 0) and not self.words[start - 1].pause:
            start -= 1
        return [word.text for word in self.words[start:place]]

    def _is_stated(self, match: Found) -> bool:
        lead_up, first = self.lead_up(match.start), self.words[match.start].text
        if first in ("i'm", "we're", "i", "we"):  # a new clause, whatever went before
            return _SUPPOSES.isdisjoint(lead_up[-1:]) and lead_up[-1:] not in (
                ["do"],
                ["did"],
                ["are"],
            )
        if not _SUPPOSES.isdisjoint(lead_up) or not _DENIES.isdisjoint(lead_up[-1:]):
            return False
        return not (len(lead_up) == 1 and lead_up[0] in _ASKS and self._is_asked(match))

    def _is_asked(self, match: Found) -> bool:
        last = match.stop - 2 + len(run_from(self.words, match.stop - 1, len(self.words)))
        return self.words[last].pause == "?"

    def _troubles(self) -> list[Found]:
        troubles = []
        for match in self.standing(*(key for key in Trouble if key not in _NO_NEWS)):
            if match.key is Trouble.LOW_AIR:
                if self.stated(News.LEAVING):
                    continue
                match = replace(match, key=Trouble.DISTRESS)
            staffing = match.key is Trouble.MISSING and not _STAFFING.isdisjoint(self.text(match))
            if staffing and telling(self.chunks, Cue.EN_ROUTE):
                continue  # a crew that left quarters short
            if self._is_stated(match):
                troubles.append(match)
        return troubles

    def _marked(self, chunk: Chunk) -> Chunk:
        """The words of a trouble are never harmless, and say nothing else."""
        keys = [each.key for each in self.troubles if each.overlaps(chunk.start, chunk.stop)]
        if not keys and chunk.cue is not Cue.DISTRESS:
            return chunk
        if chunk.cue in _UNTROUBLED:
            return replace(chunk, topic=None)
        return replace(
            chunk, cue=Cue.DISTRESS if Trouble.DISTRESS in keys else Cue.DOUBT, topic=None
        )


def _phrased_trouble(chunks: Sequence[Chunk]) -> Iterator[Found]:
    """Trouble that a department has put under [phrases]."""
    for place, chunk in enumerate(chunks):
        if chunk.cue is Cue.DISTRESS:
            yield Match(Trouble.DISTRESS, chunk.start, chunk.stop)
            yield Match(Trouble.ON_A_FIREGROUND, chunk.start, chunk.stop)
        for lost in chunks[place + 1 : place + 2] if chunk.cue is Cue.LOST_CONTACT else ():
            if lost.cue in CREWS | PEOPLE or (lost.cue is Cue.UNKNOWN and lost.pause):
                yield Match(Trouble.MISSING, chunk.start, lost.stop)
