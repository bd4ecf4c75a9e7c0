"""A drill on a station's board. Viewers may watch it, and only control may run it."""

import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from pydantic import TypeAdapter
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from par_voice.board.http_limits import NotFound, read_json
from par_voice.drill.folder import Folder, Label, drills_in, todays
from par_voice.drill.prompts import USUAL_LINES
from par_voice.drill.result import result_page, write_result
from par_voice.drill.round import WARNING, Event, Round
from par_voice.drill.tally import Tally
from par_voice.errors import BadInput
from par_voice.incident.terms.actions import Refused
from par_voice.shift.shift import Shift

_RUNNING = "A drill is running. A mayday that is not one of its lines will alarm as ever."
_PAGE_POLICY = "default-src 'none'; media-src data:; style-src 'unsafe-inline'"


@dataclass(frozen=True)
class NewRound:
    who: str = ""
    radio: str = ""
    mask: bool = False
    where: str = ""
    lines: int = USUAL_LINES
    alarms: bool = False


@dataclass(frozen=True)
class Step:
    do: Literal["skip", "again", "leave_out", "stop", "close"]
    line: int = 0


_NEW_ROUND, _STEP = TypeAdapter(NewRound), TypeAdapter(Step)


class DrillRoutes:
    def __init__(self, shift: Shift) -> None:
        self._shift = shift
        self._round: Round | None = None
        self._lock = threading.Lock()

    def routes(self) -> list[Route]:
        return [
            Route("/api/drill", self._state),
            Route("/api/drill", self._start, methods=["POST"]),
            Route("/api/drill/steps", self._step, methods=["POST"]),
            Route("/api/drills", self._drills),
            Route("/api/drills/{id}/result", self._result),
        ]

    def _state(self, request: Request) -> Response:
        round = self._round
        state = round and {**round.state(), "drill": round.folder.path.name}
        return JSONResponse({"round": state, "warning": WARNING})

    async def _start(self, request: Request) -> Response:
        await run_in_threadpool(self._begin, await read_json(request, _NEW_ROUND))
        return JSONResponse({"done": True})

    async def _step(self, request: Request) -> Response:
        await run_in_threadpool(self._take_step, await read_json(request, _STEP))
        return JSONResponse({"done": True})

    def _begin(self, asked: NewRound) -> None:
        shift = self._shift
        with self._lock:
            self._refuse_during_an_incident()
            if self._round and self._round.prompt:
                raise Refused("A round is already being read. Stop it first.")
            self._close()
            label = Label(asked.who, asked.radio, asked.mask, asked.where)
            folder = Folder(todays(shift.home.folder))
            try:
                lines = shift.roster, shift.policy, asked.lines, asked.alarms
                self._round = Round(folder, label, *lines, report=self._note)
                shift.divert(self._round)
            except BadInput:
                self._round = None
                folder.release()
                raise

    def _take_step(self, step: Step) -> None:
        with self._lock:
            round = self._round
            if round is None:
                raise Refused("No round is being read.")
            match step.do:
                case "skip":
                    round.skip(step.line)
                case "again":
                    self._refuse_during_an_incident()
                    self._shift.divert(round)  # an incident may have come and gone
                    round.again(step.line)
                case "leave_out":
                    round.leave_out(step.line)
                case "stop":
                    round.stop("It was stopped.")
                case "close":
                    self._close()

    def _close(self) -> None:
        if round := self._round:
            round.stop("It was stopped.")
            self._shift.divert(None)
            self._round = None
            round.folder.release()
            with suppress(BadInput):  # the page is made afresh whenever it is asked for
                write_result(round.folder.path)

    def _refuse_during_an_incident(self) -> None:
        if self._shift.open_incident:
            raise Refused("A drill cannot be run while an incident is open.")

    def _note(self, event: Event) -> None:
        """Every board shows that the station's traffic is being borrowed."""
        if event["type"] == "prompt":
            self._shift.remarks["drill"] = _RUNNING
        elif not (self._round and self._round.prompt):
            self._shift.remarks.pop("drill", None)

    def _listed(self) -> dict[str, dict[str, Any]]:
        drills = drills_in(todays(self._shift.home.folder).parent)
        return {
            path.name: {"id": path.name, "began": drill.rounds[0].began}
            | Tally.of(drill.rounds).json()
            for path, drill in drills.items()
        }

    def _drills(self, request: Request) -> Response:
        return JSONResponse(list(self._listed().values()))

    def _result(self, request: Request) -> Response:
        id = request.path_params["id"]
        if id not in self._listed():
            raise NotFound("There is no such drill.")
        page = result_page(todays(self._shift.home.folder).with_name(id))
        return HTMLResponse(page, headers={"Content-Security-Policy": _PAGE_POLICY})
