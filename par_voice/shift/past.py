"""The incidents in a station's folder, each with its report, its spreadsheets and its playback."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from par_voice.board.http_limits import NotFound
from par_voice.errors import BadInput
from par_voice.incident.terms.actions import Refused
from par_voice.journal.cover import read_cover
from par_voice.journal.reader import is_incident
from par_voice.review.replay.playback import Playback
from par_voice.review.replay.replay import Options, replay
from par_voice.review.review import Review
from par_voice.shift.shift import Shift

_MOST_PLAYBACKS = 4
_MOST_WAITING = 8  # each holds one of the threads that also answer the live board


class _BesideTheLive(Playback):
    """Somebody who is watching a past incident must still learn of a present alarm."""

    def __init__(self, review: Review, live: Shift) -> None:
        super().__init__(review)
        self._title = review.title
        self._live = live

    def state(self) -> dict[str, Any]:
        return {**super().state(), "title": self._title}

    def warnings(self) -> Sequence[str]:
        with self._live.held() as (incident, _):
            alarms = [alert.reason for alert in incident.live_alerts if alert.kind.urgent]
        live = (f"LIVE, not in this replay: {alarm} Go to the live board." for alarm in alarms)
        return [*live, *super().warnings()]


class Past:
    def __init__(self, folder: Path, phrases: Sequence[Path] = ()) -> None:
        self._folder = folder
        self._options = Options(phrases=phrases, keep_audio=True)
        self._playbacks: dict[str, Playback] = {}
        self._one_at_a_time = threading.Lock()  # the recogniser needs the processor more
        self._places = threading.Semaphore(_MOST_WAITING)

    def listed(self) -> list[dict[str, Any]]:
        """The latest first. One that cannot be read is listed with the reason."""
        return [_cover(folder) for folder in sorted(self._folders(), reverse=True)]

    @contextmanager
    def reviewing(self, id: str) -> Iterator[Review]:
        # An id is only ever compared with the names that are there.
        folder = next((folder for folder in self._folders() if folder.name == id), None)
        if folder is None:
            raise NotFound("There is no such incident.")
        if not self._places.acquire(blocking=False):
            raise Refused("Other reports are being made. Try again in a moment.")
        try:
            with self._one_at_a_time:
                yield replay([folder], None, None, self._options)
        finally:
            self._places.release()

    def playback(self, id: str, live: Shift) -> Playback:
        if id == live.open_incident:
            raise Refused("That incident is still open. It can be played once it has ended.")
        if playback := self._playbacks.get(id):
            return playback
        with self.reviewing(id) as review:
            playback = self._playbacks.get(id) or _BesideTheLive(review, live)
            self._playbacks = dict([*self._playbacks.items(), (id, playback)][-_MOST_PLAYBACKS:])
        return playback

    def _folders(self) -> Iterator[Path]:
        return filter(is_incident, self._folder.glob("*"))


def _cover(folder: Path) -> dict[str, Any]:
    try:
        return {"id": folder.name, **asdict(read_cover(folder))}
    except BadInput as error:
        return {"id": folder.name, "name": "", "error": str(error)}
