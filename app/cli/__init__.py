"""The command line: one module a command, each with a function `command`."""

import importlib
import sys
from contextlib import redirect_stdout
from typing import Annotated

import typer

from batchcolor.errors import BatchcolorError

from .output import complain

COMMANDS = (
    "serve",
    "play",
    "list",
    "tournament",
    "optimum",
    "verify",
    "hunt",
    "paper",
    "bot",
    "check",
)


def main() -> None:
    try:
        # Standard output is for a command's answer alone, whatever a player prints.
        with redirect_stdout(sys.stderr):
            application(sys.argv[1:2])(prog_name="batchcolor")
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
        app.command(name)(importlib.import_module(f".{name}_command", __name__).command)
    return app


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
