"""Shows a station's memory and disk through hours of standby.

    python script/benchmark_standby.py [--hours 8] [--every 120]

It pipes hiss, with a transmission every so many seconds, into a real `par-voice station` as fast
as it is taken, and reads the board meanwhile. The station's clock follows the sound. It runs on
Linux and macOS, and exits 1 if memory or disk grows after the first hour.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import numpy as np

from par_voice.audio.decode import read_clip
from par_voice.audio.sound import RATE, to_pcm
from par_voice.bundled import bundled

FIXTURES = bundled("audio_fixtures")
CLIPS = ("traffic", "request", "par_of_three", "par_digital", "par_no_count")
ALLOWED_GROWTH = 20  # MB. Keeping the sound of each transmission would add about 8 every hour


def stretches(seconds: int) -> list[bytes]:
    """Each is hiss with one transmission in it."""
    sounds = []
    for name in CLIPS:
        sound = np.random.default_rng(0).normal(0, 3e-4, seconds * RATE).astype(np.float32)
        clip = read_clip(FIXTURES / f"{name}.wav", print)
        sound[RATE : RATE + len(clip)] += clip
        sounds.append(to_pcm(sound))
    return sounds


def stand_by(folder: Path, hours: int, every: int) -> list[tuple[float, int]]:
    """Megabytes of memory and bytes on the disk, after each hour."""
    data, log = folder / "data", folder / "events"
    command = [sys.executable, "-m", "par_voice", "station", "--data", str(data), "--json"]
    command += ["--roster", str(FIXTURES / "demo_roster.csv"), "--no-voice", "--port", "0"]
    command += ["--stdin", "--rate", str(RATE)]
    sounds, readings, browser = cycle(stretches(every)), [], build_opener(ProxyHandler({}))
    with (
        log.open("wb") as events,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=events) as station,
    ):
        try:
            while "\n" not in log.read_text() and station.poll() is None:
                time.sleep(0.2)
            board = json.loads(log.read_text().partition("\n")[0])["board"]
            print("hour  memory MB  disk bytes  heard  kept")
            for hour in range(1, hours + 1):
                for _ in range(3600 // every):
                    station.stdin.write(next(sounds))
                    with browser.open(f"{board}api/state") as reply:
                        state = json.load(reply)["station"]
                if not state["standby"]:
                    sys.exit("An incident started, so this was not standby.")
                rss = subprocess.check_output(["ps", "-o", "rss=", "-p", str(station.pid)])
                memory = int(rss) / 1000
                disk = sum(path.stat().st_size for path in data.rglob("*"))
                heard = log.read_text().count('"type": "transmission"')
                print(f"{hour:4}  {memory:9.0f}  {disk:10}  {heard:5}  {len(state['kept']):4}")
                readings.append((memory, disk))
        finally:
            station.terminate()
    return readings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--hours", type=int, default=8)
    parser.add_argument("--every", type=int, default=120, help="seconds between transmissions")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        readings = stand_by(Path(folder), options.hours, options.every)
    memory, disk = (last - first for first, last in zip(readings[0], readings[-1], strict=True))
    print(f"Growth after the first hour: {memory:+.0f} MB of memory, {disk:+} bytes of disk.")
    sys.exit(memory > ALLOWED_GROWTH or disk > 0)


if __name__ == "__main__":
    main()
