"""Claims whose truth is known, for fitting the confidence model and for checking it."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from random import Random

from pydantic import TypeAdapter

from par_voice.incident.terms.messages import Kind
from par_voice.incident.terms.roster import Roster, Unit
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.names.numbers import digits
from par_voice.language.parser import Parser
from par_voice.speech.claims import ALARMS, Claim, Sort
from par_voice.speech.evidence import Evidence, Field
from par_voice.speech.moonshine import MoonshineRecogniser
from par_voice.speech.verdict import verdict
from training.corpus import Clip, at_listening_rate, words
from training.material import REAL, Airwaves
from training.splice import NUMBERS

_SOURCES = {"talk": 47, "kokoro": 9, "radio": 12, "garbled": 30, "prose": 2}
_TYPES = "Engine|Truck|Ladder|Rescue|Squad|Medic|Tower|Quint|Tanker|Tender|Brush|Battalion"
_NUMBER = f"(?:(?:{'|'.join(sorted(NUMBERS))})\\b ?)+"
_SIGN = re.compile(f"({_TYPES}) ({_NUMBER})|^({_NUMBER})", re.IGNORECASE)
_ALSO_ON_SCENE = ("Engine 1", "Engine 4", "Engine 12", "Ladder 3", "Truck 10", "Medic 21")
# Sentences that teach the most: answers, alarms, and what sounds like them.
_TELLING = re.compile(
    r"\b(par|mayday|accounted|tra[cp]|lost|missing|help|air|[cb]ar|pair|power|may|made|abandon|evacuate|assistant|collapse)",
    re.I,
)
_EXACT = (Sort.CREDIT, Sort.DETAIL)
_GROUP = 12  # clips that share a roster, which is slow to follow
# The real radio is known to hold none of these. Of its other claims nothing is known.
_NEVER_ON_REAL_RADIO = {*ALARMS, Kind.PAR_REPORT, Kind.PAR_REQUEST}


@dataclass(frozen=True)
class Example:
    sort: Sort
    kinds: tuple[Kind, ...]
    evidence: Evidence
    true: bool
    source: str
    said: str = ""
    heard: str = ""


class Witness:
    """Stands in for the confidence model. It believes nothing, so every claim is put to it."""

    def __init__(self) -> None:
        self.asked: list[tuple[Claim, Evidence]] = []

    def chance(self, claim: Claim, field: Field) -> float:
        self.asked.append((claim, field.evidence(claim)))
        return 0.0


def examples(
    airwaves: Airwaves, recogniser: MoonshineRecogniser, clips: int, seed: int
) -> Iterator[Example]:
    """Every claim that the verdict weighs in so many clips."""
    random, grammar = Random(seed), Grammar.load()
    for _ in range(clips // _GROUP):
        sources = random.choices(list(_SOURCES), list(_SOURCES.values()), k=_GROUP)
        drawn = [airwaves.key_up(source, _TELLING) for source in sources]
        recogniser.follow(roster := roster_for(drawn, random))
        parser = Parser(roster, grammar)
        for source, clip in zip(sources, drawn, strict=True):
            if not (field := recogniser.field(at_listening_rate(clip.sound))):
                continue
            verdict(field, witness := Witness())
            truth = parser.read("" if source in REAL else clip.text)
            for claim, evidence in witness.asked:
                if _counts(claim, field, source):
                    true = (claim.holds_plainly if claim.sort in _EXACT else claim.holds)(truth)
                    heard = next(filter(claim.holds, field.readings)).text
                    yield Example(claim.sort, claim.kinds, evidence, true, source, clip.text, heard)


def _counts(claim: Claim, field: Field, source: str) -> bool:
    """Details matter only where the best text gives them with no reservation."""
    best = field.readings[0]
    sure = replace(best, messages=tuple(message for message in best.messages if message.sure))
    if claim.sort in _EXACT and not claim.holds(sure):
        return False
    return source not in REAL or bool(_NEVER_ON_REAL_RADIO & set(claim.kinds))


def roster_for(clips: Sequence[Clip], random: Random) -> Roster:
    """Most of the call signs that are said, and for most a neighbour that is one digit off."""
    names = list(_ALSO_ON_SCENE)
    for sign in (sign for clip in clips for sign in _SIGN.finditer(clip.text)):
        kind, number = (sign[1] or "").title(), digits(words(sign[2] or sign[3]))
        place = random.randrange(len(number))
        neighbour = number[:place] + random.choice("123456789") + number[place + 1 :]
        for each, share in ((number, 0.88), (neighbour, 0.6)):
            if random.random() < share and each[0] != "0" and (0 if kind else 2) < len(each) < 5:
                names.append(f"{kind} {each}".strip())
    return Roster(tuple(Unit(name, 4) for name in dict.fromkeys(names)))


def write_examples(path: Path, examples: Iterable[Example]) -> None:
    """A line of JSON for each, so that the false ones can be read."""
    path.write_text("".join(json.dumps(asdict(example)) + "\n" for example in examples), "utf-8")


def read_examples(path: Path) -> list[Example]:
    return TypeAdapter(list[Example]).validate_python(
        map(json.loads, path.read_text("utf-8").splitlines())
    )
