"""The default recogniser: Moonshine base, searched with the roster and the phrases in mind."""

from pathlib import Path

from par_voice.audio.sound import RATE, Samples
from par_voice.incident.messages import Kind
from par_voice.incident.roster import Roster
from par_voice.language.grammar import Grammar
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.speech.expectation import Expectation
from par_voice.speech.front_end import halves, holds_speech, levelled
from par_voice.speech.network import Network
from par_voice.speech.search import Search
from par_voice.speech.verdict import verdict
from par_voice.speech.vocabulary import Vocabulary
from par_voice.speech.weights import find_weights

ADAPTER = Path(__file__).with_name("radio_adapter.npz")
_TOKENS_A_SECOND, _SPARE_TOKENS = 7, 8
_LONG, _LONGEST = 7, 13  # seconds: beyond the longest, the model skips and loops
_FEWEST_WORDS_A_SECOND = 0.7


class MoonshineRecogniser:
    def __init__(self, roster: Roster, grammar: Grammar, model: Path | None = None) -> None:
        self._grammar = grammar
        self._network = Network(find_weights(model), ADAPTER)
        self._vocabulary = Vocabulary(self._network.pieces, grammar.misheard)
        self._listening_for = self._prepare(roster)

    def follow(self, roster: Roster) -> None:
        if roster != self._listening_for[0].roster:
            # Replaced in one step, as another thread may be in the middle of a clip.
            self._listening_for = self._prepare(roster)

    def hear(self, samples: Samples) -> Reading:
        if not holds_speech(samples):
            return Reading("")
        seconds = len(samples) / RATE
        if seconds <= _LONGEST:
            reading = self._hear_whole(samples)
            # Few words from a long key-up may mean that the model passed over some.
            sparse = len(reading.text.split()) < seconds * _FEWEST_WORDS_A_SECOND
            mayday = any(message.kind is Kind.MAYDAY for message in reading.messages)
            if seconds < _LONG or not sparse or mayday:  # the halves might lose the mayday
                return reading
        return _joined([self.hear(half) for half in halves(samples)])

    def _hear_whole(self, samples: Samples) -> Reading:
        parser, expectation = self._listening_for
        search = Search(self._network.listen(levelled(samples)), expectation, self._vocabulary)
        guesses, free = search.run(len(samples) * _TOKENS_A_SECOND // RATE + _SPARE_TOKENS)
        return verdict(guesses, free, parser)

    def _prepare(self, roster: Roster) -> tuple[Parser, Expectation]:
        parser = Parser(roster, self._grammar)
        return parser, Expectation(parser.directory, self._grammar, self._vocabulary)


def _joined(parts: list[Reading]) -> Reading:
    text = " ".join(part.text for part in parts if part.text)
    messages = tuple(message for part in parts for message in part.messages)
    return Reading(text, messages, doubtful=any(part.doubtful for part in parts))
