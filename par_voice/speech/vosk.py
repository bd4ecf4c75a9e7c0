"""The Vosk engine, for a model that the user brings."""

import json
import logging
from contextlib import suppress
from pathlib import Path

import numpy as np

from par_voice.audio.sound import RATE, Samples
from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.names.spoken_call_signs import spoken
from par_voice.language.parser import Parser
from par_voice.language.reading import Reading
from par_voice.speech.vosk_check import cross_check
from par_voice.speech.vosk_grammar import phrase_sentences, rival_sentences, roster_sentences

_log = logging.getLogger(__name__)

_UNKNOWN_WORDS = ("[unk]", "<unk>", "<UNK>")  # models differ on how they spell it
_VITAL_WORDS = ("par", "mayday", "accounted")


class VoskRecogniser:
    """Decodes each transmission twice: held to the phrases and the roster, and freely."""

    def __init__(self, roster: Roster, grammar: Grammar, model: Path | None = None) -> None:
        self._decoder = Decoder(find_model(model))
        self._phrases = phrase_sentences(grammar)
        self.missing_words: set[str] = set()
        self._listen_for(Parser(roster, grammar))

    def follow(self, roster: Roster) -> None:
        parser, _ = self._listening
        if roster != parser.roster:
            self._listen_for(Parser(roster, parser.grammar))

    def hear(self, samples: Samples) -> Reading:
        parser, sentences = self._listening
        free = self._decoder.decode(samples)
        if not free:  # a grammar would find phrases even in noise
            return Reading("")
        return cross_check(free, self._decoder.decode(samples, sentences), parser)

    def _listen_for(self, parser: Parser) -> None:
        units, directory = parser.roster.units, parser.directory
        names = (name for unit in units for name in (unit.name, *unit.aliases, unit.assignment))
        needed = {*" ".join(map(spoken, names)).casefold().split(), *_VITAL_WORDS}
        missing = {word for word in needed if not self._decoder.knows(word)} - self.missing_words
        if missing:
            self.missing_words |= missing
            _log.warning(
                "The Vosk model lacks these words, and can never hear them: %s. "
                "Give the units aliases in words that it has, or use a larger English model.",
                ", ".join(sorted(missing)),
            )
        sentences = self._phrases | roster_sentences(directory) | rival_sentences(directory)
        # One assignment, so that a transmission being heard sees a parser and its own grammar.
        self._listening = parser, self._decoder.grammar(sentences)


class Decoder:
    """The Vosk library and one model."""

    def __init__(self, folder: Path) -> None:
        try:
            import vosk
        except (ImportError, OSError) as error:
            raise BadInput(f"Vosk did not load ({error}). Run: pip install vosk") from None
        vosk.SetLogLevel(-2)
        self._recogniser = vosk.KaldiRecognizer
        try:
            self._model = vosk.Model(str(folder))  # given a path, it never goes online
        except Exception:  # the library raises nothing narrower
            raise BadInput(f"{folder} is a damaged Vosk model. Unpack it again.") from None

    def knows(self, word: str) -> bool:
        return bool(self._model.vosk_model_find_word(word) >= 0)

    def grammar(self, sentences: set[str]) -> str:
        # Vosk would drop only the word that it lacks, and so join words that were never joined.
        words = {word for sentence in sentences for word in sentence.split()}
        known = set(filter(self.knows, words))
        kept = sorted(sentence for sentence in sentences if known.issuperset(sentence.split()))
        return json.dumps([*kept, *filter(self.knows, _UNKNOWN_WORDS)], ensure_ascii=False)

    def decode(self, samples: Samples, grammar: str | None = None) -> list[str]:
        """The words, less any that the model marks as unknown."""
        recogniser = self._recogniser(self._model, RATE, *filter(None, [grammar]))
        recogniser.AcceptWaveform((np.clip(samples, -1, 1) * 32767).astype("<i2").tobytes())
        words = json.loads(recogniser.FinalResult())["text"].split()
        return [word for word in words if word not in _UNKNOWN_WORDS]


def find_model(model: Path | None) -> Path:
    """The one unpacked model that is, or is inside, the folder given or `models/`."""
    places = [model] if model else [Path("models"), bundled("models")]
    for place in places:
        found: list[Path] = []
        with suppress(OSError):
            found = [place] if _is_model(place) else sorted(filter(_is_model, place.iterdir()))
        if len(found) > 1:
            names = ", ".join(folder.name for folder in found)
            raise BadInput(f"{place} holds several Vosk models: {names}. Choose one with --model.")
        if found and not any(found[0].glob("**/Gr.fst")):
            raise BadInput(
                f"{found[0]} has a static graph, so it would ignore the roster and the phrases. "
                'Use a Vosk model with "small" or "lgraph" in its name.'
            )
        if found:
            return found[0]
    raise BadInput(
        f"There is no Vosk model in {places[0]}. "
        "Unpack an English one there, or give its folder with --model."
    )


def _is_model(folder: Path) -> bool:
    return (folder / "am" / "final.mdl").is_file() or (folder / "final.mdl").is_file()
