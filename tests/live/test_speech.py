"""What the assistant says, when it says it, and the orders that it takes."""

from dataclasses import replace

import pytest

from par_voice.incident.incident import Incident
from par_voice.incident.terms.actions import Acknowledge, Fault, Refused, StartPar, Undo
from par_voice.incident.terms.events import Alert, AlertKind, Crew, RollCallClosed
from par_voice.incident.terms.messages import Kind, Transmission, Trigger
from par_voice.language.parser import Parser
from par_voice.language.reading import Order, OrderKind
from par_voice.live.station.obeying import Orders
from par_voice.live.voice import announcements
from par_voice.live.voice.announcer import Announcer
from par_voice.live.voice.loudspeaker import Utterance
from tests.live.bench import ENGINE, LADDER, MAYDAY, REQUEST, ROSTER

SHORT = "Ladder 6, correction, we have a PAR of three"


class Post:
    def __init__(self, *lines):
        self.incident = Incident(ROSTER)
        self.announcer = Announcer(self.incident)
        self.orders = Orders(self.incident, self.act)
        for line in lines:
            self.hear(line)

    def note(self, events):
        for event in events:
            self.announcer.note(event)

    def hear(self, line):
        messages = Parser(ROSTER).read(line).messages
        self.note(self.incident.hear(Transmission(self.incident.now + 1, line, messages)))

    def act(self, action):
        self.note(self.incident.act(action, self.incident.now))

    def says(self, after=0, speaking=False, quiet_for=9):
        self.note(self.incident.tick(self.incident.now + after))
        utterance = self.announcer.next(self.incident.now, speaking, quiet_for)
        return utterance and utterance.text

    def order(self, kind, **details):
        return self.orders.take(Order(kind, **details), self.incident.now, self.announcer.last).text

    @property
    def ladder(self):
        return self.incident.roll_calls[-1].entries["Ladder 6"].status


def test_routine_speech_waits_for_a_gap():
    post = Post(REQUEST, ENGINE, LADDER)
    assert post.says(quiet_for=0.5) is None
    assert post.says(after=3) == "All accounted for, 7 people."
    assert post.says(after=3) is None


def test_routine_speech_is_dropped_once_stale():
    assert Post(REQUEST, ENGINE, LADDER).says(after=25) is None


def test_all_accounted_for_is_never_said_after_a_correction():
    post = Post(REQUEST, ENGINE, LADDER, SHORT)
    said = [post.says(after=1) for _ in range(15)]
    assert said[0].startswith("Deploy the RIC for Ladder six.")
    assert not any("All accounted" in text for text in said if text)


def test_a_silent_crew_is_named_and_then_called_for_until_acknowledged():
    post = Post(LADDER, REQUEST, ENGINE)
    assert post.says(after=30) == "Waiting for Ladder six."
    assert post.says(after=30, speaking=True, quiet_for=0) == (
        "Deploy the RIC for Ladder six. 4 people, last at Roof, last heard 62 seconds ago."
    )
    assert post.says(after=5) is None
    assert post.says(after=10, quiet_for=0).startswith("Deploy the RIC")
    post.act(Acknowledge())
    assert post.announcer.silenced
    assert post.says(after=60) is None


def test_a_crew_that_has_since_answered_is_no_longer_named():
    post = Post(REQUEST)
    assert "for Engine five and Ladder six." in post.says(after=60)
    post.hear(ENGINE)
    assert post.says(after=15).startswith("Deploy the RIC for Ladder six. 4 people")
    assert post.order(OrderKind.WHO_IS_MISSING) == "Waiting for Ladder six."


def test_a_mayday_cuts_in_on_a_lesser_alarm_but_not_the_reverse():
    post = Post()
    post.note(post.incident.fault(Fault("one", "Deaf."), 0))
    assert "deaf" in post.says()
    post.hear(MAYDAY)
    assert post.says(speaking=True).startswith("Alarm, alarm for Ladder six. Deploy the RIC.")
    post.note(post.incident.fault(Fault("two", "Deaf."), 1))
    assert post.says(speaking=True) is None
    assert "deaf" in post.says(after=5)


def test_a_par_falls_due_with_its_reason_and_the_time_is_told():
    post = Post()
    assert post.says(after=600) == "Elapsed time, 10 minutes."
    assert "every crew is needed, on the timer" in " ".join([post.says(after=600), post.says()])


def test_a_credit_is_read_back_and_waits_for_yes():
    post = Post(REQUEST)
    answer = post.order(OrderKind.CONFIRM, unit="Ladder 6", count=4)
    assert answer == "Mark Ladder six at a count of 4. Is that right?"
    assert post.ladder == "waiting"
    assert post.order(OrderKind.YES, sure=False) == "Say again."
    assert post.ladder == "waiting"
    assert post.order(OrderKind.YES) == "Done."
    assert post.ladder == "accounted"


