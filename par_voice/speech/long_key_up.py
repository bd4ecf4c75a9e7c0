"""A long key-up is heard in pieces, and a later "except" must reach an earlier report."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from par_voice.incident.terms.messages import Message
from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.speech.claims import ANSWERS_FOR_A_CREW, exactly

_STILL_TALKING = "The transmission went on"
_NOT_BORNE_OUT = "The rest of the transmission does not bear it out"
_MOST_PIECES = 5  # a microphone that is stuck open never ends


class LongKeyUps:
    """For pieces that come one by one. Alarms go at once, and credits wait for the last piece."""

    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._pieces: defaultdict[str, list[Reading]] = defaultdict(list)

    def settle(self, reading: Reading, roster: Roster, channel: str, goes_on: bool) -> Reading:
        earlier = self._pieces.pop(channel, [])
        if goes_on:
            self._pieces[channel] = [*earlier, reading][-_MOST_PIECES:]
            held = (_doubted(m, _STILL_TALKING) for m in reading.messages)
            return replace(reading, messages=tuple(held))
        if not earlier or not any(_credits(m) for r in (*earlier, reading) for m in r.messages):
            return reading
        whole = joined([*earlier, reading], Parser(roster, self._grammar)).messages
        given = sum(len(piece.messages) for piece in earlier)
        return replace(reading, messages=(*filter(_credits, whole[:given]), *whole[given:]))


def joined(pieces: Sequence[Reading], parser: Parser) -> Reading:
    """A credit stands only if the joined text gives it too, and no piece was unclear."""
    whole = parser.read(" ".join(piece.text for piece in pieces if piece.text))
    unclear = any(piece.doubtful for piece in pieces)
    messages = tuple(
        m if exactly(m).holds_plainly(whole) and not unclear else _doubted(m, _NOT_BORNE_OUT)
        for piece in pieces
        for m in piece.messages
    )
    return Reading(whole.text, messages, doubtful=unclear)


def _credits(message: Message) -> bool:
    return message.sure and message.kind in ANSWERS_FOR_A_CREW


def _doubted(message: Message, why: str) -> Message:
    """Its count stays firm, so a short one still calls the RIC."""
    return replace(message, sure=False, firm=True, doubt=why) if _credits(message) else message
