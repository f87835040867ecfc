"""`batchcolor waves`."""

import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

from batchcolor.base.schemas import validated
from batchcolor.base.writing import check_writable
from batchcolor.game.rules import Objective
from batchcolor.requests.game_request import DEFAULT_OPTIMUM_SECONDS
from batchcolor.standalone.wave_games import DEFAULT_GAME_SECONDS, WavesRequest
from batchcolor.standalone.wave_results import Waves
from batchcolor.standalone.waves import play_waves

from . import options
from .output import complain, optimum_line, say, say_json
from .read_flags import with_read_flags


@with_read_flags
def command(
    file: options.DataFile,
    algorithm: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Repeat it for several; by default, those that suit."),
    ] = None,
    batches: Annotated[
        str | None,
        typer.Option(metavar="N,N,…", help="The numbers of waves to try; online is one too."),
    ] = None,
    objective: Annotated[Objective | None, typer.Option(help="By default, colors.")] = None,
    seed: Annotated[int, typer.Option(help="For the algorithms that draw lots.")] = 0,
    game_seconds: Annotated[
        float, typer.Option(help="A slower algorithm is left out.")
    ] = DEFAULT_GAME_SECONDS,
    optimum_seconds: Annotated[
        float, typer.Option(help="Time for the offline solver.")
    ] = DEFAULT_OPTIMUM_SECONDS,
    shuffles: Annotated[
        int | None, typer.Option(help="Other orders of each wave's rows to try: 8, or 3 if large.")
    ] = None,
    progress: Annotated[
        bool | None, typer.Option(help="By default, in a terminal or on large data.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Save a plot, such as waves.png.")] = None,
    as_json: options.AsJson = False,
    **reading: Any,
) -> None:
    """Show the rooms that a file needs, against the number of waves."""
    counts = batches and [options.count_or_word(part.strip()) for part in batches.split(",")]
    given = {"algorithms": algorithm, "batches": counts, "objective": objective, "seed": seed}
    times = {"game_seconds": game_seconds, "optimum_seconds": optimum_seconds}
    request = validated(WavesRequest, given | times | {"shuffles": shuffles, "progress": progress})
    players = [path for player in request.algorithms or () for path in player.files()]
    check_writable(plot, inputs=[file, *players])
    if plot:
        from batchcolor.drawing.charts import check_format

        check_format(plot)
    waves = play_waves(file, request, reading, is_command=True)
    for warning in waves.warnings:
        complain(f"warning: {warning}")
    if as_json:
        say_json(waves)
    else:
        say(f"read      {waves.reading}\n{optimum_line(waves.optimum)}\n\n{_table(waves)}")
        for note in waves.notes if waves.rows else ():
            say("\n" + textwrap.fill(note, 88))
    if plot:
        waves.plot(plot)
    if not waves.rows:
        raise typer.Exit(1)


def _table(waves: Waves) -> str:
    counts = sorted({row.batches for row in waves.rows})
    best = waves.optimum
    measure = "sum" if waves.objective == "sum" else "rooms"
    rows = [
        [f"{measure}, by waves", *("online" if _is_online(n, waves) else str(n) for n in counts)],
        [
            "optimum",
            *[str(best.upper) if best.exact else f"{best.lower}-{best.upper}"] * len(counts),
        ],
    ]
    rows += [[name, *(str(own.get(n, "-")) for n in counts)] for name, own in waves.costs().items()]
    if waves.spreads:
        rows[0].append("shuffled")
        for row in rows[1:]:
            low, high = waves.spreads.get(row[0], ("", ""))
            row.append(str(low) if low == high else f"{low}-{high}")
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    )


def _is_online(batches: int, waves: Waves) -> bool:
    return batches == waves.vertices != waves.waves
