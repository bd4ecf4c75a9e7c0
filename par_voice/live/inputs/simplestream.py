"""trunk-recorder's simplestream plugin, with `sendJSON` on. Each talkgroup is a channel."""

import json
import socket
from collections.abc import Iterator, Mapping
from dataclasses import replace

from pydantic import BaseModel, Field

from par_voice.errors import BadInput
from par_voice.journal.real_time import uptime
from par_voice.live.inputs.sources import Input, Sound, Source, Trouble
from par_voice.live.inputs.talkgroup import Site, Talkgroup

MOST_TALKGROUPS = 16  # counting one again for each system or site that sends it

Wanted = int | tuple[str, int]  # a talkgroup, or a system's short name and a talkgroup


class _Header(BaseModel):
    event: str = "audio"
    talkgroup: int
    short_name: str = Field("", max_length=100)
    patched_talkgroups: list[int] = []
    src: int = -1
    audio_sample_rate: int = Field(8000, ge=8000, le=48000)


def configuration(port: int) -> str:
    """What trunk-recorder's config.json needs, beside its `sources` and `systems`."""
    return f"""\
"audioStreaming": true,
"plugins": [{{
  "name": "simplestream",
  "library": "libsimplestream.so",
  "streams": [{{
    "TGID": 0, "address": "127.0.0.1", "port": {port},
    "sendJSON": true, "sendCallEnd": true
  }}]
}}]"""


class Simplestream(Source):
    def __init__(
        self, address: str, talkgroups: Mapping[Wanted, str], orders: bool = False
    ) -> None:
        """`address` is PORT or HOST:PORT. With no talkgroups named, it takes all that come."""
        self._any = Input("simplestream", squelched=True, orders=orders, direct=True)
        self._named = {tg: replace(self._any, name=name) for tg, name in talkgroups.items()}
        super().__init__(*(self._named.values() or [self._any]))
        self.passed_over: set[str] = set()  # some that came, and were not asked for
        self._talkgroups: dict[Wanted, Talkgroup] = {}
        self._last: tuple[_Header, bytes] | None = None
        self._socket = _bind(address)
        self.port: int = self._socket.getsockname()[1]

    def read(self) -> Iterator[Sound | Trouble]:
        with self._socket:
            while not self.stopping.is_set():
                try:
                    packet = self._socket.recv(1 << 16)
                except TimeoutError:
                    continue
                if item := self.unpack(packet, uptime()):
                    yield item

    def unpack(self, packet: bytes, arrived: float) -> Sound | Trouble | None:
        try:
            # Some versions put a wrong length first, so the JSON has to show its own end.
            end = json.JSONDecoder().raw_decode(packet.decode("latin-1"), 4)[1]
            header, audio = _Header.model_validate_json(packet[4:end]), packet[end:]
        except (ValueError, RecursionError):
            return Trouble("its packets cannot be read (set sendJSON to true in trunk-recorder)")
        system, number = header.short_name, header.talkgroup
        wanted = (system, number) if (system, number) in self._named else number
        if self._named and wanted not in self._named:
            if len(self.passed_over) < MOST_TALKGROUPS:
                self.passed_over.add(f"{system}:{number}" if system else str(number))
            return None
        talkgroup = self._talkgroups.get(wanted)
        site = talkgroup.sites.get(system) if talkgroup else None
        if header.event != "audio":
            return talkgroup.end(site, arrived) if talkgroup and site else None
        if self._is_patched_copy(header, audio):
            return None
        if not site and len(self._sites()) >= MOST_TALKGROUPS:
            return Trouble(f"over {MOST_TALKGROUPS} talkgroups came (choose with --talkgroup)")
        if not talkgroup:
            input = self._named.get(wanted) or replace(self._any, name=f"TG {number}")
            talkgroup = self._talkgroups[wanted] = Talkgroup(number, input, self.warn)
        radio = str(header.src) if header.src > 0 else None
        audio = audio[: len(audio) // 2 * 2]
        return talkgroup.receive(system, audio, header.audio_sample_rate, radio, arrived)

    def _sites(self) -> list[Site]:
        return [site for each in self._talkgroups.values() for site in each.sites.values()]

    def _is_patched_copy(self, header: _Header, audio: bytes) -> bool:
        """A patched call's every packet is sent once for each of its talkgroups."""
        if self._last:
            last, same = self._last[0], self._last[1] == audio
            others = set(header.patched_talkgroups) - {header.talkgroup}
            if same and last.short_name == header.short_name and last.talkgroup in others:
                return True
        self._last = header, audio
        return False


def _bind(address: str) -> socket.socket:
    host, _, port = address.rpartition(":")
    listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        listener.bind((host or "127.0.0.1", int(port)))
    except (OSError, ValueError, OverflowError) as error:
        listener.close()
        raise BadInput(
            f"--simplestream {address}: cannot listen there ({error}). "
            "Give a free UDP port, as PORT or HOST:PORT."
        ) from error
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
    listener.settimeout(0.5)
    return listener
