"""Speaks training sentences in many voices: speak.py FOLDER FIRST LAST makes those shards."""

import pickle
import sys
from pathlib import Path
from random import Random

import numpy as np
from talk import Talk

sys.path.append(str(Path(__file__).parents[1] / "synthesis"))
import voices

SHARD = 500
_VOICES = {"hibari": 10, "piper": 2, "rms": 2, "slt": 2, "awb": 2, "kal16": 1}
_SHIFTS = {"hibari": (0.72, 1.12), "slt": (0.78, 1.1)}  # women's voices stand in for men's too


def shard(seed):
    random = Random(seed)
    talk = Talk(random)
    for _ in range(SHARD):
        text = talk.sentence()
        (voice,) = random.choices(list(_VOICES), list(_VOICES.values()))
        shift = round(random.uniform(*_SHIFTS.get(voice, (0.88, 1.25))), 2)
        voices.SPEAKERS["drawn"] = (voice, shift, random.uniform(0.95, 1.35))
        yield text, voices.say(text, "drawn").astype(np.float16)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(int(sys.argv[2]), int(sys.argv[3]) + 1):
        clips = pickle.dumps(list(shard(seed)))
        (folder / f"{seed}.pickle").write_bytes(clips)
