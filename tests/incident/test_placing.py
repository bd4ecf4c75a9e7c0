"""Whose trouble it is, when no call sign is said."""

import pytest

from par_voice.incident.terms.messages import Kind, Lunar, Message, Question
from tests.incident.fireground import (
    ASK_ALL,
    CREWS,
    E3,
    E5,
    GO_AHEAD,
    L8,
    RIC,
    Fireground,
    ask,
    call,
    distress,
    hail,
    in_roll_call,
    mayday,
    no_par,
    par,
    retract,
    traffic,
)  # fmt: skip

WHO_IS_IT = mayday(readback=True)


def talk(*key_ups):
    """All have answered, and then these are said, 5 s apart."""
    ground = in_roll_call()
    ground.all_answer(15)
    for number, message in enumerate(key_ups):
        ground.say(50 + 5 * number, *filter(None, [message]))
    return ground


def named(ground):
    return [set(alert.units) for alert in ground.live_alerts if alert.kind.urgent]


def here(unit):
    return traffic(unit, speaker=unit, lunar=Lunar(location="second floor"))


@pytest.mark.parametrize("trouble", [mayday(), distress(), no_par(), par(count=2)])
@pytest.mark.parametrize(
    "before",
    [[hail(E5)], [hail(E5), GO_AHEAD], [call(E5)], [hail(E5), GO_AHEAD, None, None, None, None],
     [hail(L8), GO_AHEAD, None, hail(E5), GO_AHEAD]],
)  # fmt: skip
def test_it_belongs_to_the_unit_in_conversation(before, trouble):
    ground = talk(*before, trouble)
    assert (named(ground), ground.accounted) == ([{E5}], CREWS - {E5})


def test_a_conversation_lapses_and_keeps_to_its_channel():
    ground = Fireground()
    ground.say(10, hail(E5))
    ground.say(15, distress(), channel="tac")
    ground.say(41, mayday())
    assert named(ground) == [set(), set()]


@pytest.mark.parametrize("trouble", [mayday(readback=True), mayday(speaker=L8)])
def test_word_of_somebody_elses_mayday_is_not_given_to_the_conversation(trouble):
    assert named(talk(hail(E5), trouble)) == [set()]


def test_a_request_to_all_ends_a_conversation():
    assert named(talk(hail(E5), ASK_ALL, mayday())) == [set()]


def test_it_belongs_to_the_crew_of_a_member_that_it_names():
    assert named(talk(hail(E5), mayday(member="Reyes"))) == [{E3}]


@pytest.mark.parametrize(
    "key_ups",
    [[hail(E5), hail(L8), GO_AHEAD, mayday()], [distress(E5, either=(L8,))],
     [no_par(E5, either=(L8,))], [mayday(E5, alike=(L8,))]],
)  # fmt: skip
def test_where_it_could_be_either_both_lose_their_tick(key_ups):
    assert talk(*key_ups).accounted == CREWS - {E5, L8}


@pytest.mark.parametrize("before", [par(E5, 3), traffic(E5, speaker=E5)])
def test_the_last_to_speak_loses_its_tick_but_is_not_named(before):
    ground = talk(before, distress())
    assert (named(ground), ground.accounted) == ([set()], CREWS - {E5})


def test_trouble_in_an_area_may_be_any_of_its_crews():
    assert talk(distress(area="Attack")).accounted == {L8, RIC}


@pytest.mark.parametrize(
    "after",
    [[WHO_IS_IT, traffic(E5, speaker=E5)], [None, hail(E5)], [traffic(E5, member="Ito")],
     [WHO_IS_IT, call(RIC), hail(RIC), here(E5)],
     [mayday(E5)], [here(L8), WHO_IS_IT, hail(E5)], [WHO_IS_IT, distress(E5)]],
)  # fmt: skip
def test_it_takes_its_unit_from_the_traffic_that_follows(after):
    ground = talk(mayday(), *after)
    assert [alert.units for alert in ground.standing("mayday")] == [(E5,)]
    assert ([each.unit for each in ground.maydays], ground.status(E5)) == ([E5], "missing")


def test_a_unit_that_speaks_up_unasked_may_be_it_or_may_be_offering_help():
    ground = talk(mayday(), here(L8))
    assert (named(ground), ground.accounted) == ([set()], CREWS - {L8})
    assert (ground.maydays[0].could_be, ground.maydays[0].last_place) == ((L8,), "")


def test_a_question_with_no_call_sign_is_put_to_the_unit_in_conversation():
    ground = talk(hail(E5), GO_AHEAD, ask(question=Question.WHOLE))
    assert ground.roll_call.outstanding == (E5,)


