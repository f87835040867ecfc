"""The wire to a batchcolor server: JSON out, and JSON or one of our exceptions back."""

import os
from typing import Any
from urllib.parse import urlsplit

import httpx
import numpy as np
from pydantic_core import to_json

from ..base.errors import IllegalMove, InputError, LimitError, ServerError
from ..requests.guard import is_loopback

_UPLOAD = "; to replay a graph there, upload() its file and play replay:graph=<id>"
_NO_KEY = "this server needs a key; put yours in BATCHCOLOR_API_KEY"
_WRONG_KEY = "this server does not know the API key; in name:key, it is the part after the colon"


class Server:
    def __init__(self, url: str, api_key: str | None) -> None:
        api_key = header_value("the API key", api_key or os.environ.get("BATCHCOLOR_API_KEY", ""))
        self._url = url.rstrip("/")
        if not self._url.startswith(("http://", "https://")):
            raise InputError("a server's URL must start with http:// or https://")
        if "#" in self._url:
            raise InputError("that is the URL of a page; the server's is the part before the #")
        # A move or an optimum is answered only when its game has been scored.
        self._http = httpx.Client(
            headers={"Authorization": f"Bearer {api_key}"} if api_key else {},
            timeout=httpx.Timeout(None, connect=10),
            # With a transport of its own, HTTPX takes no proxy from the environment.
            transport=httpx.HTTPTransport() if _is_on_this_machine(self._url) else None,
        )

    def close(self) -> None:
        self._http.close()

    def call(self, method: str, route: str, body: Any = None, **extras: Any) -> Any:
        if body is not None and not isinstance(body, bytes):
            body = _encode(body)
        try:
            reply = self._http.request(method, f"{self._url}/v1/{route}", content=body, **extras)
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise ServerError(f"the server did not answer: {error}") from error
        if reply.status_code == 204:
            return None
        try:
            answer = reply.json()
            if reply.is_success:
                return answer
            detail = answer["detail"]
        except (ValueError, KeyError, TypeError):
            detail = f"status {reply.status_code} did not come from a batchcolor server"
            raise ServerError(detail, reply.status_code) from None
        if answer.get("type", "").endswith("illegal-move"):
            evidence = {key: answer.get(key) for key in ("reason", "edge", "vertex")}
            raise IllegalMove(detail, answer["kind"], **evidence)
        if reply.status_code in (413, 422):
            raise (LimitError if answer.get("type", "").endswith("limit") else InputError)(detail)
        if reply.status_code == 401:
            detail = _WRONG_KEY if "Authorization" in self._http.headers else _NO_KEY
        raise ServerError(detail, reply.status_code)


def _is_on_this_machine(url: str) -> bool:
    """A proxy could not reach such a server, and would see the key."""
    try:
        host = (urlsplit(url).hostname or "").removesuffix(".")
    except ValueError:
        raise InputError("a server's URL has a host that is not valid") from None
    return is_loopback(host) or host.endswith(".localhost") or host in ("0.0.0.0", "::")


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


def header_value(what: str, secret: str) -> str:
    """Checked here, since HTTPX would quote a bad one in its error."""
    secret = secret.strip()
    if not (secret.isascii() and secret.isprintable()):
        raise InputError(f"{what} must be one line of ASCII")
    return secret
