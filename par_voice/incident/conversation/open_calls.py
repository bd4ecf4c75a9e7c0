"""What has just been said on one channel, so that words with no call sign can be placed."""

from dataclasses import dataclass, field, replace

from par_voice.incident.conversation.on_the_air import Conversation
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Alert, Basis
from par_voice.incident.terms.messages import Kind, Message, Transmission


@dataclass(frozen=True)
class Said:
    """A message, with the key-up that carried it and what came just before on its channel."""

    message: Message
    transmission: Transmission
    exchange: "Exchange"

    @property
    def word(self) -> Word:
        heard, message = self.transmission, self.message
        basis = Basis.READBACK if message.readback else Basis.RADIO
        return Word(round(heard.at - heard.duration, 6), heard.at, basis, heard.clip, message.faint)

    @property
    def nameless(self) -> bool:
        return not (self.message.unit or self.message.area or self.message.stranger)

    @property
    def count_is_firm(self) -> bool:
        """A short count here means a short crew, whatever else is in doubt."""
        return self.message.sure or (self.message.firm and not self.message.faint)

    def saying(self, message: Message) -> "Said":
        return replace(self, message=message)


@dataclass(frozen=True)
class Call:
    at: float
    unit: str | None = None
    area: str | None = None  # with neither, the call was to a stranger
    sure: bool = True  # an answer to it may credit
    request: Message | None = None  # it asked for a PAR, and did not only hail
    key_up: int = 0  # which of the channel's key-ups it was
    rivalled: bool = False  # another unit has been called too, or has spoken since


@dataclass
class Unplaced:
    """An alarm whose unit is not known for certain, which the next to speak may tell."""

    alert: Alert
    at: float  # when it was last spoken of
    asked_who: bool = False  # Command has given its caller the floor
    replied: bool = False  # something has been said since, which may have been that


@dataclass
class Exchange:
    key_ups: int = 0
    calls: list[Call] = field(default_factory=list)
    last_answer_at: float = -1.0
    last_answer: tuple[str, ...] = ()  # the units that it spoke for
    read_back: int = -1  # the key-up that last repeated an answer
    conversation: Conversation = field(default_factory=Conversation)
    faint: list[tuple[Said, Alert]] = field(default_factory=list)  # each with its `check`
    flagged: Transmission | None = None  # the last with an emergency flag
    unplaced: Unplaced | None = None
    mayday: int | None = None  # the one that this channel last heard of...
    mayday_has_floor: bool = False  # ...and no other unit has spoken or been called since

    def add(self, scene: Scene, call: Call) -> None:
        recent = call.at - 2 * scene.policy.answer_seconds
        others = [c for c in self.calls if (c.unit, c.area) != (call.unit, call.area)]
        self.calls = [c for c in others if c.at >= recent] + [call]

    def interrupted(self, speaker: str, at: float) -> None:
        """Once another unit has spoken, an answer with no call sign may be its own."""
        self.calls = [
            replace(call, rivalled=True) if call.at < at and call.unit != speaker else call
            for call in self.calls
        ]

    def passed(self, messages: list[Message]) -> None:
        """Other talk since a call may have been a call to another, in words that we lack."""
        waits = any(m.kind is Kind.GO_AHEAD or (m.bare and not m.unit) for m in messages)
        named = {name for m in messages for name in (m.unit, m.speaker, m.area, *m.alike) if name}
        self.calls = [
            call
            if call.key_up == self.key_ups or (call.unit or call.area) in named or waits
            else replace(call, sure=False)
            for call in self.calls
        ]

    def answered(self, units: list[str], at: float) -> None:
        self.last_answer_at, self.last_answer = at, tuple(units)

    def open_calls(self, scene: Scene, word: Word) -> list[Call]:
        """The calls just before this word that have had no answer."""
        return [call for call in self._before(scene, word) if not _is_answered(scene, call)]

    def called(self, scene: Scene, word: Word) -> Call | None:
        """Whom a nameless word is from, or to. It is sure only for the one unanswered call."""
        waiting = self.open_calls(scene, word)
        if len(waiting) == 1:
            return waiting[0]
        calls = waiting or self._before(scene, word)
        if not calls or sum(call.at == calls[-1].at for call in calls) > 1:
            return None
        return replace(calls[-1], sure=False, rivalled=bool(waiting))

    def _before(self, scene: Scene, word: Word) -> list[Call]:
        earliest = word.start - scene.policy.answer_seconds
        calls = [call for call in self.calls if call.unit is None or call.unit in scene.passports]
        return [call for call in calls if earliest <= call.at <= word.at]


def _is_answered(scene: Scene, call: Call) -> bool:
    units = [call.unit] if call.unit else scene.expected(call.area) if call.area else []
    return bool(units) and all(scene.answered.get(unit, -1) > call.at for unit in units)
