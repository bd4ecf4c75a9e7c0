"""Takes each message of a transmission to its rule. Requests and calls for help are here."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import replace

from par_voice.incident import answers, dues, hearsay, reports, rules, sound_alikes
from par_voice.incident.events import AlertKind
from par_voice.incident.exchange import Call, Exchange
from par_voice.incident.messages import Kind, Message, Transmission, Trigger
from par_voice.incident.reports import Said
from par_voice.incident.roster import Role
from par_voice.incident.scene import Scene
from par_voice.incident.wording import listed

_ADDRESSED = (Kind.PAR_REQUEST, Kind.CALL, Kind.ASSIGNMENT, Kind.RELEASE)


class Radio:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._exchanges: defaultdict[str, Exchange] = defaultdict(Exchange)
        self._recent_reports: deque[Said] = deque(maxlen=16)

    def hear(self, transmission: Transmission) -> None:
        scene, exchange = self._scene, self._exchanges[transmission.channel]
        messages = [_on_roster(scene, message) for message in transmission.messages]
        speakers = [speaker for speaker in map(_speaker, messages) if speaker]
        if not speakers and (owner := scene.owner_of(transmission.radio)):
            speakers = [owner.name]
        for speaker in speakers:
            last = scene.last_heard.get(speaker)
            if last is None or last.at <= transmission.at:
                scene.last_heard[speaker] = transmission
        for message in messages:
            # Looked up again, since the message before may have been its unit's arrival.
            said = Said(_on_roster(scene, message), transmission, exchange)
            _RULES.get(message.kind, _RULES[Kind.TRAFFIC])(scene, said)
            if message.kind is Kind.PAR_REPORT:
                self._recent_reports.append(said)
            elif message.kind is Kind.PAR_REQUEST:
                self._rehear_reports_after(transmission.at)
            elif message.kind in (Kind.RETRACTION, Kind.PAR_NEGATIVE, Kind.DENIAL):
                self._recent_reports.clear()
        if transmission.emergency and all(m.kind is not Kind.MAYDAY for m in messages):
            _emergency_button(scene, Said(Message(Kind.DISTRESS), transmission, exchange))

    def _rehear_reports_after(self, at: float) -> None:
        """An answer on one channel can be recognised before the request on another."""
        for said in self._recent_reports:
            if said.word.follows(at):
                message = _on_roster(self._scene, said.message)
                reports.report(self._scene, replace(said, message=message))


def _on_roster(scene: Scene, message: Message) -> Message:
    """The roster can change between a key-up being recognised and its being heard here."""

    def known(units: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(unit for unit in units if unit in scene.passports)

    if said := message.unit or message.stranger:
        passport = scene.find(said)
        unit, stranger = (passport.name, None) if passport else (None, said)
        message = replace(message, unit=unit, stranger=stranger)
    return replace(
        message,
        sure=message.sure and known(message.named) == message.named,
        named=known(message.named),
        excepted=known(message.excepted),
        alike=known(message.alike),
        speaker=message.speaker if message.speaker in scene.passports else None,
    )


def _speaker(message: Message) -> str | None:
    """A best guess will do: rescuers are given the words and the audio to judge it by."""
    of_another = message.readback or message.kind in _ADDRESSED
    of_another |= message.kind is Kind.PAR_NEGATIVE and message.area is not None
    return message.speaker or (None if of_another else message.unit)


def _request(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    if said.nameless and not message.everyone:
        calls = said.exchange.open_calls(scene, word)
        if len(calls) == 1 and (calls[0].unit or calls[0].area):
            message = replace(message, unit=calls[0].unit, area=calls[0].area)
            said = replace(said, message=message)
    if message.stranger:
        hearsay.stranger(scene, message.stranger, message, word)
    elif message.unit:
        if scene.passports[message.unit].role is Role.COMMAND:
            return
        # A supervisor whose call sign is the area's name is asked for the area.
        rules.ask(scene, [*dict.fromkeys([message.unit, *scene.expected(message.unit)])], word.at)
        hearsay.not_checked_in(scene, message.unit, word)
    elif units := scene.expected(message.area):
        rules.ask(scene, units, word.at, everyone=message.area is None)
    else:
        where = f"assigned to {message.area}" if message.area else "checked in"
        scene.alert(AlertKind.CHECK, word.at, [], f"A PAR was asked, but no unit is {where}.")
    _call(scene, said)


def _call(scene: Scene, said: Said) -> None:
    message, at = said.message, said.word.at
    call = Call(at, message.unit, sure=message.sure, for_par=message.kind is Kind.PAR_REQUEST)
    if said.nameless:
        said.exchange.calls.clear()
    elif message.unit is None:
        said.exchange.add(scene, replace(call, area=message.area))
    elif scene.passports[message.unit].role is not Role.COMMAND:
        said.exchange.add(scene, call)
        rules.call(scene, message.unit, at)


def _all_accounted(scene: Scene, said: Said) -> None:
    left = [unit for unit, p in scene.passports.items() if scene.awaits(unit) or p.lost]
    if left:
        reason = f"All were said to have PAR, but there is none from {listed(left)}."
        answers.check(scene, left, said.word, reason)


def _mayday(scene: Scene, said: Said) -> None:
    if not said.message.sure:
        _alarm(scene, said, AlertKind.DISTRESS, "Possible mayday")
        return
    _alarm(scene, said, AlertKind.MAYDAY, "Mayday")
    dues.make_due(scene, said.word.at, "mayday", "mayday", clip=said.word.clip)


def _distress(scene: Scene, said: Said) -> None:
    if not said.message.sure:
        _alarm(scene, said, AlertKind.DISTRESS, "Possible call for help")
        return
    _alarm(scene, said, AlertKind.DISTRESS, "Call for help")
    dues.trigger(scene, Trigger.MISSING_FIREFIGHTER, said.word.at, clip=said.word.clip)


def _emergency_button(scene: Scene, said: Said) -> None:
    """The flag marks a whole call, replies and all, so it changes no unit's line."""
    radio, word = said.transmission.radio, said.word
    owner = scene.owner_of(radio)
    units = [owner.name] if owner and owner.role is not Role.COMMAND else []
    for unit in units:
        rules.cloud(scene, unit, word.at, "Emergency flag")
    whose = f" on {owner.name}'s radio" if owner else f" on radio {radio}" if radio else ""
    scene.alert(AlertKind.DISTRESS, word.at, units, f"Emergency flag{whose}.", "flag", word.clip)


