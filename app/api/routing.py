"""What all routes share: bodies within the limits, no unknown fields, and who is calling."""

import asyncio
import re
from collections.abc import Callable, Coroutine
from typing import Annotated, Any, TypeVar

import numpy as np
from fastapi import APIRouter, Query, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, StringConstraints
from pydantic_core import from_json
from starlette.requests import ClientDisconnect

from batchcolor.base.errors import InputError, LimitError, brief

from ..refusals import TooLarge
from ..service import Service
from ..settings import Caller, ServerLimits
from .problems import documented

_Result = TypeVar("_Result")
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+(?:"|\\?\Z)', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))

Name = Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00]*$")]
Cursor = Annotated[
    str | None, Query(pattern=r"^[0-9]{1,10}$", description="From the previous page.")
]
PageSize = Annotated[int, Query(ge=1, le=500)]


class CheckedRoute(APIRoute):
    """Reads a JSON body whatever its content type, since `curl -d` sends a wrong one."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        body_fields = [name for p in self.dependant.body_params for name in _fields(p)]
        query_fields = [name for p in self.dependant.query_params for name in _fields(p)]

        async def check_and_handle(request: Request) -> Response:
            if request.scope["query_string"]:
                for name in request.query_params:
                    if name not in query_fields:
                        known = ", ".join(query_fields) or "none"
                        raise InputError(f"the query has {brief(name)}; this route takes: {known}")
            if body_fields:
                request = _ParsedRequest(request, *await read_json(request))
                request.state.known_fields = body_fields
            return await handle(request)

        return check_and_handle


class _ParsedRequest(Request):
    def __init__(self, request: Request, body: bytes, parsed: Any) -> None:
        headers = [header for header in request.scope["headers"] if header[0] != b"content-type"]
        request.scope["headers"] = [*headers, (b"content-type", b"application/json")]
        super().__init__(request.scope, request.receive)
        self._content, self._parsed = body, parsed

    async def body(self) -> bytes:
        return self._content

    async def json(self) -> Any:
        return self._parsed


def _fields(parameter: Any) -> list[str]:
    kind = parameter.field_info.annotation
    is_model = isinstance(kind, type) and issubclass(kind, BaseModel)
    return list(kind.model_fields) if is_model else [parameter.alias]


async def read_body(request: Request, limits: ServerLimits, limit: str) -> bytes:
    """The body, refused as soon as it is declared or found to be over the named limit."""
    chunks, size = [], 0
    try:
        limits.check(limit, int(request.headers.get("content-length", 0)), "the request")
        async for chunk in request.stream():
            chunks.append(chunk)
            limits.check(limit, size := size + len(chunk), "the request")
    except LimitError as error:
        raise TooLarge(str(error)) from None
    except ClientDisconnect:
        raise InputError("the connection closed before the whole body had come") from None
    return b"".join(chunks)


async def read_json(request: Request) -> tuple[bytes, Any]:
    """The body, and its value."""
    limits = service(request).settings.limits
    body = await read_body(request, limits, "body_bytes")
    return body, _parse_json(body, limits)


def _parse_json(body: bytes, limits: ServerLimits) -> Any:
    body = body.removeprefix(b"\xef\xbb\xbf")
    if body.count(b"[") + body.count(b"{") > limits.nesting:
        brackets = np.frombuffer(_STRING.sub(b"", body).translate(None, _NOT_BRACKETS), np.int8)
        # [ and { have bit 1 set; ] and } do not.
        depth = np.cumsum((brackets & 2) - 1, dtype=np.int32).max(initial=0)
        if depth > limits.nesting:
            raise LimitError(
                f"the body has {depth:,} levels of nesting; "
                f"the limit is {limits.nesting} (BATCHCOLOR_MAX_NESTING)"
            )
    try:
        return from_json(body, allow_inf_nan=False)
    except ValueError as error:
        raise InputError(f"the body must be JSON in UTF-8: {error}") from None


async def in_thread(function: Callable[..., _Result], *args: Any) -> _Result:
    return await asyncio.get_running_loop().run_in_executor(None, function, *args)


def new_router(tag: str) -> APIRouter:
    return APIRouter(
        tags=[tag],
        route_class=CheckedRoute,
        responses=documented(),
        generate_unique_id_function=lambda route: route.name,
    )


def service(request: Request) -> Service:
    found: Service = request.app.state.service
    return found


def caller(request: Request) -> Caller:
    found: Caller = request.state.caller
    return found


def json_response(content: bytes | str, status: int = 200, location: str | None = None) -> Response:
    """For JSON that a worker or the store has already written out."""
    headers = {"Location": location} if location else None
    return Response(content, status, headers, "application/json")


def csv_response(text: str, filename: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{filename}"'}
    return Response(text, headers=headers, media_type="text/csv")


CSV: dict[int | str, dict[str, Any]] = {
    200: {"content": {"text/csv": {"schema": {"type": "string"}}}}
}
