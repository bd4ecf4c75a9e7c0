"""The `par-voice` program: its commands, and how it ends."""

import contextlib
import errno
import io
import os
import sys
from importlib.metadata import version
from typing import Annotated, TextIO

import typer

from par_voice.cli.console import tell
from par_voice.cli.demo import demo
from par_voice.cli.doctor import doctor
from par_voice.cli.drill import drill
from par_voice.cli.hear import hear
from par_voice.cli.init import init
from par_voice.cli.listen import listen
from par_voice.cli.model import model
from par_voice.cli.replay import replay
from par_voice.cli.roster import roster
from par_voice.cli.station import station
from par_voice.errors import BadInput

_EXAMPLES = """Examples:

par-voice demo

par-voice init

par-voice listen --roster roster.csv --device USB

par-voice replay incident.mp3 --roster roster.csv --report review.html"""
_NEEDS_RUNTIME = (
    "Windows lacks the Visual C++ runtime, or has an old one. Install the latest Microsoft "
    "Visual C++ Redistributable, and start par-voice again."
)
_NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}

app = typer.Typer(
    name="par-voice",
    epilog=_EXAMPLES,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (demo, station, listen, replay, drill, hear, roster, doctor, init):
    app.command()(command)
app.add_typer(model, name="model")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"par-voice {version('par-voice')}")
        raise typer.Exit


@app.callback()
def _program(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Listen to a fireground radio channel, offline, and keep track of the roll call.

    An aid to the accountability officer. It never transmits.
    """


def main() -> None:
    # A name that the console's code page lacks must not stop a running station.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        try:
            app(prog_name="par-voice")
        finally:
            sys.stdout.flush()
    except BadInput as error:
        _stop(str(error), 2)
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:
        _abandon(sys.stdout)  # the reader has gone
        sys.exit(1)
    except OSError as error:
        _explain(error)
    except ImportError as error:
        if "DLL load failed" not in str(error):
            _crash(error)
        _stop(f"{str(error).rstrip('.')}. {_NEEDS_RUNTIME}", 2)
    except Exception as error:
        _crash(error)


def _explain(error: OSError) -> None:
    if os.environ.get("PAR_VOICE_DEBUG"):
        raise error
    if error.errno in _NO_ROOM:
        _abandon(sys.stdout)
        what = error.filename or "the output"
        _stop(
            f"{what} cannot be written: {error.strerror}. Free some space, or use another disk.", 2
        )
    if error.filename is None:
        _crash(error)
    _stop(f"{error.filename}: {error.strerror}.", 2)


def _abandon(stream: TextIO) -> None:
    """Python would complain again when it flushes at exit."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _crash(error: Exception) -> None:
    if os.environ.get("PAR_VOICE_DEBUG"):
        raise error
    _stop(f"stopped by {error!r}. Set PAR_VOICE_DEBUG=1 to see where.", 1)


def _stop(message: str, status: int) -> None:
    try:
        tell(f"par-voice: {message}")
    except OSError:
        _abandon(sys.stderr)
    sys.exit(status)
