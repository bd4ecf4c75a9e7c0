"""trunk-recorder's simplestream plugin, with `sendJSON` on. Each talkgroup is a channel."""

import socket
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from pydantic import BaseModel, Field, ValidationError

from par_voice.errors import BadInput
from par_voice.live.sources import Input, Pcm, Sound, Source, Trouble

MOST_TALKGROUPS = 16


class _Header(BaseModel):
    event: str = "audio"
    talkgroup: int
    src: int = -1
    audio_sample_rate: int = Field(8000, ge=8000, le=48000)


class Simplestream(Source):
    def __init__(self, address: str, talkgroups: Mapping[int, str], orders: bool = False) -> None:
        """`address` is PORT or HOST:PORT. With no talkgroups named, it takes all that come."""
        self._any = Input("simplestream", squelched=True, orders=orders, direct=True)
        self._named = {tg: replace(self._any, name=name) for tg, name in talkgroups.items()}
        super().__init__(*(self._named.values() or [self._any]))
        self._decoders: dict[int, Pcm] = {}
        self._socket = _bind(address)
        self.port: int = self._socket.getsockname()[1]

    def read(self) -> Iterator[Sound | Trouble]:
        with self._socket:
            while not self.stopping.is_set():
                try:
                    packet = self._socket.recv(1 << 16)
                except TimeoutError:
                    continue
                if item := self._unpack(packet):
                    yield item

    def _unpack(self, packet: bytes) -> Sound | Trouble | None:
        end = 4 + int.from_bytes(packet[:4], "little")
        try:
            header = _Header.model_validate_json(packet[4:end])
        except ValidationError:
            return Trouble("its packets cannot be read (set sendJSON to true in trunk-recorder)")
        talkgroup = header.talkgroup
        if self._named and talkgroup not in self._named:
            return None
        if talkgroup not in self._decoders and len(self._decoders) >= MOST_TALKGROUPS:
            return Trouble(f"over {MOST_TALKGROUPS} talkgroups came (choose with --talkgroup)")
        input = self._named.get(talkgroup) or replace(self._any, name=f"TG {talkgroup}")
        if header.event != "audio":
            known = talkgroup in self._decoders
            return Sound(input, np.zeros(0, np.float32), over=True) if known else None
        pcm = self._decoders.get(talkgroup)
        if pcm is None or pcm.rate != header.audio_sample_rate:
            pcm = self._decoders[talkgroup] = Pcm(header.audio_sample_rate)
        audio = packet[end:]
        radio = str(header.src) if header.src > 0 else None
        return Sound(input, pcm.feed(audio[: len(audio) // 2 * 2])[0], radio)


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
