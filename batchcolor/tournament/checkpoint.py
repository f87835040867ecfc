"""A file that holds a local tournament's rows as they come, so that it can resume."""

import hashlib
import inspect
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from threading import Lock
from typing import IO, Any

from ..errors import InputError
from ..request import new_id, new_seed
from ..specs import Spec
from .request import TournamentRequest
from .result import Row

FORMAT = 1


class Checkpoint:
    """JSON lines: one that identifies the tournament, then one a game."""

    def __init__(self, path: str | os.PathLike[str] | None, request: TournamentRequest) -> None:
        """With no path, the rows wait in a nameless file and memory stays flat all the same."""
        self._lock = Lock()
        try:
            self._file: IO[bytes] = Path(path).open("a+b") if path else tempfile.TemporaryFile()  # noqa: SIM115
        except OSError as error:
            raise InputError(f"cannot use {path} as a checkpoint: {error.strerror}") from None
        try:
            header = self._header(str(path), request)
        except BaseException:
            self._file.close()
            raise
        self.id: str = header["id"]
        self.seed: int = header["seed"]

    def _header(self, path: str, request: TournamentRequest) -> dict[str, Any]:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another process is playing this tournament ({path})") from None
        identity = {"format": FORMAT, "request": fingerprint(request)}
        self._file.seek(0)
        if not (line := self._file.readline()):
            seed = new_seed() if request.seed is None else request.seed
            self._append(header := identity | {"id": new_id(), "seed": seed})
            return header
        with suppress(ValueError, TypeError):
            if identity | (header := json.loads(line)) == header | identity:
                # A kill may have cut the last line short.
                whole = len(line) + sum(len(row) for row in self._file if row.endswith(b"\n"))
                self._file.truncate(whole)
                if {"id", "seed"} <= header.keys():
                    return dict(header)
        raise InputError(
            f"{path} is not a checkpoint of this tournament, or a player has changed since; "
            "delete it or name another file"
        )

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


def row_from_json(text: str | bytes) -> Row:
    """Labels repeat in thousands of rows, so they are shared."""
    fields = json.loads(text)
    for name in ("adversary", "algorithm", "objective", "status"):
        fields[name] = sys.intern(fields[name])
    return Row(**fields)


def fingerprint(request: TournamentRequest) -> str:
    """Changes with the request, and with the files and the source of its players."""
    players = [_identity(spec) for spec in (*request.adversaries, *request.algorithms)]
    settings = request.model_dump(exclude={"adversaries", "algorithms"})
    text = json.dumps([players, settings], default=_content)
    return hashlib.sha256(text.encode()).hexdigest()


def _identity(spec: Spec) -> list[Any]:
    identity: list[Any] = [spec.name, spec.params, spec.url, spec.target]
    if hasattr(params := getattr(spec.target, "params", None), "model_dump"):
        identity.append(dict(params))  # type: ignore[arg-type]
    for file in (spec.file, spec.params.get("file"), getattr(params, "file", None)):
        with suppress(OSError, TypeError, ValueError), Path(file).open("rb") as content:  # type: ignore[arg-type]
            identity.append(hashlib.file_digest(content, "sha256").hexdigest())
    return identity


def _content(value: Any) -> str:
    """What stands for a value that JSON does not have, the same in every run of a script."""
    if isinstance(value, (range, os.PathLike)):
        return str(value)
    if hasattr(value, "edges"):
        edges = value.edges
        return repr(edges.tolist() if hasattr(edges, "tolist") else list(edges))
    code = value if hasattr(value, "__qualname__") else type(value)
    try:
        return inspect.getsource(code)
    except (OSError, TypeError):
        return str(code.__qualname__)
