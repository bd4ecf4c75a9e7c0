"""Lays `station`'s options over what it remembers.

A mistake in an option stops it. A remembered file or device that has gone never does.
"""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from par_voice.cli import inputs
from par_voice.cli.console import warn
from par_voice.cli.roster import load_riding_list
from par_voice.errors import BadInput
from par_voice.files.policy import presets, read_policy
from par_voice.live.inputs import sound_card
from par_voice.live.inputs.sources import Input, Source
from par_voice.shift.home import Home, Inputs, Settings
from par_voice.shift.riding_list import Crews, digest


def settings(
    before: Settings,
    given: Inputs | None,
    policy: str | None,
    phrases: Sequence[Path] | None,
    model: Path | None,
    **others: Any,
) -> Settings:
    """None stands for an option that was not given."""
    changes = {name: value for name, value in others.items() if value is not None}
    if changes.get("engine", before.engine) != before.engine or model:
        changes["model"] = model and model.absolute()
    if changes.get("speaker"):
        changes["speaker"] = sound_card.find(changes["speaker"], "output").key
    if phrases:
        changes["phrases"] = tuple(path.absolute() for path in phrases)
    if given:
        changes["inputs"] = _inputs(before.inputs, given)
    if policy:
        changes["policy"] = read_policy(policy)
        is_file = Path(policy).is_file() and policy not in presets()
        changes["policy_from"] = str(Path(policy).absolute()) if is_file else policy
    else:
        try:
            changes["policy"] = read_policy(before.policy_from)
        except BadInput as error:
            warn(f"{error} The station keeps the policy that it last read.")
    return replace(before, **changes)


def _inputs(before: Inputs, given: Inputs) -> Inputs:
    """Naming a radio input starts the inputs afresh. Any other option is added to them."""
    sources(replace(given, simplestream=None))  # each device that is named must be there now
    headset = given.headset and sound_card.find(given.headset, "input").key
    given = replace(given, devices=tuple(map(inputs.with_key, given.devices)), headset=headset)
    if given.devices or given.simplestream:
        return given
    return replace(before, **{name: value for name, value in vars(given).items() if value})


def crews(before: Crews, roster: Path | None) -> Crews:
    """Changes made on the board last until the file itself changes."""
    path = roster.absolute() if roster else before.path
    if path is None or (path == before.path and digest(path) == before.digest):
        for doubt in before.doubts:
            warn(doubt)
        return before
    try:
        return replace(Crews.of(load_riding_list(path), path.name), path=path, digest=digest(path))
    except BadInput as error:
        if roster:
            raise
        warn(doubt := f"{error} The station keeps the riding list that it last read.")
        return replace(before, doubts=tuple(dict.fromkeys([*before.doubts, doubt])))


def sources(wanted: Inputs, others: Sequence[Source] = (), patient: bool = False) -> list[Source]:
    radio = Input("radio", squelched=wanted.squelched, orders=wanted.radio_orders)
    devices = inputs.device_inputs(wanted.devices, radio)
    if wanted.headset:
        devices.append(inputs.headset_input(wanted.headset))
    if address := wanted.simplestream:
        others = [*others, inputs.stream_source(address, wanted.talkgroups, wanted.radio_orders)]
    return inputs.all_sources(list(others), devices, patient)


def keep(home: Home) -> None:
    for file in home.files:
        file.save()
        if file.trouble:
            warn(file.trouble)
