"""`par-voice replay`, from its command line on, with the real recogniser."""

import errno
import json
import os
import sys
import tempfile
from types import SimpleNamespace

import pytest

import par_voice
from par_voice.bundled import bundled
from par_voice.cli.app import main
from par_voice.files.roster import read_roster

FIXTURES = bundled("audio_fixtures")
DEMO, ROSTER = FIXTURES / "demo.txt", ("--roster", FIXTURES / "demo_roster.csv")


@pytest.fixture
def run(monkeypatch, capsys):
    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["par-voice", "replay", *map(str, arguments)])
        with pytest.raises(SystemExit) as ended:
            main()
        stdout, stderr = capsys.readouterr()
        return SimpleNamespace(returncode=ended.value.code, stdout=stdout, stderr=stderr)

    return command


def outcome(done):
    assert done.returncode == 0, done.stderr
    document = json.loads(done.stdout)
    (call,) = document["roll_calls"]
    alarms = [alert for alert in document["alerts"] if alert["urgent"]]
    return (
        {unit: entry["status"] for unit, entry in call["units"].items()},
        [(alert["kind"], alert["units"], round(alert["at"] / 5)) for alert in alarms],
    )


def test_a_recording_comes_to_the_same_as_its_transcript(run, tmp_path):
    report = tmp_path / "review.html"
    heard = outcome(run(FIXTURES / "demo.ogg", *ROSTER, "--json", "--report", report))
    assert heard == outcome(run(DEMO, *ROSTER, "--json"))
    assert heard[1] == [("deploy_ric", ["Engine 22"], 21)]
    assert report.read_text("utf-8").count("data:audio/mpeg") == 16


def test_the_summary_keeps_words_as_words(run, tmp_path):
    path = tmp_path / "[bold]traffic.txt"
    path.write_text(DEMO.read_text() + "2:05 [/red] \x1b[2J the end\n")
    shown = run(path, *ROSTER).stdout
    assert "5 of 6 accounted for" in shown and "DEPLOY RIC" in shown
    assert "[bold]traffic" in shown and "[/red]" in shown and "\x1b" not in shown


def test_with_no_roster_it_drafts_one_and_judges_no_roll_call(run, tmp_path):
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
def test_bad_input_gets_one_message(run, arguments, cause):
    done = run(*arguments, "--json")
    assert (done.returncode, done.stdout) == (2, "")
    (message,) = done.stderr.splitlines()
    assert cause in message


def test_the_python_api_gives_the_same_document_with_the_riding_lists_doubts(run, tmp_path):
    (roster := tmp_path / "roster.csv").write_text(
        "unit,crew,notes\nEngine 5,3,\nEngine 22,3,plus one rider\n"
    )
    done = run(DEMO, "--roster", roster, "--json")
    document = par_voice.replay(DEMO, roster=roster)
    assert document == json.loads(done.stdout)
    assert "crew_missing" in [finding["kind"] for finding in document["findings"]]
    (doubt,) = document["warnings"]
    assert "roster.csv" in doubt and done.stderr.count(doubt) == 1


def full(*_, **__):
    raise OSError(errno.ENOSPC, "No space left on device")


def test_a_full_disk_is_named_and_leaves_the_old_report(run, tmp_path, monkeypatch):
    (report := tmp_path / "review.html").write_text("the old one")
    monkeypatch.setattr(os, "fsync", full)
    done = run(DEMO, *ROSTER, "--json", "--report", report)
    assert done.returncode == 2 and "review.html cannot be written: No space" in done.stderr
    assert ([*tmp_path.iterdir()], report.read_text()) == ([report], "the old one")


def test_no_room_for_the_sound_is_named(run, by_length, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", full)
    done = run(FIXTURES / "demo.ogg", *ROSTER, "--board")
    assert done.returncode == 2 and "temporary files: No space" in done.stderr
