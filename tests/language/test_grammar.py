import pytest

from par_voice.errors import BadInput
from par_voice.incident.terms.roster import Roster, Unit
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.grammar.templates import Templates
from par_voice.language.parser import Parser
from par_voice.language.reading import Order, OrderKind
from tests.language.scene import ROSTER, brief

OWN = """
[lists]
apparatus = ["snorkel"]

[phrases]
report = ["(all|crew) squared away [with {count}]"]
mayday = "code red"
"""


def test_the_notation():
    phrases = Templates({"who": ["I|we"]}).parse("{who} [do] have (PAR|{count})").phrases
    assert len(phrases) == 8
    assert {("we", "do", "have", "{count}"), ("i", "have", "par")} <= set(phrases)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_department_adds_its_own_phrases(tmp_path, encoding):
    path = tmp_path / "ours.toml"
    path.write_text(OWN, encoding=encoding, newline="\r\n")
    parser = Parser(ROSTER, Grammar.load([path]))
    for words, meaning in [
        ("Engine 5, crew squared away with three.", "report Engine 5 =3"),
        ("Engine 5, not all squared away.", "report Engine 5 ?"),
        ("Snorkel 4, PAR of two.", "report <Snorkel 4> =2"),
        ("Code red, Ladder 6.", "mayday Ladder 6"),
    ]:
        assert [brief(message) for message in parser.read(words).messages] == [meaning]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[phrases]\nreport = [all good]", "TOML"),
        ("[phrase]\nreport = ['all good']", "'phrase' is not a table"),
        ("[phrases]\nreprot = ['all good']", "no key 'reprot'"),
        ("[phrases]\nreport = [4]", "not text"),
        ("[phrases]\nreport = ['(all good']", "never closed"),
        ("[phrases]\nreport = ['all good)']", "closes nothing"),
        ("[phrases]\nreport = ['[good]']", "no words"),
        ("[phrases]\nreport = ['{nobody} good']", "no list {nobody}"),
        ("[lists]\nloop = ['a {loop}']", "contains itself"),
        ("[phrases]\nreport = ['" + "(a|b|c|d) " * 12 + "']", "more than 20,000"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, content, cause):
    path = tmp_path / "ours.toml"
    path.write_text(content)
    with pytest.raises(BadInput, match=r"ours\.toml") as error:
        Grammar.load([path])
    assert cause in str(error.value)


@pytest.mark.parametrize(
    ("words", "order"),
    [
        ("Assistant, start a PAR.", Order(OrderKind.START_PAR)),
        ("Assistant, start a PAR of Division 2.", Order(OrderKind.START_PAR, area="Division 2")),
        ("Hey assistant, who's missing?", Order(OrderKind.WHO_IS_MISSING)),
        ("Assistant, confirm Engine 5 with three.", Order(OrderKind.CONFIRM, "Engine 5", count=3)),
        ("Assistant, confirm 907, PAR of 3.", Order(OrderKind.CONFIRM, "907", count=3)),
        ("Assistant, confirm Engine 4 with 3.", Order(OrderKind.CONFIRM, count=3, sure=False)),
        ("Assistant, close the PAR if you can.", Order(OrderKind.CLOSE_PAR, sure=False)),
        ("Assistant, make coffee.", Order(OrderKind.UNCLEAR, sure=False)),
    ],
)
def test_an_order_is_no_radio_traffic(words, order):
    reading = Parser(ROSTER).read(words)
    assert (reading.order, reading.messages) == (order, ())


def test_the_wake_word_can_be_changed_but_not_to_radio_talk():
    parser = Parser(ROSTER, Grammar.load(wake_word="Hey Tally"))
    assert parser.read("Hey Tally, status.").order == Order(OrderKind.STATUS)
    assert parser.read("Assistant, status.").order is None
    with pytest.raises(BadInput, match="radio talk"):
        Grammar.load(wake_word="Command")


def test_an_assistant_chief_is_not_the_wake_word():
    assert Parser(ROSTER).read("Assistant Chief 2 is on scene.").order is None


def test_the_parser_follows_the_roster():
    parser = Parser(Roster())
    assert parser.read("Tower 12 has PAR.").messages[0].stranger == "Tower 12"
    parser.follow(Roster((Unit("TW-12", 3),)))
    assert parser.read("Tower 12 has PAR.").messages[0].unit == "TW-12"


def test_a_number_that_two_units_share_is_a_best_guess():
    parser = Parser(Roster((Unit("Engine 1", 3), Unit("Truck 1", 3), Unit("Medic 401", 2))))
    assert not parser.read("One to Command, PAR of three.").messages[0].sure


def test_a_departments_file_overrules_the_bundled_meanings_and_keeps_its_own_lists(tmp_path):
    path = tmp_path / "ours.toml"
    path.write_text("""
        [lists]
        room = ["tip top"]
        mate = ["tailboard"]
        [phrases]
        report = ["all {room}"]
        distress = ["code purple"]
        lost_contact = ["no joy on"]
        aside = ["we're low on air"]
        ordinary = ["gazebo"]
        [harmless]
        place = ["the grain bin"]
    """)
    parser = Parser(ROSTER, Grammar.load([path]))
    for words, meaning in [
        ("Engine 5, all tip top, in the grain bin, by the stairs, gazebo.", "report Engine 5"),
        ("Engine 5, all kitchen.", "traffic Engine 5"),
        ("Engine 5, code purple.", "distress Engine 5"),
        ("Engine 5, no joy on Engine 8.", "negative E8"),
        ("Engine 5, my tailboard is missing.", "negative Engine 5"),
        ("Engine 5, we're low on air.", "traffic Engine 5"),
        ("Engine 5, we're out of air.", "distress Engine 5"),
    ]:
        assert [brief(message) for message in parser.read(words).messages] == [meaning]


def test_the_recogniser_is_not_steered_towards_the_parsers_broad_wordings():
    grammar = Grammar.load()
    favoured = {word for phrase in grammar.phrases for word in phrase}
    assert {"trapped", "par", "mayday"} <= favoured
    assert {"dangling", "cockloft", "miscounted"} <= grammar.vocabulary - favoured
