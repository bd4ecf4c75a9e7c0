"""Runs a station for `listen`, `station` and `demo`, and shows what it reports."""

import queue
import signal
import sys
import time
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, TextIO, cast

from rich.console import Console
from rich.live import Live
from rich.text import Text

from par_voice.cli import lines, view
from par_voice.cli.console import plain, tell
from par_voice.cli.keypad import Keypad
from par_voice.cli.printout import Printout
from par_voice.errors import BadInput
from par_voice.incident.status import event_json, replay_json
from par_voice.live.station.keys import keyboard
from par_voice.live.station.station import Station
from par_voice.live.station.station_events import News, OwnNews, Said, Turned, Warned
from par_voice.live.voice.loudspeaker import Loudspeaker, Voice

_REFRESH = 0.2


def open_voice(speaker: str | None, patient: bool = False) -> Voice | None:
    """A speaker that was asked for must exist. Without a default one, all else still works."""
    try:
        return Voice(Loudspeaker.chosen(speaker or "", patient and bool(speaker)))
    except BadInput as error:
        if speaker:
            raise
        tell(f"No voice or alarm tone. {error}")
        return None


def watch(station: Station, as_json: bool, folder: Path | None, address: str | None) -> None:
    output = Printout(station)
    with stopped_by_signals(station), ThreadPoolExecutor(1) as pool:
        if as_json:
            where = {"incident": folder and str(folder), "board": address}
            output.json(_standing(station, "started") | where)
        running = pool.submit(station.run)
        try:
            (_as_json if as_json else _for_a_person)(station, running, output)
        finally:
            station.stop()
    running.result()
    if as_json:
        output.json(_standing(station, "stopped"))
    output.finish()


def batches(station: Station, running: Future[None]) -> Iterator[list[News]]:
    """News as soon as it comes, and an empty batch whenever a while passes with none."""
    while not (running.done() and station.news.empty()):
        batch = []
        with suppress(queue.Empty):
            batch.append(station.news.get(timeout=_REFRESH))
            while True:
                batch.append(station.news.get_nowait())
        yield batch


def _as_json(station: Station, running: Future[None], output: Printout) -> None:
    for batch in batches(station, running):
        for news in batch:
            output.json(asdict(news) if isinstance(news, OwnNews) else event_json(news))


def _standing(station: Station, type: str) -> dict[str, Any]:
    with station.held() as (incident, _):
        now, document = incident.now, replay_json(incident)
    del document["transmissions"]
    return {"type": type, "at": round(now, 2), **document}


def _for_a_person(station: Station, running: Future[None], output: Printout) -> None:
    console = Console(highlight=False, file=None if sys.stdout.isatty() else cast(TextIO, output))
    if not console.is_interactive:
        for batch in batches(station, running):
            print_lines(console, station, batch)
        return
    keypad, drawn = Keypad(station), 0.0
    with keyboard() as read_key, Live(console=console, auto_refresh=False) as live:
        for batch in batches(station, running):
            print_lines(console, station, batch)
            while key := read_key():
                keypad.press(key)
            if time.monotonic() - drawn > _REFRESH / 2 or running.done():
                live.update(view.panel(station, keypad.prompt, console.height), refresh=True)
                drawn = time.monotonic()


def print_lines(console: Console, station: Station, batch: list[News]) -> None:
    for news in batch:
        if text := _line(news, channels=len(station.levels()) > 1):
            if console.is_terminal:
                console.print(lines.hanging(text))
            else:
                console.print(text, soft_wrap=True)
        if isinstance(news, Said) and news.urgent:
            console.bell()  # which needs no sound card


def _line(news: News, channels: bool) -> Text | None:
    if isinstance(news, Said):
        return lines.stamped(news.at, (f'  Says: "{news.text}"', "italic cyan"))
    if isinstance(news, Warned):
        return lines.stamped(news.at, (f"  Warning: {news.text}", "yellow"))
    if isinstance(news, Turned):
        began = news.type == "incident_started"
        words = f"Incident {'started' if began else 'ended'}: {news.name or news.id}"
        return lines.stamped(news.at, (plain(words if began else f"{words}. Standing by."), "bold"))
    return lines.line(news, channels)


@contextmanager
def stopped_by_signals(station: Station) -> Iterator[None]:
    """Ctrl-C is the usual way to end, so it closes the journal and is no error."""
    before = {
        number: signal.signal(number, lambda *_: station.stop())
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
