"""`batchcolor verify`."""

from pathlib import Path
from typing import Annotated

import typer

from batchcolor.base.textfile import read_json
from batchcolor.base.writing import check_writable
from batchcolor.game.strategy import Strategy

from . import options
from .output import say, say_json


def command(
    transcript: Annotated[
        Path, typer.Argument(help="A transcript, a strategy or a defense.", show_default=False)
    ],
    solve_seconds: Annotated[
        float,
        typer.Option(
            min=0, help="Time to redo what rests on a solver's word, or more for a proof."
        ),
    ] = 0,
    cases: Annotated[
        Path | None, typer.Option(help="Save a strategy's tree of cases, as .txt, .svg or .tex.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Check a transcript's moves and score, or one side of a solved game."""
    from batchcolor.engine.verification import verify

    check_writable(cases, inputs=[transcript])
    verdict = verify(transcript, solve_seconds=solve_seconds)
    if cases and verdict.ok:
        from batchcolor.drawing.case_figures import save_cases

        save_cases(Strategy.read(read_json(transcript)), cases)
    if as_json:
        say_json(verdict)
    else:
        lines = [f"checked  {finding}" for finding in verdict.checked]
        lines += [f"trusted  {finding}" for finding in verdict.trusted]
        say("\n".join([*lines, "VERIFIED" if verdict.ok else f"FAILED   {verdict.error}"]))
    raise typer.Exit(0 if verdict.ok else 1)
