import io

from rich.console import Console

from par_voice.cli import lines, view
from par_voice.cli.keypad import Keypad
from par_voice.incident.terms.actions import Assign
from par_voice.incident.terms.messages import Transmission
from par_voice.live.station.station_events import Said
from tests.live.bench import MAYDAY, Bench, Feed, radio, until


def press(keypad, keys):
    for key in keys:
        keypad.press(key)


def shown(thing):
    console = Console(file=io.StringIO(), width=100)
    console.print(thing)
    return console.file.getvalue()


def test_a_roll_call_can_be_run_from_the_keys(tmp_path):
    feed = Feed(squelched=True)
    with Bench(tmp_path, feed.source) as bench:
        keypad = Keypad(bench.station)
        press(keypad, "d2\r")
        until(lambda: bench.statuses() == {"Ladder 6": "waiting"})
        press(keypad, "P")
        until(lambda: len(bench.statuses()) == 2)

        press(keypad, "c9\nc")
        assert "[1] Ladder 6  [2] Engine 5" in keypad.prompt
        press(keypad, "2\n4\x7f3\n")
        until(lambda: any("Engine five at a count of 3" in each.text for each in bench.news(Said)))
        assert bench.statuses()["Engine 5"] == "waiting"
        press(keypad, "y")
        until(lambda: bench.statuses()["Engine 5"] == "accounted")
        panel = shown(view.panel(bench.station, "", 24))
        assert "1 of 2 accounted for" in panel and "Ladder 6  WAITING" in panel

        feed.send(radio(MAYDAY))
        until(lambda: "MAYDAY: " in shown(view.panel(bench.station, "", 24)))
        press(keypad, "a")
        until(lambda: "MAYDAY, acknowledged" in shown(view.panel(bench.station, "", 24)))

        press(keypad, "qn")
        bench.station.act(Assign("Ladder 6", "[red]Roof"), "still running")
        assert "[red]Roof" in shown(view.panel(bench.station, "", 24))
        press(keypad, "qy")
        bench.running.result(30)


def test_words_stay_text_in_the_terminal():
    line = lines.line(Transmission(65, "[bold]one\x1b[2J", channel="tac\x07"), channels=True)
    assert shown(line) == "   1:05  [tac ] [bold]one [2J\n"
