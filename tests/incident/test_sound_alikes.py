import pytest

from par_voice.incident.terms.actions import Confirm
from par_voice.incident.terms.roster import Unit
from tests.incident.fireground import Fireground, ask, in_roll_call, mayday, par, retract

TEEN, TY = "Engine 17", "Engine 70"
TWINS = (Unit(TEEN, 4, 0, "Attack", radios=("17",)), Unit(TY, 4, 0, "Attack"))


def teen(count=4, **more):
    return par(TEEN, count, alike=(TY,), **more)


def ty(count=4, **more):
    return par(TY, count, alike=(TEEN,), **more)


def test_one_answer_accounts_for_neither_however_often_it_is_repeated():
    ground = in_roll_call(TWINS)
    ground.say(20, teen())
    ground.say(25, teen())
    assert [ground.status(TEEN), ground.status(TY)] == ["unconfirmed", "waiting"]
    ground.run_out()
    assert ground.raised("deploy_ric") == [(70, {TEEN, TY})]


@pytest.mark.parametrize("second", [ty(), par(TY, 4)])
@pytest.mark.parametrize("at", [25, 200])
def test_both_are_accounted_for_once_the_other_answers(second, at):
    ground = in_roll_call(TWINS)
    ground.say(20, teen())
    ground.say(at, second)
    assert ground.accounted == {TEEN, TY}


def test_the_others_short_count_is_an_answer_too():
    ground = in_roll_call(TWINS)
    ground.say(20, teen())
    ground.say(25, ty(3))
    assert (ground.accounted, ground.raised("deploy_ric")) == ({TEEN}, [(25, {TY})])


def test_two_names_from_one_radio_are_one_crew():
    ground = in_roll_call(TWINS)
    ground.say(20, teen(), radio="999")
    ground.say(25, ty(), radio="999")
    assert ground.accounted == set()


@pytest.mark.parametrize("second", [ty(readback=True), ty(sure=False), Confirm(TY, 1, 4)])
def test_only_the_others_own_clear_answer_frees_the_first(second):
    ground = in_roll_call(TWINS)
    ground.say(20, teen())
    ground.act(second, 25) if isinstance(second, Confirm) else ground.say(25, second)
    assert ground.status(TEEN) == "unconfirmed"


def test_a_withdrawn_answer_is_not_freed():
    ground = in_roll_call(TWINS)
    ground.say(20, teen())
    ground.say(22, retract(TEEN))
    ground.say(25, ty())
    assert ground.accounted == set()


@pytest.mark.parametrize(
    ("before", "answer", "radio"),
    [
        ((), par(TEEN, 4), None),
        ((), teen(), "17"),
        ((), teen(readback=True), None),
        ((ask(TEEN),), teen(), None),
        ((ask(TEEN),), par(count=4), None),
    ],
)
def test_what_tells_them_apart(before, answer, radio):
    ground = in_roll_call(TWINS)
    ground.say(17, *before)
    ground.say(20, answer, radio=radio)
    assert ground.accounted == {TEEN}


def test_a_count_tells_them_apart_only_when_it_fits_the_name_heard():
    uneven = (TWINS[0], Unit(TY, 3))
    ground = in_roll_call(uneven)
    ground.say(20, teen(4))
    assert ground.accounted == {TEEN}
    ground = in_roll_call(uneven)
    ground.say(20, teen(3))
    assert (ground.accounted, ground.status(TEEN)) == (set(), "missing")


def test_the_called_twin_misheard_and_then_repeating_credits_only_itself():
    ground = in_roll_call(TWINS)
    ground.say(17, ask(TY))
    ground.say(20, teen())
    ground.say(24, ty())
    assert ground.accounted == {TY}


def test_a_credited_name_heard_again_does_not_credit_its_twin():
    ground = in_roll_call(TWINS)
    ground.say(20, par(TEEN, 4))
    ground.say(25, teen())
    assert (ground.accounted, ground.raised("check")) == ({TEEN}, [(25, {TY})])


def test_a_twin_that_was_not_asked_is_no_rival():
    ground = Fireground((TWINS[0], Unit(TY, 4, 0, "Vent")))
    ground.say(10, ask(area="Attack"))
    ground.say(40, teen())
    assert ground.accounted == {TEEN}


def test_a_supervisor_who_excepts_one_twin_does_not_settle_the_other():
    ground = in_roll_call(TWINS)
    ground.say(20, par(area="Attack", excepted=(TY,)))
    assert ground.accounted == set()


def test_a_mayday_under_one_name_leaves_neither_shown_as_accounted_for():
    ground = in_roll_call(TWINS)
    ground.all_answer(20)
    ground.say(30, mayday(TEEN, alike=(TY,)))
    assert [ground.shown(TEEN), ground.shown(TY)] == ["missing", "unconfirmed"]
    assert "Engine 17 or Engine 70" in ground.standing("mayday")[0].text
