"""Rebuilds Moonshine base as two graphs that suit a beam search, from its shipped weights.

As shipped, the decoder unpacks its int8 weights at every step and wants a copy of the encoder's
cache for each beam. Here all matrix products run in 8 bits, and the decoder extends a tree of
tokens: all branches share one cache, and a mask says which entries a branch sees.
"""

import tempfile
from collections.abc import Mapping
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import onnx
import onnxruntime
from numpy.typing import NDArray
from onnx import numpy_helper, parser

from par_voice.speech.shape import HEAD_SIZE, HEADS, LAYERS, POSITIONS, WIDTH

Array = NDArray[Any]
_ROTATED = 32  # of each head's 52 values, these carry the position
_ONE = np.array(1, np.float32)
_ZERO = np.array(128, np.uint8)
_BLOCK = 32
# A Hadamard matrix, its own inverse. It spreads one large value over its block, which would
# otherwise take up the whole range of a byte and leave the others coarse.
_SPREAD = reduce(np.kron, [np.array([[1, 1], [1, -1]], np.float32) / 2**0.5] * 5)
# These (layer, head) pairs were seen to attend to the sound of the token about to be written.
_TIMING_HEADS = ((2, 6), (4, 2), (5, 5), (5, 6), (6, 1), (6, 5))


class Shipped:
    """The weights of one shipped model, found by the name of the node that uses them."""

    def __init__(self, path: Path, adapter: Mapping[str, Array] | None = None) -> None:
        self._adapter = adapter or {}
        options = onnxruntime.SessionOptions()
        options.log_severity_level = 3
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        options.add_session_config_entry("session.save_model_format", "ONNX")
        with tempfile.TemporaryDirectory() as scratch:
            options.optimized_model_filepath = str(Path(scratch, "model.onnx"))
            onnxruntime.InferenceSession(str(path), options, ["CPUExecutionProvider"])
            top = onnx.load(options.optimized_model_filepath).graph
        graphs = [top, *(a.g for n in top.node for a in n.attribute if a.name == "else_branch")]
        self._arrays = {t.name: numpy_helper.to_array(t) for g in graphs for t in g.initializer}
        self._inputs = {n.name: list(n.input) for g in graphs for n in g.node}

    def floats(self, node: str) -> Array:
        return next(self._arrays[name] for name in self._inputs[node] if name in self._arrays)

    def int8(self, node: str) -> tuple[Array, Array, Array]:
        """The stored values, with the scale and the offset that turn them into weights."""
        name = next(name for name in self._inputs[node] if name.endswith("_add_tensor"))
        stem = name.removesuffix("_add_tensor")
        values, scale, offset = (f"{stem}_{end}" for end in ("quantized", "scale", "zero_point"))
        return self._arrays[values], self._arrays[scale], self._arrays[offset]

    def matrix(self, node: str) -> Array:
        """A layer's weights, with the adapter's low-rank change added."""
        values, scale, offset = self.int8(f"{node}/MatMul")
        matrix: Array = values * scale + offset
        if f"{node}:down" in self._adapter:
            down, up = (self._adapter[f"{node}:{end}"].astype(np.float32) for end in ("down", "up"))
            matrix += down @ up
        return matrix


