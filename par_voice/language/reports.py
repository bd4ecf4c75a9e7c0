"""Reads one PAR report: its count, the crews that it covers, and how sure it is."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.messages import Kind, Message
from par_voice.language.address import about
from par_voice.language.chunk import Chunk, among, clause, clause_start
from par_voice.language.cues import ANSWERERS, CREWS, NAMES, Cue
from par_voice.language.statements import Statement
from par_voice.language.subjects import Subjects

_RESERVATIONS = (Cue.NEGATION, Cue.DOUBT, Cue.LOST_CONTACT, Cue.HEDGE)
_TROUBLE = (Cue.MAYDAY, Cue.GARBLED_MAYDAY, Cue.DISTRESS)
_NUMBERS = (Cue.HEADCOUNT, Cue.INSIDE, Cue.NUMBER)


def report(statement: Statement, subjects: Subjects) -> list[Message]:
    head, lead = statement.head, statement.lead
    if not head.sure and not subjects.names:
        return []
    count, outside, count_is_plain = _count(statement)
    readback = _is_readback(statement, subjects)
    sure = (
        subjects.sure
        and head.sure
        and count_is_plain
        and _lead_is_plain(statement)
        and (readback or not subjects.called)
        and (count is None or len(subjects.names) < 2)  # a total for several crews
        and not among([*lead, *statement.tail], *_TROUBLE)
    )
    messages = []
    for name in subjects.names or (None,):
        message = about(Kind.PAR_REPORT, name, sure)
        shared = len(subjects.names) > 1
        message = replace(message, count=None if shared else count, outside=outside)
        speaker = None if readback else subjects.address.speaking_unit
        message = replace(message, readback=readback, speaker=speaker)
        messages.append(_with_tail(message, statement, subjects))
    # With a garbled call sign, "PAR of three" is not the plain answer of the crew just called.
    if not subjects.names and among(lead, Cue.UNKNOWN, Cue.NUMBER):
        return [replace(message, sure=False) for message in messages]
    if not subjects.names and _from_command(subjects):
        return [Message(Kind.ALL_ACCOUNTED)] if not readback else messages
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
        return head.count, None, parts_agree and not runs_on
    numbers = [chunk for chunk in around if chunk.cue in _NUMBERS]
    if not numbers:
        both = any("both" in chunk.words for chunk in around)
        return (2 if both and not among(around, Cue.AND) else None), None, True
    plain = len(numbers) == 1 and numbers[0].cue is not Cue.NUMBER
    return numbers[0].count, outside if inside is not None else None, plain


def _is_a_fraction_or_range(tail: Sequence[Chunk]) -> bool:
    """ "PAR of three out of four", "three or four", or a number that stands alone after it."""
    words = [word for chunk in tail[:3] for word in chunk.words]
    if words[:1] in (["or"], ["of"]) or words[:3] == ["and", "a", "half"]:
        return words[:2] != ["of", "us"]
    if words[:2] == ["out", "of"]:
        return among(tail[2:3], Cue.NUMBER)
    return among(tail[:1], Cue.NUMBER) and bool(tail[0].pause)


def _lead_is_plain(statement: Statement) -> bool:
    lead, head = statement.lead, statement.head
    corrections = [place for place, chunk in enumerate(lead) if chunk.cue is Cue.CORRECTION]
    names = [place for place, chunk in enumerate(lead) if chunk.cue in ANSWERERS]
    start = clause_start(lead, names[-1], ".?") if names else 0
    if among(lead[max([start, *corrections]) :], *_RESERVATIONS):
        return False
    last = lead[-1] if lead else None
    if last is None or last.pause or head.first_person:
        return head.cue is Cue.REPORT
    if head.cue is Cue.HALF_REPORT:
        return head.words[0] == "accounted" and last.cue in ANSWERERS
    # An unknown verb may be a request, and an unknown noun may be what is accounted for.
    return last.cue not in (Cue.UNKNOWN, Cue.SUMMONS, Cue.CIVILIAN) or head.words[0] == "with"


def _with_tail(message: Message, statement: Statement, subjects: Subjects) -> Message:
    """Sort the crews named after a report into those vouched for and those excepted."""
    head, tail = statement.head, statement.tail
    own = {name.name for name in subjects.names}
    named, excepted, sure, reserved = [], [], message.sure, False
    for place, chunk in enumerate(tail):
        crews = [c for c in clause(tail, place) if c.cue in CREWS and c.name not in own]
        if chunk.cue in _RESERVATIONS:
            reserved = True
            sure &= bool(crews)
        elif chunk.cue in (Cue.CORRECTION, Cue.QUESTION):
            sure &= chunk.cue is Cue.QUESTION and (bool(crews) or _asks_for_work(tail, place))
        elif chunk in crews:
            around = clause(tail, place)
            vouched = not reserved and all(_only_lists(each) for each in around)
            if chunk.cue is Cue.UNIT:
                (named if vouched else excepted).append(chunk.name or "")
            if message.area:
                sure &= chunk.cue is Cue.UNIT and chunk.sure and not (vouched and chunk.alike)
        elif message.area and chunk.cue is Cue.UNKNOWN:
            sure = False  # it may be a garbled call sign, which would narrow the report
    # Without a count, a word stuck to the report may be the count, misheard.
    if head.count is None and tail and len(clause(tail, 0)) == 1:
        sure &= tail[0].cue not in (Cue.UNKNOWN, Cue.TO) and tail[0].words not in _DANGLING
    if head.count is None and not head.pause and tail:
        sure &= tail[0].cue is not Cue.UNKNOWN and not (tail[0].words in _DANGLING and not named)
    return replace(message, sure=sure, named=tuple(named), excepted=tuple(excepted))


_DANGLING = (("of",), ("with",), ("for",))


def _only_lists(chunk: Chunk) -> bool:
    return chunk.cue in (*NAMES, Cue.AND, Cue.FROM, Cue.ORDINARY) and chunk.pause != "?"


def _asks_for_work(tail: Sequence[Chunk], place: int) -> bool:
    """ "Do you want us on the roof?" doubts nothing, but "correct?" does."""
    return len(clause(tail, place)) > 2 and "you" in tail[place].words
