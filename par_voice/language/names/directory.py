"""The roster's names, in every form in which they may be said."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from par_voice.incident.terms.roster import Role, Roster, Unit
from par_voice.incident.terms.written_call_signs import ABBREVIATIONS, CallSign, twin_numbers
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.templates import Phrase
from par_voice.language.names.numbers import digits, readings, starts_number
from par_voice.language.names.spoken_call_signs import ALPHABET
from par_voice.language.names.words import split

_RANKS = {"captain", "capt", "lieutenant", "lt", "chief", "firefighter", "ff", "engineer"}
_SAME_WORD = {"div": "division", "grp": "group", "sec": "sector"}


@dataclass(frozen=True)
class Listing:
    """One call sign of one unit."""

    unit: Unit
    agency: Phrase
    types: tuple[str, ...]  # what its apparatus word may stand for; none for a bare number
    number: str
    suffix: str


@dataclass(frozen=True)
class Person:
    name: str
    unit: str


def meanings(word: str) -> tuple[str, ...]:
    return ABBREVIATIONS.get(word, (word,))


def letter(word: str) -> str:
    return word[0] if ALPHABET.get(word[:1]) == word else word


class Directory:
    def __init__(self, roster: Roster, grammar: Grammar) -> None:
        self.units = {unit.name: unit for unit in roster.units}
        self.listings: list[Listing] = []
        self.nicknames: dict[Phrase, list[Unit]] = defaultdict(list)  # call signs with no number
        for unit in roster.units:
            for name in (unit.name, *unit.aliases):
                self._list(unit, name)
        rics = [unit for unit in roster.units if unit.role is Role.RIC]
        for phrase in grammar.lists["ric"] if rics else ():
            self.nicknames.setdefault(phrase, rics)
        self._by_number: dict[str, list[Listing]] = defaultdict(list)
        for listing in self.listings:
            self._by_number[listing.number].append(listing)
        self.types = {phrase[-1] for phrase in grammar.lists["apparatus"]}
        self.types |= {listing.types[0] for listing in self.listings if listing.types}
        self.agencies = {listing.agency for listing in self.listings if listing.agency}
        self.areas = _areas(roster, grammar)
        self.members: dict[str, list[Person]] = {}  # by each word of their names
        for person in (Person(m.name, unit.name) for unit in roster.units for m in unit.members):
            for word in _words(person.name):
                if len(word) > 1 and not starts_number(word):
                    self.members.setdefault(word, []).append(person)

    def _list(self, unit: Unit, name: str) -> None:
        words = _words(name)
        sign = CallSign.as_written(name)
        if not sign.number:  # it may be spelt out: "Engine One"
            head = next((n for n, word in enumerate(words) if starts_number(word)), len(words))
            if words[head:] and all(map(starts_number, words[head:])):
                sign = CallSign(words[:head], digits(words[head:]))
        if sign.number:
            types = meanings(sign.words[-1]) if sign.words else ()
            number = sign.number.lstrip("0") or "0"
            self.listings.append(Listing(unit, sign.words[:-1], types, number, letter(sign.suffix)))
        elif words:
            self.nicknames[words].append(unit)

    def called(self, words: Phrase) -> list[Person]:
        """The people who have all these words in their names, after any rank."""
        names = words[1:] if words[0] in _RANKS and words[1:] else words
        first, *others = (self.members.get(word, []) for word in names)
        return [person for person in first if all(person in each for each in others)]

    def has_number(self, number: str) -> bool:
        return number in self._by_number

    def suffixes(self, number: str) -> set[str]:
        return {listing.suffix for listing in self._by_number.get(number, ())}

    def has_teams(self, unit: str) -> bool:
        """Whether another call sign differs from this unit's only by a suffix."""
        numbers = (each.number for each in self.listings if each.unit.name == unit)
        return any(len(self.suffixes(number)) > 1 for number in numbers)

    def find(self, agency: Phrase, word: str, number: str, suffix: str) -> list[Unit]:
        """The units that a call sign may mean. Its last two digits serve if nothing else does."""
        listings = self._by_number.get(number, [])
        if not listings and len(number) == 2:
            listings = [each for each in self.listings if each.number[1:].endswith(number)]
        listings = [each for each in listings if each.suffix == suffix]
        if word and word != "unit":
            typed = {each.unit.name for each in listings if each.types}
            said = set(meanings(word))
            listings = [
                each for each in listings if said & set(each.types) or each.unit.name not in typed
            ]
        if agency:
            listings = [each for each in listings if each.agency == agency]
        return list({each.unit.name: each.unit for each in listings}.values())

    def twins(self, word: str, number: str, suffix: str) -> list[Unit]:
        """The units that this call sign would mean, had -teen been taken for -ty or the reverse."""
        return [unit for twin in twin_numbers(number) for unit in self.find((), word, twin, suffix)]


def _words(name: str) -> Phrase:
    return tuple(_SAME_WORD.get(word.text, word.text) for word in split(name))


def _forms(word: str) -> tuple[str, ...]:
    if word.isdecimal():
        return (word, *readings(word))
    return (letter(word), ALPHABET[letter(word)]) if letter(word) in ALPHABET else (word,)


def _area_forms(name: str, kinds: list[str]) -> Iterator[tuple[Phrase, bool]]:
    """Each way to say an area, and whether it is the very name or only a usual variation."""
    words = _words(name)
    own = [word for word in words if word in kinds]
    core = [word for word in words if word not in kinds] or list(words)
    for choice in product(*map(_forms, core[:4])):
        said = (*" ".join(choice).split(), *core[4:])
        if not said:
            continue
        numbered = starts_number(said[0])
        for kind in own or kinds:
            yield (kind, *said), bool(own)
            if not numbered and said != ("a",):
                yield (*said, kind), bool(own)
        if not numbered and len(said[0]) > 1:
            yield said, not own
        if "division" in own:
            yield ("div", *said), True


def _kinds(grammar: Grammar) -> list[str]:
    return [phrase[0] for phrase in grammar.lists["area_kind"]]


@lru_cache(maxsize=4)
def _usual_areas(grammar: Grammar) -> dict[Phrase, str]:
    """Areas that a roster lacks are known too, since Command may send a crew to one."""
    kinds = _kinds(grammar)
    areas: dict[Phrase, str] = {}
    for number in range(1, 21):
        for kind in kinds:
            name = f"{kind} {number}".title()
            areas |= {form: name for form, _ in _area_forms(name, kinds)}
    for phrase, kind in product([*grammar.lists["area_name"], *map(tuple, "bcd")], kinds):
        areas |= {form: " ".join(form).title() for form in ((kind, *phrase), (*phrase, kind))}
    areas |= {phrase: " ".join(phrase).title() for phrase in grammar.lists["lone_area"]}
    return areas


def _areas(roster: Roster, grammar: Grammar) -> dict[Phrase, str]:
    kinds, areas = _kinds(grammar), dict(_usual_areas(grammar))
    variations: dict[Phrase, set[str]] = defaultdict(set)
    exact: dict[Phrase, str] = {}
    for area in roster.areas:
        for form, very_name in _area_forms(area, kinds):
            variations[form].add(area)
            if very_name:
                exact[form] = area
        exact[_words(area)] = area
    areas |= {form: min(names) for form, names in variations.items() if len(names) == 1}
    return areas | {form: name for form, name in exact.items() if not " ".join(form).isdecimal()}
