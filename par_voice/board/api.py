"""The board's routes."""

import io
import mimetypes
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import segno
from pydantic import Field, TypeAdapter
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles

from par_voice.board.access import PUBLIC, Tokens
from par_voice.board.backend import Changing, Desk, Player
from par_voice.board.feed import Feed, Snapshot
from par_voice.board.http_limits import NotFound, idempotency_key, need_control, ranged, read_json
from par_voice.errors import BadInput
from par_voice.incident.terms.actions import Action, Refused

_PAGE = Path(__file__).parent / "page"


@dataclass(frozen=True)
class Controls:
    paused: bool | None = None
    speed: Annotated[float, Field(ge=0.25, le=60)] | None = None
    at: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None


_ACTION: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="type")])
_CONTROLS = TypeAdapter(Controls)


@dataclass(frozen=True)
class Additions:
    """What a station that stands by all shift adds to the board of one incident."""

    routes: Sequence[BaseRoute] = ()  # behind the same gate as the rest
    playback: Callable[[str], Desk] | None = None  # of the incident with this id
    tokens: Tokens = field(default_factory=Tokens)


class Api:
    def __init__(
        self, desk: Desk, links: Mapping[str, str], additions: Additions, stopping: threading.Event
    ) -> None:
        self._live = Feed(desk, stopping)
        self._links = links  # the addresses to share, by what they allow
        self._additions = additions
        self._stopping = stopping

    def app(self) -> Starlette:
        # Windows can register these as plain text, which browsers refuse to use.
        for suffix, kind in ((".js", "text/javascript"), (".css", "text/css")):
            mimetypes.add_type(kind, suffix)
        routes = [
            Route("/", lambda request: FileResponse(_PAGE / "index.html")),
            Route("/api/state", self._state),
            Route("/api/beat", self._beat),
            Route("/api/events", self._events),
            Route("/api/actions", self._act, methods=["POST"]),
            Route("/api/playback", self._playback, methods=["POST"]),
            Route("/api/clips/{clip:int}", self._clip),
            Route("/api/qr/{allows}", self._qr),
            *self._additions.routes,
            Mount(PUBLIC.rstrip("/"), StaticFiles(directory=_PAGE)),
        ]
        handlers = dict.fromkeys((HTTPException, BadInput), _error)
        return Starlette(routes=routes, exception_handlers=handlers)

    async def _feed(self, request: Request) -> Feed:
        """With `?playback=ID`, every route is about that past incident."""
        id, playback = request.query_params.get("playback"), self._additions.playback
        if id is None or playback is None:
            return self._live
        return Feed(await run_in_threadpool(playback, id), self._stopping)

    async def _state(self, request: Request) -> Response:
        snapshot = await run_in_threadpool(Snapshot.of, (await self._feed(request)).desk)
        return JSONResponse(snapshot.whole(request.state.can_act))

    async def _beat(self, request: Request) -> Response:
        feed, seen = await self._feed(request), request.query_params.get("seen")
        return JSONResponse(await feed.beat(seen, request.state.can_act))

    async def _events(self, request: Request) -> Response:
        events = (await self._feed(request)).events(request.state.can_act)
        return StreamingResponse(events, media_type="text/event-stream")

    async def _act(self, request: Request) -> Response:
        action, key = await read_json(request, _ACTION), idempotency_key(request)
        desk, board_id = (await self._feed(request)).desk, request.headers.get("board-id")
        try:
            if board_id and isinstance(desk, Changing):
                await run_in_threadpool(desk.act_on, board_id, action, key)
            else:
                await run_in_threadpool(desk.act, action, key)
        except BadInput as refusal:
            raise HTTPException(409, str(refusal)) from None
        return JSONResponse({"done": True})

    async def _playback(self, request: Request) -> Response:
        controls, player = await read_json(request, _CONTROLS), (await self._feed(request)).desk
        if not isinstance(player, Player):
            raise HTTPException(409, "This incident is live, and cannot be paused.")
        if controls.paused is not None:
            await run_in_threadpool(player.pause, controls.paused)
        if controls.speed is not None:
            await run_in_threadpool(player.set_speed, controls.speed)
        if controls.at is not None:
            await run_in_threadpool(player.seek, min(controls.at, player.playback()["length"]))
        return JSONResponse({"done": True})

    async def _clip(self, request: Request) -> Response:
        clip, desk = request.path_params["clip"], (await self._feed(request)).desk
        sound = await run_in_threadpool(desk.audio, clip) if clip < 2**31 else None
        if sound is None:
            raise HTTPException(404, "That audio was not kept.")
        return ranged(request, sound, "audio/wav")

    def _qr(self, request: Request) -> Response:
        need_control(request)
        link = self._links.get(request.path_params["allows"])
        if link is None:
            raise HTTPException(404, "Start the station with --lan to share the board.")
        picture = io.BytesIO()
        segno.make(link).save(picture, kind="svg", light="white", omitsize=True)
        return Response(picture.getvalue(), media_type="image/svg+xml")


def _error(request: Request, error: Any) -> Response:
    if isinstance(error, BadInput):
        status = 409 if isinstance(error, Refused) else 404 if isinstance(error, NotFound) else 400
        return JSONResponse({"error": str(error)}, status)
    return JSONResponse({"error": error.detail}, error.status_code, error.headers)
