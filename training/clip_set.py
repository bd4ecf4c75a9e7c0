"""Speaks sentences.tsv through every channel, into a folder of labelled clips for scoring."""

import argparse
import csv
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import soundfile

from training.channels import CHANNELS
from training.corpus import RATE
from training.voices import SPEAKERS, say

Label = dict[str, str]
HERE = Path(__file__).parent
COLUMNS = ["file", "roster", "channel", "kind", "unit", "count", "said", "speaker"]


def make_clips(sentences: Iterable[Label], folder: Path, seed: int) -> Iterator[Label]:
    """Write each clip, and yield its label."""
    speakers = list(SPEAKERS)
    for number, sentence in enumerate(sentences):
        speaker = speakers[(number + seed) % len(speakers)]
        speech = say(sentence["said"], SPEAKERS[speaker])
        random = np.random.default_rng([seed, number])
        for name, channel in CHANNELS.items():
            file = f"clips/{number:03}_{name}.wav"
            soundfile.write(folder / file, channel(speech, random), RATE, "ULAW")
            yield {**sentence, "file": file, "channel": name, "speaker": speaker}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="gets clips.tsv, clips/ and rosters/")
    parser.add_argument("--seed", type=int, default=0, help="changes the noise, and who speaks")
    options = parser.parse_args()
    (options.folder / "clips").mkdir(parents=True, exist_ok=True)
    shutil.copytree(HERE / "rosters", options.folder / "rosters", dirs_exist_ok=True)
    sentences = csv.DictReader((HERE / "sentences.tsv").read_text().splitlines(), delimiter="\t")
    labels = list(make_clips(sentences, options.folder, options.seed))
    with (options.folder / "clips.tsv").open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS, delimiter="\t", lineterminator="\n")
        writer.writeheader()
        writer.writerows(labels)


if __name__ == "__main__":
    main()
