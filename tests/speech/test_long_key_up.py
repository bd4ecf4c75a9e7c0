from dataclasses import replace

import pytest

from par_voice.language.parser import Parser
from par_voice.speech.long_key_up import LongKeyUps
from tests.language.scene import ROSTER

PARSER = Parser(ROSTER)
REPORT = "Engine 5 to Command, PAR of three"


def settled(*texts, channels=None):
    key_ups = LongKeyUps(PARSER.grammar)
    return [
        key_ups.settle(PARSER.read(text), ROSTER, channel, goes_on=n < len(texts) - 1)
        for n, (text, channel) in enumerate(zip(texts, channels or "a" * len(texts), strict=True))
    ]


def credits(readings):
    return [[(m.unit, m.count) for m in each.messages if m.certain] for each in readings]


def test_a_report_waits_for_the_end_of_its_key_up():
    assert credits(settled(REPORT, "on the second floor.")) == [[], [("Engine 5", 3)]]


@pytest.mark.parametrize("rest", ["except for the driver.", "I think.", "correction, two."])
def test_a_later_reservation_reaches_it(rest):
    assert ("Engine 5", 3) not in credits(settled(REPORT, rest))[1]


def test_an_unclear_piece_may_have_held_a_reservation():
    key_ups, rest = LongKeyUps(PARSER.grammar), PARSER.read("on the second floor.")
    key_ups.settle(PARSER.read(REPORT), ROSTER, "", goes_on=True)
    last = key_ups.settle(replace(rest, doubtful=True), ROSTER, "", goes_on=False)
    assert credits([last]) == [[]]


def test_a_mayday_does_not_wait():
    first, _ = settled("Mayday, mayday, Engine 5", "on the second floor.")
    assert [(m.kind, m.sure) for m in first.messages] == [("mayday", True)]


def test_channels_are_kept_apart():
    assert credits(settled("except for the driver", REPORT, channels="ab")) == [
        [],
        [("Engine 5", 3)],
    ]
