"""API keys, and who holds them."""

import hashlib
import logging
import re
from dataclasses import dataclass
from pathlib import Path

from batchcolor.base.errors import InputError
from batchcolor.base.textfile import read_text

from .refusals import Forbidden

log = logging.getLogger("batchcolor")


@dataclass(frozen=True)
class Caller:
    name: str
    admin: bool = False

    def is_owner_or_admin(self, owner: str) -> bool:
        return self.admin or self.name == owner

    def check_may_end(self, owner: str) -> None:
        if not self.is_owner_or_admin(owner):
            raise Forbidden("only the key that started this, or an admin's, may end it")

    def check_is_admin(self, action: str) -> None:
        if not self.admin:
            raise Forbidden(f"only an admin's key may {action}")


#: Whoever calls a server that has no keys.
ANYONE = Caller("", admin=True)


class Keys:
    """Those of the environment, and of a file that may change while the server runs."""

    def __init__(self, fixed: str, file: Path | None) -> None:
        self._fixed, self._file = _parse(fixed, "BATCHCOLOR_API_KEYS"), file
        self._read_at = self._stamp()
        self._callers = self._fixed | self._read_file()

    def __bool__(self) -> bool:
        """It never changes: a server that starts with keys never lets everyone in."""
        return self._file is not None or bool(self._fixed)

    def holder(self, key: str) -> Caller | None:
        if (stamp := self._stamp()) != self._read_at:
            self._read_at = stamp
            try:
                self._callers = self._fixed | self._read_file()
                log.info("the keys were read again")
            except (InputError, OSError) as error:
                log.error("the keys stay as they were: %s", error)
        return self._callers.get(digest(key))

    def _stamp(self) -> tuple[int, ...] | None:
        if self._file is None:
            return None
        try:
            status = self._file.stat()
        except OSError:
            return None
        return status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns

    def _read_file(self) -> dict[str, Caller]:
        if self._file is None:
            return {}
        # An editor that saves the file leaves it empty for a moment.
        if not (keys := _parse(read_text(self._file), str(self._file))):
            raise InputError(f"{self._file} has no keys; write one name:key a line")
        return keys


def digest(secret: str) -> str:
    """Keys and tokens are kept and compared only in this form."""
    return hashlib.sha256(secret.encode()).hexdigest()


def _parse(text: str, source: str) -> dict[str, Caller]:
    """Entries `name:key` or `name:key:admin`, one a line or between commas."""
    keys: dict[str, Caller] = {}
    entries = [e.strip() for e in re.split(r"[,\n]", re.sub(r"(?m)^\s*#.*$", "", text))]
    for number, entry in enumerate(filter(None, entries), 1):
        # No message quotes the entry, which holds a key.
        if not (match := re.fullmatch(r"([^:]+?)\s*:\s*([!-9;-~]{16,})\s*(:\s*admin)?", entry)):
            raise InputError(
                f"{source}: entry {number} must be name:key or name:key:admin, "
                "with a key of at least 16 ASCII characters and no space"
            )
        if digest(match[2]) in keys:
            raise InputError(f"{source}: entry {number} repeats the key of an earlier one")
        keys[digest(match[2])] = Caller(match[1], admin=bool(match[3]))
    return keys
