import pytest

from par_voice.incident.terms.actions import Fault
from par_voice.incident.terms.events import RollCallClosed
from par_voice.incident.terms.messages import Kind, Message
from par_voice.incident.terms.roster import Role, Unit
from tests.incident.fireground import (
    ASK_ALL,
    CHIEF,
    CREWS,
    E3,
    E5,
    L8,
    RIC,
    UNITS,
    Fireground,
    ask,
    call,
    in_roll_call,
    no_par,
    par,
    retract,
    traffic,
)  # fmt: skip


def test_a_request_to_all_expects_everyone_but_command_and_accountability():
    ground = in_roll_call([*UNITS, Unit("Car 4", 1, role=Role.ACCOUNTABILITY)])
    assert set(ground.roll_call.outstanding) == CREWS


def test_requests_add_to_the_open_roll_call_and_wipe_nothing():
    ground = Fireground()
    ground.say(10, ask(area="attack"))
    ground.say(15, par(E5, 3))
    assert ground.roll_call.outstanding == (E3,)
    ground.say(20, ask(L8))
    ground.say(25, ask(area="Attack"))
    assert len(ground.roll_calls) == 1
    assert ground.roll_call.outstanding == (E3, L8)


@pytest.mark.parametrize("request_", [ask(area="Basement"), ask(stranger="Engine 9"), ask(CHIEF)])
def test_a_request_that_reaches_no_crew_opens_nothing(request_):
    ground = Fireground()
    ground.say(10, request_)
    assert ground.roll_calls == []


def test_a_request_with_no_subject_is_to_the_unit_just_called_or_else_to_all():
    ground = Fireground()
    ground.say(10, call(E5))
    ground.say(15, ask())
    assert ground.roll_call.outstanding == (E5,)
    ground.say(40, ask())
    assert set(ground.roll_call.outstanding) == CREWS


def test_it_closes_when_all_are_accounted_for_and_the_next_starts_from_nothing():
    ground = in_roll_call()
    ground.all_answer(20, but=[E3])
    assert RollCallClosed(25, 1, people=12, all_accounted=True) in ground.say(25, par(E3, 3))
    ground.say(30, ASK_ALL)
    assert (len(ground.roll_calls), ground.accounted) == (2, set())


@pytest.mark.parametrize(
    ("answer", "status", "alert"),
    [
        (par(E3, 4), "accounted", None),
        (par(E3, 3), "accounted", None),
        (par(E3), "accounted", None),
        (par(E3, 2, outside=2), "accounted", None),
        (par(E3, 3, readback=True), "accounted", None),
        (par(E3, 4, sure=False), "unconfirmed", None),
        (par(E3, 5), "unconfirmed", "check"),
        (par(E3, 4, outside=1), "unconfirmed", "check"),
        (par(E3, 2, sure=False), "unconfirmed", "check"),
        (no_par(E3, sure=False), "unconfirmed", "check"),
        (par(E3, 2), "missing", "deploy_ric"),
        (par(E3, 0), "missing", "deploy_ric"),
        (par(E3, 2, outside=1), "missing", "deploy_ric"),
        (par(E3, 2, readback=True), "missing", "deploy_ric"),
        (no_par(E3), "missing", "deploy_ric"),
        (traffic(E3, 4), "waiting", None),
        (ask(E3), "waiting", None),
        (par(stranger="Engine 4", count=4), "waiting", "check"),
        (par(count=4), "waiting", "check"),
        (Message(Kind.ALL_ACCOUNTED), "waiting", "check"),
    ],
)
def test_what_an_answer_comes_to(answer, status, alert):
    ground = in_roll_call()
    ground.say(20, answer)
    assert ground.status(E3) == status
    assert [(a.at, a.kind) for a in ground.alerts] == ([(20, alert)] if alert else [])


def test_a_count_between_those_inside_and_the_crew_is_not_a_credit():
    ground = in_roll_call([Unit(E3, 4, 2)])
    ground.say(20, par(E3, 3))
    assert ground.status(E3) == "unconfirmed"


def test_a_policy_can_require_the_number():
    ground = in_roll_call(count_required=True)
    ground.say(20, par(E3))
    ground.say(22, par(E5, 3))
    ground.say(24, par(E5, readback=True))
    assert (ground.status(E3), ground.accounted) == ("unconfirmed", {E5})
    assert ground.raised("check") == [(20, {E3})]
    ground.say(30, par(E3, 4))
    assert ground.standing("check") == []


def test_a_report_that_began_before_the_request_never_counts():
    ground = Fireground()
    ground.say(8, par(L8, 4))
    ground.say(10, ASK_ALL)
    ground.say(12, par(E5, 3), duration=3, channel="other")
    ground.say(9, par(E3, 4), channel="late")
    assert ground.accounted == set()


def test_an_answer_recognised_before_its_request_still_counts():
    ground = Fireground()
    ground.say(14, par(E5, 3), duration=2, channel="tac")
    ground.say(10, ASK_ALL, duration=3)
    assert ground.accounted == {E5}


