"""Makes the recordings in audio_fixtures/: the demo incident, and the tests' short clips."""

from pathlib import Path

import numpy as np
import soundfile

from training.channels import analog, digital
from training.corpus import RATE
from training.voices import SPEAKERS, say

FOLDER = Path(__file__).resolve().parents[1] / "audio_fixtures"

# Start in seconds, speaker, words. Engine 22 never answers the roll call.
DEMO: list[tuple[float, str, str]] = [
    (1, "joe-high", "Engine twenty-two to Command, we are on the second floor, zero visibility."),
    (7.5, "joe", "Command copies, zero visibility."),
    (12, "joe", "Command to all units, give me a PAR."),
    (17, "heart", "Engine five to Command, I have a PAR of three."),
    (22.5, "joe-low", "Command from Ladder six, we have a PAR of four on the roof."),
    (28.5, "heart-low", "Engine eight has PAR with three."),
    (33, "rms", "Rescue two, PAR of four."),
    (37.5, "heart-high", "Medic twenty-seven, all accounted for."),
    (44, "joe", "Engine twenty-two from Command, do you have a PAR?"),
    (55, "heart", "Engine five to Command, we need more pressure on the attack line."),
    (62, "joe", "Command copies, more pressure."),
    (70, "joe-low", "Ladder six to Command, the roof is open, heavy smoke from the attic."),
    (82, "joe", "Engine twenty-two, Engine twenty-two from Command, I need your PAR."),
    (95, "heart-low", "Engine eight to Command, the stairs are getting hot."),
    (111, "joe", "Rescue two from Command, go to work. Start at the top of the stairs."),
    (117.5, "rms", "Rescue two copies."),
]
DEMO_SECONDS = 121

CLIPS = {
    "par_of_three": ("joe", analog, "Engine five to Command, I have a PAR of three."),
    "par_digital": ("heart", digital, "Ladder six has a PAR of four."),
    "par_no_count": ("heart-low", analog, "Engine eight, all accounted for."),
    "short_count": ("joe-low", analog, "Ladder six to Command, PAR of two."),
    "request": ("joe", analog, "Command to all units, give me a PAR."),
    "negative": ("heart", analog, "Engine eight does not have PAR, we are missing one."),
    "mayday": ("joe-high", analog, "Mayday, mayday, mayday. Engine twenty-two, we are trapped."),
    "traffic": ("heart-low", analog, "Engine five to Command, we have water on the fire."),
    "order_start_par": ("joe", analog, "Assistant, start a PAR."),
    "order_status": ("heart", analog, "Assistant, status."),
    "order_confirm": ("joe", analog, "Assistant, confirm Engine five with three."),
}


def make_demo(random: np.random.Generator) -> None:
    sound = random.normal(0, 0.0005, DEMO_SECONDS * RATE)  # a squelched receiver is never still
    lines = ["# The words of demo.ogg, each line at the time when it ends."]
    free_from = 0.0
    for start, speaker, words in DEMO:
        key_up = analog(say(words, SPEAKERS[speaker]), random)
        if start < free_from:
            raise SystemExit(f"The line at {start} s treads on the one before it.")
        sound[int(start * RATE) :][: len(key_up)] += key_up
        end = start + len(key_up) / RATE
        lines.append("{}:{:02} {}".format(*divmod(round(end), 60), words))
        free_from = end + 1
    soundfile.write(FOLDER / "demo.ogg", sound, RATE, compression_level=0.5)
    (FOLDER / "demo.txt").write_text("\n".join(lines) + "\n")


def make_clips(random: np.random.Generator) -> None:
    for name, (speaker, channel, words) in CLIPS.items():
        key_up = channel(say(words, SPEAKERS[speaker]), random)
        soundfile.write(FOLDER / f"{name}.wav", key_up, RATE, "ULAW")


if __name__ == "__main__":
    make_demo(np.random.default_rng(1))
    make_clips(np.random.default_rng(2))
