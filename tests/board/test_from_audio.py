"""The whole way: sound into `listen`, a banner in Chromium, and a tap into the journal."""

import json
import re
import subprocess
import sys
import threading

import numpy as np
from playwright.sync_api import expect

from par_voice.audio.decode import read_blocks
from par_voice.audio.sound import RATE
from par_voice.bundled import bundled

FIXTURES = bundled("audio_fixtures")
COMMAND = [sys.executable, "-m", "par_voice"]


def test_a_short_count_in_the_audio_is_a_banner_until_it_is_acknowledged(tmp_path, visit):
    samples = np.concatenate(list(read_blocks(FIXTURES / "short_count.wav", print)))
    sound = (samples.clip(-1, 1) * 32767).astype("<i2").tobytes()
    folder = tmp_path / "incident"
    options = ["--roster", FIXTURES / "demo_roster.csv", "--incident", folder, "--port", "0"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    listen = [*COMMAND, "listen", "--stdin", "--rate", str(RATE), "--json", *options]
    with subprocess.Popen(listen, **pipes) as station:
        watchdog = threading.Timer(240, station.kill)
        watchdog.start()
        try:
            printed = (re.search(rb"http://\S+", line) for line in station.stderr)
            page = visit(next(filter(None, printed))[0].decode())
            station.stdin.write(bytes(RATE) + sound + bytes(4 * RATE))
            station.stdin.flush()

            banner = page.locator('.banner[data-kind="deploy_ric"]')
            expect(banner).to_contain_text("Moreau, Abbott, Castillo, Ito", timeout=60_000)
            with page.expect_response("**/api/clips/*") as played:
                banner.get_by_role("button", name="Play").first.click()
            assert played.value.ok
            banner.get_by_role("button", name="Acknowledge").click()
            expect(banner).not_to_contain_class("sounding")
        finally:
            watchdog.cancel()
            station.kill()
    expect(page.locator("#lost")).to_be_visible()

    replay = subprocess.run([*COMMAND, "replay", folder, "--json"], capture_output=True, check=True)
    [call] = [a for a in json.loads(replay.stdout)["alerts"] if a["kind"] == "deploy_ric"]
    assert call["units"] == ["Ladder 6"]
    assert call["acknowledged_at"] > call["at"]
