"""Moonshine base in PyTorch, frozen, with a low-rank change to each matrix that can be trained."""

import torch
from torch import nn
from torch.nn import functional as F

from par_voice.speech.graphs import Shipped
from par_voice.speech.shape import HEAD_SIZE, HEADS, LAYERS

ENCODER_RANK, DECODER_RANK = 16, 4
WIDTH = HEADS * HEAD_SIZE


class Moonshine(nn.Module):
    """Trainable values take the name of the shipped node that they change."""

    def __init__(self, folder):
        super().__init__()
        self.encoder = Shipped(folder / "encoder_model.ort")
        self.decoder = Shipped(folder / "decoder_model_merged.ort")
        self.changes = {}
        self._frozen = {}

    def _weight(self, node, dtype=torch.bfloat16):
        if node not in self._frozen:
            shipped = self.decoder if node.startswith("/model") else self.encoder
            if node.endswith(("MatMul", "Conv", "Gather")):
                values, scale, offset = shipped.int8(node)
                self._frozen[node] = torch.tensor(values * scale + offset, dtype=dtype)
            else:
                self._frozen[node] = torch.tensor(shipped.floats(node.removesuffix(":bias")))
        return self._frozen[node]

    def _change(self, name, *shape, spread=0.0):
        if name not in self.changes:
            self.changes[name] = nn.Parameter(torch.randn(*shape) * spread)
        return self.changes[name]

    def linear(self, x, node, bias=False):
        weight = self._weight(f"{node}/MatMul")
        rank = DECODER_RANK if node.startswith("/model") else ENCODER_RANK
        down = self._change(f"{node}:down", len(weight), rank, spread=len(weight) ** -0.5)
        up = self._change(f"{node}:up", rank, weight.shape[1])
        flat = x.flatten(0, 1).bfloat16()
        y = torch.addmm(flat @ weight, flat @ down.bfloat16(), up.bfloat16())
        y = y.unflatten(0, x.shape[:2])
        return y + self._weight(f"{node}/Add").bfloat16() if bias else y

    def norm(self, x, node):
        return F.layer_norm(x, (WIDTH,), self._weight(f"{node}/Mul"))

    def convolve(self, x, node, stride):
        weight = self._weight(f"{node}/Conv", torch.float32)
        if node == "/conv1":  # the waveform needs full precision
            return F.conv1d(x, weight, stride=stride)
        bias = self._weight(f"{node}/Conv:bias")
        return F.conv1d(x.bfloat16(), weight.bfloat16(), bias.bfloat16(), stride)

    def attend(self, x, source, node, causal=False):
        q, k, v = (
            self.linear(each, f"{node}/{p}_proj").unflatten(2, (HEADS, -1)).transpose(1, 2)
            for each, p in ((x, "q"), (source, "k"), (source, "v"))
        )
        if source is x:
            q, k = _rotated(q), _rotated(k)
        # Written out, as the fused operator's backward pass is several times slower on a CPU.
        scores = (q * HEAD_SIZE**-0.5) @ k.transpose(2, 3)
        if causal:
            scores = scores + torch.full(scores.shape[2:], -1e4, dtype=scores.dtype).triu(1)
        y = scores.softmax(-1) @ v
        return self.linear(y.transpose(1, 2).flatten(2), f"{node}/dense")

    def encode(self, samples):
        x = F.group_norm(torch.tanh(self.convolve(samples[:, None], "/conv1", 64)), 1)
        x = x * self._weight("/groupnorm/Mul") + self._weight("/groupnorm/Add")
        x = F.gelu(self.convolve(F.gelu(self.convolve(x, "/conv2", 3)), "/conv3", 2))
        x = x.transpose(1, 2).float().contiguous()
        for layer in (f"/layers.{n}" for n in range(LAYERS)):
            y = self.norm(x, f"{layer}/input_layernorm").bfloat16()
            x = x + self.attend(y, y, f"{layer}/self_attn")
            y = self.norm(x, f"{layer}/post_attention_layernorm")
            y = F.gelu(self.linear(y, f"{layer}/mlp/fc1", bias=True))
            x = x + self.linear(y, f"{layer}/mlp/fc2", bias=True)
        return self.norm(x, "/layer_norm").bfloat16()

    def forward(self, samples, tokens):
        sound = self.encode(samples)
        table = self._weight("/model/decoder/embed_tokens/Gather")
        x = table[tokens].float()
        for layer in (f"/model/decoder/layers.{n}" for n in range(LAYERS)):
            y = self.norm(x, f"{layer}/input_layernorm")
            x = x + self.attend(y, y, f"{layer}/self_attn", causal=True)
            y = self.norm(x, f"{layer}/post_attention_layernorm")
            x = x + self.attend(y, sound, f"{layer}/encoder_attn")
            y = self.norm(x, f"{layer}/final_layernorm")
            value, gate = self.linear(y, f"{layer}/mlp/up_proj", bias=True).chunk(2, -1)
            x = x + self.linear(value * F.silu(gate), f"{layer}/mlp/down_proj", bias=True)
        return (self.norm(x, "/model/decoder/norm").bfloat16() @ table.T).float()


def _rotated(x):
    angles = torch.outer(torch.arange(x.shape[2]), 1e4 ** -(torch.arange(0, 32, 2) / 32))
    pairs = torch.view_as_complex(x[..., :32].float().unflatten(-1, (16, 2)).contiguous())
    turned = torch.view_as_real(pairs * torch.polar(torch.ones_like(angles), angles))
    return torch.cat([turned.flatten(-2).to(x.dtype), x[..., 32:]], -1)
