import pytest
from wakepy import current_mode

from par_voice.live.station.awake import kept_awake


def test_the_computer_is_kept_awake_only_while_it_listens(monkeypatch):
    monkeypatch.setenv("WAKEPY_FAKE_SUCCESS", "1")
    with kept_awake(pytest.fail):
        mode = current_mode()
        assert mode.active
    assert not mode.active


def test_a_computer_that_may_still_sleep_is_warned_of(monkeypatch):
    monkeypatch.setenv("WAKEPY_FORCE_FAILURE", "1")
    warnings = []
    with kept_awake(warnings.append):
        assert "power settings" in warnings[0]