def test_late_good_news_does_not_outweigh_newer_bad_news():
    ground = in_roll_call()
    ground.say(30, no_par(E5))
    ground.say(25, par(E5, 3), channel="slow")
    ground.say(31, par(E5, 3), channel="slow", duration=3)
    assert ground.status(E5) == "missing"


class TestClock:
    def test_silence_is_counted_from_the_last_progress(self):
        ground = in_roll_call()
        ground.all_answer(20, but=[E5, L8])
        ground.say(30, traffic(L8))
        ground.say(35, par(L8, 4, sure=False))
        ground.say(40, par(E3, 4))
        ground.say(45, call(E3))
        ground.tick(500)
        assert ground.raised("overdue") == [(50, {E5, L8})]
        assert ground.raised("deploy_ric") == [(80, {E5, L8})]

    def test_a_first_call_is_progress_and_starts_that_units_own_clock(self):
        ground = in_roll_call()
        ground.say(20, ask(E5))
        ground.say(30, call(E5))
        ground.all_answer(50, but=[E5, L8])
        ground.tick(500)
        assert ground.raised("deploy_ric") == [(80, {E5}), (110, {L8})]

    @pytest.mark.parametrize(("third", "deadline"), [(30, 40), (75, 80)])
    def test_a_third_call_brings_the_alert_sooner_and_never_later(self, third, deadline):
        ground = in_roll_call()
        ground.all_answer(15, but=[E5])
        for at in (20, 25, third, third + 2):
            ground.say(at, call(E5))
        ground.tick(500)
        assert ground.raised("deploy_ric") == [(deadline, {E5})]

    def test_a_unit_added_late_has_its_full_time(self):
        ground = Fireground()
        ground.say(10, ask(area="Vent"))
        ground.say(65, ask(area="Attack"))
        ground.tick(500)
        assert ground.raised("deploy_ric") == [(70, {L8}), (125, {E3, E5})]

    def test_an_answer_on_the_deadline_is_in_time(self):
        ground = in_roll_call()
        ground.all_answer(20, but=[E5])
        ground.say(80, par(E5, 3))
        assert ground.raised("deploy_ric") == []

    def test_a_late_answer_is_credited_and_its_alert_is_kept_as_resolved(self):
        ground = in_roll_call()
        ground.all_answer(20, but=[E5])
        ground.say(100, par(E5, 3))
        assert ground.accounted == CREWS
        assert [(a.kind, a.resolved_at) for a in ground.alerts] == [
            ("overdue", 80),
            ("deploy_ric", 100),
        ]

    def test_running_out_marks_what_falls_after_the_end(self):
        ground = in_roll_call(interval_minutes=1)
        ground.tick(45)
        ground.run_out()
        assert [(a.at, a.after_end) for a in ground.alerts] == [(40, False), (70, True)]

    def test_the_policy_sets_the_seconds(self):
        ground = in_roll_call(overdue_seconds=5, deploy_seconds=12)
        ground.tick(500)
        assert [alert.at for alert in ground.alerts] == [15, 22]


class TestNamelessAnswers:
    def test_one_belongs_to_the_unit_just_called(self):
        ground = in_roll_call()
        ground.say(20, ask(E5))
        ground.say(23, par(count=3))
        ground.say(26, call(L8))
        ground.say(29, par(count=3))
        assert (ground.accounted, ground.raised("deploy_ric")) == ({E5}, [(29, {L8})])

    @pytest.mark.parametrize(
        "between",
        [
            [ask(L8)],
            [call(stranger="Engine 9")],
            [ASK_ALL],
            [call(area="Vent")],
            [traffic(L8, speaker=L8)],
        ],
    )
    def test_none_credits_if_another_was_called_too(self, between):
        ground = in_roll_call()
        ground.say(20, ask(E3))
        ground.say(22, *between)
        ground.say(25, par(count=4))
        assert ground.accounted == set()

    def test_none_credits_late_or_on_another_channel_or_for_an_area(self):
        ground = in_roll_call()
        ground.say(20, ask(E5))
        ground.say(22, par(count=3), channel="tac")
        ground.say(36, par(count=3))
        ground.say(40, ask(area="Attack"))
        ground.say(42, par())
        assert ground.accounted == set()

    def test_a_nameless_readback_is_of_whoever_answered_last(self):
        ground = in_roll_call()
        ground.say(20, ask(E3))
        ground.say(23, par(L8, 4))
        ground.say(26, par(count=4, readback=True))
        assert ground.accounted == {L8}

    def test_a_nameless_negative_calls_the_ric_whether_or_not_it_can_be_placed(self):
        ground = in_roll_call()
        ground.say(20, no_par())
        ground.say(30, ask(E5))
        ground.say(33, no_par())
        assert ground.raised("deploy_ric") == [(20, set()), (33, {E5})]


