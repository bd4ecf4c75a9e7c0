"""Loads the radio phrases: the bundled files, then a department's own."""

import tomllib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.files.text import read_text
from par_voice.language.cues import UNPHRASED, Cue
from par_voice.language.reading import OrderKind
from par_voice.language.templates import Phrase, Templates
from par_voice.language.words import split

WAKE_WORD = "assistant"

_KEYS: dict[str, Collection[str] | None] = {
    "lists": None,
    "misheard": None,
    "phrases": set(Cue) - UNPHRASED,
    "orders": set(OrderKind) - {OrderKind.UNCLEAR},
}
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
    phrases: dict[Phrase, Cue]
    orders: dict[Phrase, OrderKind]
    lists: dict[str, list[Phrase]]
    misheard: dict[str, str]  # what was written, and what may have been said
    wake_word: Phrase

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
    wake = tuple(word.text for word in split(wake_word))
    grammar = Grammar({}, {}, {}, {}, wake)
    files = {path: _read(path) for path in (*sorted(bundled("grammars").glob("*.toml")), *extra)}
    lists: dict[str, list[str]] = {}
    for path, tables in files.items():
        for name, entries in tables["lists"].items():
            lists.setdefault(name, []).extend(entries)
        if path in extra:  # checked as each is added, so that a fault is blamed on its own file
            _add_lists(grammar, path, tables, Templates(lists))
    templates = Templates(lists)
    for path, tables in files.items():
        _add_lists(grammar, path, tables, templates)
        _add_phrases(grammar, path, tables, templates)
    if not wake or wake in grammar.phrases or wake in grammar.lists["apparatus"]:
        raise BadInput(f"The wake word {wake_word!r} is empty or is radio talk. Choose another.")
    return grammar


def _add_lists(grammar: Grammar, path: Path, tables: Tables, templates: Templates) -> None:
    for name in tables["lists"]:
        try:
            grammar.lists[name] = templates.listed(name)
        except (ValueError, RecursionError) as error:
            raise BadInput(f"{path}: [lists] {name}: {error}. Mend that entry.") from error
    for said, spellings in tables["misheard"].items():
        grammar.misheard.update({each.casefold(): said.casefold() for each in spellings})


def _add_phrases(grammar: Grammar, path: Path, tables: Tables, templates: Templates) -> None:
    for table in ("phrases", "orders"):
        for key, entries in tables[table].items():
            for entry in entries:
                try:
                    phrases = templates.expand(entry)
                except (ValueError, RecursionError) as error:
                    place = f"{path}: [{table}] {key}, {entry!r}"
                    raise BadInput(f"{place}: {error}. Mend that phrase.") from error
                if table == "phrases":
                    grammar.phrases.update(dict.fromkeys(phrases, Cue(key)))
                else:
                    grammar.orders.update(dict.fromkeys(phrases, OrderKind(key)))


def _read(path: Path) -> Tables:
    try:
        document = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f"{path}: {error}. Write it as TOML, with phrases in quotes.") from error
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
