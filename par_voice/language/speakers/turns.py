"""Who is speaking at each place. One key-up can hold two speakers, each with a turn."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from par_voice.language.grammar.chunk import Chunk, among
from par_voice.language.grammar.cues import CREWS, LINKS, Cue
from par_voice.language.speakers.address import Address, is_object, names_in, read_address

_THIRD_PERSON = {"is", "'s", "has", "was", "are", "needs", "will"}


@dataclass(frozen=True)
class Turn:
    """A run of names that says who is calling whom."""

    start: int = 0
    stop: int = 0
    address: Address = field(default_factory=Address)
    spoken_of: bool = False  # "Ladder 6 is on its way" may be said by anybody

    @property
    def crews(self) -> list[Chunk]:
        """Those that may be the speaker, the likeliest first. Failing a crew, an area."""
        address, speaker = self.address, self.address.speaker
        if speaker and speaker.name and speaker.cue is not Cue.AREA:
            return [speaker]
        if speaker and address.spelt_out:
            return [speaker] if speaker.cue is Cue.AREA else []
        crews = [name for name in (*address.called, *address.others) if name.cue in CREWS]
        areas = [name for name in (speaker, *address.others) if name and name.cue is Cue.AREA]
        return list({crew.name: crew for crew in crews[::-1]}.values()) or areas[:1]

    @property
    def unit(self) -> str | None:
        """The roster unit that speaks, if it can be only one."""
        crews = self.crews
        return crews[0].name if len(crews) == 1 and among(crews, Cue.UNIT, Cue.COMMAND) else None


def turns_in(chunks: Sequence[Chunk]) -> list[Turn]:
    runs: list[list[int]] = []
    for place in names_in(chunks):
        between = chunks[runs[-1][-1] + 1 : place] if runs else ()
        if runs and len(between) < 2 and all(chunk.cue in LINKS for chunk in between):
            runs[-1].append(place)
        elif not is_object(chunks, place) and not (runs and is_spoken_of(chunks, place)):
            runs.append([place])
    return [
        Turn(
            chunks[run[0]].start,
            chunks[run[-1]].stop,
            read_address(chunks[max(run[0] - 1, 0) : run[-1] + 1]),
            is_spoken_of(chunks, run[-1]),
        )
        for run in runs
    ]


def is_spoken_of(chunks: Sequence[Chunk], place: int) -> bool:
    following = chunks[place + 1 : place + 2]
    return not chunks[place].pause and any(c.words[0] in _THIRD_PERSON for c in following)


def turn_at(turns: Sequence[Turn], place: int) -> Turn:
    """The turn that holds this word: the last one before it, or else the first after it."""
    named = [turn for turn in turns if turn.crews or turn.address.spelt_out] or turns
    nearest = [turn for turn in reversed(named) if turn.start <= place]
    nearest = nearest or [turn for turn in named if not turn.spoken_of]
    # An area that comes later only says where the same speaker is.
    telling = (turn for turn in nearest if among(turn.crews, *CREWS) or turn.address.spelt_out)
    return next(telling, nearest[0] if nearest else Turn())
