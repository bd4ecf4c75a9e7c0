import tempfile
from pathlib import Path

import pytest

from tests.live.pulse import Pulse


@pytest.fixture
def pulse(monkeypatch):
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        server = Pulse(Path(folder), monkeypatch)
        server.plug_in()
        yield server
        server.unplug()
