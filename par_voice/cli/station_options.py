"""Options for a station's inputs, its voice and its board, which several commands share."""

from functools import partial
from typing import Annotated

import typer

from par_voice.errors import BadInput

INPUTS, VOICE, BOARD = "Inputs", "Voice and orders", "Board"

_input = partial(typer.Option, rich_help_panel=INPUTS)
_voice = partial(typer.Option, rich_help_panel=VOICE)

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
StdinOption = Annotated[bool, _input("--stdin", help="Take raw signed 16-bit mono.")]
RateOption = Annotated[int | None, _input("--rate", metavar="HZ", help="The rate of --stdin.")]
StdinNameOption = Annotated[str, _input("--stdin-name", metavar="NAME", help="Its channel's name.")]
SquelchedOption = Annotated[
    bool,
    _input("--squelched", help="The input gives nothing while idle, and that is not deafness."),
]
SimplestreamOption = Annotated[
    str | None,
    _input("--simplestream", metavar="[HOST:]PORT", help="Take trunk-recorder's UDP stream."),
]
TalkgroupOption = Annotated[
    list[str] | None,
    _input(
        "--talkgroup",
        metavar="[NAME=][SYSTEM:]ID",
        help="A talkgroup of that stream. By default, all of them.",
    ),
]
HeadsetOption = Annotated[
    str | None, _voice("--headset", metavar="DEVICE", help="The sound input that may give orders.")
]
RadioOrdersOption = Annotated[
    bool, _voice("--radio-orders", help="Take orders from anyone on the radio too.")
]
WakeWordOption = Annotated[str, _voice("--wake-word", metavar="WORD", help="What begins an order.")]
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


def check_inputs(
    stdin: bool, rate: int | None, simplestream: str | None, talkgroups: list[str] | None
) -> None:
    if rate is not None and not stdin:
        raise BadInput("--rate is for --stdin. A sound device is opened at its own rate.")
    if talkgroups and not simplestream:
        raise BadInput("--talkgroup is for --simplestream. Give that too.")
