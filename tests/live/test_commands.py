"""`listen`, `demo` and `doctor` as a user runs them, with the real recogniser."""

import json
import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import numpy as np
import pytest

from par_voice.audio.decode import read_blocks, read_clip
from par_voice.audio.sound import to_pcm, to_wav
from par_voice.board.server import DEFAULT_PORT
from par_voice.bundled import bundled
from par_voice.journal.reader import read_journal
from tests.live.bench import hiss, until
from tests.live.pulse import needs_sound, needs_voice

FIXTURES = bundled("audio_fixtures")
ROSTER = ("--roster", FIXTURES / "demo_roster.csv")
STDIN = ("--stdin", "--rate", "16000", "--no-voice")
PROGRAM = (sys.executable, "-m", "par_voice")


def run(*arguments, sound=b"", **options):
    command = [*PROGRAM, *map(str, arguments)]
    return subprocess.run(command, input=sound, capture_output=True, timeout=240, **options)


def events(output, type=None):
    every = map(json.loads, output.splitlines())
    return [event for event in every if type in (None, event["type"])]


def clips(*names):
    sounds = [read_clip(FIXTURES / f"{name}.wav", print) for name in names]
    return np.concatenate([part for sound in sounds for part in (hiss(1), sound, hiss(1))])


@contextmanager
def listening(folder, *arguments):
    """Gives the process, and a function that gives its events so far."""
    log = folder / "events"
    command = [*PROGRAM, "listen", "--json", "--incident", folder / "incident", *arguments]
    with (
        log.open("wb") as output,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output) as child,
    ):
        try:
            until(log.read_text, limit=240)
            yield child, lambda type: events(log.read_text().rpartition("\n")[0], type)
        finally:
            child.kill()


def outcome(document):
    alerts = [alert for alert in document["alerts"] if alert["kind"] != "deaf"]
    units = [each["units"].items() for each in document["roll_calls"]]
    return (
        [(alert["kind"], alert["units"], round(alert["at"], 1)) for alert in alerts],
        [{unit: (entry["status"], entry["count"]) for unit, entry in each} for each in units],
    )


def test_the_demo_calls_for_the_ric_and_leaves_nothing_behind(tmp_path):
    plain = {name: value for name, value in os.environ.items() if not name.startswith("ORT_")}
    done = run("demo", "--json", cwd=tmp_path, env=plain | {"TMPDIR": str(tmp_path)})
    assert done.returncode == 0, done.stderr
    alerts, [statuses] = outcome(events(done.stdout)[-1])
    assert [units for kind, units, _ in alerts if kind == "deploy_ric"] == [["Engine 22"]]
    assert [unit for unit in statuses if statuses[unit][0] != "accounted"] == ["Engine 22"]
    assert not list(tmp_path.iterdir())  # onnxruntime's telemetry would leave a file here


