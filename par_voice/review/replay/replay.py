"""Plays recordings, transcripts or an incident folder through the rules."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile
from pathlib import Path

from par_voice.audio.sound import to_wav
from par_voice.errors import BadInput
from par_voice.files import transcript
from par_voice.incident.terms.messages import Transmission
from par_voice.incident.terms.policy import Policy
from par_voice.incident.terms.roster import Roster
from par_voice.incident.terms.sentence_parts import clock
from par_voice.journal.entries import Heard, RanOut, Setup, Ticked
from par_voice.journal.reader import is_incident
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.parser import Parser
from par_voice.review.recordings.choice import Choice
from par_voice.review.recordings.gather import gather
from par_voice.review.recordings.key_ups import Traffic
from par_voice.review.recordings.name_pattern import NamePattern
from par_voice.review.recordings.recorders import Recording
from par_voice.review.recordings.repeats import mark_repeats
from par_voice.review.replay.clip_store import Clips
from par_voice.review.replay.from_journal import review_of_journal
from par_voice.review.replay.recognition import recognised
from par_voice.review.replay.through_the_rules import Hearing
from par_voice.review.review import Gap, Review
from par_voice.speech.long_key_up import LongKeyUps
from par_voice.speech.recogniser import Engine, open_recogniser

MOST_HOURS = 100


@dataclass(frozen=True)
class Options:
    choice: Choice = field(default_factory=Choice)
    phrases: Sequence[Path] = ()
    engine: Engine = Engine.MOONSHINE
    model: Path | None = None
    keep_audio: bool = False
    progress: Callable[[float, float], None] = lambda done, total: None  # in seconds of input
    doubts: Sequence[str] = ()  # about the roster, which become the review's first warnings


def replay(
    inputs: Sequence[Path],
    roster: Roster | None = None,
    policy: Policy | None = None,
    options: Options | None = None,
) -> Review:
    """An incident folder brings its own roster and policy. Raises BadInput."""
    options = options or Options()
    folders = [path for path in inputs if is_incident(path)]
    written = [path for path in inputs if transcript.is_transcript(path)]
    if folders and (len(inputs) > 1 or options.choice != Choice()):
        raise BadInput(
            f"{folders[0]} is an incident folder, which is replayed whole and alone. "
            "Leave out other inputs, --talkgroup, --from, --until and --pattern."
        )
    grammar = Grammar.load(options.phrases)
    if folders:
        return review_of_journal(folders[0], grammar)
    if written and len(written) < len(inputs):
        raise BadInput(f"{written[0]} is a transcript. Replay it apart from the recordings.")
    others = f" and {len(inputs) - 1} more" if len(inputs) > 1 else ""
    setup = Setup(roster or Roster(), policy or Policy())
    review = Review(inputs[0].resolve().name + others, setup, grammar)
    review.warnings += options.doubts
    hearing = Hearing(setup)
    (_read if written else _listen)(review, hearing, inputs, options)
    hearing.enter(Ticked(review.length))
    hearing.enter(RanOut(review.length))
    review.rows, review.board = hearing.finish()
    return review


def _read(review: Review, hearing: Hearing, paths: Sequence[Path], options: Options) -> None:
    """Several transcripts are several channels, on one clock."""
    if options.choice.talkgroups or options.choice.pattern:
        raise BadInput(f"{paths[0]} is a transcript. Leave out --talkgroup and --pattern.")
    since, until = options.choice.window(0.0, on_clock=False)
    lines = [
        (line.at - since, line.text, path.stem if len(paths) > 1 else "")
        for path, read in transcript.read_transcripts(paths, review.warnings.append).items()
        for line in read
        if since <= line.at <= until
    ]
    if not lines:
        raise BadInput(f"{paths[0]} has no line in that time. Mend --from or --until.")
    parser = Parser(review.setup.roster, review.grammar)
    review.length = max(at for at, _, _ in lines)
    for at, text, channel in sorted(lines, key=lambda line: line[0]):
        parser.follow(hearing.incident.roster)
        hearing.enter(
            Heard(at, Transmission(at, text, parser.read(text).messages, channel=channel))
        )
        options.progress(at, review.length)


def _listen(review: Review, hearing: Hearing, inputs: Sequence[Path], options: Options) -> None:
    recordings, since, until = _chosen(review, inputs, options.choice)
    expected = min(until, max(recording.end for recording in recordings)) - since
    options.progress(0.0, expected)
    recogniser = open_recogniser(review.setup.roster, review.grammar, options.engine, options.model)
    clips = Clips() if options.keep_audio else None
    traffic = Traffic(recordings, review.warnings.append)
    sounds = (s for s in takewhile(lambda s: s.end <= until, traffic) if s.end >= since)
    long_key_ups = LongKeyUps(review.grammar)
    for sound, piece in recognised(sounds, recogniser, lambda: hearing.incident.roster):
        reading = long_key_ups.settle(piece, hearing.incident.roster, sound.channel, sound.goes_on)
        transmission = Transmission(
            at=round(sound.end - since, 3),
            text=reading.text,
            messages=reading.messages,
            duration=round(sound.end - sound.start, 3),
            channel=sound.channel,
            radio=sound.radio,
            emergency=sound.emergency,
            doubtful=reading.doubtful,
            clip=clips.add(to_wav(sound.samples)) if clips and len(sound.samples) else None,
        )
        hearing.enter(Heard(transmission.at, transmission))
        options.progress(transmission.at, expected)
    if not hearing.incident.transmissions:
        review.warnings.append(
            f"Nothing was heard in {review.title}: it is silence or steady noise."
        )
    review.length = max(hearing.incident.now, min(until, traffic.reached) - since)
    review.gaps = [
        Gap(round(max(0, gap.start - since), 3), round(min(gap.end, until) - since, 3), gap.reason)
        for gap in sorted(traffic.gaps, key=lambda gap: gap.start)
        if gap.end >= since and gap.start <= until
    ]
    review.audio = clips.read if clips else review.audio


def _chosen(
    review: Review, inputs: Sequence[Path], choice: Choice
) -> tuple[list[Recording], float, float]:
    """The recordings to play, and the stretch of their clock that is the incident."""
    pattern = NamePattern(choice.pattern) if choice.pattern else None
    found = gather(inputs, pattern, review.warnings.append)
    recordings = choice.on_talkgroups(found.recordings)
    since, until = choice.window(recordings[0].start, found.on_clock)
    review.began = since if found.on_clock else None
    span = _span(recordings, found.on_clock)
    recordings = [each for each in recordings if each.end >= since and each.start < until]
    if not recordings:
        raise BadInput(f"Nothing was recorded in that time. The recordings run {span}.")
    if min(until, max(each.end for each in recordings)) - since > MOST_HOURS * 3600:
        raise BadInput(
            f"The recordings run {span}, over {MOST_HOURS} hours. "
            "Choose one incident with --from and --until."
        )
    recordings = mark_repeats(recordings)
    if repeats := sum(key_up.repeat for each in recordings for key_up in each.key_ups):
        review.warnings.append(f"Key-ups that were delivered twice, and count once: {repeats}.")
    return recordings, since, until


def _span(recordings: list[Recording], on_clock: bool) -> str:
    ends = recordings[0].start, max(each.end for each in recordings)
    if not on_clock:
        return f"for {clock(ends[1])}"
    return "from {:%Y-%m-%d %H:%M} to {:%Y-%m-%d %H:%M}".format(*map(datetime.fromtimestamp, ends))
