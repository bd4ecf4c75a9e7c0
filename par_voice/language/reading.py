"""What one transmission's words come to."""

from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.terms.messages import Message


class OrderKind(StrEnum):
    START_PAR = "start_par"
    STATUS = "status"
    WHO_IS_MISSING = "who_is_missing"
    CONFIRM = "confirm"
    ACKNOWLEDGE = "acknowledge"
    REPEAT = "repeat"
    CLOSE_PAR = "close_par"
    YES = "yes"
    CANCEL = "cancel"
    UNCLEAR = "unclear"  # the wake word, then nothing that is an order


@dataclass(frozen=True)
class Order:
    """Words addressed to the assistant, after its wake word."""

    kind: OrderKind
    unit: str | None = None
    area: str | None = None
    count: int | None = None
    sure: bool = True


@dataclass(frozen=True)
class Reading:
    text: str
    messages: tuple[Message, ...] = ()
    order: Order | None = None  # beside an order, the only messages are of trouble
    doubtful: bool = False
