"""What the cells of a roster mean: counts, roles, lists and people."""

import re

from par_voice.files.table import Row
from par_voice.files.text import plain_quotes, quoted
from par_voice.incident.roster import Member, Role

_NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve"
_ROLES = {
    Role.CREW: "|crew|company",
    Role.COMMAND: "command|cmd|ic|incident command(er)?",
    Role.ACCOUNTABILITY: "accountability( officer)?|acct",
    Role.RIC: "(i?ric|rit|fast|rapid intervention)( crew| team| company)?",
    Role.SUPERVISOR: "((division|group|sector|branch) )?(supervisor|supv?)|sector officer",
}
# Highest first.
_RANKS = {
    "Chief": "(?:(?:battalion|deputy|assistant|asst|division|district|fire) )?chief|bc",
    "Captain": "(?:fire )?captain|capt|cpt",
    "Lieutenant": "lieutenant|lieut|lt",
    "Officer": "(?:company |acting )?officer",
    "Engineer": "engineer|engr|eng|driver(?:/operator|/engineer)?|operator|chauffeur",
    "Firefighter": "fire ?fighter(?:/paramedic|/emt)?|ff(?:/pm|/emt)?",
    "Paramedic": "paramedic",
}
_OFFICERS = list(_RANKS)[:4]
_RANK_FIRST = re.compile(rf"({'|'.join(_RANKS.values())})(?:\. ?| )(\w.*)", re.IGNORECASE)


def as_count(text: str) -> int | None:
    """4 for `4`, `four` and `4 people`."""
    word = re.sub(r" (people|persons?|personnel|members?|firefighters?|ffs?)$", "", text.casefold())
    if re.fullmatch(r"\d{1,9}", word):
        return int(word)
    words = _NUMBER_WORDS.split()
    return words.index(word) if word in words else None


def as_role(text: str) -> Role | None:
    word = text.casefold().replace(".", "")
    return next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, word)), None)


def as_list(text: str, separators: str = ";\n|,") -> tuple[str, ...]:
    # A separator inside brackets belongs to its item: "Okafor (Captain, SCO)".
    items = re.split(rf"[{separators}](?![^()]*\))", text)
    return tuple(filter(None, map(str.strip, items)))


def outside_count(row: Row) -> int:
    """A tick stands for the one inverted tag."""
    word = row["outside"].casefold()
    if word in {"", "no", "n", "false"}:
        return 0
    count = 1 if word in {"yes", "y", "x", "true", "driver", "engineer"} else as_count(word)
    if count is None:
        raise row.fault(
            f"outside is {quoted(row['outside'])}. "
            "Give how many stay with the apparatus, or leave it empty."
        )
    return count


def as_member(text: str, rank: str = "", agency: str = "") -> Member:
    """From `Okafor`, `Capt. Okafor`, `Okafor (Captain)` or `Okafor (Captain, SCO)`."""
    name = " ".join(plain_quotes(text).split())
    if bracketed := re.fullmatch(r"(.+?) ?\(([^()]*)\)", name):
        name = bracketed[1]
        for note in as_list(bracketed[2]):
            if note.isupper() and not _known_rank(note):
                agency = note
            else:
                rank = note
    if titled := _RANK_FIRST.fullmatch(name):
        rank, name = titled[1], titled[2]
    return Member(name, _known_rank(rank) or rank, agency)


def officer_first(members: list[Member]) -> tuple[Member, ...]:
    def seniority(member: Member) -> int:
        return _OFFICERS.index(member.rank) if member.rank in _OFFICERS else len(_OFFICERS)

    return tuple(sorted(members, key=seniority))


def _known_rank(text: str) -> str:
    word = text.casefold().replace(".", "")
    return next((rank for rank, pattern in _RANKS.items() if re.fullmatch(pattern, word)), "")
