"""Why a PAR report is not certain.

A report is certain only if no reason in the table at the foot of this file applies. One reason is
any word that is not known to be harmless. The others give a doubt a better name, or catch harmless
words that are put together in a harmful way.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from par_voice.language.grammar.chunk import among, clause, words_of
from par_voice.language.grammar.cues import (
    ALARMS,
    ANSWERERS,
    CREWS,
    HAZARDS,
    LABELS,
    NAMES,
    PEOPLE,
    RESERVATIONS,
    Cue,
    Topic,
    Trouble,
)
from par_voice.language.grammar.slots import is_in_a_sentence
from par_voice.language.names.numbers import ONES
from par_voice.language.par.coverage import other_crews
from par_voice.language.par.head_count import NUMBERS
from par_voice.language.par.report_setting import Setting, quoted
from par_voice.language.speakers.address import is_object
from par_voice.language.speakers.turns import is_spoken_of

_TENSES = (Cue.PAST, Cue.FUTURE)


def _is_misheard(report: Setting) -> bool:
    return not report.head.sure or report.head.count == 0  # somebody is speaking


def _whose_is_unclear(report: Setting) -> bool:
    names, tail = report.subjects.names, report.tail
    if not report.subjects.sure or not all(name.sure for name in names):
        return True
    if not names:  # it passes for the answer of the crew just called, so it must hint at no other
        an_apparatus = not _apparatus(report).isdisjoint(words_of(report.statement.around))
        garbled = among(report.lead, Cue.UNKNOWN, Cue.NUMBER)
        return an_apparatus or garbled or among(report.statement.around, *CREWS)
    after = [chunk for chunk in report.lead if chunk.start >= names[0].stop][:2]
    if words_of(after[:1]) == ["'s"] and after[-1].topic in (Topic.GEAR, Topic.NEED):
        return True  # "Engine 5's relief"
    if _is_only_spoken_of(report):
        return True
    # "Two, all accounted for" may give a count, and not Rescue 2's call sign.
    if " ".join(names[0].words) in (*ONES, *"0123456789") and names[0].pause:
        return report.tally.count is None
    # "Engine 5, PAR of four, this is Ladder 6" was said to Engine 5.
    signed = [
        c for n, c in enumerate(tail) if not (is_in_a_sentence(tail, n) or is_object(tail, n))
    ]
    return not (report.readback or report.from_a_supervisor) and any(
        not c.bare or c.cue is Cue.UNIT for c in other_crews(signed, names)
    )


def _is_only_spoken_of(report: Setting) -> bool:
    """ "We're out and Engine 5 is in, PAR of four" sets the speaker apart from that crew."""
    lead, name, speaker = report.lead, report.subjects.names[0], report.subjects.address.speaker
    if name not in lead or name.cue not in CREWS or not is_spoken_of(lead, lead.index(name)):
        return False
    another = among(lead[:1], Cue.AREA) or (speaker is not None and speaker.name != name.name)
    return (another and report.head.first_person) or any(
        chunk.words[0] in ("we", "we're") for chunk in lead[: lead.index(name)]
    )


def _is_an_order(report: Setting) -> bool:
    """ "Exit with a PAR" and "working on PAR of four", where "out with a PAR" is an answer."""
    run_up, words = report.run_up, words_of(report.run_up)
    if any(chunk.cue is Cue.SUMMONS or chunk.topic is Topic.NEED for chunk in run_up):
        return True
    urged = ["please"] if report.head.words[0] != "with" else ["please", "now"]
    if any(word in urged for word in words_of(report.tail)[:1]):
        return True
    if not words or report.readback:
        return False
    if words[0] in ("you", "you're"):
        return True
    if report.head.words[0] in ("a", "par"):
        its_task = run_up[-1].topic is Topic.TASK and report.head.words[0] == "a"
        return its_task or words[-1] in ("on", "for", "to", "of", "get")
    states = any(word in report.listed("states") or word.endswith(("ing", "ed")) for word in words)
    states |= run_up[0].cue in NAMES or run_up[0].topic is Topic.COURTESY
    return report.head.words[0] == "with" and not (states or words[0] in report.listed("places"))


def _numbers_disagree(report: Setting) -> bool:
    shared = len(report.subjects.names) > 1 and not among(report.lead, Cue.AREA)
    return not report.tally.plain or (shared and report.tally.count is not None)


def _counts_others(report: Setting) -> bool:
    """ "Engine 5 is with Ladder 6, PAR of four" leaves open whose four they are."""
    lead, names = report.lead, report.subjects.names
    beside = [chunk for n, chunk in enumerate(lead) if is_object(lead, n)]
    if report.from_a_supervisor:
        return among(beside, *CREWS)
    attached = report.attached if report.tally.count is not None else ()
    beside = [*(() if report.head.first_person else beside), *attached]
    return bool(other_crews(beside, names)) or among(attached, Cue.CIVILIAN)


def _is_of_civilians_or_things(report: Setting) -> bool:
    """ "All accounted for" can be said of residents or tools as well as of a crew."""
    own, last = report.listed("own_crew"), report.run_up[-1:]
    if report.has(Cue.CIVILIAN):
        return True
    takes_a_subject = report.head.words[0] in ("is", "are", "'s", "has", "have", "accounted")
    if takes_a_subject and among(last, Cue.AREA):
        return not report.from_a_supervisor  # "Engine 5, interior is accounted for"
    if takes_a_subject and last and not among(last, *NAMES, Cue.READBACK, *RESERVATIONS):
        return last[0].words[-1] not in {"and", "both", "now", "also", "all", "you", *own}
    if not own.isdisjoint(report.head.words):
        return False
    if report.tally.count is None and not report.listed("search").isdisjoint(words_of(report.lead)):
        return True
    around = [*report.lead, *report.tail]
    for place, chunk in enumerate(around):
        opening = clause(around, place)[0]  # "we have the saws" and "in the house" are of the crew
        of_the_crew = opening.cue in ANSWERERS or opening.topic is Topic.TASK
        of_the_crew |= opening.words[0] in report.listed("states") | report.listed("places")
        a_thing = chunk.topic is Topic.GEAR or chunk.words[0] in report.listed("dwelling")
        a_thing |= chunk.cue is Cue.ALL_CLEAR
        if chunk.cue is Cue.CIVILIAN or (a_thing and not of_the_crew):
            return True
    return False


def _is_half_an_answer(report: Setting) -> bool:
    """ "Engine 5 accounted for" is an answer. "Crew intact" may be only part of one."""
    follows_a_name = among(report.statement.run_up[-1:], *ANSWERERS)
    whole = report.head.words[0] == "accounted" and follows_a_name
    return report.head.cue is Cue.HALF_REPORT and not whole


def _is_from_part_of_a_crew(report: Setting) -> bool:
    """ "Engine 5 hydrant" is one riding position. A supervisor's "my crew" is not the area."""
    head, names, count = report.head, report.subjects.names, report.tally.count
    if head.words[0] == "i'm" or head.words[:2] == ("i", "am"):
        return report.from_a_supervisor or "accounted" in head.words
    if any(name.supervises for name in names) and head.words[:2] == ("is", "accounted"):
        return True
    if report.from_a_supervisor:
        said = words_of(chunk for chunk in report.statement.whole if chunk.cue not in NAMES)
        return not {"crew", *report.listed("post"), *_apparatus(report)}.isdisjoint(said)
    positions = report.listed("riding_position")
    alone = report.listed("post") if all(chunk.pause for chunk in report.lead[-2:]) else ()
    listed = clause(report.tail, 0) if report.tail else ()  # "has PAR, nozzle and irons"
    if count is None and among(listed, Cue.AND) and {"and", *positions} >= set(words_of(listed)):
        return True
    pairs = pairwise(words_of(report.statement.whole))
    if count is None and any(post in positions and word == "crew" for post, word in pairs):
        return True
    return (count is None or not names or count < names[0].inside) and any(
        name.cue in CREWS and post.words[0] in (alone if name.pause else positions)
        for name, post in pairwise(report.lead)
    )


