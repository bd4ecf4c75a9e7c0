"""Who may look and who may act.

On loopback there is no token, so the danger is a page from another site in the same browser.
It cannot forge Origin, and a name of its own that it points at this machine shows in Host.
"""

import ipaddress
import secrets
import socket
from dataclasses import dataclass, field

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

PUBLIC = "/page/"  # scripts and styles, which hold nothing of the incident
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def _new_token() -> str:
    return secrets.token_urlsafe(16)


@dataclass(frozen=True)
class Tokens:
    control: str = field(default_factory=_new_token)
    view: str = field(default_factory=_new_token)


class Gate:
    """Turns a request away, or passes it on with `state.can_act`. No tokens means loopback."""

    def __init__(self, app: ASGIApp, tokens: Tokens | None) -> None:
        self._app = app
        self._tokens = tokens
        machine = socket.gethostname().lower()
        self._names = {"localhost", machine, f"{machine}.local"} if tokens else {"localhost"}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in _HEADERS.items():  # a report brings a policy of its own
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        request = HTTPConnection(scope)
        request.state.can_act = self._tokens is None or _holds(request, self._tokens.control)
        app = self._refusal(request) or self._app
        await app(scope, receive, send_with_headers)

    def _refusal(self, request: HTTPConnection) -> ASGIApp | None:
        host, path = request.headers.get("host", ""), request.scope["path"]
        if not self._is_ours(host):
            return JSONResponse({"error": "Use the address that the station printed."}, 403)
        other_origin = request.headers.get("origin", f"http://{host}") != f"http://{host}"
        other_site = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
        if other_origin or (other_site and path != "/"):  # a link to the board may be followed
            return JSONResponse({"error": "Another site may not use the board."}, 403)
        can_view = request.state.can_act or (self._tokens and _holds(request, self._tokens.view))
        if not (can_view or path.startswith(PUBLIC)):
            return JSONResponse({"error": "Scan the station's QR code to open the board."}, 401)
        return None

    def _is_ours(self, host: str) -> bool:
        name = (host if host.endswith("]") else host.rsplit(":", 1)[0]).strip("[]").lower()
        try:
            return ipaddress.ip_address(name).is_loopback or self._tokens is not None
        except ValueError:
            return name in self._names


def _holds(request: HTTPConnection, token: str) -> bool:
    bearer = request.headers.get("authorization", "").removeprefix("Bearer ")
    given = bearer or request.query_params.get("token", "")
    return secrets.compare_digest(given.encode(errors="replace"), token.encode())
