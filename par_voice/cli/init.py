"""`par-voice init`: a roster and a policy to edit."""

from pathlib import Path
from typing import Annotated

import typer

from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.files.policy import policy_text
from par_voice.files.text import write_text


def init(
    folder: Annotated[Path, typer.Argument(help="Where to write them.")] = Path(),
    policy: Annotated[
        str, typer.Option("--policy", metavar="NAME", help="The preset to start from.")
    ] = "default",
) -> None:
    """Write roster.csv and policy.toml, to edit for your department.

    A file that is already there is kept.

    Examples:

    par-voice init

    par-voice init station-4 --policy lorain
    """
    roster = folder / "roster.csv"
    files = {
        roster: (bundled("audio_fixtures") / "demo_roster.csv").read_text("utf-8"),
        folder / "policy.toml": policy_text(policy),
    }
    if folder.is_file():
        raise BadInput(f"{folder} is a file. Give a folder.")
    for path, text in files.items():
        if path.exists():
            typer.echo(f"Kept {path}, which is already there.")
        else:
            write_text(path, text)
            typer.echo(f"Wrote {path}.")
    typer.echo(f"Put in your own units, then run: par-voice doctor --roster {roster}")
