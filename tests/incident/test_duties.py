"""Roles, the people on the passports, the header, standby and the end of an incident."""

from dataclasses import replace

import pytest

from par_voice.incident.terms import actions as do
from par_voice.incident.terms.events import Ended
from par_voice.incident.terms.messages import Kind, Message, Trigger
from par_voice.incident.terms.roster import Role, Unit
from tests.incident.fireground import (
    ASK_ALL,
    CHIEF,
    COLLAPSE,
    CREWS,
    E3,
    E5,
    L8,
    LINDQVIST,
    OKAFOR,
    REYES,
    RIC,
    TRAN,
    UNITS,
    Fireground,
    arrives,
    ask,
    assigned,
    benchmark,
    call,
    faintly,
    hail,
    in_roll_call,
    mayday,
    no_par,
    par,
    says,
)  # fmt: skip

enters, leaves, role = says(Kind.ENTRY), says(Kind.EXIT), says(Kind.ROLE)


def all_answered():
    ground = in_roll_call()
    ground.all_answer(20)
    return ground


@pytest.mark.parametrize("duty", [Role.COMMAND, Role.ACCOUNTABILITY])
class TestARoleHidesNoCrew:
    def test_it_is_expected_whenever_it_has_somebody_inside(self, duty):
        ground = Fireground([Unit(E3, 4, 1, "Attack", duty), Unit(E5, 3, role=duty)])
        assert ground.scene.expected() == [E3]
        ground.say(5, assigned(E5, area="Vent"))
        ground.act(do.Leave(E3), 8)
        assert ground.scene.expected() == [E5]

    def test_a_crew_inside_that_is_given_it_stays_in_the_roll_call(self, duty):
        ground = Fireground()
        ground.say(5, role(E5, role=duty))
        assert (ground.passports[E5].role, ground.card(E5)["expected"]) == (duty, True)

    def test_the_radio_alone_takes_no_company_out_of_the_roll_call(self, duty):
        ground = Fireground([Unit(E5, 3), Unit("Chief 1", 1)])
        ground.say(5, role(E5, role=duty), role("Chief 1", role=duty))
        assert ground.scene.expected() == [E5]
        ground.act(do.Decide(1, True), 8)
        assert ground.passports[E5].role is duty

    def test_a_company_can_be_asked_by_name(self, duty):
        ground = Fireground([Unit(E5, 3, role=duty)])
        ground.say(5, ask(E5))
        assert ground.roll_call.outstanding == (E5,)


class TestMovesByRadio:
    def test_an_entry_is_taken_at_its_word(self):
        ground = Fireground([Unit(E5, 3)], on_scene=False)
        ground.say(5, enters(E5, area="Side C"))
        assert (ground.board["people_inside"], ground.card(E5)["entry_point"]) == (3, "Side C")

    @pytest.mark.parametrize(
        "word",
        [leaves(E5), role(E5, role=Role.RIC),
         *(assigned(E5, area=area) for area in ("Staging", "Rehab", "Lobby", "Water Supply"))],
    )  # fmt: skip
    def test_anything_that_takes_a_crew_out_is_only_proposed(self, word):
        ground = Fireground()
        ground.say(5, word)
        assert ground.board["people_inside"] == 10
        ground.act(do.Decide(1, True), 8)
        assert ground.board["people_inside"] == 7

    def test_a_crew_that_comes_out_short_loses_its_tick_and_stays_inside(self):
        ground = all_answered()
        ground.say(500, leaves(E5, 2))
        assert (ground.shown(E5), ground.raised("check")) == ("unconfirmed", [(500, {E5})])
        assert ground.board["proposals"] == []

    def test_a_supervisors_total_without_a_crew_just_sent_out_is_not_short(self):
        ground = in_roll_call()
        ground.say(15, assigned(E5, area="Rehab"))
        ground.say(20, par(area="Attack", count=3))
        assert (ground.accounted, ground.urgent) == ({E3}, [])

    def test_a_crew_outside_is_made_the_ric_at_once(self):
        ground = Fireground([Unit(E5, 3)])
        ground.say(5, role(E5, role=Role.RIC))
        assert ground.board["ric"] == [E5]


