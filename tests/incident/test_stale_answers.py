"""An answer tells where a crew was when it spoke."""

import pytest

from par_voice.incident.status import replay_json
from par_voice.incident.terms import actions as do
from par_voice.incident.terms.events import RollCallClosed, Status
from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.incident.terms.roster import Unit
from tests.incident.fireground import (
    ASK_ALL,
    COLLAPSE,
    CREWS,
    E3,
    E5,
    L8,
    RIC,
    TRAN,
    ask,
    benchmark,
    distress,
    faintly,
    in_roll_call,
    mayday,
    no_par,
    par,
)  # fmt: skip

HAZARDS = [
    *(
        benchmark(trigger=Trigger(t))
        for t in ("collapse", "flashover", "sudden_hazard", "defensive")
    ),
    mayday(),
    Message(Kind.EVACUATION),
]


def all_answered(**policy):
    ground = in_roll_call(**policy)
    ground.all_answer(20)
    return ground


@pytest.mark.parametrize("hazard", HAZARDS)
def test_a_hazard_makes_every_answer_stale_under_any_policy(hazard):
    ground = all_answered(triggers=())
    assert ground.all_accounted
    ground.say(500, hazard)
    answers = replay_json(ground)["roll_calls"][0]["units"].values()
    assert {(answer["status"], answer["stale"]) for answer in answers} == {("accounted", True)}
    assert ground.card(E5)["why"].endswith("at 8:20")
    assert not ground.board["roll_call"]["all_accounted"]
    assert "complete" not in ground.summary()


@pytest.mark.parametrize(
    "word",
    [faintly(COLLAPSE), faintly(mayday()), distress(L8), benchmark(trigger=Trigger.UNDER_CONTROL)],
)
def test_anything_less_leaves_them_good(word):
    ground = all_answered()
    ground.say(500, word)
    assert ground.shown(E5) == "accounted"


def test_an_earlier_roll_calls_answers_go_stale_too():
    ground = all_answered()
    ground.say(200, ask(L8))
    ground.say(210, COLLAPSE)
    assert set(ground.roll_calls[0].stale) == CREWS


def test_a_roll_call_that_closes_on_a_stale_answer_does_not_account_for_all():
    ground = in_roll_call()
    ground.say(15, par(E5, 3))
    ground.say(18, COLLAPSE)
    ground.all_answer(20, but=[L8])
    [closed] = [e for e in ground.say(22, par(L8, 4)) if isinstance(e, RollCallClosed)]
    assert (closed.stale, closed.all_accounted) == ((E5,), False)
    ground.say(25, Message(Kind.ALL_ACCOUNTED))
    assert ground.raised("check") == [(25, {E5})]


@pytest.mark.parametrize("at", [40, 900])
@pytest.mark.parametrize(
    ("word", "duration", "shown"),
    [
        (par(E5, 3), 2, "accounted"),
        (par(E5, 3), 9, "stale"),
        (par(E5, 3, readback=True), 2, "stale"),
    ],
)
def test_only_a_new_answer_that_began_after_the_hazard_renews_it(at, word, duration, shown):
    ground = all_answered()
    ground.say(at - 5, COLLAPSE)
    ground.say(at, word, duration=duration, channel="tac")
    assert (ground.shown(E5), ground.shown(L8)) == (shown, "stale")


def test_a_readback_of_a_doubtful_answer_is_as_old_as_that_answer():
    ground = in_roll_call()
    ground.say(15, par(E5, 3, sure=False))
    ground.say(18, COLLAPSE)
    with pytest.raises(do.Refused, match="before the collapse"):
        ground.act(do.Confirm(E5, 1, 3, Status.UNCONFIRMED, "Not heard clearly"), 19)
    ground.say(20, par(E5, 3, readback=True))
    assert ground.shown(E5) == "stale"


def test_a_sound_alikes_held_answer_is_as_old_as_it_was():
    ground = in_roll_call([Unit("Engine 17", 4), Unit("Engine 70", 4)])
    ground.say(15, par("Engine 17", 4, alike=("Engine 70",)))
    ground.say(18, COLLAPSE)
    ground.say(20, par("Engine 70", 4))
    assert (ground.shown("Engine 17"), ground.shown("Engine 70")) == ("stale", "accounted")


