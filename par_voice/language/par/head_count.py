"""How many people a report counts."""

from collections.abc import Sequence
from dataclasses import dataclass

from par_voice.language.grammar.chunk import Chunk, among, words_of
from par_voice.language.grammar.cues import COUNTS, Cue
from par_voice.language.par.statements import Statement, is_posted, may_count_things

TOTALS = (Cue.HEADCOUNT, Cue.PAIR, Cue.OFFICER_PLUS)
NUMBERS = (*TOTALS, Cue.NUMBER, Cue.INSIDE, Cue.OUTSIDE, Cue.DRIVER_COUNTED)


@dataclass(frozen=True)
class Tally:
    count: int | None = None
    outside: int | None = None  # how many more are outside; none more if the count includes them
    plain: bool = True  # no other number competes with it


def people(chunk: Chunk) -> int:
    if chunk.cue is Cue.PAIR:
        return 2
    return 1 if chunk.count is None else chunk.count + (chunk.cue is Cue.OFFICER_PLUS)


def tally(statement: Statement, names: Sequence[Chunk]) -> Tally:
    expected = names[0].inside if names else 0  # a part alone may be all of those inside
    head, around = statement.head, statement.around
    totals = [] if head.count is None else [head.count]
    parts: list[int] = []
    outside: list[int] = []
    plain = not (totals and _runs_on(statement))
    if totals and head.words[-1] in ("inside", "in"):  # "three inside, driver outside"
        totals, parts = [], totals
    for place, chunk in enumerate(around):
        following = around[place + 1 : place + 2]
        if chunk.cue is Cue.OWN_COUNT:  # "two of ours and two from the truck"
            return Tally(chunk.count)
        if chunk.words[-1] == "total" and 0 < (chunk.count or 0) < expected:
            return Tally(chunk.count)  # short, whatever its parts
        if chunk.cue is Cue.OUTSIDE:
            outside.append(people(chunk))
        elif chunk.cue is Cue.INSIDE or is_posted(chunk, following):
            parts.append(people(chunk))
        elif chunk.cue in (*TOTALS, *COUNTS) and not _is_denied(statement, place):
            totals.append(people(chunk))
            # "We have three windows out", or a number before the call sign, may count anything.
            plain &= chunk.cue is not Cue.NUMBER
            plain &= not may_count_things(chunk, following)
            plain &= not any(name in statement.lead[place:] for name in names)
    # "Three out" may leave one inside.
    came_out = any(c.cue is Cue.OUTSIDE and c.count and c.words[-1] == "out" for c in around)
    if outside and not parts and (came_out or (not totals and sum(outside) > 1)):
        plain &= sum(outside) >= max([*totals, expected, 1])
    if not totals and not parts:
        return Tally(plain=plain)
    if not totals:
        whole = len(parts + outside) > 1 or sum(parts) >= expected or among(around, Cue.INSIDE)
        return Tally(sum(parts), sum(outside) or None, whole)
    count, inside = totals[0], sum(parts)
    plain &= len(set(totals)) == 1
    if among(around, Cue.CIVILIAN_COUNTED):
        return Tally(max(count - 1, 0), None, plain or totals[1:] == [count - 1])
    if among(around, Cue.DRIVER_COUNTED) or (parts and outside and inside + sum(outside) == count):
        return Tally(count, 0, plain)
    plain &= not parts or inside == count or inside == expected < count
    # "Three with the driver at the pump" may or may not count the driver.
    with_them = not head.pause and words_of(statement.tail)[:1] == ["with"]
    plain &= not (with_them and among(statement.tail[:1], Cue.OUTSIDE) and count == expected)
    besides = parts or any(c.words[0] in ("inside", "plus", "not") for c in statement.tail[:1])
    return Tally(count, sum(outside) if besides and outside else None, plain)


def _is_denied(statement: Statement, place: int) -> bool:
    """The four in "PAR of two, not four"."""
    return place > 0 and statement.around[place - 1].words == ("not",)


def _runs_on(statement: Statement) -> bool:
    """ "PAR of three or four", "two and a half"."""
    words = [] if statement.head.pause else words_of(statement.tail[:3])
    ranges = words[:1] in (["or"], ["of"], ["to"]) and words[1:2] != ["command"]
    return ranges or " ".join(words).startswith("and a half")
