"""Requests for a PAR: of whom it is asked, and what a bare reply would mean."""

import re
from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message, Question
from par_voice.language.grammar.chunk import among, before, is_asked, telling, words_of
from par_voice.language.grammar.cues import ANSWERERS, LINKS, NAMES, REPORTS, Cue, Topic
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.par.statements import Statement
from par_voice.language.par.subjects import Subjects
from par_voice.language.speakers.address import about

_LATER = {"after", "when", "once", "soon", "whenever"}
_OPENS_A_QUESTION = {"do", "are", "is", "you", "y'all", "everyone", "everybody"}
_ASKS_ANOTHER_THING = {"copy", "the", "can", "could", "will", "would"}
_OF_A_CREW = {"par", "crew", "anyone", "anybody"}
_PLAIN = (Topic.COURTESY, Topic.FILLER, Topic.PLACE)


def request(utterance: Utterance, statement: Statement, subjects: Subjects) -> list[Message]:
    types = utterance.directory.types
    address, lead, head = subjects.address, statement.lead, statement.head
    if telling(statement.run_up, Cue.NEGATION) or _is_for_later(statement, subjects):
        return []
    to_dispatch = address.from_command and among(address.called, Cue.DISPATCH)
    if to_dispatch and not among(subjects.names, *ANSWERERS) and not among(lead, Cue.EVERYONE):
        # "Dispatch from Command, I'm starting a PAR"
        return [Message(Kind.PAR_REQUEST, everyone=True)] if head.cue is Cue.REQUEST else []
    upward = among(address.called, Cue.COMMAND, Cue.DISPATCH)
    if upward and address.speaker and (address.spelt_out or not subjects.names):
        return []  # a reminder to Command, or a crew's "stand by for our PAR"
    if head.cue is Cue.ROLL_CALL and (among(lead, Cue.DISPATCH) or not among(lead, *NAMES)):
        return []
    if words_of(statement.run_up)[-2:] in (["did", "a"], ["took", "a"], ["done", "a"]):
        return []  # "the manager did a head count"
    if not subjects.names and among(lead, Cue.DISPATCH):
        return []
    if not subjects.names and among(lead, Cue.COMMAND):
        return [Message(Kind.PAR_REQUEST, everyone=True)]
    if not subjects.names and lead and any(c.words[0] in types for c in lead[-3:]):
        return [Message(Kind.CALL)]  # "Ladder, you got PAR?" is to one crew, but which is not said
    question = _question(statement)
    if not subjects.names and question and _OF_A_CREW.isdisjoint(head.words):
        return []  # "how many?" is asked of many things
    if not subjects.names and question is Question.MISSING and "you" not in head.words:
        return []  # and "anybody missing?" of residents
    bare = head.cue is Cue.BARE_PAR and _is_plain(statement) and not is_question(statement)
    return [
        replace(
            about(Kind.PAR_REQUEST, name, subjects.sure),
            alike=(),
            speaker=address.speaking_unit,
            question=question,
            count=head.count if question is Question.WHOLE else None,
            bare=bare,
        )
        for name in subjects.names or (None,)
    ]


def is_question(statement: Statement) -> bool:
    lead, head, tail = statement.lead, statement.head, statement.tail
    if head.pause == "?" or (not head.pause and tail and is_asked(tail, 0)):
        return True
    sentence = before(lead, len(lead), ".?")
    inverted = bool(sentence) and sentence[0].words in (("is",), ("are",), ("has",))
    return inverted or (telling(sentence, Cue.QUESTION) and not among(lead, Cue.READBACK))


def _is_for_later(statement: Statement, subjects: Subjects) -> bool:
    """ "A PAR in ten minutes", or one crew's "once you are out", starts no clock."""
    tail = [] if statement.head.pause else words_of(statement.tail[:5])
    if not {"minutes", "few", "later", "shortly", "bit"}.isdisjoint(tail[:3]):
        return True
    if not subjects.names or not all(name.cue in ANSWERERS for name in subjects.names):
        return False
    at_once = re.search(r"you can|able|chance", " ".join(words_of(statement.around)))
    return not at_once and not _LATER.isdisjoint([*words_of(statement.lead), *tail])


def _question(statement: Statement) -> Question | None:
    head, words = statement.head, set(statement.head.words)
    if not words.isdisjoint(("many", "what", "what's", "count", "headcount")):
        return Question.HOW_MANY
    if not words.isdisjoint(("missing", "short", "unaccounted")):
        return Question.MISSING
    asks = head.cue in (*REPORTS, Cue.BARE_PAR) and is_question(statement)
    asks |= head.words[0] in _OPENS_A_QUESTION
    # "Did you copy the PAR?" and "can you do a PAR?" ask something else.
    asks &= _ASKS_ANOTHER_THING.isdisjoint(words_of(statement.run_up))
    confirms = head.words[0] in ("confirm", "confirming", "verify")
    # With anything else in the question, "yes" may be the answer to that.
    return Question.WHOLE if (asks or confirms) and _is_plain(statement) else None


def _is_plain(statement: Statement) -> bool:
    asking = (*NAMES, *LINKS, Cue.QUESTION, Cue.ASIDE)
    return all(
        chunk.cue in asking
        or (chunk.cue is Cue.READBACK and bool(chunk.pause))
        or chunk.topic in _PLAIN
        or chunk.words in (("say",), ("there",), ("me",))
        for chunk in statement.around
    )