def test_a_missing_member_takes_its_unit_from_the_traffic_that_follows():
    ground = talk(no_par(), None, hail(E5))
    assert (named(ground), ground.status(E5)) == ([{E5}], "missing")


@pytest.mark.parametrize(
    "after",
    [[traffic(L8, speaker=L8)], [hail(L8)], [WHO_IS_IT, here(RIC)], [call(L8), here(L8)],
     [ASK_ALL, here(L8)], [WHO_IS_IT, par(L8, 4)]],
)  # fmt: skip
def test_other_traffic_does_not_tell(after):
    assert named(talk(mayday(), *after)) == [set()]


def test_a_unit_that_identifies_itself_takes_it_over_and_the_first_stays_in_question():
    ground = talk(hail(E5), mayday(), WHO_IS_IT, here(L8))
    assert (named(ground), ground.accounted) == ([{L8}], {E3, RIC})
    assert ground.maydays[0].could_be == (E5,)


@pytest.mark.parametrize("rescuers", [call(RIC), hail(RIC)])
def test_talking_with_the_rescuers_does_not_give_them_the_trouble(rescuers):
    ground = talk(mayday(E5), rescuers, distress())
    assert (named(ground), len(ground.maydays)) == ([{E5}, {E5}], 1)


@pytest.mark.parametrize(
    "key_ups",
    [
        [hail(E5), GO_AHEAD, retract()],
        [Message(Kind.CONCERN, E5)],
        [hail(E5), GO_AHEAD, Message(Kind.COUNT, count=2)],
    ],
)
def test_a_later_doubt_takes_the_tick_with_no_alarm(key_ups):
    ground = talk(*key_ups)
    assert (ground.urgent, ground.accounted) == ([], CREWS - {E5})
    assert ground.standing("check")[0].units == (E5,)


@pytest.mark.parametrize("before", [[ask(E5)], [hail(E5), GO_AHEAD]])
def test_a_crew_that_gives_its_area_does_not_answer_for_the_others_there(before):
    ground = in_roll_call()
    for at, message in enumerate([*before, par(area="Attack")]):
        ground.say(15 + at, message)
    assert (ground.accounted, ground.status(E5)) == (set(), "unconfirmed")


@pytest.mark.parametrize(
    ("at", "words", "status"),
    [
        (45, traffic(E5, doubt="Words not understood"), "unconfirmed"),
        (45, traffic(doubt="Words not understood"), "unconfirmed"),
        (45, par(sure=False, doubt="Words not understood"), "unconfirmed"),
        (46, traffic(E5, doubt="Words not understood"), "accounted"),
        (45, traffic(E5), "accounted"),
        (45, traffic(E5, readback=True, doubt="Words not understood"), "accounted"),
    ],
)
def test_a_crews_unknown_words_just_after_its_answer_may_be_taking_it_back(at, words, status):
    ground = in_roll_call()
    ground.all_answer(15)
    ground.say(40, hail(E5))
    ground.say(at, words)
    assert (ground.status(E5), ground.urgent) == (status, [])


def test_an_answer_from_another_place_is_not_the_called_units():
    ground = in_roll_call()
    ground.say(15, ask(E5))
    ground.say(20, par(place="Vent"))
    assert ground.status(E5) == "unconfirmed"


@pytest.mark.parametrize("request_", [ask(E5), ASK_ALL])
def test_unknown_words_cost_a_tick_but_call_no_ric_until_the_crew_is_asked_again(request_):
    ground = in_roll_call()
    ground.all_answer(15)
    ground.say(40, traffic(E5, doubt="Words not understood"))
    ground.say(50, call(E5))
    ground.tick(600)
    assert (ground.shown(E5), ground.urgent) == ("unconfirmed", [])
    assert [alert.units for alert in ground.standing("check")] == [(E5,)]
    ground.say(600, request_)
    ground.all_answer(605, but=[E5])
    ground.tick(659)
    assert ground.urgent == []
    ground.tick(665)
    assert [each[1:] for each in ground.urgent] == [("deploy_ric", {E5})]


def test_a_real_doubt_after_a_guess_runs_the_clock():
    ground = in_roll_call()
    ground.all_answer(15)
    ground.say(30, traffic(E5, doubt="Words not understood"))
    ground.say(40, Message(Kind.CONCERN, E5))
    ground.tick(100)
    assert [each[1:] for each in ground.urgent] == [("deploy_ric", {E5})]
