from pathlib import Path

import pytest

from par_voice.errors import BadInput
from par_voice.files.toml import parse_toml


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a = " + "[" * 5000 + "]" * 5000, "nested over 10 deep"),
        ("a = " + "{b = " * 5000 + "1" + "}" * 5000, "nested over 10 deep"),
        ("a = " + "[" * 11 + "]" * 11, "nested over 10 deep"),
        ("[" + "a." * 100_000 + "a]", "nested over 10 deep"),
        ("x = {" + '"a".' * 100_000 + "a = 1}", "nested over 10 deep"),
        ("a = " + "9" * 5000, "is not TOML"),
        ("#" * 1_000_001, "over 1 MB"),
    ],
    ids=lambda value: value[:12],
)
def test_what_would_exhaust_the_parser_is_refused(text, message):
    with pytest.raises(BadInput, match=rf"mine\.toml.*{message}"):
        parse_toml(text, Path("mine.toml"), "Mend it.")


def test_curly_quotes_are_forgiven():
    assert parse_toml("[a]\nb = [\u201cc\u201d]", Path("mine.toml"), "") == {"a": {"b": ["c"]}}
