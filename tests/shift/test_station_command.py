"""What `station` remembers, its launcher, and the command itself."""

import configparser
import json
import plistlib
import shlex
import subprocess
import sys
from pathlib import Path

import httpx
import pytest
from typer.testing import CliRunner

from par_voice.cli import remembering
from par_voice.cli.app import app
from par_voice.errors import BadInput
from par_voice.shift import launcher
from par_voice.shift.home import Home, Inputs, Settings, opened
from par_voice.shift.riding_list import Crews
from tests.live.bench import until
from tests.live.test_commands import PROGRAM, ROSTER, STDIN


@pytest.fixture
def user(tmp_path, monkeypatch):
    """A home folder, which is also the working one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("DATA_HOME", "CONFIG_HOME", "DESKTOP_DIR"):
        monkeypatch.delenv(f"XDG_{name}", raising=False)
    (tmp_path / "Desktop").mkdir()
    return tmp_path


def install(*arguments):
    command = ["station", "--install-launcher", *arguments]
    assert CliRunner().invoke(app, command, catch_exceptions=False).exit_code == 0


def test_options_are_remembered_until_they_are_given_again(user):
    Path("own.toml").write_text("interval_minutes = 7")
    Path("today.csv").write_text("unit,crew\nEngine 1,4\n")
    install(
        "--data", "d", "--policy", "own.toml", "--roster", "today.csv", "--simplestream", "9123"
    )
    install("--data", "d", "--lan", "--radio-orders")
    home = Home(user / "d")
    assert home.settings.value.inputs == Inputs(simplestream="9123", radio_orders=True)
    assert (home.settings.value.policy.interval_minutes, home.settings.value.lan) == (7, True)
    assert home.crews.value.path == user / "today.csv"
    with pytest.raises(BadInput, match="nowhere"):
        install("--data", "d", "--no-lan", "--roster", "nowhere.csv")
    assert Home(user / "d").settings.value.lan
    install("--data", "d", "--no-lan", "--new-tokens")
    assert not Home(user / "d").settings.value.lan
    assert Home(user / "d").running.value.tokens != home.running.value.tokens


def test_the_boards_changes_last_until_the_file_changes_and_outlast_its_loss(user):
    (file := user / "today.csv").write_text("unit,crew\nEngine 1,4\n")
    read = remembering.crews(Crews(), file)
    edited = Crews(path=read.path, digest=read.digest)
    assert remembering.crews(edited, file) == remembering.crews(edited, None) == edited
    file.write_text("unit,crew\nEngine 1,3\n")
    assert remembering.crews(edited, None).roster.units[0].crew == 3
    file.unlink()
    kept = remembering.crews(read, None)
    assert kept.roster == read.roster and "last read" in kept.doubts[0]
    gone = Settings(policy_from=str(user / "gone.toml"))
    assert remembering.settings(gone, None, None, None, None) == gone


def test_the_launcher_starts_this_station_and_log_in_is_a_choice(user):
    install("--data", 'a "b" $c 100%', "--at-login")
    login = user / ".config/autostart/par-voice-station.desktop"
    entry = configparser.RawConfigParser()
    entry.read_string((user / "Desktop/par-voice-station.desktop").read_text())
    command = entry["Desktop Entry"]["Exec"]
    assert command.startswith(f'"{sys.executable}"') and login.exists()
    assert command.endswith(rf'"--browser" "--data" "{user}/a \\"b\\" \\$c 100%%"')
    install()
    assert not login.exists()


def test_the_launchers_of_the_other_systems_hold_the_same_command(user):
    command = ["/a b/python", "--data", "100% 'x'"]
    icons, (_, agent) = launcher._macos(command)
    [(icon, script)] = icons.items()
    assert shlex.split(script.splitlines()[1]) == ["exec", *command]
    assert plistlib.loads(agent.encode())["ProgramArguments"][-1] == str(icon)
    _, (path, script) = launcher._windows(command)
    assert path.parent.name == "Startup" and '"/a b/python" "--data" "100%% \'x\'"' in script


def test_a_second_station_is_refused_and_a_second_tap_opens_the_board(user, monkeypatch):
    monkeypatch.setattr("webbrowser.open", (tabs := []).append)
    with opened(user / "d"):
        (user / "d/running.json").write_text('{"address": "http://127.0.0.1:1/"}')
        with pytest.raises(BadInput, match=r"already running.*127\.0\.0\.1:1"):
            CliRunner().invoke(app, ["station", "--data", "d"], catch_exceptions=False)
        assert CliRunner().invoke(app, ["station", "--data", "d", "--browser"]).exit_code == 0
    assert tabs == ["http://127.0.0.1:1/"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_piped_station_needs_no_set_up_and_outlives_its_pipe_and_a_full_output(tmp_path):
    command = [*PROGRAM, "station", *ROSTER, *STDIN, "--data", tmp_path, "--port", "0", "--json"]
    pipes = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    running = tmp_path / "running.json"
    with (
        Path("/dev/full").open("wb") as full,
        subprocess.Popen(command, stdout=full, **pipes) as child,
    ):
        try:
            board = until(
                lambda: running.exists() and json.loads(running.read_text())["address"], 240
            )
            with httpx.Client(base_url=board, trust_env=False, timeout=30) as client:
                until(lambda: client.get("/api/state").json()["alerts"])
                client.post("/api/incidents", json={"name": "12 Oak St", "units": ["Engine 5"]})
                [incident] = client.get("/api/incidents").json()
                assert "12 Oak St" in client.get(f"/api/incidents/{incident['id']}/report").text
                assert "No space left" in client.get("/api/state").json()["warnings"][0]
        finally:
            child.terminate()
        last = child.stderr.read().decode().splitlines()[-1]
    assert (child.returncode, "Standard output could not be written" in last) == (2, True)
