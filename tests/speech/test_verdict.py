"""The weighing of rival texts by the fitted confidence model, with scores given by hand."""

import pytest

from par_voice.incident.terms.messages import Kind
from par_voice.language.parser import Parser
from par_voice.speech.claims import Sort, any_of
from par_voice.speech.confidence import Confidence
from par_voice.speech.evidence import Evidence, Field
from par_voice.speech.guess import Guess
from par_voice.speech.verdict import verdict
from tests.language.scene import ROSTER

PARSER, CONFIDENCE = Parser(ROSTER), Confidence()
WHOLE = "Engine 5, PAR of three."


def guess(text, heard, bonus=0.0, **weak):
    """Its words are all clear, but for those named."""
    by_word = tuple(weak.get(word.strip(",.").lower(), -0.02) for word in text.split())
    return Guess(text, heard, heard + bonus, by_word)


def field(*guesses):
    """The free decode is the text that the model finds likeliest."""
    free = max(guesses, key=lambda each: each.heard)
    return Field(sorted(guesses, key=lambda each: -each.score), free, PARSER)


def heard(*guesses):
    return verdict(field(*guesses), CONFIDENCE)


def gist(*guesses):
    messages = [m for m in heard(*guesses).messages if m.kind is not Kind.TRAFFIC]
    return [
        (m.kind, m.unit, "faint" if m.faint else "sure" if m.sure else "unsure") for m in messages
    ]


def test_other_spellings_of_one_meaning_are_no_rivals():
    rivals = guess(WHOLE, -1), guess("Engine five, PAR 3.", -1.1)
    assert gist(*rivals) == [("par_report", "Engine 5", "sure")]


@pytest.mark.parametrize(
    "rival",
    [
        "Engine 5, PAR of two.",
        "Engine 9, PAR of three.",
        "Engine 4, PAR of three.",
        "Engine 5, PAR of three?",
        "Engine 5, no PAR of three.",
        "Engine 5, maybe PAR of three.",
        "Engine 5, part of the tree.",
    ],
)
def test_a_close_rival_leaves_a_faint_report(rival):
    assert ("par_report", "Engine 5", "faint") in gist(guess(WHOLE, -1), guess(rival, -2))
    assert gist(guess(WHOLE, -1), guess(rival, -10)) == [("par_report", "Engine 5", "sure")]


def test_words_that_only_the_bonus_made_are_not_credited_nor_shown():
    free = "In June I park a tree."
    reading = heard(guess(WHOLE, -7, bonus=30, engine=-3, par=-3), guess(free, -0.5))
    assert reading.text == free
    assert not any(message.sure for message in reading.messages)


def test_a_report_that_comes_second_is_offered():
    rivals = guess("Engine 5, part of the tree.", -1), guess(WHOLE, -1.2)
    assert gist(*rivals) == [("par_report", "Engine 5", "faint")]


def test_a_rival_that_hears_seventeen_keeps_the_sound_alike_open():
    singly, as_a_number = "Quint one seven, PAR of four.", "Quint seventeen, PAR of four."
    (report,) = heard(guess(singly, -1), guess(as_a_number, -2)).messages
    assert (report.unit, report.alike, report.certain) == ("Quint 17", ("Quint 70",), False)


def test_a_clear_mayday_sounds():
    assert gist(guess("Engine 5, mayday.", -0.3)) == [("mayday", "Engine 5", "sure")]


@pytest.mark.parametrize(
    ("bent", "word"),
    [
        ("Mayday, mayday, mayday.", "mayday"),
        ("Engine 5, we're trapped.", "trapped"),
        ("Abandon the building.", "abandon"),
        ("Engine 5, no PAR.", "par"),
    ],
)
def test_an_alarm_that_only_the_bonus_made_does_not_sound(bent, word):
    rivals = guess(bent, -12, bonus=20, **{word: -6}), guess("Made it to the track.", -4)
    assert [each for each in gist(*rivals) if each[2] != "faint"] == []


def test_a_call_for_help_in_the_free_decode_is_never_dropped():
    free = guess("Engine 5, mayday, it has all come in on the far side.", -2, mayday=-3)
    said = gist(guess(WHOLE, -3, bonus=30), free)
    assert said[0] == ("par_report", "Engine 5", "faint")
    assert said[1][:2] in (("distress", "Engine 5"), ("mayday", "Engine 5"))


def test_a_mayday_that_may_be_another_units_names_both():
    (mayday,) = heard(guess("Engine 5, mayday.", -1), guess("Engine 9, mayday.", -1.5)).messages
    assert (mayday.unit, mayday.either) == ("Engine 5", ("Avon Engine 9",))


def test_a_repeated_word_is_as_weak_as_its_first_saying():
    repeated = Guess("Mayday, mayday, mayday.", -5, -5, (-4.0, -0.1, -0.1))
    assert field(repeated).evidence(any_of([Kind.MAYDAY])).weakest_word == -4


def test_unclear_words_beside_an_alarm_are_not_its_own():
    evidence = field(guess("Mayday by the gazebo.", -5, gazebo=-5)).evidence(any_of([Kind.MAYDAY]))
    assert evidence.weakest_word > -0.1 > evidence.every_word


@pytest.mark.parametrize("sort", Sort)
@pytest.mark.parametrize("name", Evidence._fields)
def test_better_evidence_never_lowers_a_chance(sort, name):
    plain = Evidence(*[0.0] * len(Evidence._fields))
    assert CONFIDENCE.of(sort, plain._replace(**{name: 1.0})) >= CONFIDENCE.of(sort, plain)
