"""What must hold for any words at all."""

from hypothesis import given, settings
from hypothesis import strategies as st

from par_voice.incident.terms.roster import Roster, Unit
from par_voice.language.grammar.phrase_book import Grammar
from par_voice.language.names.numbers import digits, in_words, readings
from par_voice.language.names.spoken_call_signs import spoken
from par_voice.language.names.words import split
from par_voice.language.parser import Parser
from tests.language.scene import ROSTER

PARSER = Parser(ROSTER)
WORDS = sorted({word for phrase in Grammar.load().phrases for word in phrase if word[0] != "{"})
PARTS = [
    *(unit.name for unit in ROSTER.units),
    *ROSTER.areas,
    "PAR",
    "PAR of 3",
    "has PAR",
    "Command",
]
PARTS += [
    "to",
    "from",
    "and",
    "3",
    "twenty",
    "hundred",
    "double",
    "correction",
    "Assistant",
    "team",
]

chatter = st.lists(
    st.one_of(st.sampled_from(WORDS), st.sampled_from(PARTS), st.sampled_from(",.?-")), max_size=14
).map(" ".join)
numbers = st.integers(1, 9999).map(str)
counts = st.integers(1, 12)
ANSWERS = ["{}, PAR of {}.", "{} to Command, I have a PAR of {}.", "Command from {}, PAR with {}."]
answers = st.sampled_from(ANSWERS)


def credited(parser, text):
    return [(m.unit, m.count) for m in parser.read(text).messages if m.certain]


@settings(max_examples=600)
@given(st.one_of(chatter, st.text(max_size=40)))
def test_messages_name_only_units_on_the_roster(text):
    names = {None, *(unit.name for unit in ROSTER.units)}
    for message in PARSER.read(text).messages:
        assert {message.unit, *message.named, *message.excepted, *message.alike} <= names


@given(chatter, chatter)
def test_no_words_around_a_mayday_swallow_it(before, after):
    messages = PARSER.read(f"{before}. Mayday, mayday, mayday. {after}").messages
    assert "mayday" in [message.kind for message in messages]
    assert not any(message.certain and message.count is None for message in messages)


@settings(max_examples=300)
@given(chatter)
def test_no_credit_without_words_of_accounting(text):
    cues = ("par", "account", "count", "everyone", "everybody", "inside", "interior", " in")
    if not any(cue in text.lower() for cue in cues):
        assert credited(PARSER, text) == []


@given(numbers)
def test_every_reading_spells_its_number(number):
    assert {digits(reading.split()) for reading in readings(number)} == {number}


@settings(max_examples=40)
@given(numbers, numbers, counts, answers)
def test_a_report_credits_its_own_number_and_no_other(listed, other, count, answer):
    parser = Parser(Roster((Unit(f"Engine {listed}", 4),)))
    for form in (listed, *readings(listed)):
        text = answer.format(f"Engine {form}", in_words(count))
        assert credited(parser, text) == [(f"Engine {listed}", count)]
    if other not in (listed, listed[1:][-2:], f"{listed}2"):
        for form in (other, *readings(other)):
            assert credited(parser, answer.format(f"Engine {form}", count)) == []


@given(
    st.sampled_from(["Engine 5", "Ladder 6", "907", "Division 2"]),
    st.sampled_from(["not", "no", "never", "do you", "if we", "we should", "maybe", "we can't"]),
    st.sampled_from(["", "really", "yet", "currently"]),
    st.sampled_from(["have a PAR", "have a PAR of four", "have PAR with 4", "all accounted for"]),
)
def test_a_negation_or_a_question_counts_through_free_speech(name, doubt, filler, report):
    assert credited(PARSER, f"{name}, {doubt} {filler} {report}") == []


@given(st.sampled_from([unit for unit in ROSTER.units if unit.role != "command"]))
def test_a_call_sign_as_spoken_is_understood(unit):
    (message,) = PARSER.read(f"{spoken(unit.name)} has PAR.").messages
    assert message.unit == unit.name


KNOWN = {*PARSER.grammar.vocabulary, *PARSER.grammar.misheard}
unknown_words = st.text("bdgkmpvzaeiou", min_size=4, max_size=9).filter(
    lambda word: [each.text for each in split(word)] == [word] and word not in KNOWN
)
CERTAIN = [
    "Engine 5 to Command , PAR of three .",
    "Command from Ladder 6 , we have PAR , second floor , half a tank .",
    "907 , all accounted for .",
    "Division 2 has PAR with Engine 5 , still waiting on Engine 8 .",
    "Command copies Engine 4721 , PAR of four .",
    "Engine 5 , PAR of three . Ladder 6 , PAR of four .",
]


@settings(max_examples=200)
@given(st.sampled_from(CERTAIN), st.lists(unknown_words, min_size=1, max_size=3), st.data())
def test_no_unknown_words_added_to_a_report_leave_it_certain(report, added, data):
    assert credited(PARSER, report)
    words = report.split()
    for word in added:
        pause = data.draw(st.sampled_from(["", ",", "."]))
        words.insert(data.draw(st.integers(0, len(words))), word + pause)
    assert credited(PARSER, " ".join(words)) == []


@given(chatter, st.sampled_from(["we're trapped", "I'm out of air", "Ortiz is missing"]))
def test_no_talk_of_civilians_or_anything_else_swallows_a_crews_trouble(before, trouble):
    messages = PARSER.read(f"{before}. We have a victim. Engine 5, {trouble}.").messages
    urgent = [m for m in messages if m.kind in ("mayday", "distress", "par_negative")]
    assert "Engine 5" in [message.unit for message in urgent]
    assert not any(message.certain and message.unit == "Engine 5" for message in messages)
