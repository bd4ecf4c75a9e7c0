"""When a PAR is due. A due PAR reminds until it is called, and opens no roll call itself."""

import math
from collections.abc import Sequence

from par_voice.incident.scene import Scene
from par_voice.incident.terms.events import Alert, AlertKind, Elapsed, Reminder
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.sentence_parts import listed

WHY = {
    Trigger.MISSING_FIREFIGHTER: "missing or trapped firefighter",
    Trigger.COLLAPSE: "collapse",
    Trigger.FLASHOVER: "flashover or backdraft",
    Trigger.SUDDEN_HAZARD: "sudden hazard",
    Trigger.DEFENSIVE: "change to defensive",
    Trigger.OFFENSIVE: "change to offensive",
    Trigger.ALL_CLEAR: "all clear",
    Trigger.UNDER_CONTROL: "fire under control",
    Trigger.REHAB: "rehab or a bottle change",
}
CREW_TRIGGERS = (Trigger.ALL_CLEAR, Trigger.REHAB)  # these ask a PAR of that crew only
_EMERGENCIES = ("mayday", "evacuation", Trigger.MISSING_FIREFIGHTER)


def trigger(
    scene: Scene, trigger: Trigger, at: float, units: Sequence[str] = (), clip: int | None = None
) -> None:
    if trigger in scene.policy.triggers and scene.ended_at is None:
        make_due(scene, at, trigger.value, WHY[trigger], units, clip)


def make_due(
    scene: Scene,
    at: float,
    cause: str,
    why: str,
    units: Sequence[str] = (),
    clip: int | None = None,
) -> None:
    if scene.standby:
        return
    whose = f" from {listed(units)}" if units else ""
    scene.alert(AlertKind.PAR_DUE, at, units, f"PAR due{whose}: {why}.", cause, clip)


def is_met(scene: Scene, due: Alert) -> bool:
    """Met once all have been asked, at one go or area by area. One crew may answer unasked."""
    words = (scene.asked, scene.answered) if due.units else (scene.asked,)
    owing = [unit for unit in scene.expected() if not due.units or unit in due.units]
    if not owing and due.cause in _EMERGENCIES:  # the crews are yet to be put on the board
        return False
    return all(any(said.get(unit, -math.inf) >= due.at for said in words) for unit in owing)


class Timekeeper:
    """The clocks that run for the whole incident: the interval, reminders and elapsed time."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._intervals = self._announcements = 0
        self._reminded_at = 0.0

    @property
    def next_interval(self) -> float:
        if self._scene.standby:
            return math.inf
        return (self._intervals + 1) * self._scene.policy.interval_minutes * 60 or math.inf

    @property
    def _next_announcement(self) -> float:
        return (self._announcements + 1) * self._scene.policy.elapsed_minutes * 60 or math.inf

    @property
    def _next_reminder(self) -> float:
        scene = self._scene
        due = [alert.at for alert in scene.alerts.of_kind(AlertKind.PAR_DUE)]
        if not due:
            return math.inf
        # No nagging while Command works through the areas.
        return max(self._reminded_at, *due, *scene.asked.values()) + scene.policy.remind_seconds

    def next_timer(self) -> float:
        if self._scene.standby:
            return math.inf
        return min(self.next_interval, self._next_announcement, self._next_reminder)

    def pass_over(self, until: float) -> None:
        """After a long time with no station, only the last PAR that fell due is raised."""
        policy, minutes = self._scene.policy, until / 60
        if policy.interval_minutes:
            self._intervals = max(self._intervals, int(minutes / policy.interval_minutes) - 1)
        if policy.elapsed_minutes:
            self._announcements = max(self._announcements, int(minutes / policy.elapsed_minutes))
        self._reminded_at = until

    def expire(self, at: float) -> None:
        scene = self._scene
        if self._next_announcement == at:
            self._announcements += 1
            if Trigger.UNDER_CONTROL not in scene.marks and scene.ended_at is None:
                scene.outbox.append(Elapsed(at, self._announcements * scene.policy.elapsed_minutes))
        if self.next_interval == at:
            self._intervals += 1
            if scene.ended_at is None:
                make_due(scene, at, "interval", f"{at / 60:g} minutes")
        if self._next_reminder == at:
            self._reminded_at = at
            due = scene.alerts.of_kind(AlertKind.PAR_DUE)
            scene.outbox.append(Reminder(at, max(due, key=lambda d: (not d.units, d.at))))
