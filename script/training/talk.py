"""Draws sentences to train on: radio talk, and ordinary prose so that free speech is not lost.

Call signs and counts are drawn at random, so the model can favour no roster and no crew size.
"""

import re
import tomllib
from pathlib import Path

from par_voice.bundled import bundled
from par_voice.language.numbers import in_words, readings

FORTUNES = Path("/usr/share/games/fortunes")  # Debian's package fortunes
_TOPICS = "education food humorists kids law literature medicine people science sports wisdom work"


class Talk:
    def __init__(self, random):
        self._random = random
        self._lists = {}
        for path in sorted(bundled("grammars").glob("*.toml")):
            tables = tomllib.loads(path.read_text())
            for table in ("lists", "phrases", "orders"):
                self._lists |= tables.get(table, {})
        self._lists |= tomllib.loads(Path(__file__).with_name("talk.toml").read_text())
        self._lists |= {"end": [""], "member": ["Smith|Garcia|Jones|Miller|Lee|Brown|Murphy"]}
        text = " ".join((FORTUNES / topic).read_text() for topic in _TOPICS.split())
        sentences = re.split(r"(?<=[.?!%]) ", " ".join(text.split()))
        plain = r"[A-Z][a-z']*,?( ([a-z']+|I),?){3,11}[.?]"
        self._lists["prose"] = [each for each in sentences if re.fullmatch(plain, each)]

    def sentence(self):
        text = " ".join(self._draw("transmission").split())
        text = re.sub(r" (?=[,.?]|'s)", "", re.sub(r"\bi\b", "I", text))
        return text[0].upper() + text[1:]

    def _draw(self, name):
        random = self._random
        if name == "count":
            return in_words(random.choice([*range(1, 13), *[2, 3, 4, 5] * 6, 1, 1, 6, 6]))
        if name in ("number", "long_number"):
            size = random.choice([1, 1, 2, 2, 2, 3, 4, 4, 4] if name == "number" else [3, 4, 4])
            # Low digits are the commonest in call signs.
            digits = random.choices("0123456789", [2, 5, 4, 2, 2, 2, 2, 2, 2, 2], k=size)
            forms = readings("".join(digits).lstrip("0") or "1")
            return random.choice([forms[0], *forms])
        text = f"({random.choice(self._lists[name])})"
        while choice := re.search(r"\(([^()\[\]]*)\)|\[([^()\[\]]*)\]", text):
            options = (choice[1] or choice[2] or "").split("|")
            picked = "" if choice[2] and random.random() < 0.5 else random.choice(options)
            text = text[: choice.start()] + picked + text[choice.end() :]
        return re.sub(r"\{(\w+)\}", lambda slot: self._draw(slot[1]), text)
