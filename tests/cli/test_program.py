"""How the program starts and ends, whatever the command."""

import os
import subprocess
import sys

import pytest
import typer

from par_voice.bundled import bundled
from par_voice.cli import app as program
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


def test_init_writes_files_that_load_and_keeps_those_already_there(tmp_path):
    folder = tmp_path / "station"
    assert run("init", folder, "--policy", "lorain").returncode == 0
    assert len(read_roster(folder / "roster.csv").units) == 7
    (folder / "roster.csv").write_text("unit,crew\nE1,4\n")
    assert "Kept" in run("init", folder).stdout
    assert len(read_roster(folder / "roster.csv").units) == 1
    assert read_policy(folder / "policy.toml").team == "RIT"
