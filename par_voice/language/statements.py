"""Divides a transmission into statements: each PAR phrase, with the words that belong to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from par_voice.language.address import names_in
from par_voice.language.chunk import Chunk, among, clause, clause_end, clause_start
from par_voice.language.cues import ANSWERERS, CREWS, NAMES, Cue

REPORTS = (Cue.REPORT, Cue.HALF_REPORT)
_HEADS = (
    *REPORTS,
    Cue.BARE_PAR,
    Cue.REQUEST,
    Cue.ROLL_CALL,
    Cue.PROMISE,
    Cue.NEGATIVE,
    Cue.ALL_ACCOUNTED,
    Cue.RETRACTION,
)
_COUNTS = (Cue.NUMBER, Cue.HEADCOUNT)
_GOES_WITH_NAMES = NAMES | {Cue.TO, Cue.FROM, Cue.AND, Cue.READBACK, Cue.CORRECTION}


@dataclass(frozen=True)
class Statement:
    lead: Sequence[Chunk]
    head: Chunk
    tail: Sequence[Chunk]


def divide(chunks: Sequence[Chunk]) -> list[Statement]:
    chunks = _with_implied_heads(chunks)
    heads = [place for place, chunk in enumerate(chunks) if _is_head(chunks, place)]
    statements: list[Statement] = []
    start = 0
    for head, following in zip(heads, [*heads[1:], None], strict=False):
        stop = next_start = len(chunks)
        if following is not None:
            nameless = not statements and not among(chunks[:head], *ANSWERERS)
            stop, next_start = _boundary(chunks, head, following, nameless)
        lead, exceptions = _without_exceptions(chunks[start:head])
        tail = [*chunks[head + 1 : stop], *exceptions]
        statements.append(Statement(lead, chunks[head], tail))
        start = next_start
    return statements


def _without_exceptions(lead: Sequence[Chunk]) -> tuple[Sequence[Chunk], Sequence[Chunk]]:
    """ "Everyone but Engine 8 has PAR" is read as "everyone has PAR but Engine 8"."""
    for start, chunk in enumerate(lead[:-1]):
        follows_all = start == 0 or lead[start - 1].cue in (Cue.EVERYONE, Cue.AREA, Cue.COMMAND)
        if chunk.cue is Cue.EXCEPTION and follows_all and lead[start + 1].cue in CREWS:
            stop = start + 2
            while stop < len(lead) and lead[stop].cue in (*CREWS, Cue.AND):
                stop += 1
            before = lead[: start - among(lead[start - 1 : start], Cue.EVERYONE)]
            rest = [*(before if among(before, Cue.AREA) else lead[:start]), *lead[stop:]]
            return rest, lead[start:stop]
    return lead, ()


def _is_head(chunks: Sequence[Chunk], place: int) -> bool:
    chunk = chunks[place]
    if chunk.cue not in _HEADS:
        return False
    if "par" in chunk.words:
        return True
    # "All occupants are accounted for" and "a child is missing" are not said of a crew.
    around = clause(chunks, place)
    of_a_crew = chunk.cue is Cue.NEGATIVE and not {"firefighter", "member"}.isdisjoint(chunk.words)
    if chunk.words[-1] == "missing" and chunk.count is None and len(chunk.words) == 2:
        before = chunks[clause_start(chunks, place) : place]
        if any(each.words[0] in ("the", "a") for each in before):
            return of_a_crew  # "the hydrant cap is missing"
    return of_a_crew or not among(around, Cue.CIVILIAN)


def _boundary(
    chunks: Sequence[Chunk], head: int, following: int, nameless: bool
) -> tuple[int, int]:
    """Where one statement's tail stops, and where the next one's lead starts."""
    names = [place for place in names_in(chunks) if head < place < following]
    if not names:
        return following, head + 1  # one speaker goes on: the words bear on both
    if nameless and chunks[head].pause != "." and chunks[names[0]].pause == ".":
        return names[0] + 1, names[0] + 1  # the call sign came last
    sentence = clause_start(chunks, names[-1], ".?")
    if sentence > head:
        return sentence, sentence
    start = names[-1]
    while start > head + 1 and chunks[start - 1].cue in _GOES_WITH_NAMES:
        if (
            chunks[start - 1].pause
            and chunks[start - 1].cue in CREWS
            and chunks[start].cue in CREWS
        ):
            break
        start -= 1
    opening = max(clause_start(chunks, start), head + 1)
    if opening > head + 1 or chunks[head].pause:
        return start, opening
    return start, start


def _with_implied_heads(chunks: Sequence[Chunk]) -> list[Chunk]:
    """Find the reports that leave the word PAR out, or put a pause before the count."""
    found: list[Chunk] = []
    for place, chunk in enumerate(chunks):
        last = found[-1] if found else None
        reported = among(found, *REPORTS, Cue.ALL_ACCOUNTED)
        if last and _completes(last, chunk, chunks, place):
            cue = Cue.HALF_REPORT if last.cue is Cue.HALF_REPORT else Cue.REPORT
            words, sure = last.words + chunk.words, last.sure and chunk.sure
            found[-1] = Chunk(cue, words, chunk.pause, chunk.count, sure=sure)
        elif last and chunk.cue in _COUNTS and chunk.pause and _corrects(last, reported):
            found.append(replace(chunk, cue=Cue.REPORT, sure=reported))
        elif last and chunk.cue in _COUNTS and last.cue in CREWS and reported:
            found.append(replace(chunk, cue=Cue.REPORT))  # "... Engine 1 with 3, Engine 7 with 2"
        elif _is_only_a_count(chunks, place):
            found.append(replace(chunk, cue=Cue.REPORT, sure=False))
        elif chunk.cue is Cue.INSIDE and not among(chunks, *REPORTS, Cue.BARE_PAR):
            whole = among(chunks[place + 1 : place + 2], Cue.OUTSIDE)
            found.append(replace(chunk, cue=Cue.REPORT) if whole else chunk)
        elif chunk.cue is Cue.LOST_CONTACT and among(chunks[place + 1 : place + 2], *CREWS):
            found.append(replace(chunk, cue=Cue.NEGATIVE))
        else:
            found.append(chunk)
    return found


def _completes(last: Chunk, chunk: Chunk, chunks: Sequence[Chunk], place: int) -> bool:
    """Whether this is the count of the report just before: "has PAR, three"."""
    if last.cue not in (*REPORTS, Cue.BARE_PAR) or last.count is not None or last.pause == "?":
        return False
    rest = chunks[place + 1 : clause_end(chunks, place)]
    return chunk.cue in _COUNTS and not (rest and among(chunks[place + 1 :], Cue.NUMBER))


def _is_only_a_count(chunks: Sequence[Chunk], place: int) -> bool:
    """Whether the transmission is no more than "Engine 7, crew of three"."""
    last = place == len(chunks) - 1 and chunks[place].cue in (*_COUNTS, Cue.INSIDE)
    return last and all(chunk.cue in _GOES_WITH_NAMES for chunk in chunks[:place])


def _corrects(last: Chunk, reported: bool) -> bool:
    return last.cue is Cue.CORRECTION or (reported and last.words == ("no",))
