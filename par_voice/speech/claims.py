"""The things that may be claimed of a transmission, each as a test of a reading."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import StrEnum

from par_voice.incident.terms.messages import CALLS_FOR_HELP, Kind, Message
from par_voice.language.reading import Order, Reading

ALARMS = (*CALLS_FOR_HELP, Kind.PAR_NEGATIVE, Kind.EVACUATION, Kind.BENCHMARK)
ANSWERS_FOR_A_CREW = (Kind.PAR_REPORT, Kind.AFFIRMATION, Kind.COUNT)
Test = Callable[[Reading], bool]


class Sort(StrEnum):
    """Each sort of claim has weights of its own in the confidence model."""

    ALARM = "alarm"  # an alarm of some kind was given, whoever it is about
    GIST = "gist"  # the same, for any other kind of message
    CREDIT = "credit"  # this very answer was given, with its unit and its count
    DETAIL = "detail"  # the same, for any other kind of message


@dataclass(frozen=True)
class Claim:
    sort: Sort
    kinds: tuple[Kind, ...]  # of the messages that it is about
    holds: Test
    holds_plainly: Test  # with no reservation in the words
    differs: Test  # the reading has such a message, but perhaps of another unit or count


def any_of(kinds: Collection[Kind], like: Message | None = None) -> Claim:
    """That a message of one of these kinds was said. A benchmark must be the same one."""

    def found(reading: Reading) -> list[Message]:
        same = (m for m in reading.messages if like is None or m.trigger is like.trigger)
        return [message for message in same if message.kind in kinds]

    return Claim(
        Sort.ALARM if set(kinds) <= set(ALARMS) else Sort.GIST,
        tuple(kinds),
        holds=lambda reading: bool(found(reading)),
        holds_plainly=lambda reading: any(message.sure for message in found(reading)),
        differs=lambda reading: False,
    )


def exactly(message: Message) -> Claim:
    def found(reading: Reading) -> list[Message]:
        return [each for each in reading.messages if substance(each) == substance(message)]

    return Claim(
        Sort.CREDIT if message.kind in ANSWERS_FOR_A_CREW else Sort.DETAIL,
        (message.kind,),
        holds=lambda reading: bool(found(reading)),
        holds_plainly=lambda reading: any(each.sure >= message.sure for each in found(reading)),
        differs=lambda reading: any(each.kind is message.kind for each in reading.messages),
    )


def the_order(order: Order) -> Claim:
    def holds(reading: Reading) -> bool:
        return reading.order == order

    return Claim(Sort.DETAIL, (), holds, holds, lambda reading: reading.order is not None)


def substance(message: Message) -> tuple[object, ...]:
    """What a message says and of whom, whoever spoke it and however surely."""
    m = message
    subject = (m.unit, m.area, m.stranger, m.everyone, m.named, m.excepted)
    return (m.kind, *subject, m.count, m.outside, m.trigger, m.role)
