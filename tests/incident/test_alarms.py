"""Maydays, abandon orders, and what makes a PAR due."""

import pytest

from par_voice.incident.terms.actions import Acknowledge, Fault
from par_voice.incident.terms.events import Elapsed, Reminder
from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.incident.terms.policy import Policy
from tests.incident.fireground import (
    ASK_ALL,
    E3,
    E5,
    L8,
    RIC,
    Fireground,
    ask,
    benchmark,
    distress,
    in_roll_call,
    mayday,
    no_par,
    par,
)  # fmt: skip


@pytest.mark.parametrize(
    ("call", "units"),
    [(mayday(E5), {E5}), (mayday(E5, speaker=L8), {E5}), (mayday(), set()),
     (mayday(stranger="Engine 9"), set())],
)  # fmt: skip
def test_a_mayday_alerts_calls_the_ric_and_makes_a_par_due_under_any_policy(call, units):
    ground = Fireground(triggers=())
    ground.say(20, call)
    assert [(a.at, a.kind, set(a.units)) for a in ground.alerts] == [
        (20, "mayday", units),
        (20, "par_due", set()),
    ]
    assert "Deploy RIC" in ground.alerts[0].text and RIC in ground.alerts[0].text
    assert (ground.alerts[0].words, ground.roll_calls) == ("words at 20", [])


def test_its_echoes_are_one_alert_but_another_crews_mayday_is_its_own():
    ground = Fireground()
    for at, unit in [(20, E5), (25, E5), (28, L8), (90, E5)]:
        ground.say(at, mayday(unit))
    assert ground.raised("mayday") == [(20, {E5}), (28, {L8}), (90, {E5})]
    assert len(ground.standing("mayday")) == 2


def test_a_second_nameless_mayday_sounds_again_once_the_first_is_acknowledged():
    ground = Fireground()
    ground.say(20, mayday())
    ground.act(Acknowledge(), 22)
    ground.say(25, mayday())
    assert ground.live_alerts[0].sounding


@pytest.mark.parametrize("call", [mayday(E5), distress(E5), mayday(E5, sure=False)])
@pytest.mark.parametrize("at", [30, 900])
def test_a_crew_that_calls_for_help_is_not_shown_as_accounted_for(call, at):
    ground = in_roll_call()
    ground.all_answer(20)
    ground.say(at, call, par(E5, 3, sure=call.sure))
    assert ground.shown(E5) in ("missing", "unconfirmed")
    assert ground.live_alerts[0].kind == (call.kind if call.sure else "distress")


def test_only_a_person_resolves_a_mayday():
    ground = in_roll_call()
    ground.say(20, mayday(E5))
    ground.say(60, par(E5, 3))
    assert ground.status(E5) == "accounted"
    assert len(ground.standing("mayday")) == 1


def test_the_radio_id_names_a_nameless_mayday_and_an_emergency_flag_alerts():
    ground = Fireground()
    ground.say(20, mayday(), radio="301")
    ground.say(30, radio="501", emergency=True)
    ground.say(33, radio="501", emergency=True)
    assert (ground.raised("mayday"), ground.raised("distress")) == ([(20, {E3})], [(30, {E5})])


def test_an_abandon_order_alerts_once_and_makes_a_par_due():
    ground = Fireground(triggers=())
    ground.say(20, Message(Kind.EVACUATION))
    ground.say(24, Message(Kind.EVACUATION), channel="tac")
    assert [(a.at, a.kind) for a in ground.alerts] == [(20, "evacuation"), (20, "par_due")]


@pytest.mark.parametrize("trigger", Trigger)
def test_a_trigger_makes_a_par_due_only_if_the_policy_lists_it(trigger):
    for triggers in [(trigger,), tuple(set(Trigger) - {trigger})]:
        ground = Fireground(triggers=triggers)
        ground.say(20, benchmark(trigger=trigger))
        assert bool(ground.raised("par_due")) == (trigger in triggers)
        assert ground.roll_calls == []


def test_a_missing_member_makes_a_par_of_everyone_due_unless_one_is_running():
    for ground, due in [(Fireground(), [(20, set())]), (in_roll_call(), [])]:
        ground.say(20, no_par(E5))
        assert ground.raised("par_due") == due


def test_an_all_clear_asks_that_crew_only_and_its_answer_is_enough():
    ground = Fireground()
    ground.say(20, benchmark(E5, trigger=Trigger.ALL_CLEAR))
    ground.say(25, par(L8, 4))
    assert [alert.units for alert in ground.standing("par_due")] == [(E5,)]
    ground.say(30, par(E5, 3))
    assert ground.standing("par_due") == []


def test_a_due_par_reminds_until_everyone_has_been_asked():
    ground = Fireground()
    ground.say(20, benchmark(trigger=Trigger.COLLAPSE))
    assert [e.at for e in ground.tick(150) if isinstance(e, Reminder)] == [80, 140]
    ground.say(160, ask(area="Attack"), ask(area="Vent"))
    assert ground.standing("par_due")
    ground.say(170, ask(RIC))
    assert ground.standing("par_due") == []
    assert not any(isinstance(event, Reminder) for event in ground.tick(1000))


def test_a_request_in_the_same_breath_meets_it():
    ground = Fireground()
    ground.say(20, ASK_ALL, benchmark(trigger=Trigger.DEFENSIVE))
    assert (len(ground.raised("par_due")), ground.standing("par_due")) == (1, [])


def test_a_par_is_due_at_each_multiple_of_the_interval():
    ground = in_roll_call(interval_minutes=15)
    ground.all_answer(20)
    ground.tick(2000)
    assert ground.raised("par_due") == [(900, set()), (1800, set())]
    assert (len(ground.standing("par_due")), ground.next_par_at) == (1, 2700)
    assert Fireground(interval_minutes=0).next_par_at is None


def test_a_year_with_no_station_raises_only_the_last_par_that_fell_due():
    ground, year = in_roll_call(), 365 * 86_400
    ground.fault(Fault("gap", "Not running."), 20)
    events = ground.fault(Fault("gap", over=True), year + 100)
    assert (ground.raised("par_due"), len(ground.raised("deploy_ric"))) == ([(year, set())], 1)
    assert not any(isinstance(event, Reminder | Elapsed) for event in events)


def test_elapsed_time_is_announced_until_under_control():
    ground = Fireground()
    events = ground.say(1500, benchmark(trigger=Trigger.UNDER_CONTROL)) + ground.tick(4000)
    assert [event.minutes for event in events if isinstance(event, Elapsed)] == [10, 20]


def test_what_stands_stays_small_through_ten_hours_with_nobody_at_the_board():
    ground = Fireground()
    for minute in range(600):
        ground.say(minute * 60, par(stranger=f"Medic {minute}", count=2), mayday(E5))
    assert len(ground.live_alerts) < 30 and len(ground.scene.proposals) < 30


@pytest.mark.parametrize(
    "setting",
    [{"interval_minutes": -1}, {"deploy_seconds": 0}, {"overdue_seconds": 61},
     {"remind_seconds": float("nan")}, {"last_call": 0}],
)  # fmt: skip
def test_a_policy_that_could_not_run_names_its_fault(setting):
    with pytest.raises(ValueError, match=next(iter(setting))):
        Policy(**setting)
