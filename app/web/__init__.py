"""The web pages: static files that call the public API. They fetch nothing from elsewhere."""

from importlib.resources import files
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Response
from fastapi.staticfiles import StaticFiles

from batchcolor.contests.enter_script import enter_script

_STATIC = Path(__file__).with_name("static")
# No inline script runs and no other host is called, even if some text were taken for markup.
_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'"


class _FreshFiles(StaticFiles):
    """A browser asks before it reuses a file, or after an upgrade it would mix two releases."""

    def file_response(self, *args: Any, **options: Any) -> Response:
        response = super().file_response(*args, **options)
        response.headers["Cache-Control"] = "no-cache"
        return response


def mount(app: FastAPI) -> None:
    """Add the pages, `/docs` and `/enter.py`."""

    @app.get("/", include_in_schema=False)
    def home() -> Response:
        return _page("index.html", _POLICY)

    @app.get("/docs", include_in_schema=False)
    def docs() -> Response:
        return _page("docs.html", f"{_POLICY}; style-src 'self' 'unsafe-inline'")

    @app.get("/enter.py", include_in_schema=False)
    def enter() -> Response:
        return Response(enter_script(), media_type="text/x-python")

    app.mount("/static", _FreshFiles(directory=_STATIC))
    app.mount("/swagger", StaticFiles(directory=str(files("fastapi_offline") / "static")))


def _page(name: str, policy: str) -> Response:
    headers = {"Content-Security-Policy": policy, "Referrer-Policy": "same-origin"}
    return Response((_STATIC / name).read_bytes(), headers=headers, media_type="text/html")
