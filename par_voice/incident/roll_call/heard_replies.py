"""Words that mean something only beside what was said just before: yes, no, "three", "wait"."""

from dataclasses import replace

from par_voice.incident.alarms import heard_alarms, whose_trouble
from par_voice.incident.conversation.on_the_air import Stage
from par_voice.incident.conversation.open_calls import Call, Said
from par_voice.incident.roll_call import answers, heard_reports, supervisors, transitions
from par_voice.incident.roll_call.answers import Answer
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Basis, Status
from par_voice.incident.terms.messages import Kind, Message, Question
from par_voice.incident.terms.sentence_parts import listed

ONLY_A_NUMBER = "Only a number was said"


def affirmation(scene: Scene, said: Said) -> None:
    """Yes answers only the question in the key-up just before it."""
    call = _request_answered(scene, said)
    if call is None or call.request is None or said.message.readback:
        return
    if call.request.question is Question.MISSING:
        _no_par(scene, said, call)
    elif call.request.question is Question.WHOLE:
        report = replace(said.message, kind=Kind.PAR_REPORT, count=call.request.count)
        if call.key_up != said.exchange.key_ups - 1 or not call.sure:
            report = replace(report, sure=False, doubt="", count=None)
        heard_reports.report(scene, said.saying(report))


def denial(scene: Scene, said: Said) -> None:
    """No is "no PAR" as the reply to a request for one, and a correction after a readback."""
    call = _request_answered(scene, said)
    if call is None or call.request is None:
        if said.exchange.read_back == said.exchange.key_ups - 1:
            retraction(scene, said.saying(Message(Kind.RETRACTION, faint=said.message.faint)))
        elif (unit := said.message.unit) and scene.awaits(unit) and said.message.sure:
            # The request was to all, so this may answer it or something else.
            answers.question(scene, [unit], said.word, "Possibly no PAR")
        else:  # "Engine 5, are you okay?"
            calls = (c for c in said.exchange.calls if c.key_up == said.exchange.key_ups - 1)
            no = said.saying(replace(said.message, doubt="It said no when it was called"))
            units = [call.unit for call in calls if call.unit]
            _ask_again(scene, no, units, scene.policy.correction_seconds)
    elif call.request.question is not Question.MISSING:
        _no_par(scene, said, call)
    elif call.unit:
        why = "It says that nobody is missing, but gave no PAR"
        transitions.doubt(scene, call.unit, said.word, None, why)


def _no_par(scene: Scene, said: Said, call: Call) -> None:
    """A reply is no more certain than the question that it answers."""
    sure = said.message.sure and call.sure
    heard_reports.negative(scene, said.saying(replace(said.message, sure=sure)))


def count(scene: Scene, said: Said) -> None:
    """A bare number is the count of a crew that was asked. Only a request by name credits it."""
    message, call = said.message, _request_answered(scene, said)
    report = replace(message, kind=Kind.PAR_REPORT)
    if call and call.sure and call.key_up == said.exchange.key_ups - 1:
        heard_reports.report(scene, said.saying(report))
        return
    unit = message.unit or (call.unit if call else None)
    if said.nameless and unit is None:
        unit = said.exchange.conversation.only(scene, said.word.start, Stage.HAILED)
    if unit is None:
        if not message.sure and said.nameless:  # "No, three"
            doubted = said.saying(replace(message, doubt=ONLY_A_NUMBER))
            _ask_again(scene, doubted, list(said.exchange.last_answer), scene.policy.answer_seconds)
        return
    just_answered = _is_recent(scene, said) and said.exchange.last_answer == (unit,)
    clear = said.count_is_firm and (scene.awaits(unit) or just_answered)
    if scene.awaits(unit) or scene.is_good(unit):
        answer = Answer(unit, said.word, message.count, message.outside, ONLY_A_NUMBER, clear)
        answers.judge(scene, unit, answer)


def _request_answered(scene: Scene, said: Said) -> Call | None:
    calls = [c for c in said.exchange.open_calls(scene, said.word) if c.request]
    calls = [call for call in calls if call.unit or call.area]
    if not said.nameless:
        subject = said.message.unit, said.message.area
        calls = [call for call in calls if (call.unit, call.area) == subject]
    return calls[-1] if calls else None


