"""`batchcolor optimum`."""

import time
from typing import Annotated, Any

import typer

import batchcolor
from batchcolor.base.schemas import validated
from batchcolor.base.writing import check_writable, write_whole
from batchcolor.formats import as_dataset, coloring_csv
from batchcolor.game.coloring import WRITTEN
from batchcolor.offline.api import OptimumRequest
from batchcolor.requests.game_request import DEFAULT_OPTIMUM_SECONDS

from . import options
from .output import complain, graph_size, optimum_line, say, say_json
from .read_flags import with_read_flags


@with_read_flags
def command(
    file: options.DataFile,
    objective: options.Goal = "colors",
    time_limit: Annotated[float, typer.Option(help="In seconds.")] = DEFAULT_OPTIMUM_SECONDS,
    csv: options.ColoringFile = None,
    as_json: options.AsJson = False,
    **reading: Any,
) -> None:
    """Bracket the offline optimum of a file's graph."""
    check_writable(csv, inputs=[file])
    began = time.monotonic()
    validated(OptimumRequest, {"objective": objective, "time_limit": time_limit})
    dataset = as_dataset(file, **reading)
    seconds = max(time_limit - (time.monotonic() - began), 0)
    optimum = batchcolor.optimum(dataset, objective=objective, time_limit=seconds)
    for warning in optimum.warnings:
        complain(f"warning: {warning}")
    if as_json:
        say_json(optimum)
    else:
        say(f"read      {optimum.reading}")
        say(f"graph     {graph_size(optimum.vertices, optimum.edges)}")
        say(optimum_line(optimum))
    if csv:
        written = {name: cells for name, cells in dataset.source.written.items() if name in WRITTEN}
        write_whole(csv, coloring_csv(optimum.names, color=optimum.coloring, **written))
