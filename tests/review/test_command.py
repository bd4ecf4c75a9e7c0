"""`par-voice replay`, run as a user runs it, with the real recogniser."""

import json

import pytest

from par_voice.bundled import bundled
from par_voice.files.roster import read_roster
from tests.review.helpers import run

FIXTURES = bundled("audio_fixtures")
DEMO, ROSTER = FIXTURES / "demo.txt", ("--roster", FIXTURES / "demo_roster.csv")


def outcome(done):
    assert done.returncode == 0, done.stderr
    document = json.loads(done.stdout)
    (call,) = document["roll_calls"]
    alarms = [alert for alert in document["alerts"] if alert["urgent"]]
    return (
        {unit: entry["status"] for unit, entry in call["units"].items()},
        [(alert["kind"], alert["units"], round(alert["at"] / 5)) for alert in alarms],
    )


def test_a_recording_comes_to_the_same_as_its_transcript(tmp_path):
    report = tmp_path / "review.html"
    heard = outcome(run(FIXTURES / "demo.ogg", *ROSTER, "--json", "--report", report))
    assert heard == outcome(run(DEMO, *ROSTER, "--json"))
    assert heard[1] == [("deploy_ric", ["Engine 22"], 21)]
    assert report.read_text("utf-8").count("data:audio/mpeg") == 16


def test_the_summary_keeps_words_as_words(tmp_path):
    path = tmp_path / "[bold]traffic.txt"
    path.write_text(DEMO.read_text() + "2:05 [/red] \x1b[2J the end\n")
    shown = run(path, *ROSTER).stdout
    assert "5 of 6 accounted for" in shown and "DEPLOY RIC" in shown
    assert "[bold]traffic" in shown and "[/red]" in shown and "\x1b" not in shown


def test_with_no_roster_it_drafts_one_and_judges_no_roll_call(tmp_path):
    (traffic := tmp_path / "traffic.txt").write_text(
        "0:01 Engine 31 on scene with four.\n"
        "0:05 All units, give me a PAR.\n"
        "0:10 Engine 31, PAR of four.\n"
        "0:15 2816 to Command, PAR of two.\n"
        "0:30 Mayday, mayday, mayday, Truck 2816, I am trapped.\n"
    )
    document = json.loads(run(traffic, "--json", "--draft", tmp_path / "draft.csv").stdout)
    assert document["roll_calls"] == []
    assert [alert["kind"] for alert in document["alerts"]] == ["mayday"]
    assert [each["times_heard"] for each in document["call_signs"]] == [2, 2]
    units = read_roster(tmp_path / "draft.csv").units
    assert [(unit.name, unit.crew) for unit in units] == [("Engine 31", 4), ("Truck 2816", 2)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.wav", *ROSTER], "absent.wav does not exist"),
        ([ROSTER[1], *ROSTER], "is not audio"),
        ([DEMO, FIXTURES / "demo.ogg", *ROSTER], "is a transcript"),
        ([DEMO, "--board"], "need --roster"),
        ([DEMO, *ROSTER, "--report", DEMO], "End its name with .html"),
        ([DEMO, *ROSTER, "--report", DEMO / "review.html"], "not a folder"),
        ([DEMO, "--draft", ROSTER[1]], "already exists"),
    ],
)
def test_bad_input_gets_one_message(arguments, cause):
    done = run(*arguments, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    (message,) = done.stderr.splitlines()
    assert cause in message
