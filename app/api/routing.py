"""What all routes share: bodies within the limits, no unknown fields, and who is calling."""

import asyncio
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager
from datetime import datetime
from typing import Annotated, Any, TypeVar

from fastapi import APIRouter, Query, Request, Response
from fastapi.routing import APIRoute
from pydantic import BaseModel, StringConstraints
from starlette.requests import ClientDisconnect

from batchcolor.base.errors import InputError, LimitError, brief

from ..jobs.bodies import parse_json
from ..jobs.workers import SMALL_BYTES
from ..keys import Caller
from ..refusals import TooLarge
from ..service import Service
from .gate import Allowance
from .problems import documented

_Result = TypeVar("_Result")

Name = Annotated[str, StringConstraints(max_length=2000, pattern=r"^[^\x00]*$")]
Cursor = Annotated[
    str | None, Query(pattern=r"^[0-9]{1,10}$", description="From the previous page.")
]
Owner = Annotated[Name | None, Query(description="The name of the key that started it.")]
Moment = Annotated[datetime | None, Query(description="Of its creation; with no zone, in UTC.")]
PageSize = Annotated[int, Query(ge=1, le=500)]


class CheckedRoute(APIRoute):
    """Reads a JSON body whatever its content type, since `curl -d` sends a wrong one."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        if self.endpoint.__annotations__ == {"request": Request, "return": Response}:
            handle = self.endpoint  # FastAPI has nothing to do, but a move would notice it trying.
        models: list[Any] = [p.field_info.annotation for p in self.dependant.body_params]
        query_fields = [name for p in self.dependant.query_params for name in _fields(p)]

        async def check_and_handle(request: Request) -> Response:
            if request.scope["query_string"]:
                for name in request.query_params:
                    if name not in query_fields:
                        known = ", ".join(query_fields) or "none"
                        raise InputError(f"the query has {brief(name)}; this route takes: {known}")
            if models:
                request = _ParsedRequest(request, await _read_json(request, models[0]))
                request.state.known_fields = list(models[0].model_fields)
            return await handle(request)

        return check_and_handle


class _ParsedRequest(Request):
    def __init__(self, request: Request, parsed: Any) -> None:
        headers = [header for header in request.scope["headers"] if header[0] != b"content-type"]
        request.scope["headers"] = [*headers, (b"content-type", b"application/json")]
        super().__init__(request.scope, request.receive)
        self._parsed = parsed

    async def body(self) -> bytes:
        return b"parsed"  # FastAPI only looks whether there is one.

    async def json(self) -> Any:
        return self._parsed


def _fields(parameter: Any) -> list[str]:
    kind = parameter.field_info.annotation
    is_model = isinstance(kind, type) and issubclass(kind, BaseModel)
    return list(kind.model_fields) if is_model else [parameter.alias]


@asynccontextmanager
async def body_of(request: Request, limit: str) -> AsyncIterator[bytes]:
    """The body, refused as soon as it is declared or found to be over the named limit."""
    limits, size, is_large = service(request).settings.limits, 0, False
    chunks: list[bytes] = []
    try:
        try:
            limits.check(limit, int(request.headers.get("content-length", 0)), "the request")
            async for chunk in request.stream():
                chunks.append(chunk)
                limits.check(limit, size := size + len(chunk), "the request")
                if size > SMALL_BYTES and not is_large:
                    is_large = await _allowance(request).large_bodies.acquire()
        except LimitError as error:
            raise TooLarge(str(error)) from None
        except ClientDisconnect:
            raise InputError("the connection closed before the whole body had come") from None
        body = b"".join(chunks)
        chunks.clear()
        yield body
    finally:
        if is_large:
            _allowance(request).large_bodies.release()


async def _read_json(request: Request, model: type[BaseModel]) -> Any:
    jobs = service(request)
    async with body_of(request, "body_bytes") as body:
        if len(body) <= SMALL_BYTES:
            return parse_json(body or b"{}", jobs.settings.limits)
        owner = caller(request).name
        return await in_thread(request, jobs.admission.read_large, body, model, owner)


async def in_thread(request: Request, function: Callable[..., _Result], *args: Any) -> _Result:
    """Run what blocks in one of the caller's threads."""
    async with _allowance(request).threads:
        return await asyncio.get_running_loop().run_in_executor(None, function, *args)


def _allowance(request: Request) -> Allowance:
    found: Allowance = request.scope["state"]["allowance"]
    return found


def given(**filters: Any) -> dict[str, Any]:
    return {name: value for name, value in filters.items() if value is not None}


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
