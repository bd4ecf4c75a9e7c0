"""Measures a new adapter and confidence model on held-out speech, through fresh channels."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein

from par_voice.audio.cutter import Cutter
from par_voice.audio.decode import read_blocks
from par_voice.audio.sound import RATE, Samples
from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind
from par_voice.speech import verdict
from par_voice.speech.claims import Sort
from par_voice.speech.confidence import FITTED, Confidence
from par_voice.speech.front_end import holds_speech
from par_voice.speech.moonshine import MoonshineRecogniser
from training.corpus import Clip, at_listening_rate, words
from training.examples import Example, Witness, examples, roster_for
from training.material import Airwaves, Material

_CLIPS = 600
_SAMPLE = 60  # clips, for the measures of roughness
_URGENT = {*CALLS_FOR_HELP, Kind.PAR_NEGATIVE, Kind.EVACUATION}


class Feed(NamedTuple):
    hours: float  # of speech
    alarms: list[float]  # for each key-up, the chance given to its likeliest alarm
    a_word: list[float]  # for each key-up, the model's log probability for a word


def report(held_out: Material, recogniser: MoonshineRecogniser, ordinary: Path, work: Path) -> None:
    confidence, airwaves = Confidence(work / FITTED.name), Airwaves(held_out, seed=2)
    claims = list(examples(airwaves, recogniser, _CLIPS, seed=2))
    feed = listen_to(ordinary, recogniser, confidence)
    print_calibration(claims, confidence)
    print_roughness(held_out.clips["prose"], airwaves, recogniser, feed)
    draw(claims, feed, confidence, work / "alarms.png")


def listen_to(folder: Path, recogniser: MoonshineRecogniser, confidence: Confidence) -> Feed:
    recogniser.follow(roster_for([], Random(0)))
    hours, alarms, a_word = 0.0, [], []
    for samples in _key_ups(folder):
        if holds_speech(samples) and (field := recogniser.field(samples)):
            verdict.verdict(field, witness := Witness())
            asked = [(c, e) for c, e in witness.asked if _URGENT & set(c.kinds)]
            alarms.append(max((confidence.of(c.sort, e) for c, e in asked), default=0.0))
            a_word.append(field.free.a_word)
            hours += len(samples) / RATE / 3600
    return Feed(hours, alarms, a_word)


def print_calibration(claims: Sequence[Example], confidence: Confidence) -> None:
    """A chance of 0.8 should come true eight times in ten."""
    edges = [0, 0.1, 0.5, 0.8, verdict.TO_CREDIT, 1.01]
    for sort in Sort:
        pairs = np.array(
            [(confidence.of(sort, c.evidence), c.true) for c in claims if c.sort is sort]
        )
        bands = np.digitize(pairs[:, 0], edges)
        for band in sorted(set(bands)):
            chances, true = pairs[bands == band].T
            print(
                f"{sort}: said {chances.mean():.3f}, and {true.sum():.0f} of {len(true)} were true"
            )


def print_roughness(
    prose: list[Clip], airwaves: Airwaves, recogniser: MoonshineRecogniser, feed: Feed
) -> None:
    """The simulated channel should leave the model as unsure of its words as real radio does."""
    print("Real feeds: log probability of a word, quartiles", _quartiles(feed.a_word))
    for kind in ("plain", "analog", "digital", "harsh"):
        sure, errors, total = [], 0, 0
        for clip in Random(0).sample(prose, min(_SAMPLE, len(prose))):
            field = recogniser.field(at_listening_rate(airwaves.channel.transmit(clip.sound, kind)))
            said, heard = words(clip.text), words(field.free.text if field else "")
            sure += [field.free.a_word] if field else []
            errors, total = errors + Levenshtein.distance(said, heard), total + len(said)
        print(f"People, {kind}: quartiles {_quartiles(sure)}, word errors {errors / total:.1%}")


def draw(claims: Sequence[Example], feed: Feed, confidence: Confidence, out: Path) -> None:
    from matplotlib.figure import Figure

    def chances(of: Sequence[Example]) -> np.ndarray:
        return np.array([confidence.of(each.sort, each.evidence) for each in of])

    alarms = chances(
        [c for c in claims if c.true and c.sort is Sort.ALARM and _URGENT & {*c.kinds}]
    )
    reports = [c for c in claims if c.sort is Sort.CREDIT and c.kinds == (Kind.PAR_REPORT,)]
    right, wrong = (chances([c for c in reports if c.true == true]) for true in (True, False))

    def alarm_point(least: float) -> tuple[float, float]:
        return sum(a >= least for a in feed.alarms) / feed.hours, 100 * np.mean(alarms < least)

    def credit_point(least: float) -> tuple[float, float]:
        return 100 * (wrong >= least).sum() / len(reports), 100 * np.mean(right < least)

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    panels = [
        (alarm_point, {"sounds": verdict.TO_SOUND, "asks": verdict.TO_ASK_OF_AN_ALARM}, 0.01),
        (credit_point, {"credits": verdict.TO_CREDIT}, 0.5),
    ]
    titles = [
        ("Alarms", "False, for each hour of real speech", "True ones missed (%)"),
        ("PAR reports", "Wrong ones credited (% of all)", "Right ones asked again (%)"),
    ]
    for axes, (point, marks, lowest), names in zip(
        figure.subplots(1, 2), panels, titles, strict=True
    ):
        axes.plot(*zip(*map(point, np.linspace(lowest, 0.995, 300)), strict=True))
        axes.set(title=names[0], xlabel=names[1], ylabel=names[2])
        axes.grid(alpha=0.3)
        for name, least in marks.items():
            print(f"{names[0]}, {name} at {least}: ({point(least)[0]:.1f}, {point(least)[1]:.1f})")
            axes.plot(*point(least), "o", color="firebrick")
            axes.annotate(f"{name} at {least}", point(least), (8, 8), textcoords="offset points")
    figure.savefig(out, dpi=110)


def _key_ups(folder: Path) -> Iterator[Samples]:
    for path in sorted(folder.iterdir()):
        cutter = Cutter()
        for block in read_blocks(path, print):
            yield from (burst.samples for burst in cutter.feed(block))
        yield from (burst.samples for burst in cutter.flush())


def _quartiles(values: Sequence[float]) -> str:
    return ", ".join(f"{each:.2f}" for each in np.percentile(values, (25, 50, 75)))