def test_an_undo_brings_back_no_good_answer_across_a_hazard():
    ground = all_answered()
    ground.act(do.TakeBack(E5, 1), 25)
    ground.say(30, COLLAPSE)
    ground.act(do.Undo(1), 35)
    assert ground.shown(E5) == "stale"


def test_a_hazard_marked_by_mistake_can_be_undone():
    ground = all_answered()
    ground.act(do.MarkBenchmark(Trigger.COLLAPSE), 30)
    assert ground.shown(E5) == "stale"
    ground.act(do.Undo(1), 35)
    assert (ground.all_accounted, ground.live_alerts) == (True, [])


def test_a_person_with_a_stale_answer_does_not_join_a_good_one():
    ground = all_answered()
    ground.say(300, COLLAPSE)
    ground.say(310, par(E5, 3))
    ground.act(do.MovePerson(E3, TRAN, E5), 320)
    assert ground.shown(E5) == "unconfirmed"


def test_a_team_split_from_a_stale_crew_has_no_tick():
    ground = all_answered()
    ground.say(300, COLLAPSE)
    ground.act(do.Split(E3, (TRAN,)), 320)
    assert (ground.shown(E3), ground.shown("Engine 3 B")) == ("stale", None)


class TestAskingAgain:
    @pytest.mark.parametrize(
        "key_ups", [[(COLLAPSE,), (ASK_ALL,)], [(ASK_ALL, COLLAPSE)], [(ASK_ALL, mayday())]]
    )
    def test_when_every_answer_goes_it_is_a_new_roll_call_and_the_old_record_stands(self, key_ups):
        ground = in_roll_call()
        ground.say(15, par(E5, 3))
        for messages in key_ups:
            ground.say(30, *messages)
        ground.all_answer(35, but=[E5])
        ground.run_out()
        assert ground.roll_calls[0].entries[E5].status == "accounted"
        assert (len(ground.roll_calls), ground.raised("deploy_ric")) == (2, [(95, {E5})])

    def test_a_recent_answer_is_kept_and_an_old_one_is_asked_with_its_full_time(self):
        ground = in_roll_call(deploy_seconds=200)
        ground.say(15, par(E5, 3))
        ground.say(16, par(L8, 4))
        ground.say(135, ASK_ALL)
        assert (len(ground.roll_calls), ground.accounted) == (1, {L8})
        assert (ground.roll_call.deadline(E5), ground.roll_call.deadline(E3)) == (335, 216)

    def test_repeating_an_unanswered_request_does_not_put_off_the_alarm(self):
        ground = in_roll_call()
        ground.say(50, ASK_ALL)
        ground.run_out()
        assert ground.raised("deploy_ric") == [(70, CREWS)]

    def test_a_missing_unit_stays_missing_until_it_answers(self):
        ground = in_roll_call()
        ground.all_answer(20, but=[E5])
        ground.say(25, no_par(E5))
        ground.say(900, ASK_ALL)
        assert (len(ground.roll_calls), ground.status(E5), ground.status(L8)) == (
            2, "missing", "waiting",
        )  # fmt: skip
        ground.say(905, par(E5, 3))
        assert ground.accounted == {E5}

    def test_a_new_roll_call_of_one_area_excuses_nobody_else(self):
        ground = in_roll_call()
        ground.say(15, par(L8, 4))
        ground.say(20, COLLAPSE, ask(area="Vent"))
        assert (ground.roll_call.number, set(ground.roll_call.outstanding)) == (2, CREWS)

    @pytest.mark.parametrize("but", [[], [RIC]])
    @pytest.mark.parametrize(
        ("request_", "at", "status"),
        [(ask(E5), 22, "waiting"), (ask(E5, bare=True), 35, "accounted"),
         (ask(E5, bare=True), 36, "waiting")],
    )  # fmt: skip
    def test_a_request_by_name_asks_afresh_unless_it_is_an_echo(self, but, request_, at, status):
        ground = in_roll_call()
        ground.all_answer(20, but)
        ground.say(at, request_)
        assert ground.status(E5) == status
