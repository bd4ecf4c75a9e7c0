"""Moonshine base in PyTorch, frozen, with a low-rank change to each matrix that can be trained."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional as F

from par_voice.speech.graphs import Array, Shipped
from par_voice.speech.shape import HEAD_SIZE, HEADS, LAYERS, START, WIDTH

ENCODER_RANK, DECODER_RANK = 16, 8
# Products in bfloat16 are three times as quick where the processor has them, and crawl elsewhere.
_BFLOAT = torch.cpu.get_capabilities().get("avx512_bf16", False)


class Moonshine:
    """Trainable values take the name of the shipped node that they change."""

    def __init__(self, folder: Path, start: Mapping[str, Array]) -> None:
        """Training carries on from the adapter `start`, which may be empty."""
        self._encoder = Shipped(folder / "encoder_model.ort")
        self._decoder = Shipped(folder / "decoder_model_merged.ort")
        self._frozen: dict[str, Tensor] = {}
        self.changes: dict[str, nn.Parameter] = {}
        self.scores(torch.zeros(1, 16000), torch.tensor([[START]]))  # makes the trainable values
        for name, value in start.items():
            rows, columns = value.shape
            self.changes[name].data[:rows, :columns] = torch.from_numpy(value.astype(np.float32))

    @torch.autocast("cpu", torch.bfloat16, enabled=_BFLOAT)
    def scores(self, samples: Tensor, tokens: Tensor) -> Tensor:
        """For each token, the logits of the next."""
        sound = self._encode(samples)
        table = self._weight("/model/decoder/embed_tokens/Gather")
        x = table[tokens].float()
        for layer in (f"/model/decoder/layers.{n}" for n in range(LAYERS)):
            y = self._norm(x, f"{layer}/input_layernorm")
            x = x + self._attend(y, y, f"{layer}/self_attn", causal=True)
            y = self._norm(x, f"{layer}/post_attention_layernorm")
            x = x + self._attend(y, sound, f"{layer}/encoder_attn")
            y = self._norm(x, f"{layer}/final_layernorm")
            value, gate = self._linear(y, f"{layer}/mlp/up_proj", bias=True).chunk(2, -1)
            x = x + self._linear(value * F.silu(gate), f"{layer}/mlp/down_proj", bias=True)
        return F.linear(self._norm(x, "/model/decoder/norm"), table).float()

    def _encode(self, samples: Tensor) -> Tensor:
        x = F.group_norm(torch.tanh(self._convolve(samples[:, None], "/conv1", 64)), 1)
        x = x * self._weight("/groupnorm/Mul") + self._weight("/groupnorm/Add")
        x = F.gelu(self._convolve(F.gelu(self._convolve(x, "/conv2", 3)), "/conv3", 2))
        x = x.transpose(1, 2).float().contiguous()
        for layer in (f"/layers.{n}" for n in range(LAYERS)):
            y = self._norm(x, f"{layer}/input_layernorm")
            x = x + self._attend(y, y, f"{layer}/self_attn")
            y = self._norm(x, f"{layer}/post_attention_layernorm")
            y = F.gelu(self._linear(y, f"{layer}/mlp/fc1", bias=True))
            x = x + self._linear(y, f"{layer}/mlp/fc2", bias=True)
        return self._norm(x, "/layer_norm")

    def _weight(self, node: str) -> Tensor:
        if node not in self._frozen:
            shipped = self._decoder if node.startswith("/model") else self._encoder
            if node.endswith(("MatMul", "Conv", "Gather")):
                values, scale, offset = shipped.int8(node)
                kind = torch.bfloat16 if _BFLOAT else torch.float32
                self._frozen[node] = torch.tensor(values * scale + offset, dtype=kind)
            else:
                self._frozen[node] = torch.tensor(shipped.floats(node.removesuffix(":bias")))
        return self._frozen[node]

    def _change(self, name: str, *shape: int, spread: float = 0.0) -> Tensor:
        if name not in self.changes:
            self.changes[name] = nn.Parameter(torch.randn(*shape) * spread)
        return self.changes[name]

    def _linear(self, x: Tensor, node: str, bias: bool = False) -> Tensor:
        weight = self._weight(f"{node}/MatMul")
        rank = DECODER_RANK if node.startswith("/model") else ENCODER_RANK
        down = self._change(f"{node}:down", len(weight), rank, spread=len(weight) ** -0.5)
        up = self._change(f"{node}:up", rank, weight.shape[1])
        x = x.to(weight.dtype)
        y = x @ weight + x @ down @ up
        return y + self._weight(f"{node}/Add").to(y.dtype) if bias else y

    def _norm(self, x: Tensor, node: str) -> Tensor:
        return F.layer_norm(x, (WIDTH,), self._weight(f"{node}/Mul"))

    def _convolve(self, x: Tensor, node: str, stride: int) -> Tensor:
        bias = None if node == "/conv1" else self._weight(f"{node}/Conv:bias")
        return F.conv1d(x, self._weight(f"{node}/Conv"), bias, stride)

    def _attend(self, x: Tensor, source: Tensor, node: str, causal: bool = False) -> Tensor:
        q, k, v = (
            self._linear(each, f"{node}/{p}_proj").unflatten(2, (HEADS, -1)).transpose(1, 2)
            for each, p in ((x, "q"), (source, "k"), (source, "v"))
        )
        if source is x:
            q, k = _rotated(q), _rotated(k)
        # Written out, as the fused operator's backward pass is several times slower on a CPU.
        scores = (q * HEAD_SIZE**-0.5) @ k.transpose(2, 3)
        if causal:
            scores = scores + scores.new_full(scores.shape[2:], -1e4).triu(1)
        y = scores.softmax(-1) @ v
        return self._linear(y.transpose(1, 2).flatten(2), f"{node}/dense")


def _rotated(x: Tensor) -> Tensor:
    angles = torch.outer(torch.arange(x.shape[2]), 1e4 ** -(torch.arange(0, 32, 2) / 32))
    pairs = torch.view_as_complex(x[..., :32].unflatten(-1, (16, 2)).float().contiguous())
    turned = torch.view_as_real(pairs * torch.polar(torch.ones_like(angles), angles))
    return torch.cat([turned.flatten(-2).to(x.dtype), x[..., 32:]], -1)
