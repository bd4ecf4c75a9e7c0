"""Turns statements into roll-call messages. Whatever casts doubt on a report makes it unsure."""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.terms.messages import Kind, Message
from par_voice.language.grammar.chunk import Chunk, among, clause_end, telling, words_of
from par_voice.language.grammar.cues import ANSWERERS, COUNTS, CREWS, NAMES, REPORTS, Cue
from par_voice.language.grammar.utterance import Utterance
from par_voice.language.par.coverage import doubted
from par_voice.language.par.report_reader import report
from par_voice.language.par.request_reader import is_question, request
from par_voice.language.par.statements import Statement, divide
from par_voice.language.par.subjects import Subjects, answering, asked
from par_voice.language.speakers.address import about, names_in

_SUPPOSES = ("if", "whether", "once", "when", "until", "after")
_ANSWERS = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE, Kind.RETRACTION)


def roll_call_messages(
    utterance: Utterance, chunks: Sequence[Chunk], missing: list[Message]
) -> list[Message]:
    """`missing` are the transmission's reports of missing members, which have the last word."""
    messages: list[Message] = []
    previous, signs_off = Subjects(), False
    for statement in divide(chunks):
        subjects = answering(statement)
        nameless = not among(statement.lead, *NAMES) and not (signs_off and subjects.names)
        goes_on = nameless and bool(previous.names)
        signs_off = nameless and not goes_on  # the speaker puts each call sign last
        if goes_on:
            subjects = previous
        new = _read(utterance, statement, subjects, goes_on)
        if not messages and new and _corrects_the_name(statement):
            messages = [Message(Kind.RETRACTION)]
        elif among(statement.lead, Cue.CORRECTION) and any(m.kind in _ANSWERS for m in new):
            messages = _corrected(messages, new)
        elif statement.head.cue is Cue.PROMISE:  # "PAR of four, we're still counting"
            messages = [
                _unsure(m, "The crew is still counting") if goes_on else m for m in messages
            ]
        messages += new
        previous = subjects
    return _last_word(messages + missing)


def _read(
    utterance: Utterance, statement: Statement, subjects: Subjects, goes_on: bool
) -> list[Message]:
    head, lead = statement.head, statement.lead
    match head.cue:
        case Cue.ALL_ACCOUNTED:
            return _all_accounted(utterance, statement, subjects)
        case Cue.PROMISE if subjects.called and head.words[0] == "let":  # "let me get a PAR"
            return request(utterance, statement, asked(statement))
        case Cue.PROMISE:  # "we don't have a PAR yet" also takes back any that was given
            denies = head.words[-1] == "yet" and subjects.names and not subjects.called
            return _each(Kind.RETRACTION, subjects) if denies else []
        case Cue.RETRACTION:
            if subjects.called or among(lead, Cue.EVERYONE):
                return []  # it takes back an order
            return [replace(m, count=head.count) for m in _each(Kind.RETRACTION, subjects)]
        case Cue.NEGATIVE:
            return _negative(utterance, statement, subjects)
        case Cue.BARE_PAR if among(lead[-1:], Cue.NEGATION):
            return _each(Kind.PAR_NEGATIVE, replace(subjects, sure=False))
        case Cue.BARE_PAR:
            return _bare(utterance, statement, subjects, goes_on)
        case Cue.REQUEST | Cue.ROLL_CALL:
            return request(utterance, statement, subjects if goes_on else asked(statement))
    if _is_staffing(statement) or _is_supposed(statement):
        return []
    if is_question(statement) and head.sure and head.cue in REPORTS:
        return request(utterance, statement, subjects if goes_on else asked(statement))
    if among(lead, Cue.EVERYONE) and not subjects.names:
        # Said to all units, it is a request in words that we lack, unless it is plainly a claim.
        claims = (
            head.first_person or among(statement.run_up, Cue.EVERYONE) or "par" not in head.words
        )
        claims |= among(lead, Cue.DISPATCH, Cue.EXCEPTION) or among(statement.tail, Cue.EXCEPTION)
        return [
            Message(Kind.ALL_ACCOUNTED)
            if claims
            else Message(Kind.PAR_REQUEST, everyone=True, sure=False)
        ]
    if not subjects.names and lead and lead[0].words in (("negative",), ("no",)) and lead[0].pause:
        return [Message(Kind.DENIAL), *report(utterance, statement, subjects)]  # "No, PAR of two"
    return report(utterance, statement, subjects)


def _is_staffing(statement: Statement) -> bool:
    """ "Responding, PAR of four" answers no roll call."""
    return telling(statement.around, Cue.EN_ROUTE, Cue.ARRIVAL)


def _is_supposed(statement: Statement) -> bool:
    """ "Find out if Engine 5 has PAR" says nothing about Engine 5."""
    return any(chunk.words[-1] in _SUPPOSES for chunk in statement.run_up[-3:-1])


def _each(kind: Kind, subjects: Subjects) -> list[Message]:
    return [about(kind, name, subjects.sure) for name in subjects.names or (None,)]


def _unsure(message: Message, why: str) -> Message:
    return doubted(message, why) if message.kind is Kind.PAR_REPORT else message


