"""Divides a transmission into statements: each PAR phrase, with the words that belong to it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from par_voice.language.grammar.chunk import Chunk, among, before, clause, clause_start, words_of
from par_voice.language.grammar.cues import (
    ANSWERERS,
    COUNTS,
    CREWS,
    LINKS,
    NAMES,
    REPORTS,
    Cue,
    Topic,
)
from par_voice.language.names.numbers import starts_number
from par_voice.language.speakers.address import names_in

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
_POSTS = ("on", "in", "at", "by", "up", "upstairs", "downstairs", "here")
_GOES_WITH_NAMES = NAMES | LINKS | {Cue.READBACK, Cue.CORRECTION}


@dataclass(frozen=True)
class Statement:
    lead: Sequence[Chunk]
    head: Chunk
    tail: Sequence[Chunk]

    @property
    def around(self) -> Sequence[Chunk]:
        return [*self.lead, *self.tail]

    @property
    def run_up(self) -> Sequence[Chunk]:
        """The part of the lead that no pause divides from the head."""
        return before(self.lead, len(self.lead))

    @property
    def whole(self) -> Sequence[Chunk]:
        return [*self.lead, self.head, *self.tail]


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
            opening = lead[:start]
            if among(opening, Cue.AREA) and opening[-1].cue is Cue.EVERYONE:
                opening = opening[:-1]  # a supervisor's "everyone" is only the area
            return [*opening, *lead[stop:]], lead[start:stop]
    return lead, ()


def _is_head(chunks: Sequence[Chunk], place: int) -> bool:
    chunk = chunks[place]
    if chunk.cue not in _HEADS:
        return False
    if chunk.cue is Cue.HALF_REPORT and chunk.topic and among(chunks, Cue.REPORT):
        return False  # "all present, PAR of four"
    # "All occupants are accounted for" is not said of a crew.
    return "par" in chunk.words or not among(clause(chunks, place), Cue.CIVILIAN)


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
        if found and _completes(last := found[-1], chunks, place):
            cue = Cue.HALF_REPORT if last.cue is Cue.HALF_REPORT else Cue.REPORT
            words, sure = last.words + chunk.words, last.sure and chunk.sure
            found[-1] = Chunk(cue, words, chunk.pause, last.start, count=chunk.count, sure=sure)
        else:
            found.append(_in_context(found, chunk, chunks[place + 1 :]))
    return found


def _in_context(earlier: Sequence[Chunk], chunk: Chunk, later: Sequence[Chunk]) -> Chunk:
    """The chunk as a head, if the words around it make it one."""
    last, reported = earlier[-1:], among(earlier, *REPORTS, Cue.ALL_ACCOUNTED)
    alone = not later and all(each.cue in _GOES_WITH_NAMES for each in earlier)
    as_report = replace(chunk, cue=Cue.REPORT)
    if chunk.cue in COUNTS:
        takes_back = among(last, Cue.RETRACTION) or words_of(last) == ["no"]
        corrects = among(last, Cue.CORRECTION) or (reported and takes_back)
        if corrects and alone:  # "Engine 7, make that three" is about an earlier transmission
            return replace(chunk, cue=Cue.RETRACTION)
        if corrects and chunk.pause:
            return replace(as_report, sure=reported)
        if reported and among(last, *CREWS):  # "... Engine 1 with 3, Engine 7 with 2"
            return as_report
    if chunk.cue is Cue.INSIDE and among(later[:1], Cue.OUTSIDE):  # "two inside, driver outside"
        return chunk if among([*earlier, *later], *REPORTS, Cue.BARE_PAR) else as_report
    if chunk.cue is Cue.BARE_PAR and not reported:  # "crew of four, PAR" or "PAR with Engine 7"
        lists_crews = words_of(later[:1]) == ["with"] and among(later[1:2], *CREWS)
        if among(earlier, Cue.HEADCOUNT, Cue.OFFICER_PLUS) or (
            lists_crews and among(earlier, Cue.AREA)
        ):
            return as_report
    return chunk


def _completes(last: Chunk, chunks: Sequence[Chunk], place: int) -> bool:
    """Whether this is the count of the report just before: "has PAR, three"."""
    if last.cue not in (*REPORTS, Cue.BARE_PAR) or last.count is not None or last.pause == "?":
        return False
    chunk, rest = chunks[place], chunks[place + 1 :]
    in_a_list = among(rest, Cue.NUMBER) or (among(rest[:1], Cue.AND) and among(rest[1:2], *CREWS))
    in_doubt = not chunk.pause and (in_a_list or may_count_things(chunk, rest[:1]))
    a_part = last.cue in REPORTS and is_posted(chunk, rest[:1])  # "has PAR, two on the roof"
    return chunk.cue in COUNTS and not in_doubt and not a_part


def may_count_things(number: Chunk, following: Sequence[Chunk]) -> bool:
    """Whether it runs on into what may be a noun: "we have three windows out"."""
    if number.pause or not starts_number(number.words[-1]) or is_posted(number, following):
        return False
    nouns = (Topic.PLACE, Topic.GEAR, Topic.CONDITION)
    return any(
        c.cue is Cue.UNKNOWN or (c.topic in nouns and (c.words[0][-1] == "s" or number.count == 1))
        for c in following
    )


def is_posted(number: Chunk, following: Sequence[Chunk]) -> bool:
    """Whether it says how many are in one place, or at one task."""
    where = (c.words[0] in _POSTS or (c.topic and c.words[0].endswith("ing")) for c in following)
    return number.cue in COUNTS and not number.pause and any(where)
