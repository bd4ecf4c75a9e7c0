"""Reads one PAR report: its count, the crews that it covers, and how sure it is."""

import re
from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.messages import Kind, Message
from par_voice.language.address import about
from par_voice.language.chunk import Chunk, among, clause, clause_start, words_of
from par_voice.language.coverage import are_plain, covering, other_crews, units_among
from par_voice.language.cues import ANSWERERS, COUNTS, NAMES, RESERVATIONS, TROUBLE, Cue
from par_voice.language.statements import Statement
from par_voice.language.subjects import Subjects

_STILL_THE_CREW = ("and", "both", "now", "still", "crew", "crews", "members", "personnel")
_TENSES = (Cue.PAST, Cue.FUTURE)


def report(statement: Statement, subjects: Subjects) -> list[Message]:
    head, names = statement.head, subjects.names
    readback = _is_readback(statement, subjects)
    if not names and not head.sure:
        return []
    announced = subjects.address.from_command or among(statement.around, Cue.DISPATCH)
    if not names and announced and not readback:
        return [Message(Kind.ALL_ACCOUNTED)]
    count, outside, count_is_plain = _count(statement)
    # With a garbled call sign, "PAR of three" is not the plain answer of the crew just called.
    placed = subjects.sure and (bool(names) or not among(statement.lead, Cue.UNKNOWN, Cue.NUMBER))
    clear = placed and head.sure and count_is_plain and (readback or not subjects.called)
    unreserved = _lead_is_plain(statement) and _tail_is_plain(statement, names)
    unreserved &= not among(statement.around, *TROUBLE)
    if len(names) > 1 and count is not None:  # a total for several crews
        areas = [chunk for chunk in statement.lead if chunk.cue is Cue.AREA]
        if len(areas) == 1 and not statement.tail:
            total = about(Kind.PAR_REPORT, areas[0], clear and unreserved and are_plain(names))
            return [replace(total, count=count, named=units_among(names), readback=readback)]
        count, clear = None, False
    # A reservation cannot make a short count any less alarming: "we only have a PAR of two".
    short = count is not None and bool(names) and count + (outside or 0) < names[0].inside
    short &= among(statement.around, *RESERVATIONS, *TROUBLE)
    short &= not among(statement.around, *_TENSES, Cue.CORRECTION)
    short &= "plus" not in words_of(statement.lead)  # "me plus two"
    speaker = None if readback else subjects.address.speaking_unit
    messages = []
    for name in names or (None,):
        message = about(Kind.PAR_REPORT, name, clear and (unreserved or short))
        message = replace(message, count=count, outside=outside, readback=readback, speaker=speaker)
        messages.append(covering(message, statement.tail, names))
    return messages


def _is_readback(statement: Statement, subjects: Subjects) -> bool:
    """ "Copy, Engine 7 has PAR" may be the crew itself; either way the words say the same."""
    crew_speaks = subjects.address.spelt_out and subjects.address.speaking_unit is not None
    heard = among(statement.lead, Cue.READBACK)
    return heard and not crew_speaks and not (statement.head.first_person and not subjects.called)


def _count(statement: Statement) -> tuple[int | None, int | None, bool]:
    """The count, how many more are outside, and whether no other number competes with it."""
    head, around = statement.head, statement.around
    outside = next(
        (1 if c.count is None else c.count for c in around if c.cue is Cue.OUTSIDE), None
    )
    inside = next((c.count for c in around if c.cue is Cue.INSIDE), None)
    if head.count is not None:
        if "par" not in head.words and "accounted" not in head.words:
            return head.count, outside, True  # "three inside, driver outside"
        parts_agree = inside is None or outside is None or head.count in (inside, inside + outside)
        runs_on = not head.pause and _is_a_fraction_or_range(statement.tail)
        besides = any(chunk.words[0] in ("inside", "plus") for chunk in statement.tail[:1])
        return head.count, outside if besides else None, parts_agree and not runs_on
    numbers = [chunk for chunk in around if chunk.cue in (*COUNTS, Cue.INSIDE)]
    if not numbers:
        said = " ".join(words_of(around))
        return (2 if re.search(r"both (of us|members|firefighters)", said) else None), None, True
    plain = len(numbers) == 1 and numbers[0].cue is not Cue.NUMBER
    following = around[around.index(numbers[0]) + 1 :]  # "we have three windows out"
    plain &= bool(numbers[0].pause) or not among(following[:1], Cue.UNKNOWN)
    # Before the call sign, it may be a count of anything.
    plain &= not among(statement.lead[around.index(numbers[0]) :], *ANSWERERS)
    return numbers[0].count, outside if inside is not None else None, plain


def _is_a_fraction_or_range(tail: Sequence[Chunk]) -> bool:
    """ "PAR of three or four", "two and a half", or a number that stands alone after it."""
    words = words_of(tail[:3])
    if words[:1] in (["or"], ["of"]) or words[:3] == ["and", "a", "half"]:
        return words[:2] != ["of", "us"]
    return among(tail[:1], Cue.NUMBER) and bool(tail[0].pause)


def _lead_is_plain(statement: Statement) -> bool:
    lead, head = statement.lead, statement.head
    corrections = [place for place, chunk in enumerate(lead) if chunk.cue is Cue.CORRECTION]
    names = [place for place, chunk in enumerate(lead) if chunk.cue in ANSWERERS]
    start = clause_start(lead, names[-1], ".?") if names else 0
    if among(lead[max([start, *corrections]) :], *RESERVATIONS):
        return False
    if among(statement.run_up, *_TENSES, Cue.SUMMONS):
        return False
    last = lead[-1] if lead else None
    if last is None or last.pause or head.first_person:
        return head.cue is not Cue.HALF_REPORT
    if head.cue is Cue.HALF_REPORT:
        return head.words[0] == "accounted" and last.cue in ANSWERERS
    if head.words[0] in ("is", "are", "has") and last.cue not in ANSWERERS:
        return last.words[-1] in _STILL_THE_CREW  # not "the stairs are PAR"
    # An unknown word may be a request, a garbled "responding", or what is accounted for.
    return last.cue not in (Cue.UNKNOWN, Cue.CIVILIAN)


def _tail_is_plain(statement: Statement, own: Sequence[Chunk]) -> bool:
    """Whether nothing after the report doubts it. A doubt about another crew is not its own."""
    head, tail = statement.head, statement.tail
    for place, chunk in enumerate(tail):
        around = clause(tail, place)
        attached = not head.pause and clause_start(tail, place) == 0
        if chunk.cue is Cue.CORRECTION:
            return False
        if other_crews(around, own):
            continue
        if chunk.cue in RESERVATIONS or (chunk.cue in _TENSES and (attached or len(around) < 2)):
            return False
        # "Do you want us on the roof?" doubts nothing, but "correct?" does.
        if chunk.cue is Cue.QUESTION and not (len(around) > 2 and "you" in chunk.words):
            return False
    if head.count is not None or not tail:
        return True
    # Without a count, a stray word after the report may be the count, misheard.
    alone = len(clause(tail, 0)) == 1
    dangles = tail[0].words[0] in ("of", "with", "for", "to") and not among(tail[1:2], *NAMES)
    stray = tail[0].cue is Cue.UNKNOWN or (dangles and len(tail[0].words) == 1)
    return not (stray and (alone or not head.pause))
