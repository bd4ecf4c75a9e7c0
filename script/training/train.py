"""Trains the radio adapter: train.py SPEECH_FOLDER STEPS OUT.npz"""

import math
import pickle
import sys
import time
from itertools import pairwise
from pathlib import Path

import numpy as np
import torch
from model import Moonshine
from radio import transmit
from torch.nn import functional as F

from par_voice.speech.front_end import levelled
from par_voice.speech.network import read_pieces
from par_voice.speech.shape import END, START
from par_voice.speech.weights import find_weights

BATCH, LEARNING_RATE, WARM_UP = 8, 2e-3, 40
NOISE_ONLY = 0.03  # of the clips, whose right text is none
STRENGTH = 0.7  # of the change that is kept: in full, it hears PAR in real speech that has none
LONGEST = 6.5  # seconds


def tokenise(text, ids):
    """Byte-pair encoding, where a lower token number is an earlier merge."""
    tokens = []
    for word in text.split():
        parts = list(f" {word}")
        while merges := [
            (ids[a + b], n) for n, (a, b) in enumerate(pairwise(parts)) if a + b in ids
        ]:
            n = min(merges)[1]
            parts[n : n + 2] = [parts[n] + parts[n + 1]]
        tokens += [ids[part] for part in parts]
    return tokens


def batches(folder, ids, random):
    """For ever: clips of like length, each through a channel of its own."""
    while True:
        clips = [
            clip for path in folder.glob("*.pickle") for clip in pickle.loads(path.read_bytes())
        ]
        clips = [clip for clip in clips if len(clip[1]) < LONGEST * 8000]
        clips.sort(key=lambda clip: len(clip[1]) * random.uniform(0.95, 1.05))
        for start in random.permutation(range(0, len(clips) - BATCH, BATCH)):
            chosen = [
                ("", None) if random.random() < NOISE_ONLY else clip
                for clip in clips[start : start + BATCH]
            ]
            sounds = [levelled(transmit(speech, random)) for _, speech in chosen]
            # Few distinct shapes, since the matrix library prepares itself anew for each.
            length = -(-max(map(len, sounds)) // 4000) * 4000
            texts = [[*tokenise(text, ids), END] for text, _ in chosen]
            size = -(-max(map(len, texts)) // 4) * 4
            yield (
                torch.tensor(np.stack([_padded(each, length, random) for each in sounds])),
                torch.tensor([text + [-100] * (size - len(text)) for text in texts]),
            )


def _padded(sound, length, random):
    before = random.integers(min(length - len(sound), 4000) + 1)
    return np.pad(sound, (before, length - len(sound) - before))


def train(folder, steps, out):
    torch.manual_seed(0)
    weights = find_weights(None)
    ids = {piece: n for n, piece in enumerate(read_pieces(weights / "tokenizer.bin"))}
    model = Moonshine(weights)
    model(torch.zeros(1, 16000), torch.tensor([[START]]))  # makes the trainable values
    groups = [
        {"params": [value], "lr": LEARNING_RATE * (0.3 if "/model" in name else 1)}
        for name, value in model.changes.items()
    ]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimiser, lambda n: min((n + 1) / WARM_UP, 0.5 + 0.5 * math.cos(math.pi * n / steps))
    )
    losses, began = [], time.monotonic()
    supply = batches(folder, ids, np.random.default_rng(0))
    for step, (sounds, targets) in zip(range(1, steps + 1), supply, strict=False):
        tokens = F.pad(targets[:, :-1].clamp(min=0), (1, 0), value=START)
        scores = model(sounds, tokens).flatten(0, 1)
        loss = F.cross_entropy(scores, targets.flatten(), label_smoothing=0.02)
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(model.changes.values(), 1.0)
        optimiser.step()
        schedule.step()
        losses.append(loss.item())
        if step % 25 == 0 or step == steps:
            print(step, f"{np.mean(losses[-25:]):.3f} {time.monotonic() - began:.0f} s", flush=True)
    save({name: value.detach().numpy() for name, value in model.changes.items()}, out)


def save(changes, out):
    weakened = {k: v * STRENGTH if k.endswith(":up") else v for k, v in changes.items()}
    np.savez_compressed(out, **{name: value.astype(np.float16) for name, value in weakened.items()})


if __name__ == "__main__":
    train(Path(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
