"""Whose trouble is it? The first of these that tells decides.

1. Its call sign, or the name of one of its people.
2. The radio that it came from.
3. The unit in conversation with Command, or the crew whose mayday is running.
4. The traffic that follows.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from par_voice.incident.conversation import Stage
from par_voice.incident.exchange import Exchange, Said
from par_voice.incident.mayday import Mayday
from par_voice.incident.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.incident.roster import Role
from par_voice.incident.scene import Scene
from par_voice.incident.wording import listed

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
    if not said.nameless or message.speaker or message.readback:  # it is somebody else's
        return Whose()
    if owner and not owner.is_command_alone:
        return Whose((owner.name,))
    return Whose() if message.faint else _in_conversation(scene, said)


def _in_conversation(scene: Scene, said: Said) -> Whose:
    at, talk = said.word.start, said.exchange.conversation
    units = talk.units(scene, at, Stage.HAILED)
    if mayday := running_mayday(scene, said.exchange, at):
        # Command is now calling the rescuers, and a call to them says nothing of who speaks.
        units += [mayday.unit] if mayday.unit and mayday.unit in scene.passports else []
    else:
        units += talk.units(scene, at, Stage.CALLED)
    # A mayday makes every answer stale. Lesser trouble just after a PAR may be its correction.
    done = [Stage.SPOKE] if said.message.kind is Kind.MAYDAY else [Stage.SPOKE, Stage.ANSWERED]
    others = [] if mayday else talk.units(scene, at, *done)
    return Whose(tuple(dict.fromkeys(units)), tuple(others), presumed=True)


def running_mayday(scene: Scene, exchange: Exchange, at: float) -> Mayday | None:
    mayday = scene.maydays.get(exchange.mayday or 0)
    return mayday if mayday and mayday.active and at - mayday.heard_at <= MAYDAY_TALK else None


def told_by(
    scene: Scene, exchange: Exchange, messages: Sequence[Message], at: float
) -> Whose | None:
    """The unit of the channel's unplaced alarm, if this later key-up tells it."""
    alarm = exchange.unplaced
    if alarm is None or at <= alarm.at:
        return None
    if at - alarm.at > scene.policy.follow_seconds or alarm.alert.id not in scene.alerts.live:
        exchange.unplaced = None
        return None
    heard = [message for message in messages if not message.faint]
    if all(_is_a_reply(message) for message in heard):
        alarm.at, alarm.replied = (at, True) if heard else (alarm.at, alarm.replied or not messages)
        return None
    exchange.unplaced = None  # only the next unit to be named can tell
    own = [m for m in heard if m.kind is Kind.TRAFFIC and m.unit and not m.readback]
    if len(own) != len(heard) or (unit := own[0].unit) is None:
        return None
    passport, telling = scene.passports[unit], any(m.member or m.lunar for m in own)
    if passport.is_command_alone or passport.role is Role.RIC:
        return None
    # It takes more to move an alarm from the unit that was in conversation.
    enough = alarm.replied and telling if len(alarm.alert.units) == 1 else alarm.replied or telling
    return Whose((unit,), presumed=True) if enough and alarm.alert.units != (unit,) else None


def _is_a_reply(message: Message) -> bool:
    """Words that name nobody, such as "go ahead" or "unit calling the mayday, identify"."""
    if message.unit or message.area or message.stranger or message.everyone:
        return message.kind in CALLS_FOR_HELP and message.readback and not message.unit
    return message.kind is not Kind.PAR_REQUEST
