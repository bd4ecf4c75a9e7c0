"""Options for a station's inputs, its voice and its board, which several commands share."""

from typing import Annotated

import typer

INPUTS, VOICE, BOARD = "Inputs", "Voice and orders", "Board"

DeviceOption = Annotated[
    list[str] | None,
    typer.Option(
        "--device",
        metavar="[NAME=]DEVICE",
        help="A sound input, by number or part of its name. Add :left or :right for one side. "
        "Give it once for each channel.",
        rich_help_panel=INPUTS,
    ),
]
SpeakerOption = Annotated[
    str | None,
    typer.Option(
        "--speaker",
        metavar="DEVICE",
        help="The sound output to speak on. Never one that is wired to a radio.",
        rich_help_panel=VOICE,
    ),
]
NoVoiceOption = Annotated[
    bool, typer.Option("--no-voice", help="No speech and no alarm tone.", rich_help_panel=VOICE)
]
NoBoardOption = Annotated[
    bool, typer.Option("--no-board", help="Do not serve the status board.", rich_help_panel=BOARD)
]
PortOption = Annotated[
    int | None,
    typer.Option(
        "--port",
        min=0,
        max=65535,
        metavar="PORT",
        help="The board's port: by default 8750, or a free one if that is busy.",
        rich_help_panel=BOARD,
    ),
]
LanOption = Annotated[
    bool,
    typer.Option(
        "--lan", help="Offer the board to other devices, with a token.", rich_help_panel=BOARD
    ),
]
