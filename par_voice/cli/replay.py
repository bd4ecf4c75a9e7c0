import json
from pathlib import Path
from typing import Annotated

import typer

from par_voice.cli.options import JsonOption, PolicyOption, RosterOption


def replay(
    inputs: Annotated[list[Path], typer.Argument(metavar="INPUT...")],
    roster: RosterOption = None,
    policy: PolicyOption = "default",
    as_json: JsonOption = False,
) -> None:
    """Replay recordings, a transcript or an incident folder."""
    from par_voice.files.policy import read_policy
    from par_voice.files.roster import read_roster
    from par_voice.review.replay import replay as play

    review = play(inputs, read_roster(roster) if roster else None, read_policy(policy))
    print(json.dumps(review.document()))
