"""Turns statements into roll-call messages. Whatever casts doubt on a report makes it unsure."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.messages import Kind, Message
from par_voice.language.address import about, names_in
from par_voice.language.chunk import Chunk, among, before, clause_end, is_asked, words_of
from par_voice.language.cues import ANSWERERS, CREWS, NAMES, REPORTS, Cue
from par_voice.language.reports import report
from par_voice.language.statements import Statement, divide
from par_voice.language.subjects import Subjects, answering, asked

_ANSWERS = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE, Kind.RETRACTION)


def roll_call_messages(chunks: Sequence[Chunk]) -> list[Message]:
    messages: list[Message] = []
    previous, signs_off = Subjects(), False
    for statement in divide(chunks):
        subjects = answering(statement)
        nameless = not among(statement.lead, *NAMES) and not (signs_off and subjects.names)
        goes_on = nameless and bool(previous.names)
        signs_off = nameless and not goes_on  # the speaker puts each call sign last
        if goes_on:
            subjects = previous
        new = _read(statement, subjects, goes_on)
        if among(statement.lead, Cue.CORRECTION) and any(m.kind in _ANSWERS for m in new):
            messages = _corrected(messages, new)
        elif statement.head.cue is Cue.PROMISE:  # "PAR of four, we're still counting"
            messages = [_unsure(m) if goes_on else m for m in messages]
        messages += new
        previous = subjects
    return _last_word(messages)


def _read(statement: Statement, subjects: Subjects, goes_on: bool) -> list[Message]:
    head, lead = statement.head, statement.lead
    match head.cue:
        case Cue.ALL_ACCOUNTED:
            return _all_accounted(statement, subjects)
        case Cue.PROMISE:  # "we don't have a PAR yet" also takes back any that was given
            denies = head.words[-1] == "yet" and subjects.names and not subjects.called
            return _each(Kind.RETRACTION, subjects) if denies else []
        case Cue.RETRACTION:
            if subjects.called or among(lead, Cue.EVERYONE):
                return []  # it takes back an order
            return [replace(m, count=head.count) for m in _each(Kind.RETRACTION, subjects)]
        case Cue.NEGATIVE:
            return _negative(statement, subjects)
        case Cue.BARE_PAR if among(lead[-1:], Cue.NEGATION):
            return _each(Kind.PAR_NEGATIVE, replace(subjects, sure=False))
        case Cue.BARE_PAR:
            return _bare(statement, subjects, goes_on)
        case Cue.REQUEST | Cue.ROLL_CALL:
            return _request(statement, subjects if goes_on else asked(statement))
    if _is_staffing(statement):
        return []
    if _is_question(statement) and head.sure and head.cue in REPORTS:
        return _request(statement, subjects if goes_on else asked(statement))
    if among(lead, Cue.EVERYONE) and not subjects.names:
        return [Message(Kind.ALL_ACCOUNTED)]
    if not subjects.names and lead and lead[0].words in (("negative",), ("no",)) and lead[0].pause:
        return [Message(Kind.PAR_NEGATIVE)]  # "Negative, PAR of two"
    return report(statement, subjects)


def _is_staffing(statement: Statement) -> bool:
    """ "Responding, PAR of four" answers no roll call."""
    return among(statement.around, Cue.EN_ROUTE, Cue.ARRIVAL)


def _is_question(statement: Statement) -> bool:
    lead, head, tail = statement.lead, statement.head, statement.tail
    if head.pause == "?" or (not head.pause and tail and is_asked(tail, 0)):
        return True
    sentence = before(lead, len(lead), ".?")
    inverted = bool(sentence) and sentence[0].words in (("is",), ("are",), ("has",))
    return inverted or (among(sentence, Cue.QUESTION) and not among(lead, Cue.READBACK))


def _each(kind: Kind, subjects: Subjects) -> list[Message]:
    return [about(kind, name, subjects.sure) for name in subjects.names or (None,)]


def _unsure(message: Message) -> Message:
    return replace(message, sure=False) if message.kind is Kind.PAR_REPORT else message


def _request(statement: Statement, subjects: Subjects) -> list[Message]:
    address, lead = subjects.address, statement.lead
    if among(statement.run_up, Cue.NEGATION):
        return []
    if any("minutes" in chunk.words for chunk in statement.tail[:2]) and not statement.head.pause:
        return []  # "a PAR in ten minutes"
    upward = among(address.called, Cue.COMMAND, Cue.DISPATCH)
    if upward and address.speaker and (address.spelt_out or not subjects.names):
        return []  # a reminder to Command, or a crew's "stand by for our PAR"
    if statement.head.cue is Cue.ROLL_CALL and (among(lead, Cue.DISPATCH) or not lead):
        return []
    if not subjects.names and among(lead, Cue.DISPATCH):
        return []
    if not subjects.names and among(lead, Cue.COMMAND):
        return [Message(Kind.PAR_REQUEST, everyone=True)]
    speaker = address.speaking_unit
    return [replace(m, alike=(), speaker=speaker) for m in _each(Kind.PAR_REQUEST, subjects)]


def _bare(statement: Statement, subjects: Subjects, goes_on: bool) -> list[Message]:
    """A lone "PAR" is a call, unless a crew plainly says it to Command. It is never certain."""
    if goes_on or _is_staffing(statement):
        return []
    wanted, address = asked(statement), subjects.address
    if _is_question(statement):
        return _request(statement, wanted)
    upward = address.speaker is not None and address.speaker.cue in ANSWERERS
    answers = (upward and not address.from_above) or not among(statement.lead, *NAMES)
    if (answers and not among(wanted.names, Cue.EVERYONE)) or among(statement.lead, Cue.READBACK):
        return report(statement, replace(subjects, sure=False))
    return _request(statement, wanted) if wanted.names else []


def _negative(statement: Statement, subjects: Subjects) -> list[Message]:
    lead, head, tail = statement.lead, statement.head, statement.tail
    run_up = statement.run_up
    if among(run_up, Cue.QUESTION) and not among(lead, Cue.READBACK):
        return _request(statement, asked(statement))
    # "Not missing one" denies it. "Negative we're missing one" has only lost its comma.
    denied = among(run_up[-1:], Cue.NEGATION) and run_up[-1].words != ("negative",)
    if (denied and not head.first_person) or "if" in words_of(run_up):
        return []
    # "Division 2 has no PAR on Engine 15" and "we can't find Engine 15" are about Engine 15.
    rest = () if head.pause else tail[: clause_end(tail, 0)]
    if crews := tuple(chunk for chunk in rest if chunk.cue in CREWS):
        subjects = Subjects(crews, True, subjects.address)
    sure = subjects.sure and head.pause != "?"
    return _each(Kind.PAR_NEGATIVE, replace(subjects, sure=sure))


def _all_accounted(statement: Statement, subjects: Subjects) -> list[Message]:
    """From a supervisor, "all companies have PAR" covers that area."""
    if _is_question(statement) or among(statement.lead, Cue.NEGATION):
        return []
    if subjects.names and not subjects.called and names_in(statement.lead):
        return report(statement, replace(subjects, sure=among(subjects.names, Cue.AREA)))
    return [Message(Kind.ALL_ACCOUNTED)]


def _subject(message: Message) -> tuple[str | None, ...]:
    return message.unit, message.area, message.stranger


def _corrected(messages: list[Message], new: list[Message]) -> list[Message]:
    """A correction replaces the answer before it, even one from an earlier transmission."""
    if messages and messages[-1].kind in _ANSWERS:
        return messages[:-1]
    if new[0].kind is Kind.PAR_REPORT and not any(_subject(new[0])):
        return [*messages, Message(Kind.RETRACTION)]
    return messages


def _last_word(messages: list[Message]) -> list[Message]:
    """Keep one answer a subject. Bad news is not undone by good news in the same breath."""
    kept: list[Message] = []
    for message in messages:
        earlier = [m for m in kept if _subject(m) == _subject(message) and m.kind in _ANSWERS]
        earlier = [m for m in earlier if m.kind is not Kind.RETRACTION or any(_subject(m))]
        if earlier and message.kind is Kind.PAR_REQUEST:
            kept = [_unsure(m) if m in earlier else m for m in kept]
        elif earlier and message.kind in _ANSWERS:
            kept.remove(earlier[0])
            message = _merge(earlier[0], message)
        if message not in kept:
            kept.append(message)
    return [each for message in kept for each in _narrowed(message, kept)]


def _merge(first: Message, second: Message) -> Message:
    if first.kind is Kind.PAR_NEGATIVE:
        return first if first.sure or second.kind is not Kind.PAR_NEGATIVE else second
    if first.kind is not Kind.PAR_REPORT or second.kind is not Kind.PAR_REPORT:
        return second
    main = first if second.count is None else second
    agree = first.count in (None, main.count)
    return replace(
        main,
        sure=first.sure and second.sure and agree,
        named=tuple(dict.fromkeys(first.named + second.named)),
        excepted=tuple(dict.fromkeys(first.excepted + second.excepted)),
    )


def _narrowed(message: Message, messages: list[Message]) -> list[Message]:
    """A supervisor's PAR does not cover what the same transmission says otherwise."""
    if message.kind is not Kind.PAR_REPORT:
        return [message]
    if any(m.kind is Kind.PAR_NEGATIVE and not any(_subject(m)) for m in messages):
        return [_unsure(message)]
    if not message.area:
        return [message]
    others = [m for m in messages if m.unit or m.stranger]
    if any(m.kind is Kind.PAR_REPORT for m in others) and not message.named:
        return []
    excepted = (*message.excepted, *(m.unit for m in others if m.unit))
    return [replace(message, excepted=tuple(dict.fromkeys(excepted)))]