class _Graph:
    """Collects operators in ONNX's text form. Each method gives the name of its result."""

    def __init__(self, many_rows: bool) -> None:
        """The quickest operator for a product of a few rows is among the slowest for many."""
        self._many_rows = many_rows
        self._lines: list[str] = []
        self._constants: list[onnx.TensorProto] = []
        self._rounded: dict[str, tuple[str, str]] = {}
        angles = np.outer(np.arange(POSITIONS), 1e4 ** -(np.arange(0, _ROTATED, 2) / _ROTATED))
        self._rotation = [self.constant(f(angles).astype(np.float32)) for f in (np.cos, np.sin)]

    def constant(self, value: Array | list[int]) -> str:
        array = np.array(value, np.int64) if isinstance(value, list) else value
        self._constants.append(numpy_helper.from_array(array, f"c{len(self._constants)}"))
        return self._constants[-1].name

    def op(self, operator: str, *inputs: str | Array | list[int], name: str = "") -> str:
        names = [each if isinstance(each, str) else self.constant(each) for each in inputs]
        name = name or f"v{len(self._lines)}"
        self._lines.append(f"{name} = {operator}({', '.join(names)})")
        return name

    def product(self, x: str, matrix: Array) -> str:
        """In 8 bits. No two rows share a scale, so one beam cannot disturb another's score."""
        rows, columns = matrix.shape
        if not self._many_rows:
            values, scales = _in_bytes(matrix.T.reshape(columns, -1, _BLOCK), axis=2)
            shape = f"K={rows}, N={columns}, bits=8, block_size={_BLOCK}, accuracy_level=4"
            unsigned = (values + _ZERO).astype(np.uint8)
            return self.op(f"com.microsoft.MatMulNBits<{shape}>", x, unsigned, scales)
        if x not in self._rounded:
            y = self.op("MatMul", self.op("Reshape", x, [-1, _BLOCK]), _SPREAD)
            y = self.op("Reshape", y, [1, -1, rows])
            largest = self.op("ReduceMax", self.op("Abs", y), [-1])
            step = self.op("Add", self.op("Mul", largest, _number(1 / 127)), _number(1e-12))
            self._rounded[x] = step, self.op("QuantizeLinear", self.op("Div", y, step), _ONE, _ZERO)
        step, rounded = self._rounded[x]
        spread = (_SPREAD @ matrix.reshape(-1, _BLOCK, columns)).reshape(rows, columns)
        values, scales = _in_bytes(spread, axis=0)
        operands = (values.astype(np.int8), _ONE, scales, _ZERO)
        return self.op(
            "Mul", self.op("com.microsoft.MatMulIntegerToFloat", rounded, *operands), step
        )

    def linear(self, x: str, weights: Shipped, node: str, bias: bool = False) -> str:
        y = self.product(x, weights.matrix(node))
        return self.op("Add", y, weights.floats(f"{node}/Add")) if bias else y

    def norm(self, x: str, weights: Shipped, node: str) -> str:
        return self.op("LayerNormalization", x, weights.floats(f"{node}/Mul"))

    def heads(self, x: str, weights: Shipped, node: str, rotate: bool = False) -> str:
        """Project [1, n, width] to [1, heads, n, head size]."""
        # Attention's own scale costs nothing here, and makes its product three times as slow there.
        matrix = weights.matrix(node) * (HEAD_SIZE**-0.5 if node.endswith("q_proj") else 1)
        split = self.op("Reshape", self.product(x, matrix), [1, -1, HEADS, HEAD_SIZE])
        y = self.op("Transpose<perm=[0, 2, 1, 3]>", split)
        if not rotate:
            return y
        shape = f"interleaved=1, rotary_embedding_dim={_ROTATED}, num_heads={HEADS}"
        return self.op(f"com.microsoft.RotaryEmbedding<{shape}>", y, "positions", *self._rotation)

    def flipped(self, keys: str) -> str:
        return self.op("Transpose<perm=[0, 1, 3, 2]>", keys)

    def attend(self, queries: str, keys: str, values: str, mask: str = "", name: str = "") -> str:
        """Attention, with keys that are flipped. Its weights take the name, if one is given."""
        scores = self.op("MatMul", queries, keys)
        scores = self.op("Add", scores, mask) if mask else scores
        mixed = self.op("MatMul", self.op("Softmax", scores, name=name), values)
        return self.op("Reshape", self.op("Transpose<perm=[0, 2, 1, 3]>", mixed), [1, -1, WIDTH])

    def model(self, inputs: list[str], outputs: list[str]) -> onnx.ModelProto:
        model = parser.parse_model(
            '<ir_version: 9, opset_import: ["": 20, "com.microsoft": 1]>'
            f"moonshine ({', '.join(inputs)}) => ({', '.join(outputs)})"
            "{" + "\n".join(self._lines) + "}"
        )
        model.graph.initializer.extend(self._constants)
        return model


def _in_bytes(weights: Array, axis: int) -> tuple[Array, Array]:
    """Whole numbers up to 127 either way, and their scale along the axis."""
    scales = np.maximum(np.abs(weights).max(axis=axis, keepdims=True), 1e-9) / 127
    return np.rint(weights / scales), scales.squeeze(axis).astype(np.float32)


def _number(value: float) -> Array:
    return np.array(value, np.float32)


def _caches(*stems: str) -> list[str]:
    return [
        f"float[1,?,?,?] {stem}_{kind}{n}" for stem in stems for n in range(LAYERS) for kind in "kv"
    ]


def _kernel(weights: Shipped, node: str) -> Array:
    values, scale, offset = weights.int8(f"{node}/Conv")
    kernel: Array = values * scale + offset
    return kernel


def _convolve(g: _Graph, x: str, weights: Shipped, node: str, stride: int) -> str:
    """As a product with each window of [1, n, channels], which is four times as quick as Conv."""
    kernel = _kernel(weights, node).transpose(2, 1, 0)
    size = len(kernel)
    taps = (g.op("Slice", x, [n], [n + 1 - size or 2**31], [1], [stride]) for n in range(size))
    y = g.product(g.op("Concat<axis=2>", *taps), kernel.reshape(-1, kernel.shape[2]))
    return g.op("com.microsoft.Gelu", g.op("Add", y, weights.floats(f"{node}/Conv")))


