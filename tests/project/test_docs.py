"""Runs the manual.

In a `sh` block, each `par-voice` or `script/run` line is run, in a folder of sample files.
In a `console` block, the line needs hardware or never ends, so only its options are checked.
A `python` block in docs/python.md is run, and must print the `text` block that follows it.
"""

import re
import shlex
import shutil
import subprocess
import sys
from itertools import takewhile
from pathlib import Path

import pytest
import typer

from par_voice.cli.app import app
from par_voice.cli.init import init

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SAMPLES = {"incident.ogg": "demo.ogg", "traffic.txt": "demo.txt", "check.ogg": "par_of_three.wav"}


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def commands(text):
    """The arguments of each par-voice command, up to any pipe or redirection."""
    lines = re.findall(
        r"(?:^ *|\$ |\| )(?:par-voice|script/run) (.*)", text.replace("\\\n", ""), re.M
    )
    words = (shlex.split(line, comments=True) for line in lines)
    return [list(takewhile(lambda word: word[:1] not in "|<>", each)) for each in words]


def check_options(arguments):
    command = typer.main.get_command(app)
    while hasattr(command, "commands") and not arguments[0].startswith("-"):
        command, arguments = command.commands[arguments[0]], arguments[1:]
    known = {
        "--help",
        *(name for each in command.params for name in each.opts + each.secondary_opts),
    }
    assert {word.partition("=")[0] for word in arguments if word.startswith("--")} <= known


@pytest.fixture
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    init()
    fixtures = shutil.copytree(ROOT / "audio_fixtures", tmp_path / "audio_fixtures")
    for name, fixture in SAMPLES.items():
        shutil.copy(fixtures / fixture, name)


def run(*arguments):
    done = subprocess.run(
        [sys.executable, *arguments], input="", capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, f"{shlex.join(arguments)}\n{done.stderr}"
    return done.stdout


@pytest.mark.parametrize(
    "page", [p for p in PAGES if commands("".join(blocks(p, "sh")))], ids=lambda page: page.name
)
def test_the_commands_run(page, samples):
    for arguments in commands("".join(blocks(page, "sh"))):
        run("-m", "par_voice", *arguments)


def test_the_commands_that_cannot_run_here_have_real_options():
    shown = [block for page in PAGES for block in blocks(page, "console")]
    prompted = "".join(re.findall(r"^\$ (?:.*\\\n)*.*\n", "".join(shown), re.M))
    helps = [app.info.epilog, *(command.callback.__doc__ for command in app.registered_commands)]
    assert commands(prompted)
    for arguments in commands("\n".join([prompted, *helps])):
        check_options(arguments)


def test_the_python_example_prints_what_the_page_shows(samples):
    page = ROOT / "docs" / "python.md"
    [example], [output] = blocks(page, "python"), blocks(page, "text")
    assert run("-c", example) == output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!\w+:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