def _bare(
    utterance: Utterance, statement: Statement, subjects: Subjects, goes_on: bool
) -> list[Message]:
    """A lone "PAR" is a call, unless a crew plainly says it to Command. It is never certain."""
    if goes_on or _is_staffing(statement):
        return []
    if words_of(statement.run_up)[-1:] in (["my"], ["our"], ["that"]) and not is_question(
        statement
    ):
        # "Change my PAR to two" is about one that was given.
        counts = [chunk.count for chunk in statement.tail if chunk.cue in COUNTS]
        retractions = [] if subjects.called else _each(Kind.RETRACTION, subjects)
        return [replace(m, count=counts[0] if len(counts) == 1 else None) for m in retractions]
    if words_of(statement.run_up)[-2:] == ["on", "the"] and not is_question(statement):
        return []  # "good work on the PAR"
    wanted, address = asked(statement), subjects.address
    if is_question(statement):
        return request(utterance, statement, wanted)
    upward = address.speaker is not None and address.speaker.cue in ANSWERERS
    answers = (upward and not address.from_above) or not among(statement.lead, *NAMES)
    if (answers and not among(wanted.names, Cue.EVERYONE)) or among(statement.lead, Cue.READBACK):
        reports = report(utterance, statement, subjects)
        return [replace(_unsure(m, "Only the word PAR was said"), firm=False) for m in reports]
    return request(utterance, statement, wanted) if wanted.names else []


def _negative(utterance: Utterance, statement: Statement, subjects: Subjects) -> list[Message]:
    lead, head, tail = statement.lead, statement.head, statement.tail
    run_up = statement.run_up
    if among(run_up, Cue.QUESTION) and not among(lead, Cue.READBACK):
        return request(utterance, statement, asked(statement))
    to_all = subjects.address.from_command and among(subjects.address.called, Cue.EVERYONE)
    if (to_all and head.words[0] == "no" and not among(tail, *CREWS)) or words_of(tail[:1]) == [
        "needed"
    ]:
        return []  # "all units, no PAR at this time"
    # "Not minus one" denies it. "Negative we're minus one" has only lost its comma.
    denied = among(run_up[-1:], Cue.NEGATION) and run_up[-1].words != ("negative",)
    if (denied and not head.first_person) or "if" in words_of(run_up):
        return []
    # "Division 2 has no PAR on Engine 15" and "we can't find Engine 15" are about Engine 15.
    rest = () if head.pause else tail[: clause_end(tail, 0)]
    if crews := tuple(chunk for chunk in rest if chunk.cue in CREWS):
        subjects = Subjects(crews, True, subjects.address)
    unnamed = all(name.cue is Cue.STRANGER and name.bare for name in subjects.names)
    if unnamed and {"par", "accounted", "accountability"}.isdisjoint(head.words):
        return [Message(Kind.DENIAL)]  # "one of three" is no PAR only as the reply to a request
    sure = subjects.sure and head.pause != "?"
    return _each(Kind.PAR_NEGATIVE, replace(subjects, sure=sure))


def _all_accounted(utterance: Utterance, statement: Statement, subjects: Subjects) -> list[Message]:
    """From a supervisor, "all companies have PAR" covers that area."""
    if is_question(statement) or among(statement.lead, Cue.NEGATION):
        return []
    if subjects.names and not subjects.called and names_in(statement.lead):
        return report(utterance, statement, replace(subjects, sure=among(subjects.names, Cue.AREA)))
    return [Message(Kind.ALL_ACCOUNTED)]


def _subject(message: Message) -> tuple[str | None, ...]:
    return message.unit, message.area, message.stranger


def _corrects_the_name(statement: Statement) -> bool:
    """ "Correction, Ladder 6, PAR of four" may take the last answer from another crew."""
    lead = statement.lead
    first = next((place for place, chunk in enumerate(lead) if chunk.cue in CREWS), 0)
    corrections = [chunk for chunk in lead[:first] if chunk.cue is Cue.CORRECTION]
    # "Sorry" by itself is for the delay.
    return any(c.words[-1] != "sorry" or "that" in words_of(lead[:first]) for c in corrections)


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
            kept = [_unsure(m, "It was asked for again") if m in earlier else m for m in kept]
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
    if not agree:
        main = replace(doubted(main, "Two counts were given"), firm=False)
    return replace(
        main,
        sure=main.sure and first.sure and second.sure,
        doubt=main.doubt or first.doubt or second.doubt,
        firm=main.firm
        or (main.sure and main.count is not None and not (first.sure and second.sure)),
        named=tuple(dict.fromkeys(first.named + second.named)),
        excepted=tuple(dict.fromkeys(first.excepted + second.excepted)),
    )


def _narrowed(message: Message, messages: list[Message]) -> list[Message]:
    """A supervisor's PAR does not cover what the same transmission says otherwise."""
    if message.kind is not Kind.PAR_REPORT:
        return [message]
    if any(m.kind is Kind.PAR_NEGATIVE and not any(_subject(m)) for m in messages):
        return [_unsure(message, "Somebody was said to be missing")]
    if not message.area:
        return [message]
    others = [m for m in messages if m.unit or m.stranger]
    if any(m.kind is Kind.PAR_REPORT for m in others) and not message.named:
        return []
    excepted = (*message.excepted, *(m.unit for m in others if m.unit))
    return [replace(message, excepted=tuple(dict.fromkeys(excepted)))]
