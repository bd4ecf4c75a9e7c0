"""Reads one PAR report: its count, the crews that it covers, and how sure it is."""

from dataclasses import replace
from itertools import pairwise

from par_voice.incident.terms.messages import Kind, Message
from par_voice.language.grammar.chunk import among, words_of
from par_voice.language.grammar.cues import Cue
from par_voice.language.grammar.slots import is_in_a_sentence
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.par.coverage import are_plain, covering, doubted, units_among
from par_voice.language.par.doubts import doubt
from par_voice.language.par.head_count import tally
from par_voice.language.par.report_setting import Setting
from par_voice.language.par.statements import Statement
from par_voice.language.par.subjects import Subjects
from par_voice.language.speakers.address import about

_FLOORS = {"first": "1", "second": "2", "third": "3", "fourth": "4", "fifth": "5"}
_LONGEST_AREA = 3  # words


def report(utterance: Utterance, statement: Statement, subjects: Subjects) -> list[Message]:
    names, readback = subjects.names, _is_readback(statement, subjects)
    if not names and not statement.head.sure:
        return []
    announced = subjects.address.from_command or among(statement.around, Cue.DISPATCH)
    if not names and announced and not readback:
        return [Message(Kind.ALL_ACCOUNTED)]
    counted = tally(statement, names)
    why, firm = doubt(Setting(utterance, statement, subjects, counted, readback))
    said = Message(
        Kind.PAR_REPORT,
        count=counted.count,
        outside=counted.outside,
        sure=not why,
        doubt=why,
        firm=firm and bool(why) and counted.count is not None,
        readback=readback,
        speaker=None if readback else subjects.address.speaking_unit,
    )
    if not names:
        return [replace(said, place=_place(utterance, statement))]
    if len(names) > 1 and counted.count is not None:  # a total for several crews
        areas = [chunk for chunk in statement.lead if chunk.cue is Cue.AREA]
        if len(areas) == 1 and not statement.tail and are_plain(names):
            return [replace(said, area=areas[0].name, named=units_among(names))]
        said = replace(doubted(said, "One count was given for several crews"), count=None)
    messages = []
    for name in names:
        who = about(Kind.PAR_REPORT, name)
        message = replace(
            said, unit=who.unit, area=who.area, stranger=who.stranger, alike=who.alike
        )
        message = covering(message, statement.tail, names)
        if name.supervises and len(names) > 1:  # "Battalion 7 and Engine 8 have PAR"
            message = replace(message, named=units_among([n for n in names if n is not name]))
        if message.area and not message.named:  # "Engine 8 is in rehab, Division 2 has PAR"
            lead = statement.lead
            apart = units_among([c for n, c in enumerate(lead) if is_in_a_sentence(lead, n)])
            message = replace(message, excepted=tuple(dict.fromkeys(message.excepted + apart)))
        messages.append(message)
    return messages


def _is_readback(statement: Statement, subjects: Subjects) -> bool:
    """ "Copy, Engine 7 has PAR" may be the crew itself; either way the words say the same."""
    crew_speaks = subjects.address.spelt_out and subjects.address.speaking_unit is not None
    heard = among(statement.lead, Cue.READBACK)
    return heard and not crew_speaks and not (statement.head.first_person and not subjects.called)


def _place(utterance: Utterance, statement: Statement) -> str | None:
    """The area that the answer mentions, if any. A floor is its division, if that has crews."""
    directory, words = utterance.directory, tuple(words_of(statement.around))
    for start in range(len(words)):
        for size in range(_LONGEST_AREA, 0, -1):
            if area := directory.areas.get(words[start : start + size]):
                return area
    floors = (_FLOORS.get(word) for word, then in pairwise(words) if then == "floor")
    divisions = (directory.areas.get(("division", floor or "")) for floor in floors)
    assigned = {unit.assignment for unit in directory.units.values()}
    return next((area for area in divisions if area in assigned), None)
