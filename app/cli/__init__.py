"""The command line: one module a command, each with a function `command`."""

import gc
import importlib
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import wraps
from typing import Annotated, Any

import typer

from batchcolor.base.errors import BatchcolorError

from ..interrupts import end_soon_after_ctrl_c
from .output import complain

COMMANDS = (
    "serve",
    "play",
    "list",
    "tournament",
    "optimum",
    "waves",
    "verify",
    "hunt",
    "solve",
    "contest",
    "enter",
    "grade",
    "paper",
    "bot",
    "check",
)


def main() -> None:
    end_soon_after_ctrl_c()
    # What the imports made lives on. To collect it at exit would add a tenth to a short command.
    gc.freeze()
    run(sys.argv[1:])


def run(words: list[str]) -> None:
    """It always ends with `SystemExit`."""
    try:
        application(words[:1])(words, prog_name="batchcolor")
    except (BatchcolorError, OSError) as error:
        complain(f"error: {error}")
        sys.exit(2)


def application(first_word: list[str]) -> typer.Typer:
    """Only the command that is called is imported, which keeps start-up quick."""
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        no_args_is_help=True,
        rich_markup_mode=None,
    )
    app.callback()(_root)
    for name in [name for name in COMMANDS if name in first_word] or COMMANDS:
        command = importlib.import_module(f".{name}_command", __name__).command
        app.command(name)(_with_prints_on_stderr(command))
    return app


def _with_prints_on_stderr(command: Callable[..., None]) -> Callable[..., None]:
    """Standard output is for a command's answer and its help alone, whatever a player prints."""

    @wraps(command)
    def run(**options: Any) -> None:
        with redirect_stdout(sys.stderr):
            command(**options)

    return run


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        from .output import say

        say(version("batchcolor"))
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version.")
    ] = False,
) -> None:
    """The arena for online and batch graph coloring.

    Exit status: 0 when done, 1 for a forfeit or a failed check, 2 for bad input.
    """
