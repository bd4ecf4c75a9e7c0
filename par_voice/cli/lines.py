"""One event as a line for the terminal."""

from rich.table import Table
from rich.text import Text

from par_voice.cli.console import plain
from par_voice.incident.terms.events import (
    Acted,
    Alert,
    AlertChanged,
    AlertKind,
    Event,
    Marked,
    Proposed,
    RollCallClosed,
    RollCallOpened,
    Status,
    StatusChanged,
)
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.sentence_parts import clock

_MARGIN = 9

STATUS_STYLES = {
    Status.WAITING: "yellow",
    Status.UNCONFIRMED: "bold magenta",
    Status.ACCOUNTED: "green",
    Status.MISSING: "bold red",
}


def status_words(status: Status, stale: bool) -> tuple[str, str]:
    """What to call an answer, and its style. A stale one must not look good."""
    return ("stale", "yellow") if stale else (status, STATUS_STYLES[status])


def stamped(at: float, *parts: tuple[str, str]) -> Text:
    """The time, then each part in its style."""
    time = f"{clock(at)}  ".rjust(_MARGIN)
    return Text.assemble((time, "dim"), *((plain(t), style) for t, style in parts))


def hanging(text: Text) -> Table:
    """A stamped line, laid out so that it wraps clear of its time."""
    time, words = text.divide([_MARGIN])
    grid = Table.grid()
    grid.add_column(width=_MARGIN)
    grid.add_column(overflow="fold")
    grid.add_row(time, words)
    return grid


def alert_title(alert: Alert) -> str:
    return alert.kind.replace("_", " ").upper()


def alert_style(alert: Alert) -> str:
    if alert.kind.urgent:
        return "bold white on red"
    return "black on cyan" if alert.kind is AlertKind.CHECK else "black on yellow"


def line(event: Event, channels: bool = False) -> Text | None:
    """None for an event that needs no line. `channels` names each transmission's channel."""
    match event:
        case Transmission():
            channel = f"[{event.channel}] " if channels and event.channel else ""
            words = event.text or "(no words)"
            style = "dim italic" if event.doubtful or not event.text else ""
            return stamped(event.at, (channel, "cyan"), (words, style))
        case Alert():
            after = " (after the end)" if event.after_end else ""
            return stamped(
                event.at,
                (f" {alert_title(event)} ", alert_style(event)),
                (f" {event.text}{after}", "bold red" if event.kind.urgent else ""),
            )
        case AlertChanged(alert=alert) if alert.kind.urgent and alert.resolved_at is not None:
            return stamped(event.at, (f"  Resolved: {alert.reason}", "green"))
        case RollCallOpened():
            opened = "reopened" if event.reopened else "opened"
            return stamped(event.at, (f"  Roll call {opened}: {', '.join(event.units)}", "bold"))
        case StatusChanged() if event.status is not Status.WAITING or event.why:
            detail = ", ".join(str(each) for each in (event.count, event.basis, event.why) if each)
            status, style = status_words(event.status, event.stale)
            text = f"  {event.unit} {status}" + (f" ({detail})" if detail else "")
            return stamped(event.at, (text, style))
        case RollCallClosed(all_accounted=True):
            text = f"  Roll call closed: all accounted for, {event.people} in all"
            return stamped(event.at, (text, "bold green"))
        case RollCallClosed(outstanding=(), stale=()):
            text = f"  Roll call closed: the crews that were asked have PAR, {event.people} in all"
            return stamped(event.at, (text, "bold"))
        case RollCallClosed(outstanding=()):
            text = f"  Roll call closed on stale answers from {', '.join(event.stale)}"
            return stamped(event.at, (text, "bold yellow"))
        case RollCallClosed():
            text = f"  Roll call closed without {', '.join(event.outstanding)}"
            return stamped(event.at, (text, "bold red"))
        case Marked(trigger=AlertKind.MAYDAY | AlertKind.EVACUATION):
            return None  # its alert has a line
        case Acted() | Proposed() | Marked():
            return stamped(event.at, (f"  {event.text}", "blue"))
    return None
