"""Draws sentences of radio talk from talk.toml.

Call signs and counts are drawn at random, so the model can favour no roster and no crew size.
"""

import re
import tomllib
from pathlib import Path
from random import Random

from par_voice.language.names.numbers import in_words, readings

_LISTS = tomllib.loads(Path(__file__).with_name("talk.toml").read_text("utf-8"))


def sentence(random: Random, kind: str = "transmission") -> str:
    text = re.sub(r" (?=[,.?])", "", " ".join(_draw(kind, random).split()))
    return text[0].upper() + text[1:]


def _draw(name: str, random: Random) -> str:
    if name == "count":
        return in_words(random.choice([*range(1, 13), *[2, 3, 4, 5, 6] * 5, 1, 1]))
    if name in ("number", "long_number"):
        size = random.choice([1, 1, 2, 2, 2, 3, 4, 4] if name == "number" else [3, 4, 4])
        # Low digits are the commonest in call signs.
        digits = random.choices("0123456789", [2, 4, 3, 2, 2, 2, 2, 2, 2, 2], k=size)
        forms = readings("".join(digits).lstrip("0") or "1")
        return random.choice([forms[0], *forms])
    text = f"({random.choice(_LISTS[name])})"
    while choice := re.search(r"\(([^()\[\]]*)\)|\[([^()\[\]]*)\]", text):
        options = (choice[1] or choice[2] or "").split("|")
        picked = "" if choice[2] and random.random() < 0.5 else random.choice(options)
        text = text[: choice.start()] + picked + text[choice.end() :]
    return re.sub(r"\{(\w+)\}", lambda slot: _draw(slot[1], random), text)
