"""Tells when a unit that holds Command or accountability is speaking in that role.

Its call sign is still its own: it answers a PAR and calls a mayday like any other crew.
"""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.terms.roster import Role, Unit
from par_voice.language.grammar.chunk import Chunk, among, words_of
from par_voice.language.grammar.cues import CREWS, Cue
from par_voice.language.names.directory import Directory

_CHIEF_AND_AIDE = 2


def with_command(chunks: Sequence[Chunk], directory: Directory) -> list[Chunk]:
    """The chunks, with such a call sign cued as Command where it is one end of a call."""
    return [
        replace(chunk, cue=Cue.COMMAND) if _acts_as_command(chunks, place, directory) else chunk
        for place, chunk in enumerate(chunks)
    ]


def _acts_as_command(chunks: Sequence[Chunk], place: int, directory: Directory) -> bool:
    name = chunks[place]
    if (unit := _with_a_role(name, directory)) is None:
        return False
    following = chunks[place + 1 : place + 3]
    verb = following[1:] if words_of(following[:1]) == ["is"] else following
    if not name.pause and among(verb[:1], Cue.READBACK, Cue.REQUEST, Cue.ROLL_CALL):
        return not among(verb[1:], Cue.REPORT)  # "Engine 5 copies, PAR of four" is its own
    # A company may give its place or report to a supervisor. A chief is calling the area.
    ends = {*CREWS, Cue.EVERYONE, Cue.DISPATCH, *([Cue.AREA] if is_a_chief(name) else [])}
    for side in (following, chunks[max(place - 2, 0) : place][::-1]):
        for other in side[1:] if among(side[:1], Cue.TO, Cue.FROM) else side[:1]:
            senior = (rival := _with_a_role(other, directory)) and rival.role is Role.COMMAND
            junior = senior and (unit.role is not Role.COMMAND or not is_a_chief(name))
            if other.cue in ends and other.name != name.name and not junior:
                return True
    return False


def _with_a_role(name: Chunk, directory: Directory) -> Unit | None:
    unit = directory.units.get(name.name or "") if name.cue is Cue.UNIT else None
    return unit if unit and unit.role in (Role.COMMAND, Role.ACCOUNTABILITY) else None


def is_a_chief(name: Chunk) -> bool:
    """Whether it is Command itself or a chief's car, and not a company."""
    return name.inside <= _CHIEF_AND_AIDE
