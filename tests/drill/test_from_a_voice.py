"""Flite reads the prompts, through a simulated analog channel, into the real command."""

import json
import subprocess
import sys

import numpy as np
import pytest
from filelock import FileLock

from par_voice.audio.sound import RATE, from_wav, to_pcm
from par_voice.bundled import bundled
from par_voice.drill.drill_station import refuse_during_an_incident
from par_voice.errors import BadInput

ROSTER = bundled("audio_fixtures") / "demo_roster.csv"
NOISE = np.random.default_rng(0)


def idle(seconds):
    return to_pcm(NOISE.normal(0, 3e-4, int(seconds * RATE)))


def over_the_radio(text, scratch):
    """The radio's band, light clipping, and hiss 25 dB down."""
    words = text.replace("PAR", "par")  # or it is spelt out
    subprocess.run(["flite", "-voice", "rms", "-t", words, "-o", scratch], check=True)
    speech = from_wav(scratch.read_bytes())
    pitch = np.fft.rfftfreq(len(speech), 1 / RATE)
    speech = np.fft.irfft(np.fft.rfft(speech) * ((pitch > 300) & (pitch < 3000)))
    speech = np.clip(speech / np.abs(speech).max(), -0.6, 0.6)
    return idle(2) + to_pcm(speech + NOISE.normal(0, speech.std() / 18, len(speech))) + idle(2)


def test_the_summary_matches_what_was_said(tmp_path):
    options = f"drill --lines 6 --stdin --rate {RATE} --no-voice --json --who Flite --wait 120"
    places = ["--roster", ROSTER, "--out", tmp_path / "drill", "--data", tmp_path]
    command = [sys.executable, "-m", "par_voice", *options.split(), *places]
    events = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as drill:
        for event in map(json.loads, drill.stdout):
            events.append(event)
            if event["type"] != "prompt":
                continue
            match event["line"]:
                case 3:  # the short count, read on purpose as a whole crew
                    words = f"{event['unit']} has PAR."
                case 5:
                    words = "Mayday, mayday, mayday. Engine five, we are trapped."
                case 6:  # never read
                    drill.stdin.close()
                    continue
                case _:
                    words = event["text"]
            drill.stdin.write(over_the_radio(words, tmp_path / "line.wav"))
            drill.stdin.flush()

    assert drill.returncode == 0
    turns = [event for event in events if event["type"] in ("prompt", "result")]
    assert [event["type"] for event in turns] == ["prompt", "result"] * 6
    outcomes = [event["outcome"] for event in turns[1::2]]
    assert outcomes == ["credited", "credited", "wrong_credit", "credited", "false_alarm", "unread"]
    assert any(event["type"] == "alert" and event["kind"] == "mayday" for event in events)
    wanted = {"type": "summary", "lines": 6, "right": 3, "wrong_credits": 1, "unread": 1}
    assert events[-1].items() >= wanted.items()
    assert len((tmp_path / "drill" / "clips.tsv").read_text().splitlines()) == 1 + 4
    assert "3 of 5" in (tmp_path / "drill" / "result.html").read_text("utf-8")
    assert not (tmp_path / "incidents").exists()


def test_it_is_refused_while_a_station_or_listen_has_an_incident_open(tmp_path):
    (folder := tmp_path / "incidents" / "today").mkdir(parents=True)
    with FileLock(folder / "lock"), pytest.raises(BadInput, match="incident today is open"):
        refuse_during_an_incident(tmp_path)
    refuse_during_an_incident(tmp_path)
    (tmp_path / "running.json").write_text('{"incident": "today"}')
    with pytest.raises(BadInput, match="incident today is open"):
        refuse_during_an_incident(tmp_path)
