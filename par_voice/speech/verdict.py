"""Weighs the best text against its rivals, and says how much of it can be trusted."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from par_voice.incident.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.language.words import split

# Margins are in nats: 3 means twenty times likelier than all the rivals together.
CREDIT_MARGIN = 2.5
COUNT_MARGIN = 4.5  # over answers that give another count, which noise garbles most surely
OTHER_MARGIN = 1.0
MAYDAY_ALONE, POSSIBLE_MAYDAY = 3.0, -3.0
MAYDAY_BORNE_OUT = 0.0  # by a repeat, or by the free decode
BEST_GUESS_MARGIN = -2.0
MOST_FORCED = 5.0  # how much likelier the model may find its own free decode
LEAST_PER_WORD = -0.8  # below this, the model is guessing
_RIVALS, _REACH = 16, 10.0


@dataclass(frozen=True)
class Guess:
    text: str
    heard: float  # the model's log probability
    score: float  # with the bonus for radio phrases


def verdict(guesses: Sequence[Guess], free: Guess, parser: Parser) -> Reading:
    """From the guesses, best first, and the text that the model gives when left to itself."""
    if not free.text:
        return Reading("")
    near = [guess for guess in guesses[:_RIVALS] if guess.score > guesses[0].score - _REACH]
    field = _Field(near, parser)
    best = field.readings[0]
    doubtful = _is_doubtful(near, field, free)
    if _is_a_drone(field, doubtful):
        return Reading("")
    messages = [_weighed(message, field, doubtful) for message in best.messages]
    messages = [m for m in messages if m.sure or m.kind not in (Kind.TRAFFIC, Kind.CALL)]
    order = best.order
    if order is None:
        messages += _best_guess(messages, field)
    elif doubtful or field.margin([r.order == order for r in field.readings]) < CREDIT_MARGIN:
        order = replace(order, sure=False)
    messages = _with_call_for_help(messages, field, parser.read(free.text))
    text = re.sub(r"\bpar\b", "PAR", best.text, flags=re.IGNORECASE)
    return Reading(text, tuple(messages), order, doubtful)


class _Field:
    """The rival texts, each as the parser reads it."""

    def __init__(self, guesses: Sequence[Guess], parser: Parser) -> None:
        self.readings = [parser.read(guess.text) for guess in guesses]
        self._scores = np.array([guess.score for guess in guesses])

    def margin(self, agrees: Sequence[bool]) -> float:
        """The log odds of the texts that agree against those that do not."""
        mask = np.array(agrees)
        pooled = [np.logaddexp.reduce(self._scores[m], initial=-np.inf) for m in (mask, ~mask)]
        return float(pooled[0] - pooled[1])

    def margin_of(self, message: Message, strictly: bool = False) -> float:
        """Strictly, a text that says the same with a reservation is a rival."""
        meaning = _meaning(message)
        return self.margin(
            [
                any(_meaning(m) == meaning and (m.sure or not strictly) for m in each.messages)
                for each in self.readings
            ]
        )

    def count_margin(self, message: Message) -> float:
        counts = ([m.count for m in r.messages if m.kind is message.kind] for r in self.readings)
        return self.margin([not said or message.count in said for said in counts])

    def first(self, *kinds: Kind) -> Message | None:
        return next((m for each in self.readings for m in each.messages if m.kind in kinds), None)


def _is_doubtful(guesses: Sequence[Guess], field: _Field, free: Guess) -> bool:
    """Whether the model is only guessing, or has been talked out of its own words."""
    best, pairs = field.readings[0], zip(guesses, field.readings, strict=True)
    heard = max(guess.heard for guess, each in pairs if each.messages == best.messages)
    guessing = heard < LEAST_PER_WORD * (len(best.text.split()) + 2)
    return guessing or free.heard - heard > MOST_FORCED


def _is_a_drone(field: _Field, doubtful: bool) -> bool:
    """A steady tone comes out as one word, often over and over."""
    best = field.readings[0]
    words = [word.text for word in split(best.text)]
    drones = len(set(words)) == 1 and (doubtful or len(words) > 3)
    return drones and not best.messages and not field.first(*CALLS_FOR_HELP)


def _meaning(message: Message) -> Message:
    """A message, less what makes no difference to whom it accounts for."""
    return replace(message, sure=True, alike=(), readback=False, speaker=None)


def _weighed(message: Message, field: _Field, doubtful: bool) -> Message:
    if message.kind in CALLS_FOR_HELP:
        return message
    moves_people = message.kind in (Kind.PAR_REPORT, Kind.ARRIVAL, Kind.ASSIGNMENT)
    if not moves_people:
        sure = message.sure and not doubtful and field.margin_of(message) >= OTHER_MARGIN
        return replace(message, sure=sure)
    # Digits read singly clear a sound-alike only if every rival text has them so.
    same = [m for r in field.readings for m in r.messages if _meaning(m) == _meaning(message)]
    alike = next((m.alike for m in same if m.alike), ())
    sure = message.sure and not doubtful and field.margin_of(message, True) >= CREDIT_MARGIN
    sure &= field.count_margin(message) >= COUNT_MARGIN
    return replace(message, sure=sure, alike=alike)


def _best_guess(messages: list[Message], field: _Field) -> list[Message]:
    """An answer that came a close second is offered for a person to confirm."""
    answers = (Kind.PAR_REPORT, Kind.PAR_NEGATIVE)
    rival = field.first(*answers)
    if rival is None or any(
        m.kind in (*answers, Kind.PAR_REQUEST, *CALLS_FOR_HELP) for m in messages
    ):
        return []
    return [replace(rival, sure=False)] if field.margin_of(rival) >= BEST_GUESS_MARGIN else []


def _with_call_for_help(messages: list[Message], field: _Field, free: Reading) -> list[Message]:
    """A likely mayday is a mayday, and a possible one is distress. Neither is dropped."""
    unforced = next((m for m in free.messages if m.kind in CALLS_FOR_HELP), None)
    margin = field.margin([any(m.kind is Kind.MAYDAY for m in r.messages) for r in field.readings])
    call = field.first(Kind.MAYDAY) if margin >= POSSIBLE_MAYDAY else None
    if call is None:
        if unforced is None or any(m.kind in CALLS_FOR_HELP for m in messages):
            return messages
        call = replace(unforced, kind=Kind.DISTRESS, sure=False)
    elif margin < _mayday_margin(field, bool(unforced)) and not field.first(Kind.DISTRESS):
        call = replace(call, kind=Kind.DISTRESS, sure=False)
    rest = [m for m in messages if m.kind not in (*CALLS_FOR_HELP, Kind.TRAFFIC)]
    return [*(replace(m, sure=False) if m.kind is Kind.PAR_REPORT else m for m in rest), call]


def _mayday_margin(field: _Field, unforced: bool) -> float:
    """The bonus for phrases can make a mayday of a garbled name, most of all as the first word."""
    text = field.readings[0].text.lower()
    if unforced or text.count("mayday") > 1:
        return MAYDAY_BORNE_OUT
    return np.inf if text.startswith("mayday") else MAYDAY_ALONE
