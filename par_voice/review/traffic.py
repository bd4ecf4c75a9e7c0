"""Plays recordings on their true clock: each transmission, in the order that they ended."""

import heapq
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np

from par_voice.audio.burst import Burst
from par_voice.audio.cutter import KEY_UP_PAUSE, Cutter
from par_voice.audio.decode import Warn, read_blocks
from par_voice.audio.idle import FRAME, Meter, loudness
from par_voice.audio.sound import RATE, Samples, joined
from par_voice.errors import BadInput
from par_voice.review.recorders import Recording
from par_voice.review.review import Gap

# An archive's name gives only the minute, so files within one of each other run on.
_RUNS_ON = 60.0
_QUIET = 25  # dB under the loudest sound nearby


@dataclass(frozen=True, eq=False)
class Sound:
    """One transmission, before it is recognised."""

    start: float
    end: float
    samples: Samples
    channel: str
    radio: str | None = None
    emergency: bool = False
    goes_on: bool = False  # the channel's next sound is more of the same key-up


class Traffic:
    """Decodes as it is read, with only the files that overlap open at once."""

    def __init__(self, recordings: list[Recording], warn: Warn) -> None:
        self.gaps: list[Gap] = []
        self.reached = recordings[0].start  # the latest moment decoded so far
        self._recordings = recordings
        self._warn = warn
        names = {each.talkgroup: each.name for each in recordings if each.name}
        self._channel = {
            each.path: names.get(each.talkgroup, each.talkgroup) if each.talkgroup else each.name
            for each in recordings
        }

    def __iter__(self) -> Iterator[Sound]:
        waiting = deque(self._runs())
        playing: list[tuple[float, int, Sound, Iterator[Sound]]] = []
        order = count()
        while waiting or playing:
            if waiting and (not playing or waiting[0][0].start <= playing[0][0]):
                run = waiting.popleft()
                stream = self._continuous(run) if run[0].continuous else self._call(run[0])
            else:
                _, _, sound, stream = heapq.heappop(playing)
                yield sound
            if following := next(stream, None):
                heapq.heappush(playing, (following.end, next(order), following, stream))

    def _runs(self) -> list[list[Recording]]:
        """Continuous files that follow on share a run, so that no word is split between two."""
        runs: list[list[Recording]] = []
        latest: dict[str, list[Recording]] = {}
        for recording in self._recordings:
            run = latest.get(recording.talkgroup) if recording.continuous else None
            slack = min(_RUNS_ON, run[-1].key_ups[0].seconds / 30) if run else 0
            if run and -slack <= recording.start - run[-1].end <= 1:
                run.append(recording)
                continue
            if run and recording.archive and not run[-1].fault:
                self._between_archives(run[-1], recording)
            runs.append([recording])
            if recording.continuous:
                latest[recording.talkgroup] = runs[-1]
        return runs

    def _between_archives(self, earlier: Recording, later: Recording) -> None:
        if later.start - earlier.end > _RUNS_ON:
            reason = (
                f"{earlier.path} ends {(later.start - earlier.end) / 60:.0f} min before the next "
                "file begins. A file is missing, or its silence was cut and the timers are "
                "unreliable."
            )
            self._warn(reason)
            self.gaps.append(Gap(earlier.end, later.start, reason))

    def _blocks(self, recording: Recording) -> Iterator[Samples]:
        """A file's sound. What it lacks becomes a gap, and does not stop the others."""
        length, faults = 0, [recording.fault] if recording.fault else []
        if not faults:
            try:
                for block in read_blocks(recording.path, faults.append):
                    length += len(block)
                    self.reached = max(self.reached, recording.start + length / RATE)
                    yield block
            except BadInput as error:
                if len(self._recordings) == 1:
                    raise
                faults.append(str(error))
        for fault in faults:
            self._warn(fault if length else f"Skipped: {fault}")
            lost = min(recording.end, recording.start + length / RATE)
            following = (r.start for r in self._recordings if r.archive and r.start > lost)
            end = next(following, recording.end) if recording.archive else recording.end
            self.gaps.append(Gap(lost, end, fault))
            self.reached = self.reached if length else max(self.reached, recording.end)

    def _sound(self, recording: Recording, burst: Burst, offset: float, radio: str | None) -> Sound:
        channel = self._channel[recording.path]
        start, end, radio = burst.start + offset, burst.end + offset, burst.radio or radio
        return Sound(start, end, burst.samples, channel, radio, burst.emergency, burst.goes_on)

    def _continuous(self, run: list[Recording]) -> Iterator[Sound]:
        cutter, fed, offset = Cutter(), 0.0, run[0].start
        for recording in run:
            if recording.key_ups[0].repeat:
                continue
            offset = max(offset, recording.start - fed)
            radio = recording.key_ups[0].radio
            began = quiet_since = fed
            longest_quiet = 0.0
            for block in self._blocks(recording):
                fed += len(block) / RATE
                for burst in cutter.feed(block):
                    longest_quiet = max(longest_quiet, burst.start - quiet_since)
                    quiet_since = burst.end
                    yield self._sound(recording, burst, offset, radio)
            on_air = fed if cutter.open_since is None else cutter.open_since
            if _silence_seems_cut(fed - began, max(longest_quiet, on_air - quiet_since)):
                self._warn(
                    f"{recording.path} is hardly ever quiet, so its silence seems to have been "
                    "cut out. The timers are unreliable: real waits were longer than shown."
                )
        for burst in cutter.flush():
            yield self._sound(recording, burst, offset, radio)

    def _call(self, recording: Recording) -> Iterator[Sound]:
        """The emergency flag belongs to the call, and goes with whoever began it."""
        stream = self._key_ups(recording)
        if recording.emergency:
            radio = recording.key_ups[0].radio
            nothing = Burst(0.0, 0.0, np.zeros(0, np.float32))
            first = next(stream, None)
            if first and first.radio == radio:
                yield replace(first, emergency=True)
            else:
                flag = self._sound(recording, nothing, recording.start, radio)
                yield replace(flag, emergency=True)
                yield from filter(None, [first])
        yield from stream

    def _key_ups(self, recording: Recording) -> Iterator[Sound]:
        first, *others = recording.key_ups
        if not others:  # nothing to split, so nothing need be held
            pieces = [self._blocks(recording)]
        else:
            sound = joined(list(self._blocks(recording)))
            edges = [0, *(_handover(sound, key_up.position) for key_up in others), len(sound)]
            edges = [min(edges[place:]) for place in range(len(edges))]
            pieces = [iter([sound[start:stop]]) for start, stop in pairwise(edges)]
        clock = first.start
        for key_up, blocks in zip(recording.key_ups, pieces, strict=True):
            if key_up.repeat:
                continue
            offset = max(key_up.start, clock)
            for burst in _cut(blocks, Cutter(KEY_UP_PAUSE)):
                clock = offset + burst.end
                yield self._sound(recording, burst, offset, key_up.radio)


def _cut(blocks: Iterator[Samples], cutter: Cutter) -> Iterator[Burst]:
    for block in blocks:
        yield from cutter.feed(block)
    yield from cutter.flush()


def _handover(sound: Samples, position: float) -> int:
    """The sample at which one speaker gives way to the next.

    Older versions of trunk-recorder note a position up to a second before the sound gets there,
    in the middle of the last word. So take the first quiet moment from there on: any later one
    might be the pause after the next speaker's call sign.
    """
    noted = min(len(sound), round(position * RATE))
    start = max(0, noted - 4 * FRAME)
    frames = loudness(Meter().feed(sound[start : noted + round(1.1 * RATE)]))
    if len(frames) < 10:
        return noted
    moments = np.convolve(frames, np.ones(5) / 5, "valid")
    if moments.min() > frames.max() - _QUIET:
        return noted
    quiet = moments <= max(frames.max() - _QUIET, moments.min() + 6)
    return max(noted, start + (int(quiet.argmax()) + 4) * FRAME)


def _silence_seems_cut(seconds: float, longest_quiet: float) -> bool:
    """Even a busy channel rests, and the longer the recording, the longer its longest rest."""
    return seconds >= 15 and longest_quiet < (5 if seconds >= 300 else 1.5)
