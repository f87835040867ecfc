"""What every caller of a batchcolor server needs, whichever library carries its calls."""

import ipaddress
import json
import os
from typing import Any
from urllib.parse import urlsplit

from ..base.errors import IllegalMove, InputError, LimitError, ServerError

_NO_KEY = "this server needs a key; put yours in BATCHCOLOR_API_KEY"
_WRONG_KEY = "this server does not know the API key; in name:key, it is the part after the colon"


def server_url(given: str) -> str:
    if not given.startswith(("http://", "https://")):
        raise InputError("a server's URL must start with http:// or https://")
    if "#" in given:
        raise InputError("that is the URL of a page; the server's is the part before the #")
    return given.rstrip("/")


def is_on_this_machine(url: str) -> bool:
    """A proxy could not reach such a server, and would see the key."""
    try:
        host = (urlsplit(url).hostname or "").removesuffix(".")
    except ValueError:
        raise InputError("a server's URL has a host that is not valid") from None
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    address = getattr(address, "ipv4_mapped", None) or address
    return address.is_loopback or address.is_unspecified


def key_header(api_key: str | None) -> dict[str, str]:
    api_key = header_value("the API key", api_key or os.environ.get("BATCHCOLOR_API_KEY", ""))
    return {"Authorization": f"Bearer {api_key}"} if api_key else {}


def header_value(what: str, secret: str) -> str:
    """Checked here, since an HTTP library would quote a bad one in its error."""
    secret = secret.strip()
    if not (secret.isascii() and secret.isprintable()):
        raise InputError(f"{what} must be one line of ASCII")
    return secret


def segment(identifier: str) -> str:
    """An id, as part of a route."""
    if not (identifier.isascii() and identifier.isalnum()):
        raise InputError(f"{identifier!r} is not an id")
    return identifier


def read_answer(status: int, content: bytes, sent_a_key: bool) -> Any:
    """Its JSON, or else the exception that the same call raises with no server."""
    if status == 204:
        return None
    try:
        answer = json.loads(content)
        if 200 <= status < 300:
            return answer
        detail = answer["detail"]
    except (ValueError, KeyError, TypeError):
        detail = f"status {status} did not come from a batchcolor server"
        raise ServerError(detail, status) from None
    if answer.get("type", "").endswith("illegal-move"):
        evidence = {key: answer.get(key) for key in ("reason", "edge", "vertex")}
        raise IllegalMove(detail, answer["kind"], **evidence)
    if status in (413, 422):
        raise (LimitError if answer.get("type", "").endswith("limit") else InputError)(detail)
    if status == 401:
        detail = _WRONG_KEY if sent_a_key else _NO_KEY
    raise ServerError(detail, status)
