"""Every alert of an incident, and which of them still stand."""

from collections.abc import Iterable
from dataclasses import replace

from par_voice.incident.terms.events import Alert, AlertChanged, AlertKind, Event

ECHO_SECONDS = 20  # a mayday is called three times, then repeated by Command: one alert
MOST_CHECKS = 20  # with nobody at the board to clear them, the oldest lapse
FAULT = "fault: "  # how the cause of a station's fault begins
FAINT = "faint"  # the cause of a `check` on an alarm that the sound did not bear out


class AlertLog:
    def __init__(self, outbox: list[Event]) -> None:
        self.all: list[Alert] = []  # an alert's id is its place here, from 1
        self.live: dict[int, Alert] = {}
        self._outbox = outbox

    def add(self, alert: Alert) -> Alert:
        """Raise an alert, in place of one that stands for the same thing. Gives the live one."""
        for old in self.of_kind(alert.kind):
            # Each faint call has audio of its own, which somebody has to hear.
            if (old.units, old.cause) == (alert.units, alert.cause) and alert.cause != FAINT:
                if _is_echo(alert, old):
                    return old
                self.resolve(old, alert.at)
        alert = replace(alert, id=len(self.all) + 1)
        self.all.append(alert)
        self.live[alert.id] = alert
        self._outbox.append(alert)
        checks = [old for old in self.of_kind(AlertKind.CHECK) if not old.cause.startswith(FAULT)]
        for old in checks[:-MOST_CHECKS]:
            self.resolve(old, alert.at)
        return alert

    def of_kind(self, *kinds: AlertKind) -> list[Alert]:
        return [alert for alert in self.live.values() if alert.kind in kinds]

    def acknowledge(self, alert: Alert, at: float) -> None:
        """This silences an alert. A `check` asks for no more, so that one is resolved too."""
        done = alert.kind is AlertKind.CHECK and not alert.cause.startswith(FAULT)
        self.put(replace(alert, acknowledged_at=at, resolved_at=at if done else None), at)

    def resolve(self, alert: Alert, at: float) -> None:
        self.put(replace(alert, resolved_at=max(at, alert.at)), at)

    def resolve_all(self, numbers: Iterable[int], at: float) -> None:
        for number in numbers:
            if number in self.live:
                self.resolve(self.live[number], at)

    def put(self, alert: Alert, at: float) -> None:
        self.all[alert.id - 1] = alert
        if alert.resolved_at is None:
            self.live[alert.id] = alert
        else:
            self.live.pop(alert.id, None)
        self._outbox.append(AlertChanged(at, alert))


def _is_echo(alert: Alert, old: Alert) -> bool:
    if alert.ric and not alert.units and not old.sounding:
        return False  # a second call for help with no name may be a second crew's
    same_news = alert.kind.urgent or alert.reason == old.reason
    return same_news and abs(alert.at - old.at) < ECHO_SECONDS