def retraction(scene: Scene, said: Said) -> None:
    message, word, exchange = said.message, said.word, said.exchange
    units = [message.unit] if message.unit else scene.expected(message.area) if message.area else []
    just_now = _is_recent(scene, said)
    if said.nameless:
        call = exchange.called(scene, word)
        talking = exchange.conversation.units(scene, word.start, Stage.HAILED)
        talking += [call.unit] if call and call.unit else []
        units = [unit for unit in dict.fromkeys(talking) if _has_answer(scene, unit, word)]
        if just_now and not units:
            units = [unit for unit in exchange.last_answer if unit in scene.passports]
    if message.count is not None and len(units) == 1:
        # "Make that three" is plainly about the PAR only if that was the last thing answered.
        clear = said.count_is_firm and just_now and exchange.last_answer == (units[0],)
        answer = Answer(units[0], word, message.count, doubt=ONLY_A_NUMBER, clear=clear)
        answers.judge(scene, units[0], answer)
        return
    if len(units) == 1:  # a new count may follow, with no call sign
        exchange.calls = [Call(word.at, units[0], sure=False)]
    units = list(dict.fromkeys(units + _just_read_back(scene, said)))
    for unit in units:
        transitions.bring_forward(scene, unit, word.at)
    units = [unit for unit in units if _has_answer(scene, unit, word)]
    for unit in units:
        if scene.roll_call_of(unit, word.at):
            transitions.take_back(scene, unit, word, "Its answer was withdrawn")
        else:
            transitions.cloud(scene, unit, word.at, "Its answer was withdrawn")
    if units:
        answers.check(scene, units, word, f"The PAR of {listed(units)} was withdrawn. Ask again.")


def afterthought(scene: Scene, said: Said) -> None:
    """Words that are not known to be harmless, from a crew that has only just answered."""
    message, word = said.message, said.word
    if not message.doubt or message.readback:
        return
    unit = message.unit
    if said.nameless and not message.speaker:
        unit = said.exchange.conversation.only(scene, word.start, Stage.HAILED, Stage.CALLED)
    units = [unit] if unit else scene.expected(message.area) if message.area else []
    # A tick that rests on a readback alone may be what this disputes.
    entries = scene.last_roll_call.entries if scene.last_roll_call else {}
    read_back = (unit for unit in _just_read_back(scene, said) if unit in entries)
    units += [unit for unit in read_back if entries[unit].basis is Basis.READBACK]
    policy = scene.policy
    seconds = policy.correction_seconds if scene.open_roll_call else policy.follow_seconds
    _second_guess(scene, said, list(filter(scene.is_good, units)), seconds)


def concern(scene: Scene, said: Said) -> None:
    """One that gives its doubt is only uneasy talk, which can undo no more than a recent tick."""
    if not said.message.doubt or said.message.faint:
        heard_alarms.concern(scene, said)
        return
    whose = whose_trouble.whose(scene, said)
    _second_guess(scene, said, [*whose.units, *whose.others], scene.policy.correction_seconds)


def _ask_again(scene: Scene, said: Said, units: list[str], seconds: float) -> None:
    """The words put a recent answer in doubt, so the crew has its full time afresh."""
    if units := _lately_ticked(scene, said, units, seconds):
        answers.question(scene, units, replace(said.word, faint=True), said.message.doubt)


def _second_guess(scene: Scene, said: Said, units: list[str], seconds: float) -> None:
    """The words may mean nothing at all."""
    why = said.message.doubt
    units = [u for u in _lately_ticked(scene, said, units, seconds) if not _guessed(scene, u)]
    for unit in units:
        transitions.second_guess(scene, unit, said.word, why)
    if units:
        answers.check(scene, units, said.word, f"{listed(units)}: {why}. Ask again.")


def _lately_ticked(scene: Scene, said: Said, units: list[str], seconds: float) -> list[str]:
    """Those whose ticks rest on what these units said within this time."""
    units = [
        unit
        for speaker in units
        for unit in supervisors.vouched_for(scene, speaker)
        if (scene.standing(unit)[0] is Status.ACCOUNTED or _guessed(scene, unit))
        and 0 < said.word.start - scene.answered.get(unit, 0) <= seconds
    ]
    if not units or said.message.faint or said.transmission.doubtful:
        return []
    return list(dict.fromkeys(units + _just_read_back(scene, said)))


def _guessed(scene: Scene, unit: str) -> bool:
    """Its tick has gone on a guess, and a real doubt must still start its clock."""
    last = scene.last_roll_call
    return last is not None and unit in last.entries and last.entries[unit].guessed


def _just_read_back(scene: Scene, said: Said) -> list[str]:
    """A crew that objects straight after a readback may be saying that the PAR was its own."""
    exchange = said.exchange
    disputed = exchange.last_answer if exchange.read_back == exchange.key_ups - 1 else ()
    return [unit for unit in disputed if unit in scene.passports and scene.is_good(unit)]


def _is_recent(scene: Scene, said: Said) -> bool:
    return said.word.start - said.exchange.last_answer_at <= scene.policy.follow_seconds


def _has_answer(scene: Scene, unit: str, word: Word) -> bool:
    if roll_call := scene.roll_call_of(unit, word.at):
        return not roll_call.awaits(unit) or roll_call.entries[unit].held or _guessed(scene, unit)
    return scene.is_good(unit)
