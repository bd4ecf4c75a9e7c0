"""The roster as it moves: by radio, by hand, and back again."""

import pytest

from par_voice.incident.terms import actions as do
from par_voice.incident.terms.actions import Refused
from par_voice.incident.terms.events import Status
from par_voice.incident.terms.messages import Trigger
from par_voice.incident.terms.roster import Member, Role
from tests.incident.fireground import (
    ASK_ALL,
    CHIEF,
    CREWS,
    E3,
    E5,
    L8,
    LINDQVIST,
    OKAFOR,
    REYES,
    RIC,
    TRAN,
    Fireground,
    arrives,
    assigned,
    in_roll_call,
    mayday,
    no_par,
    par,
    released,
    retract,
)  # fmt: skip

TEAM = "Engine 3 B"


def undo_last(ground, at):
    ground.act(do.Undo(len(ground.log)), at)


class TestHeardOnTheRadio:
    def test_a_certain_arrival_adds_a_unit_and_a_certain_assignment_moves_it(self):
        ground = Fireground()
        before = ground.roster
        ground.say(3, par(E5, 3))
        assert ground.roster is before
        ground.say(5, arrives(stranger="Engine 9", count=4))
        ground.say(8, assigned("Engine 9", area="vent"))
        assert (ground.roster.units[-1].crew, ground.roster.units[-1].assignment) == (4, "Vent")
        ground.say(10, ASK_ALL)
        ground.say(20, par(area="Vent", count=8))
        assert ground.accounted == {L8, "Engine 9"}

    def test_a_crew_of_unknown_size_needs_a_person_to_settle_its_count(self):
        ground = Fireground()
        ground.say(5, arrives(stranger="Engine 9"))
        ground.say(10, ASK_ALL)
        ground.say(20, par("Engine 9", 3))
        assert ground.status("Engine 9") == "unconfirmed"
        ground.act(do.Confirm("Engine 9", 1, 3), 25)
        assert (ground.accounted, ground.passports["Engine 9"].crew) == ({"Engine 9"}, 3)

    @pytest.mark.parametrize(
        "word",
        [released(E5), arrives(E5, 2), arrives(stranger="Engine 9", count=4, sure=False),
         assigned(E5, area="Vent", sure=False), par(stranger="Engine 9", count=4)],
    )  # fmt: skip
    @pytest.mark.parametrize("accept", [True, False])
    def test_anything_else_waits_for_a_person(self, word, accept):
        ground = Fireground()
        before = dict(ground.passports)
        ground.say(10, word)
        ground.say(15, word)
        assert ground.passports == before
        [proposal] = ground.board["proposals"]
        ground.act(do.Decide(proposal["id"], accept), 20)
        assert (ground.passports != before, ground.board["proposals"]) == (accept, [])

    def test_an_empty_scene_fills_as_units_arrive(self):
        ground = Fireground(on_scene=False)
        ground.say(3, arrives(L8, 3))
        ground.act(do.CheckIn("e-3"), 5)
        ground.say(10, ASK_ALL)
        ground.say(15, par(E5, 3))
        assert set(ground.roll_call.entries) == {E3, L8}
        assert ground.passports[L8].crew == 4
        assert ground.raised("check") == [(15, {E5})]