@pytest.mark.parametrize(
    "between",
    [
        lambda post: post.order(OrderKind.CANCEL),
        lambda post: post.order(OrderKind.STATUS),
        lambda post: post.order(OrderKind.CONFIRM, unit="Engine 5", count=3, sure=False),
        lambda post: post.says(after=21),
    ],
)
def test_a_readback_lapses(between):
    post = Post(REQUEST)
    post.order(OrderKind.CONFIRM, unit="Ladder 6", count=4)
    between(post)
    assert post.order(OrderKind.YES) == "Nothing is pending."
    assert post.ladder == "waiting"


def test_bad_news_that_crosses_a_readback_wins():
    post = Post(REQUEST)
    post.order(OrderKind.CONFIRM, unit="Ladder 6", count=4)
    post.hear(SHORT)
    with pytest.raises(Refused):
        post.order(OrderKind.YES)
    assert post.ladder == "missing"


@pytest.mark.parametrize("details", [{"unit": "Ladder 6"}, {"count": 4}])
def test_a_credit_needs_its_unit_and_its_count(details):
    post = Post(REQUEST)
    assert post.order(OrderKind.CONFIRM, **details).startswith("Say again")
    assert post.order(OrderKind.YES) == "Nothing is pending."


def test_a_par_of_an_area_is_started_asked_about_and_closed():
    post = Post()
    assert post.order(OrderKind.START_PAR, sure=False) == "Say again."
    assert post.order(OrderKind.WHO_IS_MISSING) == "No roll call is open."
    assert post.order(OrderKind.START_PAR, area="Roof") == "Timer started. Waiting for Ladder six."
    assert "Close with Ladder six outstanding" in post.order(OrderKind.CLOSE_PAR)
    assert post.incident.roll_call
    post.order(OrderKind.YES)
    assert not post.incident.roll_call


def everything_it_can_say():
    units = ("Engine 5", "Ladder 6")
    crews = tuple(Crew(u.name, u.crew, (), u.assignment, "", 5, "", None) for u in ROSTER.units[1:])
    alert = Alert(1, 9, AlertKind.CHECK, units, "", "", crews=crews)
    alerts = [
        alert,
        replace(alert, units=units[1:], crews=crews[1:]),
        replace(alert, units=(), crews=()),
    ]
    open_, quiet = Post(REQUEST, "Engine 5 has a PAR of nine").incident, Post().incident
    whole = Post(REQUEST, ENGINE, LADDER).incident
    stale = Post(REQUEST, ENGINE, "The roof has collapsed", LADDER).incident
    return [
        *(each for each in vars(announcements).values() if isinstance(each, Utterance)),
        *(
            announcements.alarm([replace(a, kind=k)], open_)
            for a in alerts
            for k in AlertKind
            if k.urgent
        ),
        *(
            announcements.par_due(replace(each, cause=cause))
            for each in alerts[1:]
            for cause in (*Trigger, "interval", "mayday", "evacuation")
        ),
        *map(announcements.check, alerts),
        *(
            say(i)
            for say in (announcements.status, announcements.outstanding)
            for i in (open_, quiet)
        ),
        announcements.started(open_),
        announcements.greeting(None),
        announcements.greeting(4),
        *(announcements.closed(RollCallClosed(9, 1, 7), each) for each in (quiet, whole, stale)),
        announcements.closed(RollCallClosed(9, 1, 3, units), quiet),
        announcements.read_back_confirm("Ladder 6", 4),
        announcements.read_back_close(units),
    ]


def test_nothing_it_says_would_count_even_if_it_were_taken_for_traffic():
    """The guard knows when it spoke. This holds even through a radio that was keyed beside it."""
    counted = {}
    for utterance in everything_it_can_say():
        reading = Parser(ROSTER).read(utterance.text)
        kinds = {m.kind for m in reading.messages if m.unit or m.kind is not Kind.PAR_REPORT}
        if reading.order or kinds - {Kind.TRAFFIC, Kind.CALL, Kind.ALL_ACCOUNTED}:
            counted[utterance.text] = kinds
    assert not counted


def test_an_undone_par_is_not_announced_as_complete():
    post = Post()
    post.act(StartPar())
    post.act(Undo(1))
    assert post.says(after=3) == "Closed, without Engine five and Ladder six."


def test_a_par_of_some_crews_is_not_announced_as_one_of_all():
    post = Post("Ladder 6 from Command, do you have a PAR", LADDER)
    said = post.says(after=3)
    assert said == "Count complete, 4 people. Others were not asked."
    assert all(m.kind is Kind.TRAFFIC for m in Parser(ROSTER).read(said).messages)


def test_all_accounted_for_is_not_said_while_a_nameless_mayday_stands():
    post = Post(REQUEST, ENGINE, LADDER, "Mayday mayday mayday")
    post.act(Acknowledge())
    assert not any("All accounted" in (post.says(after=1) or "") for _ in range(10))


def test_a_yes_does_not_clear_a_mayday_that_came_after_the_readback():
    post = Post()
    post.order(OrderKind.CONFIRM, unit="Ladder 6", count=4)
    post.hear(MAYDAY)
    with pytest.raises(Refused, match="Mayday"):
        post.order(OrderKind.YES)
    assert post.incident.passports["Ladder 6"].lost
