"""Times `par-voice replay` on a long recording that is a quarter speech.

    python script/benchmark_replay.py [--hours 1] [--report]

The recording is the demo's transmissions over and over, as a 22.05 kHz MP3 like an archive's.
It runs on Linux and macOS, which report a process's peak memory.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

import av
import numpy as np

from par_voice.audio.cutter import Cutter
from par_voice.audio.decode import read_blocks
from par_voice.audio.sound import RATE
from par_voice.bundled import bundled

FIXTURES = bundled("audio_fixtures")
SPEECH_SHARE = 0.25
TARGET = 90  # seconds for each hour


def make_recording(path: Path, seconds: float) -> tuple[float, float, int]:
    """Returns its length, how much of that is speech, and the number of transmissions."""
    cutter, random = Cutter(), np.random.default_rng(0)
    bursts = [b for block in read_blocks(FIXTURES / "demo.ogg", print) for b in cutter.feed(block)]
    clips = cycle(burst.samples for burst in bursts + cutter.flush())
    length = speech = count = 0
    with av.open(str(path), "w") as file:
        stream = file.add_stream(
            "mp3", 22050, {"b": "32k", "compression_level": "7"}, layout="mono"
        )
        while length < seconds * RATE:
            clip = next(clips)
            # Fresh hiss each time, so that no two transmissions are the same sound.
            sound = random.normal(0, 3e-4, round(len(clip) / SPEECH_SHARE)).astype(np.float32)
            sound[RATE : RATE + len(clip)] += clip
            frame = av.AudioFrame.from_ndarray(sound[None], format="fltp", layout="mono")
            frame.sample_rate, frame.pts = RATE, length
            file.mux(stream.encode(frame))
            length, speech, count = length + len(sound), speech + len(clip), count + 1
        file.mux(stream.encode(None))
    return length / RATE, speech / RATE, count


def replay(recording: Path, output: Path, *more: str) -> tuple[float, float, float]:
    """Returns the seconds that passed, the CPU's seconds, and the peak memory in MB."""
    roster = FIXTURES / "demo_roster.csv"
    command = [sys.executable, "-m", "par_voice", "replay", recording, "--roster", roster, "--json"]
    began = time.perf_counter()
    with output.open("w") as file:
        process = subprocess.Popen([*command, *more], stdout=file)
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("The replay failed.")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, peak / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=float, default=1)
    parser.add_argument("--report", action="store_true", help="write the report too")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        recording, output = Path(scratch, "long.mp3"), Path(scratch, "replay.json")
        length, speech, count = make_recording(recording, options.hours * 3600)
        replay(FIXTURES / "request.wav", output)  # the first run prepares the model
        more = ["--report", str(Path(scratch, "review.html"))] if options.report else []
        seconds, cpu, peak = replay(recording, output, *more)
        heard = sum(bool(each["text"]) for each in json.loads(output.read_text())["transmissions"])
    print(f"recording    {length / 60:.0f} min, with {speech / 60:.1f} min of speech")
    print(f"recognised   {heard} of {count} transmissions")
    print(
        f"time         {seconds:.1f} s: {seconds * 3600 / length:.0f} s an hour (target {TARGET})"
    )
    print(f"CPU          {cpu / seconds:.2f} of {os.cpu_count()} cores")
    print(f"peak memory  {peak:.0f} MB")


if __name__ == "__main__":
    main()
