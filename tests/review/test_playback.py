from types import SimpleNamespace

import pytest

from par_voice.board.backend import Player
from par_voice.incident.terms.actions import Acknowledge, Confirm, Refused
from par_voice.review.replay.playback import Playback
from tests.review.helpers import reviewed

TRAFFIC = ["0:10 Command to all units, give me a PAR.", "0:20 Engine 5, PAR of three."]


@pytest.fixture
def wall():
    return SimpleNamespace(now=1000.0)


@pytest.fixture
def playback(tmp_path, wall):
    return Playback(reviewed(tmp_path, TRAFFIC), lambda: wall.now)


def status(playback, unit):
    return next(each["status"] for each in playback.state()["units"] if each["name"] == unit)


def test_it_plays_pauses_and_speeds_up(playback, wall):
    assert isinstance(playback, Player)
    wall.now += 15
    playback.pause(True)
    wall.now += 500
    assert (playback.state()["now"], status(playback, "Engine 5")) == (15, "waiting")
    playback.set_speed(4)
    playback.pause(False)
    wall.now += 2
    assert (playback.state()["now"], status(playback, "Engine 5")) == (23, "accounted")


def test_seeking_back_takes_back_what_came_later(playback):
    playback.seek(15)
    earlier = playback.state()
    playback.seek(10_000)
    assert status(playback, "Ladder 6") == "missing"
    assert playback.playback() == {"paused": True, "speed": 1, "length": 80}
    playback.seek(15)
    assert playback.state() == earlier


def test_a_viewer_can_silence_an_alert_and_do_nothing_else(playback):
    playback.seek(80)
    playback.act(Acknowledge(), "a")
    assert {alert["acknowledged_at"] for alert in playback.state()["alerts"]} == {80}
    with pytest.raises(Refused):
        playback.act(Confirm("Ladder 6", 1), "b")
    assert status(playback, "Ladder 6") == "missing"
