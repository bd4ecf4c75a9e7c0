"""Fits the confidence model: a logistic regression for each sort of claim."""

import json
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from par_voice.speech.claims import Sort
from par_voice.speech.evidence import Evidence
from training.examples import Example
from training.material import REAL

_PENALTY = 0.3  # on large weights, as there are few false claims to learn from
# A station hears hours of ordinary talk for each call for help, and the examples hold minutes.
_REAL_WEIGHT = 4.0
# All the true alarms are synthetic, so unclear words around an alarm would only mark it as real.
_NOT_FOR_ALARMS = ("every_word", "number_margin")


def fit(examples: Sequence[Example], out: Path) -> None:
    weights = {sort: _weights([e for e in examples if e.sort is sort], sort) for sort in Sort}
    out.write_text(json.dumps(weights, indent=2) + "\n", "utf-8")


def _weights(examples: Sequence[Example], sort: Sort) -> dict[str, float]:
    """None may be negative, so that better evidence never lowers a chance."""
    evidence = np.array([(*example.evidence, 1.0) for example in examples])
    signs = np.array([1.0 if example.true else -1.0 for example in examples])
    counts = np.array([_REAL_WEIGHT if example.source in REAL else 1.0 for example in examples])
    # A sentence that was drawn many times is one piece of evidence, and may be badly spoken.
    draws = Counter((example.said, example.heard) for example in examples)
    counts /= [draws[example.said, example.heard] for example in examples]
    penalty = _PENALTY * np.append(evidence[:, :-1].var(axis=0), 0.0)

    def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        margins = signs * (evidence @ weights)
        slope = penalty * weights - (counts * signs * expit(-margins)) @ evidence
        return penalty @ weights**2 / 2 - counts @ log_expit(margins), slope

    unused = _NOT_FOR_ALARMS if sort is Sort.ALARM else ()
    bounds = [*((0.0, 0.0 if name in unused else None) for name in Evidence._fields), (None, None)]
    best = minimize(loss, np.zeros(len(bounds)), jac=True, bounds=bounds).x
    names = (*Evidence._fields, "bias")
    return {name: round(float(weight), 3) for name, weight in zip(names, best, strict=True)}
