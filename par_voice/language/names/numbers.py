"""Numbers as they are said on the radio. They match exactly or not at all."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

ONES = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_TEENS: tuple[str, ...] = ("ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen")
_TEENS += ("seventeen", "eighteen", "nineteen")
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = {"hundred": 2, "thousand": 3}

_VALUES = {word: value for value, word in enumerate((*ONES, *_TEENS))}
_VALUES |= {word: 20 + 10 * place for place, word in enumerate(_TENS)}
# A company may go by its number's plural: "sevens".
_VALUES |= {word + ("es" if word == "six" else "s"): value for word, value in _VALUES.items()}
_VALUES |= {"niner": 9, "fife": 5, "oh": 0, "o": 0}


def starts_number(word: str) -> bool:
    return word.isdecimal() or (word in _VALUES and word not in ("oh", "o"))


def continues_number(word: str) -> bool:
    return word.isdecimal() or word in _VALUES or word in _SCALES or word == "double"


def digits(words: Sequence[str]) -> str:
    """The digits that a run of number words spells: "twenty four eleven" gives 2411."""
    text, room = "", 0  # room: trailing zeros that the next words may fill, as "twenty" has one
    for place, word in enumerate(words):
        if word in _SCALES:
            zeros = _SCALES[word]
            text = text[:-3] + text[-1] if "thousand" in words[:place] else text
            text, room = text + "0" * zeros, zeros
        elif word != "double":
            group = word if word.isdecimal() else str(_VALUES[word])
            if place and words[place - 1] == "double":
                group *= 2
            fits = len(group) <= room and group != "0"
            text = (text[: -len(group)] if fits else text) + group
            room = int(word in _TENS)
    return text


def read_singly(words: Sequence[str]) -> bool:
    """Whether each digit was said alone, which tells 13 from 30."""
    return len(digits(words)) == len(words) > 1


def count_at(words: Sequence[str]) -> tuple[int, int] | None:
    """The number of people that these words start with, and how many words it takes."""
    if not words or not starts_number(words[0]) or words[0].endswith("s"):
        return None
    size = 2 if words[0] in _TENS and words[1:2] and words[1] in ONES[1:] else 1
    text = digits(words[:size])
    return (int(text), size) if len(text) <= 2 else None


def is_amount(words: Sequence[str]) -> bool:
    """Whether these words are one amount. "Three two thousand" is a count and then a pressure."""
    return all(map(continues_number, words)) and all(
        first in _SCALES or second in _SCALES or (first in _TENS and second in ONES)
        for first, second in pairwise(words)
    )


def in_words(number: int) -> str:
    """A number below 100."""
    if number < 20:
        return (*ONES, *_TEENS)[number]
    return _TENS[number // 10 - 2] + (f" {ONES[number % 10]}" if number % 10 else "")


@lru_cache(maxsize=8192)
def readings(number: str) -> tuple[str, ...]:
    """The ways to say a call sign's digits, the most usual first."""
    singly = " ".join(ONES[int(digit)] for digit in number)
    odd = len(number) % 2
    pairs = [ONES[int(number[0])]] if odd else []
    for place in range(odd, len(number), 2):
        value = int(number[place : place + 2])
        pairs.append(
            in_words(value) if value >= 10 else f"oh {ONES[value]}" if value else "hundred"
        )
    return tuple(dict.fromkeys((" ".join(pairs), singly, singly.replace("zero", "oh"))))