def _is_for_one_place(report: Setting) -> bool:
    """With no count, "PAR in the basement, checking upstairs" may leave out those elsewhere."""
    attached, words = report.attached, words_of(report.attached)
    if report.tally.count is not None or not attached or among(attached, *CREWS):
        return False
    if words[0] == "that" or (words[0] in ("on", "for") and words[-1] in report.listed("post")):
        return True
    limited = any(c.topic in LABELS or c.cue in (Cue.ASIDE, Cue.EVERYONE) for c in attached)
    if report.from_a_supervisor or words[0] == "for":
        return limited
    rest = " ".join(words_of(report.tail[len(attached) :]))
    return limited and re.search(r"checking (?!for)|working on", rest) is not None


def _may_name_its_speaker(report: Setting) -> bool:
    """With no call sign, "Ventilation, we have PAR" may not be the crew that was called."""
    if report.subjects.names or report.readback:
        return False
    lead = report.lead
    labels = (clause(lead, n) for n, chunk in enumerate(lead) if chunk.topic in LABELS)
    return "also" in words_of(report.statement.around) or any(
        not (said[0].first_person or said[0].words[0].endswith("ing") or "floor" in words_of(said))
        for said in labels
    )


def _is_loaded(report: Setting) -> bool:
    return bool(report.utterance.standing(Trouble.LOADED))