class TestRollCallsByHand:
    def test_a_persons_count_is_judged_like_any_other(self):
        ground = Fireground()
        ground.act(do.StartPar(area="Attack"), 10)
        ground.act(do.Confirm(E3, 1, 3), 15)
        ground.act(do.Confirm(E5, 1, 2), 20)
        assert ground.roll_call.entries[E3].basis == "manual"
        assert (ground.accounted, ground.raised("deploy_ric")) == ({E3}, [(20, {E5})])

    @pytest.mark.parametrize("meant", [1, None])
    def test_a_confirmation_does_not_land_in_a_later_roll_call(self, meant):
        ground = in_roll_call()
        ground.all_answer(20)
        ground.say(30, ASK_ALL)
        with pytest.raises(Refused):
            ground.act(do.Confirm(E5, meant, 3), 31)

    def test_a_confirmation_that_crosses_bad_news_is_refused(self):
        ground = in_roll_call()
        ground.say(20, no_par(E5))
        with pytest.raises(Refused, match="newer word"):
            ground.act(do.Confirm(E5, 1, 3, seen=Status.UNCONFIRMED), 21)

    def test_closing_early_needs_a_reason_and_accounts_for_nobody(self):
        ground = in_roll_call()
        with pytest.raises(Refused, match="reason"):
            ground.act(do.ClosePar(1, " "), 75)
        events = ground.act(do.ClosePar(1, "Drill over"), 76)
        assert [e.kind for e in events if hasattr(e, "kind")] == ["overdue", "deploy_ric"]
        assert (ground.roll_call, ground.accounted) == (None, set())
        assert ground.standing("deploy_ric")

    def test_a_crew_that_a_closed_roll_call_lacked_is_flagged_until_it_gives_a_par(self):
        ground = in_roll_call()
        ground.act(do.ClosePar(1, "Radio failed"), 80)
        ground.act(do.MarkFound(E5), 500)
        assert [ground.shown(E3), ground.shown(E5)] == ["missing", "unconfirmed"]
        ground.act(do.Confirm(E5, 1, 3), 510)
        assert (ground.shown(E5), ground.accounted) == (None, set())

    def test_a_member_marked_missing_stays_so_until_found_and_a_par_is_still_owed(self):
        ground = in_roll_call()
        ground.act(do.MarkMissing(E3, REYES), 20)
        assert "Reyes of Engine 3 is missing" in ground.standing("deploy_ric")[0].text
        ground.say(25, par(E3, 3))
        assert ground.status(E3) == "missing"
        ground.act(do.MarkFound(E3, REYES), 30)
        assert (ground.status(E3), ground.standing("deploy_ric")) == ("waiting", [])
        assert ground.roll_call.deadline(E3) == 90

    def test_acknowledging_silences_and_resolving_accounts_for_nobody(self):
        ground = Fireground()
        ground.say(20, mayday(E5))
        ground.act(do.Acknowledge(), 25)
        assert [alert.sounding for alert in ground.live_alerts] == [False, False]
        ground.act(do.Resolve(1), 30)
        assert (ground.standing("mayday"), ground.shown(E5)) == ([], "missing")

    def test_accountability_ends_after_a_last_par_and_a_mayday_still_alerts(self):
        ground = Fireground()
        with pytest.raises(Refused, match="last PAR"):
            ground.act(do.EndAccountability(), 5)
        ground.say(10, ASK_ALL)
        ground.all_answer(20)
        ground.act(do.EndAccountability(), 30)
        assert ground.tick(5000) == []
        ground.say(5001, mayday())
        assert ground.standing("mayday")