class TestACrewThatIsNotOnTheBoard:
    @pytest.fixture
    def ground(self):
        ground = Fireground(on_scene=False)
        ground.act(do.CheckIn(E3), 0)
        return ground

    def test_it_is_prompted_for_once_and_all_are_not_accounted_for(self, ground):
        ground.say(5, hail(E5))
        ground.say(50, hail(E5))
        ground.say(60, ASK_ALL)
        ground.say(65, par(E3, 4))
        assert (ground.raised("check"), ground.board["unlisted"]) == ([(5, {E5})], [E5])
        assert not ground.all_accounted
        ground.act(do.Decide(1, False), 70)
        ground.say(75, hail(E5))
        assert (ground.all_accounted, ground.live_alerts) == (True, [])

    def test_checked_in_it_owes_a_par(self, ground):
        ground.say(5, ASK_ALL)
        ground.say(10, par(E3, 4), hail(E5))
        ground.act(do.Decide(1, True), 15)
        assert (ground.board["unlisted"], ground.all_accounted) == ([], False)

    @pytest.mark.parametrize("word", [faintly(hail(E5)), call(E5), arrives(E5)])
    def test_a_guess_a_call_or_an_arrival_needs_no_prompt(self, ground, word):
        ground.say(5, word)
        assert ground.alerts == []


class TestPeople:
    @pytest.mark.parametrize("at", [25, 500])
    @pytest.mark.parametrize(
        ("action", "names", "good"),
        [
            (do.AddPerson(E3, "Ito"), "Okafor Lindqvist Reyes Tran Ito", False),
            (do.SwapPerson(E3, REYES, "Ito"), "Okafor Lindqvist Ito Tran", False),
            (do.RenamePerson(E3, REYES, " Reyez"), "Okafor Lindqvist Reyez Tran", True),
            (do.RemovePerson(E3, REYES), "Okafor Lindqvist Tran", True),
        ],
    )
    def test_a_tick_covers_only_those_who_were_there(self, action, names, good, at):
        ground = all_answered()
        changed = ground.act(action, at)[0]
        assert [person.name for person in changed.people] == names.split()
        assert ground.all_accounted == good

    @pytest.mark.parametrize(
        "action",
        [do.RemovePerson(E3, REYES), do.SwapPerson(E3, REYES, "Ito"), do.AddPerson(E5, " "),
         do.PostOfficer(E3, REYES, "Side A"), do.RemovePerson(CHIEF, 1)],
    )  # fmt: skip
    def test_no_edit_makes_a_missing_person_vanish(self, action):
        ground = Fireground()
        ground.say(5, no_par(E3))
        with pytest.raises(do.Refused):
            ground.act(action, 10)

    def test_a_new_riding_list_leaves_alone_whoever_has_had_a_part(self):
        ground = Fireground(on_scene=False)
        ground.act(do.CheckIn(E3), 0)
        ground.say(5, mayday(E5))
        ground.act(do.Relist((Unit("E3", 2), Unit(L8, 5), Unit("Medic 1", 2))), 10)
        crews = {name: passport.crew for name, passport in ground.passports.items()}
        assert crews == {E3: 4, E5: 3, L8: 5, "Medic 1": 2}

    def test_a_person_keeps_accountability_at_a_side_under_a_supervisor(self):
        ground = Fireground()
        ground.act(do.Enter(L8, "side c"), 5)
        ground.act(do.PostOfficer(E3, TRAN, "Side C"), 6)
        ground.act(do.PostOfficer(CHIEF, 1, "", supervises=True), 7)
        officers = [(o["name"], o["supervises"], o["units"]) for o in ground.board["officers"]]
        assert officers == [("", True, []), ("Tran", False, [L8])]
        assert (ground.card(E3)["inside"], ground.card(E3)["expected"]) == (2, True)
        ground.act(do.InvertTag(E3, TRAN, outside=False), 8)
        ground.act(do.RelieveOfficer(CHIEF, 1), 9)
        assert ground.board["officers"] == []

    def test_by_radio_the_post_goes_to_whoever_already_stays_outside(self):
        ground = Fireground()
        ground.say(5, role(E3, role=Role.ACCOUNTABILITY, area="Side A"))
        assert [(o["tag"], o["post"]) for o in ground.board["officers"]] == [(LINDQVIST, "Side A")]

    def test_the_board_cautions_on_no_officer_and_on_a_failed_radio(self):
        ground = Fireground()
        ground.act(do.InvertTag(E3, OKAFOR), 5)
        ground.say(8, Message(Kind.RADIO_FAILURE, E5))
        assert [caution.partition(".")[0] for caution in ground.board["cautions"]] == [
            "Inside with no officer: Engine 3",
            "Radio failed: Engine 5",
        ]
        ground.act(do.SetRadio(E5, failed=False), 10)
        assert len(ground.board["cautions"]) == 1


