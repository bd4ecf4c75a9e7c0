"""The board's routes."""

import io
import mimetypes
import uuid
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import segno
from pydantic import Field, TypeAdapter
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import FileResponse, JSONResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from par_voice.board.access import PUBLIC
from par_voice.board.desk import Desk, Player
from par_voice.board.feed import Feed, Snapshot
from par_voice.board.requests import need_control, ranged, read_json
from par_voice.errors import BadInput
from par_voice.incident.actions import Action

LONGEST_KEY = 100
_PAGE = Path(__file__).parent / "page"


@dataclass(frozen=True)
class Controls:
    paused: bool | None = None
    speed: Annotated[float, Field(ge=0.25, le=60)] | None = None
    at: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None


_ACTION: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="type")])
_CONTROLS = TypeAdapter(Controls)


class Api:
    def __init__(self, desk: Desk, feed: Feed, links: Mapping[str, str]) -> None:
        self._desk = desk
        self._feed = feed
        self._links = links  # the addresses to share, by what they allow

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
            Mount(PUBLIC.rstrip("/"), StaticFiles(directory=_PAGE)),
        ]
        return Starlette(routes=routes, exception_handlers={HTTPException: _error})

    def _state(self, request: Request) -> Response:
        return JSONResponse(Snapshot.of(self._desk).whole(request.state.can_act))

    async def _beat(self, request: Request) -> Response:
        seen = request.query_params.get("seen")
        return JSONResponse(await self._feed.beat(seen, request.state.can_act))

    async def _events(self, request: Request) -> Response:
        events = self._feed.events(request.state.can_act)
        return StreamingResponse(events, media_type="text/event-stream")

    async def _act(self, request: Request) -> Response:
        action = await read_json(request, _ACTION)
        key = request.headers.get("idempotency-key") or uuid.uuid4().hex
        if len(key) > LONGEST_KEY:
            raise HTTPException(400, f"An Idempotency-Key is at most {LONGEST_KEY} characters.")
        try:
            await run_in_threadpool(self._desk.act, action, key)
        except BadInput as refusal:
            raise HTTPException(409, str(refusal)) from None
        return JSONResponse({"done": True})

    async def _playback(self, request: Request) -> Response:
        controls, player = await read_json(request, _CONTROLS), self._desk
        if not isinstance(player, Player):
            raise HTTPException(409, "This incident is live, and cannot be paused.")
        if controls.paused is not None:
            await run_in_threadpool(player.pause, controls.paused)
        if controls.speed is not None:
            await run_in_threadpool(player.set_speed, controls.speed)
        if controls.at is not None:
            await run_in_threadpool(player.seek, min(controls.at, player.playback()["length"]))
        return JSONResponse({"done": True})

    def _clip(self, request: Request) -> Response:
        clip = request.path_params["clip"]
        sound = self._desk.audio(clip) if clip < 2**31 else None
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
    return JSONResponse({"error": error.detail}, error.status_code, error.headers)
