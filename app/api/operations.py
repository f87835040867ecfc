"""Routes for whoever runs the server."""

from fastapi import Request, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from ..keys import Caller
from ..refusals import Unavailable
from .routing import caller, in_thread, new_router, service

router = new_router("operations")


@router.get("/healthz")
async def health(request: Request) -> dict[str, str]:
    """503 within two seconds of the database failing, or ceasing to answer."""
    if not service(request).healthy:
        raise Unavailable("the database is full or out of reach")
    return {"status": "ok"}


@router.get("/v1/me")
async def get_caller(request: Request) -> Caller:
    """Whose key this is. On a server with no keys, everyone is an admin with no name."""
    return caller(request)


@router.get("/metrics", response_class=PlainTextResponse)
async def metrics(request: Request) -> Response:
    """Prometheus metrics."""
    jobs = service(request)
    await in_thread(request, jobs.count_open_work)
    return Response(generate_latest(jobs.metrics.registry), media_type=CONTENT_TYPE_LATEST)
