"""A few words that belong together: a phrase, a name, a number or an unknown word."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from par_voice.incident.terms.roster import Role, Unit
from par_voice.language.grammar.cues import Cue, Topic
from par_voice.language.names.numbers import continues_number

_FIRST_PERSON = frozenset({"i", "we", "i'm", "we're", "i've", "we've", "my", "our"})


@dataclass(frozen=True)
class Chunk:
    cue: Cue
    words: tuple[str, ...]
    pause: str = ""  # after its last word
    start: int = 0  # the place of its first word in the transmission
    topic: Topic | None = None  # if it is harmless talk
    count: int | None = None
    name: str | None = None  # of a unit, a stranger, an area or a member
    inside: int = 0  # of a unit: how many people its PAR should count
    supervises: bool = False  # of a unit: its PAR may be an area's
    sure: bool = True
    alike: tuple[str, ...] = ()

    def naming(self, unit: Unit) -> "Chunk":
        supervises = unit.role is Role.SUPERVISOR
        return replace(self, name=unit.name, inside=unit.inside, supervises=supervises)

    @property
    def stop(self) -> int:
        return self.start + len(self.words)

    @property
    def bare(self) -> bool:
        """Whether it is nothing but a number."""
        return all(map(continues_number, self.words))

    @property
    def first_person(self) -> bool:
        return self.words[0] in _FIRST_PERSON


def among(chunks: Iterable[Chunk], *cues: Cue) -> bool:
    return any(chunk.cue in cues for chunk in chunks)


def telling(chunks: Iterable[Chunk], *cues: Cue) -> bool:
    """As `among`, but not in harmless talk: the "no" of "no injuries" denies nothing else."""
    return any(chunk.cue in cues and not chunk.topic for chunk in chunks)


def clause_start(chunks: Sequence[Chunk], place: int, pauses: str = ",.?") -> int:
    """Where the clause that holds this place begins."""
    while place and not (chunks[place - 1].pause and chunks[place - 1].pause in pauses):
        place -= 1
    return place


def clause_end(chunks: Sequence[Chunk], place: int, pauses: str = ",.?") -> int:
    """Just past the clause that holds this place."""
    while place < len(chunks) - 1 and not (chunks[place].pause and chunks[place].pause in pauses):
        place += 1
    return place + 1


def before(chunks: Sequence[Chunk], place: int, pauses: str = ",.?") -> Sequence[Chunk]:
    """What leads up to this place in its clause."""
    return chunks[clause_start(chunks, place, pauses) : place]


def words_of(chunks: Iterable[Chunk]) -> list[str]:
    return [word for chunk in chunks for word in chunk.words]


def clause(chunks: Sequence[Chunk], place: int) -> Sequence[Chunk]:
    return chunks[clause_start(chunks, place) : clause_end(chunks, place)]


def is_asked(chunks: Sequence[Chunk], place: int) -> bool:
    """Whether this place's clause ends in a question mark."""
    return clause(chunks, place)[-1].pause == "?"
