"""Keeps the computer from going to sleep while it listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

_MAY_SLEEP = (
    "This computer could not be kept awake. If it ever sleeps by itself, turn that off in its "
    "power settings: it hears nothing while it is asleep."
)


@contextmanager
def kept_awake(warn: Callable[[str], None]) -> Iterator[None]:
    """The screen stays on too: it shows the board, and some laptops sleep when it goes dark."""
    from wakepy import keep

    with keep.presenting(on_fail=lambda _: warn(_MAY_SLEEP)):
        yield
