import pytest

from par_voice.incident.terms.actions import (
    DeclareMayday,
    EndAccountability,
    Leave,
    OrderAbandon,
    Undo,
)
from par_voice.incident.terms.policy import Policy
from par_voice.review.findings.findings import findings
from par_voice.review.findings.grades import span
from par_voice.review.replay.replay import replay
from tests.journal.scribe import Scribe
from tests.review.helpers import reviewed

MAYDAY = "0:20 Mayday, mayday, mayday, Engine 5, we are trapped."
LATER = "9:00 Ladder 6 to Command, the roof is open."


def par(minute):
    return [
        f"{minute}:00 Command to all units, give me a PAR.",
        f"{minute}:05 Engine 5, PAR of three.",
        f"{minute}:12 Ladder 6, PAR of four.",
    ]


def found(folder, traffic, prefix, policy=None):
    every = findings(reviewed(folder, traffic, policy=policy))
    return [(f.kind, f.grade, f.title) for f in every if f.kind.startswith(prefix)]


@pytest.mark.parametrize(
    ("reply", "grade", "wait"),
    [
        ("0:26 Command copies your mayday, Engine 5.", "met", "6 s"),
        ("0:28 Engine 5 from Command, where are you?", "met", "8 s"),
        ("1:35 Battalion 3 copies, Engine 5, mayday received.", "serious", "1 min 15 s"),
    ],
)
def test_how_long_command_took_to_answer_a_mayday(tmp_path, reply, grade, wait):
    title = f"Command answered the mayday from Engine 5 after {wait}"
    assert found(tmp_path, [MAYDAY, reply, LATER], "mayday") == [("mayday_answered", grade, title)]


@pytest.mark.parametrize(
    "other",
    [
        "0:26 Ladder 6 from Command, open the roof.",
        "0:26 Ladder 6 to Command, did you copy that mayday from Engine 5?",
        "0:50 Mayday, mayday, Engine 5 to Command, do you copy?",
        "0:50 Command, Engine 5, mayday, mayday.",
    ],
)
def test_other_talk_is_no_answer_to_a_mayday(tmp_path, other):
    ((kind, grade, _),) = found(tmp_path, [MAYDAY, other, LATER], "mayday")
    assert (kind, grade) == ("mayday_unanswered", "serious")


@pytest.mark.parametrize(
    ("after", "kind"),
    [
        (par(2), "par_on_time"),
        (par(5), "par_late"),
        ([], "par_missed"),
        (["1:30 Command to Roof, give me a PAR.", "1:35 Ladder 6, PAR of four."], "par_missed"),
        (["2:30 Command to all units, we are going defensive."], "par_missed"),
        (["4:30 Command to all units, we are going defensive.", *par(5)], "par_late"),
    ],
)
def test_a_trigger_wants_a_par(tmp_path, after, kind):
    traffic = ["1:00 Command to all units, we are going defensive.", *after, LATER]
    assert [each[0] for each in found(tmp_path, traffic, "par_")] == [kind]


def test_only_the_policys_triggers_count(tmp_path):
    traffic = ["1:00 Command to all units, we are going defensive.", LATER]
    assert found(tmp_path, traffic, "par_", Policy(triggers=())) == []


def test_each_interval_is_judged_alone(tmp_path):
    assert found(tmp_path, par(41), ("interval", "par_")) == [
        ("interval_missed", "concern", "No PAR at 20 minutes"),
        ("par_on_time", "met", "Prompt PAR at 40 minutes"),
    ]


def test_a_silent_crew(tmp_path):
    every = findings(reviewed(tmp_path, [*par(1)[:2], "5:00 Engine 5 to Command, more water."]))
    assert [(f.kind, f.grade, f.units) for f in every[:1] + every[-1:]] == [
        ("crew_missing", "serious", ("Ladder 6",)),
        ("never_heard", "concern", ("Ladder 6",)),
    ]
    assert "met" not in [f.grade for f in every]


def test_a_mayday_after_a_whole_roll_call_leaves_every_crew_unaccounted_for(tmp_path):
    assert reviewed(tmp_path, par(1)).unaccounted == []
    mayday = MAYDAY.replace("0:20", "9:00")
    assert reviewed(tmp_path, [*par(1), mayday]).unaccounted == ["Engine 5", "Ladder 6"]


def test_a_good_incident_has_nothing_against_it(tmp_path):
    (only,) = findings(reviewed(tmp_path, par(1)))
    assert (only.kind, only.detail) == ("roll_call_complete", "It took 12 s.")


def test_spans_read_as_people_say_them():
    assert [*map(span, (0, 59.6, 61, 3725))] == ["0 s", "1 min", "1 min 1 s", "1 h 2 min"]


def test_a_par_that_falls_due_again_and_again_in_one_second_is_reviewed(tmp_path):
    lines = ["0:10 Mayday mayday mayday, Ladder 6.", "0:10 Command to all units, give me a PAR."]
    kinds = {each.kind for each in findings(reviewed(tmp_path, lines * 3))}
    assert "par_on_time" in kinds


def test_a_mayday_is_not_unanswered_when_the_record_ends_seconds_later(tmp_path):
    traffic = [MAYDAY, "0:28 Ladder 6 to Command, the roof is open."]
    title = "The record ends 8 s after the mayday from Engine 5"
    assert found(tmp_path, traffic, "mayday") == [("mayday_at_end", "serious", title)]


def test_a_mayday_that_later_traffic_places_is_one_mayday(tmp_path):
    traffic = [
        "0:20 Mayday, mayday, mayday.",
        "0:24 Mayday, mayday, mayday, Engine 5, we are trapped.",
        "0:29 Command copies your mayday, Engine 5.",
        LATER,
    ]
    title = "Command answered the mayday from Engine 5 after 9 s"
    assert found(tmp_path, traffic, "mayday") == [("mayday_answered", "met", title)]


def live_findings(scribe, prefix=""):
    scribe.close(900)
    return [f for f in findings(replay([scribe.folder])) if f.kind.startswith(prefix)]


def test_a_mayday_declared_on_the_board_wants_no_answer_on_the_radio(tmp_path):
    (scribe := Scribe(tmp_path)).do(20, DeclareMayday("Ladder 6"))
    assert [f.kind for f in live_findings(scribe, "mayday")] == ["mayday_declared"]


def test_crews_inside_that_nobody_asked_are_unaccounted_for_at_the_ending(tmp_path):
    (scribe := Scribe(tmp_path)).do(60, EndAccountability("Handed over"))
    (ending,) = live_findings(scribe, "ended")
    assert (ending.grade, ending.at, ending.units) == ("serious", 60, ("Engine 5", "Ladder 6"))
    assert ending.title.endswith("ended with 6 people inside and 2 crews unaccounted for")


@pytest.mark.parametrize(
    ("deeds", "kind", "grade"),
    [
        ([Leave("Engine 5"), Leave("Ladder 6"), EndAccountability()], "ended", "met"),
        ([Leave("Engine 5"), EndAccountability()], "ended_unsettled", "concern"),
        ([OrderAbandon(), EndAccountability("Handed over")], "ended_unsettled", "serious"),
        ([EndAccountability(), Undo(1)], "not_ended", "concern"),
    ],
)
def test_an_ending_after_a_whole_par(tmp_path, deeds, kind, grade):
    scribe = Scribe(tmp_path)
    with scribe.batch():
        scribe.whole_par(10)
        for deed in deeds:
            scribe.do(30, deed)
    assert [(f.kind, f.grade) for f in live_findings(scribe) if "ended" in f.kind] == [
        (kind, grade)
    ]
