"""Whose answer is it? Reports and negatives heard on the radio."""

from dataclasses import replace

from par_voice.incident.alarms import whose_trouble
from par_voice.incident.alarms.alerts import FAINT
from par_voice.incident.alarms.whose_trouble import Whose
from par_voice.incident.conversation.on_the_air import Stage
from par_voice.incident.conversation.open_calls import Call, Said, Unplaced
from par_voice.incident.passports import heard_changes
from par_voice.incident.roll_call import answers, sound_alikes, supervisors, transitions
from par_voice.incident.roll_call.answers import Answer, Case
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import AlertKind, Basis
from par_voice.incident.terms.messages import Message
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.sentence_parts import listed

NO_CALL_SIGN = "It gave no call sign"


def report(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    doubt, clear = "" if message.sure else message.doubt or "Not heard clearly", said.count_is_firm
    if message.readback:
        said.exchange.read_back = said.exchange.key_ups
    if message.stranger:
        heard_changes.stranger(scene, message.stranger, message, word)
        said.exchange.answered([], word.at)
        return
    if said.nameless:
        call = _answered_call(scene, said)
        if call is None:
            _unplaced(scene, said)
            return
        doubt, clear = doubt or _not_the_one_called(scene, said, call), clear and not call.rivalled
        message = replace(message, unit=call.unit, area=call.area)
    elif crew := _crew_giving_its_place(scene, said):
        message = replace(message, unit=crew, area=None)
        doubt, clear = doubt or NO_CALL_SIGN, False
    said = said.saying(message)

    area = supervisors.area_spoken_for(scene, message)
    objection = _radio_objects(scene, said, area)
    if objection and message.unit and scene.awaits(message.unit):
        answers.check(scene, [message.unit], word, f"{message.unit} is in doubt. {objection}.")
    if area and not message.readback:
        word = replace(word, basis=Basis.SUPERVISOR)
    who = area or message.unit or ""
    answer = Answer(who, word, message.count, message.outside, doubt or objection, clear)
    spoken_for = [who]
    if area:
        spoken_for = supervisors.judge(scene, area, _as_first_given(scene, said, area), answer)
    else:
        _own_report(scene, who, said, answer)
    said.exchange.answered(spoken_for, word.at)
    if message.doubt and not (message.sure or message.faint or message.readback):
        _second_thoughts(scene, spoken_for, answer)


def _as_first_given(scene: Scene, said: Said, area: str) -> Message:
    """A readback under an area's name covers no more of it than the answer that it repeats."""
    message, exchange = said.message, said.exchange
    just_now = said.word.start - exchange.last_answer_at <= scene.policy.answer_seconds
    if not (message.readback and just_now) or message.named or message.count is not None:
        return message
    in_area = scene.expected(area)
    if set(in_area).isdisjoint(exchange.last_answer) or set(in_area) <= set(exchange.last_answer):
        return message
    return replace(message, named=tuple(u for u in in_area if u in exchange.last_answer))


def _not_the_one_called(scene: Scene, said: Said, call: Call) -> str:
    """Why an answer with no call sign may not be from the unit that was called."""
    message = said.message
    other_voice = message.speaker not in (None, call.unit) and not message.readback
    hailing = said.exchange.conversation.units(scene, said.word.start, Stage.HAILED)
    other_voice |= any(unit != call.unit for unit in hailing)
    # Any of an area's crews may answer a call to the area.
    if call.unit is None or other_voice or call.rivalled or not call.sure:
        return NO_CALL_SIGN
    assignment = scene.passports[call.unit].assignment
    if message.place and message.place.casefold() != assignment.casefold():
        return f"{NO_CALL_SIGN}, and spoke from {message.place}"
    return ""


def _crew_giving_its_place(scene: Scene, said: Said) -> str | None:
    """From a crew that has the floor, "Division 2, we have PAR" is not the supervisor's word."""
    message, word, exchange = said.message, said.word, said.exchange
    if message.unit or message.speaker or message.named or message.excepted or not message.area:
        return None
    calls = exchange.open_calls(scene, word)
    if any(call.area and call.area.casefold() == message.area.casefold() for call in calls):
        return None
    talking = [call.unit for call in calls if call.unit]
    talking += exchange.conversation.units(scene, word.start, Stage.HAILED)
    crews = [unit for unit in scene.expected(message.area) if unit in talking]
    if not crews or any(scene.passports[unit].role is Role.SUPERVISOR for unit in crews):
        return None
    total = Case.of(scene, scene.expected(message.area), Answer("", word, message.count))
    return None if message.count is not None and total.fits else crews[-1]


def _second_thoughts(scene: Scene, units: list[str], answer: Answer) -> None:
    """The last word stands: a report with a reservation takes back the same speaker's credit."""
    last, word = scene.last_roll_call, answer.word
    credited = [
        unit
        for unit in filter(scene.is_good, units)
        if last and (len(units) == 1 or last.entries[unit].basis is word.basis)
    ]
    if credited:
        answers.question(scene, credited, word, answer.doubt)


def _own_report(scene: Scene, unit: str, said: Said, answer: Answer) -> None:
    message, word = said.message, said.word
    twins, asked, lost = twins_of(scene, said), scene.awaits(unit), scene.passports[unit].lost
    called = {call.unit for call in said.exchange.open_calls(scene, word)}
    heard_changes.not_checked_in(scene, unit, word)
    meant = [twin for twin in sound_alikes.rivals_for(scene, answer, twins) if twin in called]
    if meant and unit not in called:
        # Most likely the twin, misheard. Holding it would let the twin's repeat credit both.
        answer = replace(answer, doubt=f"{listed(meant)} was called", clear=False)
    if answer.doubt or message.readback:
        answers.judge(scene, unit, answer)
    else:
        sound_alikes.judge(scene, unit, answer, twins, said.transmission.radio)
    if scene.passports[unit].lost and not (lost or asked):
        sound_alikes.warn(scene, unit, twins, word)


def _answered_call(scene: Scene, said: Said) -> Call | None:
    call, exchange = said.exchange.called(scene, said.word), said.exchange
    if call is None or not (call.unit or (call.area and said.message.count is None)):
        return None
    overtaken = exchange.last_answer_at > call.at and exchange.last_answer != (call.unit,)
    return None if said.message.readback and overtaken else call


def _unplaced(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    if message.readback:
        return
    # The conversation is not enough to credit a crew, but it is enough to say which is short.
    unit = said.exchange.conversation.only(scene, word.start, Stage.HAILED)
    if unit and not (message.faint or message.speaker):
        answer = Answer(unit, word, message.count, message.outside, clear=said.count_is_firm)
        if Case.of(scene, [unit], answer).short:
            answers.judge(scene, unit, answer)
            return
    if message.doubt and not (message.faint or message.speaker):
        talking = said.exchange.conversation.units(scene, word.start, *Stage)
        if credited := list(filter(scene.is_good, talking)):
            answers.question(scene, credited, word, message.doubt)
            return
    if scene.open_roll_call is None:
        return
    if owner := scene.owner_of(said.transmission.radio):
        transitions.doubt(
            scene, owner.name, word, message.count, "Its radio answered, with no call sign"
        )
    reason = "A PAR was given with no call sign. Ask who it was."
    scene.alert(AlertKind.CHECK, word.at, [], reason, "nameless", word.clip)


def negative(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    if message.stranger:
        heard_changes.stranger(scene, message.stranger, message, word)
    elif said.nameless and not (message.member or message.speaker):
        call = said.exchange.called(scene, word)
        if call and not call.rivalled:
            said = said.saying(message := replace(message, unit=call.unit, area=call.area))

    # A number here is as likely those missing as those present.
    area = supervisors.area_spoken_for(scene, replace(message, count=None))
    if area and not (message.unit and (message.area or message.member)):
        whose = Whose(message.excepted or tuple(scene.expected(area)))
        word = replace(word, basis=Basis.SUPERVISOR)
        who = listed(message.excepted) or area
    else:
        whose = whose_trouble.whose(scene, said)
        who = str(whose) or message.stranger or "A crew that gave no call sign"
    units = list(whose.units)
    if not message.sure:
        if units or scene.open_roll_call:
            cause = FAINT if message.faint else answers.ANSWER
            answers.question(scene, [*units, *whose.others], word, "Possibly no PAR", cause=cause)
        return
    twins, asked = twins_of(scene, said), all(map(scene.awaits, units))
    guessed = whose.presumed and units
    reason = f"No PAR: {whose}." if guessed else f"{who} does not have PAR."
    alert = answers.short_handed(scene, units, word, "No PAR", reason)
    answers.suspect(scene, whose.others, word, "The crew with no PAR could be this one")
    if said.nameless and (whose.presumed or not units):
        said.exchange.unplaced = Unplaced(alert, word.at)
    if message.unit:
        heard_changes.not_checked_in(scene, message.unit, word)
        if not asked:
            sound_alikes.warn(scene, message.unit, twins, word)
        elif word.basis is Basis.RADIO:
            sound_alikes.spoke(scene, message.unit, word, said.transmission.radio)
    said.exchange.answered(units, word.at)


def twins_of(scene: Scene, said: Said) -> list[str]:
    """The sound-alikes that neither a readback, the radio ID nor a call by name rules out."""
    message, owner = said.message, scene.owner_of(said.transmission.radio)
    twins = [twin for twin in message.alike if scene.passports[twin].on_scene]
    called = {call.unit for call in said.exchange.open_calls(scene, said.word) if call.sure}
    by_radio = owner is not None and owner.name == message.unit
    by_call = message.unit in called and called.isdisjoint(twins)
    return [] if message.readback or by_radio or by_call else twins


def _radio_objects(scene: Scene, said: Said, area: str | None) -> str:
    """A radio ID can lag behind the speaker, so it casts doubt and decides nothing."""
    message, owner = said.message, scene.owner_of(said.transmission.radio)
    if owner is None or owner.name in (message.unit, message.speaker):
        return ""
    if message.readback:
        plausible = owner.role not in (Role.CREW, Role.RIC)
    else:
        plausible = area is not None and owner.assignment.casefold() == area.casefold()
    return "" if plausible else f"Sent from {owner.name}'s radio"
