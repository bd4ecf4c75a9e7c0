"""Reading a request within its limits, and answering one for a part of a file."""

import json
import re
import uuid
from typing import TypeVar

from pydantic import TypeAdapter, ValidationError
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from par_voice.errors import BadInput

T = TypeVar("T")

LARGEST_BODY = 16_384
LONGEST_KEY = 100


class NotFound(BadInput):
    pass


def idempotency_key(request: Request) -> str:
    key = request.headers.get("idempotency-key") or uuid.uuid4().hex
    if len(key) > LONGEST_KEY:
        raise HTTPException(400, f"An Idempotency-Key is at most {LONGEST_KEY} characters.")
    return key


def need_control(request: Request) -> None:
    if not request.state.can_act:
        raise HTTPException(403, "This address may only view the board.")


async def read_body(request: Request, kind: str, largest: int) -> bytes:
    """No form on another site can send a `kind` that is asked for here."""
    need_control(request)
    if request.headers.get("content-type", "").partition(";")[0].strip() != kind:
        raise HTTPException(415, f"Send it with Content-Type: {kind}.")
    body = bytearray()
    try:
        async for piece in request.stream():
            body += piece
            if len(body) > largest:
                raise HTTPException(413, f"This request can be at most {largest:,} bytes.")
    except ClientDisconnect:
        raise HTTPException(400, "The request was cut off.") from None
    return bytes(body)


async def read_json(request: Request, adapter: TypeAdapter[T]) -> T:
    body = await read_body(request, "application/json", LARGEST_BODY)
    try:
        value = adapter.validate_json(body, strict=True)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "The request"
        raise HTTPException(400, f"{place}: {first['msg']}") from None
    # A misspelt "count" must not turn a short count into a PAR with no number.
    if unknown := json.loads(body).keys() - vars(value).keys():
        raise HTTPException(400, f"There is no such field: {min(unknown)}")
    return value


def ranged(request: Request, content: bytes, media_type: str) -> Response:
    """Safari plays no sound without `Range`. Any form but one plain range gets the whole."""
    size, headers = len(content), {"Accept-Ranges": "bytes"}
    asked = re.fullmatch(r"bytes=([0-9]{0,18})-([0-9]{0,18})", request.headers.get("range", ""))
    first, last = asked.groups() if asked else ("", "")
    if first:
        start, end = int(first), min(size, int(last) + 1) if last else size
    elif last:
        start, end = max(0, size - int(last)), size
    else:
        return Response(content, 200, headers, media_type)
    if start >= end:
        whole = {"Content-Range": f"bytes */{size}"}
        raise HTTPException(416, f"That range is not within the {size:,} bytes.", whole)
    headers["Content-Range"] = f"bytes {start}-{end - 1}/{size}"
    return Response(content[start:end], 206, headers, media_type)
