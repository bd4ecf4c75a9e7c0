"""Plays recordings on their true clock: each transmission, in the order that they ended."""

import heapq
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, pairwise
from pathlib import Path

import numpy as np

from par_voice.audio.burst import Burst, has_voice
from par_voice.audio.cutter import KEY_UP_PAUSE, Cutter
from par_voice.audio.decode import Lane, Warn, read_blocks
from par_voice.audio.idle import FRAME, Meter, loudness
from par_voice.audio.lanes import find_lanes, lane_name
from par_voice.audio.sound import RATE, Samples, joined
from par_voice.errors import BadInput
from par_voice.review.recordings.gather import first_of
from par_voice.review.recordings.recorders import Recording
from par_voice.review.recordings.runs import missing_archives, runs
from par_voice.review.review import Gap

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
        self._names = {each.talkgroup: each.name for each in recordings if each.name}
        self._lane_names: dict[tuple[Path, Lane], str] = {}

    def __iter__(self) -> Iterator[Sound]:
        for gap in missing_archives(self._recordings):
            self._note(gap, gap.reason)
        waiting = deque(runs(self._lanes()))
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

    def _lanes(self) -> list[Recording]:
        """A file that carries several channels is played once for each."""
        played, several = [], []
        for recording in self._recordings:
            try:
                lanes = find_lanes(recording.path, recording.tracks)
            except BadInput:  # playing it will say what is wrong
                lanes = [Lane()]
            for lane in lanes:
                flagged = recording.emergency and lane == lanes[0]
                played.append(replace(recording, lane=lane, emergency=flagged))
                if len(lanes) > 1:
                    self._lane_names[recording.path, lane] = lane_name(lane, recording.tracks)
            several += [recording.path] * (len(lanes) > 1)
        if several:
            self._warn(
                f"The sides or tracks of {first_of(several)} differ. Each is heard as a channel "
                "of its own, and all count for this incident."
            )
        return played

    def _note(self, gap: Gap, warning: str) -> None:
        if gap not in self.gaps:  # as it is, from the file's other side
            self._warn(warning)
            self.gaps.append(gap)

    def _blocks(self, recording: Recording) -> Iterator[Samples]:
        """A file's sound. What it lacks becomes a gap, and does not stop the others."""
        length, faults = 0, [recording.fault] if recording.fault else []
        if not faults:
            try:
                for block in read_blocks(recording.path, faults.append, recording.lane):
                    length += len(block)
                    self.reached = max(self.reached, recording.start + length / RATE)
                    yield block
            except BadInput as error:
                if len(self._recordings) == 1:
                    raise
                faults.append(str(error))
        for fault in faults:
            lost = min(recording.end, recording.start + length / RATE)
            following = (r.start for r in self._recordings if r.archive and r.start > lost)
            end = next(following, recording.end) if recording.archive else recording.end
            self._note(Gap(lost, end, fault), fault if length else f"Skipped: {fault}")
            self.reached = self.reached if length else max(self.reached, recording.end)

    def _sound(self, recording: Recording, burst: Burst, offset: float, radio: str | None) -> Sound:
        talkgroup = recording.talkgroup
        name = self._names.get(talkgroup, talkgroup) if talkgroup else recording.name
        channel = f"{name} {self._lane_names.get((recording.path, recording.lane), '')}".strip()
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
        """The emergency flag belongs to the call, and names a radio only if no other spoke."""
        stream = self._key_ups(recording)
        if recording.emergency:
            radio = recording.only_radio
            nothing = Burst(0.0, 0.0, np.zeros(0, np.float32))
            first = next(stream, None)
            if first and first.radio == radio and (radio or len(recording.key_ups) == 1):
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
            bursts = _cut(blocks, Cutter(KEY_UP_PAUSE))
            for burst in _as_one(bursts) if key_up.radio and recording.noted else bursts:
                clock = offset + burst.end
                yield self._sound(recording, burst, offset, key_up.radio)


def _cut(blocks: Iterator[Samples], cutter: Cutter) -> Iterator[Burst]:
    for block in blocks:
        yield from cutter.feed(block)
    yield from cutter.flush()


def _as_one(bursts: Iterator[Burst]) -> Iterator[Burst]:
    """The recorder says that one radio sent them all, so a later "except" must reach back."""
    parts = list(bursts)
    # A key-up that is noted early begins with the end of the last speaker's hiss.
    if len(parts) > 1 and not (parts[0].emergency or has_voice(parts[0].samples)):
        del parts[0]
    return (replace(part, goes_on=part is not parts[-1]) for part in parts)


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
