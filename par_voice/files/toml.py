"""The one place that parses TOML."""

import re
import tomllib
from pathlib import Path
from typing import Any

from par_voice.errors import BadInput
from par_voice.files.text import plain_quotes

_MOST_CHARACTERS = 1_000_000
_DEEPEST = 10
# The parser's time and memory grow with the square of a dotted key's length.
_LONG_KEY = re.compile(
    r"""(?:^|[{,])[ \t\[]*+(?:(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+){50}""",
    re.MULTILINE,
)


def parse_toml(text: str, path: Path, mend: str) -> dict[str, Any]:
    """Raises BadInput. `mend` is the sentence that says how this kind of file is written."""
    if len(text) > _MOST_CHARACTERS:
        raise BadInput(f"{path} is over 1 MB. Check that it is the right file.")
    too_deep = BadInput(f"{path} has tables or lists nested over {_DEEPEST} deep. {mend}")
    if _LONG_KEY.search(text):
        raise too_deep
    try:
        document = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:  # a number of thousands of digits is no TOMLDecodeError
        if plain_quotes(text) != text:
            return parse_toml(plain_quotes(text), path, mend)
        raise BadInput(f"{path} is not TOML: {error}. {mend}") from None
    if _deeper_than(document, _DEEPEST):
        raise too_deep
    return document


def _deeper_than(value: object, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return False
    items = value.values() if isinstance(value, dict) else value
    return depth == 0 or any(_deeper_than(item, depth - 1) for item in items)
