"""Errors as RFC 9457 problem documents."""

from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic_core import to_json
from starlette.exceptions import HTTPException

from batchcolor.base.errors import BatchcolorError, IllegalMove, LimitError
from batchcolor.base.schemas import Document, explain
from batchcolor.workers.process import Cancelled

from ..refusals import Refusal, TooLarge, TooMany, Unavailable

MEDIA_TYPE = "application/problem+json"


class Problem(Document):
    """An illegal move also has the `kind`, `reason`, `edge` and `vertex` of a game's failure."""

    type: str
    title: str
    status: int
    #: What to change.
    detail: str


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """A route's `responses`: these statuses, and those that any route may answer with."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {
        status: {"description": HTTPStatus(status).phrase, "content": content}
        for status in sorted({*statuses, 401, 403, 413, 422, 429, 503})
    }


def problem(status: int, detail: str, name: str | None = None, **more: Any) -> Response:
    body = {
        "type": f"urn:batchcolor:{name}" if name else "about:blank",
        "title": HTTPStatus(status).phrase,
        "status": status,
        "detail": detail.encode(errors="replace").decode(),
    }
    headers = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}}.get(status)
    return Response(to_json(body | more), status, headers, MEDIA_TYPE)


def problem_for(error: Exception) -> Response:
    if isinstance(error, IllegalMove):
        return problem(422, str(error), "illegal-move", kind=error.kind, **error.evidence)
    if isinstance(error, Cancelled):
        error = Unavailable("the server is shutting down; try again")
    limit = isinstance(error, (LimitError, TooLarge, TooMany))
    status = error.status if isinstance(error, Refusal) else 422
    return problem(status, str(error), "limit" if limit else None)


def install(app: FastAPI) -> None:
    async def refused(request: Request, error: Exception) -> Response:
        return problem_for(error)

    async def invalid(request: Request, error: Any) -> Response:
        problems = [entry | {"loc": entry["loc"][1:]} for entry in error.errors()]
        return problem(422, explain(problems, getattr(request.state, "known_fields", ())))

    async def unrouted(request: Request, error: Any) -> Response:
        advice = {404: "there is no such route", 405: "this route does not take that method"}
        detail = advice.get(error.status_code, error.detail)
        response = problem(error.status_code, f"{detail}; /docs lists the routes")
        response.headers.update(error.headers or {})
        return response

    async def failed(request: Request, error: Exception) -> Response:
        return problem(500, "the server failed; its log has the cause")

    app.add_exception_handler(BatchcolorError, refused)
    app.add_exception_handler(Cancelled, refused)
    app.add_exception_handler(RequestValidationError, invalid)
    app.add_exception_handler(HTTPException, unrouted)
    app.add_exception_handler(Exception, failed)
