"""A file that holds a local tournament's rows as they come, so that it can resume."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import asdict
from functools import cache
from pathlib import Path
from threading import Lock
from typing import IO, Any

from pydantic import TypeAdapter, ValidationError

from ..base.errors import InputError
from ..base.schemas import Document
from ..game.claims import OpenClaim
from ..plugins.loading import is_foreign
from ..requests.seeds import new_id, new_seed
from .fingerprint import file_digest, fingerprint
from .request import TournamentRequest
from .result import Row

FORMAT = 1
_ROW_START = b'{"position": '


class _Header(Document, strict=True):
    format: int
    request: str
    id: str
    seed: int
    sources: dict[str, str | None]


class Checkpoint:
    """JSON lines: one that identifies the tournament, then one a game."""

    def __init__(self, path: str | os.PathLike[str] | None, request: TournamentRequest) -> None:
        """With no path, the rows wait in a nameless file and memory stays flat all the same."""
        self._lock = Lock()
        try:
            self._file: IO[bytes] = Path(path).open("a+b") if path else tempfile.TemporaryFile()  # noqa: SIM115
        except OSError as error:
            raise InputError(f"cannot use {path} as a checkpoint: {error.strerror}") from None
        self._path = path
        self._has_own_code = any(
            is_foreign(role, spec) for role, specs in request.players.items() for spec in specs
        )
        try:
            header = self._header(str(path), fingerprint(request) if path else "", request.seed)
        except BaseException:
            self._file.close()
            raise
        self.id: str = header["id"]
        self.seed: int = header["seed"]
        self._opening = header

    def begin(self, modules: set[str], size: int) -> None:
        """`modules` are the user's own files that the players import; `size` counts the games."""
        if "sources" not in self._opening:
            files = modules if self._path and self._has_own_code else ()
            sources = {file: file_digest(file) for file in files}
            self._append(self._opening | {"sources": sources})
        for file, digest in self._opening.get("sources", {}).items():
            if file_digest(file) != digest:
                raise InputError(
                    f"{file} has changed since this tournament began, and its games would mix two "
                    f"versions; undo the change, or begin anew (--restart, or delete {self._path})"
                )
        self._resume(size)

    def _header(self, path: str, request: str, seed: int | None) -> dict[str, Any]:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another process is playing this tournament ({path})") from None
        identity = {"format": FORMAT, "request": request}
        self._file.seek(0)
        if not (line := self._file.readline()):
            return identity | {"id": new_id(), "seed": new_seed() if seed is None else seed}
        try:
            header = _Header.model_validate_json(line).model_dump()
        except ValidationError:
            header = {}
        if not header.items() >= identity.items():
            raise InputError(
                f"{path} is not a checkpoint of this tournament, or a player's code or data "
                "differs; name another file. It was not changed"
            )
        return header

    def _resume(self, size: int) -> None:
        """Drops a last line that a kill has cut short, once all others are known to be games."""
        self._file.seek(0)
        whole, seen = len(header := self._file.readline()), set[int]()
        for number, line in enumerate(self._file, 2):
            if not line.endswith(b"\n") and line.startswith(_ROW_START[: len(line)]):
                break
            if (position := _position(line)) in seen or not 0 <= position < size:
                raise InputError(
                    f"{self._path} is damaged in line {number}; remove that line, or begin anew "
                    "(--restart, or name another file). It was not changed"
                )
            seen.add(position)
            whole += len(line)
        self._file.truncate(whole)
        if not header.endswith(b"\n"):
            self._file.write(b"\n")

    def add(self, row: Row) -> None:
        self._append(asdict(row))

    def rows(self) -> Iterator[Row]:
        self._file.seek(0)
        self._file.readline()
        for line in self._file:
            yield row_from_json(line)

    def close(self) -> None:
        self._file.close()

    def _append(self, entry: dict[str, Any]) -> None:
        line = json.dumps(entry).encode() + b"\n"
        with self._lock:
            self._file.seek(0, os.SEEK_END)
            self._file.write(line)
            self._file.flush()


def _position(line: bytes) -> int:
    """That of the line's game, or −1 if the line is no game."""
    try:
        row_from_json(line)
        row = _row_checker().validate_json(line, strict=True)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        return -1
    lower, upper = row.optimum_lower, row.optimum_upper
    is_scored = None not in (row.cost, lower, upper) and 0 <= (lower or 0) <= (upper or 0)
    return row.position if is_scored or (row.status != "finished" and row.cost is None) else -1


@cache
def _row_checker() -> TypeAdapter[Row]:
    return TypeAdapter(Row)


def row_from_json(text: str | bytes) -> Row:
    """Labels repeat in thousands of rows, so they are shared."""
    fields = json.loads(text)
    for name in ("adversary", "algorithm", "objective", "status"):
        fields[name] = sys.intern(fields[name])
    undecided = tuple(OpenClaim(**claim) for claim in fields.pop("undecided_claims", ()))
    return Row(**fields, undecided_claims=undecided)
