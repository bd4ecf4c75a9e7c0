import tomllib
from dataclasses import fields, replace

import pytest

from par_voice.errors import BadInput
from par_voice.files.policy import policy_text, presets, read_policy
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.policy import Policy


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (path := tmp_path / "ours.toml").write_bytes(text.encode(encoding))
        return read_policy(str(path))

    return read


def test_the_six_presets():
    policies = [read_policy(name) for name in presets()]
    assert {p.name: (p.interval_minutes, p.count_required, p.team) for p in policies} == {
        "default": (20, False, "RIC"),
        "lorain": (30, False, "RIT"),
        "santa-barbara": (0, False, "RIC"),
        "scotts-valley": (20, False, "RIC"),
        "sectors": (30, True, "RIC"),
        "springdale": (20, True, "RIC"),
    }
    assert [p.name for p in policies if Trigger.REHAB in p.triggers] == ["springdale"]
    assert read_policy("Santa Barbara") == read_policy("santa-barbara")


def test_the_default_preset_shows_every_setting_at_its_default():
    assert read_policy("default") == Policy()
    assert {"name", *tomllib.loads(policy_text("default"))} == {f.name for f in fields(Policy)}


@pytest.mark.parametrize("name", presets())
def test_a_preset_written_out_to_edit_is_the_same_policy(read, name):
    assert read(policy_text(name)) == replace(read_policy(name), name="ours")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        'team = "RIT"\ndeploy_seconds = 45\ncount_required = true\ntriggers = ["all_clear"]',
        'Team = \u201cRIT\u201d\r\nDeploy-Seconds\xa0= "45"\r\ncount_required = "Yes"\r\n'
        'triggers = "All Clear"',
        '[policy]\nteam = "RIT"\ncount_required = true\ntriggers = ["all-clear"]\n'
        "[timers]\ndeploy_seconds = 45.0",
    ],
)
def test_however_it_was_saved(read, text, encoding):
    assert read(text, encoding) == Policy(
        "ours", "RIT", count_required=True, triggers=(Trigger.ALL_CLEAR,), deploy_seconds=45
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("# ours\nteam = RIT", "not TOML.*line 2"),
        ("# ours\ndeploy_second = 45", "line 2: .* Change it to deploy_seconds"),
        ("team = 4", "line 1: team is"),
        ('deploy_seconds = "soon"', 'line 1: deploy_seconds is "soon"'),
        ("deploy_seconds = true", "line 1: .* plain number"),
        ("deploy_seconds = inf", "line 1: .* plain number"),
        ("deploy_seconds = -5", "line 1: deploy_seconds must be 1 or more"),
        ("overdue_seconds = 90", "line 1: overdue_seconds must not be more"),
        ("last_call = 2.5", "line 1: last_call is"),
        ('count_required = "maybe"', "line 1: .* true or false"),
        ('triggers = ["lunch"]', 'line 1: "lunch" is not a trigger'),
        ("next_steps = [1]", "line 1: .* list of words"),
        ('team = "A"\nTEAM = "B"', "line 2: TEAM is set twice"),
    ],
)
def test_a_bad_policy_names_the_line_and_the_cause(read, text, message):
    with pytest.raises(BadInput, match=rf"ours\.toml.*{message}"):
        read(text)


def test_a_deadline_shorter_than_the_default_warning_brings_the_warning_forward(read):
    assert read("deploy_seconds = 20").overdue_seconds == 10


def test_an_unknown_name_lists_the_presets():
    with pytest.raises(BadInput, match=r'no policy "lorraine".* lorain,'):
        read_policy("lorraine")