class TestTheLastWordStands:
    @pytest.mark.parametrize(
        "word",
        [no_par(E5), par(E5, 2), par(E5, 4), par(E5, 2, sure=False), retract(E5), retract()],
    )
    @pytest.mark.parametrize("closed", [False, True])
    def test_a_credit_is_taken_back(self, word, closed):
        ground = in_roll_call()
        ground.all_answer(20, but=[E5] if closed else [E5, L8])
        ground.say(25, par(E5, 3))
        ground.say(30, word)
        assert E5 in ground.roll_call.outstanding
        ground.run_out()
        assert any(E5 in units for _, units in ground.raised("deploy_ric"))

    @pytest.mark.parametrize("word", [no_par(L8), par(L8, 3), no_par(L8, sure=False), retract(L8)])
    def test_it_is_taken_back_after_command_has_gone_on_to_the_next_area(self, word):
        ground = Fireground()
        ground.say(10, ask(area="Vent"))
        ground.say(15, par(L8, 4))
        ground.say(20, ask(area="Attack"))
        ground.say(25, word)
        assert L8 in ground.roll_call.outstanding

    def test_a_nameless_correction_to_a_short_count_calls_the_ric(self):
        ground = in_roll_call()
        ground.say(20, par(E5, 3))
        ground.say(24, retract(), par(count=2))
        assert ground.raised("deploy_ric") == [(24, {E5})]

    def test_a_new_request_does_not_inherit_a_reopened_roll_calls_answers(self):
        ground = in_roll_call()
        ground.all_answer(20)
        ground.say(30, no_par(E5))
        ground.say(40, ASK_ALL)
        assert (len(ground.roll_calls), ground.accounted) == (2, set())

    def test_long_after_it_the_record_stands_but_the_board_does_not(self):
        ground = in_roll_call()
        ground.all_answer(20)
        ground.say(600, par(E5, 2))
        assert (ground.status(E5), ground.shown(E5)) == ("accounted", "missing")
        assert ground.raised("deploy_ric") == [(600, {E5})]

    def test_a_readback_with_no_number_does_not_clear_a_short_crew(self):
        ground = in_roll_call()
        ground.say(20, par(E5, 2))
        ground.say(24, par(E5, readback=True))
        assert ground.status(E5) == "missing"
        ground.say(60, par(E5, 3))
        assert (ground.status(E5), ground.standing("deploy_ric")) == ("accounted", [])


class TestRadioIds:
    def test_another_crews_radio_casts_doubt_but_hides_no_short_count(self):
        ground = in_roll_call()
        ground.say(20, par(E3, 4), radio="501")
        ground.say(25, par(L8, 3), radio="501")
        assert [ground.status(u) for u in (E3, E5, L8)] == ["unconfirmed", "waiting", "missing"]

    def test_commands_radio_may_read_back_but_not_answer(self):
        ground = in_roll_call()
        ground.say(20, par(E3, 4), radio="600")
        ground.say(25, par(E5, 3, readback=True), radio="600")
        ground.say(30, par(L8, 4), radio="unlisted")
        assert ground.accounted == {E5, L8}

    def test_one_never_credits_alone(self):
        ground = in_roll_call()
        ground.say(20, par(count=3), radio="501")
        assert ground.status(E5) == "unconfirmed"


class TestTheCallForTheRic:
    def test_it_tells_rescuers_what_they_need(self):
        ground = Fireground(team="RIT")
        ground.say(5, traffic(E3), clip=7)
        ground.say(10, ask(E3), clip=8)
        ground.tick(70)
        [alert] = ground.standing("deploy_ric")
        assert alert.clip == 8
        assert alert.text == (
            "No PAR from Engine 3. Deploy RIT. Engine 3: 4 people (Okafor, Lindqvist, Reyes, Tran),"
            " last assigned to Attack, last heard at 0:05. RIT is Rescue 2."
        )
        assert (alert.crews[0].last_words, alert.crews[0].last_clip) == ("words at 5", 7)

    @pytest.mark.parametrize(
        ("units", "lost", "says"),
        [(UNITS, RIC, "The RIC itself, Rescue 2,"), (UNITS[:-1], E5, "No RIC is assigned")],
    )
    def test_it_says_when_there_is_no_ric_to_send(self, units, lost, says):
        ground = Fireground(units)
        ground.say(10, no_par(lost))
        assert says in ground.standing("deploy_ric")[0].text

    def test_a_crew_is_last_heard_when_it_speaks_and_not_when_it_is_spoken_of(self):
        ground = in_roll_call()
        ground.say(15, traffic(E3, sure=False))
        ground.say(20, radio="501")
        ground.say(25, call(E5), par(L8, 5, readback=True))
        ground.run_out()
        heard = {c.unit: c.last_heard_at for alert in ground.alerts for c in alert.crews}
        assert heard == {E3: 15, E5: 20, L8: None, RIC: None}

    def test_it_says_when_the_station_is_deaf(self):
        ground = in_roll_call()
        ground.fault(Fault("mic", "The input is dead."), 20)
        ground.fault(Fault("mic", "The input is dead."), 60)
        ground.tick(70)
        assert "deaf" in ground.standing("deploy_ric")[0].text
        ground.fault(Fault("mic", over=True), 75)
        assert (ground.raised("deaf"), ground.standing("deaf")) == ([(20, set())], [])