def test_a_pipe_and_its_journal_give_what_replay_gives(tmp_path):
    sound = np.concatenate(list(read_blocks(FIXTURES / "demo.ogg", print)))
    (recording := tmp_path / "same.wav").write_bytes(to_wav(sound))
    done = run("listen", *ROSTER, *STDIN, "--incident", tmp_path, "--json", sound=to_pcm(sound))
    assert done.returncode == 0, done.stderr
    replayed = outcome(json.loads(run("replay", recording, *ROSTER, "--json").stdout))
    assert outcome(events(done.stdout)[-1]) == replayed
    assert outcome(json.loads(run("replay", tmp_path, "--json").stdout)) == replayed
    kinds = [alert["kind"] for alert in events(done.stdout, "alert")]
    assert kinds == [*(kind for kind, *_ in replayed[0]), "deaf"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_the_board_is_served_past_a_busy_port_and_ctrl_c_ends_it_cleanly(tmp_path):
    with socket.socket() as squatter:
        with suppress(OSError):  # it may be busy already
            squatter.bind(("127.0.0.1", DEFAULT_PORT))
            squatter.listen()
        with listening(tmp_path, *ROSTER, *STDIN, "--empty-scene") as (child, so_far):
            address = so_far("started")[0]["board"]
            state = httpx.get(f"{address}api/state", trust_env=False).json()
            assert {unit["place"] for unit in state["units"]} == {"away"}
            child.stdin.write(to_pcm(clips("mayday")))
            child.stdin.flush()
            until(lambda: any(alert["kind"] == "mayday" for alert in so_far("alert")), limit=120)
            child.send_signal(signal.SIGINT)
            assert child.wait(60) == 0
            assert so_far("stopped")


@needs_sound
@needs_voice
def test_a_microphone_beside_the_speaker_hears_the_mayday_and_not_the_assistant(tmp_path, pulse):
    devices = ("--device", "room_microphone", "--speaker", "room_speaker", "--squelched")
    with listening(tmp_path, *ROSTER, *devices, "--no-board") as (_, so_far):
        until(lambda: any("(over own voice)" in t["text"] for t in so_far("transmission")), 120)
        pulse.play("room", clips("mayday"))
        alarm = until(lambda: [each for each in so_far("speech") if each["urgent"]], 120)[0]
        until(lambda: so_far("transmission")[-1]["at"] > alarm["at"] + 5, 120)  # its echo
    kinds = {alert.kind for alert in read_journal(tmp_path / "incident").alerts}
    assert kinds - {"deaf"} == {"mayday", "par_due"}
    messages = [m["kind"] for each in so_far("transmission") for m in each["messages"]]
    assert set(messages) <= {"mayday", "distress", "traffic"}


@needs_sound
@needs_voice
def test_doctor_finds_a_dead_input_and_call_signs_that_sound_alike(tmp_path, pulse):
    (roster := tmp_path / "roster.csv").write_text("unit,crew\nEngine 13,3\nEngine 30,4\n")
    devices = ("--device", "scanner", "--speaker", "room_speaker", "--seconds", "0.5")
    report = json.loads(run("doctor", "--roster", roster, *devices, "--json").stdout)
    found = {each["check"]: each for each in report["checks"]}
    assert not report["ready"]
    assert found["level"]["text"] == "scanner is dead, or muted."
    assert "Engine 13 and Engine 30" in found["call signs"]["text"]
    assert [each for each in found.values() if each["result"] == "failed"] == [found["level"]]
    assert found.keys() > {"inputs", "model", "voice", "speaker", "disk"}


def test_without_portaudio_a_pipe_works_and_the_package_is_named(tmp_path):
    (tmp_path / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
    bare = os.environ | {"PYTHONPATH": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    refused = run("listen", *ROSTER, env=bare)
    assert refused.returncode == 2 and b"libportaudio2" in refused.stderr

    piped = run(
        "listen", *ROSTER, *STDIN[:3], "--no-board", sound=to_pcm(clips("mayday")), env=bare
    )
    assert piped.returncode == 0 and b"libportaudio2" in piped.stderr
    assert b"MAYDAY" in piped.stdout
    folder = piped.stderr.decode().partition("Recording to ")[2].strip()
    assert read_journal(Path(folder)).alerts


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (STDIN, "Give --roster"),
        ((*ROSTER, "--stdin"), "needs --rate"),
        ((*ROSTER, "--stdin", "--rate", "16"), "8000 to 192000"),
        ((*ROSTER, "--simplestream", "0", "--talkgroup", "par"), "not a number"),
        ((*ROSTER, *STDIN, "--simplestream", "0", "--talkgroup", "radio=1"), "named 'radio'"),
    ],
)
def test_bad_options_get_one_message_and_make_no_folder(tmp_path, arguments, message):
    done = run("listen", *arguments, "--incident", tmp_path / "new", "--json")
    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr.decode() and len(done.stderr.splitlines()) == 1
    assert not (tmp_path / "new").exists()
