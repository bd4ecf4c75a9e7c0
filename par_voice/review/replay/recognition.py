"""Recognises several transmissions at once, with the results of doing them one by one."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import islice

from par_voice.incident.terms.roster import Roster
from par_voice.language.reading import Reading
from par_voice.review.recordings.key_ups import Sound
from par_voice.speech.recogniser import Recogniser

_WORKERS = min(4, os.cpu_count() or 1)
_LOOK_AHEAD = 3 * _WORKERS


def recognised(
    sounds: Iterable[Sound], recogniser: Recogniser, roster: Callable[[], Roster]
) -> Iterator[tuple[Sound, Reading]]:
    """Each sound with its reading, against the roster as the ones before it have left it."""

    def read(sound: Sound) -> Reading:
        return recogniser.hear(sound.samples) if len(sound.samples) else Reading("")

    waiting, followed = iter(sounds), roster()
    ahead: deque[tuple[Sound, Future[Reading]]] = deque()
    pool = ThreadPoolExecutor(_WORKERS, "recognise")
    try:
        while True:
            if roster() != followed:
                # What was read ahead was read against the old roster, so it is read again.
                wait([future for _, future in ahead if not future.cancel()])
                recogniser.follow(followed := roster())
                ahead = deque((sound, pool.submit(read, sound)) for sound, _ in ahead)
            for sound in islice(waiting, _LOOK_AHEAD - len(ahead)):
                ahead.append((sound, pool.submit(read, sound)))
            if not ahead:
                return
            sound, future = ahead.popleft()
            yield sound, future.result()
    finally:
        pool.shutdown(cancel_futures=True)