class TestPassportsByHand:
    def test_the_count_inside_follows_the_passports(self):
        ground = Fireground()
        steps = [
            (do.Leave(L8), 6),
            (do.Enter(L8, "Side C"), 10),
            (do.InvertTag(E3, LINDQVIST, outside=False), 11),
            (do.SendToRehab(E5), 8),
            (do.CheckIn("Phantom 1", members=(Member("Ito"), Member("Abara"))), 8),
            (do.Assign("Phantom 1", "Attack"), 10),
            (do.DeployRic(RIC, "Attack"), 12),
            (do.Release(L8), 8),
        ]
        for at, (action, inside) in enumerate(steps):
            ground.act(action, at)
            assert ground.board["people_inside"] == inside, action

    def test_rehab_makes_that_crews_par_due_where_the_policy_says_so(self):
        ground = Fireground(triggers=(Trigger.REHAB,))
        ground.act(do.SendToRehab(E5), 10)
        assert ground.raised("par_due") == [(10, {E5})]

    def test_a_team_split_off_in_a_roll_call_owes_its_own_par(self):
        ground = in_roll_call()
        ground.act(do.Split(E3, (REYES, TRAN), radio="302"), 15)
        assert [m.name for m in ground.roster.units[-1].members] == ["Reyes", "Tran"]
        ground.say(20, par(E3, 2))
        assert TEAM in ground.roll_call.outstanding
        ground.act(do.Rejoin(TEAM), 25)
        assert set(ground.roll_call.outstanding) == CREWS
        assert (ground.passports[E3].crew, len(ground.roster.units)) == (4, 5)

    def test_a_person_moved_is_on_one_passport_and_is_not_covered_by_its_old_credit(self):
        ground = in_roll_call()
        ground.say(15, par(E5, 3))
        ground.act(do.MovePerson(E3, TRAN, E5), 20)
        assert (ground.passports[E3].crew, ground.passports[E5].crew) == (3, 4)
        assert ground.accounted == set()

    def test_the_board_warns_of_a_crew_under_two_and_of_no_ric(self):
        ground = Fireground()
        assert ground.board["cautions"] == []
        ground.act(do.Split(E3, (TRAN,)), 10)
        ground.act(do.SetRole(RIC, Role.CREW), 15)
        assert ground.board["cautions"] == [
            "Crews are inside with no RIC standing by",
            "Fewer than two inside: Engine 3 B",
        ]

    def test_a_transfer_of_command_carries_the_status(self):
        ground = Fireground()
        ground.act(do.CheckIn("Chief 1", 1), 5)
        *_, acted = ground.act(do.TransferCommand("Chief 1"), 8)
        assert acted.text == (
            "Chief 1 has command. 15 people on scene, 10 inside. No PAR yet. RIC is Rescue 2."
        )
        ground.say(10, ASK_ALL)
        assert set(ground.roll_call.entries) == CREWS | {CHIEF}

    @pytest.mark.parametrize(
        "action",
        [
            do.CheckIn("E3", 4), do.CheckIn("Engine 9"), do.CheckIn(" - ", 2),
            do.CheckIn("x" * 500, 2), do.CheckIn("Engine 9", 10**9), do.SetCrew(E3, 0),
            do.Assign("Engine 9", "Vent"), do.Release(E5), do.Release(L8, "Gone"),
            do.Split(E3, (OKAFOR, LINDQVIST, REYES, TRAN)), do.Split(E3, (99,)), do.Rejoin(E3),
            do.MovePerson(E3, TRAN, E3), do.MovePerson(L8, 9, E3), do.TakeBack(E3, 1),
            do.TransferCommand(CHIEF), do.MarkFound(E3),
            do.StartPar(area="Basement"), do.EndAccountability("Done"), do.Undo(1),
        ],
        ids=repr,
    )  # fmt: skip
    def test_what_cannot_be_done_is_refused_and_changes_nothing(self, action):
        ground = in_roll_call()
        ground.say(20, mayday(L8))
        before = ground.board
        with pytest.raises(Refused):
            ground.act(action, 20)
        assert ground.board == before


