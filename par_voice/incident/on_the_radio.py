"""Takes each message of a transmission to its rule."""

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import replace

from par_voice.incident.alarms import (
    faint_alarms,
    heard_alarms,
    mayday_updates,
    turning_points,
    whose_trouble,
)
from par_voice.incident.conversation.open_calls import Exchange, Said
from par_voice.incident.passports import heard_changes
from par_voice.incident.roll_call import heard_replies, heard_reports, heard_requests
from par_voice.incident.scene import Scene
from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message, Transmission

# Any other kind changes nothing.
_RULES: dict[Kind, Callable[[Scene, Said], None]] = {
    Kind.PAR_REQUEST: heard_requests.request,
    Kind.CALL: heard_requests.call,
    Kind.GO_AHEAD: heard_requests.call,
    Kind.ALL_ACCOUNTED: heard_requests.all_accounted,
    Kind.PAR_REPORT: heard_reports.report,
    Kind.PAR_NEGATIVE: heard_reports.negative,
    Kind.AFFIRMATION: heard_replies.affirmation,
    Kind.DENIAL: heard_replies.denial,
    Kind.COUNT: heard_replies.count,
    Kind.RETRACTION: heard_replies.retraction,
    Kind.TRAFFIC: heard_replies.afterthought,
    Kind.CONCERN: heard_replies.concern,
    Kind.MAYDAY: heard_alarms.call_for_help,
    Kind.DISTRESS: heard_alarms.call_for_help,
    Kind.EVACUATION: heard_alarms.evacuation,
    Kind.BENCHMARK: turning_points.benchmark,
    Kind.STRATEGY: turning_points.size_up,
    Kind.ALARM_LEVEL: turning_points.alarm_struck,
    Kind.ARRIVAL: heard_changes.arrival,
    Kind.ASSIGNMENT: heard_changes.assignment,
    Kind.ENTRY: heard_changes.entry,
    Kind.EXIT: heard_changes.leaving,
    Kind.ROLE: heard_changes.role,
    Kind.RADIO_FAILURE: heard_changes.radio_failure,
    Kind.RELEASE: heard_changes.release,
}
_ON_STANDBY = (*CALLS_FOR_HELP, Kind.EVACUATION, Kind.PAR_NEGATIVE)
# These come first, so that a request in the same breath finds the old answers stale.
_HAZARDS = (Kind.MAYDAY, Kind.EVACUATION, Kind.BENCHMARK)
# The unit in these is spoken to, or spoken of.
_ABOUT_ANOTHER = (
    Kind.PAR_REQUEST, Kind.CALL, Kind.GO_AHEAD, Kind.ASSIGNMENT, Kind.RELEASE, Kind.ROLE,
    Kind.CONCERN, Kind.RADIO_FAILURE, Kind.MAYDAY_OVER,
)  # fmt: skip
_SECOND_THOUGHTS = (Kind.RETRACTION, Kind.PAR_NEGATIVE, Kind.DENIAL, Kind.CONCERN)


