"""Undo puts back what an action changed, provided that nothing has changed it since."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from par_voice.incident.alarms import mayday_updates
from par_voice.incident.passports import unit_changes
from par_voice.incident.roll_call import transitions
from par_voice.incident.scene import Scene
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import PassportChanged, Place, RollCallClosed, Status

K = TypeVar("K")
V = TypeVar("V")


@dataclass
class Changes(Generic[K, V]):
    """A table of frozen records as it was, narrowed by `end` to the rows that changed."""

    before: dict[K, V]

    def end(self, table: Mapping[K, V]) -> None:
        keys = [key for key in {**self.before, **table} if self.before.get(key) != table.get(key)]
        self.after = {key: table.get(key) for key in keys}
        self.before = {key: self.before[key] for key in keys if key in self.before}

    def moved_on(self, table: Mapping[K, V]) -> list[K]:
        return [key for key, row in self.after.items() if table.get(key) != row]

    def restore(self, table: dict[K, V]) -> None:
        for key in [key for key, row in self.after.items() if table.get(key) == row]:
            if key in self.before:
                table[key] = self.before[key]
            else:
                del table[key]


class Reversal:
    """Made just before an action, and ended just after it."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._earlier = earlier = scene.last_roll_call
        self._marks = (earlier.reason, earlier.everyone) if earlier else ("", False)
        self._entries = Changes(dict(earlier.entries) if earlier else {})
        self._passports = Changes(dict(scene.passports))
        self._proposals = Changes(dict(scene.proposals))
        self._alerts = Changes(dict(scene.alerts.live))
        self._asked = Changes(dict(scene.asked))
        self._answered = Changes(dict(scene.answered))
        self._said = Changes(dict(scene.credited))
        self._turns = Changes(dict(scene.marks))
        self._maydays = Changes(dict(scene.maydays))
        self._had_ended = scene.ended_at is not None
        self._credited = _credited(scene)

    def end(self) -> None:
        scene = self._scene
        self._roll_call = roll_call = scene.last_roll_call
        self._opened = roll_call is not self._earlier
        self._closed = bool(self._earlier and self._earlier.reason != self._marks[0])
        self._widened = bool(self._earlier and self._earlier.everyone != self._marks[1])
        self._ended = scene.ended_at is not None and not self._had_ended
        if self._opened:
            self._entries = Changes({})
        self._reason = roll_call.reason if roll_call else ""
        entries = roll_call.entries if roll_call else {}
        self._entries.end(entries)
        self._passports.end(scene.passports)
        self._their_entries = {unit: entries.get(unit) for unit in self._passports.after}
        self._proposals.end(scene.proposals)
        self._alerts.end(scene.alerts.live)
        self._asked.end(scene.asked)
        self._answered.end(scene.answered)
        self._said.end(scene.credited)
        self._turns.end(scene.marks)
        self._maydays.end(scene.maydays)
        self._credited -= _credited(scene)
        self._heard = {unit: scene.last_heard.get(unit) for unit in sorted(self._credited)}

    def obstacle(self) -> str:
        """Why the action can no longer be undone, or nothing if it can."""
        scene, last = self._scene, self._scene.last_roll_call
        changed = self._passports.moved_on(scene.passports)
        if self._maydays.moved_on(scene.maydays):
            return "The mayday has moved on since."
        if self._turns.moved_on(scene.marks):
            return "It has been heard or marked again since."
        if self._entries.after or self._closed:
            if last is None or last is not self._roll_call:
                return "A later roll call has begun."
            if last.reason != self._reason:
                return "That roll call has been closed."
            changed += self._entries.moved_on(last.entries)
            if self._opened:
                changed += [unit for unit in last.entries if unit not in self._entries.after]
        for unit in self._passports.after:
            before = self._passports.before.get(unit)
            vanishes = before is None or not before.on_scene
            if vanishes and last and unit in last.entries and unit not in self._entries.after:
                return f"{unit} has been in a roll call since. Release it instead."
        # An undo gives these their credit back, which what they have said since may not bear out.
        changed += [u for u, heard in self._heard.items() if scene.last_heard.get(u) is not heard]
        return f"{changed[0]} has changed since." if changed else ""

    def undo(self, at: float) -> None:
        if obstacle := self.obstacle():
            raise Refused(f"That cannot be undone. {obstacle}")
        scene, last = self._scene, self._scene.last_roll_call
        for unit, entry in self._their_entries.items():
            if passport := self._passports.before.get(unit):
                answered_since = last is not None and last.entries.get(unit) != entry
                unit_changes.put(scene, passport, at, recount=answered_since)
            else:
                del scene.passports[unit]
                scene.outbox.append(PassportChanged(at, unit, Place.AWAY, "", 0))
        self._undo_roll_call(at)
        self._proposals.restore(scene.proposals)
        self._asked.restore(scene.asked)
        self._answered.restore(scene.answered)
        self._said.restore(scene.credited)
        self._turns.restore(scene.marks)
        for number in self._maydays.after:
            undone = replace(scene.maydays[number], cleared_at=at, outcome="Undone")
            mayday_updates.put(scene, self._maydays.before.get(number, undone), at)
        for number in self._alerts.after:
            if number in self._alerts.before:
                if self._alerts.after[number] == scene.alerts.live.get(number):
                    scene.alerts.put(self._alerts.before[number], at)
            elif number in scene.alerts.live:
                scene.alerts.resolve(scene.alerts.live[number], at)
        if self._ended:
            scene.ended = None

    def _undo_roll_call(self, at: float) -> None:
        scene, roll_call = self._scene, self._roll_call
        if roll_call and self._opened:
            scene.roll_calls.pop()
            closed = RollCallClosed(at, roll_call.number, 0, roll_call.outstanding, "Undone")
            scene.outbox.append(closed)
        elif roll_call:
            for unit in self._entries.after:
                if entry := self._entries.before.get(unit):
                    transitions.record(scene, roll_call, unit, entry, at)
                else:
                    del roll_call.entries[unit]
        if self._earlier and self._closed:
            self._earlier.reason = ""
        if self._earlier and self._widened:
            self._earlier.everyone = False


def _credited(scene: Scene) -> set[str]:
    return {unit for unit in scene.passports if scene.standing(unit)[0] is Status.ACCOUNTED}
