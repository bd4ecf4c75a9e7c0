"""A department's choices: when a PAR is due, and how long a crew may stay silent."""

import math
from dataclasses import dataclass, fields

from par_voice.incident.terms.messages import Trigger


@dataclass(frozen=True)
class Policy:
    """The defaults are the `default` preset. No published procedure gives the seconds."""

    name: str = "default"
    team: str = "RIC"  # what the department calls its rescue crew
    count_required: bool = False
    triggers: tuple[Trigger, ...] = tuple(t for t in Trigger if t is not Trigger.REHAB)
    next_steps: tuple[str, ...] = (  # shown with every call for the rescue crew
        "Call the next alarm",
        "Take a PAR of everyone",
        "Delegate accountability",
    )

    # Zero turns any of these four off.
    interval_minutes: float = 20  # a PAR is due at each multiple
    elapsed_minutes: float = 10  # elapsed time is announced until "under control"
    work_minutes: float = 20  # the board flags a crew that has been inside for longer
    rest_minutes: float = 10  # the board shows a crew in rehab as rested after this

    overdue_seconds: float = 30  # after a roll call's last progress
    deploy_seconds: float = 60  # after its last progress, or after a unit's first call
    last_call: int = 3  # this many calls by name start the shorter wait below
    last_call_seconds: float = 10
    answer_seconds: float = 15  # how long after a call a nameless answer is that unit's
    correction_seconds: float = 120  # how long after closing a roll call can be corrected
    keep_seconds: float = 120  # asking again in an open roll call keeps answers newer than this
    follow_seconds: float = 30  # how long a conversation, or a guess at what was said, is kept
    remind_seconds: float = 60  # between reminders that a PAR is due

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            value = getattr(self, name)
            if name.endswith("_minutes") and not (value == 0 or 0.1 <= value < math.inf):
                raise ValueError(f"{name} must be 0 (off), or 0.1 or more")
            if name.endswith(("_seconds", "_call")) and not 1 <= value < math.inf:
                raise ValueError(f"{name} must be 1 or more")
        if self.overdue_seconds > self.deploy_seconds:
            raise ValueError("overdue_seconds must not be more than deploy_seconds")