class Radio:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._exchanges: defaultdict[str, Exchange] = defaultdict(Exchange)
        self._recent_reports: deque[Said] = deque(maxlen=16)
        self._guessed_requests: deque[Said] = deque(maxlen=4)

    def hear(self, transmission: Transmission) -> None:
        scene, exchange = self._scene, self._exchanges[transmission.channel]
        exchange.key_ups += 1
        if transmission.emergency:
            exchange.flagged = transmission
        key_up = Said(Message(Kind.TRAFFIC), transmission, exchange)
        messages = [_on_roster(scene, message) for message in transmission.messages]
        self._note_speakers(messages, transmission)
        for message in sorted(messages, key=lambda m: not (m.sure and m.kind in _HAZARDS)):
            self._take(key_up.saying(message))
        mayday = any(m.kind is Kind.MAYDAY and not m.readback for m in messages)
        if transmission.emergency and not mayday:
            for said in faint_alarms.raised_by_flag(scene, key_up):
                self._take(said)
            heard_alarms.emergency_button(scene, key_up)
        # Uneasy talk is only a guess, and tells nothing of who has the floor.
        told = [m for m in messages if m.lunar or not (m.kind is Kind.CONCERN and m.doubt)]
        self._follow(key_up, [_on_roster(scene, message) for message in told])

    def _note_speakers(self, messages: list[Message], transmission: Transmission) -> None:
        scene = self._scene
        speakers = [speaker for speaker in map(_speaker, messages) if speaker]
        if not speakers and (owner := scene.owner_of(transmission.radio)):
            speakers = [owner.name]
        for speaker in speakers:
            last = scene.last_heard.get(speaker)
            if last is None or last.at <= transmission.at:
                scene.last_heard[speaker] = transmission

    def _take(self, said: Said) -> None:
        scene, kind = self._scene, said.message.kind
        if kind not in _RULES or (scene.standby and kind not in _ON_STANDBY):
            return
        # Looked up again, since the message before may have been its unit's arrival.
        said = said.saying(_on_roster(scene, said.message))
        said = faint_alarms.weigh(scene, faint_alarms.in_context(scene, said))
        for guess in list(self._guessed_requests):
            if heard_requests.bear_out(scene, guess, said):
                self._guessed_requests.remove(guess)
                self._rehear_reports_after(guess.word.at)
        if kind is Kind.PAR_REQUEST and not said.message.sure:
            self._guessed_requests.append(heard_requests.addressed(scene, said))
        earlier = len(scene.alerts.all)
        _RULES[kind](scene, said)
        faint_alarms.remember(scene, said, scene.alerts.all[earlier:])
        if kind is Kind.PAR_REPORT:
            self._recent_reports.append(said)
        elif kind is Kind.PAR_REQUEST and said.message.sure:
            self._rehear_reports_after(said.word.at)
            if said.message.everyone:
                self._guessed_requests.clear()
        elif kind in _SECOND_THOUGHTS or kind in CALLS_FOR_HELP:
            self._recent_reports.clear()

    def _follow(self, key_up: Said, messages: list[Message]) -> None:
        """What a key-up tells of earlier ones, and leaves in mind for the next."""
        scene, exchange, word = self._scene, key_up.exchange, key_up.word
        alarm = exchange.unplaced
        if alarm and (whose := whose_trouble.told_by(scene, exchange, messages, word.at)):
            heard_alarms.follow_up(scene, alarm.alert, whose, word)
        mayday_updates.listen(scene, [key_up.saying(message) for message in messages])
        exchange.conversation.follow(scene, messages, word.at)
        if key_up.transmission.text:
            exchange.passed(messages)
        for message in messages:
            speaker = _speaker(message)
            if speaker and message.sure:
                heard_changes.heard_working(scene, speaker, message, word)
            if speaker and not scene.passports[speaker].is_command_alone:
                exchange.interrupted(speaker, word.at)

    def _rehear_reports_after(self, at: float) -> None:
        """An answer on one channel can be recognised before the request on another."""
        for said in self._recent_reports:
            if said.word.follows(at):
                heard_reports.report(
                    self._scene, said.saying(_on_roster(self._scene, said.message))
                )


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
        sure=message.sure and not message.faint and known(message.named) == message.named,
        named=known(message.named),
        excepted=known(message.excepted),
        alike=known(message.alike),
        either=known(message.either),
        speaker=message.speaker if message.speaker in scene.passports else None,
    )


def _speaker(message: Message) -> str | None:
    """A best guess will do: rescuers are given the words and the audio to judge it by."""
    of_another = message.readback or message.kind in _ABOUT_ANOTHER
    of_another |= message.kind is Kind.PAR_NEGATIVE and message.area is not None
    return message.speaker or (None if of_another else message.unit)
