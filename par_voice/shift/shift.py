"""A station that passes from standby to an incident and back, and never stops listening.

The receiver and the recogniser run all shift. Only the duty changes, and always between two
transmissions, in the station's own thread. So each transmission goes to exactly one duty.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from par_voice.incident.terms.actions import (
    Acknowledge,
    Action,
    CheckIn,
    DeclareMayday,
    Enter,
    Fault,
    OrderAbandon,
    Refused,
    Resolve,
)
from par_voice.incident.terms.events import AlertKind
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.journal.entries import Named, Setup
from par_voice.journal.writer import Journal
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.receiver import Receiver
from par_voice.live.inputs.sources import Source
from par_voice.live.station.open_incident import Duty
from par_voice.live.station.station import OVERTAKEN, Request, Station
from par_voice.live.station.station_events import Turned
from par_voice.live.voice.loudspeaker import Utterance, Voice
from par_voice.shift.dispatch import Dispatch
from par_voice.shift.home import Home
from par_voice.shift.standby import Notepad, Recent, Standby, alarms
from par_voice.speech.recogniser import Recogniser

T = TypeVar("T")

_ON_STANDBY = (Acknowledge, Resolve, DeclareMayday, OrderAbandon)
_NO_INPUT = Fault("input", "No radio input has been chosen. Choose one in Set-up.")
_TEST = Utterance("This is a test of the alarm.", urgent=True)


class Listener(Protocol):
    """Borrows standby's traffic, as a drill does. The station's thread calls it: be quick."""

    def hear(self, key_up: KeyUp, reading: Reading | None) -> bool:
        """True keeps the transmission from standby, so that it can raise no alarm."""

    def tick(self, settled: float) -> None:
        """All that ended before this time has been offered."""

    def interrupted(self) -> None:
        """An incident has begun, and the listener will be given no more."""


class Shift(Station):
    def __init__(
        self,
        home: Home,
        sources: Sequence[Source],
        recogniser: Recogniser,
        reopen: Callable[[], Recogniser],
        voice: Voice | None = None,
        grammar: Grammar | None = None,
    ) -> None:
        self.home = home
        resumed, trouble = home.open_incident()
        notepad = Notepad(self.roster, self.policy)
        super().__init__(resumed or notepad, sources, recogniser, reopen, voice, grammar)
        if not resumed:
            self._duty = Standby(notepad, self._clock, self.news, notepad.clock())
        troubles = [*trouble, *(file.damage for file in home.files if file.damage)]
        self.remarks |= {text: text for text in troubles}
        self._listener: Listener | None = None
        self._ended: Duty | None = None  # the latest incident to end

    @property
    def roster(self) -> Roster:
        return self.home.crews.value.roster

    @property
    def policy(self) -> Policy:
        return self.home.settings.value.policy

    @property
    def open_incident(self) -> str | None:
        """Its id."""
        return _id(self._duty)

    @property
    def has_voice(self) -> bool:
        return self._voice is not None

    def state(self) -> dict[str, Any]:
        with self._lock:
            duty, crews, ended = self._duty, self.home.crews.value, self._ended
            standby = duty if isinstance(duty, Standby) else None
            kept = standby.recent.key_ups if standby else []
            station = {
                "standby": bool(standby),
                "setting_up": bool(standby) and not self.home.settings.value.set_up,
                "incident": _id(duty),
                "name": duty.journal.name,
                "unasked": not standby and self.home.running.value.unasked,
                "team": (self.policy if standby else duty.incident.policy).team,
                "kept": [round(key_up.at - duty.zero, 2) for key_up in kept],
                "ended": ended and {"id": _id(ended), "name": ended.journal.name},
                "riding_list": {
                    "name": crews.name,
                    "units": len(crews.roster.units),
                    "people": sum(unit.crew for unit in crews.roster.units),
                    "version": str(hash(crews)),
                },
            }
            own = {"station": station, "board_id": duty.id, "roster_doubts": list(crews.doubts)}
            return super().state() | own

    def act_on(self, board_id: str, action: Action, key: str) -> None:
        """Ids start again with each duty, so a tap counts only on the board that it was made on."""
        duty, ended = self._duty, self._ended
        if board_id == duty.id:
            self._act(duty, action, key)
        elif not (ended and key in ended.journal.keys):  # or else its reply was lost
            raise Refused(OVERTAKEN)

    def carry_out(self, do: Callable[[Duty], T]) -> T:
        """In the station's thread, once all that was said before this call has been heard."""
        results = []
        self._request(lambda: results.append(do(self._duty))).result()
        return results[0]

    def start_incident(self, dispatch: Dispatch) -> str | None:
        """Gives its id."""

        def start(duty: Duty) -> str | None:
            standby = self._standby("An incident is already open. End it first.")
            draft = Setup(self.roster, self.policy, on_scene=False).begin()
            for action in (actions := dispatch.actions(draft)):
                draft.act(action, 0)  # so that a refusal starts nothing
            self._open(standby, duty.reached - dispatch.set_back, dispatch.title, actions)
            return self.open_incident

        return self.carry_out(start)

    def amend_incident(self, id: str, dispatch: Dispatch) -> None:
        """Name the open incident, and check in more units."""

        def amend(duty: Duty) -> None:
            if id != _id(duty):
                raise Refused("That incident is not open.")
            duty.do_all(dispatch.actions(duty.incident))
            if dispatch.title not in ("", duty.journal.name):
                duty.clerk.enter(Named(duty.incident.now, dispatch.title))
            self.home.note_open(id)

        self.carry_out(amend)

    def listen_to(self, sources: Sequence[Source]) -> None:
        """In place of the present inputs. What is on the air is heard as far as it has got."""
        with self._lock:
            for key_up in [*self._receiver.receive(room=True), *self._receiver.flush()]:
                self._recognise(key_up)
            for source in self._receiver.sources:
                source.stop()
            self._receiver = Receiver(sources, self._clock)
            self._receiver.start(self._clock.now, self._wake.set)

    def speak_on(self, voice: Voice) -> None:
        with self._lock:
            if self._voice:
                self._voice.close()
            self._voice = voice

    def test_alarm(self) -> None:
        with self._lock:
            self._standby("The alarm cannot be tested during an incident.")
            self._duty.clerk.announcer.reply(_TEST)  # so a real alarm comes first

    def divert(self, listener: Listener | None) -> None:
        """Offer each transmission on standby to the listener first. None ends that."""
        with self._lock:
            if listener:
                self._standby("That cannot be done while an incident is open.")
            self._listener = listener

    def _standby(self, or_else: str) -> Standby:
        if not isinstance(self._duty, Standby):
            raise Refused(or_else)
        return self._duty

    def _act(self, duty: Duty, action: Action, key: str) -> None:
        if isinstance(duty, Standby) and not isinstance(action, _ON_STANDBY):
            raise Refused("No incident is open. Start one first.")
        super()._act(duty, action, key)

    def _roster(self) -> Roster:
        return super()._roster() if self.open_incident else self.roster

    def _hear(self, key_up: KeyUp, reading: Reading | None) -> None:
        if not (self._listener and self._listener.hear(key_up, reading)):
            super()._hear(key_up, reading)
            self._change_duty()

    def _serve(self, request: Request) -> None:
        def do() -> None:
            request.do()
            self._change_duty()  # before the reply to End, and before the next transmission

        super()._serve(replace(request, do=do))

    def _turn(self) -> None:
        super()._turn()
        self._change_duty()
        if self._listener:
            self._listener.tick(self._settled)

    def _change_duty(self) -> None:
        duty = self._duty
        if not isinstance(duty, Standby):
            if duty.incident.scene.ended_at is not None:
                self._close(duty)
        elif alarms(duty.incident):
            self._open_for_alarm(duty)
        elif duty.worn:
            self._stand_by(duty.recent)
            self._duty.id = duty.id  # nothing stands that a tap could mistake

    def _open_for_alarm(self, standby: Standby) -> None:
        """The traffic that led up to an alarm is taken in with it, and raises it again."""
        start = min([standby.reached, *(each.at for each in standby.recent.key_ups)])
        self._open(standby, start, "", [], unasked=True)
        units = dict.fromkeys(unit for alarm in alarms(standby.incident) for unit in alarm.units)
        for action in (step(unit) for unit in units for step in (CheckIn, Enter)):
            with suppress(Refused):  # the radio has already put it there
                self._duty.clerk.do(action)
        if not alarms(self._duty.incident):  # it was declared on the board
            abandon = alarms(standby.incident)[0].kind is AlertKind.EVACUATION
            self._duty.clerk.do(
                OrderAbandon() if abandon else DeclareMayday(next(iter(units), None))
            )

    def _open(
        self,
        standby: Standby,
        start: float,
        name: str,
        actions: list[Action],
        unasked: bool = False,
    ) -> None:
        zero, folder = round(standby.start_for(start), 2), self.home.new_incident()
        setup = Setup(self.roster, self.policy, on_scene=False, name=name)
        journal = Journal(folder, setup, elapsed=max(0, self._clock.now() - zero), patient=True)
        self.home.note_open(folder.name, unasked)
        self._duty = duty = Duty(journal, self._clock, self.news, zero)
        self.news.put(Turned(0.0, folder.name, name, "incident_started"))
        with journal.batch():
            for action in actions:
                duty.clerk.do(action)
            standby.recent.tell(duty)
            duty.tick(standby.reached)
        if self._listener:
            self._listener.interrupted()
            self._listener = None

    def _close(self, duty: Duty) -> None:
        duty.close()
        self.home.put_away(duty.journal)
        self.home.note_open(None)
        self._ended = duty
        self.news.put(
            Turned(duty.incident.now, str(_id(duty)), duty.journal.name, "incident_ended")
        )
        self._stand_by()

    def _stand_by(self, recent: Recent | None = None) -> None:
        notepad = Notepad(self.roster, self.policy)
        self._duty = Standby(notepad, self._clock, self.news, self._duty.reached, recent)

    def _report(self, faults: list[Fault], warnings: dict[str, str]) -> None:
        choosing = not (self.open_incident or self.home.settings.value.set_up)
        if not (choosing or any(input.traffic for input in self._receiver.channels)):
            faults.append(_NO_INPUT)
        super()._report(faults, warnings | {text: text for text in self.home.troubles()})

    def _end(self) -> None:
        super()._end()
        self.home.put_away(self._duty.journal)

    def _wind_down(self) -> None:
        """With no input left it stands by, deaf, so that the board can still be worked."""


def _id(duty: Duty) -> str | None:
    return duty.journal.folder.name if duty.journal.folder else None