def _alarm(scene: Scene, said: Said, kind: AlertKind, what: str) -> None:
    message, word = said.message, said.word
    unit, owner = message.unit, scene.owner_of(said.transmission.radio)
    if said.nameless and message.speaker is None and owner and owner.expected:
        unit = owner.name
    units, twins = [unit] if unit else [], reports.twins_of(scene, said)
    if not message.sure:
        answers.withdraw(scene, units, word, what)
    elif unit:
        rules.lose(scene, unit, word, what, stop_clock=False)
    who = listed([*units, *twins], "or") or message.stranger or message.area
    reason = f"{what}: {who or 'no call sign heard'}."
    scene.alert(kind, word.at, units, reason, message.stranger or "", word.clip)
    if unit:
        sound_alikes.warn(scene, unit, twins, word)
        hearsay.not_checked_in(scene, unit, word)


def _evacuation(scene: Scene, said: Said) -> None:
    at, clip = said.word.at, said.word.clip
    if said.message.sure:
        scene.alert(AlertKind.EVACUATION, at, [], "Abandon the building.", clip=clip)
        dues.make_due(scene, at, "evacuation", "abandon order", clip=clip)
    else:
        scene.alert(AlertKind.CHECK, at, [], "Possible order to abandon.", "evacuation", clip)


def _benchmark(scene: Scene, said: Said) -> None:
    message, word = said.message, said.word
    if message.trigger is None:
        return
    if message.trigger is Trigger.UNDER_CONTROL and message.sure:
        scene.under_control_at = scene.under_control_at or word.at
    units: list[str] = []
    if message.trigger in dues.CREW_TRIGGERS:
        unit = message.unit or (None if message.area else message.speaker)
        units = [unit] if unit else scene.expected(message.area) if message.area else []
        units = [unit for unit in units if scene.passports[unit].expected]
    dues.trigger(scene, message.trigger, word.at, units, word.clip)


_RULES: dict[Kind, Callable[[Scene, Said], None]] = {
    Kind.PAR_REQUEST: _request,
    Kind.PAR_REPORT: reports.report,
    Kind.PAR_NEGATIVE: reports.negative,
    Kind.DENIAL: reports.denial,
    Kind.RETRACTION: reports.retraction,
    Kind.ALL_ACCOUNTED: _all_accounted,
    Kind.CALL: _call,
    Kind.TRAFFIC: lambda scene, said: None,
    Kind.MAYDAY: _mayday,
    Kind.DISTRESS: _distress,
    Kind.EVACUATION: _evacuation,
    Kind.BENCHMARK: _benchmark,
    Kind.ARRIVAL: lambda scene, said: hearsay.arrival(scene, said.message, said.word),
    Kind.ASSIGNMENT: lambda scene, said: hearsay.assignment(scene, said.message, said.word),
    Kind.RELEASE: lambda scene, said: hearsay.release(scene, said.message, said.word),
}
