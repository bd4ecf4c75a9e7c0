"""Goes from data to the radio adapter, the confidence model and the figures.

Each stage leaves its result in the work folder, and is passed over if that is already there.
"""

import argparse
import shutil
import sys
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from par_voice.errors import BadInput
from par_voice.incident.terms.roster import Roster
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.speech.confidence import FITTED
from par_voice.speech.moonshine import ADAPTER, MoonshineRecogniser
from training import speak
from training.corpus import Clip, index_of, read_corpus, write_corpus
from training.examples import examples, read_examples, write_examples
from training.fit import fit
from training.label import Teacher, labelled
from training.material import Airwaves, Material
from training.splice import human_words

_LONGEST_PROSE, _LONGEST_KEY_UP, _SHORTEST_KEY_UP = 7.0, 10.0, 0.7  # seconds
_TALK, _KOKORO = 500, 50  # sentences in a shard


def gather(data: Path, work: Path, start: Path, shards: int) -> None:
    def prose() -> list[Clip]:
        return [c for c in read_corpus(data, "librispeech") if c.seconds <= _LONGEST_PROSE]

    def words() -> Iterable[Clip]:
        numbers = read_corpus(data, "an4") + read_corpus(data, "digits")
        return human_words(numbers, read_corpus(data, "librispeech"))

    def radio() -> Iterable[Clip]:
        key_ups = read_corpus(data, "radio")
        pupil = MoonshineRecogniser(Roster(), Grammar.load(), adapter=start)
        return labelled(
            [c for c in key_ups if _SHORTEST_KEY_UP < c.seconds <= _LONGEST_KEY_UP],
            Teacher(data / "whisper").hear,
            lambda samples: pupil.hear(samples).text,
        )

    makers: dict[str, Callable[[], Iterable[Clip]]] = {
        "prose": prose,
        "words": words,
        "radio": radio,
    }
    for n in range(shards):
        makers[f"talk{n}"] = partial(speak.packaged_talk, n, _TALK, data / "piper")
    for n in range((shards + 1) // 2):
        makers[f"kokoro{n}"] = partial(speak.kokoro_talk, n, _KOKORO, data / "kokoro")
    for stem, make in makers.items():
        if _wanted(index_of(work, stem)):
            write_corpus(work, stem, make())


def run(options: argparse.Namespace) -> None:
    data, work = options.data, options.work
    gather(data, work, options.start, options.shards)
    adapter, claims = work / ADAPTER.name, work / "claims.jsonl"
    if _wanted(adapter):
        from training.adapter import train  # PyTorch is slow to import

        checkpoint = work / "checkpoint.npz"
        material = Material.read(data, work, held_out=False, drills=options.drill)
        start = checkpoint if checkpoint.exists() else options.start
        train(Airwaves(material, seed=0), start, options.minutes, options.rate, checkpoint)
        checkpoint.replace(adapter)
    held_out = Material.read(data, work, held_out=True)
    recogniser = MoonshineRecogniser(Roster(), Grammar.load(), adapter=adapter)
    if _wanted(claims):
        write_examples(claims, examples(Airwaves(held_out, seed=1), recogniser, options.clips, 1))
    fit(read_examples(claims), work / FITTED.name)
    if options.install:
        for path in (ADAPTER, FITTED):
            shutil.copyfile(work / path.name, path)
    if options.ordinary:
        from training.figures import report  # so is Matplotlib

        report(held_out, recogniser, options.ordinary, work)


def _wanted(result: Path) -> bool:
    print(f"{'Keeping' if result.exists() else 'Making'} {result}", flush=True)
    return not result.exists()


def main() -> None:
    parser = argparse.ArgumentParser("python -m training", description=__doc__)
    add = parser.add_argument
    add("data", type=Path, help="the corpora, as docs/training.md lays them out")
    add("work", type=Path, help="gets all that is made")
    add("--start", type=Path, default=ADAPTER, help="the adapter to carry on from")
    add("--minutes", type=float, default=68, help="of training")
    add("--rate", type=float, default=1.2e-3, help="of learning, at its highest")
    add("--shards", type=int, default=7, help=f"of {_TALK} synthetic sentences each")
    add("--clips", type=int, default=3000, help="to fit the confidence model on")
    add(
        "--drill", type=Path, action="append", default=[], help="a drill's folder to learn from too"
    )
    add("--ordinary", type=Path, help="real recordings with no alarm in them, for the figures")
    add("--install", action="store_true", help="put the results into the package")
    try:
        run(parser.parse_args())
    except BadInput as error:
        print(error, file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
