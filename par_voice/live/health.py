"""What ails the station: faults, which raise alerts, and lesser warnings."""

from collections.abc import Iterable, Iterator

from par_voice.incident.actions import Fault
from par_voice.incident.alerts import FAULT
from par_voice.incident.wording import clock
from par_voice.journal.writer import Journal
from par_voice.live.backlog import Backlog
from par_voice.live.channel import Channel
from par_voice.live.voice import Voice

LOST = "lost transmission"

_SHOWN_BACKLOG = 3.0  # seconds


def lost(at: float) -> Fault:
    """This one stands until a person deals with it."""
    text = f"A transmission at {clock(at)} was not recognised. Play it on the board."
    return Fault(f"{LOST} {at}", text, deaf=False)


def gap(start: float, end: float) -> Fault:
    return Fault("gap", f"The station was not running from {clock(start)} to {clock(end)}.")


def faults(
    channels: Iterable[Channel], backlog: Backlog, journal: Journal, tick: float
) -> list[Fault]:
    found = [
        Fault(f"channel {channel.input.name}", f"Deaf on {channel.input.name}: {cause}.")
        for channel in channels
        if (cause := channel.watchdog.deaf(tick))
    ]
    if backlog.trouble:
        found.append(Fault("recogniser", f"The recogniser cannot hear: {backlog.trouble}."))
    if journal.trouble:
        text = (
            f"The journal cannot be written ({journal.trouble}). Still listening: free some space."
        )
        found.append(Fault("journal", text, deaf=False))
    return found


def standing(journal: Journal) -> set[str]:
    """The keys of the faults that a station left unresolved when it stopped."""
    causes = (alert.cause for alert in journal.incident.live_alerts)
    keys = {cause.removeprefix(FAULT) for cause in causes if cause.startswith(FAULT)}
    return {key for key in keys if not key.startswith(LOST)}


def warnings(
    channels: Iterable[Channel],
    backlog: Backlog,
    journal: Journal,
    voice: Voice | None,
    tick: float,
) -> Iterator[tuple[str, str]]:
    """Each with its subject, so that it is reported once however its wording changes."""
    for channel in channels:
        if channel.input.traffic and (warning := channel.watchdog.warning(tick)):
            yield channel.input.name + warning, f"{channel.input.name} {warning}."
    if backlog.seconds > _SHOWN_BACKLOG:
        yield "backlog", f"{len(backlog)} waiting to be recognised, {backlog.seconds:.0f} s behind."
    if journal.trouble:
        yield "journal", f"The journal cannot be written: {journal.trouble}."
    if voice and voice.trouble:
        yield "voice", voice.trouble
