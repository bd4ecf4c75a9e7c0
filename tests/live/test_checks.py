import json

import pytest

from par_voice.files.roster import RidingList
from par_voice.live.inputs.simplestream import Simplestream
from par_voice.live.station import shift_checks
from tests.live.bench import ENGINE, ROSTER
from tests.live.test_simplestream import packet, send


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(shift_checks, "_FIRST_SOUND", 0.3)


def checked(talkgroups, *packets):
    stream = Simplestream("0", talkgroups)
    for each in packets:
        send(stream, each)

    def wait_for_them(levels):
        assert not packets or stream.begun.wait(30)

    return list(shift_checks.levels([stream], 0.1, wait_for_them)), stream.port


@pytest.mark.parametrize("talkgroups", [{}, {1: "fireground"}])
def test_a_stream_that_brings_sound_passes(talkgroups):
    (finding,), _ = checked(talkgroups, packet(1, ENGINE))
    assert finding.result == "ok"


def test_a_silent_stream_fails_with_the_settings_that_it_needs():
    (level, advice), port = checked({})
    settings = json.loads("{" + advice.text.partition("\n")[2] + "}")
    (stream,) = settings["plugins"][0]["streams"]
    assert level.result == "failed"
    assert (settings["audioStreaming"], stream["sendJSON"], stream["port"]) == (True, True, port)


def test_a_talkgroup_that_never_came_fails_and_those_that_did_are_named():
    findings, _ = checked({1: "par", 2: "fireground"}, packet(7, ENGINE), packet(1, ENGINE))
    assert [each.result for each in findings] == ["ok", "failed", "warning"]
    assert "came on 7" in findings[-1].text


def test_a_riding_lists_doubts_are_warnings_and_its_notes_are_shown():
    size, doubt, *_ = shift_checks.roster(RidingList(ROSTER, ("A doubt.",), ("A note.",)))
    assert size.text == "3 units, 8 people.\nA note."
    assert (doubt.result, doubt.text) == ("warning", "A doubt.")
