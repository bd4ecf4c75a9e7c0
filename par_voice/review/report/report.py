"""The after-action report: one page that holds its own pictures and sound."""

from base64 import b64encode
from bisect import bisect_right
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from par_voice.audio.sound import from_wav, to_mp3
from par_voice.incident.terms.events import Acted, Alert, Status, StatusChanged
from par_voice.incident.terms.message_meaning import meaning
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.sentence_parts import clock, people
from par_voice.review.findings.alarm_findings import MAYDAY_WITHIN
from par_voice.review.findings.corrections import Mend, accuracy
from par_voice.review.findings.findings import PAR_WITHIN, findings
from par_voice.review.findings.grades import span
from par_voice.review.findings.mayday_story import stories
from par_voice.review.findings.time_inside import grouped, time_inside
from par_voice.review.report.spreadsheet import is_uncertain
from par_voice.review.report.timeline import Timeline
from par_voice.review.report.whole_file import written_whole
from par_voice.review.review import Review

_BATCH = 16  # clips in memory at once
_PIECES = 40  # of the template's own, which are tiny, in each that is given out

Progress = Callable[[float, float], None]


def write_report(review: Review, path: Path, progress: Progress = lambda done, total: None) -> None:
    with written_whole(path) as file:
        file.writelines(report_page(review, progress))


def report_page(review: Review, progress: Progress = lambda done, total: None) -> Iterator[str]:
    """The page in pieces, so that its sound is never all in memory."""
    pages = Environment(
        loader=PackageLoader("par_voice.review.report", "page"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(clock=clock, span=span, meaning=meaning, people=people)
    pages.tests.update(uncertain=is_uncertain, transmission=lambda x: isinstance(x, Transmission))
    pages.tests.update(alert=lambda thing: isinstance(thing, Alert))
    pages.tests.update(mayday=lambda kind: kind.startswith("mayday_"))
    traffic = review.traffic
    times = [each.at for each in traffic]
    log: list[Transmission | Alert | Acted] = [*traffic, *review.alerts]
    log += review.each(Acted)
    changes = review.each(StatusChanged)
    missing = [change for change in changes if change.status is Status.MISSING]
    pages.globals.update(
        review=review,
        traffic=traffic,
        log=sorted(log, key=lambda each: each.at),
        findings=findings(review),
        timeline=Timeline(review),
        accuracy=accuracy(review) if review.live else None,
        maydays=stories(review),
        people=grouped(time_inside(review)),
        heard=lambda at: _ended_at(traffic, times, at),
        by_clip={each.clip: each for each in traffic if each.clip},
        # What was last heard of a crew, even if a person had the last word.
        last_clips={(c.roll_call, c.unit): c.clip for c in changes if c.clip},
        first_missing={(c.roll_call, c.unit): c.at for c in missing[::-1]},
        went_stale={(c.roll_call, c.unit): c.at for c in changes if c.stale},
        clips=_clips(review, progress),
        Mend=Mend,
        PAR_WITHIN=PAR_WITHIN,
        MAYDAY_WITHIN=MAYDAY_WITHIN,
    )
    pieces = pages.get_template("report.html").stream()
    pieces.enable_buffering(_PIECES)
    return pieces


def _ended_at(
    traffic: list[Transmission], times: list[float], at: float | None
) -> Transmission | None:
    """The transmission that ended at this very moment, if one did."""
    place = 0 if at is None else bisect_right(times, at)
    return traffic[place - 1] if place and times[place - 1] == at else None


def _clips(review: Review, progress: Progress) -> Iterator[tuple[int, str]]:
    """Each clip as base64 MP3, made as the page is written."""

    def encode(clip: int) -> str:
        wav = review.audio(clip)
        if not wav or not len(samples := from_wav(wav)):
            return ""
        gain = 0.8 / max(float(np.abs(samples).max()), 0.02)  # recorders' levels differ widely
        return b64encode(to_mp3(samples * gain)).decode()

    clips = [each.clip for each in review.traffic if each.clip]
    with ThreadPoolExecutor(2) as pool:
        for start in range(0, len(clips), _BATCH):
            batch = clips[start : start + _BATCH]
            yield from zip(batch, pool.map(encode, batch), strict=True)
            progress(start + len(batch), len(clips))
