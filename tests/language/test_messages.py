"""What a message holds beyond its kind and its subject."""

import pytest

from par_voice.incident.terms.messages import Lunar, Question
from par_voice.incident.terms.roster import Member, Role, Roster, Unit
from par_voice.language.par.doubts import DOUBTS_OF_THE_COUNT, OTHER_DOUBTS
from par_voice.language.parser import Parser
from tests.language.scene import ROSTER, brief

PARSER = Parser(ROSTER)
# One example for each reason, in the order of the table.
DOUBTED = [
    "Ladder 6, power of two.",
    "Salem Ladder 6, PAR of two.",
    "Command to Ladder 6, PAR of two.",
    "Ladder 6, exit with a PAR of two.",
    "Ladder 6 had a PAR of two.",
    "Ladder 6, PAR of two, sorry.",
    "Ladder 6, PAR of two or three.",
    "Ladder 6, PAR of two with the victim.",
    "Ladder 6, the saws, two accounted for.",
    "Engine 5 hydrant, PAR of two.",
    "Ladder 6, crew intact, two.",
    "Ladder 6, PAR of two, we're pinned.",
    "Ladder 6, PAR of three, counting the patient.",
    "Ladder 6, PAR of two, the probie is here.",
    "Ladder 6, PAR of two, okay?",
    "Ladder 6, PAR of two, maybe.",
    "Ladder 6, PAR of two, gazebo.",
    "Ladder 6, PAR of two, zero psi.",
    "Ladder 6 has PAR on the roof, checking the rear.",
    "Exposure Bravo, PAR of two.",
    "Ladder 6 has PAR, floor.",
    "Ladder 6, PAR of two, and we",
]


def only(text, kind, parser=PARSER):
    (message,) = (each for each in parser.read(text).messages if each.kind == kind)
    return message


@pytest.mark.parametrize(
    ("text", "reason"), list(zip(DOUBTED, DOUBTS_OF_THE_COUNT + OTHER_DOUBTS, strict=True))
)
def test_each_doubt_is_shown_and_says_whether_the_count_stands(text, reason):
    report = only(text, "par_report")
    assert not report.sure
    assert report.doubt == reason.shown.format(words=text.rstrip(".").split()[-1])
    assert report.firm == (reason in OTHER_DOUBTS and report.count is not None)


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("Ladder 6, do you have PAR?", Question.WHOLE),
        ("Ladder 6, confirm PAR of four.", Question.WHOLE),
        ("Ladder 6, are you short anybody?", Question.MISSING),
        ("Ladder 6, what's your count?", Question.HOW_MANY),
        ("Ladder 6, give me a PAR.", None),
        ("Ladder 6, did you copy the PAR?", None),
        ("Ladder 6, do you have PAR and water?", None),
    ],
)
def test_a_request_says_what_a_bare_reply_would_mean(text, question):
    assert only(text, "par_request").question == question


def test_an_answer_with_no_call_sign_says_where_it_came_from():
    assert only("We have PAR up on the roof.", "par_report").place == "Roof"
    assert only("We have PAR on the second floor.", "par_report").place == "Division 2"
    assert only("We have PAR.", "par_report").place is None


@pytest.mark.parametrize(
    ("text", "lunar"),
    [
        (
            "Mayday, Engine 5, Firefighter Ortiz, second floor Charlie side, doing a primary "
            "search, 1,500 psi, I need a ladder to the rear window.",
            Lunar(
                "Second floor Charlie side",
                "Firefighter Ortiz",
                "Doing a primary search",
                "1500 psi",
                "Need a ladder to the rear window",
            ),
        ),
        (
            "I'm not on the second floor, I'm in the basement near the furnace, a quarter tank.",
            Lunar(location="In the basement near the furnace", air="A quarter tank"),
        ),
        ("In the kitchen, correction, in the garage.", Lunar(location="In the garage")),
    ],
)
def test_lunar_is_read_in_the_speakers_words(text, lunar):
    assert PARSER.read(text).messages[-1].lunar == lunar


@pytest.mark.parametrize(
    "text",
    [
        "Engine 8 copies the mayday.",
        "Dispatch from Command, we have a mayday.",
        "I heard a mayday.",
    ],
)
def test_talk_of_a_mayday_is_not_the_speakers_own(text):
    mayday = only(text, "mayday")
    assert (mayday.unit, mayday.readback) == (None, True)


def test_a_name_that_two_crews_share_is_either_of_them():
    crews = Unit("E1", 2, members=(Member("Al Hall"),)), Unit("E2", 2, members=(Member("Jo Hall"),))
    parser = Parser(Roster(crews))
    assert brief(only("Hall is trapped.", "distress", parser)) == "distress E1 or E2"
    assert only("Jo Hall is trapped.", "distress", parser).member == "Jo Hall"
    assert brief(only("E2 to Command, Hall is trapped.", "distress", parser)) == "distress E2"
    assert only("E1, PAR of two, in the hall.", "par_report", parser).certain


@pytest.mark.parametrize("role", [Role.COMMAND, Role.ACCOUNTABILITY])
@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("Engine 9 has a PAR of four.", "report Engine 9 =4"),
        ("Engine 9 to Car 1, PAR of two.", "report Engine 9 =2"),
        ("Car 1 to Engine 9, I need a PAR.", "request Engine 9"),
        ("Engine 9, mayday, mayday.", "mayday Engine 9"),
        ("Engine 9 to all units, mayday, mayday.", "mayday Engine 9"),
        ("Engine 9 to Truck 4, we're trapped.", "distress Engine 9"),
        ("Engine 9, Truck 4, PAR of three.", "report Truck 4 =3"),
        ("Engine 9 copies Truck 4, PAR of three.", "report Truck 4 =3"),
        ("Car 1 is calling for a PAR.", "request all"),
    ],
)
def test_a_role_hides_no_call_sign(role, text, meaning):
    units = Unit("Car 1", 1, role=Role.COMMAND), Unit("Engine 9", 4, role=role), Unit("Truck 4", 3)
    assert [brief(message) for message in Parser(Roster(units)).read(text).messages] == [meaning]


@pytest.mark.parametrize(
    ("text", "unit", "doubted"),
    [
        ("Command, Ladder 6, that may have been a gazebo.", "Ladder 6", True),
        ("Ladder 6, I got muddled.", "Ladder 6", True),
        ("I got muddled in the basement.", None, True),
        ("Command, Ladder 6, we need another saw on the roof.", "Ladder 6", False),
        ("Ladder 6, go and fetch a saw.", "Ladder 6", False),
        ("Command to Ladder 6, I got muddled.", "Ladder 6", False),
    ],
)
def test_a_crews_own_talk_is_marked_if_it_is_not_all_harmless(text, unit, doubted):
    traffic = only(text, "traffic")
    assert (traffic.unit, bool(traffic.doubt)) == (unit, doubted)
