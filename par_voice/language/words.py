"""Splits text into words, keeping the pauses that its punctuation marks."""

import re
import unicodedata
from dataclasses import dataclass, replace

_TOKEN = re.compile(
    r"\d+(?:st|nd|rd|th)\b|\d+|'s\b|(?:it|what|who|how|let)'s\b|[^\W\d_]+(?:'(?!s\b)[a-z]+)?"
    r"|\.{2,}|[,;:.!?\u2014]|(?<= )-(?= )"
)
_PAUSES = {"?": "?", ".": ".", "!": "."}
_HESITATIONS = {"uh", "um", "er", "ah", "uhh", "umm"}
_ORDINALS = {"1st": "first", "2nd": "second", "3rd": "third", "4th": "fourth", "5th": "fifth"}
_LEAD_ON = {"of", "with", "a", "the", "to", "from"}  # a pause after one of these ends nothing


@dataclass(frozen=True)
class Word:
    text: str
    pause: str = ""  # what follows it: nothing, a comma, a full stop or a question mark


def split(text: str) -> list[Word]:
    words: list[Word] = []
    for token in _TOKEN.findall(_tidy(text)):
        if token[-1].isalnum():
            if token not in _HESITATIONS:
                words.append(Word(_ORDINALS.get(token, token)))
        elif words and words[-1].pause != "?":
            pause = _PAUSES.get(token, ",")
            if pause != "," or words[-1].text not in _LEAD_ON:
                words[-1] = replace(words[-1], pause=pause)
    if words and words[-1].pause != "?":
        words[-1] = replace(words[-1], pause=".")
    return words


def _tidy(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).casefold().replace("\u2019", "'")
    text = re.sub(r"\bp[. -]+a[. -]+r\b(?:\.(?=,| of| with))?", "par", text)
    text = re.sub(r"\bin june\b(?=,? \w)", "agent", text)  # "engine", misheard as two words
    text = re.sub(r"\bx[- ]ray\b", "xray", text)
    text = re.sub(r"\b(div|eng|bat|batt|trk|lt|capt)\.", r"\1", text)
    # "- 1" is how recognisers write "minus one". In "PAR - 1" it may be only a dash.
    text = re.sub(r"(?<!\bpar)\s[-\u2212]\s?([1-3])(?=[.,!]|\s*$)", r" minus \1", text)
    return text.replace("&", " and ")