class TestUndo:
    def test_undoing_the_last_confirmation_reopens_the_roll_call_and_its_alarm(self):
        ground = in_roll_call()
        ground.all_answer(20, but=[E5])
        ground.act(do.Confirm(E5, 1, 3), 100)
        assert (ground.roll_call, ground.live_alerts) == (None, [])
        undo_last(ground, 105)
        assert ground.roll_call.outstanding == (E5,)
        assert ground.standing("deploy_ric")[0].sounding

    def test_undoing_a_close_starts_the_clock_where_it_would_have_been(self):
        ground = in_roll_call()
        ground.act(do.ClosePar(1, "By mistake"), 20)
        undo_last(ground, 25)
        ground.tick(70)
        assert ground.raised("deploy_ric") == [(70, CREWS)]

    def test_an_undo_cannot_bring_back_a_credit_over_newer_bad_news(self):
        ground = in_roll_call()
        ground.say(15, par(E5, 3))
        ground.act(do.TakeBack(E5, 1), 20)
        ground.say(25, no_par(E5))
        assert not ground.board["log"][0]["undoable"]
        with pytest.raises(Refused, match="changed since"):
            undo_last(ground, 30)

    @pytest.mark.parametrize(("answer_at", "status"), [(12, "accounted"), (20, "waiting")])
    def test_undoing_a_move_keeps_only_a_credit_that_covered_the_person(self, answer_at, status):
        ground = in_roll_call()
        if answer_at < 15:
            ground.say(answer_at, par(E3))
        ground.act(do.MovePerson(E3, TRAN, E5), 15)
        ground.say(20, par(E3))
        undo_last(ground, 25)
        assert ground.status(E3) == status

    def test_an_earlier_action_can_be_undone_once(self):
        ground = Fireground()
        ground.act(do.Assign(E5, "Vent"), 10)
        ground.act(do.Leave(L8), 15)
        ground.act(do.Undo(1), 20)
        assert (ground.passports[E5].assignment, ground.passports[L8].place) == (
            "Attack",
            "staging",
        )
        with pytest.raises(Refused):
            ground.act(do.Undo(1), 25)

    def test_an_undone_roll_calls_number_is_not_used_again(self):
        ground = Fireground()
        ground.act(do.StartPar(), 10)
        undo_last(ground, 12)
        ground.act(do.StartPar(), 15)
        assert [roll_call.number for roll_call in ground.roll_calls] == [2]


def test_a_team_that_gave_no_par_does_not_rejoin_under_its_companys_tick():
    ground = Fireground()
    ground.act(do.Split(E3, (REYES, TRAN)), 5)
    ground.say(10, ASK_ALL)
    ground.all_answer(15, but=[TEAM])
    ground.act(do.ClosePar(1, "Called in error"), 20)
    ground.act(do.Rejoin(TEAM), 25)
    assert ground.shown(E3) == "unconfirmed"
    ground.say(30, par(E3, 4))
    assert ground.shown(E3) == "accounted"


def test_doubt_about_a_crew_goes_with_a_person_who_leaves_it():
    ground = in_roll_call()
    ground.all_answer(15)
    ground.say(200, no_par(E3, sure=False))
    ground.act(do.MovePerson(E3, TRAN, E5), 205)
    assert (ground.shown(E3), ground.shown(E5)) == ("unconfirmed", "unconfirmed")
    assert "In doubt: Engine 3 and Engine 5." in ground.summary()
    with pytest.raises(Refused, match="last PAR"):
        ground.act(do.EndAccountability(), 210)


def test_a_confirmation_of_a_silent_crew_does_not_clear_the_mayday_that_crossed_it():
    ground = in_roll_call()
    ground.tick(80)
    stale = do.Confirm(E5, 1, 3, Status.MISSING, "No answer")
    ground.say(81, mayday(E5))
    with pytest.raises(Refused, match="newer word of Engine 5: Mayday"):
        ground.act(stale, 82)
    ground.act(do.Confirm(E5, 1, 3, Status.MISSING, "Mayday"), 83)
    assert ground.shown(E5) == "accounted"


def test_a_confirmation_is_refused_after_a_new_doubt_but_not_after_silence():
    ground = in_roll_call()
    ground.say(15, par(E5, 3, sure=False))
    ground.say(20, no_par(E5, sure=False))
    with pytest.raises(Refused, match="Possibly no PAR"):
        ground.act(do.Confirm(E5, 1, 3, Status.UNCONFIRMED, "Not heard clearly"), 21)
    ground.act(do.Confirm(L8, 1, 4, Status.WAITING, ""), 80)
    assert ground.shown(L8) == "accounted"


def test_an_undo_gives_no_credit_back_to_a_crew_that_has_spoken_since():
    ground = in_roll_call()
    ground.say(15, par(E5, 3))
    ground.act(do.TakeBack(E5, 1), 20)
    ground.say(25, retract(E5))
    with pytest.raises(Refused, match="Engine 5 has changed"):
        ground.act(do.Undo(1), 30)
    assert ground.shown(E5) == "waiting"
