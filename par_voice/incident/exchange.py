"""Who has just been called on one channel, so that a nameless answer can be placed."""

from dataclasses import dataclass, field, replace

from par_voice.incident.rules import Word
from par_voice.incident.scene import Scene


@dataclass(frozen=True)
class Call:
    at: float
    unit: str | None = None
    area: str | None = None  # with neither, the call was to a stranger
    sure: bool = True  # an answer to it may credit
    for_par: bool = False  # it asked for a PAR, and did not only hail
    rivalled: bool = False  # another call is waiting for an answer too


@dataclass
class Exchange:
    calls: list[Call] = field(default_factory=list)
    last_answer_at: float = -1.0
    last_answer: tuple[str, ...] = ()  # the units that it spoke for

    def add(self, scene: Scene, call: Call) -> None:
        recent = call.at - 2 * scene.policy.answer_seconds
        others = [c for c in self.calls if (c.unit, c.area) != (call.unit, call.area)]
        self.calls = [c for c in others if c.at >= recent] + [call]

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
