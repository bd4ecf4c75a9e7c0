"""Loads the radio phrases: the bundled files, then a department's own."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property
from itertools import chain, combinations
from pathlib import Path
from typing import Any

from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.files.text import read_text
from par_voice.files.toml import parse_toml
from par_voice.language.grammar.cues import UNPHRASED, Cue, Fact, Finding, News, Topic, Trouble
from par_voice.language.grammar.patterns import State
from par_voice.language.grammar.templates import SLOTS, Pattern, Phrase, Templates
from par_voice.language.names.words import split
from par_voice.language.reading import OrderKind

WAKE_WORD = "assistant"


def _by_name(keys: Iterable[StrEnum]) -> dict[str, StrEnum]:
    return {key.value: key for key in keys}


_CUES = _by_name(cue for cue in Cue if cue not in UNPHRASED)
_KEYS: dict[str, dict[str, StrEnum] | None] = {
    "lists": None,
    "terms": None,
    "misheard": None,
    "expected": _CUES,
    "phrases": _CUES,
    "wordings": _CUES,
    "orders": _by_name(kind for kind in OrderKind if kind is not OrderKind.UNCLEAR),
    "harmless": _by_name(Topic),
    "trouble": _by_name(Trouble),
    "news": _by_name(News),
    "lunar": _by_name(Fact),
}
_SPELT_OUT = ("expected", "phrases", "orders")  # the tables that steer the recogniser
Tables = dict[str, dict[str, list[str]]]


@dataclass(eq=False, slots=True)
class Branch:
    """A place in the tree of phrases."""

    next: dict[str, "Branch"] = field(default_factory=dict)
    cue: Cue | None = None

    def follow(self, word: str) -> "Branch":
        """The branch for this word, which is added if it is new."""
        return self.next.get(word) or self.next.setdefault(word, Branch())


@dataclass(frozen=True, eq=False)
class Grammar:
    # For the recogniser, which favours these words.
    phrases: dict[Phrase, Cue]
    orders: dict[Phrase, OrderKind]
    lists: dict[str, list[Phrase]]
    misheard: dict[str, str]  # what was written, and what may have been said
    wake_word: Phrase
    # For the parser, which knows many more.
    chunks: State[Cue]
    harmless: State[Topic]
    findings: State[Finding]
    vocabulary: frozenset[str]  # every word in any of the three
    words_in: Callable[[str], frozenset[str]]  # every word of a list under [terms]

    @staticmethod
    def load(extra: Sequence[Path] = (), wake_word: str = WAKE_WORD) -> "Grammar":
        return _load(extra, wake_word) if extra else _stock(wake_word)

    @cached_property
    def tree(self) -> Branch:
        root = Branch()
        for phrase, cue in self.phrases.items():
            branch = root
            for word in phrase:
                branch = branch.follow(word)
            branch.cue = cue
        return root


@cache
def _stock(wake_word: str) -> Grammar:
    return _load((), wake_word)


def _load(extra: Sequence[Path], wake_word: str) -> Grammar:
    files = {path: _read(path) for path in (*sorted(bundled("grammars").glob("*.toml")), *extra)}
    lists: dict[str, list[str]] = {}
    terms: dict[str, list[str]] = {}
    misheard: dict[str, str] = {}
    for path, tables in files.items():
        for gathered, table in ((lists, "lists"), (terms, "terms")):
            for name, entries in tables[table].items():
                gathered.setdefault(name, []).extend(entries)
        for said, spellings in tables["misheard"].items():
            misheard |= {each.casefold(): said.casefold() for each in spellings}
        if path in extra:  # checked as each is added, so that a fault is blamed on its own file
            _check_lists(path, tables, Templates(lists), Templates(lists | terms, SLOTS))

    # [terms] are kept from [phrases], so that none can clash with a list of a department's own.
    narrow, broad = Templates(lists), Templates(lists | terms, SLOTS)
    phrases: dict[Phrase, Cue] = {}
    orders: dict[Phrase, OrderKind] = {}
    patterns: dict[str, list[tuple[Pattern, Any]]] = defaultdict(list)
    for path, tables in files.items():
        for table, key, entry in _entries(tables):
            with _blamed(f"{path}: [{table}] {key}, {entry!r}", "phrase"):
                choice = (narrow if table in _SPELT_OUT else broad).parse(entry)
                spelt_out = choice.phrases if table in _SPELT_OUT else []
            if path in extra and key is not Cue.DISTRESS:
                patterns["trouble"] += _overruled(spelt_out, phrases)
            (orders if table == "orders" else phrases).update(dict.fromkeys(spelt_out, key))
            patterns["phrases" if table == "wordings" else table].append(((choice,), key))

    wake = tuple(word.text for word in split(wake_word))
    listed = {name: narrow.listed(name).phrases for name in lists}
    if not wake or wake in phrases or wake in listed["apparatus"]:
        raise BadInput(f"The wake word {wake_word!r} is empty or is radio talk. Choose another.")
    return Grammar(
        phrases,
        orders,
        listed,
        misheard,
        wake,
        State(patterns["phrases"]),
        State(patterns["harmless"]),
        State(patterns["trouble"] + patterns["news"] + patterns["lunar"]),
        frozenset(narrow.words | broad.words),
        cache(lambda name: frozenset(chain(*broad.listed(name).phrases))),
    )


def _entries(tables: Tables) -> Iterator[tuple[str, Any, str]]:
    for table, keys in _KEYS.items():
        for key, entries in tables[table].items() if keys else ():
            yield from ((table, keys and keys[key], entry) for entry in entries)


def _overruled(own: list[Phrase], phrases: dict[Phrase, Cue]) -> list[tuple[Pattern, Trouble]]:
    """A department's phrase that holds a bundled call for help gives it another meaning."""
    return [
        (phrase, Trouble.NO_TROUBLE)
        for phrase in own
        if any(
            phrases.get(phrase[start:stop]) in (Cue.DISTRESS, Cue.NEGATIVE)
            for start, stop in combinations(range(len(phrase) + 1), 2)
        )
    ]


def _check_lists(path: Path, tables: Tables, narrow: Templates, broad: Templates) -> None:
    for name in tables["lists"]:
        with _blamed(f"{path}: [lists] {name}", "entry"):
            if () in narrow.listed(name).phrases:
                raise ValueError("it can match no words at all")
    for name in tables["terms"]:
        with _blamed(f"{path}: [terms] {name}", "entry"):
            broad.listed(name)


@contextmanager
def _blamed(place: str, what: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{place}: {error}. Mend that {what}.") from error


def _read(path: Path) -> Tables:
    document = parse_toml(read_text(path), path, "Write it as TOML, with phrases in quotes.")
    if not document:
        raise BadInput(f"{path}: it holds no phrases. Add a [phrases] table.")
    tables: Tables = {table: {} for table in _KEYS}
    for table, content in document.items():
        if table not in _KEYS or not isinstance(content, dict):
            raise BadInput(f"{path}: {table!r} is not a table here. Use {', '.join(_KEYS)}.")
        for key, value in content.items():
            known, entries = _KEYS[table], value if isinstance(value, list) else [value]
            if known is not None and key not in known:
                choices = ", ".join(sorted(known))
                raise BadInput(f"{path}: [{table}] has no key {key!r}. Use one of {choices}.")
            if not all(isinstance(entry, str) for entry in entries):
                raise BadInput(f"{path}: [{table}] {key} is not text. Put each phrase in quotes.")
            tables[table][key] = entries
    return tables
