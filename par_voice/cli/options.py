"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from par_voice.speech.recogniser import Engine

RosterOption = Annotated[
    Path | None, typer.Option("--roster", metavar="FILE", help="The roster: CSV or xlsx.")
]
PolicyOption = Annotated[
    str, typer.Option("--policy", metavar="NAME|FILE", help="A preset's name, or a TOML file.")
]
PhrasesOption = Annotated[
    list[Path] | None,
    typer.Option("--phrases", metavar="FILE", help="A department's own phrases, in TOML."),
]
EngineOption = Annotated[Engine, typer.Option("--engine", help="The recogniser.")]
ModelOption = Annotated[
    Path | None, typer.Option("--model", metavar="DIR", help="The recogniser's model folder.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")]
