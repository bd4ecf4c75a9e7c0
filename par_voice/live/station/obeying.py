"""Carries out the commander's orders, whether spoken or keyed."""

from collections.abc import Callable, Collection

from par_voice.incident.incident import Incident
from par_voice.incident.terms.actions import Acknowledge, Action, ClosePar, Confirm, StartPar
from par_voice.language.reading import Order, OrderKind
from par_voice.live.voice import announcements
from par_voice.live.voice.loudspeaker import Utterance

ANSWER_WITHIN = 20.0  # seconds for which a readback waits for its "yes"


class Orders:
    def __init__(self, incident: Incident, act: Callable[[Action], None]) -> None:
        self._incident = incident
        self._act = act
        self._read_back: tuple[float, Action] | None = None

    def take(
        self, order: Order, at: float, last_said: Utterance | None, unseen: Collection[int] = ()
    ) -> Utterance:
        """Do it, or ask. Gives the answer to speak, and may raise Refused.

        `unseen` are the alerts that came up after the order was given.
        """
        if not order.sure or order.kind is OrderKind.UNCLEAR:
            if order.kind is not OrderKind.YES:  # it may have been a correction
                self._read_back = None
            return announcements.SAY_AGAIN
        if order.kind is OrderKind.REPEAT:
            return last_said or announcements.status(self._incident)
        read_back, self._read_back = self._read_back, None
        match order.kind:
            case OrderKind.YES if read_back and 0 <= at - read_back[0] <= ANSWER_WITHIN:
                self._act(read_back[1])
                return announcements.DONE
            case OrderKind.CANCEL if read_back:
                return announcements.CANCELLED
            case OrderKind.START_PAR:
                self._act(StartPar(order.unit, order.area))
                return announcements.started(self._incident)
            case OrderKind.ACKNOWLEDGE:
                return self._acknowledge(unseen)
            case OrderKind.STATUS:
                return announcements.status(self._incident)
            case OrderKind.WHO_IS_MISSING:
                return announcements.outstanding(self._incident)
            case OrderKind.CONFIRM:
                return self._confirm(order, at)
            case OrderKind.CLOSE_PAR:
                return self._close(at)
        return announcements.NOTHING_ASKED

    def _acknowledge(self, unseen: Collection[int]) -> Utterance:
        sounding = [alert.id for alert in self._incident.live_alerts if alert.sounding]
        seen = [alert for alert in sounding if alert not in unseen]
        if not seen:
            return announcements.SAY_AGAIN if sounding else announcements.NOTHING_ASKED
        for alert in seen:
            self._act(Acknowledge(alert))
        return announcements.ACKNOWLEDGED

    def _confirm(self, order: Order, at: float) -> Utterance:
        if order.unit is None or order.count is None:
            return announcements.SAY_THE_COUNT
        roll_call = self._incident.roll_call
        number = roll_call.number if roll_call else None
        known = order.unit in self._incident.passports
        seen, why = self._incident.scene.standing(order.unit) if known else (None, "")
        self._read_back = at, Confirm(order.unit, number, order.count, seen, why)
        return announcements.read_back_confirm(order.unit, order.count)

    def _close(self, at: float) -> Utterance:
        roll_call = self._incident.roll_call
        if roll_call is None:
            return announcements.NO_ROLL_CALL
        self._read_back = at, ClosePar(roll_call.number, "Closed on Command's order")
        return announcements.read_back_close(roll_call.outstanding)
