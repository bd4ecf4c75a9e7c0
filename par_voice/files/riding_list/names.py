"""The people in one cell: `Capt. Okafor; Salas and Brandt; VACANT`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from par_voice.files.riding_list import duty
from par_voice.files.riding_list.cells import RANKS, as_count, as_list, is_seat, known_rank
from par_voice.files.text import plain_quotes, quoted
from par_voice.incident.terms.roster import Member

_RANK = "|".join(RANKS.values())
_RANK_FIRST = re.compile(rf"({_RANK})(?:\. ?| )(\w.*)", re.IGNORECASE)
_AND = re.compile(r"(?:,? (?:and|plus|with|w/) | ?[&+] ?| w/)(?![^()]{0,100}\))", re.IGNORECASE)
_SLASH = re.compile(r" ?[/\\] ?(?![^()]{0,100}\)|(?:pm|emt|paramedic|operator|engineer)\b)", re.I)
_PARTICLE = re.compile(
    r"de|del|della|di|da|do|dos|du|la|le|los|van|von|der|den|ter|st\.?|el|al|bin|mc|mac|y|"
    r"jr\.?|sr\.?|ii|iii|iv|(?:\w\.?|(?:\w\.)+)",
    re.IGNORECASE,
)


class Commas(Enum):
    """What a comma between two words means in this file."""

    SURNAME_FIRST = auto()
    BETWEEN_PEOPLE = auto()
    UNKNOWN = auto()


@dataclass
class People:
    members: list[Member] = field(default_factory=list)
    unnamed: int = 0  # "Okafor + 3"
    empty_seats: int = 0
    away: list[str] = field(default_factory=list)
    unsure: list[str] = field(default_factory=list)  # doubts that a stated crew would settle
    doubts: list[str] = field(default_factory=list)

    @property
    def count(self) -> int:
        return len(self.members) + self.unnamed


def comma_style(single_names: Iterable[str], lists: Iterable[str]) -> Commas:
    """Judged from every cell of names in a table."""
    items = [as_list(text, ";\n|") for text in lists]
    alone = [*single_names, *(item for each in items if each[1:] for item in each)]
    alone = [text for text in alone if not duty.is_empty_seat(text)]
    parts = [len(_comma_parts(text)) for text in (*alone, *(each[0] for each in items if each))]
    if any(count > 2 and count % 2 for count in parts):
        return Commas.BETWEEN_PEOPLE
    with_comma = sum("," in text for text in alone)
    if with_comma > max(1, len(alone) / 2):
        return Commas.SURNAME_FIRST
    return Commas.BETWEEN_PEOPLE if alone and not with_comma else Commas.UNKNOWN


def read_people(text: str, is_list: bool, commas: Commas, stated: int | None) -> People:
    """`is_list` says that the heading leads one to expect several."""
    people = People()
    text = plain_quotes(text)
    items = [text] if duty.is_empty_seat(text) else as_list(text, ";\n|\u2022")
    for item in items:
        pieces = [item] if duty.is_empty_seat(item) else _AND.split(item)
        whole_list = is_list and item == text
        style = Commas.BETWEEN_PEOPLE if pieces[1:] and commas is Commas.UNKNOWN else commas
        for piece in filter(None, pieces):
            for name in _split(piece, whole_list, style, stated, people):
                _add(name, people, counts=bool(pieces[1:]) or not name.isdecimal())
    return people


def _split(
    text: str, whole_list: bool, commas: Commas, stated: int | None, people: People
) -> list[str]:
    """Commas, slashes and spaces part people in one file, and the parts of a name in the next."""
    if duty.is_empty_seat(text) or text.startswith(("#", "=")):
        return [text]
    by_slash, by_comma = _SLASH.split(text), _comma_parts(text)
    if by_slash[1:] and not is_seat(by_slash[0]):
        parts, sure = by_slash, whole_list or len(by_slash) > 2  # two may share one seat
    elif by_comma[1:]:
        parts = by_comma
        ranked = any(_RANK_FIRST.fullmatch(part) for part in parts[1:])
        apart = commas is Commas.BETWEEN_PEOPLE or all(" " in part for part in parts)
        sure = ranked or len(parts) % 2 == 1 or (whole_list and apart)
        if not sure and len(parts) == 2 and not whole_list and commas is Commas.SURNAME_FIRST:
            return [text]
    elif len(parts := text.split()) > (2 if whole_list else 3) and parts == _full_words(text):
        if not all(map(_is_name, parts)):
            return [text]
        sure = False
    else:
        return [text]
    pair_or_name = len(parts) == (2 if by_slash[1:] or by_comma[1:] else 3)
    if sure or (len(parts) == stated and (not pair_or_name or (whole_list and stated == 2))):
        return parts
    several = stated is None and (not pair_or_name or (whole_list and len(parts) == 2))
    people.unsure.append(
        f"{quoted(text)} could be one name or several, and was read as "
        f"{len(parts) if several else 1}. Put ; between people, or give the crew's number."
    )
    return parts if several else [text]


def _comma_parts(text: str) -> list[str]:
    """An initial, a suffix or a rank stays with the name before it."""
    parts: list[str] = []
    for part in as_list(text, ","):
        if parts and (re.fullmatch(r"(\w\.? ?){1,2}\.|\w|[JS]r|II+", part) or known_rank(part)):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    return parts


def _full_words(name: str) -> list[str]:
    name = re.sub(r'\(.*\)|".*"', "", name)
    parts = name.replace(",", " ").split()
    return [word for word in parts if not _PARTICLE.fullmatch(word) and not known_rank(word)]


def _add(text: str, people: People, counts: bool) -> None:
    """`counts` says that a number here stands for so many people, as in `Okafor + 3`."""
    if duty.is_empty_seat(text):
        people.empty_seats += any(map(str.isalpha, text))
        return
    if counts and (more := as_count(text)) is not None and more < 10:
        people.unnamed += more
        return
    member, remarks = _member(text)
    if duty.is_empty_seat(member.name):
        remarks = [remark for remark in remarks if not duty.is_off_duty(remark)]
        people.empty_seats += 1
        if not all(map(is_seat, remarks)):
            people.doubts.append(f"{quoted(text)} was read as an empty seat. Check the crew.")
    elif any(duty.is_off_duty(each) and each != "OFF" for each in (member.name, *remarks)):
        people.away.append(text)
        if not remarks:
            people.doubts.append(
                f"{quoted(text)} stands where a name should be, and was not counted. "
                "If it heads a list of people who are away, delete them."
            )
    else:
        people.members.append(member)
        if text.startswith("="):
            people.doubts.append(
                f"the formula {quoted(text)} has no stored result, and was counted as one "
                "person. Open the file in a spreadsheet, and save it again."
            )
        elif not _is_name(member.name) or not all(map(_is_harmless, remarks)):
            (people.doubts if duty.mentions_absence(text) else people.unsure).append(
                f"{quoted(text)} was counted as one person, but may not be one who rides. "
                "Give a plain name, or empty the seat."
            )


def _member(text: str) -> tuple[Member, list[str]]:
    """From `Capt. Okafor`, `Okafor (Captain, SCO)`, `Okafor - Capt` or `Nozzle: Brandt`.

    Also gives whatever stood beside the name.
    """
    name = re.sub(r"^\d\d?[.)] ", "", " ".join(text.split()))
    rank = agency = ""
    remarks: list[str] = []
    if beside := re.fullmatch(r"(.+?) ?[(\[]([^()]*)[)\]]", name):
        name, remarks = beside[1], list(as_list(beside[2]))
    elif beside := re.fullmatch(r"(.+?)(?: [-\u2013\u2014] |: |, )([^,]+)", name):
        if is_seat(beside[1]) and "," not in name:
            name, remarks = beside[2], [beside[1]]
        elif known_rank(beside[2]) or (
            "," not in name and (is_seat(beside[2]) or duty.is_off_duty(beside[2]))
        ):
            name, remarks = beside[1], [beside[2]]
    for remark in remarks:
        if remark.isupper() and not known_rank(remark):
            agency = remark
        else:
            rank = remark
    if titled := _RANK_FIRST.fullmatch(name):
        rank, name = titled[1], titled[2]
    return Member(name, known_rank(rank) or rank, agency), remarks


def _is_name(name: str) -> bool:
    if re.fullmatch(r"[A-Z]?\d{3,}", name):  # an employee's number
        return True
    full = _full_words(name)
    return bool(
        re.fullmatch(r"""[^\W\d_](?:[^\W\d_]|[.,'" ]|-(?! ))*(?: #\d+)?""", name)
        and len(full) <= 3 + ("," in name)
        and not any(word.endswith(".") for word in full[:-1])
        and (name.islower() or not any(word.islower() for word in full))
        and not (is_seat(name) or duty.has_staffing_word(name))
        and not any(map(known_rank, name.split()[1:-1]))
    )


def _is_harmless(remark: str) -> bool:
    """A rank, an agency's code, or a way of being on duty."""
    if is_seat(remark) or duty.is_on_duty(remark):
        return True
    leave_code = remark in {"SL", "AL", "VL", "LD", "KD", "ML"}
    code = re.fullmatch("[A-Z]{2,5}", remark)
    return bool(code) and not leave_code and not duty.bears_on_staffing(remark)
