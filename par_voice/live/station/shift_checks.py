"""The checks to make at shift change."""

import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path
from typing import Literal

from par_voice.audio.decode import read_clip
from par_voice.audio.sound import Samples, joined
from par_voice.bundled import bundled
from par_voice.errors import BadInput
from par_voice.files.roster import RidingList, read_roster
from par_voice.incident.terms.roster import Role, Roster
from par_voice.incident.terms.written_call_signs import sound_alike
from par_voice.live.inputs import sound_card, watchdog
from par_voice.live.inputs.device_choice import Direction
from par_voice.live.inputs.simplestream import Simplestream, configuration
from par_voice.live.inputs.sources import Sound, Source
from par_voice.live.voice.loudspeaker import Loudspeaker, tone
from par_voice.live.voice.synthesiser import NoVoice, synthesise
from par_voice.speech.recogniser import Recogniser

_MEGABYTES_AN_HOUR = 120  # of speech
_FIRST_SOUND = 5.0  # seconds that a device has to start


@dataclass(frozen=True)
class Finding:
    check: str
    result: Literal["ok", "warning", "failed"]
    text: str


def devices(direction: Direction) -> Finding:
    check = f"{direction}s"
    try:
        found = sound_card.devices(direction)
    except BadInput as error:
        return Finding(check, "failed", str(error))
    if not found:
        return Finding(check, "failed", f"This computer has no sound {direction}. Plug one in.")
    names = (f"{d.number}: {d.name}{' (default)' if d.default else ''}" for d in found)
    return Finding(check, "ok", "\n".join(names))


def levels(
    sources: Sequence[Source], seconds: float, show: Callable[[dict[str, float]], None]
) -> Iterator[Finding]:
    """Listen to every channel at once, and `show` their levels meanwhile."""
    heard: dict[str, list[Samples]] = {i.name: [] for source in sources for i in source.inputs}
    troubles: dict[str, str] = {}
    for source in sources:
        source.start(lambda: None)
    end = time.monotonic() + _FIRST_SOUND + seconds
    try:
        while time.monotonic() < end:
            time.sleep(0.1)
            for source in sources:
                for _, item in iter(source.take, None):
                    if not isinstance(item, Sound):
                        troubles |= {input.name: item.cause for input in source.inputs}
                    else:  # a stream's unnamed talkgroups count as its first input
                        input = item.input if item.input in source.inputs else source.inputs[0]
                        heard[input.name].append(item.samples)
            if all(blocks or name in troubles for name, blocks in heard.items()):
                end = min(end, time.monotonic() + seconds)
            show({name: watchdog.decibels(joined(blocks[-3:])) for name, blocks in heard.items()})
    finally:
        for source in sources:
            source.stop()
    for source in sources:
        found = [
            level(i.name, joined(heard[i.name]), troubles.get(i.name, "")) for i in source.inputs
        ]
        yield from found
        yield from (Finding("input", "warning", text) for text in source.warnings)
        if isinstance(source, Simplestream) and any(each.result == "failed" for each in found):
            yield _stream(source)


def _stream(stream: Simplestream) -> Finding:
    if stream.passed_over:
        text = f"Packets came on {', '.join(sorted(stream.passed_over))}. Check --talkgroup."
    else:
        text = (
            "trunk-recorder sends packets only during a call. If there was one, put this in its "
            f"config.json and start it again:\n{configuration(stream.port)}"
        )
    return Finding("stream", "warning", text)


def level(name: str, samples: Samples, trouble: str = "") -> Finding:
    if trouble or not len(samples):
        return Finding("level", "failed", f"{name}: {trouble or 'no sound came'}.")
    if watchdog.is_flat(samples):
        return Finding("level", "failed", f"{name} is dead, or muted.")
    peak = f"{name} peaks at {watchdog.decibels(samples):.0f} dB"
    if watchdog.is_clipped(samples):
        return Finding("level", "warning", f"{peak}, and clips. Turn the radio down.")
    if watchdog.is_faint(samples):
        return Finding("level", "warning", f"{peak}. If somebody was talking, turn the radio up.")
    return Finding("level", "ok", f"{peak}.")


def model(open_recogniser: Callable[[Roster], Recogniser]) -> Finding:
    fixtures = bundled("audio_fixtures")
    try:
        recogniser = open_recogniser(read_roster(fixtures / "demo_roster.csv"))
    except BadInput as error:
        return Finding("model", "failed", str(error))
    clip = read_clip(fixtures / "par_of_three.wav", lambda _: None)
    began = time.monotonic()
    reading = recogniser.hear(clip)
    heard = f'It heard "{reading.text}" in {time.monotonic() - began:.2f} s'
    if any(m.certain and (m.unit, m.count) == ("Engine 5", 3) for m in reading.messages):
        return Finding("model", "ok", f"{heard}.")
    return Finding("model", "failed", f"{heard}, and should have heard Engine 5's PAR of 3.")


def voice(speaker: str) -> Iterator[Finding]:
    sounds = [tone()]
    try:
        sounds.append(synthesise("Voice check. One, two, three."))
        yield Finding("voice", "ok", "It can speak.")
    except NoVoice as error:
        yield Finding("voice", "failed", str(error))
    try:
        Loudspeaker.chosen(speaker).play(joined(sounds), lambda: None, threading.Event())
        yield Finding("speaker", "ok", "The alarm tone was played. Did you hear it?")
    except (NoVoice, BadInput) as error:
        yield Finding("speaker", "failed", str(error))


def roster(reading: RidingList) -> Iterator[Finding]:
    units = reading.roster.units
    people = sum(unit.crew for unit in units)
    size = "1 unit" if len(units) == 1 else f"{len(units)} units"
    size += ", 1 person." if people == 1 else f", {people} people."
    yield Finding("roster", "ok", "\n".join([size, *reading.notes]))
    yield from (Finding("roster", "warning", doubt) for doubt in reading.doubts)
    if not any(unit.role is Role.RIC for unit in units):
        yield Finding("roster", "warning", "No unit has the role `ric`. Name one on the board.")
    signs = [(unit.name, sign) for unit in units for sign in (unit.name, *unit.aliases)]
    for (one, sign), (other, twin) in combinations(signs, 2):
        if one != other and sound_alike(sign, twin):
            text = f"{sign} and {twin} sound alike. Have them say their digits one by one."
            yield Finding("call signs", "warning", text)


def disk(folder: Path) -> Finding:
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    try:
        tempfile.TemporaryFile(dir=existing).close()
    except OSError as error:
        return Finding("disk", "failed", f"{folder} cannot be written: {error.strerror}.")
    megabytes = shutil.disk_usage(existing).free / 1e6
    hours = megabytes / _MEGABYTES_AN_HOUR
    text = f"{megabytes / 1000:.1f} GB free for {folder}: about {hours:.0f} hours of speech."
    return Finding("disk", "failed" if hours < 1 else "warning" if hours < 8 else "ok", text)