def _encoder(weights: Shipped, decoder: Shipped) -> onnx.ModelProto:
    g = _Graph(many_rows=True)
    x = g.op("Tanh", g.op("Conv<strides=[64]>", "samples", _kernel(weights, "/conv1")))
    # One mean and one spread for the whole clip. Older runtimes refuse a LayerNormalization for it.
    one, zero = np.ones(1, np.float32), np.zeros(1, np.float32)
    flat = g.op("InstanceNormalization", g.op("Reshape", x, [1, 1, -1]), one, zero)
    x = g.op("Reshape", flat, [1, WIDTH, -1])
    x = g.op("Mul", x, weights.floats("/groupnorm/Mul"))
    x = g.op("Add", x, weights.floats("/groupnorm/Add"))
    x = g.op("Transpose<perm=[0, 2, 1]>", x)
    x = _convolve(g, _convolve(g, x, weights, "/conv2", 3), weights, "/conv3", 2)
    g.op("Identity", [0], name="positions")  # one number: count up from there
    for layer in (f"/layers.{n}" for n in range(LAYERS)):
        y = g.norm(x, weights, f"{layer}/input_layernorm")
        q, k, v = (g.heads(y, weights, f"{layer}/self_attn/{p}_proj", p != "v") for p in "qkv")
        y = g.attend(q, g.flipped(k), v)
        x = g.op("Add", x, g.linear(y, weights, f"{layer}/self_attn/dense"))
        y = g.norm(x, weights, f"{layer}/post_attention_layernorm")
        y = g.op("com.microsoft.Gelu", g.linear(y, weights, f"{layer}/mlp/fc1", bias=True))
        x = g.op("Add", x, g.linear(y, weights, f"{layer}/mlp/fc2", bias=True))
    x = g.norm(x, weights, "/layer_norm")
    for n in range(LAYERS):
        node = f"/model/decoder/layers.{n}/encoder_attn"
        g.op("Identity", g.flipped(g.heads(x, decoder, f"{node}/k_proj")), name=f"sound_k{n}")
        g.op("Identity", g.heads(x, decoder, f"{node}/v_proj"), name=f"sound_v{n}")
    return g.model(["float[1,1,?] samples"], _caches("sound"))


def _decoder_layer(g: _Graph, x: str, weights: Shipped, n: int) -> str:
    layer = f"/model/decoder/layers.{n}"
    y = g.norm(x, weights, f"{layer}/input_layernorm")
    q, k, v = (g.heads(y, weights, f"{layer}/self_attn/{p}_proj", p != "v") for p in "qkv")
    k = g.op("Concat<axis=2>", f"past_k{n}", k, name=f"tree_k{n}")
    v = g.op("Concat<axis=2>", f"past_v{n}", v, name=f"tree_v{n}")
    y = g.attend(q, g.flipped(k), v, "mask")
    x = g.op("Add", x, g.linear(y, weights, f"{layer}/self_attn/dense"))
    y = g.norm(x, weights, f"{layer}/post_attention_layernorm")
    q = g.heads(y, weights, f"{layer}/encoder_attn/q_proj")
    y = g.attend(q, f"sound_k{n}", f"sound_v{n}", name=f"focus{n}")
    x = g.op("Add", x, g.linear(y, weights, f"{layer}/encoder_attn/dense"))
    y = g.norm(x, weights, f"{layer}/final_layernorm")
    y = g.linear(y, weights, f"{layer}/mlp/up_proj", bias=True)
    value, gate = (g.op("Slice", y, [h * 4 * WIDTH], [(h + 1) * 4 * WIDTH], [2]) for h in (0, 1))
    y = g.op("Mul", value, g.op("Mul", gate, g.op("Sigmoid", gate)))
    return g.op("Add", x, g.linear(y, weights, f"{layer}/mlp/down_proj", bias=True))


def _decoder(weights: Shipped) -> onnx.ModelProto:
    g = _Graph(many_rows=False)
    table, scale, offset = weights.int8("/model/decoder/embed_tokens/Gather")
    x = g.op("Cast<to=1>", g.op("Gather", table, "tokens"))
    x = g.op("Add", g.op("Mul", x, scale), offset)
    for n in range(LAYERS):
        x = _decoder_layer(g, x, weights, n)
    x = g.norm(x, weights, "/model/decoder/norm")
    g.op("LogSoftmax", g.product(x, (table * scale + offset).T), name="scores")
    heads = (g.op("Gather<axis=1>", f"focus{n}", [head]) for n, head in _TIMING_HEADS)
    g.op("Mean", *heads, name="focus")
    outputs = ["float[1,?,?] scores", "float[1,1,?,?] focus", *_caches("tree")]
    inputs = ["int64[1,?] tokens", "int64[1,?] positions", "float[?,?] mask"]
    return g.model(inputs + _caches("sound", "past"), outputs)


def build(weights: Path, adapter: Path | None) -> tuple[bytes, bytes]:
    """The encoder and the decoder, from the folder that holds the shipped files."""
    changes = dict(np.load(adapter)) if adapter else {}
    encoder = Shipped(weights / "encoder_model.ort", changes)
    decoder = Shipped(weights / "decoder_model_merged.ort", changes)
    return _encoder(encoder, decoder).SerializeToString(), _decoder(decoder).SerializeToString()
