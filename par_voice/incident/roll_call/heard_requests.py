"""Requests for a PAR and calls by name, as they are heard on the radio."""

from dataclasses import replace

from par_voice.incident.conversation.on_the_air import Stage
from par_voice.incident.conversation.open_calls import Call, Said
from par_voice.incident.passports import heard_changes
from par_voice.incident.roll_call import answers, opening, transitions
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import AlertKind
from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.sentence_parts import listed

GUESS = "request"  # the cause of a `check` on a request that is only a best guess


def request(scene: Scene, said: Said) -> None:
    said = addressed(scene, said)
    message, word = said.message, said.word
    units = _asked(scene, message)
    if message.stranger:
        heard_changes.stranger(scene, message.stranger, message, word)
    elif message.unit and (not units or _is_an_echo(scene, said)):
        return
    elif not message.sure:
        if not (units and all(map(scene.awaits, units))) and (units or not message.faint):
            whom = message.unit or message.area or "all units"
            reason = f"A PAR may have been asked of {whom}. If so, start it."
            named = [] if said.nameless else units
            scene.alert(AlertKind.CHECK, word.at, named, reason, GUESS, word.clip)
    elif units:
        opening.ask(scene, units, word.at, said.nameless, message.unit is not None, word.clip)
        if message.unit:
            heard_changes.not_checked_in(scene, message.unit, word)
    else:
        where = f"assigned to {message.area}" if message.area else "checked in"
        scene.alert(AlertKind.CHECK, word.at, [], f"A PAR was asked, but no unit is {where}.")
    call(scene, said)


def addressed(scene: Scene, said: Said) -> Said:
    """A request that names nobody is to the unit just called, or in conversation, or to all."""
    message, exchange = said.message, said.exchange
    if not said.nameless or message.everyone:
        return said
    calls = exchange.open_calls(scene, said.word)
    if len(calls) == 1 and (calls[0].unit or calls[0].area):
        return said.saying(replace(message, unit=calls[0].unit, area=calls[0].area))
    if message.question:  # "do you have PAR?" is put to one crew, and "let's get a PAR" is not
        stages = (Stage.HAILED, Stage.CALLED, Stage.SPOKE)
        unit = exchange.conversation.only(scene, said.word.start, *stages)
        return said.saying(replace(message, unit=unit))
    return said


def _asked(scene: Scene, message: Message) -> list[str]:
    if message.stranger:
        return []
    if message.unit is None:
        return scene.expected(message.area)
    if message.unit not in scene.passports or scene.passports[message.unit].is_command_alone:
        return []
    # A supervisor whose call sign is the area's name is asked for the area.
    return list(dict.fromkeys([message.unit, *scene.expected(message.unit)]))


def _is_an_echo(scene: Scene, said: Said) -> bool:
    """A bare "Engine 5, PAR" just after its answer is Command ticking it off."""
    unit, answered = said.message.unit or "", scene.answered.get(said.message.unit or "")
    if not said.message.bare or answered is None or scene.predates_hazard(answered):
        return False
    return said.word.start - answered <= scene.policy.answer_seconds and not scene.awaits(unit)


def bear_out(scene: Scene, guess: Said, answer: Said) -> bool:
    """A certain answer opens the roll call that was only guessed at, as of the request's time."""
    reply, asked_at = answer.message, guess.word.at
    units = _asked(scene, guess.message)
    answering = [reply.unit] if reply.unit else scene.expected(reply.area) if reply.area else []
    soon = asked_at <= answer.word.start <= asked_at + scene.policy.follow_seconds
    certain = reply.kind in (Kind.PAR_REPORT, Kind.PAR_NEGATIVE) and reply.sure
    if not (certain and soon and set(answering) & set(units)):
        return False
    by_name = guess.message.unit is not None
    opening.ask(scene, units, asked_at, guess.nameless, by_name, guess.word.clip)
    return True


def call(scene: Scene, said: Said) -> None:
    message, at, exchange = said.message, said.word.at, said.exchange
    asking = message if message.kind is Kind.PAR_REQUEST else None
    plain = message.sure and not message.doubt
    called = Call(at, message.unit, None, plain, asking, exchange.key_ups)
    if said.nameless:
        if message.kind is not Kind.GO_AHEAD:
            exchange.calls.clear()
    elif message.unit is None:
        exchange.add(scene, replace(called, area=message.area))
    elif not scene.passports[message.unit].is_command_alone:
        exchange.add(scene, called)
        # A unit that is told to go ahead has just spoken, so this is no unanswered call.
        spoke = scene.last_heard.get(message.unit)
        replying = spoke is not None and at - spoke.at <= scene.policy.answer_seconds
        if message.sure and not (message.kind is Kind.GO_AHEAD and replying):
            transitions.call(scene, message.unit, at)


def all_accounted(scene: Scene, said: Said) -> None:
    """That all have PAR accounts for nobody."""
    left = [
        unit
        for unit, passport in scene.passports.items()
        if scene.awaits(unit) or passport.lost or (passport.on_scene and scene.is_stale(unit))
    ]
    if left := [*left, *(unit for unit in scene.unlisted if unit not in left)]:
        reason = f"All were said to have PAR, but there is none from {listed(left)}."
        answers.check(scene, [u for u in left if u in scene.passports], said.word, reason)
