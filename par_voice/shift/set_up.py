"""The choices that the first run walks through, and that Set-up changes later."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from par_voice.errors import BadInput
from par_voice.files.policy import presets, read_policy
from par_voice.incident.terms.actions import Refused
from par_voice.live.inputs import sound_card
from par_voice.live.inputs.device import SIDES, split_side
from par_voice.live.inputs.meters import Level, Meters
from par_voice.live.inputs.sources import Source
from par_voice.live.voice.loudspeaker import Loudspeaker, Voice
from par_voice.shift import staffing
from par_voice.shift.home import Inputs, Settings
from par_voice.shift.shift import Shift

_UNWATCHED = 3.0  # seconds after the last look at the meters that they are closed
_SIDES_DIFFER = 6.0  # dB


@dataclass(frozen=True)
class Choices:
    device: str | None = None
    speaker: str | None = None
    policy: str | None = None
    test_alarm: bool = False
    doubts_seen: bool = False
    done: bool = False


class SetUp:
    def __init__(
        self, shift: Shift, open_sources: Callable[[Inputs], Sequence[Source]] | None
    ) -> None:
        """With no `open_sources` the sound is piped in, and the board cannot choose another."""
        self._shift = shift
        self._open_sources = open_sources
        self._meters: Meters | None = None
        self._closing: threading.Timer | None = None
        self._lock = threading.RLock()

    @property
    def _settings(self) -> Settings:
        return self._shift.home.settings.value

    def json(self) -> dict[str, Any]:
        settings = self._settings
        policies = {name: read_policy(name) for name in presets()}
        policies[settings.policy_from] = settings.policy
        return {
            "folder": str(self._shift.home.folder),
            "piped": self._open_sources is None,
            "has_voice": self._shift.has_voice,
            "speakers": _speakers(settings.speaker if self._shift.has_voice else None),
            "policy": settings.policy_from,
            "policies": [
                {
                    "policy": key,
                    "name": p.name,
                    "interval_minutes": p.interval_minutes,
                    "team": p.team,
                }
                for key, p in policies.items()
            ],
        }

    def levels(self) -> dict[str, Any]:
        """Every input's level. No sound is kept, and the inputs are let go once nobody asks."""
        with self._lock:
            if self._closing:
                self._closing.cancel()
            self._meters = self._meters or Meters()
            self._closing = threading.Timer(_UNWATCHED, self.close)
            self._closing.daemon = True
            self._closing.start()
            inputs = [bar for level in self._meters.levels() for bar in _bars(level)]
            return {"inputs": inputs, "trouble": self._meters.trouble}

    def close(self) -> None:
        with self._lock:
            if self._meters:
                self._meters.close()
            self._meters = None

    def choose(self, choices: Choices) -> None:
        if choices.device is not None:
            self._listen_on(choices.device)
        if choices.speaker is not None:
            speaker = sound_card.find(choices.speaker, "output").key
            self._shift.speak_on(Voice(Loudspeaker.chosen(speaker, patient=True)))
            self._remember(speaker=speaker)
        if choices.policy not in (None, self._settings.policy_from):
            if choices.policy not in presets():  # a name from the board never becomes a path
                raise BadInput(f"The policies are {', '.join(presets())}.")
            self._remember(policy=read_policy(choices.policy), policy_from=choices.policy)
        if choices.test_alarm:
            self._shift.test_alarm()
        if choices.doubts_seen:
            staffing.settle_doubts(self._shift)
        if choices.done:
            self._remember(set_up=True)

    def _listen_on(self, device: str) -> None:
        if self._open_sources is None:
            raise Refused("This station's sound is piped in. Start it without --stdin to choose.")
        with self._lock:
            metered = [level.key for level in self._meters.levels()] if self._meters else []
            if split_side(device)[0] not in metered:
                raise BadInput("There is no such sound input. Choose one from the list.")
            self.close()  # some systems give a device to one listener only
        inputs = replace(
            self._settings.inputs, devices=(f"radio={device}",), simplestream=None, talkgroups=()
        )
        self._shift.listen_to(self._open_sources(inputs))
        self._remember(inputs=inputs)

    def _remember(self, **changes: Any) -> None:
        self._shift.home.settings.set(replace(self._settings, **changes))


def _bars(level: Level) -> list[dict[str, Any]]:
    """A device is offered whole, and by the side too when its two sides differ."""
    bars = [(level.key, level.key, max(level.sides, default=None))]
    if level.sides and max(level.sides) - min(level.sides) > _SIDES_DIFFER:
        sides = zip(SIDES, level.sides, strict=True)
        bars += [(f"{level.key}, {side} side", f"{level.key}:{side}", peak) for side, peak in sides]
    return [{"name": name, "device": device, "level": peak} for name, device, peak in bars]


def _speakers(chosen: str | None) -> list[dict[str, Any]]:
    try:
        outputs = sound_card.devices("output")
    except BadInput:
        return []
    return [
        {"device": each.key, "chosen": each.default if chosen == "" else each.key == chosen}
        for each in outputs
    ]
