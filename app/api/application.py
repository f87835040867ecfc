"""Puts the routes, the gate and the pages together."""

import asyncio
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from importlib.metadata import version
from typing import Any

from fastapi import FastAPI

from .. import web
from ..service import Service
from . import catalog, contests, games, graphs, operations, problems, tournaments
from .gate import THREADS, Gate


def create_app(service: Service) -> FastAPI:
    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(THREADS))
        yield

    app = _Application(
        title="batchcolor",
        summary="The arena for online and batch graph coloring.",
        version=version("batchcolor"),
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
    )
    app.state.service = service
    for routes in (games, tournaments, contests, graphs, catalog, operations):
        app.router.routes += routes.router.routes
    web.mount(app)
    problems.install(app)
    app.add_middleware(Gate, settings=service.settings, metrics=service.metrics)
    return app


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """Adds what the gate and the error handlers do, which FastAPI cannot see."""
        document = super().openapi()
        components = document["components"]
        components["schemas"]["Problem"] = problems.Problem.model_json_schema()
        if self.state.service.settings.keys:
            components["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
            document["security"] = [{"key": []}]
            document["paths"]["/healthz"]["get"]["security"] = []
        return document
