"""Listens to a fireground radio channel, offline, and keeps track of the roll call.

The names in `__all__` are the Python API. The packages beneath it are internal, and may change.
"""

from os import PathLike, environ
from pathlib import Path
from typing import TypedDict, cast

from par_voice.errors import BadInput

__all__ = ["Alert", "Answer", "BadInput", "Message", "Replay", "RollCall", "Transmission", "replay"]

# Unless it finds this when it is imported, onnxruntime keeps a device ID and reports to Microsoft.
environ.setdefault("ORT_DISABLE_TELEMETRY", "1")


class Message(TypedDict):
    kind: str
    unit: str | None
    count: int | None
    certain: bool


class Transmission(TypedDict):
    at: float
    text: str
    messages: list[Message]


class Answer(TypedDict):
    status: str
    count: int | None
    at: float | None
    basis: str | None


class RollCall(TypedDict):
    opened_at: float
    closed_at: float | None
    units: dict[str, Answer]


class Alert(TypedDict):
    at: float
    kind: str
    units: list[str]
    text: str


class Replay(TypedDict):
    transmissions: list[Transmission]
    roll_calls: list[RollCall]
    alerts: list[Alert]
    warnings: list[str]


def replay(
    first: str | PathLike[str],
    /,
    *others: str | PathLike[str],
    roster: str | PathLike[str] | None = None,
    policy: str | PathLike[str] = "default",
) -> Replay:
    """Give what `par-voice replay --json` prints for the same inputs. Raises BadInput.

    The inputs are recordings, a recorder's folder, transcripts, or an incident folder.
    """
    # Every command imports this module, so it must not bring in the whole product.
    from par_voice.files.policy import read_policy
    from par_voice.files.roster import read_roster
    from par_voice.review.replay import replay as play

    review = play(
        [Path(path) for path in (first, *others)],
        None if roster is None else read_roster(Path(roster)),
        read_policy(policy if isinstance(policy, str) else Path(policy)),
    )
    return cast(Replay, review.document())
