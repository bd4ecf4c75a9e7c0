"""A station that stands by for one round: for the terminal, where there is no shift to borrow."""

from collections.abc import Callable, Sequence
from pathlib import Path

from filelock import FileLock, Timeout

from par_voice.drill.round import Round
from par_voice.errors import BadInput
from par_voice.incident.terms.events import Alert
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.sources import Source
from par_voice.live.station.station import Station
from par_voice.live.voice.loudspeaker import Voice
from par_voice.shift.home import Remembered, Running
from par_voice.shift.standby import Notepad, Standby, alarms
from par_voice.speech.recogniser import Recogniser


class DrillStation(Station):
    """What the round does not take is heard as on standby: it can alarm, but opens no incident."""

    def __init__(
        self,
        round: Round,
        policy: Policy,
        sources: Sequence[Source],
        recogniser: Recogniser,
        reopen: Callable[[], Recogniser],
        voice: Voice | None,
        grammar: Grammar,
    ) -> None:
        notepad = Notepad(round.roster, policy)
        super().__init__(notepad, sources, recogniser, reopen, voice, grammar)
        self._duty = Standby(notepad, self._clock, self.news, notepad.clock())
        self._round = round
        self.speaks = voice is not None

    @property
    def alarms(self) -> list[Alert]:
        """Those that nobody has acknowledged."""
        with self._lock:
            return [alarm for alarm in alarms(self._duty.incident) if alarm.sounding]

    def _roster(self) -> Roster:
        return self._round.roster

    def _turn(self) -> None:
        super()._turn()
        self._round.tick(self._settled)

    def _hear(self, key_up: KeyUp, reading: Reading | None) -> None:
        if not self._round.hear(key_up, reading):
            super()._hear(key_up, reading)

    def _wind_down(self) -> None:
        self._round.run_out()
        super()._wind_down()


def refuse_during_an_incident(data: Path) -> None:
    """`station` notes the incident that it has open, and `listen` holds its folder's lock."""
    noted = Remembered(data / "running.json", Running).value.incident
    held = (lock.parent.name for lock in data.glob("incidents/*/lock") if _is_held(lock))
    if name := noted or next(held, None):
        raise BadInput(f"The incident {name} is open in {data}. End it before you run a drill.")


def _is_held(lock: Path) -> bool:
    try:
        with FileLock(lock, timeout=0):
            return False
    except Timeout:
        return True
