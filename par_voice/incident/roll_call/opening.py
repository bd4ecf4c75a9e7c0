"""Whom a request for a PAR asks, and which answers it keeps.

A request to all units or to an area keeps an answer only if it is recent and not stale. If every
answer goes, a new roll call begins. A request by name always asks that unit afresh.
"""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.roll_call import transitions
from par_voice.incident.roll_call.checklist import RollCall
from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import RollCallOpened, Status


def ask(
    scene: Scene,
    units: Sequence[str],
    at: float,
    everyone: bool = False,
    by_name: bool = False,
    clip: int | None = None,
) -> None:
    roll_call = scene.open_roll_call
    if roll_call is None:
        roll_call = _open(scene, units, at, clip)
    elif not by_name and _is_spent(roll_call, units, at, everyone):
        old = roll_call
        transitions.close(scene, old, at, "A new PAR was called")
        owing = [unit for unit in old.outstanding if unit not in units]
        roll_call, everyone = _open(scene, [*units, *owing], at, clip), everyone or old.everyone
        for unit in owing:  # nobody has excused them
            transitions.record(scene, roll_call, unit, replace(old.entries[unit], held=False), at)
    roll_call.everyone |= everyone
    for unit in units:
        scene.asked[unit] = max(at, scene.asked.get(unit, 0))
        if unit not in roll_call.entries or _answer_goes(roll_call, unit, at, by_name):
            transitions.enrol(scene, roll_call, unit, at)


def _open(scene: Scene, units: Sequence[str], at: float, clip: int | None) -> RollCall:
    roll_call = RollCall(next(scene.roll_call_numbers), at, scene.policy, at, clip=clip)
    scene.roll_calls.append(roll_call)
    scene.outbox.append(RollCallOpened(at, roll_call.number, tuple(units)))
    return roll_call


def _answer_goes(roll_call: RollCall, unit: str, at: float, by_name: bool = False) -> bool:
    entry = roll_call.entries[unit]
    if not entry.has_answer:
        return False
    age = at - (entry.at or 0)
    asked_again = by_name and entry.status is Status.ACCOUNTED and age > 0
    return asked_again or entry.stale or entry.guessed or age >= roll_call.policy.keep_seconds


def _is_spent(roll_call: RollCall, units: Sequence[str], at: float, everyone: bool) -> bool:
    if everyone and roll_call.reopened:  # it had ended once, and its answers belong to that time
        return True
    if answered := [unit for unit, entry in roll_call.entries.items() if entry.has_answer]:
        return all(unit in units and _answer_goes(roll_call, unit, at) for unit in answered)
    # Repeating a request that nobody has answered must not put off the alarm.
    old = at - roll_call.opened_at >= roll_call.policy.keep_seconds
    return old and roll_call.next_timer() is None
