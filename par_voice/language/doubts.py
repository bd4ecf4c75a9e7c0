"""Why a PAR report is not certain.

A report is certain only if none of the reasons in `REASONS`, at the foot of this file, applies. The
last of them is any word that is not known to be harmless, so the others serve to name a doubt
well, or to catch harmless words that are put together in a harmful way.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from par_voice.language.address import is_object
from par_voice.language.chunk import Chunk, among, clause, words_of
from par_voice.language.coverage import other_crews
from par_voice.language.cues import (
    ALARMS,
    ANSWERERS,
    CREWS,
    HAZARDS,
    LINKS,
    NAMES,
    PEOPLE,
    RESERVATIONS,
    Cue,
    Topic,
)
from par_voice.language.numbers import digits
from par_voice.language.statements import Statement
from par_voice.language.subjects import Subjects, corrected
from par_voice.language.tally import NUMBERS, Tally
from par_voice.language.utterance import Utterance

# Chunks that are harmless by their cue, whatever their words.
_HARMLESS = {*NAMES, *LINKS, *NUMBERS, Cue.READBACK, Cue.ASIDE, Cue.ORDINARY, Cue.AFFIRMATION}
_HARMLESS |= {Cue.ALL_CLEAR, Cue.UNDER_CONTROL, Cue.REHAB, Cue.DEFENSIVE, Cue.OFFENSIVE}
_HARMLESS |= {Cue.ASSIGNMENT, Cue.RELEASE}
_HARMLESS -= {Cue.EVERYONE}  # "everyone's out" may be said of the residents
_TENSES = (Cue.PAST, Cue.FUTURE)
_OWN_PEOPLE = {"we", "we're", "we've", "i", "i've", "my", "our", "us", "crew", "crews", "members"}
_OWN_PEOPLE |= {"personnel", "firefighters", "hands", "guys", "men", "par", "companies"}
_STATES = {"is", "are", "'s", "has", "have", "we", "we're", "i", "i'm"}
_PLACES = {"out", "outside", "in", "inside", "on", "at", "up", "here", "clear", "all", "good"}
_UNFINISHED = {"a", "an", "the", "and", "of", "with", "for", "to", "from", "at", "my", "our", "is"}
_UNFINISHED |= {"i", "we", "we're", "i'm", "'s", "have", "has", "got", "well", "so", "need", "oh"}


@dataclass(frozen=True)
class Report:
    utterance: Utterance
    statement: Statement
    subjects: Subjects
    tally: Tally
    readback: bool

    @property
    def head(self) -> Chunk:
        return self.statement.head

    @cached_property
    def lead(self) -> Sequence[Chunk]:
        return corrected(self.statement.lead)

    @cached_property
    def run_up(self) -> Sequence[Chunk]:
        """The words that lead straight into the report, after any call sign."""
        run_up = () if self.head.first_person else self.statement.run_up
        names = [n for n, chunk in enumerate(run_up) if chunk in self.subjects.names]
        return run_up[names[-1] + 1 :] if names else run_up

    @cached_property
    def loose(self) -> list[Chunk]:
        """The chunks around the report that are not known to be harmless."""
        lead, tail = self.lead, self.statement.tail
        fixes = [n for n, chunk in enumerate(lead) if chunk.cue is Cue.CORRECTION]
        # What led up to a correction has been put right, and a hazard is why a PAR is given.
        taken_back = [c for c in lead[: max(fixes, default=0)] if c.words in (("no",), ("wait",))]
        allowed = [*taken_back, *(c for c in lead if c.cue in (Cue.CORRECTION, *HAZARDS))]
        if self.readback:
            allowed += [chunk for chunk in lead if chunk.words in (("you",), ("your",))]
        if among(self.subjects.names, Cue.AREA):
            allowed += [chunk for chunk in lead if chunk.cue is Cue.EVERYONE]
        allowed += _plainly_named(self)
        # "Still waiting on Engine 8" doubts only Engine 8.
        allowed += [
            chunk
            for n, chunk in enumerate(tail)
            if chunk.cue in (*RESERVATIONS, Cue.DISTRESS)
            and self.subjects.names
            and any(c.cue is Cue.UNIT for c in other_crews(clause(tail, n), self.subjects.names))
        ]
        return [c for c in (*lead, *tail) if not (c.topic or c.cue in _HARMLESS or c in allowed)]

    @cached_property
    def unknown(self) -> list[Chunk]:
        """Those too that stand by another report in the same transmission."""
        return [chunk for chunk in self.utterance.chunks if chunk.cue is Cue.UNKNOWN]

    def has(self, *cues: Cue) -> bool:
        return among(self.loose, *cues)


def _plainly_named(report: Report) -> list[Chunk]:
    """With a count, the speaker may give a name before the call sign, or list the whole crew."""
    lead, units = report.lead, {name.name for name in report.subjects.names}
    members = [chunk for chunk in report.statement.around if chunk.cue is Cue.MEMBER]
    people = (report.utterance.directory.called(member.words) for member in members)
    own = {person for each in people for person in each if person.unit in units}
    if report.tally.count is None or len(own) < len(members):
        return []
    if len(own) == report.tally.count:
        return members
    return [
        c
        for n, c in enumerate(lead)
        if c in members and (c.pause or among(lead[n + 2 : n + 3], *CREWS))
    ]


def _is_misheard(report: Report) -> bool:
    return not report.head.sure


def _may_be_another_crews(report: Report) -> bool:
    names = report.subjects.names
    if not report.subjects.sure or not all(name.sure for name in names):
        return True
    if names:  # "Two, all accounted for" may give a count, and not Rescue 2's call sign
        digit = names[0].bare and len(digits(names[0].words)) == 1 and names[0].words[0][-1] != "s"
        return digit and bool(names[0].pause) and report.tally.count is None
    # With no call sign, it passes for the answer of the crew just called.
    types = report.utterance.directory.types - {"chief"}
    garbled = among(report.lead, Cue.UNKNOWN, Cue.NUMBER) or not types.isdisjoint(
        words_of(report.lead)
    )
    return garbled or among(report.statement.around, *CREWS) or _has_another_subject(report)


def _is_said_to_the_crew(report: Report) -> bool:
    return report.subjects.called and not report.readback


def _is_an_order(report: Report) -> bool:
    """ "Come out with a PAR", where "we're out with a PAR" is an answer."""
    if any(c.cue is Cue.SUMMONS or c.topic is Topic.NEED for c in report.run_up):
        return True
    words = words_of(report.run_up)
    if not words or report.head.words[0] != "with" or report.readback:
        return False
    told = any(word in _STATES or word.endswith(("ing", "ed")) for word in words)
    return not (told or words[0] in _PLACES or report.run_up[0].cue in (*NAMES, Cue.ASIDE))


def _is_of_another_time(report: Report) -> bool:
    """ "We'll be out with a PAR of four" is made of harmless words."""
    return among(report.run_up, *_TENSES) or report.has(*_TENSES)


def _has_another_subject(report: Report) -> bool:
    """ "The stairs are PAR", "the ladder has PAR"."""
    last = report.run_up[-1] if report.run_up else None
    if last is None or last.cue in (*NAMES, Cue.READBACK, *RESERVATIONS):
        return False
    if report.head.words[0] not in ("is", "are", "'s", "has", "have", "accounted"):
        return False
    return last.words[-1] not in {"and", "both", "now", "also", "all", "you", *_OWN_PEOPLE}


def _may_be_of_others(report: Report) -> bool:
    """ "All accounted for" can be said of residents or tools as well as of a crew."""
    if report.has(Cue.CIVILIAN) or _has_another_subject(report):
        return True
    if not _OWN_PEOPLE.isdisjoint(report.head.words):
        return False
    around = [*report.lead, *report.statement.tail]
    return any(
        (chunk.topic is Topic.GEAR or chunk.cue in (Cue.CIVILIAN, Cue.ALL_CLEAR))
        or (chunk.words[0] in ("house", "building", "apartment", "apartments", "residence", "home"))
        for n, chunk in enumerate(around)
        if _STATES.isdisjoint(words_of(clause(around, n)[:1]))
        and not among(clause(around, n)[:1], *ANSWERERS)
        and clause(around, n)[0].topic is not Topic.TASK
        and clause(around, n)[0].words[0] not in _PLACES
    )


def _is_half_an_answer(report: Report) -> bool:
    """ "Engine 5 accounted for" is an answer. "Crew intact" may be only part of one."""
    if report.head.cue is not Cue.HALF_REPORT:
        return False
    return report.head.words[0] != "accounted" or not among(
        report.statement.run_up[-1:], *ANSWERERS
    )


def _is_of_part_of_the_crew(report: Report) -> bool:
    head, counted = report.head, report.tally.count is not None
    if head.words[0] in ("i'm", "i") and head.words[1:2] != ("have",) and "accounted" in head.words:
        return True
    if report.has(*PEOPLE):
        return True
    if any(name.cue is Cue.AREA or name.supervises for name in report.subjects.names):
        # A supervisor's "my crew" or "the engine" is not every crew of the area.
        one = {"crew", *report.utterance.directory.types} - {"chief"}
        said = words_of(c for c in report.statement.whole if c.cue not in NAMES)
        if head.words[0] == "i'm" or not one.isdisjoint(said):
            return True
    # "Engine 5 hydrant" is one riding position.
    pairs = zip(report.lead, report.lead[1:], strict=False)
    return not counted and any(
        name.cue in CREWS and not name.pause and post.words[0] in _POSITIONS for name, post in pairs
    )


_POSITIONS = {
    "nozzle",
    "hydrant",
    "irons",
    "can",
    "roof",
    "interior",
    "exterior",
    "inside",
    "outside",
}
_POSITIONS |= {"backup", "pump", "attack", "search", "vent", "hook", "door", "bucket"}


def _numbers_disagree(report: Report) -> bool:
    return not report.tally.plain or (
        report.tally.count is not None
        and len(report.subjects.names) > 1
        and not among(report.lead, Cue.AREA)
    )


def _count_may_be_misheard(report: Report) -> bool:
    """A stray word where a count would be: "has PAR too", "has PAR, floor"."""
    tail = report.statement.tail
    if report.tally.count is not None or not tail or tail[0].cue in NAMES:
        return False
    if tail[0].words[0] in ("of", "with", "for", "to") and tail[0].topic in (Topic.FILLER, None):
        return not (
            among(tail[1:2], *NAMES)
            or tail[0].cue in NUMBERS
            or words_of(tail[1:2]) in (["the"], ["a"], ["all"], ["both"])
        )
    if not report.head.pause and tail[0].words == ("on",) and tail[1:] and tail[1].bare:
        return True  # a floor, or a count
    short = len(tail[0].words) == 1 and len(tail[0].words[0]) <= 5 and bool(tail[0].pause)
    return (
        short
        and tail[0].topic not in (Topic.COURTESY, Topic.WELL)
        and tail[0].words[0] not in ("here", "now", "out")
    )


def _counts_another_crew(report: Report) -> bool:
    """ "Engine 5 is with Ladder 6, PAR of four" leaves open whose four they are."""
    names, lead, tail = report.subjects.names, report.lead, report.statement.tail
    if any(name.cue is Cue.AREA or name.supervises for name in names):
        return any(chunk.cue in CREWS and is_object(lead, n) for n, chunk in enumerate(lead))
    beside = [chunk for n, chunk in enumerate(lead) if is_object(lead, n)]
    if report.head.first_person:
        beside = []
    if tail and not report.head.pause and report.tally.count is not None:
        beside += clause(tail, 0)
    return bool(other_crews(beside, names))


def _has_trouble(report: Report) -> bool:
    utterance, head = report.utterance, report.head
    if any(match.overlaps(head.start, head.stop) for match in utterance.troubles):
        return True
    return among(utterance.chunks, Cue.MAYDAY) or report.has(*ALARMS, *HAZARDS)


def _is_cut_off(report: Report) -> bool:
    tail = report.statement.tail
    return (
        bool(tail)
        and tail[-1].words[-1] in _UNFINISHED
        and len(tail[-1].words) == 1
        and tail[-1].topic is not Topic.PLACE
    )


class Reason(NamedTuple):
    shown: str  # on the board, where {words} stands for those that are not harmless
    applies: Callable[[Report], bool]
    spoils_count: bool  # the number may not be this crew's count now, so a short one is no alarm


REASONS = (
    Reason("The word PAR or the count was not heard clearly", _is_misheard, True),
    Reason("It may have come from another crew", _may_be_another_crews, True),
    Reason("It was said to the crew, not by it", _is_said_to_the_crew, True),
    Reason("It may be an order to give a PAR", _is_an_order, True),
    Reason("It may be about an earlier or a later time", _is_of_another_time, True),
    Reason("It was corrected", lambda report: report.has(Cue.CORRECTION), True),
    Reason("Its numbers do not make one count", _numbers_disagree, True),
    Reason("It may count another crew's people", _counts_another_crew, True),
    Reason("It may be about civilians or things", _may_be_of_others, True),
    Reason("It is only half an answer", _is_half_an_answer, True),
    Reason("Trouble was reported with it", _has_trouble, False),
    Reason("It may be about only part of the crew", _is_of_part_of_the_crew, False),
    Reason("It may be a question", lambda report: report.has(Cue.QUESTION, Cue.HAIL), False),
    Reason('It came with a reservation: "{words}"', lambda r: r.has(*RESERVATIONS), False),
    Reason('Not understood: "{words}"', lambda report: bool(report.loose or report.unknown), False),
    Reason("Its count may have been misheard", _count_may_be_misheard, False),
    Reason("It was cut off", _is_cut_off, False),
)


def doubt(report: Report) -> tuple[str, bool]:
    """The first reason to doubt the report, if any, and whether its count is the crew's even so."""
    reasons = [reason for reason in REASONS if reason.applies(report)]
    if not reasons:
        return "", True
    words = words_of(report.loose or report.unknown)
    quoted = " ".join(words[:_MOST_QUOTED]) + ("..." if words[_MOST_QUOTED:] else "")
    return reasons[0].shown.format(words=quoted), not any(each.spoils_count for each in reasons)


_MOST_QUOTED = 6
