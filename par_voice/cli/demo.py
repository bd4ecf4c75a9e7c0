"""`par-voice demo`: a recorded incident, played into the live station."""

import tempfile
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from par_voice.bundled import bundled
from par_voice.cli import options, station_options
from par_voice.cli.console import warn
from par_voice.errors import BadInput
from par_voice.speech.recogniser import Engine

_SPEED = 8.0  # slow enough to read


def demo(
    real_time: Annotated[
        bool, typer.Option("--real-time", help="Take the full two minutes, and speak.")
    ] = False,
    incident: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep its record in this new folder.")
    ] = None,
    speaker: station_options.SpeakerOption = None,
    no_voice: station_options.NoVoiceOption = False,
    no_board: station_options.NoBoardOption = False,
    port: station_options.PortOption = None,
    lan: station_options.LanOption = False,
    engine: options.EngineOption = Engine.MOONSHINE,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Play a recorded incident through the real recogniser. One crew does not answer.

    Examples:

    par-voice demo

    par-voice demo --real-time
    """
    from par_voice.audio.decode import read_blocks
    from par_voice.cli import board, watch
    from par_voice.files.roster import read_roster
    from par_voice.incident.terms.policy import Policy
    from par_voice.journal.entries import Setup
    from par_voice.journal.reader import is_incident
    from par_voice.journal.writer import Journal
    from par_voice.live.inputs.sources import Input, Recording
    from par_voice.live.station.station import Station
    from par_voice.speech.recogniser import open_recogniser

    if incident and is_incident(incident):
        raise BadInput(f"{incident} already holds an incident. Give the demo a new folder.")
    fixtures = bundled("audio_fixtures")
    roster = read_roster(fixtures / "demo_roster.csv")
    voice = watch.open_voice(speaker) if real_time and not no_voice else None
    reopen = partial(open_recogniser, roster, None, engine, model)
    recogniser = reopen()
    recording = Recording(
        Input("fireground", squelched=True, direct=True),
        list(read_blocks(fixtures / "demo.ogg", warn)),
        speed=1.0 if real_time else _SPEED,
    )
    with tempfile.TemporaryDirectory(prefix="par-voice-", ignore_cleanup_errors=True) as scratch:
        journal = Journal(incident or Path(scratch), Setup(roster, Policy()))
        station = Station(journal, [recording], recogniser, reopen, voice)
        with board.served(station, port, lan, wanted=not no_board) as address:
            watch.watch(station, as_json, incident, address)
