"""What the simple cells of a roster mean: counts, roles, lists, ranks and call signs."""

import re

from par_voice.incident.terms.roster import Role
from par_voice.incident.terms.written_call_signs import ABBREVIATIONS

YES = {"yes", "y", "x", "true", "\u2713", "\u2714", "\u2611"}
NO = {"no", "n", "false", "\u2610"}

_NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve"
_PEOPLE = r"people|persons?|personnel|members?|fire ?fighters?|ffs?|man|men|total|others?|more"
_ROLES = {
    Role.CREW: "|crew|company",
    Role.COMMAND: "command|cmd|ic|incident command(er)?",
    Role.ACCOUNTABILITY: "accountability( officer)?|acct",
    Role.RIC: "(i?ric|rit|fast|rapid intervention)( crew| team| company)?",
    Role.SUPERVISOR: "((division|group|sector|branch) )?(supervisor|supv?)|sector officer",
}
# Highest first.
RANKS = {
    "Chief": "(?:(?:battalion|deputy|assistant|asst|division|district|fire) )?chief|bc",
    "Captain": "(?:fire )?captain|capt|cpt",
    "Lieutenant": "lieutenant|lieut|lt",
    "Officer": "(?:company |acting )?officer",
    "Engineer": "engineer|engr|eng|driver(?:/operator|/engineer)?|operator|chauffeur",
    "Firefighter": "fire ?fighter(?:/paramedic|/emt)?|ff(?:/pm|/emt)?",
    "Paramedic": "paramedic",
}
OFFICERS = list(RANKS)[:4]
# Riding positions, and ranks that could as well be names if they stood before one.
_SEATS = (
    "oic|ofc|lead|leader|boss|sergeant|sgt|aide|fao|feo|mpo|ecc|lcc|drv|dvr|tiller(?:man)?|"
    "nozzle(?:man)?|pipe(?:man)?|hydrant|plug|layout|back ?up|control|door|irons|can|hook|bar|"
    "tools?|ovm?|roof(?:man)?|forcible entry|outside vent|jump|jump ?seat|back ?step|tail ?board|"
    "rear|seat|rider|medic|pm|a?emt|ffp|ffpm|attendant|probie|probationary|private|pvt"
)
_SEAT_WORD = f"(?:{'|'.join(RANKS.values())}|{_SEATS})"
_SEAT_DETAIL = (
    r"acting|act|senior|sr|junior|jr|left|right|front|back|crew|team|apparatus|pump|fire|"
    r"\d{1,2}(?:st|nd|rd|th)?|i{1,3}|iv|[a-f]|d o|side|s|name"
)
_SEAT = re.compile(rf"(?:(?:{_SEAT_DETAIL}) )*{_SEAT_WORD}s?(?: (?:{_SEAT_WORD}|{_SEAT_DETAIL}))*")
_APPARATUS = "|".join({word for words in ABBREVIATIONS.values() for word in words})
_CALL_SIGN = re.compile(
    rf"(?:(?:[a-z]+ ){{0,2}}(?:{_APPARATUS}|hazmat|utility|boat|air|ems)"
    rf"|{'|'.join(ABBREVIATIONS)}) \d+(?: \d+)?(?: [a-z])?"
)
SPOKEN_CALL_SIGN = re.compile(rf"\b(?:(?:{_APPARATUS}) |(?:e|l|t|r|m|bc|sq)-?)\d+\b", re.IGNORECASE)


def words(text: str) -> str:
    """`FF#2 (Nozzle)` as `ff 2 nozzle`."""
    return " ".join(re.findall(r"\d+(?:st|nd|rd|th)\b|\d+|[^\W\d_]+", text.casefold()))


def as_count(text: str) -> int | None:
    """4 for `4`, `four`, `4 people` and `1+3`."""
    word = re.sub(rf"[ -]?(?:{_PEOPLE})$", "", text.casefold())
    if re.fullmatch(r"\d{1,9}(?: ?\+ ?\d{1,2})*", word):
        return sum(map(int, word.split("+")))
    numbers = _NUMBER_WORDS.split()
    return numbers.index(word) if word in numbers else None


def as_role(text: str) -> Role | None:
    word = text.casefold().replace(".", "")
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, word)), None)


def as_list(text: str, separators: str = ";\n|,") -> tuple[str, ...]:
    # A separator inside brackets belongs to its item: "Okafor (Captain, SCO)".
    items = re.split(rf"[{separators}](?![^()]{{0,100}}\))", text)
    return tuple(filter(None, map(str.strip, items)))


def known_rank(text: str) -> str:
    """`Captain` for `Capt.`, or nothing."""
    word = text.casefold().replace(".", "")
    return next((rank for rank, pattern in RANKS.items() if re.fullmatch(pattern, word)), "")


def is_seat(text: str) -> bool:
    """Whether it is a rank or a riding position: `Capt.`, `Firefighter 2`, `Nozzle`."""
    return len(text) < 40 and bool(_SEAT.fullmatch(words(text)))


def is_call_sign(text: str) -> bool:
    """Whether it can be nothing but a unit: `Engine 5`, `E-5`, `Avon Ladder 6`."""
    return len(text) < 40 and bool(_CALL_SIGN.fullmatch(words(text)))
