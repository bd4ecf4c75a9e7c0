"""How the program starts and ends, whatever the command."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from par_voice.bundled import bundled
from par_voice.cli import app as program
from par_voice.cli.init import init
from par_voice.errors import BadInput
from par_voice.files.policy import read_policy
from par_voice.files.roster import read_roster

COMMAND = [sys.executable, "-m", "par_voice"]
FIXTURES = bundled("audio_fixtures")
REPLAY = ["replay", FIXTURES / "demo.txt", "--roster", FIXTURES / "demo_roster.csv"]


def run(*arguments, **variables):
    return subprocess.run(
        [*COMMAND, *arguments], capture_output=True, text=True, env=os.environ | variables
    )


def test_version():
    assert run("--version").stdout.startswith("par-voice 0.")


def test_every_command_has_an_example_in_its_help():
    commands = dict(typer.main.get_command(program.app).commands)
    commands["model install"] = commands.pop("model").commands["install"]
    assert commands.keys() >= {"demo", "listen", "replay", "hear", "doctor", "init"}
    for name, command in commands.items():
        assert f"par-voice {name}" in command.help


def test_the_shell_completes_a_command():
    done = run(_PAR_VOICE_COMPLETE="complete_bash", COMP_WORDS="par-voice rep", COMP_CWORD="1")
    assert done.stdout.split() == ["replay"]


@pytest.mark.parametrize("arguments", [["--help"], REPLAY])
def test_no_color_turns_colour_off(arguments):
    def colours(no_color):
        output = run(*arguments, FORCE_COLOR="1", TERM="xterm", NO_COLOR=no_color).stdout
        return [code for code in range(30, 38) if f"[{code}m" in output or f";{code}m" in output]

    assert colours("")
    assert not colours("1")


def test_bad_input_is_one_harmless_line_and_exit_2():
    done = run("replay", FIXTURES / "demo.txt", "--roster", "[red]\x1b[2J.csv", "--json")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("par-voice: [red]?[2J.csv does not exist.")
    assert done.stderr.count("\n") == 1


@pytest.mark.parametrize("output", [[], ["--json"]])
def test_a_closed_pipe_is_quiet(output):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *REPLAY, *output], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.stderr == b""


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (KeyboardInterrupt(), 130, ""),
        (PermissionError(13, "Denied", "out.html"), 2, "par-voice: out.html: Denied."),
        (
            ImportError("DLL load failed while importing onnxruntime_pybind11_state."),
            2,
            "par-voice: DLL load failed while importing onnxruntime_pybind11_state. Windows lacks "
            "the Visual C++ runtime, or has an old one. Install the latest Microsoft Visual C++ "
            "Redistributable, and start par-voice again.",
        ),
        (
            KeyError("x"),
            1,
            "par-voice: stopped by KeyError('x'). Set PAR_VOICE_DEBUG=1 to see where.",
        ),
    ],
)
def test_no_ending_shows_a_traceback(monkeypatch, capsys, error, status, words):
    def fail(**_):
        raise error

    monkeypatch.setattr(program, "app", fail)
    monkeypatch.delenv("PAR_VOICE_DEBUG", raising=False)
    with pytest.raises(SystemExit) as ending:
        program.main()
    assert (ending.value.code, capsys.readouterr().err.strip()) == (status, words)


def test_a_full_disk_under_the_output_is_one_line_and_exit_2():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*COMMAND, *REPLAY, "--json"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.startswith(b"par-voice: the output cannot be written: No space left")
    assert done.stderr.count(b"\n") == 1


def test_init_on_a_full_disk_leaves_no_part_of_a_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(BadInput, match=r"roster\.csv cannot be written: No space left"):
        init(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_init_writes_files_that_load_and_keeps_those_already_there(tmp_path, capsys):
    folder = tmp_path / "station"
    init(folder, "lorain")
    assert len(read_roster(folder / "roster.csv").units) == 7
    (folder / "roster.csv").write_text("unit,crew\nE1,4\n")
    init(folder)
    assert "Kept" in capsys.readouterr().out
    assert len(read_roster(folder / "roster.csv").units) == 1
    assert read_policy(folder / "policy.toml").team == "RIT"
