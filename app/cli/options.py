"""Arguments and flags that several commands take."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from batchcolor.base.writing import check_text_name
from batchcolor.game.classes import ClassName
from batchcolor.game.rules import Objective

_FORMS = "name, name:key=value,key=value, a URL, or file.py:Name."

Adversary = Annotated[str, Argument(help=_FORMS, show_default=False)]
Algorithm = Annotated[
    str, Argument(help=f"{_FORMS} Also cmd:PROGRAM or plain:PROGRAM.", show_default=False)
]
DataFile = Annotated[Path, Argument(help="A graph or interval file.", show_default=False)]
AsJson = Annotated[bool, Option("--json", help="Print JSON, and nothing else.")]
Goal = Annotated[Objective, Option("--objective", help="Count the largest color, or the sum.")]
Seed = Annotated[int | None, Option(help="By default, a fresh random one.")]
MoveSeconds = Annotated[float | None, Option(help="Time for a move; by default 30.")]
TranscriptFile = Annotated[Path | None, Option(help="Save the transcript, as JSON.")]
SvgFile = Annotated[
    Path | None, Option(help="Save a figure of the game, as SVG.", callback=check_text_name)
]
ColoringFile = Annotated[
    Path | None, Option(help="Save the colors, one row a vertex.", callback=check_text_name)
]
Host = Annotated[str, Option(help="The address to listen on.")]
Port = Annotated[int, Option(min=0, max=65535, help="0 picks a free one.")]
Workers = Annotated[
    int | None, Option(min=1, max=1000, help="Worker processes; by default one a core.")
]
Dask = Annotated[
    str | None, Option(metavar="ADDRESS", help="Play tournaments on this Dask scheduler.")
]
GraphClass = Annotated[ClassName, Option("--class", help="The class that every input is in.")]
Batches = Annotated[
    str, Option(metavar="N|online", help="The most batches; online is one vertex a batch.")
]
Optimum = Annotated[int | None, Option(help="Admit only inputs that so many colors suffice for.")]


def count_or_word(text: str) -> int | str:
    try:
        return int(text)
    except ValueError:
        return text
