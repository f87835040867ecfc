"""JSON whose long lists are never all in memory as Python objects."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from pydantic_core import to_json

_CHUNK_BYTES = 2**20


@dataclass(frozen=True)
class Stream:
    """A list that is made as it is read, and written `at_once` items at a time."""

    items: Iterable[Any]
    at_once: int = 1


def whole(value: Any) -> Any:
    """The value with a plain list for each `Stream`."""
    if isinstance(value, Stream):
        return list(value.items if value.at_once > 1 else map(whole, value.items))
    return {key: whole(item) for key, item in value.items()} if isinstance(value, dict) else value


def chunks(value: Any) -> Iterator[bytes]:
    """The value's JSON, about a megabyte at a time."""
    chunk = bytearray()
    for piece in _pieces(value):
        chunk += piece
        if len(chunk) >= _CHUNK_BYTES:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)


def _pieces(value: Any) -> Iterator[bytes]:
    if isinstance(value, Stream):
        items, comma = iter(value.items), b""
        yield b"["
        while some := list(islice(items, value.at_once)):
            yield comma
            yield from _pieces(some[0]) if value.at_once == 1 else [to_json(some)[1:-1]]
            comma = b","
        yield b"]"
    elif _holds_a_stream(value):
        for at, (key, item) in enumerate(value.items()):
            yield (b"," if at else b"{") + to_json(key) + b":"
            yield from _pieces(item)
        yield b"}"
    else:
        yield to_json(value)


def _holds_a_stream(value: Any) -> bool:
    return isinstance(value, dict) and any(
        isinstance(item, Stream) or _holds_a_stream(item) for item in value.values()
    )
