"""One talkgroup number in a live stream, which may come from more than one place.

Two sites of one system send the same call, which should be heard once. Two systems can use the
same number for different calls, which must not be mixed. The stream does not say which is which,
so each place is a channel of its own until one radio is heard from two of them at once.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from par_voice.live.inputs.pace import Pace, is_wrong
from par_voice.live.inputs.sources import Input, Pcm, Sound

# In seconds.
_KEY_UP_GAP = 0.35  # between packets, which come every 0.18 s
_DROPPED_OUT = 0.25
_SPELL = 0.5  # over which the rate is measured, twice

_MISLABELLED = (8000, 16000)  # what versions 5.0.1 and 5.0.2 say of analog sound, and send
_MOST_KEPT = 60 * 16000 * 2  # bytes of one key-up


@dataclass(eq=False)
class Site:
    """A system, or one site of a system, and the key-up that it is sending."""

    input: Input
    arrived: float = -math.inf
    radio: str | None = None
    follows: "Site | None" = None  # another that began this key-up first
    audio: bytearray = field(default_factory=bytearray)
    given: int = 0  # bytes of it that the station has had, from here or from another site
    mislabelled: bool = False
    pace: Pace = field(default_factory=lambda: Pace(_SPELL))
    pcm: Pcm | None = None


class Talkgroup:
    def __init__(self, number: int, input: Input, warn: Callable[[str], None]) -> None:
        self.sites: dict[str, Site] = {}
        self._number = number
        self._input = input
        self._warn = warn

    def receive(
        self, system: str, audio: bytes, claimed: int, radio: str | None, arrived: float
    ) -> Sound | None:
        if system not in self.sites:
            name = f"{self._input.name} ({system})" if self.sites else self._input.name
            self.sites[system] = Site(replace(self._input, name=name))
        site = self.sites[system]
        if arrived - site.arrived > _KEY_UP_GAP or len(site.audio) > _MOST_KEPT:
            self._begin(site, radio, arrived)
        measured = site.pace.measure(len(audio) // 2, arrived, waited=arrived - site.arrived)
        again = self._rate_has_changed(site, claimed, measured)
        site.arrived, site.radio = arrived, radio
        site.audio += audio
        if leader := site.follows:
            site.given = max(site.given, leader.given)
            if arrived - leader.arrived < _DROPPED_OUT or len(site.audio) <= site.given:
                return None
            site.follows, leader.follows = None, site
        if len({each.input for each in self.sites.values()}) > 1:
            self._warn_of_systems()
        rate = _MISLABELLED[1] if site.mislabelled and claimed == _MISLABELLED[0] else claimed
        if site.pcm is None or site.pcm.rate != rate:
            site.pcm = Pcm(rate)
        fresh, site.given = bytes(site.audio[0 if again else site.given :]), len(site.audio)
        return Sound(site.input, site.pcm.feed(fresh)[0], radio, again=again)

    def end(self, site: Site, arrived: float) -> Sound | None:
        """A call has begun or ended at this site. Another site may still be sending it."""
        site.arrived = -math.inf
        others = (each for each in self.sites.values() if each.input == site.input)
        if any(arrived - other.arrived < _KEY_UP_GAP for other in others):
            return None
        return Sound(site.input, np.zeros(0, np.float32), over=True)

    def _begin(self, site: Site, radio: str | None, arrived: float) -> None:
        site.audio, site.given, site.follows = bytearray(), 0, None
        for other in self.sites.values():
            on_air = arrived - other.arrived < _KEY_UP_GAP and other is not site
            same = other.input == site.input or (radio is not None and radio == other.radio)
            if on_air and same and not other.follows:
                site.follows = other
                site.input = other.input = min(site.input, other.input, key=lambda i: len(i.name))

    def _rate_has_changed(self, site: Site, claimed: int, measured: int | None) -> bool:
        before = site.mislabelled
        if measured in _MISLABELLED:
            site.mislabelled = (claimed, measured) == _MISLABELLED
        elif measured and is_wrong(claimed, measured):
            self._warn(
                f"{site.input.name} comes at about {measured} samples a second, though "
                f"trunk-recorder says {claimed}. Its words may be misheard."
            )
        if site.mislabelled:
            self._warn(
                f"{site.input.name} comes at 16000 samples a second, though trunk-recorder says "
                "8000. It is heard at the true rate. Update trunk-recorder."
            )
        return site.mislabelled != before

    def _warn_of_systems(self) -> None:
        first, *others = self.sites
        self._warn(
            f"Talkgroup {self._number} comes from {first} and {' and '.join(others)}, and all of "
            "it counts for this incident. If those are different systems, choose one, as in "
            f"--talkgroup {first}:{self._number}."
        )
