"""Listens to a fireground radio channel, offline, and keeps track of the roll call.

The names in `__all__` are the Python API. The packages beneath it are internal, and may change.
"""

from os import PathLike, environ
from pathlib import Path
from typing import TypedDict, cast

from par_voice.errors import BadInput

__all__ = [
    "Alert", "Answer", "BadInput", "Finding", "Message", "Replay", "RollCall", "Transmission",
    "replay",
]  # fmt: skip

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
    stale: bool


class RollCall(TypedDict):
    opened_at: float
    closed_at: float | None
    units: dict[str, Answer]


class Alert(TypedDict):
    at: float
    kind: str
    units: list[str]
    text: str


class Finding(TypedDict):
    kind: str
    grade: str
    at: float | None
    title: str
    detail: str
    units: list[str]


class Replay(TypedDict):
    transmissions: list[Transmission]
    roll_calls: list[RollCall]
    alerts: list[Alert]
    findings: list[Finding]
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
    from par_voice.files.roster import read_riding_list
    from par_voice.review.replay.replay import Options
    from par_voice.review.replay.replay import replay as play
    from par_voice.review.report.json_document import whole_document

    riding_list = None if roster is None else read_riding_list(Path(roster))
    review = play(
        [Path(path) for path in (first, *others)],
        riding_list.roster if riding_list else None,
        read_policy(policy if isinstance(policy, str) else Path(policy)),
        Options(doubts=riding_list.doubts if riding_list else ()),
    )
    return cast(Replay, whole_document(review))
