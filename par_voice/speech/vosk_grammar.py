"""The sentences that Vosk is held to.

Vosk counts the pairs of words in them, so they recombine, and a sentence given twice is favoured.
Hence sets: each count, each call sign and each of its rivals is there once.
"""

from collections.abc import Iterator
from itertools import pairwise

from par_voice.incident.terms.written_call_signs import twin_numbers
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.templates import COUNT, END, MEMBER
from par_voice.language.names.directory import Directory, Listing
from par_voice.language.names.numbers import in_words, readings
from par_voice.language.names.spoken_call_signs import ALPHABET

_COUNTS = [in_words(count) for count in range(21)]
_JOINING_WORDS = ("to command", "command from", "command to", "from command", "this is", "and")


def phrase_sentences(grammar: Grammar) -> set[str]:
    """Enough of the phrases to hold every pair of words that any of them has."""
    orders = [(*grammar.wake_word, *order) for order in grammar.orders]
    pairs: set[tuple[str, str]] = set()
    sentences = set(_JOINING_WORDS)
    for phrase in sorted([*grammar.phrases, *orders], key=len):
        own = set(pairwise(("", *phrase, "")))
        if not own <= pairs:
            pairs |= own
            text = " ".join(word for word in phrase if word not in (END, MEMBER))
            text = text.replace(" 's", "'s")
            sentences |= {text.replace(COUNT, count) for count in _COUNTS}
    return sentences - {""}


def roster_sentences(directory: Directory) -> set[str]:
    """The call signs and the assignments, in words."""
    sentences = {" ".join(nickname) for nickname in directory.nicknames}
    for listing in directory.listings:
        sentences.update(_call_signs(listing, listing.number))
    assignments = {unit.assignment for unit in directory.units.values()}
    areas = (" ".join(form) for form, area in directory.areas.items() if area in assignments)
    return sentences | {area for area in areas if not any(map(str.isdecimal, area.split()))}


def rival_sentences(directory: Directory) -> set[str]:
    """Call signs just off the roster. Without them, 1213 could only be heard as 1212."""
    sentences: set[str] = set()
    for listing in directory.listings:
        number = listing.number
        neighbours = {
            f"{number[:place]}{digit}{number[place + 1 :]}"
            for place in range(len(number))
            for digit in range(0 if place else 1, 10)
        }
        for rival in neighbours.union(twin_numbers(number)):
            sentences.update(_call_signs(listing, rival))
    return sentences


def _call_signs(listing: Listing, number: str) -> Iterator[str]:
    suffix = ALPHABET.get(listing.suffix, listing.suffix)
    for said in readings(number):
        for before in ((), listing.types[:1], (*listing.agency, *listing.types[:1])):
            yield " ".join((*before, said, suffix)).strip()
