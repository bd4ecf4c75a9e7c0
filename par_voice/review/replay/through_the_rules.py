"""Runs the rules where nothing shown was kept: on a recording, or on a journal of format 1."""

from dataclasses import replace

from par_voice.incident.status import Json, board_json
from par_voice.journal.entries import Entry, Setup, Ticked
from par_voice.journal.rerun import Rerun
from par_voice.journal.rows import Row
from par_voice.journal.shown import Witness, alerts_in


class Hearing:
    """Gives the rows that a station would have written, less the boards, which take long."""

    def __init__(self, setup: Setup) -> None:
        self._rerun = Rerun(setup)
        self.incident = self._rerun.incident
        self._witness = Witness(self.incident)
        self._rows: list[Row] = []

    def enter(self, entry: Entry) -> None:
        events = self._rerun.enter(Row(entry))
        shown = self._witness.shown(entry, events, roll_calls=False)
        self._rows.append(Row(entry, tuple(alerts_in(events)), shown=shown))

    def fill_in(self, row: Row) -> None:
        """A row of format 1 keeps the alerts that were raised at the time."""
        events = self._rerun.enter(row)
        shown = self._witness.shown(row.entry, events, roll_calls=False) if row.entry else None
        self._rows.append(replace(row, shown=shown))

    def finish(self) -> tuple[list[Row], Json]:
        """The rows, and the board at the end."""
        now = self.incident.now
        last = Row(shown=self._witness.shown(Ticked(now), []))
        return [*self._rows, last], board_json(self.incident, now)
