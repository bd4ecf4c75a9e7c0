"""The default recogniser: Moonshine base, searched with the roster and the phrases in mind."""

from pathlib import Path

from par_voice.audio.sound import RATE, Samples
from par_voice.incident.terms.messages import Kind
from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.speech.confidence import Confidence
from par_voice.speech.evidence import Field
from par_voice.speech.expectation import Expectation
from par_voice.speech.front_end import halves, holds_speech, levelled
from par_voice.speech.long_key_up import joined
from par_voice.speech.network import Network
from par_voice.speech.search import Search
from par_voice.speech.verdict import verdict
from par_voice.speech.vocabulary import Vocabulary
from par_voice.speech.weights import find_weights

ADAPTER = Path(__file__).with_name("radio_adapter.npz")
_TOKENS_A_SECOND, _SPARE_TOKENS = 7, 8
_LONG, _LONGEST = 7, 13  # seconds: beyond the longest, the model skips and loops
_FEWEST_WORDS_A_SECOND = 0.7
# The first token of each word that must not be missed: "tra" opens "trapped".
_KEY_WORDS = "par account may tra pin missing abandon ev collapse assistant"
_NEARLY = -4.0  # nats


class MoonshineRecogniser:
    def __init__(
        self,
        roster: Roster,
        grammar: Grammar,
        model: Path | None = None,
        adapter: Path | None = ADAPTER,
        confidence: Confidence | None = None,
    ) -> None:
        self._grammar, self._confidence = grammar, confidence or Confidence()
        self._network = Network(find_weights(model), adapter)
        self._vocabulary = Vocabulary(self._network.pieces, grammar.misheard)
        self._key_tokens = [t for key in _KEY_WORDS.split() for t in self._vocabulary.opening(key)]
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
        return joined([self.hear(half) for half in halves(samples)], self._listening_for[0])

    def _hear_whole(self, samples: Samples) -> Reading:
        field = self.field(samples)
        return verdict(field, self._confidence) if field else Reading("")

    def field(self, samples: Samples) -> Field | None:
        """The rival texts for a short clip, or None if it has no words."""
        parser, expectation = self._listening_for
        search = Search(self._network.listen(levelled(samples)), expectation, self._vocabulary)
        most_tokens = len(samples) * _TOKENS_A_SECOND // RATE + _SPARE_TOKENS
        if not (free := search.free_decode(most_tokens)).text:
            return None
        # Most talk holds no phrase and comes near none, and is not worth the beam search.
        reading = parser.read(free.text)
        matters = reading.order or any(m.kind is not Kind.TRAFFIC for m in reading.messages)
        if matters or search.nearly_said(self._key_tokens) > _NEARLY:
            return Field(search.rivals(free, most_tokens), free, parser)
        return Field([free], free, parser)

    def _prepare(self, roster: Roster) -> tuple[Parser, Expectation]:
        parser = Parser(roster, self._grammar)
        return parser, Expectation(parser.directory, self._grammar, self._vocabulary)
