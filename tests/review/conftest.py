import pytest

from par_voice.review.replay import replay
from tests.review.helpers import ByLength


@pytest.fixture
def by_length(monkeypatch):
    monkeypatch.setattr(replay, "open_recogniser", ByLength)
