"""Trains the radio adapter."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional as F

from par_voice.speech.network import read_pieces
from par_voice.speech.shape import END, START
from par_voice.speech.weights import find_weights
from training.corpus import Clip, for_the_model
from training.label import NEVER_SAID
from training.material import REAL, Airwaves
from training.moonshine import Moonshine

WARM_UP = 15  # steps
BATCH = 26 * 16000  # samples
_POOL = 120  # clips, which are sorted by length so that little of a batch is padding
_SAVE_EVERY = 50
_INVENTING = 8.0  # how much worse it is to invent an alarm than to miss an ordinary word
_UNPUNCTUATED = ("prose", "numbers")


@dataclass(frozen=True)
class Batch:
    sounds: Tensor
    tokens: Tensor
    taught: Tensor  # false for padding, and for words of which the labeller was unsure
    real: Tensor  # for each clip: real radio
    unpunctuated: Tensor  # for each clip: its transcript cannot say where a comma is wrong


class Spelling:
    def __init__(self, pieces: list[str]) -> None:
        self.ids = {piece: n for n, piece in enumerate(pieces)}
        others = (piece.lower() if piece != piece.lower() else piece.title() for piece in pieces)
        self.other_case = torch.tensor([self.ids.get(other, n) for n, other in enumerate(others)])

    def tokens(self, text: str) -> list[tuple[int, bool]]:
        """Each token, and whether to teach it. A lower token number is an earlier merge."""
        tokens = []
        for word in text.split():
            parts = list(f" {word.strip('{}')}")
            while merges := [
                (self.ids[a + b], n)
                for n, (a, b) in enumerate(pairwise(parts))
                if a + b in self.ids
            ]:
                n = min(merges)[1]
                parts[n : n + 2] = [parts[n] + parts[n + 1]]
            tokens += [(self.ids[part], word[0] != "{") for part in parts]
        return [*tokens, (END, True)]


def train(airwaves: Airwaves, start: Path | None, minutes: float, rate: float, out: Path) -> None:
    """The learning rate falls to nothing as the minutes run out. `out` is saved as it goes."""
    torch.manual_seed(0)
    weights = find_weights(None)
    spelling = Spelling(read_pieces(weights / "tokenizer.bin"))
    model = Moonshine(weights, dict(np.load(start)) if start else {})
    parts = [[v for name, v in model.changes.items() if ("/model" in name) == d] for d in (0, 1)]
    groups = [{"params": parts[0], "share": 1.0}, {"params": parts[1], "share": 0.4}]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.02, fused=True)
    losses, began = [], time.monotonic()
    for step, batch in enumerate(_batches(airwaves, spelling), 1):
        if (done := (time.monotonic() - began) / 60 / minutes) >= 1:
            break
        for group in optimiser.param_groups:
            group["lr"] = group["share"] * rate * min(step / WARM_UP, 1 - done)
        loss = _loss(model, batch, spelling)
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(model.changes.values(), 1.0)
        optimiser.step()
        losses.append(loss.item())
        if step % _SAVE_EVERY == 0:
            print(f"step {step}, {done:.0%}: loss {np.mean(losses[-_SAVE_EVERY:]):.3f}", flush=True)
            _save(model, out)
    _save(model, out)


def _loss(model: Moonshine, batch: Batch, spelling: Spelling) -> Tensor:
    logits = model.scores(batch.sounds, F.pad(batch.tokens[:, :-1], (1, 0), value=START))
    commas = torch.zeros(len(logits), 1, logits.shape[2])
    commas[batch.unpunctuated, :, spelling.ids[","]] = -math.inf
    scores = (logits + commas).log_softmax(-1)
    other = spelling.other_case[batch.tokens]  # a capital letter is neither right nor wrong
    either = scores.gather(2, torch.stack([batch.tokens, other], 2))
    right = torch.where(other == batch.tokens, either[..., 0], either.logsumexp(2))
    # Where real radio is unclear, nothing is taught but that it holds no PAR and no alarm.
    alarms = scores[batch.real][..., [spelling.ids[piece] for piece in NEVER_SAID]].exp().sum(2)
    unclear = ~batch.taught[batch.real] & (batch.tokens[batch.real] != START)
    invented = -torch.log1p(-alarms[unclear].clamp(max=0.999)).sum()
    return (_INVENTING * invented - right[batch.taught].sum()) / batch.taught.sum()


def _batches(airwaves: Airwaves, spelling: Spelling) -> Iterator[Batch]:
    random = np.random.default_rng(0)
    while True:
        pool = sorted(islice(iter(airwaves.draw, None), _POOL), key=lambda each: -each[1].seconds)
        groups: list[list[tuple[str, Clip]]] = []
        while pool:
            size = max(round(BATCH / 16000 / pool[0][1].seconds), 1)
            groups, pool = [*groups, pool[:size]], pool[size:]
        for n in random.permutation(len(groups)):
            if len(groups[n]) > 2:
                yield _batch(groups[n], spelling, random)


def _batch(drawn: list[tuple[str, Clip]], spelling: Spelling, random: np.random.Generator) -> Batch:
    sounds = [for_the_model(clip.sound) for _, clip in drawn]
    # Few distinct shapes, since the convolutions prepare themselves anew for each.
    length = -(-max(map(len, sounds)) // 2000) * 2000
    leads = [random.integers(min(length - len(sound), 4000) + 1) for sound in sounds]
    padded = [np.pad(s, (n, length - len(s) - n)) for s, n in zip(sounds, leads, strict=True)]
    unpunctuated = [source in _UNPUNCTUATED for source, _ in drawn]
    texts = [
        spelling.tokens(clip.text.capitalize() + "." if bare else clip.text.replace("PAR", "par"))
        for (_, clip), bare in zip(drawn, unpunctuated, strict=True)
    ]
    size = max(map(len, texts))
    table = torch.tensor([text + [(START, False)] * (size - len(text)) for text in texts])
    real = torch.tensor([source in REAL for source, _ in drawn])
    return Batch(
        torch.tensor(np.stack(padded)),
        table[..., 0],
        table[..., 1] > 0,
        real,
        torch.tensor(unpunctuated),
    )


def _save(model: Moonshine, out: Path) -> None:
    values = {name: v.detach().numpy().astype(np.float16) for name, v in model.changes.items()}
    unfinished = out.with_suffix(".part.npz")
    np.savez_compressed(unfinished, **values)
    unfinished.replace(out)
