import json
import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from par_voice.incident.status import replay_json
from par_voice.journal.reader import read_if_begun


def kill_one(victims, chance):
    """Start a station and kill it, early or late. Gives what it had shown by then."""
    print(file=victims.stdin, flush=True)
    lines = map(json.loads, victims.stdout)
    pid, shown = next(lines)["pid"], []
    if chance.random() < 0.7:  # however slow the machine, most get as far as showing something
        while not shown or shown[-1]["type"] not in ("transmission", "ended"):
            shown.append(next(lines))
    time.sleep(chance.uniform(0, 0.06))
    os.kill(pid, signal.SIGKILL)
    while not shown or shown[-1]["type"] != "ended":
        shown.append(next(lines))
    assert shown.pop()["status"] == -signal.SIGKILL
    return shown


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_fifty_kills_lose_nothing_that_was_shown_and_move_no_deadline(tmp_path):
    chance, deadlines, before, runs = random.Random(1), set(), (), 0
    with subprocess.Popen(
        [sys.executable, "-m", "tests.journal.victim", tmp_path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        cwd=Path(__file__).parents[2],
    ) as victims:
        for _ in range(50):
            shown = kill_one(victims, chance)
            runs += any(event["type"] == "transmission" for event in shown)
            if (record := read_if_begun(tmp_path)) is None:
                assert not shown and not before
                continue
            assert record.entries[: len(before)] == before
            before, incident = record.entries, record.rebuild()
            kept = replay_json(incident)
            for event in shown:
                match event.pop("type"):
                    case "transmission":
                        assert event in kept["transmissions"] and record.audio(event["clip"])
                    case "alert":
                        assert record.alerts[event["id"] - 1].text == event["text"]
            if incident.roll_call and incident.roll_call.outstanding == ("Ladder 6",):
                deadlines.add(incident.roll_call.deadline("Ladder 6"))

    assert len(incident.roll_calls) == len(deadlines) == 1
    gaps = [alert for alert in record.alerts if "not running" in alert.text]
    assert len(gaps) >= runs - 1 > 20 and all(gap.resolved_at is not None for gap in gaps[:-1])
