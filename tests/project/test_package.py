"""The wheel, the lock file and the Python API."""

import json
import os
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path
from typing import get_args, get_origin, get_type_hints, is_typeddict

import pytest
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import par_voice

ROOT = Path(__file__).parents[2]


def test_the_wheel_carries_its_data_and_runs_away_from_the_checkout(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    sources = [path for path in (ROOT / "par_voice").rglob("*.*") if path.suffix != ".pyc"]
    assert [path for path in sources if not (site / path.relative_to(ROOT)).exists()] == []
    fixtures = site / "par_voice" / "audio_fixtures"
    assert (fixtures / "demo.ogg").is_file()
    program = (
        "import json, sys, par_voice\n"
        "result = par_voice.replay(sys.argv[1], roster=sys.argv[2], policy='lorain')\n"
        "print(json.dumps([par_voice.__file__, result['alerts']]))"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", program, fixtures / "demo.txt", fixtures / "demo_roster.csv"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
    )
    module, alerts = json.loads(output)
    assert Path(module).is_relative_to(site)
    assert [alert["units"] for alert in alerts if alert["kind"] == "deploy_ric"] == [["Engine 22"]]


def test_the_lock_file_pins_every_dependency_by_name_and_version():
    lines = (ROOT / "requirements.lock").read_text().splitlines()
    pins = [re.fullmatch(r"([\w-]+)==([\w.]+)( ; [^/]*)?", line) for line in lines]
    assert all(pins)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]
    for text in project["dependencies"] + extras["vosk"] + extras["test"] + extras["lint"]:
        wanted = Requirement(text)
        versions = [pin[2] for pin in pins if pin[1] == canonicalize_name(wanted.name)]
        assert wanted.name == "par-voice" or any(wanted.specifier.filter(versions)), "script/lock"


def check_type(value, hint):
    if is_typeddict(hint):
        for key, inner in get_type_hints(hint).items():
            check_type(value[key], inner)
    elif get_origin(hint) in (list, dict):
        for item in value.values() if get_origin(hint) is dict else value:
            check_type(item, get_args(hint)[-1])
    else:
        assert isinstance(float(value) if type(value) is int and hint is float else value, hint)


def test_the_api_gives_what_its_types_say():
    fixtures = ROOT / "audio_fixtures"
    result = par_voice.replay(fixtures / "demo.txt", roster=fixtures / "demo_roster.csv")
    assert result["roll_calls"]
    assert result["alerts"]
    check_type(result, par_voice.Replay)


def test_the_api_raises_bad_input():
    with pytest.raises(par_voice.BadInput, match=r"absent\.csv does not exist"):
        par_voice.replay("traffic.txt", roster="absent.csv")
