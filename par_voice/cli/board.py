"""Serves the status board for `listen`, `station`, `demo` and `replay`."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from par_voice.board.backend import Desk
from par_voice.cli.console import tell
from par_voice.errors import BadInput

if TYPE_CHECKING:
    from par_voice.board.api import Additions


@contextmanager
def served(
    desk: Desk,
    port: int | None,
    lan: bool,
    wanted: bool = True,
    additions: "Additions | None" = None,
) -> Iterator[str | None]:
    """Gives its address. With no port named, a busy one is no reason to stop."""
    if not wanted:
        yield None
        return
    from par_voice.board.server import DEFAULT_PORT, serve

    with ExitStack() as stack:
        try:
            addresses = stack.enter_context(
                serve(desk, DEFAULT_PORT if port is None else port, lan, additions)
            )
        except BadInput:
            if port is not None:
                raise
            addresses = stack.enter_context(serve(desk, 0, lan, additions))
        tell(addresses.lines())
        yield addresses.local
