"""A mayday's record, from its first words until a person clears it."""

import pytest

from par_voice.incident.terms import actions as do
from par_voice.incident.terms.messages import Kind, Lunar, Message
from par_voice.incident.terms.roster import Role
from tests.incident.fireground import (
    E3,
    E5,
    L8,
    RIC,
    Fireground,
    assigned,
    call,
    distress,
    faintly,
    in_roll_call,
    mayday,
    par,
    traffic,
)  # fmt: skip

BASEMENT = Lunar(location="basement", air="1000 psi")


@pytest.fixture
def ground():
    ground = Fireground()
    ground.say(20, mayday(E5), clip=1)
    return ground


def panel(ground, place=0):
    return ground.board["maydays"][place]


def test_it_opens_with_what_the_board_knows(ground):
    assert (panel(ground)["at"], panel(ground)["last_place"]) == (20, "Attack")
    assert panel(ground)["lunar"]["assignment"]["source"] == "board"
    assert [step["text"] for step in panel(ground)["steps"]] == list(ground.policy.next_steps)


@pytest.mark.parametrize(
    ("word", "radio"),
    [(traffic(lunar=BASEMENT), None), (traffic(E5, speaker=E5, lunar=BASEMENT), None),
     (distress(E5, speaker=L8, lunar=BASEMENT), None), (traffic(lunar=BASEMENT), "0501")],
)  # fmt: skip
def test_its_crews_later_traffic_fills_it_in(ground, word, radio):
    ground.say(25, mayday(readback=True))
    ground.say(30, word, clip=3, radio=radio)
    heard = {"text": "basement", "at": 30, "source": "heard", "clip": 3}
    assert (panel(ground)["lunar"]["location"], panel(ground)["last_place"]) == (heard, "basement")
    assert panel(ground)["lunar"]["air"]["text"] == "1000 psi"


@pytest.mark.parametrize(
    "key_ups",
    [[traffic(L8, speaker=L8, lunar=BASEMENT)], [call(L8), traffic(lunar=BASEMENT)],
     [traffic(E5, readback=True, lunar=BASEMENT)], [faintly(traffic(E5, lunar=BASEMENT))]],
)  # fmt: skip
def test_nobody_elses_does(ground, key_ups):
    for at, message in enumerate(key_ups):
        ground.say(30 + at, message)
    assert panel(ground)["last_place"] == "Attack"


def test_a_person_corrects_it_and_the_crew_can_still_move(ground):
    ground.act(do.CorrectMayday(1, "location", "Side C stairs"), 25)
    assert panel(ground)["lunar"]["location"]["source"] == "entered"
    ground.say(30, mayday(E5, readback=True, lunar=BASEMENT))
    assert panel(ground)["last_place"] == "Side C stairs"
    ground.say(35, traffic(E5, lunar=BASEMENT))
    assert panel(ground)["last_place"] == "basement"


def test_correcting_its_unit_moves_the_alarm_and_gives_no_tick_back():
    ground = in_roll_call()
    ground.all_answer(15)
    ground.say(20, mayday(E5))
    ground.act(do.CorrectMayday(1, "unit", "L-8"), 25)
    [alarm] = ground.standing("mayday")
    assert (alarm.units, alarm.sounding, panel(ground)["last_place"]) == ((L8,), False, "Vent")
    assert (ground.shown(L8), ground.shown(E5)) == ("missing", "waiting")


def test_its_steps_are_ticked_and_timed(ground):
    ground.act(do.TickStep(1, 0), 31)
    ground.act(do.TickStep(1, 1), 32)
    ground.act(do.TickStep(1, 1, done=False), 33)
    assert [step["done_at"] for step in panel(ground)["steps"]] == [31, None, None]


@pytest.mark.parametrize(
    "order", [do.DeployRic(RIC, "Vent"), assigned(RIC, area="Vent"), Message(Kind.ENTRY, RIC)]
)
def test_the_rics_time_inside_is_kept_and_another_is_asked_for(ground, order):
    ground.say(40, order) if isinstance(order, Message) else ground.act(order, 40)
    assert panel(ground)["needs_ric"]
    ground.act(do.SetRole(L8, Role.RIC, "RIC"), 50)
    assert not panel(ground)["needs_ric"]
    ground.act(do.Leave(RIC), 300)
    assert [(r["unit"], r["in_at"], r["out_at"]) for r in panel(ground)["rics"]] == [(RIC, 40, 300)]


