"""Kokoro-82M's voices, and blends of them. The data folder holds its model and its voices."""

from functools import cache
from pathlib import Path
from random import Random

import numpy as np
import onnx
import onnxruntime
from onnx import helper, numpy_helper

from training.corpus import Sound

RATE = 24000
# The English voices that no test set uses, and some with other accents. Men come up twice as often.
_MEN = "bm_fable em_alex hm_omega hm_psi im_nicola pm_alex zm_yunjian zm_yunxi zm_yunyang jm_kumo"
_WOMEN = "af_alloy af_aoede af_nicole af_sky bf_alice bf_emma bf_isabella bf_lily"


class Kokoro:
    def __init__(self, folder: Path) -> None:
        from kokoro_onnx.tokenizer import Tokenizer

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = 1, 3
        model = _with_float_convolutions(onnx.load(folder / "kokoro.onnx"))
        self._session = onnxruntime.InferenceSession(model.SerializeToString(), options)
        self._tokenizer, self._folder = Tokenizer(), folder

    def say(self, text: str, pace: float, random: Random) -> Sound:
        """The words at RATE, in a blend of voices that is drawn afresh."""
        tokens = self._tokenizer.tokenize(self._tokenizer.phonemize(text, "en-us"))
        men, women = _MEN.split(), _WOMEN.split()
        names = [random.choice(random.choice([men, men, women])) for _ in range(2)]
        names.append(random.choice(["bm_fable", *women[:2]]))  # keeps the accent near English
        styles = [_styles(self._folder / "voices" / f"{name}.bin")[len(tokens)] for name in names]
        style = np.average(styles, axis=0, weights=[1, random.random(), random.random()])
        inputs = {
            "tokens": np.array([[0, *tokens, 0]]),
            "style": style.astype(np.float32),
            "speed": np.array([pace], np.float32),
        }
        return np.asarray(self._session.run(None, inputs)[0]).ravel()


@cache
def _styles(path: Path) -> Sound:
    return np.fromfile(path, np.float32).reshape(-1, 1, 256)


def _with_float_convolutions(model: onnx.ModelProto) -> onnx.ModelProto:
    """The packaged model's integer convolutions are several times slower on a CPU."""
    graph = model.graph
    stored = {tensor.name: tensor for tensor in graph.initializer}
    makers = {name: node for node in graph.node for name in node.output}
    nodes = []
    for node in graph.node:
        if node.op_type != "ConvInteger":
            nodes.append(node)
            continue
        rounder, name = makers[node.input[0]], node.output[0]
        values, zero = (numpy_helper.to_array(stored[node.input[n]]) for n in (1, 3))
        weights = values.astype(np.float32) - zero
        graph.initializer.append(numpy_helper.from_array(weights, f"{name}:weights"))
        convolve = helper.make_node("Conv", [rounder.input[0], f"{name}:weights"], [f"{name}:sum"])
        convolve.attribute.extend(node.attribute)
        scale = helper.make_node("Div", [f"{name}:sum", rounder.output[1]], [f"{name}:scaled"])
        cast = helper.make_node("Cast", scale.output, [name], to=onnx.TensorProto.INT32)
        nodes += [convolve, scale, cast]
    del graph.node[:], graph.value_info[:]
    graph.node.extend(nodes)
    return model
