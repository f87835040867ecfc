"""Routes for uploaded graphs."""

from typing import Annotated

from fastapi import Query, Request, Response
from pydantic import Field

from batchcolor.formats import ReadOptions
from batchcolor.model import Body
from batchcolor.optimum import Optimum, OptimumRequest
from batchcolor.uploads import Upload

from ..jobs import graphs
from .problems import documented
from .routing import in_thread, json_response, new_router, read_body, service

router = new_router("graphs")
_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


class UploadOptions(ReadOptions, Body):
    filename: str = Field("", max_length=500, description="Its ending hints at the format.")


@router.post("/v1/graphs", status_code=201, openapi_extra={"requestBody": {"content": _BYTES}})
async def upload_graph(request: Request, options: Annotated[UploadOptions, Query()]) -> Upload:
    """Store the file that is the request's body. Play it with the adversary `replay`."""
    arena = service(request).arena
    data = await read_body(request, arena.limits, "file_bytes")
    reading = ReadOptions(**options.model_dump(exclude={"filename"}, exclude_unset=True))
    return await in_thread(graphs.upload, arena, data, options.filename, reading)


@router.post("/v1/graphs/{id}/optimum", response_model=Optimum, responses=documented(404))
def solve_graph(request: Request, id: str, problem: OptimumRequest) -> Response:
    """Bracket the offline optimum of an uploaded graph."""
    arena = service(request).arena
    return json_response(graphs.optimum(arena, id, problem.objective, problem.time_limit))
