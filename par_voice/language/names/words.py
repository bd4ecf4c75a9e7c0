"""Splits text into words, keeping the pauses that its punctuation marks."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

_TOKEN = re.compile(
    r"\d+(?:st|nd|rd|th)\b|\d+|'s\b|(?:it|what|who|how|let)'s\b|[^\W\d_]+(?:'(?!s\b)[a-z]+)?"
    r"|\.{2,}|[,;:.!?\u2014]|(?<= )-(?= )"
)
_PAUSES = {"?": "?", ".": ".", "!": "."}
_HESITATIONS = {"uh", "um", "er", "ah", "uhh", "umm", "erm", "hmm"}
_ORDINALS = {"1st": "first", "2nd": "second", "3rd": "third", "4th": "fourth", "5th": "fifth"}
_FRACTIONS = {"1/2": "half", "1/4": "quarter", "3/4": "three quarters"}
_IN_FULL = {"outta": "out of", "em": "them", "lemme": "let me", "gimme": "give me", "ya": "you"}
_IN_FULL |= {"dunno": "don't know", "gotta": "got to", "oughta": "ought to", "thru": "through"}
_IN_FULL |= {f"{verb}a": f"{verb} have" for verb in ("might", "must", "could", "should", "would")}
_SLURRED = re.compile(rf"(?<![\w'])'?({'|'.join(_IN_FULL)})\b")
_LEAD_ON = {"of", "with", "a", "the", "to", "from"}  # a pause after one of these ends nothing


@dataclass(frozen=True)
class Word:
    text: str
    pause: str = ""  # what follows it: nothing, a comma, a full stop or a question mark
    lower_case: bool = False  # in a text that gives names their capitals, so it is no name


def split(text: str) -> list[Word]:
    words: list[Word] = []
    capitals = {word.casefold() for word in re.findall(r"[^\W\d_]+", text) if word[0].isupper()}
    cased = bool(capitals) or text[:1].isdigit()  # "3171, copy" needs no capital
    for token in _TOKEN.findall(_tidy(text)):
        if token[-1].isalnum():
            if token not in _HESITATIONS:
                words.append(Word(_ORDINALS.get(token, token), "", cased and token not in capitals))
        elif words and words[-1].pause != "?":
            pause = _PAUSES.get(token, ",")
            if pause != "," or words[-1].text not in _LEAD_ON:
                words[-1] = replace(words[-1], pause=pause)
    if words and words[-1].pause != "?":
        words[-1] = replace(words[-1], pause=".")
    return words


def run_from(words: Sequence[Word], place: int, most: int) -> list[str]:
    """The words from here to the next pause."""
    texts = []
    for word in words[place : place + most]:
        texts.append(word.text)
        if word.pause:
            break
    return texts


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("\u2019", "'")
    text = re.sub(r"\bp[. -]+a[. -]+r\b(?:\.(?=,| of| with))?", "par", text)
    text = re.sub(r"\bin june\b(?=,? \w)", "agent", text)  # "engine", misheard as two words
    text = re.sub(r"(?<=\w\w)in'(?!\w)", "ing", text)  # "comin'"
    text = _SLURRED.sub(lambda word: _IN_FULL[word[1]], text)
    text = re.sub(r"(?<=\bpar of),? let(?: me|'s) see(?: here)?,?", "", text)
    text = re.sub(r"\bx[- ]ray\b", "xray", text)
    text = re.sub(r"\b(div|eng|bat|batt|trk|lt|capt|ff|st|ave|rd)\.", r"\1", text)
    # "- 1" is how recognisers write "minus one". In "PAR - 1" it may be only a dash.
    text = re.sub(r"(?<!\bpar)\s[-\u2212]\s?([1-3])(?=[.,!]|\s*$)", r" minus \1", text)
    text = re.sub(r"(?<!\d)(\d),(\d00)\b", r"\1\2", text)  # air: "1,800"
    text = re.sub(r"(?<![\d/])(?:1/[24]|3/4)(?![\d/])", lambda part: _FRACTIONS[part[0]], text)
    return text.replace("&", " and ").replace("%", " percent")
