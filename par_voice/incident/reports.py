"""Whose answer is it? Reports, negatives and retractions heard on the radio."""

from dataclasses import dataclass, replace

from par_voice.incident import answers, hearsay, rules, sound_alikes, supervisors
from par_voice.incident.answers import Answer
from par_voice.incident.events import AlertKind, Basis
from par_voice.incident.exchange import Call, Exchange
from par_voice.incident.messages import Message, Transmission
from par_voice.incident.roster import Role
from par_voice.incident.rules import Word
from par_voice.incident.scene import Scene
from par_voice.incident.wording import listed


@dataclass(frozen=True)
class Said:
    """A message, with the key-up that carried it and what came just before on its channel."""

    message: Message
    transmission: Transmission
    exchange: Exchange

    @property
    def word(self) -> Word:
        heard = self.transmission
        basis = Basis.READBACK if self.message.readback else Basis.RADIO
        return Word(round(heard.at - heard.duration, 6), heard.at, basis, heard.clip)

    @property
    def nameless(self) -> bool:
        return not (self.message.unit or self.message.area or self.message.stranger)


def report(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    doubt, clear = "" if message.sure else "Not heard clearly", message.sure
    if message.stranger:
        hearsay.stranger(scene, message.stranger, message, word)
        said.exchange.answered([], word.at)
        return
    if said.nameless:
        call = _answered_call(scene, said)
        if call is None:
            _unplaced(scene, said)
            return
        message = replace(message, unit=call.unit, area=call.area)
        # Any of an area's crews may answer a call to the area.
        other_voice = message.speaker not in (None, call.unit) and not message.readback
        if call.area or other_voice or not call.sure:
            doubt = doubt or "It gave no call sign"
        said, clear = replace(said, message=message), clear and not call.rivalled

    area = supervisors.area_spoken_for(scene, message)
    objection = _radio_objects(scene, said, area)
    if objection and message.unit and scene.awaits(message.unit):
        answers.check(scene, [message.unit], word, f"{message.unit} is in doubt. {objection}.")
    if area and not message.readback:
        word = replace(word, basis=Basis.SUPERVISOR)
    who = area or message.unit or ""
    answer = Answer(who, word, message.count, message.outside, doubt or objection, clear)
    if area:
        said.exchange.answered(supervisors.judge(scene, area, message, answer), word.at)
    else:
        _own_report(scene, who, said, answer)


def _own_report(scene: Scene, unit: str, said: Said, answer: Answer) -> None:
    message, word = said.message, said.word
    twins, asked, lost = twins_of(scene, said), scene.awaits(unit), scene.passports[unit].lost
    called = {call.unit for call in said.exchange.open_calls(scene, word)}
    hearsay.not_checked_in(scene, unit, word)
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
    said.exchange.answered([unit], word.at)


def _answered_call(scene: Scene, said: Said) -> Call | None:
    call, exchange = said.exchange.called(scene, said.word), said.exchange
    if call is None or not (call.unit or (call.area and said.message.count is None)):
        return None
    overtaken = exchange.last_answer_at > call.at and exchange.last_answer != (call.unit,)
    return None if said.message.readback and overtaken else call


def _unplaced(scene: Scene, said: Said) -> None:
    if said.message.readback or scene.open_roll_call is None:
        return
    word, owner = said.word, scene.owner_of(said.transmission.radio)
    if owner:
        why = "Its radio answered, with no call sign"
        rules.doubt(scene, owner.name, word, said.message.count, why)
    reason = "A PAR was given with no call sign. Ask who it was."
    scene.alert(AlertKind.CHECK, word.at, [], reason, "nameless", word.clip)


def negative(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    if message.stranger:
        hearsay.stranger(scene, message.stranger, message, word)
    elif said.nameless:
        call, owner = said.exchange.called(scene, word), scene.owner_of(said.transmission.radio)
        if call and not call.rivalled:
            message = replace(message, unit=call.unit, area=call.area)
        elif owner and owner.expected:
            message = replace(message, unit=owner.name)

    # A number here is as likely those missing as those present.
    area = supervisors.area_spoken_for(scene, replace(message, count=None))
    if area and not (message.unit and message.area):
        units = [*message.excepted] or scene.expected(area)
        word = replace(word, basis=Basis.SUPERVISOR)
        who = listed(message.excepted) or area
    else:
        units = [message.unit] if message.unit else []
        who = message.unit or message.stranger or "A crew that gave no call sign"
    if not message.sure:
        answers.question(scene, units, word, "Possibly no PAR")
        return
    twins, asked = twins_of(scene, said), all(map(scene.awaits, units))
    answers.short_handed(scene, units, word, "No PAR", f"{who} does not have PAR.")
    if message.unit:
        hearsay.not_checked_in(scene, message.unit, word)
        if not asked:
            sound_alikes.warn(scene, message.unit, twins, word)
        elif word.basis is Basis.RADIO:
            sound_alikes.spoke(scene, message.unit, word, said.transmission.radio)
    said.exchange.answered(units, word.at)


def denial(scene: Scene, said: Said) -> None:
    """A bare "negative" is "no PAR" only as the reply to a request for one."""
    calls = [call for call in said.exchange.open_calls(scene, said.word) if call.for_par]
    asked = {(call.unit, call.area) for call in calls if call.unit or call.area}
    if (said.message.unit, said.message.area) in asked or (said.nameless and asked):
        negative(scene, said)


def retraction(scene: Scene, said: Said) -> None:
    message, word, exchange = said.message, said.word, said.exchange
    units = [message.unit] if message.unit else scene.expected(message.area) if message.area else []
    just_now = word.start - exchange.last_answer_at <= 2 * scene.policy.answer_seconds
    if said.nameless:
        call = exchange.called(scene, word)
        if call and call.unit and _has_answer(scene, call.unit, word):
            units = [call.unit]
        elif just_now:
            units = list(exchange.last_answer)
    if message.count is not None and len(units) == 1:
        # "Make that three" is plainly about the PAR only if that was the last thing answered.
        clear = message.sure and just_now and exchange.last_answer == (units[0],)
        answer = Answer(units[0], word, message.count, doubt="Only a number was said", clear=clear)
        answers.judge(scene, units[0], answer)
        return
    if len(units) == 1:  # a new count may follow, with no call sign
        exchange.calls = [Call(word.at, units[0], sure=False)]
    units = [unit for unit in units if _has_answer(scene, unit, word)]
    for unit in units:
        rules.take_back(scene, unit, word, "Its answer was withdrawn")
    if units:
        answers.check(scene, units, word, f"The PAR of {listed(units)} was withdrawn. Ask again.")


def _has_answer(scene: Scene, unit: str, word: Word) -> bool:
    roll_call = scene.roll_call_of(unit, word.at)
    return roll_call is not None and (not roll_call.awaits(unit) or roll_call.entries[unit].held)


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
