"""A drill in the terminal: the line to read, what came of the last one, and the keys."""

import json
import sys
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict
from queue import Empty, SimpleQueue

import typer
from rich.align import Align
from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.panel import Panel
from rich.text import Text

from par_voice.cli import view, watch
from par_voice.cli.console import plain, tell, warn
from par_voice.drill.drill_station import DrillStation
from par_voice.drill.marking import WRONG
from par_voice.drill.result import PAGE, advice_for, write_result
from par_voice.drill.round import WARNING, Event, Round
from par_voice.errors import BadInput
from par_voice.incident.status import event_json
from par_voice.incident.terms.actions import Refused
from par_voice.language.reading import Order, OrderKind
from par_voice.live.station.keys import keyboard
from par_voice.live.station.station_events import News, OwnNews

_KEYS = "r read the last line again   m it was misread   s skip this line   q finish"
_REFRESH = 0.1  # seconds


def confirm_training_channel() -> None:
    warn(WARNING)
    if sys.stdin.isatty():
        typer.confirm("Are you on a training channel?", abort=True, err=True)


def run(station: DrillStation, round: Round, events: SimpleQueue[Event], as_json: bool) -> None:
    console = Console(highlight=False)
    with watch.stopped_by_signals(station), ThreadPoolExecutor(1) as pool:
        running = pool.submit(station.run)
        batches = _batches(station, events, running)
        try:
            if console.is_interactive and not as_json:
                _with_keys(console, station, round, batches)
            else:
                for news, told in batches:
                    _print(console, station, news, told, as_json)
                    # An alarm is not cut short because the lines have run out.
                    if round.prompt is None and not (station.alarms and station.speaks):
                        station.stop()
        finally:
            station.stop()
    running.result()


def conclude(round: Round, as_json: bool) -> None:
    """The summary is this round's. The advice and the page are the whole drill's."""
    folder, summary = round.folder, round.summary()
    advice = advice_for(folder.path, folder.drill)
    try:
        write_result(folder.path)
    except BadInput as error:
        round.trouble = str(error)
    if as_json:
        print(json.dumps(summary | {"advice": advice, "folder": str(folder.path)}))
    else:
        for line in ("", _in_brief(summary), *(f"- {each}" for each in advice)):
            print(plain(line))
    if round.trouble:
        raise BadInput(f"Part of the drill was not kept. {round.trouble}")
    tell(f"The result is {folder.path / PAGE}")


def _batches(
    station: DrillStation, events: SimpleQueue[Event], running: Future[None]
) -> Iterator[tuple[list[News], list[Event]]]:
    while not (running.done() and events.empty() and station.news.empty()):
        told = []
        with suppress(Empty):
            told.append(events.get(timeout=_REFRESH))
        yield [station.news.get() for _ in range(station.news.qsize())], told


def _print(
    console: Console, station: DrillStation, news: list[News], told: list[Event], as_json: bool
) -> None:
    if as_json:
        things = [asdict(each) if isinstance(each, OwnNews) else event_json(each) for each in news]
        for thing in (*things, *told):
            print(json.dumps(thing), flush=True)
        return
    watch.print_lines(console, station, news)
    for event in told:
        if event["type"] == "result":
            console.print(_result(event), soft_wrap=not console.is_terminal)
        elif event["type"] == "stopped":
            console.print(Text(event["why"], "yellow"))
        elif not console.is_interactive:
            console.print(Text(f"Read: {plain(event['text'])}"), soft_wrap=True)


def _with_keys(
    console: Console,
    station: DrillStation,
    round: Round,
    batches: Iterator[tuple[list[News], list[Event]]],
) -> None:
    with keyboard() as read_key, Live(console=console, auto_refresh=False, transient=True) as live:
        for news, told in batches:
            _print(console, station, news, told, as_json=False)
            while key := read_key().lower():
                with suppress(Refused):  # there is no such line
                    _press(key, station, round)
            live.update(_screen(station, round.state()), refresh=True)


def _press(key: str, station: DrillStation, round: Round) -> None:
    last = len(round.state()["outcomes"])
    if key == "r":
        round.again(last)
    elif key == "m":
        round.leave_out(last)
    elif key == "s":
        round.skip(last + 1)
    elif key == "a":
        station.order(Order(OrderKind.ACKNOWLEDGE))
    elif key == "q" or (key in "\r\n" and round.prompt is None):
        station.stop()


def _screen(station: DrillStation, state: Event) -> RenderableType:
    prompt = state["prompt"]
    title = f"Line {prompt['line']} of {state['lines']}: read this over the radio" if prompt else ""
    words = prompt["text"].upper() if prompt else f"{_in_brief(state['summary'])} Press Enter."
    line = Align.center(Text(plain(words), "bold", justify="center"))
    alarms = (f"{plain(alarm.text)} Press a to acknowledge." for alarm in station.alarms)
    return Group(
        *(Text(alarm, "bold white on red") for alarm in alarms),
        Panel(line, title=title, padding=(2, 4), border_style="cyan"),
        Text("   ").join(view.meter(name, level) for name, level in station.levels().items()),
        Text(_KEYS, "dim"),
    )


def _result(result: Event) -> Text:
    style = "green" if result["right"] else "red" if result["outcome"] in WRONG else "yellow"
    verdict = result["outcome"].replace("_", " ").capitalize()
    heard = f'\n    Heard: "{plain(result["heard"])}"' if result["heard"] else ""
    level = " Too loud: turn it down." * result["clipped"] + " Faint: turn it up." * result["faint"]
    return Text.assemble(
        f"{result['line']:>2}. ",
        (f"{verdict}. ", f"bold {style}"),
        plain(result["explanation"]),
        heard,
        (level, "yellow"),
    )


def _in_brief(summary: Event) -> str:
    low, high = summary["right_interval"]
    wrong = summary["wrong_credits"] + summary["false_alarms"] + summary["missed_alarms"]
    return (
        f"{summary['right']} of {summary['heard']} right (likely {low} to {high}%), "
        f"{summary['asked_again']} asked again, {wrong} wrong, "
        f"{summary['unread'] + summary['skipped']} not read."
    )
