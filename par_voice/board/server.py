"""Runs the board beside a station or a playback, in a thread of the same process."""

import io
import ipaddress
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import ifaddr
import segno
import uvicorn

from par_voice.board.access import Gate, Tokens
from par_voice.board.api import Additions, Api
from par_voice.board.backend import Desk
from par_voice.errors import BadInput

DEFAULT_PORT = 8750
MOST_CONNECTIONS = 200
_LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Addresses:
    local: str
    control: str | None = None  # this and the rest are for other devices
    view: str | None = None
    other_hosts: tuple[str, ...] = ()

    def lines(self) -> str:
        """What to print."""
        lines = [f"Status board: {self.local}"]
        if self.control:
            code = io.StringIO()
            segno.make(self.control).terminal(code, compact=True, border=2)
            lines += [f"View only: {self.view}", f"Full control: {self.control}"]
            lines += code.getvalue().splitlines()
        if self.other_hosts:
            lines.append(f"This machine is also at {', '.join(self.other_hosts)}.")
        return "\n".join(lines)


@contextmanager
def serve(
    desk: Desk, port: int = DEFAULT_PORT, lan: bool = False, additions: Additions | None = None
) -> Iterator[Addresses]:
    """Port 0 takes any that is free."""
    with _listen(port, lan) as listener:
        additions, stopping = additions or Additions(), threading.Event()
        tokens = additions.tokens if lan else None
        addresses = _addresses(listener.getsockname()[1], tokens)
        links = {"control": addresses.control, "view": addresses.view}
        shared = {allows: link for allows, link in links.items() if link}
        app = Api(desk, shared, additions, stopping).app()
        config = uvicorn.Config(
            Gate(app, tokens), ws="none", lifespan="off", proxy_headers=False, server_header=False,
            log_config=None, log_level="critical", access_log=False,
            limit_concurrency=MOST_CONNECTIONS, timeout_graceful_shutdown=1,
        )  # fmt: skip
        server = uvicorn.Server(config)
        thread = threading.Thread(target=server.run, args=([listener],), name="board", daemon=True)
        thread.start()
        try:
            yield addresses
        finally:
            stopping.set()
            server.should_exit = True
            thread.join(timeout=5)


def _listen(port: int, lan: bool) -> socket.socket:
    try:
        return socket.create_server(("" if lan else _LOOPBACK, port))
    except (OSError, OverflowError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (")[0]
        raise BadInput(
            f"The board cannot use port {port}: {cause}. Choose another with --port."
        ) from None


def _addresses(port: int, tokens: Tokens | None) -> Addresses:
    if tokens is None:
        return Addresses(f"http://{_LOOPBACK}:{port}/")
    host, *others = _lan_hosts() or [_LOOPBACK]
    return Addresses(
        local=f"http://{_LOOPBACK}:{port}/?token={tokens.control}",
        control=f"http://{host}:{port}/?token={tokens.control}",
        view=f"http://{host}:{port}/?token={tokens.view}",
        other_hosts=tuple(others),
    )


def _lan_hosts() -> list[str]:
    """This machine's IPv4 addresses, with the range that vehicles' routers use first."""
    every = (ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips)
    hosts = [ipaddress.IPv4Address(ip) for ip in every if isinstance(ip, str)]
    names = [str(host) for host in hosts if not (host.is_loopback or host.is_link_local)]
    return sorted(names, key=lambda name: not name.startswith("192.168."))
