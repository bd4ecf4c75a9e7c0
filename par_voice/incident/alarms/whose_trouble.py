"""Whose trouble is it? The first of these that tells decides.

1. Its call sign, or the name of one of its people.
2. The radio that it came from.
3. The unit in conversation with Command, or the crew whose mayday is running.
4. The traffic that follows.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from par_voice.incident.alarms.mayday_record import Mayday
from par_voice.incident.conversation.on_the_air import Stage
from par_voice.incident.conversation.open_calls import Exchange, Said
from par_voice.incident.passports.passport import Passport
from par_voice.incident.scene import Scene
from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.sentence_parts import listed

MAYDAY_TALK = 120  # seconds for which words with no call sign may still be a mayday's


@dataclass(frozen=True)
class Whose:
    units: tuple[str, ...] = ()  # one, or each of those that it may equally be
    others: tuple[str, ...] = ()  # less likely, but they lose their tick
    presumed: bool = False  # nothing in the words names them

    @property
    def unit(self) -> str | None:
        return self.units[0] if len(self.units) == 1 else None

    def __str__(self) -> str:
        return ("probably " if self.presumed and self.unit else "") + listed(self.units, "or")


def whose(scene: Scene, said: Said) -> Whose:
    message, owner = said.message, scene.owner_of(said.transmission.radio)
    if message.unit:
        return Whose((message.unit,), message.either)
    if crews := scene.crews_of(message.member) or message.either:
        return Whose(tuple(crews))
    if message.area and not message.faint:
        return Whose(others=tuple(scene.expected(message.area)))
    # "Engine 5 Bravo" may be a team of Engine 5 that the roster does not list.
    team = message.stranger if message.stranger and message.stranger[-1].isalpha() else ""
    if team and not message.faint and (crew := scene.find(team[:-1])):
        return Whose(others=(crew.name,))
    if not said.nameless or message.speaker or message.readback:  # it is somebody else's
        return Whose()
    if owner and not owner.is_command_alone:
        return Whose((owner.name,))
    return Whose() if message.faint else _in_conversation(scene, said)


def _in_conversation(scene: Scene, said: Said) -> Whose:
    at, talk = said.word.start, said.exchange.conversation
    units = talk.units(scene, at, Stage.HAILED)
    if mayday := running_mayday(scene, said.exchange, at):
        # Command is now calling the rescuers, and the trouble that they speak of is that crew's.
        if said.message.kind is Kind.DISTRESS:
            units = [unit for unit in units if scene.passports[unit].role is not Role.RIC]
        units += [mayday.unit] if mayday.unit and mayday.unit in scene.passports else []
    else:
        units += talk.units(scene, at, Stage.CALLED)
    # A mayday makes every answer stale. Lesser trouble just after a PAR may be its correction.
    done = [Stage.SPOKE] if said.message.kind is Kind.MAYDAY else [Stage.SPOKE, Stage.ANSWERED]
    others = [] if mayday else talk.units(scene, at, *done)
    return Whose(tuple(dict.fromkeys(units)), tuple(others), presumed=True)


def running_mayday(scene: Scene, exchange: Exchange, at: float) -> Mayday | None:
    mayday = scene.maydays.get(exchange.mayday or 0)
    return mayday if mayday and is_running(mayday, at) else None


def is_running(mayday: Mayday, at: float) -> bool:
    return mayday.active and at - mayday.heard_at <= MAYDAY_TALK


def told_by(
    scene: Scene, exchange: Exchange, messages: Sequence[Message], at: float
) -> Whose | None:
    """The unit of the channel's unplaced alarm, if this later key-up tells it."""
    alarm = exchange.unplaced
    if alarm is None or at <= alarm.at:
        return None
    heard = [message for message in messages if not message.faint]
    if heard and all(m.unit and _is_a_rescuer(scene.passports[m.unit]) for m in heard):
        return None
    waiting = at - alarm.at <= scene.policy.follow_seconds and alarm.alert.id in scene.alerts.live
    if waiting and not any(map(_names_somebody, heard)):
        alarm.at = at if heard else alarm.at
        alarm.asked_who |= any(m.readback or m.kind is Kind.GO_AHEAD for m in heard)
        alarm.replied = True
        return None
    exchange.unplaced = None  # once Command turns to another unit, nothing more will tell
    if not waiting or any(m.kind is not Kind.TRAFFIC or m.readback for m in heard):
        return None
    unit = next((message.unit for message in heard if message.unit), None)
    if unit is None or alarm.alert.units == (unit,) or _is_a_rescuer(scene.passports[unit]):
        return None
    if any(message.member for message in heard) and not alarm.alert.units:
        return Whose((unit,), presumed=True)
    says_where = any(message.lunar and message.lunar.location for message in heard)
    if len(alarm.alert.units) == 1:  # it takes more to move an alarm from the unit in conversation
        return Whose((unit,), presumed=True) if alarm.asked_who and says_where else None
    if alarm.asked_who or (alarm.replied and all(message.bare for message in heard)):
        return Whose((unit,), presumed=True)
    # It may be the caller going on, or another crew offering help, so Command may yet ask.
    exchange.unplaced = alarm
    return Whose(others=(unit,)) if says_where or alarm.replied else None


def _names_somebody(message: Message) -> bool:
    """Command's "all units, hold the air for the mayday" gives the floor to nobody."""
    named = message.unit or message.area or message.stranger
    return bool(named) or message.kind is Kind.PAR_REQUEST


def _is_a_rescuer(passport: Passport) -> bool:
    """Command and the RIC speak up after a mayday because it is somebody else's."""
    return passport.role is Role.RIC or passport.is_command_alone
