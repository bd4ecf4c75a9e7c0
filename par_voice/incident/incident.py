"""The way in to the rules: transmissions, actions and the time go in, and events come out."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from par_voice.incident import by_hand
from par_voice.incident.alarms import mayday_updates, turning_points
from par_voice.incident.alarms.alerts import FAINT, FAULT
from par_voice.incident.alarms.mayday_record import Mayday
from par_voice.incident.alarms.whose_trouble import Whose
from par_voice.incident.on_the_radio import Radio
from par_voice.incident.passports import heard_changes
from par_voice.incident.passports.passport import Passport
from par_voice.incident.roll_call import answers, heard_requests, par_due, transitions
from par_voice.incident.roll_call.checklist import RollCall
from par_voice.incident.scene import Scene
from par_voice.incident.summary import all_accounted, summary
from par_voice.incident.terms.actions import Action, Fault, Refused, Relist, Undo
from par_voice.incident.terms.events import Acted, Alert, AlertKind, Basis, Ended, Event, Marked
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.incident.undo import Reversal

LONG_GAP = 3600  # seconds with no station, past which its reminders are not made up for


@dataclass
class Deed:
    """A line of the log of what people did."""

    acted: Acted
    reversal: Reversal | None  # none for an undo, and once undone
    undone: bool = False


class Incident:
    """The same calls in the same order give the same events. Not safe across threads.

    With `on_scene` false, the scene starts empty and the roster lists the units that may come.
    On `standby` there is no incident yet: only alarms are heard, and no PAR falls due.
    """

    def __init__(
        self,
        roster: Roster,
        policy: Policy | None = None,
        on_scene: bool = True,
        standby: bool = False,
    ) -> None:
        self.policy = policy or Policy()
        self.now = 0.0
        self.transmissions: list[Transmission] = []
        self.log: list[Deed] = []
        self.scene = Scene(roster, self.policy, on_scene, standby)
        self._radio = Radio(self.scene)
        self._timekeeper = par_due.Timekeeper(self.scene)
        self._roster = roster
        self._roster_from = dict(self.scene.passports)

    def hear(self, transmission: Transmission) -> list[Event]:
        """A transmission may come late, after the clock has passed it: it keeps its own time."""
        self._run_clock(transmission.at, inclusive=False)  # an answer on the deadline is in time
        self.transmissions.append(transmission)
        self.scene.outbox.append(transmission)
        self.scene.on_the_air = transmission
        self._radio.hear(transmission)
        self.scene.on_the_air = None
        self._settle(transmission.at)
        return self._events()

    def act(self, action: Action, at: float) -> list[Event]:
        """Raises `Refused`, having changed nothing, if the action cannot be done."""
        self._run_clock(at)
        reversal = None
        if isinstance(action, Undo):
            text = self._undo(action.action, at)
            self._settle(at)
        else:
            reversal = Reversal(self.scene)
            text = by_hand.perform(self.scene, action, at)
            self._settle(at)
            reversal.end()
            reversal = None if isinstance(action, Relist) else reversal
        self.log.append(Deed(Acted(at, len(self.log) + 1, action.type, text), reversal))
        self.scene.outbox.append(self.log[-1].acted)
        return self._events()

    def fault(self, fault: Fault, at: float) -> list[Event]:
        if fault.key == "gap" and fault.over and at - self.now > LONG_GAP:
            self._timekeeper.pass_over(at)
        self._run_clock(at)
        alerts, cause = self.scene.alerts, FAULT + fault.key
        standing = [alert for alert in alerts.live.values() if alert.cause == cause]
        if fault.over:
            for alert in standing:
                alerts.resolve(alert, at)
        elif not standing:
            kind = AlertKind.DEAF if fault.deaf else AlertKind.CHECK
            self.scene.alert(kind, at, [], fault.text, cause)
        return self._events()

    def recall(self, why: str, alarms: Sequence[Alert], at: float) -> list[Event]:
        """Carry on from a record that could not be rebuilt as it was shown.

        No earlier answer is trusted, and the alarms that stood on the record are raised again.
        """
        self._run_clock(at)
        scene, why = self.scene, why.removeprefix("the ")
        turning_points.mark(scene, Marked(at, "gap", why.capitalize()))
        if scene.expected() and not scene.ended:
            par_due.make_due(scene, at, "gap", why)
        for old in alarms:
            word = transitions.Word(at, at, Basis.RADIO, old.clip)
            units = tuple(unit for unit in old.units if unit in scene.passports)
            for unit in units:
                transitions.lose(scene, unit, word, old.reason.rstrip("."))
            alert = scene.alert(old.kind, at, units, old.reason, old.cause, old.clip, old.words)
            if old.kind is AlertKind.MAYDAY:
                mayday_updates.note(scene, None, alert, Whose(units), word)
        self._settle(at)
        return self._events()

    def tick(self, now: float) -> list[Event]:
        """Each alert is stamped with its deadline, however late the tick that notices it."""
        self._run_clock(now)
        return self._events()

    def run_out(self) -> list[Event]:
        """After a recording ends, run an open roll call's clock until its alerts are raised."""
        self._run_clock(self.now)
        self.scene.after_end = True
        while (roll_call := self.roll_call) and (at := roll_call.next_timer()) is not None:
            transitions.expire(self.scene, roll_call, at)
            self._settle(at)
            self.now = max(self.now, at)
        self.scene.after_end = False
        return self._events()

    @property
    def roster(self) -> Roster:
        """Every call sign to listen for. It is the same object for as long as it is unchanged."""
        if self._roster_from != self.scene.passports:
            self._roster_from = dict(self.scene.passports)
            # A team that has rejoined has no tags, and is off the air.
            roster = Roster(tuple(p.unit for p in self.passports.values() if p.on_scene or p.crew))
            self._roster = self._roster if roster == self._roster else roster
        return self._roster

    @property
    def passports(self) -> Mapping[str, Passport]:
        return self.scene.passports

    @property
    def roll_calls(self) -> list[RollCall]:
        return self.scene.roll_calls

    @property
    def roll_call(self) -> RollCall | None:
        """The one that is open."""
        return self.scene.open_roll_call

    @property
    def alerts(self) -> list[Alert]:
        return self.scene.alerts.all

    @property
    def live_alerts(self) -> list[Alert]:
        """Those not resolved: the gravest first, and the latest first within a kind."""
        kinds = list(AlertKind)
        return sorted(self.scene.alerts.live.values(), key=lambda a: (kinds.index(a.kind), -a.id))

    @property
    def maydays(self) -> list[Mayday]:
        """Cleared ones too, in the order in which they were called."""
        return list(self.scene.maydays.values())

    @property
    def ended(self) -> Ended | None:
        return self.scene.ended

    @property
    def all_accounted(self) -> bool:
        return all_accounted(self.scene)

    @property
    def next_par_at(self) -> float | None:
        at = self._timekeeper.next_interval
        return at if at < math.inf and self.scene.ended_at is None else None

    def summary(self) -> str:
        return summary(self.scene)

    def _run_clock(self, until: float, inclusive: bool = True) -> None:
        while True:
            roll_call = self.roll_call
            deadline = roll_call.next_timer() if roll_call else None
            at = min(self._timekeeper.next_timer(), deadline or math.inf)
            if at > until or (at == until and not inclusive):
                break
            if roll_call and at == deadline:
                transitions.expire(self.scene, roll_call, at)
            else:
                self._timekeeper.expire(at)
            self._settle(at)
        self.now = max(self.now, until)

    def _settle(self, at: float) -> None:
        transitions.close_or_reopen(self.scene, at)
        mayday_updates.watch_rescuers(self.scene, at)
        for alert in list(self.scene.alerts.live.values()):
            if _is_over(self.scene, alert):
                self.scene.alerts.resolve(alert, at)

    def _undo(self, number: int, at: float) -> str:
        deed = self.log[number - 1] if 0 < number <= len(self.log) else None
        if deed is None or deed.reversal is None:
            raise Refused("There is no such action to undo.")
        deed.reversal.undo(at)
        transitions.age(self.scene, at)
        deed.reversal, deed.undone = None, True
        return f"Undone: {deed.acted.text}"

    def _events(self) -> list[Event]:
        """Events from before a refused action wait here for the next call."""
        events = list(self.scene.outbox)
        self.scene.outbox.clear()
        return events


