"""The routes that a station adds to the board's. Viewers may read, and only control may change."""

import asyncio
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from pydantic import TypeAdapter
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from par_voice.board.api import Additions
from par_voice.board.backend import Desk
from par_voice.board.http_limits import (
    NotFound,
    idempotency_key,
    need_control,
    read_body,
    read_json,
)
from par_voice.files.roster import parse_riding_list
from par_voice.files.roster_writer import roster_csv
from par_voice.incident.passports.unit_changes import tidy
from par_voice.review.report.report import report_page
from par_voice.review.report.spreadsheet import FILES, csv_text
from par_voice.shift import staffing
from par_voice.shift.dispatch import Dispatch
from par_voice.shift.past import Past
from par_voice.shift.riding_list import Change, Crews
from par_voice.shift.set_up import Choices, SetUp
from par_voice.shift.shift import Shift

LARGEST_UPLOAD = 5_000_000
_LONGEST_FILE_NAME = 255
_REPLIES_KEPT = 200
# A report is one file with its own script. The sandbox keeps that script away from the board.
_REPORT_POLICY = (
    "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; media-src data:; "
    "img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'; frame-ancestors 'none'"
)
_DISPATCH, _CHANGE, _CHOICES = TypeAdapter(Dispatch), TypeAdapter(Change), TypeAdapter(Choices)


class Routes:
    def __init__(self, shift: Shift, set_up: SetUp) -> None:
        self._shift = shift
        self._set_up = set_up
        self._past = Past(shift.home.incidents, shift.home.settings.value.phrases)
        self._replies: dict[tuple[str, str], dict[str, Any]] = {}
        self._changing = asyncio.Lock()

    def additions(self) -> Additions:
        routes = [
            Route("/api/incidents", self._incidents),
            Route("/api/incidents", self._start, methods=["POST"]),
            Route("/api/incidents/{id}", self._amend, methods=["POST"]),
            Route("/api/incidents/{id}/report", self._report),
            Route("/api/incidents/{id}/csv/{name}", self._csv),
            Route("/api/riding-list", self._riding_list),
            Route("/api/riding-list.csv", self._riding_list_csv),
            Route("/api/riding-list", self._load, methods=["POST"]),
            Route("/api/riding-list/people", self._change, methods=["POST"]),
            Route("/api/set-up", self._settings),
            Route("/api/set-up", self._choose, methods=["POST"]),
            Route("/api/set-up/levels", self._levels),
        ]
        return Additions(routes, self._playback, self._shift.home.running.value.tokens)

    async def _once(self, request: Request, do: Callable[[], dict[str, Any] | None]) -> Response:
        """A request that is sent again, because its reply was lost, gets that reply."""
        key = request.url.path, idempotency_key(request)
        async with self._changing:
            if key not in self._replies:
                self._replies[key] = {"done": True} | (await run_in_threadpool(do) or {})
                if len(self._replies) > _REPLIES_KEPT:
                    del self._replies[next(iter(self._replies))]
            return JSONResponse(self._replies[key])

    def _incidents(self, request: Request) -> Response:
        now_open = self._shift.open_incident
        return JSONResponse(
            [{**each, "open": each["id"] == now_open} for each in self._past.listed()]
        )

    async def _start(self, request: Request) -> Response:
        dispatch = await read_json(request, _DISPATCH)
        start = self._shift.start_incident
        return await self._once(request, lambda: {"id": start(dispatch), "name": dispatch.title})

    async def _amend(self, request: Request) -> Response:
        dispatch, id = await read_json(request, _DISPATCH), request.path_params["id"]
        return await self._once(request, lambda: self._shift.amend_incident(id, dispatch))

    def _report(self, request: Request) -> Response:
        id = request.path_params["id"]
        with self._past.reviewing(id) as review:
            page = "".join(report_page(review)).encode(errors="replace")
        headers = {"Content-Security-Policy": _REPORT_POLICY}
        if "download" in request.query_params:
            headers |= _saved_as(f"{id}-report.html")
        return Response(page, headers=headers, media_type="text/html")

    def _csv(self, request: Request) -> Response:
        id, name = request.path_params["id"], request.path_params["name"]
        if name not in FILES:
            raise NotFound(f"The spreadsheets are {', '.join(FILES)}.")
        with self._past.reviewing(id) as review:
            return _spreadsheet(csv_text(review, name), f"{id}-{name}")

    def _playback(self, id: str) -> Desk:
        return self._past.playback(id, self._shift)

    def _riding_list(self, request: Request) -> Response:
        return JSONResponse(self._shift.home.crews.value.json())

    def _riding_list_csv(self, request: Request) -> Response:
        return _spreadsheet(roster_csv(self._shift.roster), "riding-list.csv")

    async def _load(self, request: Request) -> Response:
        """With `?preview`, it only says how the file would be read. Its name is just a label."""
        data = await read_body(request, "application/octet-stream", LARGEST_UPLOAD)
        name = tidy(request.query_params.get("name", ""), _LONGEST_FILE_NAME) or "The riding list"
        crews = Crews.of(await run_in_threadpool(parse_riding_list, data, name), name)
        if "preview" in request.query_params:
            return JSONResponse(await run_in_threadpool(crews.json))
        return await self._once(request, lambda: staffing.load(self._shift, crews))

    async def _change(self, request: Request) -> Response:
        change = await read_json(request, _CHANGE)
        return await self._once(request, lambda: staffing.make(self._shift, change))

    def _settings(self, request: Request) -> Response:
        need_control(request)
        return JSONResponse(self._set_up.json())

    def _levels(self, request: Request) -> Response:
        need_control(request)  # it opens every microphone
        return JSONResponse(self._set_up.levels())

    async def _choose(self, request: Request) -> Response:
        choices = await read_json(request, _CHOICES)
        return await self._once(request, lambda: self._set_up.choose(choices))


def _spreadsheet(text: str, name: str) -> Response:
    return Response(text.encode("utf-8-sig", "replace"), 200, _saved_as(name), "text/csv")


def _saved_as(name: str) -> dict[str, str]:
    return {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"}
