"""Turns in the incident: benchmarks, the strategy, the alarm level, and hazards.

A hazard makes every earlier answer stale, under every policy.
"""

from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.conversation.open_calls import Said
from par_voice.incident.roll_call import par_due, transitions
from par_voice.incident.roll_call.transitions import Word
from par_voice.incident.scene import HAZARDS, Scene
from par_voice.incident.terms import actions
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import AlertKind, Marked, Place
from par_voice.incident.terms.messages import Trigger

MOST_ALARMS = 20
STRATEGIES = (Trigger.OFFENSIVE, Trigger.DEFENSIVE)
SHOWN = tuple(t for t in Trigger if t not in (Trigger.MISSING_FIREFIGHTER, Trigger.REHAB))


def mark(scene: Scene, marked: Marked) -> None:
    earlier = scene.marks.get(marked.trigger)
    if earlier is None or earlier.at <= marked.at:
        scene.marks[marked.trigger] = marked
        scene.outbox.append(marked)
    transitions.age(scene, marked.at)


def emergency(scene: Scene, kind: AlertKind, word: Word) -> None:
    """A mayday or an abandon order makes a PAR due under every policy."""
    why = "mayday" if kind is AlertKind.MAYDAY else "abandon order"
    mark(scene, Marked(word.at, kind.value, why.capitalize(), word.clip))
    par_due.make_due(scene, word.at, kind.value, why, clip=word.clip)


def benchmark(scene: Scene, said: Said) -> None:
    message, word, trigger = said.message, said.word, said.message.trigger
    if trigger is None:
        return
    if message.faint:
        if trigger in HAZARDS and any(map(scene.is_good, scene.passports)):
            reason = f"Possible {par_due.WHY[trigger]}. Play it."
            scene.alert(AlertKind.CHECK, word.at, [], reason, trigger.value, word.clip)
        return
    units: list[str] = []
    if trigger in par_due.CREW_TRIGGERS:
        unit = message.unit or (None if message.area else message.speaker)
        units = [unit] if unit else scene.expected(message.area) if message.area else []
        units = [unit for unit in units if scene.passports[unit].expected]
    _reach(scene, trigger, word, units, message.sure)


def _reach(
    scene: Scene, trigger: Trigger, word: Word, units: Sequence[str] = (), sure: bool = True
) -> None:
    if sure and trigger in SHOWN:
        mark(scene, Marked(word.at, trigger.value, par_due.WHY[trigger].capitalize(), word.clip))
    par_due.trigger(scene, trigger, word.at, units, word.clip)


def mark_benchmark(scene: Scene, action: actions.MarkBenchmark, at: float) -> str:
    if action.trigger not in SHOWN:
        raise Refused(f"A benchmark is one of: {', '.join(SHOWN)}.")
    if action.trigger == strategy(scene):
        raise Refused(f"The strategy is already {action.trigger}.")
    (_state if action.trigger in STRATEGIES else _reach)(scene, action.trigger, Word.by_hand(at))
    return f"Marked: {scene.marks[action.trigger].text}"


def size_up(scene: Scene, said: Said) -> None:
    trigger = said.message.trigger
    if trigger and said.message.sure and trigger != strategy(scene):
        _state(scene, trigger, said.word)


def _state(scene: Scene, trigger: Trigger, word: Word) -> None:
    """The first strategy is no change, unless it is defensive with crews already inside."""
    inside = any(passport.place is Place.HAZARD for passport in scene.passports.values())
    if strategy(scene) or (inside and trigger is Trigger.DEFENSIVE):
        _reach(scene, trigger, word)
    else:
        mark(scene, Marked(word.at, trigger.value, f"{trigger.capitalize()} strategy", word.clip))


def strategy(scene: Scene) -> str:
    latest = scene.latest(*STRATEGIES)
    return latest.trigger if latest else ""


def alarm_level(scene: Scene) -> int:
    latest = scene.latest("alarm_level")
    return latest.level if latest else 0


def alarm_struck(scene: Scene, said: Said) -> None:
    """The radio only ever raises the level: "second alarm companies" is heard long after."""
    level = said.message.count or 0
    if said.message.sure and alarm_level(scene) < level <= MOST_ALARMS:
        mark(scene, replace(_alarm(level, said.word.at), clip=said.word.clip))


def set_alarm_level(scene: Scene, action: actions.SetAlarmLevel, at: float) -> str:
    if not 1 <= action.level <= MOST_ALARMS:
        raise Refused(f"An alarm level is 1 to {MOST_ALARMS}.")
    mark(scene, _alarm(action.level, at))
    return f"Alarm level {action.level}"


def _alarm(level: int, at: float) -> Marked:
    return Marked(at, "alarm_level", f"Alarm level {level}", level=level)