def test_it_stays_until_a_person_clears_it_which_accounts_for_nobody(ground):
    ground.act(do.Acknowledge(), 25)
    ground.say(30, Message(Kind.MAYDAY_OVER), par(E5, 3))
    ground.act(do.MarkFound(E5), 40)
    assert (panel(ground)["found_at"], ground.shown(E5)) == (40, None)
    ground.act(do.ClearMayday(1, "Walked out"), 50)
    assert (ground.board["maydays"], ground.maydays[0].outcome) == ([], "Walked out")


def test_two_at_once_are_kept_apart(ground):
    ground.say(25, mayday(L8))
    ground.say(30, traffic(E5, lunar=BASEMENT))
    ground.act(do.DeployRic(RIC, "basement", mayday=1), 35)
    assert [(m["last_place"], len(m["rics"])) for m in ground.board["maydays"]] == [
        ("basement", 1),
        ("Vent", 0),
    ]
    ground.act(do.ClearMayday(1), 40)
    assert [(a.units, a.sounding) for a in ground.standing("mayday")] == [((L8,), True)]
    assert (panel(ground)["unit"], ground.shown(E5)) == (L8, "missing")


def test_talk_of_it_is_no_new_alarm_but_word_of_one_long_after_is(ground):
    ground.act(do.Acknowledge(), 25)
    ground.say(50, mayday(readback=True))
    ground.say(80, mayday(E5, readback=True))
    assert ground.urgent == [(20, "mayday", {E5})]
    ground.say(900, mayday(readback=True))
    assert (ground.urgent[-1], len(ground.maydays)) == ((900, "mayday", set()), 2)


def test_a_call_with_no_name_sounds_again_since_it_may_be_a_second_crews(ground):
    ground.act(do.Acknowledge(), 22)
    ground.say(25, mayday())
    assert ground.live_alerts[0].sounding


def test_a_named_mayday_long_after_a_nameless_one_does_not_explain_it():
    ground = Fireground()
    ground.say(20, mayday())
    ground.say(80, mayday(L8))
    assert [each["unit"] for each in ground.board["maydays"]] == [None, L8]


def test_an_emergency_flag_sounds_under_talk_of_a_mayday(ground):
    ground.say(25, mayday(readback=True), radio="301", emergency=True)
    assert ground.urgent[-1] == (25, "distress", {E3})


def test_its_par_is_still_due_when_the_crews_are_put_on_the_board():
    ground = Fireground(on_scene=False)
    ground.say(20, mayday(E5))
    ground.act(do.CheckIn(E5), 25)
    assert ground.standing("par_due")


def test_a_call_for_help_that_becomes_a_mayday_is_one_record():
    ground = Fireground()
    ground.say(20, distress(E5))
    ground.say(25, mayday(E5))
    assert [(each.at, each.kind) for each in ground.maydays] == [(20, "mayday")]
    ground.act(do.Resolve(panel(ground)["alert"]), 30)
    assert (ground.board["maydays"], ground.standing("distress")) == ([], [])


@pytest.mark.parametrize(
    ("action", "kind", "units"),
    [(do.DeclareMayday(E3), "mayday", {E3}), (do.DeclareMayday(), "mayday", set()),
     (do.OrderAbandon(), "evacuation", set())],
)  # fmt: skip
def test_what_the_station_did_not_hear_is_entered_by_hand(action, kind, units):
    ground = in_roll_call()
    ground.all_answer(15)
    ground.act(action, 200)
    assert (ground.urgent, ground.shown(E5)) == ([(200, kind, units)], "stale")
    assert ground.standing("par_due") and len(ground.maydays) == (kind == "mayday")
    ground.act(do.Undo(1), 205)
    assert (ground.all_accounted, ground.board["maydays"], ground.live_alerts) == (True, [], [])


@pytest.mark.parametrize(
    "action",
    [do.TickStep(1, 3), do.TickStep(1, -1), do.ClearMayday(2), do.DeclareMayday("Engine 9"),
     do.DeclareMayday(alert=2), do.CorrectMayday(1, "unit", "Engine 9"), do.DeployRic(RIC, "", 2),
     do.CorrectMayday(1, "air", "x" * 301)],
    ids=lambda action: action.type,
)  # fmt: skip
def test_what_cannot_be_done_changes_nothing(ground, action):
    before = ground.board
    with pytest.raises(do.Refused):
        ground.act(action, 20)
    assert ground.board == before


def test_a_record_that_cannot_be_rebuilt_carries_on_with_its_alarms_and_no_ticks(ground):
    again = in_roll_call()
    again.all_answer(15)
    again.recall("the gap in the journal", ground.standing("mayday"), 300)
    assert (again.shown(E5), again.shown(L8), panel(again)["unit"]) == ("missing", "stale", E5)
    assert again.card(L8)["why"] == "Answered before the gap in the journal at 5:00"
    assert again.standing("par_due")
