"""`par-voice station`: started once, it stands by all shift and is worked from the board."""

import os
import sys
import threading
import webbrowser
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from par_voice.cli import options, station_options
from par_voice.cli.console import tell
from par_voice.cli.listen import incidents_folder
from par_voice.cli.station_options import BOARD, VOICE
from par_voice.errors import BadInput
from par_voice.speech.recogniser import Engine

if TYPE_CHECKING:
    from par_voice.live.inputs.sources import Source
    from par_voice.shift.home import Home

_LAUNCHER = "Launcher"


def station(
    roster: options.RosterOption = None,
    policy: Annotated[
        str | None, Option(metavar="NAME|FILE", help="A preset's name, or a TOML file.")
    ] = None,
    data: Annotated[
        Path | None, Option(metavar="DIR", help="Where its settings and incidents are kept.")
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
    wake_word: Annotated[
        str | None, Option(metavar="WORD", help="What begins an order.", rich_help_panel=VOICE)
    ] = None,
    no_board: station_options.NoBoardOption = False,
    port: station_options.PortOption = None,
    lan: Annotated[
        bool | None,
        Option(help="Offer the board to other devices, with a token.", rich_help_panel=BOARD),
    ] = None,
    new_tokens: Annotated[
        bool,
        Option("--new-tokens", help="Shut out every device that has one.", rich_help_panel=BOARD),
    ] = False,
    browser: Annotated[
        bool | None,
        Option(help="Open the board. By default, on the first run only.", rich_help_panel=BOARD),
    ] = None,
    install_launcher: Annotated[
        bool,
        Option(
            "--install-launcher", help="Add a desktop icon, and exit.", rich_help_panel=_LAUNCHER
        ),
    ] = False,
    at_login: Annotated[
        bool, Option("--at-login", help="Have it start at log-in too.", rich_help_panel=_LAUNCHER)
    ] = False,
    phrases: options.PhrasesOption = None,
    engine: Annotated[Engine | None, Option(help="The recogniser.")] = None,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Stand by all shift. Start, end and review incidents from the board.

    It remembers its roster, policy and inputs, so each is given once, here or on the board.

    Examples:

    par-voice station

    par-voice station --roster roster.csv --device USB --lan

    par-voice station --install-launcher --at-login
    """
    from par_voice.board.access import Tokens
    from par_voice.cli import inputs, remembering
    from par_voice.live.inputs.sources import Input
    from par_voice.shift import launcher
    from par_voice.shift.home import AlreadyRunning, Inputs, opened

    station_options.check_inputs(stdin, rate, simplestream, talkgroup)
    if at_login and not install_launcher:
        raise BadInput("--at-login is for --install-launcher. Give that too.")
    if stdin and install_launcher:
        raise BadInput("A launcher has no pipe to give --stdin. Choose a --device instead.")
    pipe = inputs.stdin_source(Input(stdin_name, squelched, radio_orders), rate) if stdin else None
    folder = (data or incidents_folder().parent).absolute()
    given = Inputs(
        tuple(device or ()), simplestream, tuple(talkgroup or ()), headset, squelched, radio_orders
    )
    try:
        with opened(folder) as home:
            settings = remembering.settings(
                home.settings.value, None if pipe else given, policy, phrases, model,
                speaker=speaker, wake_word=wake_word, engine=engine, lan=lan,
            )  # fmt: skip
            crews = remembering.crews(home.crews.value, roster)
            home.settings.value, home.crews.value = settings, crews
            if new_tokens:
                home.running.set(replace(home.running.value, tokens=Tokens()))
            if install_launcher:
                remembering.keep(home)
                arguments = ["--browser", "--data", str(folder)]
                arguments += [] if port is None else ["--port", str(port)]
                for path in launcher.install(arguments, at_login):
                    tell(f"Wrote {path}")
            else:
                piped = remembering.sources(given, [pipe]) if pipe else None
                _stand_by(home, piped, not no_voice, port, not no_board, browser, as_json)
    except AlreadyRunning as running:
        if not (browser and running.address):
            raise
        webbrowser.open(running.address)  # the icon was tapped a second time


def _stand_by(
    home: "Home",
    piped: "list[Source] | None",
    speaks: bool,
    port: int | None,
    serves: bool,
    browser: bool | None,
    as_json: bool,
) -> None:
    from par_voice.cli import board, remembering, watch
    from par_voice.drill.drill_routes import DrillRoutes
    from par_voice.language.grammar.phrase_book import Grammar
    from par_voice.live.station.awake import kept_awake
    from par_voice.shift.routes import Routes
    from par_voice.shift.set_up import SetUp
    from par_voice.shift.shift import Shift
    from par_voice.speech.recogniser import open_recogniser

    settings, roster = home.settings.value, home.crews.value.roster
    sources = piped or remembering.sources(settings.inputs, patient=True)
    if not (sources or serves):
        raise BadInput("With --no-board, no input can be chosen there. Give --device.")
    voice = watch.open_voice(settings.speaker, patient=True) if speaks else None
    grammar = Grammar.load(settings.phrases, settings.wake_word)
    reopen = partial(open_recogniser, roster, grammar, settings.engine, settings.model)
    recogniser = reopen()
    set_up = settings.set_up or bool(sources and roster.units)
    home.settings.value = replace(settings, set_up=set_up)
    remembering.keep(home)  # only now, so that an option which stops it is not remembered

    shift = Shift(home, sources, recogniser, reopen, voice, grammar)
    chooser = SetUp(shift, None if piped else partial(remembering.sources, patient=True))
    incident = shift.open_incident and home.incidents / shift.open_incident
    tell(
        f"Carrying on with {incident}" if incident else f"Standing by. Records go to {home.folder}"
    )
    additions = Routes(shift, chooser).additions()
    additions = replace(additions, routes=[*additions.routes, *DrillRoutes(shift).routes()])
    try:
        with (
            board.served(shift, port, settings.lan, serves, additions) as address,
            kept_awake(tell),
        ):
            home.running.set(replace(home.running.value, address=address))
            if address and (browser or (browser is None and not set_up and _has_screen())):
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
            watch.watch(shift, as_json, incident or None, address)
    finally:
        chooser.close()
        for loss in home.losses():
            tell(loss)


def _has_screen() -> bool:
    """Without one, a text browser would take over the terminal."""
    return sys.platform != "linux" or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))
    )
