"""The words in which a riding list says who is, or is not, on the apparatus."""

import re

from par_voice.files.riding_list.cells import NO, YES, is_seat, words

_ON = re.compile(
    r"on|on (duty|shift|scene)|reg(ular)?( (duty|time|shift|hours|pay))?|work(ing|ed)?|"
    r"present|in|scheduled|assigned|confirmed|filled|staffed|active|available|"
    r"in (service|quarters)|en ?route|responding|"
    r"(mandatory )?(ot|overtime)|call ?back|hire ?back|hold ?over|acting|"
    r"(shift )?(trade|swap)( (on|in|working))?|(full|part) time|career|volunteer|paid"
)
_LEAVE = (
    r"off|sick|vacation|vac|leave|pto|fmla|kelly day|injur(?:ed|y)|iod|(?:light|modified) duty|"
    r"absent|jury(?: duty)?|bereavement|funeral|suspended|no show|not (?:working|riding)|"
    r"inactive|(?:workers?(?: s)? )?comp|furlough|retired"
)
_LEAVE_DETAIL = (
    r"on|out|called|day|days|duty|shift|time|today|annual|military|personal|family|medical|"
    r"admin|paid|unpaid|trade|swap|and|personnel|members|kelly|holiday"
)
_OFF = re.compile(rf"(?:(?:{_LEAVE_DETAIL}) )*(?:{_LEAVE})(?: (?:{_LEAVE}|{_LEAVE_DETAIL}))*")
_OUT_OF_SERVICE = r"oos|o o s|out of service|not in service|brown(?:ed)? ?out|unmanned|unstaffed"
_EMPTY = (
    rf"vacant|vacancy|vacancies|open|empty|unfilled|unassigned|t ?b ?[ad]|none|nobody|no one|n a|"
    rf"false|unoccupied|openings?|"
    rf"not (?:filled|assigned|staffed)|no (?:crew|staff)|to be (?:filled|determined|assigned)|"
    rf"{_OUT_OF_SERVICE}"
)
_EMPTY_SEAT = re.compile(rf"\b(?:{_EMPTY})\b")
_ABSENCE = re.compile(rf"\b(?:{_EMPTY}|{_LEAVE})\b")
# Words of a staffing office, which a name is unlikely to hold.
_STAFFING = re.compile(
    rf"\b(?:{_EMPTY}|{_LEAVE}|cover\w*|trad(?:e|ed|ing)|swap\w*|detail\w*|until|till?|after|"
    r"from|for|to|at|or|of|with|ot|overtime|hire\w*|call ?back|call|mandat\w*|need\w*|pending|"
    r"(?:un)?available|float\w*|relie[fv]\w*|fill\w*|temp|unknown|unk|training|class|school|"
    r"ride\w*|riding|observer|student|explorer|cadet|intern|recruit|trainee|chaplain|cross\w*ed|"
    r"staff\w*|manned|same|only|minus|extra|replac\w*|moved|out|reserve|spare|no|not|standby|"
    r"volunteers?|poc|position|seat|slot|spot|shift|platoon|crew|station|duty|holiday|name|total|"
    r"na|nan|nil|hole|gap|vacan\w*|await\w*|assign\w*|select\w*|employee|person|member|personnel|"
    r"someone|anyone|required|request\w*|offer\w*|sign ?up|error|missing|removed|cancel\w*|"
    r"blank|placeholder|closed|ditto|above|below|notes?|others?|all|et al|x+)\b"
)
_HINTS = re.compile(r"\b(?:short|down|late|early|half|plus|also|see|add\w*|leav\w*|home|\dth)\b")
_EQUIPMENT = re.compile(
    r"\b(?:pump\w*|hose|tank|saw|tools?|tires?|brakes?|fuel|foam|lights?|siren|aerial|scba|tic|"
    r"radio|keys?|rig|apparatus|als|bls|hazmat|cert\w*|due)\b"
)


def is_on_duty(text: str) -> bool:
    return text.casefold() in {*YES, "1"} or bool(_ON.fullmatch(words(text)))


def is_off_duty(text: str) -> bool:
    """Whether it says that a person is away, and says nothing else."""
    return len(text) < 60 and bool(_OFF.fullmatch(words(text)))


def is_out_of_service(text: str) -> bool:
    return bool(re.fullmatch(rf"{_OUT_OF_SERVICE}|not staffed", words(text)))


def is_no(text: str) -> bool:
    return text.casefold() in {*NO, "0"}


def is_empty_seat(text: str) -> bool:
    """`VACANT`, `Open Slot`, `Vacant FF 2`, a dash, or the 0 that a failed look-up leaves."""
    rest, found = _EMPTY_SEAT.subn("", words(text))
    if not found:
        return rest in ("", "0", "null") and "?" not in text
    rest = re.sub(r"\b(?:slot|seat|position|pos|spot|shift|\d+)\b", "", rest).strip()
    return not text.startswith(("#N", "=")) and (not rest or is_seat(rest))


def mentions_absence(text: str) -> bool:
    return bool(_ABSENCE.search(words(text)))


def has_staffing_word(text: str) -> bool:
    return bool(_STAFFING.search(words(text)))


def bears_on_staffing(text: str) -> bool:
    """Whether free text, such as a note, may change who rides."""
    plain = re.sub(
        r"\b(?:from|for|to|at|or|of|all|station|shift|platoon|notes?)\b", "", words(text)
    )
    return bool(
        _STAFFING.search(plain)
        or _HINTS.search(plain)
        or re.search(r"(?<!\w)[+-] ?\d\b|\b\d (?:ffs?|people|man|person)", text.casefold())
        or any(len(word) > 1 and is_seat(word) for word in plain.split())
    )


def names_a_shift(text: str) -> bool:
    """`B Shift`, `Nights`, `Tuesday` or a date."""
    shift = r"\b(shift|platoon|days?|nights?|\w+day|tomorrow)\b|^\d+ \d+ \d+$|^[a-d]$"
    return bool(re.search(shift, words(text)))


def is_about_equipment(text: str) -> bool:
    return bool(_EQUIPMENT.search(words(text)))
