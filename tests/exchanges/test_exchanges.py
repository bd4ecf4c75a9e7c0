import re
from functools import cache
from pathlib import Path

import pytest

from par_voice.files.roster import read_roster
from par_voice.incident.incident import Incident
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.language.parser import Parser

HERE = Path(__file__).parent
URGENT = ("mayday", "distress", "evacuation", "deploy_ric")


def exchanges():
    for line in (HERE / "exchanges.txt").read_text("utf-8").splitlines():
        if heading := re.fullmatch(r"\[(\w+)\] (.+)", line):
            roster, outcomes = heading[1], heading[2].split(", ")
        elif line and not line.startswith("#"):
            yield pytest.param(line, roster, outcomes, id=line[-60:])


def timed(exchange):
    at = 0
    for words in exchange.split(" / "):
        at += 5
        if time := re.fullmatch(r"(\d+):(\d\d) (.+)", words):
            at, words = int(time[1]) * 60 + int(time[2]), time[3]
        yield at, "Command to all units, I need a PAR." if words == "PAR" else words


@cache
def riding_list(name):
    return read_roster(HERE / "rosters" / f"{name}.csv")


@pytest.mark.parametrize(("exchange", "roster", "outcomes"), list(exchanges()))
def test_exchange(exchange, roster, outcomes):
    incident = Incident(riding_list(roster), Policy())
    parser = Parser(incident.roster)
    for at, words in timed(exchange):
        parser.follow(incident.roster)
        incident.hear(Transmission(at, words, parser.read(words).messages))
    at_once = [alert.kind for alert in incident.scene.alerts.all if alert.kind in URGENT]
    incident.run_out()

    alarms = [alert for alert in incident.scene.alerts.all if alert.kind in URGENT]
    latest = {
        unit: each for call in incident.scene.roll_calls for unit, each in call.entries.items()
    }
    ticked = {unit for unit, entry in latest.items() if entry.status == "accounted"}
    for outcome in outcomes:
        what, _, unit = outcome.partition(" for ")
        assert {
            "tick": unit in ticked,
            "no tick": unit not in ticked,
            "alarm": any(unit in alert.units for alert in alarms),
            "alarm at once": bool(at_once),
            "abandon order": "evacuation" in at_once,
            "no alarm at once": not at_once,
            "no alarm ever": not alarms,
        }[what], outcome