def test_the_header_follows_the_strategy_the_benchmarks_and_the_alarm_level():
    ground = Fireground()
    ground.say(5, Message(Kind.STRATEGY, trigger=Trigger.OFFENSIVE))
    ground.say(6, Message(Kind.ALARM_LEVEL, count=3), Message(Kind.ALARM_LEVEL, count=2))
    assert (ground.board["strategy"], ground.board["alarm_level"], ground.alerts) == (
        "offensive", 3, [],
    )  # fmt: skip
    ground.say(8, benchmark(L8, trigger=Trigger.ALL_CLEAR))
    ground.act(do.MarkBenchmark(Trigger.DEFENSIVE), 9)
    ground.act(do.SetAlarmLevel(2), 10)
    assert [mark["at"] for mark in ground.board["benchmarks"]] == [5, 8, 9]
    assert (ground.board["strategy"], ground.board["alarm_level"]) == ("defensive", 2)
    assert ground.raised("par_due") == [(8, {L8}), (9, set())]


def test_on_standby_only_alarms_are_heard_and_no_par_falls_due():
    ground = Fireground(on_scene=False, standby=True)
    ground.say(5, ASK_ALL, COLLAPSE, arrives(E5), hail(L8), par(stranger="Car 9"))
    assert (ground.tick(30_000), ground.alerts, ground.next_par_at) == ([], [], None)
    ground.say(30_005, mayday(E5), no_par(L8))
    assert [alert.kind for alert in ground.alerts] == ["mayday", "deploy_ric"]


class TestEnding:
    def test_no_crew_went_in_is_a_reason_only_if_none_did(self):
        ground = Fireground([replace(unit, assignment="") for unit in UNITS])
        assert "No crew went in" in ground.board["ending"]["reasons"]
        ground.act(do.Enter(E5), 5)
        assert len(ground.board["ending"]["reasons"]) == 2
        ground.act(do.Leave(E5), 10)
        assert len(ground.board["ending"]["reasons"]) == 3
        with pytest.raises(do.Refused, match="shows otherwise"):
            ground.act(do.EndAccountability("no crew went in."), 15)

    def test_a_stale_par_is_no_last_par(self):
        ground = in_roll_call(triggers=())
        ground.all_answer(20)
        assert not ground.board["ending"]["needs_reason"]
        ground.say(30, COLLAPSE)
        assert set(ground.board["ending"]["unaccounted"]) == CREWS
        with pytest.raises(do.Refused, match="last PAR"):
            ground.act(do.EndAccountability(), 35)

    def test_what_was_unsettled_is_shown_first_and_goes_on_the_record(self):
        ground = in_roll_call()
        ground.say(12, mayday(E5))
        ground.all_answer(20, but=[E5, RIC])
        ending = ground.board["ending"]
        assert (ending["needs_anyway"], ending["inside"][0]) == (True, {"unit": E3, "people": 3})
        events = ground.act(do.EndAccountability(ending["reasons"][0], anyway=True), 25)
        assert ground.ended in events and ground.roll_call is None
        assert ground.ended == Ended(
            25, "Handed over to another board", (E3, E5, L8), 10, (E5, RIC), ("Mayday: Engine 5.",)
        )
