"""docs/api.md names everything that a program can send or will be sent."""

import re
from dataclasses import fields
from pathlib import Path
from typing import get_args

from par_voice.incident.status import board_json
from par_voice.incident.terms.actions import Action
from tests.incident.fireground import E5, in_roll_call, mayday

MANUAL = (Path(__file__).parents[2] / "docs" / "api.md").read_text("utf-8")


def named_beside(name):
    """The names in every table row that begins with this one."""
    rows = [line for line in MANUAL.splitlines() if line.startswith("| ")]
    rows = [row for row in rows if f"`{name}`" in row.split("|")[1]]
    return set(re.findall(r"`(\w+)`", "".join(rows)))


def test_every_action_is_listed_with_its_fields():
    for action in get_args(Action):
        wanted = {field.name for field in fields(action)} - {"type"} | {action.type}
        assert wanted <= named_beside(action.type)


def test_every_field_of_the_state_and_of_a_unit_is_listed():
    ground = in_roll_call()
    ground.say(20, mayday(E5))
    state = board_json(ground, 20)
    assert [name for name in state if not named_beside(name)] == []
    assert state["units"][0].keys() <= named_beside("units")
    assert state["roll_call"].keys() <= named_beside("roll_call")
