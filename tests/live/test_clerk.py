import numpy as np
import pytest

from par_voice.incident.terms.actions import ClearMayday, EndAccountability, Refused
from par_voice.incident.terms.messages import Kind, Message, Question
from par_voice.journal.writer import Journal
from par_voice.language.reading import Reading
from par_voice.live.inputs.channel import KeyUp
from par_voice.live.inputs.sources import Input
from par_voice.live.station.clock import Clock
from par_voice.live.station.journal_clerk import Clerk
from tests.journal.scribe import SETUP


class Desk:
    def __init__(self):
        self.now = 0.0
        journal = Journal(None, SETUP)
        self.incident, self.clerk = journal.incident, Clerk(journal, Clock(lambda: self.now))

    def hear(self, at, *messages, channel="radio", emergency=False):
        self.now = max(self.now, at)
        key_up = KeyUp(Input(channel), at - 1, at, at, np.zeros(0, np.float32), None, emergency)
        self.clerk.hear(key_up, Reading("words" if messages else "", messages))


def test_an_emergency_burst_with_no_sound_alarms_and_keeps_no_clip():
    (desk := Desk()).hear(5, emergency=True)
    assert [(alert.kind, alert.clip) for alert in desk.incident.alerts] == [("distress", None)]


@pytest.mark.parametrize("action", [EndAccountability("Handed over", anyway=True), ClearMayday(1)])
def test_nothing_is_ended_over_an_alarm_that_came_after_the_tap(action):
    (desk := Desk()).hear(10, Message(Kind.MAYDAY, "Engine 5"))
    with pytest.raises(Refused, match="newer alarm"):
        desk.clerk.do_unless_overtaken(action, "early", given_at=9)
    desk.clerk.do_unless_overtaken(action, "seen", given_at=11)
    assert len(desk.incident.log) == 1


@pytest.mark.parametrize(("late", "good"), [(False, True), (True, False)])
def test_a_yes_that_comes_after_later_words_credits_nobody(late, good):
    (desk := Desk()).hear(10, Message(Kind.PAR_REQUEST, "Engine 5", question=Question.WHOLE))
    if late:
        desk.hear(20, Message(Kind.TRAFFIC, "Ladder 6"), channel="tactical")
    desk.hear(13, Message(Kind.AFFIRMATION, "Engine 5", speaker="Engine 5"))
    assert desk.incident.scene.is_good("Engine 5") is good
