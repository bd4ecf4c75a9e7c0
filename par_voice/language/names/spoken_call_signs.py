"""Call signs as firefighters say them."""

from par_voice.incident.terms.written_call_signs import CallSign
from par_voice.language.names.numbers import readings

_LETTERS = (
    "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november "
    "oscar papa quebec romeo sierra tango uniform victor whiskey xray yankee zulu"
)
ALPHABET = {word[0]: word for word in _LETTERS.split()}


def spoken(call_sign: str) -> str:
    """`E-1211` is "Engine twelve eleven", and `805B` is "eight oh five bravo"."""
    sign = CallSign.parse(call_sign)
    number = readings(sign.number)[0] if sign.number else ""
    words = (*map(str.title, sign.words), number, ALPHABET.get(sign.suffix, sign.suffix))
    return " ".join(word for word in words if word)
