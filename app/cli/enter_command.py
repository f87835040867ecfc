"""`batchcolor enter`."""

from contextlib import closing
from typing import Annotated

import typer

from batchcolor.contests.enter_command import NAME_HELP, NO_CHECK_HELP, PRACTICE_HELP, enter_command

from . import options
from .output import say


def command(
    url: Annotated[str, typer.Argument(help="The server's.", show_default=False)],
    contest: Annotated[str, typer.Argument(help="The contest's id.", show_default=False)],
    algorithm: options.Algorithm,
    name: Annotated[str | None, typer.Option(help=NAME_HELP)] = None,
    practice: Annotated[bool, typer.Option("--practice", help=PRACTICE_HELP)] = False,
    no_check: Annotated[bool, typer.Option("--no-check", help=NO_CHECK_HELP)] = False,
    as_json: options.AsJson = False,
) -> None:
    """Enter a contest from this machine, with the key in BATCHCOLOR_API_KEY."""
    from batchcolor.contests.seat import seat_for
    from batchcolor.remote.server import Server
    from batchcolor.requests.specs import parse_spec

    with closing(Server(url, None)) as server:
        status = enter_command(
            server.call,
            server.url,
            contest,
            seat_for(parse_spec(algorithm)),
            say,
            name=name,
            practice=practice,
            no_check=no_check,
            as_json=as_json,
        )
    raise typer.Exit(status)
