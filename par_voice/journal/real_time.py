"""Real time, noted so that a restarted station can tell how long it was away."""

import sys
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path


def uptime() -> float:
    """Seconds on a clock that nobody can set, and that runs on while the laptop sleeps."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.monotonic()


@cache
def _boot() -> str:
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        return ""


@dataclass(frozen=True)
class Moment:
    wall: float  # seconds since 1970, by the system's clock
    uptime: float
    boot: str  # names this run of the operating system, where it has a name

    @classmethod
    def now(cls) -> "Moment":
        return cls(time.time(), uptime(), _boot())

    def since(self, earlier: "Moment") -> float:
        """Across a reboot there is only the system's clock to go by."""
        if self.boot and self.boot == earlier.boot:
            return max(0.0, self.uptime - earlier.uptime)
        return max(0.0, self.wall - earlier.wall)
