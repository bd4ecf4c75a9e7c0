"""The panel under the traffic: alerts, who is outstanding and for how long, and the channels."""

from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.padding import Padding
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from par_voice.cli import keypad
from par_voice.cli.console import plain
from par_voice.cli.lines import STATUS_STYLES, alert_style, alert_title
from par_voice.incident.incident import Incident
from par_voice.incident.terms.events import Status
from par_voice.incident.terms.sentence_parts import clock
from par_voice.live.station.station import Station

_MOST_ALERTS = 3
_METER_WIDTH, _METER_RANGE = 10, 70  # characters, and dB


def panel(station: Station, prompt: str, height: int) -> RenderableType:
    with station.held() as (incident, now):
        alerts = list(_alerts(incident))
        rows = [*alerts, *_roll_call(incident, now, max(2, height - 10 - 2 * len(alerts)))]
        due = incident.next_par_at
        alarmed = any(alert.kind.urgent for alert in incident.live_alerts)
    rows += [Text(plain(warning), "yellow") for warning in station.warnings()]
    rows.append(Text("   ").join(meter(name, level) for name, level in station.levels().items()))
    if prompt:
        rows.append(Text(plain(prompt), "bold reverse"))
    title = clock(now) + ("" if due is None else f"   next PAR in {clock(max(0, due - now))}")
    box = Panel(
        Group(*rows),
        title=Text(title, "bold"),
        title_align="left",
        border_style="red" if alarmed else "",
    )
    return Group(box, Text(keypad.HELP, "dim", no_wrap=True, overflow="ellipsis"))


def meter(name: str, level: float | None) -> Text:
    if level is None:
        return Text.assemble(plain(name), " ", (" DEAF ", "bold white on red"))
    lit = min(_METER_WIDTH, max(0, round(_METER_WIDTH * (1 + level / _METER_RANGE))))
    bar = ("#" * lit, "red" if level > -1 else "green")
    return Text.assemble(plain(name), " [", bar, ("." * (_METER_WIDTH - lit), "dim"), "]")


def _alerts(incident: Incident) -> Iterator[RenderableType]:
    """An urgent one stays, more quietly, after it is acknowledged."""
    shown = [alert for alert in incident.live_alerts if alert.sounding or alert.kind.urgent]
    shown.sort(key=lambda alert: not (alert.sounding and alert.kind.urgent))
    for alert in shown[:_MOST_ALERTS]:
        if alert.sounding:
            text = Text(plain(f"{alert_title(alert)}: {alert.text}"))
            yield Padding(text, (0, 1), style=alert_style(alert))
        else:
            yield Text(plain(f"{alert_title(alert)}, acknowledged: {alert.reason}"), "bold red")
    if len(shown) > _MOST_ALERTS:
        yield Text(f"and {len(shown) - _MOST_ALERTS} more alerts", "bold red")


def _roll_call(incident: Incident, now: float, most: int) -> Iterator[RenderableType]:
    roll_call = incident.roll_call
    if stale := [name for name in incident.passports if incident.scene.is_stale(name)]:
        yield Text(plain(f"Stale answers, so ask again: {', '.join(stale)}"), "bold yellow")
    if roll_call is None:
        standby = "Standing by. A mayday starts an incident."
        yield Text(standby if incident.scene.standby else "No roll call is open.", "dim")
        return
    entries = roll_call.entries
    units = sorted(roll_call.outstanding, key=lambda u: entries[u].status is not Status.MISSING)
    good = len(entries) - len(units) - len(roll_call.stale)
    yield Text(f"Roll call: {good} of {len(entries)} accounted for", "bold")
    table = Table.grid(padding=(0, 2))
    for unit in units[:most]:
        entry, deadline = entries[unit], roll_call.deadline(unit)
        left = (
            "" if deadline is None else f"{incident.policy.team} in {clock(max(0, deadline - now))}"
        )
        waited = f"for {clock(now - entry.asked_at)}"
        cells = (unit, entry.status.upper(), waited, left, incident.passports[unit].assignment)
        table.add_row(*(Text(plain(cell)) for cell in cells), style=STATUS_STYLES[entry.status])
    yield table
    if units[most:]:
        yield Text(plain(f"and {', '.join(units[most:])}"), "yellow")
