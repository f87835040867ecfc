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
from .routing import in_thread, json_response, new_router, read_body, service

router = new_router("graphs")
_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}

# Text with cells in it and no line break. JSON, XML and gzip do not depend on line breaks.
_ONE_ROW = re.compile(rb"(?![{<\x1f])[^\r\n \t,;]*+[ \t,;][^\r\n]*+")


class UploadOptions(ReadOptions, Body):
    filename: str = Field("", max_length=500, description="Its ending hints at the format.")


@router.post("/v1/graphs", status_code=201, openapi_extra={"requestBody": {"content": _BYTES}})
async def upload_graph(request: Request, options: Annotated[UploadOptions, Query()]) -> Upload:
    """Store the file that is the request's body. Play it with the adversary `replay`."""
    jobs = service(request)
    data = await read_body(request, jobs.settings.limits, "file_bytes")
    _refuse_mangled(data, request.headers.get("Content-Type", "").lower())
    reading = ReadOptions(**options.model_dump(exclude={"filename"}, exclude_unset=True))
    return await in_thread(jobs.uploads.add, data, options.filename, reading)


def _refuse_mangled(data: bytes, content_type: str) -> None:
    """`curl -F` wraps a file and `curl -d` strips its line breaks: both would read as a graph."""
    advice = "send the file's bytes alone, as curl --data-binary @FILE does"
    if content_type.startswith("multipart/"):
        raise InputError(f"the body is a form; {advice}")
    if content_type.startswith("application/x-www-form-urlencoded") and _ONE_ROW.fullmatch(data):
        raise InputError(f"the body has no line break; {advice}, or end its one line with one")


@router.post("/v1/graphs/{id}/optimum", response_model=Optimum, responses=documented(404))
def solve_graph(request: Request, id: str, problem: OptimumRequest) -> Response:
    """Bracket the offline optimum of an uploaded graph."""
    uploads = service(request).uploads
    return json_response(uploads.optimum(id, problem.objective, problem.time_limit))
