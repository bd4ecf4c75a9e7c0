"""Words that mean something only beside what was said just before."""

import pytest

from par_voice.incident.terms.messages import Kind, Question
from tests.incident.fireground import (
    E5,
    L8,
    Fireground,
    arrives,
    ask,
    assigned,
    call,
    in_roll_call,
    par,
    retract,
    says,
)

deny, yes, number = says(Kind.DENIAL), says(Kind.AFFIRMATION), says(Kind.COUNT)


def test_negative_is_no_par_from_the_crew_just_asked():
    for reply in (deny(), deny(E5)):
        ground = Fireground()
        ground.say(10, ask(E5))
        ground.say(14, reply)
        assert ground.raised("deploy_ric") == [(14, {E5})]


def test_negative_in_reply_to_anything_else_is_only_traffic():
    ground = in_roll_call()
    ground.say(12, call(E5))
    ground.say(14, deny(E5))
    ground.say(16, ask(E5))
    ground.say(18, deny(L8))
    ground.say(35, deny(E5))
    assert ground.raised("deploy_ric") == []


def test_a_par_corrected_to_a_lower_number_calls_the_ric():
    ground = in_roll_call()
    ground.say(15, par(L8, 4))
    ground.say(20, retract(L8, 3))
    assert ground.raised("deploy_ric") == [(20, {L8})]


def test_a_lower_number_long_after_only_takes_the_credit_back():
    ground = in_roll_call()
    ground.say(15, par(L8, 4))
    ground.say(55, retract(L8, 3))
    assert (ground.status(L8), ground.raised("deploy_ric")) == ("unconfirmed", [])


def test_a_bare_corrected_number_credits_nobody():
    ground = in_roll_call()
    ground.say(15, retract(L8, 4))
    assert ground.status(L8) == "unconfirmed"


def test_a_unit_can_arrive_and_be_assigned_in_one_breath():
    ground = Fireground()
    ground.say(5, arrives(count=4, stranger="Tower 9"), assigned(stranger="Tower 9", area="Vent"))
    assert ground.passports["Tower 9"].assignment == "Vent"
    assert ground.raised("check") == []


@pytest.mark.parametrize(
    ("request_", "reply", "status"),
    [
        (ask(E5, question=Question.WHOLE), yes(), "accounted"),
        (ask(E5, question=Question.WHOLE), yes(E5), "accounted"),
        (ask(E5, question=Question.WHOLE), yes(L8), "waiting"),
        (ask(E5, question=Question.WHOLE), yes(sure=False), "unconfirmed"),
        (ask(E5, 2, question=Question.WHOLE), yes(), "missing"),
        (ask(E5), yes(), "waiting"),
        (call(E5), yes(), "waiting"),
        (ask(E5, question=Question.MISSING), yes(), "missing"),
        (ask(E5, question=Question.MISSING), deny(), "unconfirmed"),
        (ask(E5, question=Question.HOW_MANY), number(count=3), "accounted"),
        (ask(E5), number(count=2), "missing"),
        (call(L8), number(E5, 2), "missing"),
        (call(L8), number(E5, 3), "unconfirmed"),
        (call(L8), deny(E5), "unconfirmed"),
        (par(E5, 3, readback=True), deny(), "waiting"),
    ],
)
def test_a_bare_reply_answers_the_question_just_asked(request_, reply, status):
    ground = in_roll_call()
    ground.say(15, request_)
    ground.say(20, reply)
    assert (ground.status(E5), ground.accounted - {E5}) == (status, set())


def test_yes_credits_nobody_once_something_else_has_been_said():
    ground = in_roll_call()
    ground.say(15, ask(E5, question=Question.WHOLE))
    ground.say(18)
    ground.say(21, yes())
    assert ground.status(E5) == "unconfirmed"


def test_a_bare_number_outside_a_roll_call_is_only_traffic():
    ground = Fireground()
    ground.say(15, number(E5, 2))
    assert ground.alerts == []
