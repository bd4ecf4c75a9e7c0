import pytest

from training.label import Word, label


def taught(text, unsure=()):
    return [Word(word, 0.2 if word in unsure else 0.9) for word in text.split()]


@pytest.mark.parametrize(
    ("teacher", "pupil", "expected"),
    [
        (taught("Ten four, on scene."), "Ten for on seen", "Ten four, on scene."),
        (taught("Ten four, clear.", ["four,", "clear."]), "ten four here", "Ten four, {clear.}"),
        (taught("Thank you."), "Six out.", "{Thank} {you.}"),
        (taught("He is trapped."), "He is trapped.", "He is {trapped.}"),
        (taught("Unit twenty-two."), "unit twenty two", "Unit twenty two."),
    ],
)
def test_a_word_is_taught_only_if_it_can_be_trusted(teacher, pupil, expected):
    assert label(teacher, pupil) == expected


@pytest.mark.parametrize(
    ("teacher", "pupil"),
    [
        ("Copy that.", "Copy that, and send me a second unit."),
        ("Copy copy copy copy", "Copy copy copy"),
        ("Thank you.", ""),
    ],
)
def test_a_text_that_stops_early_or_loops_or_comes_from_nothing_is_not_used(teacher, pupil):
    assert label(taught(teacher), pupil) == ""
