"""A running station's standard output, when that is a file or a pipe."""

import json
import os
import sys
from contextlib import suppress
from typing import Any

from par_voice.cli.console import warn
from par_voice.errors import BadInput
from par_voice.live.station.station import Station


class Printout:
    """A full disk costs lines of it, and never the station. Only a closed pipe ends the run."""

    def __init__(self, station: Station) -> None:
        self.encoding = sys.stdout.encoding
        self._station = station
        self._failure = ""
        self._rest = b""  # of a line that was cut, which goes first when there is room

    def json(self, thing: dict[str, Any]) -> None:
        self.write(json.dumps(thing) + "\n")

    def write(self, text: str) -> None:
        whole = text.replace("\n", os.linesep).encode(self.encoding, "replace")
        try:
            self._drain()
            self._rest = whole
            self._drain()
            self._station.remarks.pop("output", None)
        except BrokenPipeError:
            raise
        except OSError as error:
            failure = f"Standard output could not be written: {error.strerror}."
            self._station.remarks["output"] = f"{failure} Still listening."
            if not self._failure:
                with suppress(OSError):  # standard error may be on the same disk
                    warn(f"{failure} Still listening.")
            self._failure = failure

    def flush(self) -> None:
        """Nothing is buffered."""

    def finish(self) -> None:
        if self._failure:
            raise BadInput(f"{self._failure} Lines are missing from it.")

    def _drain(self) -> None:
        while self._rest:
            self._rest = self._rest[os.write(sys.stdout.fileno(), self._rest) :]
