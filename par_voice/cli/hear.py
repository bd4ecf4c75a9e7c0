"""`par-voice hear`: a radio check."""

import json
from pathlib import Path
from typing import Annotated

import typer

from par_voice.cli.console import plain, warn
from par_voice.cli.options import (
    EngineOption,
    JsonOption,
    ModelOption,
    PhrasesOption,
    RosterOption,
)
from par_voice.errors import BadInput
from par_voice.speech.recogniser import Engine

Clips = Annotated[
    list[Path], typer.Argument(metavar="CLIP...", help="Audio files, each one transmission.")
]


def hear(
    clips: Clips,
    roster: RosterOption = None,
    as_json: JsonOption = False,
    phrases: PhrasesOption = None,
    engine: EngineOption = Engine.MOONSHINE,
    model: ModelOption = None,
) -> None:
    """A radio check: show what is made of each clip, with no roll call around it.

    Examples:

    par-voice hear check.wav --roster roster.csv

    par-voice hear one.wav two.mp3 --roster roster.csv --json
    """
    from par_voice.audio.decode import read_clip, read_header
    from par_voice.cli.roster import load_riding_list
    from par_voice.incident.status import message_json
    from par_voice.incident.terms.message_meaning import meaning
    from par_voice.language.grammar.phrase_book import Grammar
    from par_voice.speech.recogniser import open_recogniser

    if roster is None:
        raise BadInput("hear needs the call signs to listen for. Give --roster FILE.")
    units, grammar = load_riding_list(roster).roster, Grammar.load(phrases or ())
    for clip in clips:  # refuse a bad file before any result is printed
        read_header(clip)
    recogniser = open_recogniser(units, grammar, engine, model)
    for clip in clips:
        reading = recogniser.hear(read_clip(clip, warn))
        if as_json:
            messages = [message_json(message) for message in reading.messages]
            print(json.dumps({"file": str(clip), "text": reading.text, "messages": messages}))
            continue
        print(plain(f"{clip}: {reading.text or '(no words)'}"))
        for message in reading.messages:
            print(plain(f"    {meaning(message)}"))
        if reading.order:
            print(f"    an order: {reading.order.kind.replace('_', ' ')}")
