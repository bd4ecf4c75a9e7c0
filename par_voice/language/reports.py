"""Reads one PAR report: its count, the crews that it covers, and how sure it is."""

import re
from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.messages import Kind, Message
from par_voice.language.address import about
from par_voice.language.chunk import Chunk, among, clause, clause_start
from par_voice.language.cues import ANSWERERS, CREWS, NAMES, Cue
from par_voice.language.statements import Statement
from par_voice.language.subjects import Subjects

_RESERVATIONS = (Cue.NEGATION, Cue.EXCEPTION, Cue.DOUBT, Cue.LOST_CONTACT, Cue.HEDGE)
_STILL_THE_CREW = ("and", "both", "now", "still", "crew", "crews", "members", "personnel")
_TENSES = (Cue.PAST, Cue.FUTURE)
_TROUBLE = (Cue.MAYDAY, Cue.GARBLED_MAYDAY, Cue.DISTRESS)
_NUMBERS = (Cue.HEADCOUNT, Cue.INSIDE, Cue.NUMBER)


def report(statement: Statement, subjects: Subjects) -> list[Message]:
    head, names = statement.head, subjects.names
    readback = _is_readback(statement, subjects)
    if not names and not head.sure:
        return []
    if not names and _from_command(subjects) and not readback:
        return [Message(Kind.ALL_ACCOUNTED)]
    own = {name.name for name in names}
    count, outside, count_is_plain = _count(statement)
    # With a garbled call sign, "PAR of three" is not the plain answer of the crew just called.
    placed = subjects.sure and (bool(names) or not among(statement.lead, Cue.UNKNOWN, Cue.NUMBER))
    clear = placed and head.sure and count_is_plain and (readback or not subjects.called)
    unreserved = _lead_is_plain(statement) and _tail_is_plain(statement, own)
    unreserved &= not among([*statement.lead, *statement.tail], *_TROUBLE)
    if len(names) > 1 and count is not None:  # a total for several crews
        count, clear = None, False
    # A reservation cannot make a short count any less alarming: "we only have a PAR of two".
    short = count is not None and bool(names) and count + (outside or 0) < names[0].inside
    short &= not among([*statement.lead, *statement.tail], *_TENSES, Cue.CORRECTION)
    speaker = None if readback else subjects.address.speaking_unit
    messages = []
    for name in names or (None,):
        message = about(Kind.PAR_REPORT, name, clear and (unreserved or short))
        message = replace(message, count=count, outside=outside, readback=readback, speaker=speaker)
        messages.append(_covering(message, statement.tail, own))
    return messages


def _from_command(subjects: Subjects) -> bool:
    speaker = subjects.address.speaker
    return speaker is not None and speaker.cue is Cue.COMMAND


def _is_readback(statement: Statement, subjects: Subjects) -> bool:
    """ "Copy, Engine 7 has PAR" may be the crew itself; either way the words say the same."""
    crew_speaks = subjects.address.spelt_out and subjects.address.speaking_unit is not None
    heard = among(statement.lead, Cue.READBACK)
    return heard and not crew_speaks and not (statement.head.first_person and not subjects.called)


def _count(statement: Statement) -> tuple[int | None, int | None, bool]:
    """The count, how many more are outside, and whether no other number competes with it."""
    head, around = statement.head, [*statement.lead, *statement.tail]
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
    numbers = [chunk for chunk in around if chunk.cue in _NUMBERS]
    if not numbers:
        said = " ".join(word for chunk in around for word in chunk.words)
        return (2 if re.search(r"both (of us|members|firefighters)", said) else None), None, True
    plain = len(numbers) == 1 and numbers[0].cue is not Cue.NUMBER
    return numbers[0].count, outside if inside is not None else None, plain


def _is_a_fraction_or_range(tail: Sequence[Chunk]) -> bool:
    """ "PAR of three or four", "two and a half", or a number that stands alone after it."""
    words = [word for chunk in tail[:3] for word in chunk.words]
    if words[:1] in (["or"], ["of"]) or words[:3] == ["and", "a", "half"]:
        return words[:2] != ["of", "us"]
    return among(tail[:1], Cue.NUMBER) and bool(tail[0].pause)


def _lead_is_plain(statement: Statement) -> bool:
    lead, head = statement.lead, statement.head
    corrections = [place for place, chunk in enumerate(lead) if chunk.cue is Cue.CORRECTION]
    names = [place for place, chunk in enumerate(lead) if chunk.cue in ANSWERERS]
    start = clause_start(lead, names[-1], ".?") if names else 0
    if among(lead[max([start, *corrections]) :], *_RESERVATIONS):
        return False
    if among(lead[clause_start(lead, len(lead)) :], *_TENSES, Cue.SUMMONS):
        return False
    last = lead[-1] if lead else None
    if last is None or last.pause or head.first_person:
        return head.cue is not Cue.HALF_REPORT
    if head.cue is Cue.HALF_REPORT:
        return head.words[0] == "accounted" and last.cue in ANSWERERS
    if head.words[0] in ("is", "are", "has") and last.cue not in ANSWERERS:
        return last.words[-1] in _STILL_THE_CREW  # not "the stairs are PAR"
    # An unknown verb may be a request, and an unknown noun may be what is accounted for.
    return last.cue not in (Cue.UNKNOWN, Cue.CIVILIAN) or head.words[0] == "with"


def _tail_is_plain(statement: Statement, own: set[str | None]) -> bool:
    """Whether nothing after the report doubts it. A doubt about another crew is not its own."""
    head, tail = statement.head, statement.tail
    for place, chunk in enumerate(tail):
        around = clause(tail, place)
        attached = not head.pause and clause_start(tail, place) == 0
        if chunk.cue is Cue.CORRECTION:
            return False
        if _other_crews(around, own):
            continue
        if chunk.cue in _RESERVATIONS or (chunk.cue in _TENSES and (attached or len(around) < 2)):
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


def _other_crews(chunks: Sequence[Chunk], own: set[str | None]) -> list[Chunk]:
    return [chunk for chunk in chunks if chunk.cue in CREWS and chunk.name not in own]


def _covering(message: Message, tail: Sequence[Chunk], own: set[str | None]) -> Message:
    """Sort the crews named after a report into those vouched for and those excepted."""
    named: list[str] = []
    excepted: list[str] = []
    plain, excepting = True, False
    for place, chunk in enumerate(tail):
        around = clause(tail, place)
        reservations = [c for c in around if c.cue in _RESERVATIONS and c.words != ("only",)]
        # "With Engine 5 but not Engine 8" vouches for one; "Engine 8 has not answered" for none.
        leads = bool(reservations) and not _other_crews(
            around[around.index(reservations[0]) :], own
        )
        excepting |= chunk in reservations or leads or (chunk.pause == "?" and chunk.cue in CREWS)
        if chunk.cue is Cue.UNKNOWN and not reservations:
            plain = False  # it may be a garbled call sign, which would narrow the report
        elif chunk.cue in CREWS and chunk.name not in own:
            plain &= chunk.cue is Cue.UNIT and chunk.sure and not chunk.alike
            if chunk.cue is Cue.UNIT and chunk.name:
                (excepted if excepting else named).append(chunk.name)
    sure = message.sure and (plain or not message.area)
    return replace(message, sure=sure, named=tuple(named), excepted=tuple(excepted))
