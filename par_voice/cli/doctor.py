"""`par-voice doctor`: the check at shift change."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from par_voice.cli import options, station_options
from par_voice.cli.console import plain_lines
from par_voice.cli.listen import incidents_folder
from par_voice.errors import BadInput
from par_voice.speech.recogniser import Engine, open_recogniser

if TYPE_CHECKING:
    from par_voice.live.station.shift_checks import Finding

_STYLES = {"ok": "green", "warning": "yellow", "failed": "bold red"}


def doctor(
    roster: options.RosterOption = None,
    policy: options.PolicyOption = "default",
    incident: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where incidents will be recorded.")
    ] = None,
    device: station_options.DeviceOption = None,
    simplestream: station_options.SimplestreamOption = None,
    talkgroup: station_options.TalkgroupOption = None,
    seconds: Annotated[
        float, typer.Option(min=0.5, max=120, help="How long the level meter listens.")
    ] = 5,
    speaker: station_options.SpeakerOption = None,
    engine: options.EngineOption = Engine.MOONSHINE,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Check the devices, the level, the model, the voice, the roster and the disk.

    Have somebody make a radio check while the level meter runs.

    Examples:

    par-voice doctor

    par-voice doctor --roster roster.csv --device USB --seconds 15

    par-voice doctor --simplestream 9123 --talkgroup 1201 --seconds 30
    """
    from par_voice.files.policy import read_policy
    from par_voice.files.roster import read_riding_list
    from par_voice.live.station import shift_checks

    station_options.check_inputs(False, None, simplestream, talkgroup)
    reading = read_riding_list(roster) if roster else None
    findings = [shift_checks.Finding("policy", "ok", read_policy(policy).name)]
    unchecked = shift_checks.Finding("roster", "warning", "Not checked. Give --roster FILE.")
    findings += shift_checks.roster(reading) if reading else [unchecked]
    devices = device or ([] if simplestream else [""])
    if devices:
        findings.append(shift_checks.devices("input"))
        devices = devices if findings[-1].result == "ok" else []
    findings.append(shift_checks.devices("output"))
    if devices or simplestream:
        findings += _levels(devices, simplestream, talkgroup or (), seconds)
    findings.append(shift_checks.model(partial(open_recogniser, engine=engine, model=model)))
    findings += shift_checks.voice(speaker or "")
    findings.append(shift_checks.disk(incident or incidents_folder()))
    ready = all(finding.result != "failed" for finding in findings)
    if as_json:
        print(json.dumps({"ready": ready, "checks": [asdict(each) for each in findings]}))
    else:
        _print(findings, ready)


def _levels(
    devices: Sequence[str], stream: str | None, talkgroups: Sequence[str], seconds: float
) -> Iterator["Finding"]:
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    from par_voice.cli.inputs import all_sources, device_inputs, stream_source
    from par_voice.cli.view import meter
    from par_voice.live.inputs.sources import Input
    from par_voice.live.station import shift_checks

    try:
        streams = [stream_source(stream, talkgroups, orders=False)] if stream else []
        sources = all_sources(streams, device_inputs(devices, Input("radio")))
    except BadInput as error:
        yield shift_checks.Finding("level", "failed", str(error))
        return
    with Live(console=Console(stderr=True), transient=True) as live:

        def show(levels: dict[str, float]) -> None:
            meters = (meter(name, level) for name, level in levels.items())
            live.update(Text("   ").join([Text("Make a radio check now."), *meters]))

        yield from shift_checks.levels(sources, seconds, show)


def _print(findings: Sequence["Finding"], ready: bool) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table.grid(padding=(0, 2))
    for _ in range(3):
        table.add_column(overflow="fold")
    for finding in findings:
        text = Text(plain_lines(finding.text))
        table.add_row(Text(finding.result, _STYLES[finding.result]), finding.check, text)
    verdict = Text("Ready.", "bold green") if ready else Text("Not ready.", "bold red")
    Console().print(table, verdict)