def _has_trouble(report: Setting) -> bool:
    utterance, head = report.utterance, report.head
    troubled = any(match.overlaps(head.start, head.stop) for match in utterance.troubles)
    return troubled or among(utterance.chunks, Cue.MAYDAY) or report.has(*ALARMS, *HAZARDS)


def _is_a_question(report: Setting) -> bool:
    """ "PAR of four, okay?", but not "PAR of four, can we get a fan?"."""
    tail = report.tail
    asked = [clause(tail, n) for n, chunk in enumerate(tail) if chunk.pause == "?"]
    plain = (any(c.topic is Topic.NEED or c.cue is Cue.HAIL for c in each) for each in asked)
    inverted = words_of(report.statement.run_up)[-1:] in (["have"], ["that"])  # "have we got PAR"
    inverted &= report.head.first_person
    return inverted or not all(plain) or report.has(Cue.QUESTION, Cue.HAIL)


def _count_may_be_misheard(report: Setting) -> bool:
    """A stray word where a count would be: "has PAR for", "has PAR, floor", "PAR with PAR"."""
    tail, words = report.tail, words_of(report.utterance.chunks)
    if report.tally.count is not None:
        return False
    if words[: report.head.start][-1:] == ["par"] and report.head.words[0] == "with":
        return True
    if not tail or tail[0].cue in (*NAMES, *NUMBERS):
        return False
    stray, following = tail[0], tail[1:2]
    if " ".join(stray.words) in ("of", "with", "for", "to", "at") and stray.topic is Topic.FILLER:
        return not any(c.cue in NAMES or c.words[0] in ("the", "a", "both") for c in following)
    if stray.words == ("on",):  # "has PAR on three" may be a floor
        return any(chunk.bare for chunk in following)
    alone = bool(stray.pause) and len(" ".join(stray.words)) <= len("three")
    usual = stray.topic in (Topic.COURTESY, Topic.WELL) or stray.words[0] in ("here", "now", "out")
    return alone and not usual


def _is_cut_off(report: Setting) -> bool:
    last = (chunk for chunk in report.tail[-1:] if chunk.topic is not Topic.PLACE)  # not "side A"
    return any(" ".join(chunk.words) in report.listed("unfinished") for chunk in last)


def _is_of_another_time(report: Setting) -> bool:
    """ "We'll be out with a PAR of four" is made of harmless words."""
    return among(report.run_up, *_TENSES) or report.has(*_TENSES)


def _apparatus(report: Setting) -> set[str]:
    return report.utterance.directory.types - {"chief"}  # which is how Command is addressed


class Reason(NamedTuple):
    shown: str  # on the board. {words} stands for those that are not known to be harmless
    applies: Callable[[Setting], bool]


# With one of these, the number may not be the crew's count, so a short one raises only a check.
DOUBTS_OF_THE_COUNT = (
    Reason("The word PAR or the count was not heard clearly", _is_misheard),
    Reason("It may have come from another crew", _whose_is_unclear),
    Reason("It was said to the crew, not by it", lambda r: r.subjects.called and not r.readback),
    Reason("It may be an order or a promise", _is_an_order),
    Reason("It may be about an earlier or a later time", _is_of_another_time),
    Reason("It was corrected", lambda report: report.has(Cue.CORRECTION)),
    Reason("Its numbers do not make one count", _numbers_disagree),
    Reason("It may count people from outside the crew", _counts_others),
    Reason("It may be about civilians or things", _is_of_civilians_or_things),
    Reason("It may speak for only part of the crew", _is_from_part_of_a_crew),
    Reason("It is only half an answer", _is_half_an_answer),
)
# With only these, a short count still calls for the RIC.
OTHER_DOUBTS = (
    Reason("Trouble was reported with it", _has_trouble),
    Reason("Its total takes in others", lambda r: r.has(Cue.OWN_COUNT, Cue.CIVILIAN_COUNTED)),
    Reason("It singles out a member", lambda report: report.has(*PEOPLE)),
    Reason("It may be a question", _is_a_question),
    Reason('It came with a reservation: "{words}"', lambda report: report.has(*RESERVATIONS)),
    Reason('Not understood: "{words}"', lambda report: bool(report.loose)),
    Reason("Its words may be bad news", _is_loaded),
    Reason("It may speak only for those in one place", _is_for_one_place),
    Reason("It gave no call sign, and may have come from another crew", _may_name_its_speaker),
    Reason("Its count may have been misheard", _count_may_be_misheard),
    Reason("It was cut off", _is_cut_off),
)


def doubt(report: Setting) -> tuple[str, bool]:
    """The first reason to doubt the report, if any, and whether its count is the crew's even so."""
    for reason in (*DOUBTS_OF_THE_COUNT, *OTHER_DOUBTS):
        if reason.applies(report):
            return reason.shown.format(words=quoted(report.loose)), reason in OTHER_DOUBTS
    return "", True
