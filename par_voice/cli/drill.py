"""`par-voice drill`: prove it on a department's own radios."""

from functools import partial
from pathlib import Path
from queue import SimpleQueue
from typing import Annotated

from typer import Option

from par_voice.cli import options, station_options
from par_voice.cli.console import tell
from par_voice.cli.listen import incidents_folder
from par_voice.cli.roster import load_riding_list
from par_voice.drill.prompts import MOST_LINES, USUAL_LINES, WAIT
from par_voice.speech.recogniser import Engine

_label = partial(Option, rich_help_panel="The round's label")


def drill(
    roster: Annotated[Path, Option(metavar="FILE", help="The roster: CSV or xlsx.")],
    policy: options.PolicyOption = "default",
    lines: Annotated[
        int, Option(min=1, max=MOST_LINES, metavar="N", help="How many lines to read.")
    ] = USUAL_LINES,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="The drill's folder. One that exists is added to.")
    ] = None,
    alarms: Annotated[
        bool,
        Option("--alarms", help="Add maydays and abandon orders. Use a training channel."),
    ] = False,
    wait: Annotated[
        float, Option(min=1, max=120, metavar="SECONDS", help="How long each line waits.")
    ] = WAIT,
    data: Annotated[
        Path | None, Option(metavar="DIR", help="The station's folder, if not the usual one.")
    ] = None,
    who: Annotated[str, _label(metavar="NAME", help="Who reads.")] = "",
    radio: Annotated[str, _label(metavar="NAME", help="On which radio.")] = "",
    mask: Annotated[bool, _label(help="With a mask on.")] = False,
    where: Annotated[str, _label(metavar="PLACE", help="From where.")] = "",
    device: station_options.DeviceOption = None,
    stdin: station_options.StdinOption = False,
    rate: station_options.RateOption = None,
    stdin_name: station_options.StdinNameOption = "radio",
    squelched: station_options.SquelchedOption = False,
    simplestream: station_options.SimplestreamOption = None,
    talkgroup: station_options.TalkgroupOption = None,
    speaker: station_options.SpeakerOption = None,
    no_voice: station_options.NoVoiceOption = False,
    phrases: options.PhrasesOption = None,
    engine: options.EngineOption = Engine.MOONSHINE,
    model: options.ModelOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Read lines over your own radios, and see how well they are heard.

    Each run is one round. Rounds of one day, or of one --out folder, share one result page.

    Examples:

    par-voice drill --roster roster.csv --device USB

    par-voice drill --roster roster.csv --device USB --who Okafor --radio portable --mask
    """
    from par_voice.cli import drill_view, inputs, remembering, watch
    from par_voice.drill.drill_station import DrillStation, refuse_during_an_incident
    from par_voice.drill.folder import Folder, Label, todays
    from par_voice.drill.round import Event, Round
    from par_voice.files.policy import read_policy
    from par_voice.language.grammar.phrase_book import Grammar
    from par_voice.live.inputs.sources import Input
    from par_voice.live.station.awake import kept_awake
    from par_voice.shift.home import Inputs
    from par_voice.speech.recogniser import open_recogniser

    station_options.check_inputs(stdin, rate, simplestream, talkgroup)
    data = data or incidents_folder().parent
    refuse_during_an_incident(data)
    units, rules = load_riding_list(roster).roster, read_policy(policy)
    if alarms:
        drill_view.confirm_training_channel()
    pipe = [inputs.stdin_source(Input(stdin_name, squelched), rate)] if stdin else []
    devices = tuple(device or ([] if stdin or simplestream else [""]))
    wanted = Inputs(devices, simplestream, tuple(talkgroup or ()), squelched=squelched)
    sources = remembering.sources(wanted, pipe)
    grammar = Grammar.load(phrases or ())
    voice = None if no_voice else watch.open_voice(speaker)
    reopen = partial(open_recogniser, units, grammar, engine, model)
    recogniser = reopen()

    folder, label = Folder(out or todays(data)), Label(who, radio, mask, where)
    events: SimpleQueue[Event] = SimpleQueue()
    round = Round(folder, label, units, rules, lines, alarms, wait, events.put)
    with kept_awake(tell):
        station = DrillStation(round, rules, sources, recogniser, reopen, voice, grammar)
        drill_view.run(station, round, events, as_json)
    drill_view.conclude(round, as_json)
