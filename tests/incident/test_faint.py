"""What the sound does not bear out is neither sounded nor dropped."""

from dataclasses import replace

import pytest

from par_voice.incident.terms import actions as do
from par_voice.incident.terms.messages import Kind, Message
from tests.incident.fireground import (
    ASK_ALL,
    COLLAPSE,
    CREWS,
    E3,
    E5,
    L8,
    Fireground,
    arrives,
    ask,
    assigned,
    call,
    distress,
    faintly,
    in_roll_call,
    mayday,
    no_par,
    par,
)  # fmt: skip

ALARMS = [
    (faintly(distress(E5)), "distress", {E5}),
    (faintly(no_par(E5)), "deploy_ric", {E5}),
    (faintly(par(E5, 2, firm=True)), "deploy_ric", {E5}),
    (faintly(Message(Kind.EVACUATION)), "evacuation", set()),
]


@pytest.mark.parametrize("at", [30, 900])
@pytest.mark.parametrize(("guess", "kind", "units"), ALARMS)
def test_it_is_a_check_with_its_audio_and_takes_the_tick(guess, kind, units, at):
    ground = in_roll_call()
    ground.all_answer(20)
    ground.say(at, guess, clip=7)
    ground.tick(at + 25)
    [check] = ground.alerts
    assert (check.kind, check.cause, check.clip, set(check.units)) == ("check", "faint", 7, units)
    assert ground.shown(E5) == ("unconfirmed" if units else "accounted")


@pytest.mark.parametrize(("guess", "kind", "units"), ALARMS)
def test_a_repeat_raises_it(guess, kind, units):
    ground = Fireground()
    ground.say(20, guess, text="the same words")
    ground.say(40, guess, text="much the same words")
    assert (ground.urgent, ground.standing("check")) == ([(40, kind, units)], [])


@pytest.mark.parametrize(("guess", "kind", "units"), ALARMS)
def test_an_emergency_flag_raises_it(guess, kind, units):
    ground = Fireground()
    ground.say(20, guess)
    ground.say(25, emergency=True)
    assert (25, kind, units) in ground.urgent


def test_a_flag_on_the_call_itself_raises_it():
    ground = Fireground()
    ground.say(20, faintly(distress(E5)), emergency=True)
    assert (20, "distress", {E5}) in ground.urgent


def test_commands_reply_raises_it_for_the_unit_that_it_named():
    ground = Fireground()
    ground.say(20, faintly(distress(E5)))
    ground.say(25, mayday(readback=True))
    assert (ground.urgent, ground.standing("check")) == ([(25, "mayday", {E5})], [])


def test_a_person_raises_it_with_its_audio():
    ground = Fireground()
    ground.say(20, faintly(distress(E5)), clip=7)
    ground.act(do.DeclareMayday(alert=1), 25)
    assert (ground.urgent, ground.standing("check")) == ([(25, "mayday", {E5})], [])
    assert (ground.maydays[0].clip, ground.maydays[0].words) == (7, "words at 20")


@pytest.mark.parametrize(
    ("first", "second", "at", "channel"),
    [
        (distress(E5), distress(L8), 25, ""),
        (distress(E5), distress(E5), 51, ""),
        (distress(E5), distress(E5), 25, "tac"),
        (distress(E5), no_par(E5), 25, ""),
        (distress(), distress(), 25, ""),
        (par(L8, 2), par(L8, 3), 25, ""),
    ],
)
def test_two_unrelated_guesses_make_no_alarm_and_both_can_be_played(first, second, at, channel):
    ground = Fireground()
    ground.say(20, faintly(first), text="north on the track")
    ground.say(at, faintly(second), text="made a stop", channel=channel)
    assert (ground.urgent, len(ground.standing("check"))) == ([], 2)


@pytest.mark.parametrize(
    "guess",
    [par(count=2), no_par(), par(stranger="Car 9", count=2), no_par(stranger="Car 9"), COLLAPSE,
     arrives(stranger="Car 9"), assigned(stranger="Car 9", area="Vent"), ask(stranger="Car 9"),
     call(E5), par(E5, 3), par(E5, 9), Message(Kind.CONCERN, E5)],
)  # fmt: skip
def test_any_other_guess_on_a_quiet_channel_raises_nothing(guess):
    ground = Fireground()
    ground.say(20, faintly(guess))
    ground.say(25, faintly(guess))
    assert (ground.alerts, ground.board["proposals"]) == ([], [])


def test_a_faint_hazard_is_asked_about_while_a_tick_rests_on_it():
    ground = in_roll_call()
    ground.say(15, par(E5, 3))
    ground.say(20, faintly(COLLAPSE))
    assert ground.raised("check") == [(20, set())]


def test_doubt_about_the_wording_alone_hides_no_short_count_and_is_shown():
    ground = in_roll_call()
    ground.say(12, par(E3, 4))
    for at, unit, count in [(15, E5, 2), (20, L8, 4), (25, E3, 4)]:
        ground.say(at, par(unit, count, sure=False, firm=True, doubt="Words not understood"))
    assert (ground.urgent, ground.accounted) == ([(15, "deploy_ric", {E5})], set())
    assert ground.card(L8)["why"] == ground.card(E3)["why"] == "Words not understood"


class TestARequestThatIsOnlyAGuess:
    @pytest.mark.parametrize("request_", [ASK_ALL, ask(E5), ask(area="Attack")])
    def test_it_starts_no_clock(self, request_):
        ground = Fireground()
        ground.say(10, replace(request_, sure=False))
        ground.tick(500)
        assert (ground.roll_calls, [alert.kind for alert in ground.alerts]) == ([], ["check"])

    @pytest.mark.parametrize("reply", [Message(Kind.DENIAL), Message(Kind.COUNT, count=2)])
    def test_a_bare_reply_to_it_sounds_nothing(self, reply):
        ground = Fireground()
        ground.say(10, faintly(ask(E5)))
        ground.say(15, reply)
        ground.tick(500)
        assert ground.urgent == []

    def test_a_certain_answer_opens_it_as_of_its_own_time(self):
        ground = Fireground()
        ground.say(10, faintly(ASK_ALL))
        ground.say(15, par(L8, 4, sure=False))
        ground.say(40, par(E5, 3))
        assert (ground.roll_call.opened_at, set(ground.roll_call.entries)) == (10, CREWS)
        assert (ground.accounted, ground.status(L8)) == ({E5}, "unconfirmed")
        assert ground.live_alerts == []

    @pytest.mark.parametrize(
        ("at", "answer"), [(41, par(E5, 3)), (15, faintly(par(E5, 3))), (15, par(L8, 4))]
    )
    def test_a_late_or_doubtful_answer_or_anothers_does_not(self, at, answer):
        ground = Fireground()
        ground.say(10, faintly(ask(area="Attack")))
        ground.say(at, answer)
        assert ground.roll_calls == []
