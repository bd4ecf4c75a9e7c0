"""Written call signs: when two spellings are one unit, and when two units sound alike."""

import re
from dataclasses import dataclass

# The likeliest meaning comes first: T is a truck in most departments and a tanker in some.
ABBREVIATIONS = {
    "a": ("ambulance",),
    "amb": ("ambulance",),
    "b": ("battalion", "brush"),
    "bat": ("battalion",),
    "batt": ("battalion",),
    "bc": ("battalion",),
    "br": ("brush",),
    "c": ("car", "chief"),
    "e": ("engine",),
    "en": ("engine",),
    "eng": ("engine",),
    "l": ("ladder",),
    "lad": ("ladder",),
    "m": ("medic",),
    "med": ("medic",),
    "p": ("pumper",),
    "q": ("quint",),
    "r": ("rescue",),
    "res": ("rescue",),
    "s": ("squad", "safety"),
    "sq": ("squad",),
    "t": ("truck", "tanker", "tower", "tender"),
    "tk": ("truck", "tanker"),
    "tl": ("tower",),
    "tr": ("truck",),
    "trk": ("truck",),
    "tw": ("tower",),
    "twr": ("tower",),
    "wt": ("tender",),
}


@dataclass(frozen=True)
class CallSign:
    """`Lorain Engine 3 B` is the words (lorain, engine), the number 3 and the suffix b."""

    words: tuple[str, ...]
    number: str = ""
    suffix: str = ""

    @classmethod
    def as_written(cls, text: str) -> "CallSign":
        joined = re.sub(r"(?<=\d)[-. ]+(?=\d)", "", text.casefold())
        parts = re.findall(r"\d+|[^\W\d_]+", joined)
        for place, part in enumerate(parts):
            if part.isdecimal():
                suffix = " ".join(word for word in parts[place + 1 :] if word != "team")
                return cls(tuple(parts[:place]), part, suffix)
        return cls(tuple(parts))

    @classmethod
    def parse(cls, text: str) -> "CallSign":
        """Equal for every spelling of one unit: `E-1211`, `e1211` and `Engine 1211`."""
        sign = cls.as_written(text)
        words = tuple(ABBREVIATIONS.get(word, (word,))[0] for word in sign.words)
        return cls(words, sign.number, sign.suffix) if sign.number else sign


def twin_numbers(number: str) -> tuple[str, ...]:
    """The numbers that differ only as -teen and -ty: 30 for 13, and 1330 or 3013 for 1313."""
    twins = []
    # Long numbers are read in pairs from the right, and some from the left: "thirteen one".
    for start in sorted({*range(len(number) - 2, -1, -2), 0}):
        pair = number[start : start + 2]
        if re.fullmatch("1[3-9]", pair):
            twins.append(number[:start] + pair[1] + "0" + number[start + 2 :])
        elif re.fullmatch("[3-9]0", pair):
            twins.append(number[:start] + "1" + pair[0] + number[start + 2 :])
    return tuple(twins)


def sound_alike(first: str, second: str) -> bool:
    """Whether two call signs differ only as -teen and -ty. A bare number matches any type."""
    one, other = CallSign.parse(first), CallSign.parse(second)
    same_type = not one.words or not other.words or one.words[-1] == other.words[-1]
    return same_type and one.suffix == other.suffix and other.number in twin_numbers(one.number)
