"""Runs Moonshine: encodes a clip, then scores the tokens that may follow in a tree of texts."""

import hashlib
import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np
import onnxruntime
import platformdirs
from numpy.typing import NDArray

from par_voice.errors import BadInput
from par_voice.speech.shape import HEAD_SIZE, HEADS, LAYERS

_FRAME = 0.024  # seconds of sound to each of the encoder's positions
ROOT = -1
_PARTS = ("encoder", "decoder")
_MODELS_KEPT = 2

Floats = NDArray[np.float32]
_CACHES = [f"{kind}{n}" for n in range(LAYERS) for kind in "kv"]


class Network:
    def __init__(self, weights: Path, adapter: Path | None = None) -> None:
        self._encoder, self._decoder = _prepared(weights, adapter)
        self.pieces = read_pieces(weights / "tokenizer.bin")

    def listen(self, samples: Floats) -> "TokenTree":
        sound = self._encoder.run(None, {"samples": samples.reshape(1, 1, -1)})
        return TokenTree(self._decoder, sound)


class TokenTree:
    """Every text tried for one clip. Texts that start alike share their nodes."""

    def __init__(self, decoder: onnxruntime.InferenceSession, sound: list[Floats]) -> None:
        self._decoder = decoder
        self._inputs = {f"sound_{name}": each for name, each in zip(_CACHES, sound, strict=True)}
        empty = np.zeros((1, HEADS, 0, HEAD_SIZE), np.float32)
        self._inputs |= {f"past_{name}": empty for name in _CACHES}
        self._paths: list[list[int]] = []

    def __len__(self) -> int:
        return len(self._paths)

    def grow(self, branches: Sequence[tuple[int, int]]) -> tuple[Floats, list[float]]:
        """Add a node for each (parent, token), numbered on from `len(self)`.

        Gives, for each new node, the log probability of every next token, and the time in the
        clip at which that token starts.
        """
        first = len(self)
        mask = np.full((len(branches), first + len(branches)), -1e9, np.float32)
        for row, (parent, _) in enumerate(branches):
            self._paths.append([*(self._paths[parent] if parent != ROOT else ()), first + row])
            mask[row, self._paths[-1]] = 0
        step = {
            "tokens": np.array([[token for _, token in branches]], np.int64),
            "positions": np.array([[len(path) - 1 for path in self._paths[first:]]], np.int64),
            "mask": mask,
        }
        scores, focus, *caches = self._decoder.run(None, self._inputs | step)
        self._inputs |= {f"past_{name}": each for name, each in zip(_CACHES, caches, strict=True)}
        frames = (focus[0, 0].cumsum(axis=1) < 0.5).sum(axis=1)
        return scores[0], (frames * _FRAME).tolist()


def _prepared(weights: Path, adapter: Path | None) -> list[onnxruntime.InferenceSession]:
    """The encoder and the decoder, built on first use and kept in the user's cache."""
    recipe = hashlib.sha256(Path(__file__).with_name("graphs.py").read_bytes())
    for path in filter(None, (*sorted(weights.glob("*.ort")), adapter)):
        recipe.update(path.read_bytes())
    folder = platformdirs.user_cache_path("par-voice", appauthor=False)
    paths = [folder / f"{part}-{recipe.hexdigest()[:16]}.onnx" for part in _PARTS]
    # The cache may be absent, or cut short by a power cut. onnxruntime's errors share no base.
    with suppress(Exception):
        return [_session(str(path)) for path in paths]
    from par_voice.speech.graphs import build  # onnx is slow to import

    try:
        graphs = build(weights, adapter)
    except Exception as error:
        mend = "Run `par-voice model install` for a fresh copy."
        raise BadInput(f"{weights}: these files are not Moonshine base. {mend}") from error
    with suppress(OSError):  # a full or read-only cache only makes the next start slower
        folder.mkdir(parents=True, exist_ok=True)
        for path, graph in zip(paths, graphs, strict=True):
            unfinished = path.with_suffix(f".{os.getpid()}")
            unfinished.write_bytes(graph)
            unfinished.replace(path)
        _clear_out(folder)
    return [_session(graph) for graph in graphs]


def _clear_out(folder: Path) -> None:
    """Each release prepares its own models. The last but one may belong to another install."""
    for part in _PARTS:
        newest_first = sorted(folder.glob(f"{part}-*"), key=lambda path: -path.stat().st_mtime)
        for path in newest_first[_MODELS_KEPT:]:
            path.unlink()


def _session(graph: str | bytes) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 4
    options.intra_op_num_threads = 1  # clips run side by side instead
    options.enable_mem_pattern = False  # it keeps a plan for every shape that it has seen
    # Without this, products of signed bytes overflow on processors that lack VNNI.
    options.add_session_config_entry("session.x64quantprecision", "1")
    return onnxruntime.InferenceSession(graph, options, ["CPUExecutionProvider"])


def read_pieces(path: Path) -> list[str]:
    """The text of each token. The file is a run of pieces, each after a length of 1 or 2 bytes."""
    data, place, pieces = path.read_bytes(), 0, []
    while place < len(data):
        size, place = data[place], place + 1
        if size >= 128:
            size, place = data[place] * 128 + size - 128, place + 1
        pieces.append(data[place : place + size].decode(errors="replace").replace("▁", " "))
        place += size
    return pieces
