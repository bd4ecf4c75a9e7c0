"""The weighing of rival texts, with scores given by hand."""

import pytest

from par_voice.language.parser import Parser
from par_voice.speech.verdict import Guess, verdict
from tests.language.scene import ROSTER, brief

PARSER = Parser(ROSTER)
WHOLE = "Engine 5, PAR of three."


def meaning(*scored, free=None):
    guesses = [Guess(text, score, score) for text, score in scored]
    reading = verdict(guesses, free or guesses[0], PARSER)
    return "; ".join(map(brief, reading.messages))


def test_other_spellings_of_one_meaning_are_no_rivals():
    assert meaning((WHOLE, -1), ("Engine five, PAR 3.", -1.1)) == "report Engine 5 =3"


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
def test_a_close_rival_leaves_a_best_guess(rival):
    assert meaning((WHOLE, -1), (rival, -2)) == "report Engine 5 =3 ?"
    assert meaning((WHOLE, -1), (rival, -9)) == "report Engine 5 =3"


def test_another_count_must_be_further_behind_than_other_rivals():
    assert meaning((WHOLE, -1), ("Engine 5, PAR of two.", -4)) == "report Engine 5 =3 ?"
    assert meaning((WHOLE, -1), ("Engine 5, part of the tree.", -4)) == "report Engine 5 =3"


def test_a_close_mayday_that_the_free_decode_lacks_needs_words_of_trouble():
    free = Guess("Maple Street Command from Engine 5.", -2, -9)
    scored = [("Mayday to Command from Engine 5.", -3), (free.text, -9)]
    assert meaning(*scored, free=free) == "distress Engine 5 ?"
    trapped = [("Engine 5, mayday, I'm trapped.", -3), ("Engine 5, maybe, I'm trapped.", -5)]
    assert meaning(*trapped, free=free) == "mayday Engine 5"


def test_words_that_the_model_resists_are_not_credited():
    assert "report Engine 5 =3" not in meaning(
        (WHOLE, -7), free=Guess("In June I park a tree.", -0.5, -20)
    ).split("; ")


def test_a_report_that_comes_second_is_offered():
    assert meaning(("Engine 5, part of the tree.", -1), (WHOLE, -2)).endswith(
        "report Engine 5 =3 ?"
    )


def test_a_rival_that_hears_seventeen_keeps_the_sound_alike_open():
    singly, as_a_number = "Quint one seven, PAR of four.", "Quint seventeen, PAR of four."
    assert meaning((singly, -1), (as_a_number, -2)) == "report Quint 17 =4 ~Quint 70"


@pytest.mark.parametrize(
    ("score", "heard"),
    [(-0.5, "mayday Engine 5"), (-3, "distress Engine 5 ?"), (-9, "traffic Engine 5")],
)
def test_a_possible_mayday_is_distress(score, heard):
    scored = [("Engine 5, maybe today.", -1), ("Engine 5, mayday.", score)]
    assert meaning(*sorted(scored, key=lambda each: -each[1])) == heard


def test_a_mayday_in_the_free_decode_is_never_dropped():
    free = Guess("Engine 5, mayday, it has all come in on the far side.", -2, -30)
    assert meaning((WHOLE, -3), free=free) == "report Engine 5 =3 ?; distress Engine 5 ?"
