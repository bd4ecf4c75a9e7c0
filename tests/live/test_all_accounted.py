"""When the assistant may say "all accounted for" aloud."""

import pytest

from par_voice.incident.terms.actions import CheckIn
from par_voice.live.voice import announcements
from par_voice.live.voice.announcer import Announcer
from tests.incident.fireground import ASK_ALL, COLLAPSE, E3, E5, L8, Fireground, hail, par


def last_said(*key_ups):
    """Two crews are checked in and asked. It speaks once these have been said."""
    ground = Fireground(on_scene=False, triggers=())
    announcer = Announcer(ground)
    for unit in (E3, E5):
        ground.act(CheckIn(unit), 0)
    for at, message in enumerate((ASK_ALL, *key_ups), 10):
        for event in ground.say(at, message):
            announcer.note(event)
    said = iter(lambda: announcer.next(20, speaking=False, quiet_for=5), None)
    return " ".join(utterance.text for utterance in said), announcements.status(ground).text


def test_it_is_said_when_it_is_so():
    assert last_said(par(E3, 4), par(E5, 3))[0] == "All accounted for, 7 people."


@pytest.mark.parametrize(
    ("key_ups", "instead"),
    [
        ((par(E3, 4), COLLAPSE, par(E5, 3)), "A fresh count is needed from Engine three."),
        ((par(E3, 4), par(E5, 3), COLLAPSE), "A fresh count is needed from Engine three and"),
        ((par(E3, 4), hail(L8), par(E5, 3)), "Check the screen for Ladder eight."),
    ],
)
def test_it_is_not_said_on_a_stale_answer_or_with_a_crew_off_the_board(key_ups, instead):
    for text in last_said(*key_ups):
        assert instead in text and "accounted" not in text
