"""A file that holds a local tournament's rows as they come, so that it can resume."""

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

from ..base.errors import InputError
from ..game.claims import OpenClaim
from ..plugins.loading import is_foreign
from ..requests.seeds import new_id, new_seed
from .fingerprint import file_digest, fingerprint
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

    def begin(self, modules: set[str]) -> None:
        """`modules` are the user's own files that loading the players has imported."""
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
        with suppress(ValueError, TypeError):
            if identity | (header := json.loads(line)) == header | identity:
                # A kill may have cut the last line short.
                whole = len(line) + sum(len(row) for row in self._file if row.endswith(b"\n"))
                self._file.truncate(whole)
                if {"id", "seed", "sources"} <= header.keys():
                    return dict(header)
        raise InputError(
            f"{path} is not a checkpoint of this tournament, or a player's code or data differs; "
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
    undecided = tuple(OpenClaim(**claim) for claim in fields.pop("undecided_claims", ()))
    return Row(**fields, undecided_claims=undecided)
