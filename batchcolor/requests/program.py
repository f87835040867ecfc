"""A player that is a program on this machine: `cmd:PROGRAM ARGUMENTS`, or `plain:…`."""

import os
import shlex
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..base.errors import InputError

PREFIXES = ("cmd:", "plain:")
NOT_ON_A_SERVER = (
    "a server runs no program of yours; serve it with `batchcolor bot cmd:…` and give its URL"
)


@dataclass(frozen=True)
class Program:
    """An `Endpoint` with no credentials. A server parses one too, so parsing opens no file."""

    given: str
    words: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Program":
        """Quotes group words as in a shell, and nothing is expanded."""
        if not text.isprintable():
            raise InputError("a program's command must be one line of printable characters")
        kind, _, command = text.partition(":")
        lexer = shlex.shlex(command, posix=True)
        lexer.whitespace_split, lexer.commenters = True, ""
        if sys.platform == "win32":
            lexer.escape = ""  # There, a backslash parts folders.
        try:
            words = tuple(lexer)
        except ValueError as error:
            raise InputError(f"a program's command is cut short: {str(error).lower()}") from None
        if not words or not words[0]:
            raise InputError(
                f"name a program after {kind}:, as in {kind}:./a.out or '{kind}:java Bot'"
            )
        return cls(text, words)

    @property
    def public(self) -> str:
        return self.given

    @property
    def is_plain(self) -> bool:
        """Whether it reads and writes whole numbers in place of JSON."""
        return self.given.startswith("plain:")

    def scrub(self, text: str, secrets_only: bool = False) -> str:
        return text

    def to_json(self) -> dict[str, Any]:
        raise InputError(NOT_ON_A_SERVER)

    def executable(self) -> str | None:
        """The file that would run, as seen from the current folder."""
        name = os.path.expanduser(self.words[0])  # noqa: PTH111 (a Path would drop the ./)
        found = shutil.which(name)
        if sys.platform == "win32":
            found = found or shutil.which(f"{name}.exe")
        return found and str(Path(found).absolute())

    def check_exists(self) -> None:
        if self.executable() is None:
            raise InputError(self._why_missing())

    def _why_missing(self) -> str:
        name, kind = self.words[0], self.given.partition(":")[0]
        if os.path.isfile(name):  # noqa: PTH113 (a Path raises for a name that is too long)
            if not os.access(name, os.X_OK):
                return (
                    f"{name} is not executable; compile it, chmod +x it, or name its interpreter "
                    f"first, as in '{kind}:python3 bot.py'"
                )
            return f"{name} is not on the PATH; for the file in this folder, write {kind}:./{name}"
        return f"there is no program {name}; if its path has spaces, put it in quotes"

    def files(self) -> list[str]:
        """The executable, and the files that its arguments name."""
        arguments = [word.rpartition("=")[2] for word in self.words[1:]]
        named = [self.executable() or "", *arguments, *_modules(arguments)]
        return [file for file in dict.fromkeys(named) if os.path.isfile(file)]  # noqa: PTH113


def _modules(arguments: list[str]) -> Iterator[str]:
    """`python -m bot` and `java -cp build Bot` name their code without its file's ending."""
    places = [".", *(place for word in arguments for place in word.split(os.pathsep))]
    yield from places
    for word in arguments:
        if all(part.isidentifier() for part in word.split(".")):
            for place in places:
                stem = Path(place, *word.split("."))
                yield f"{stem}.py"
                if os.path.isfile(f"{stem}.class"):  # noqa: PTH113
                    yield from sorted(map(str, stem.parent.glob("*.class")))
