"""What the board needs of a live station or a playback. Any thread may call these methods."""

from collections.abc import Mapping, Sequence
from typing import Any, Protocol, runtime_checkable

from par_voice.incident.terms.actions import Action


class Desk(Protocol):
    def state(self) -> dict[str, Any]:
        """`status.board_json(incident, now)`, made while the incident is held still."""

    def act(self, action: Action, key: str) -> None:
        """Do the action, unless one with this key has been done. May raise `Refused`."""

    def audio(self, clip: int) -> bytes | None:
        """A transmission's sound as a WAV file, if it was kept."""

    def levels(self) -> Mapping[str, float | None]:
        """Each channel's level now, in dBFS. None for a channel that is dead."""

    def warnings(self) -> Sequence[str]:
        """Short lines on what ails the station now: a backlog, clipping, a full disk."""


@runtime_checkable
class Changing(Protocol):
    """A desk that passes from one incident to the next has a `board_id` in its state."""

    def act_on(self, board_id: str, action: Action, key: str) -> None:
        """As `act`, but refused unless that board is still the present one."""


@runtime_checkable
class Player(Protocol):
    """A desk that plays a recording also has these, and the board then shows its controls."""

    def playback(self) -> dict[str, Any]:
        """`paused`, `speed`, and `length` in seconds."""

    def pause(self, paused: bool) -> None: ...

    def set_speed(self, speed: float) -> None: ...

    def seek(self, at: float) -> None: ...
