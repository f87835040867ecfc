"""`batchcolor verify`."""

from pathlib import Path
from typing import Annotated

import typer

from . import options
from .output import say, say_json


def command(
    transcript: Annotated[
        Path, typer.Argument(help="A transcript or a strategy.", show_default=False)
    ],
    solve_seconds: Annotated[
        float, typer.Option(min=0, help="Time to solve again what rests on a solver's word.")
    ] = 0,
    as_json: options.AsJson = False,
) -> None:
    """Check a transcript's moves and score, or a strategy against every reply."""
    from batchcolor.engine.verification import verify

    verdict = verify(transcript, solve_seconds=solve_seconds)
    if as_json:
        say_json(verdict)
    else:
        lines = [f"checked  {finding}" for finding in verdict.checked]
        lines += [f"trusted  {finding}" for finding in verdict.trusted]
        say("\n".join([*lines, "VERIFIED" if verdict.ok else f"FAILED   {verdict.error}"]))
    raise typer.Exit(0 if verdict.ok else 1)
