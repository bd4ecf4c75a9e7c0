"""`par-voice listen`: the live station."""

import errno
import time
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from par_voice.cli import options, station_options
from par_voice.cli.console import tell, warn
from par_voice.cli.station_options import BOARD
from par_voice.errors import BadInput
from par_voice.language.grammar.phrase_book import WAKE_WORD
from par_voice.speech.recogniser import Engine

if TYPE_CHECKING:
    from par_voice.journal.entries import Setup
    from par_voice.journal.writer import Journal


def listen(
    roster: options.RosterOption = None,
    policy: options.PolicyOption = "default",
    incident: Annotated[
        Path | None,
        Option(metavar="DIR", help="The incident's folder. One that exists is carried on with."),
    ] = None,
    device: station_options.DeviceOption = None,
    stdin: station_options.StdinOption = False,
    rate: station_options.RateOption = None,
    stdin_name: station_options.StdinNameOption = "radio",
    squelched: station_options.SquelchedOption = False,
    simplestream: station_options.SimplestreamOption = None,
    talkgroup: station_options.TalkgroupOption = None,
    speaker: station_options.SpeakerOption = None,
    no_voice: station_options.NoVoiceOption = False,
    headset: station_options.HeadsetOption = None,
    radio_orders: station_options.RadioOrdersOption = False,
    wake_word: station_options.WakeWordOption = WAKE_WORD,
    no_board: station_options.NoBoardOption = False,
    port: station_options.PortOption = None,
    lan: station_options.LanOption = False,
    empty_scene: Annotated[
        bool,
        Option(
            "--empty-scene",
            help="Start with nobody on scene, and check units in as they arrive.",
            rich_help_panel=BOARD,
        ),
    ] = False,
    phrases: options.PhrasesOption = None,
    engine: options.EngineOption = Engine.MOONSHINE,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Listen to the radio, keep the roll call, and serve the status board.

    Examples:

    par-voice listen --roster roster.csv --device USB

    par-voice listen --roster roster.csv --device fireground=USB:left --device par=USB:right

    rtl_fm -f 154.28M -s 16000 | par-voice listen --roster roster.csv --stdin --rate 16000
    """
    from par_voice.cli import board, inputs, watch
    from par_voice.cli.roster import load_riding_list
    from par_voice.files.policy import read_policy
    from par_voice.incident.terms.roster import Roster
    from par_voice.journal.entries import Setup
    from par_voice.journal.reader import is_incident
    from par_voice.language.grammar.phrase_book import Grammar
    from par_voice.live.inputs.sources import Input
    from par_voice.live.station.awake import kept_awake
    from par_voice.live.station.station import Station
    from par_voice.speech.recogniser import open_recogniser

    if roster is None and not (incident and is_incident(incident)):
        raise BadInput("Give --roster FILE, or --incident with a folder to carry on with.")
    station_options.check_inputs(stdin, rate, simplestream, talkgroup)
    rules = read_policy(policy)
    listed = load_riding_list(roster) if roster else None
    setup = Setup(listed.roster, rules, on_scene=not empty_scene) if listed else None
    grammar = Grammar.load(phrases or (), wake_word)

    radio = Input("radio", squelched=squelched, orders=radio_orders)
    others = []
    if stdin:
        others.append(inputs.stdin_source(Input(stdin_name, squelched, radio_orders), rate))
    if simplestream:
        others.append(inputs.stream_source(simplestream, talkgroup or (), radio_orders))
    devices = inputs.device_inputs(device or ([] if others else [""]), radio)
    sources = inputs.all_sources(
        others, devices + ([inputs.headset_input(headset)] if headset else [])
    )
    voice = None if no_voice else watch.open_voice(speaker)
    reopen = partial(open_recogniser, setup.roster if setup else Roster(), grammar, engine, model)
    recogniser = reopen()

    journal = _open_journal(incident, setup)
    station = Station(journal, sources, recogniser, reopen, voice, grammar)
    station.doubts = listed.doubts if listed and not journal.resumed else ()
    station.remarks |= {text: text for text in journal.warnings}
    try:
        with board.served(station, port, lan, not no_board) as address, kept_awake(tell):
            watch.watch(station, as_json, journal.folder, address)
    finally:
        if journal.trouble:
            tell(f"Part of the record never reached {journal.folder}: {journal.trouble}.")


def _open_journal(folder: Path | None, setup: "Setup | None") -> "Journal":
    from par_voice.journal.writer import Journal

    journal = Journal(folder or _new_folder(), setup, patient=folder is None)
    tell(f"{'Carrying on with' if journal.resumed else 'Recording to'} {journal.folder}")
    for warning in journal.warnings:
        warn(warning)
    if setup and setup.roster != journal.setup.roster:
        tell("It keeps the roster that it began with. Change crews on the board.")
    if setup and setup.policy not in (journal.setup.policy, type(setup.policy)()):
        tell("It keeps the policy that it began with.")
    return journal


def incidents_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("par-voice", appauthor=False) / "incidents"


def _new_folder() -> Path:
    name = time.strftime("%Y-%m-%d_%H%M%S")
    for number in count(1):
        folder = incidents_folder() / (name if number == 1 else f"{name}-{number}")
        try:
            folder.mkdir(parents=True)
            break
        except OSError as error:
            if error.errno == errno.ENOSPC:  # the journal waits for room
                break
            if not folder.exists():
                raise BadInput(f"{folder}: {error.strerror}. Give --incident DIR.") from None
    return folder
