"""Routes for uploaded graphs."""

import re
from typing import Annotated

from fastapi import Query, Request, Response
from pydantic import Field

from batchcolor.base.errors import InputError
from batchcolor.base.schemas import Body
from batchcolor.formats import ReadOptions
from batchcolor.formats.uploads import Upload
from batchcolor.offline.api import Optimum, OptimumRequest

from .problems import documented
from .routing import body_of, caller, in_thread, json_response, new_router, service

router = new_router("graphs")
_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}

# Text with cells in it and no line break. JSON, XML, gzip and zip do not depend on those.
_ONE_ROW = re.compile(rb"(?![{\[<\x1f]|PK\x03)[^\r\n \t,;]*+[ \t,;][^\r\n]*+")


class UploadOptions(ReadOptions, Body):
    filename: str = Field("", max_length=500, description="Its ending hints at the format.")


@router.post("/v1/graphs", status_code=201, openapi_extra={"requestBody": {"content": _BYTES}})
async def upload_graph(request: Request, options: Annotated[UploadOptions, Query()]) -> Upload:
    """Store the file that is the request's body. Play it with the adversary `replay`."""
    add, owner = service(request).uploads.add, caller(request).name
    async with body_of(request, "file_bytes") as data:
        _refuse_mangled(data, request.headers.get("Content-Type", "").lower())
        reading = ReadOptions(**options.model_dump(exclude={"filename"}, exclude_unset=True))
        return await in_thread(request, add, data, options.filename, reading, owner)


def _refuse_mangled(data: bytes, content_type: str) -> None:
    """`curl -F` wraps a file and `curl -d` strips its line breaks: both would read as a graph."""
    advice = "send the file's bytes alone, as curl --data-binary @FILE does"
    if content_type.startswith("multipart/"):
        raise InputError(f"the body is a form; {advice}")
    if content_type.startswith("application/x-www-form-urlencoded") and _ONE_ROW.fullmatch(data):
        raise InputError(f"the body has no line break; {advice}, or end its one line with one")


@router.get("/v1/graphs/{id}", responses=documented(404))
async def get_graph(request: Request, id: str) -> Upload:
    """An upload's file name, how it was read, and its first intervals or edges."""
    return await in_thread(request, service(request).uploads.describe, id, caller(request).name)


@router.post("/v1/graphs/{id}/optimum", response_model=Optimum, responses=documented(404))
async def solve_graph(request: Request, id: str, problem: OptimumRequest) -> Response:
    """Bracket the offline optimum of an uploaded graph."""
    asked = id, problem.objective, problem.time_limit, caller(request).name
    return json_response(await in_thread(request, service(request).uploads.optimum, *asked))
