"""Who is talking with Command on one channel."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from par_voice.incident.scene import Scene
from par_voice.incident.terms.messages import Kind, Message

_CALLS = (Kind.CALL, Kind.GO_AHEAD, Kind.PAR_REQUEST)


class Stage(Enum):
    HAILED = auto()  # "Command, Engine 5"
    CALLED = auto()  # "Command to Engine 5"
    SPOKE = auto()  # it gave its call sign and its message at one go
    ANSWERED = auto()  # it gave its PAR, which ends the matter


# How many key-ups pass before a unit has said its piece: after a hail, "go ahead" comes first.
_PIECE = {Stage.HAILED: 2, Stage.CALLED: 1}


@dataclass(frozen=True)
class Turn:
    stage: Stage
    at: float  # the last key-up of its conversation
    key_ups: int = 0  # since its call sign was last said


class Conversation:
    def __init__(self) -> None:
        self._turns: dict[str, Turn] = {}

    def units(self, scene: Scene, at: float, *stages: Stage) -> list[str]:
        return [
            unit
            for unit, turn in self._turns.items()
            if turn.stage in stages
            and unit in scene.passports
            and 0 <= at - turn.at <= scene.policy.follow_seconds
        ]

    def only(self, scene: Scene, at: float, *stages: Stage) -> str | None:
        units = self.units(scene, at, *stages)
        return units[0] if len(units) == 1 else None

    def follow(self, scene: Scene, messages: Sequence[Message], at: float) -> None:
        """Take in a key-up, once the rules have dealt with it."""
        self._turns = {
            unit: replace(turn, at=max(at, turn.at), key_ups=turn.key_ups + 1)
            for unit, turn in self._turns.items()
            if at - turn.at <= scene.policy.follow_seconds and unit in scene.passports
        }
        for message in (message for message in messages if not message.faint):
            unit, stage = _turn_in(message)
            if unit and not scene.passports[unit].is_command_alone:
                self._take(unit, stage, at)
            elif message.kind is Kind.GO_AHEAD:
                for speaker in self.units(scene, at, Stage.SPOKE):
                    self._take(speaker, Stage.HAILED, at)
            elif message.kind in _CALLS or message.everyone or message.stranger:
                self._turns.clear()  # the floor has gone to somebody else

    def _take(self, unit: str, stage: Stage, at: float) -> None:
        own = self._turns.get(unit)
        if own and own.stage in (Stage.HAILED, Stage.SPOKE) and stage is Stage.CALLED:
            stage = Stage.HAILED  # Command has answered it
        # A unit that has yet to say its piece may still be the next to speak.
        self._turns = {
            other: turn
            for other, turn in self._turns.items()
            if turn.key_ups <= _PIECE.get(turn.stage, -1)
        }
        self._turns[unit] = Turn(stage, at)


def _turn_in(message: Message) -> tuple[str | None, Stage]:
    if message.kind is Kind.PAR_REPORT:
        return message.speaker or message.unit, Stage.ANSWERED
    if message.kind in _CALLS or (message.kind is Kind.TRAFFIC and message.readback):
        return message.unit, Stage.CALLED
    if message.kind is Kind.TRAFFIC:
        return message.speaker or message.unit, Stage.HAILED if message.bare else Stage.SPOKE
    return message.speaker, Stage.SPOKE
