"""Single key presses from the terminal, even while standard input carries sound."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

ReadKey = Callable[[], str]  # never waits: gives "" when no key has been pressed

if sys.platform == "win32":
    import msvcrt

    @contextmanager
    def keyboard() -> Iterator[ReadKey]:
        def read() -> str:
            key = msvcrt.getwch() if msvcrt.kbhit() else ""
            if key in ("\0", "\xe0"):  # an arrow or function key: its second half is a letter
                msvcrt.getwch()
                return ""
            return key

        yield read

else:
    import select
    import termios
    import tty

    @contextmanager
    def keyboard() -> Iterator[ReadKey]:
        terminal = _terminal()
        if terminal is None:
            yield lambda: ""
            return
        before = termios.tcgetattr(terminal)
        try:
            tty.setcbreak(terminal)
            yield lambda: _read(terminal)
        finally:
            termios.tcsetattr(terminal, termios.TCSAFLUSH, before)
            os.close(terminal)

    def _terminal() -> int | None:
        """Our terminal, unless we are a background job, which reading it would suspend."""
        terminal = sys.stdout.fileno()
        try:
            ours = os.tcgetpgrp(terminal) == os.getpgrp()
            return os.open(os.ttyname(terminal), os.O_RDONLY) if ours else None
        except OSError:
            return None

    def _read(terminal: int) -> str:
        if not select.select([terminal], [], [], 0)[0]:
            return ""
        key = os.read(terminal, 1)
        if key == b"\x1b" and select.select([terminal], [], [], 0)[0]:
            os.read(terminal, 16)  # an arrow key ends in a letter, which is no order
            return ""
        return key.decode(errors="ignore")