def _is_over(scene: Scene, alert: Alert) -> bool:
    """Only a person resolves a mayday, a call for help, an abandon order or a nameless loss."""
    passports = [scene.passports[unit] for unit in alert.units if unit in scene.passports]
    roll_call = scene.open_roll_call
    match alert.kind:
        case AlertKind.DEPLOY_RIC:
            return bool(alert.units) and not any(passport.lost for passport in passports)
        case AlertKind.OVERDUE:
            return roll_call is None or not any(map(roll_call.deadline, alert.units))
        case AlertKind.PAR_DUE:
            return par_due.is_met(scene, alert)
        case AlertKind.CHECK if alert.cause.startswith(heard_changes.STRANGER):
            proposed = (proposal.action.unit for proposal in scene.proposals.values())
            return alert.cause.removeprefix(heard_changes.STRANGER) not in proposed
        case AlertKind.CHECK if alert.cause == heard_requests.GUESS:
            asked = [scene.asked.get(unit, -1) for unit in alert.units or scene.expected()]
            return bool(asked) and min(asked) >= alert.at
        case AlertKind.CHECK if alert.cause == "crew size":
            return all(passport.crew for passport in passports)
        case AlertKind.CHECK if alert.cause in (answers.ANSWER, FAINT) and alert.units:
            return all(scene.answered.get(p.name, -1) > alert.at for p in passports)
        case AlertKind.CHECK if alert.cause == "nameless":
            return roll_call is None or roll_call.opened_at > alert.at
    return False
