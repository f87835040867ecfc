"""The wire to a batchcolor server: JSON out, and JSON or one of our exceptions back."""

from typing import Any

import httpx
import numpy as np
from pydantic_core import to_json

from ..base.errors import InputError, ServerError
from .answers import is_on_this_machine, key_header, read_answer, server_url

_UPLOAD = "; to replay a graph there, upload() its file and play replay:graph=<id>"


class Server:
    def __init__(self, url: str, api_key: str | None) -> None:
        self.url = server_url(url)
        # A move or an optimum is answered only when its game has been scored.
        self._http = httpx.Client(
            headers=key_header(api_key),
            timeout=httpx.Timeout(None, connect=10),
            # With a transport of its own, HTTPX takes no proxy from the environment.
            transport=httpx.HTTPTransport() if is_on_this_machine(self.url) else None,
        )

    def close(self) -> None:
        self._http.close()

    def call(self, method: str, route: str, body: Any = None, **extras: Any) -> Any:
        if body is not None and not isinstance(body, bytes):
            body = _encode(body)
        try:
            reply = self._http.request(method, f"{self.url}/v1/{route}", content=body, **extras)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise ServerError(f"the server did not answer: {error}") from error
        if reply.is_success and reply.headers.get("Content-Type", "").startswith("image/svg"):
            return reply.text
        return read_answer(reply.status_code, reply.content, "Authorization" in self._http.headers)


def _encode(body: Any) -> bytes:
    def plain(value: Any) -> Any:
        if isinstance(value, (np.ndarray, np.generic)):
            return value.tolist()
        if isinstance(value, range):
            return list(value)
        raise InputError(f"a {type(value).__name__} cannot be sent to a server{_UPLOAD}")

    try:
        return to_json(body, fallback=plain)
    except ValueError as error:
        raise InputError(str(error).rpartition("InputError: ")[2]) from None
