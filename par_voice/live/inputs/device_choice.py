"""Which sound device a person means, and how to know that one again after a replug."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from par_voice.errors import BadInput

Direction = Literal["input", "output"]

_WINDOWS_NAME = 31  # letters: it cuts a longer name short
_CARD_NUMBER = re.compile(r" \(hw:\d+,\d+\)$")  # which Linux gives out afresh at each replug


@dataclass(frozen=True)
class Device:
    number: int
    name: str
    channels: int
    rate: int
    default: bool
    key: str = ""  # means this device and no other, whatever is plugged in later


def with_keys(devices: Sequence[Device]) -> list[Device]:
    return [replace(device, key=_keys(device, devices)[0]) for device in devices]


def _keys(device: Device, among: Sequence[Device]) -> list[str]:
    """Each name that fits this device alone, the most lasting first."""
    twins = [other for other in among if other.name == device.name]
    if len(twins) > 1:  # once one of them has gone, nothing tells which one is left
        return [f"{device.name} #{twins.index(device) + 1} of {len(twins)}"]
    model = _CARD_NUMBER.sub("", device.name)
    alone = sum(_CARD_NUMBER.sub("", other.name) == model for other in among) == 1
    return [model, device.name] if alone else [device.name]


def by_key(key: str, among: Sequence[Device]) -> Device:
    """Never one that is merely like it: a webcam's microphone would hide a pulled cable."""
    for device in among:
        if key in _keys(device, among):
            return device
    name = key.rpartition(" #")[0] or key
    if any(name in (device.name, _CARD_NUMBER.sub("", device.name)) for device in among):
        raise BadInput(f"'{key}' cannot be told from another of its name. Plug in as before.")
    raise BadInput(f"'{key}' is not plugged in.")


def choose(wanted: str, among: Sequence[Device], direction: Direction) -> Device:
    """By number, key, name or a part of the name. No name means the system's default."""
    text = wanted.casefold()
    if not wanted:
        found = [device for device in among if device.default]
    elif wanted.isdecimal():
        found = [device for device in among if str(device.number) == wanted]
    else:
        found = [d for d in among if text in (d.key.casefold(), d.name.casefold())]
        found = found or [device for device in among if _fits(text, device.name.casefold())]
    if len(found) == 1:
        return found[0]
    if not among:
        raise BadInput(f"This computer has no sound {direction}. Plug one in.")
    choices = "; ".join(f"{device.number} ({device.name})" for device in found or among)
    problem = "More than one" if found else "No"
    raise BadInput(
        f"{problem} sound {direction} matches '{wanted or 'default'}'. Choose from: {choices}."
    )


def _fits(text: str, name: str) -> bool:
    if text in name or len(name) != _WINDOWS_NAME:
        return text in name
    # What was typed may run on past the cut, if enough of it comes before.
    return any(text.startswith(name[-length:]) for length in range(8, len(name) + 1))
