import pytest

from par_voice.incident.terms.roster import Role, Unit
from tests.incident.fireground import E3, E5, L8, UNITS, assigned, in_roll_call, no_par, par

BOSS = "Battalion 9"
SUPERVISED = (*UNITS, Unit(BOSS, 1, 0, "Attack", Role.SUPERVISOR))


@pytest.mark.parametrize(
    ("details", "accounted"),
    [
        ({}, {E3, E5}),
        ({"count": 6}, {E3, E5}),
        ({"count": 7}, {E3, E5}),
        ({"count": 8}, set()),
        ({"sure": False}, set()),
        ({"named": (E5,)}, {E5}),
        ({"named": (E5,), "count": 3}, {E5}),
        ({"named": (E5,), "count": 7}, set()),
        ({"named": (E5, L8)}, {E5}),
        ({"named": (E3, E5), "excepted": (E5,)}, {E3}),
        ({"excepted": (E5,)}, {E3}),
        ({"excepted": (E3, E5)}, set()),
    ],
)
def test_whom_a_supervisors_par_covers(details, accounted):
    ground = in_roll_call()
    ground.say(20, par(area="Attack", **details))
    assert ground.accounted == accounted
    assert all(ground.roll_call.entries[unit].basis == "supervisor" for unit in accounted)
    assert ground.raised("deploy_ric") == []


@pytest.mark.parametrize(
    ("word", "lost"),
    [
        (par(area="Attack", count=5), {E3, E5}),
        (no_par(area="Attack"), {E3, E5}),
        (no_par(E5, area="Attack"), {E5}),
    ],
)
def test_a_short_total_or_no_par_calls_the_ric_until_the_supervisor_has_par(word, lost):
    ground = in_roll_call()
    ground.say(20, word)
    assert ground.raised("deploy_ric") == [(20, lost)]
    ground.say(40, par(area="Attack", named=(E3, E5)))
    assert (ground.accounted, ground.standing("deploy_ric")) == ({E3, E5}, [])


def test_a_blanket_par_does_not_outweigh_a_crews_own_bad_news():
    ground = in_roll_call()
    ground.say(20, par(E5, 2))
    ground.say(30, par(area="Attack"))
    assert (ground.accounted, ground.raised("check")) == ({E3}, [(30, {E5})])


def test_an_exception_corrects_an_earlier_blanket():
    ground = in_roll_call()
    ground.say(20, par(area="Attack"))
    ground.say(25, par(area="Attack", excepted=(E5,)))
    assert ground.accounted == {E3}


def test_a_required_count_is_required_of_a_supervisor_too():
    ground = in_roll_call(count_required=True)
    ground.say(20, par(area="Attack"))
    assert (ground.accounted, ground.raised("check")) == (set(), [(20, {E3, E5})])


def test_a_crew_that_may_have_moved_is_not_covered():
    ground = in_roll_call()
    ground.say(15, assigned(E5, area="Vent", sure=False))
    ground.say(20, par(area="Attack"))
    assert ground.accounted == {E3}


@pytest.mark.parametrize(
    ("word", "accounted"),
    [
        (par(BOSS), {BOSS, E3, E5}),
        (par(BOSS, 1), {BOSS}),
        (par(BOSS, 8), {BOSS, E3, E5}),
        (par(BOSS, named=(E5,)), {BOSS, E5}),
        (par(area="Attack", named=(E5,), count=4), {BOSS, E5}),
        (par(area="Attack", count=6), set()),  # or it is 7, with one missing
    ],
)
def test_a_supervisor_on_the_roster(word, accounted):
    ground = in_roll_call(SUPERVISED)
    ground.say(20, word)
    assert (ground.accounted, ground.raised("deploy_ric")) == (accounted, [])


def test_a_company_that_supervises_gives_its_own_par_under_its_own_call_sign():
    ground = in_roll_call([*UNITS, Unit("Engine 9", 4, 0, "Attack", Role.SUPERVISOR)])
    ground.say(20, par("Engine 9"))
    assert ground.accounted == {"Engine 9"}
