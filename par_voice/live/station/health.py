"""What ails the station: faults, which raise alerts, and lesser warnings."""

from collections.abc import Iterator
from dataclasses import dataclass

from par_voice.incident.terms.actions import Fault
from par_voice.journal.writer import Journal
from par_voice.live.inputs.receiver import Receiver
from par_voice.live.station.backlog import Backlog
from par_voice.live.voice.loudspeaker import Voice

_SHOWN_BACKLOG = 3.0  # seconds


@dataclass(frozen=True)
class Health:
    receiver: Receiver
    backlog: Backlog
    journal: Journal
    voice: Voice | None

    def channel_faults(self, tick: float) -> Iterator[Fault]:
        for input, channel in self.receiver.channels.items():
            if cause := channel.watchdog.deaf(tick):
                yield Fault(f"channel {input.name}", f"Deaf on {input.name}: {cause}.")

    def own_faults(self) -> Iterator[Fault]:
        if trouble := self.backlog.trouble:
            yield Fault("recogniser", f"The recogniser cannot hear: {trouble}.")
        if trouble := self.journal.trouble:
            text = f"The journal cannot be written ({trouble}). Still listening: free some space."
            yield Fault("journal", text, deaf=False)

    def warnings(self, tick: float) -> Iterator[tuple[str, str]]:
        """Each with its subject, so that it is reported once however its wording changes."""
        for input, channel in self.receiver.channels.items():
            if input.traffic and (warning := channel.watchdog.warning(tick)):
                yield input.name + warning, f"{input.name} {warning}."
        for source in self.receiver.sources:
            yield from ((warning, warning) for warning in source.warnings)
        if (behind := self.backlog.seconds) > _SHOWN_BACKLOG:
            yield "backlog", f"{len(self.backlog)} waiting to be recognised, {behind:.0f} s behind."
        if self.journal.trouble:
            yield "journal", f"The journal cannot be written: {self.journal.trouble}."
        if self.voice and self.voice.trouble:
            yield "voice", self.voice.trouble
