"""From `listen`'s options to its sources."""

import os
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from par_voice.errors import BadInput
from par_voice.live.inputs import sound_card
from par_voice.live.inputs.device import open_devices, split_side
from par_voice.live.inputs.simplestream import Simplestream, Wanted
from par_voice.live.inputs.sources import Input, Pipe, Source


def named(option: str) -> tuple[str, str]:
    """`fireground=USB` is a name and a value. `USB` has no name."""
    name, _, value = option.partition("=") if "=" in option else ("", "", option)
    return name.strip(), value.strip()


def device_inputs(options: Sequence[str], like: Input) -> list[tuple[Input, str]]:
    pairs = map(named, options)
    return [(replace(like, name=name or device or like.name), device) for name, device in pairs]


def headset_input(device: str) -> tuple[Input, str]:
    # Many headsets gate their microphone, so its silence proves nothing.
    return Input("headset", squelched=True, orders=True, traffic=False), device


def stdin_source(input: Input, rate: int | None) -> Source:
    if rate is None:
        raise BadInput("--stdin needs --rate HZ: raw sound does not state its own rate.")
    if not 8000 <= rate <= 192_000:
        raise BadInput(f"--rate {rate} is not a usable rate. Give 8000 to 192000 samples a second.")
    if os.isatty(0):
        raise BadInput("--stdin is a terminal. Pipe raw signed 16-bit mono sound into it.")
    return Pipe(input, rate)


def stream_source(address: str, talkgroups: Sequence[str], orders: bool) -> Source:
    names: dict[Wanted, str] = {}
    for name, text in map(named, talkgroups):
        system, _, number = text.rpartition(":")
        if not re.fullmatch(r"-?[0-9]{1,12}", number):
            raise BadInput(f"--talkgroup {text} is not a number. Give ID, SYSTEM:ID or NAME=ID.")
        names[(system, int(number)) if system else int(number)] = name or f"TG {text}"
    return Simplestream(address, names, orders)


def with_key(option: str) -> str:
    """A `--device` option as it should be remembered: for the very device that it means now."""
    name, text = named(option) if "=" in option else (option, option)
    wanted, side = split_side(text)
    key = sound_card.find(wanted, "input").key
    return f"{name}={key}:{side}" if side else f"{name}={key}"


def all_sources(
    others: list[Source], devices: Sequence[tuple[Input, str]], patient: bool = False
) -> list[Source]:
    sources = [*open_devices(devices, patient), *others]
    names = Counter(input.name for source in sources for input in source.inputs)
    for name, count in names.items():
        if count > 1:
            raise BadInput(f"Two channels are named '{name}'. Give each its own, as NAME=...")
    return sources
