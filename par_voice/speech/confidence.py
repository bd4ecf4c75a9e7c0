"""Turns the evidence for a claim into the chance that it is true.

The model is a logistic regression. `python -m training` fits it on claims whose truth is known,
and writes confidence.json, so a new adapter needs no tuning by hand.
"""

import json
from pathlib import Path
from typing import Protocol

import numpy as np

from par_voice.speech.claims import Claim, Sort
from par_voice.speech.evidence import Evidence, Field

FITTED = Path(__file__).with_name("confidence.json")


class Judge(Protocol):
    def chance(self, claim: Claim, field: Field) -> float: ...


class Confidence:
    def __init__(self, path: Path = FITTED) -> None:
        self._weights: dict[str, dict[str, float]] = json.loads(path.read_text("utf-8"))

    def chance(self, claim: Claim, field: Field) -> float:
        return self.of(claim.sort, field.evidence(claim))

    def of(self, sort: Sort, evidence: Evidence) -> float:
        weights = self._weights[sort]
        odds = weights["bias"] + sum(weights[name] * x for name, x in evidence._asdict().items())
        if sort is Sort.CREDIT:  # clear words cannot make up for a close "maybe" or question
            odds = min(odds, evidence.plain_margin)
        return float(1 / (1 + np.exp(-odds)))
