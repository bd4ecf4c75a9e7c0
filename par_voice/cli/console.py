"""Words for a person. They go to standard error, so that standard output can hold JSON."""

import re

from rich.console import Console
from rich.text import Text


def plain(text: str, stand_in: str = " ") -> str:
    """Without the control codes that a terminal would obey."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", stand_in, text)


def plain_lines(text: str) -> str:
    return "\n".join(plain(line, "?") for line in text.split("\n"))


def tell(text: str, style: str = "") -> None:
    Console(stderr=True).print(Text(plain_lines(text), style), soft_wrap=True)


def warn(text: str) -> None:
    tell(f"Warning: {plain(text)}", "yellow")
