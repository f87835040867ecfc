"""`batchcolor optimum`."""

import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

import batchcolor
from batchcolor.base.writing import check_writable
from batchcolor.formats import ReadOptions, coloring_csv
from batchcolor.requests.game_request import DEFAULT_OPTIMUM_SECONDS

from . import options
from .output import complain, graph_size, say, say_json


def command(
    file: Annotated[Path, typer.Argument(help="A graph or interval file.", show_default=False)],
    objective: options.Goal = "colors",
    time_limit: Annotated[float, typer.Option(help="In seconds.")] = DEFAULT_OPTIMUM_SECONDS,
    csv: options.ColoringFile = None,
    as_json: options.AsJson = False,
    **reading: Any,
) -> None:
    """Bracket the offline optimum of a file's graph."""
    check_writable(csv, inputs=[file])
    given = {name: value for name, value in reading.items() if value is not None}
    optimum = batchcolor.optimum(file, objective=objective, time_limit=time_limit, **given)
    for warning in optimum.warnings:
        complain(f"warning: {warning}")
    if as_json:
        say_json(optimum)
    else:
        best = (
            f"{optimum.lower} exactly" if optimum.exact else f"{optimum.lower} to {optimum.upper}"
        )
        say(f"graph     {graph_size(optimum.vertices, optimum.edges)}")
        say(f"optimum   {best} ({optimum.method})")
    if csv:
        csv.write_bytes(coloring_csv(optimum.names, color=optimum.coloring).encode())


def _with_read_options(signature: inspect.Signature) -> inspect.Signature:
    """`**reading` stands for one flag for each field of `ReadOptions`, which checks the values."""
    flags = [
        inspect.Parameter(
            name,
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[str | None, typer.Option(help=field.description)],
        )
        for name, field in ReadOptions.model_fields.items()
    ]
    return signature.replace(parameters=[*list(signature.parameters.values())[:-1], *flags])


vars(command)["__signature__"] = _with_read_options(inspect.signature(command))
