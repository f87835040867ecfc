"""`batchcolor tournament`."""

import sys
import tomllib
from contextlib import chdir
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from batchcolor.base.errors import InputError, counted
from batchcolor.base.schemas import validated
from batchcolor.base.textfile import read_text
from batchcolor.base.writing import check_writable

from . import options
from .output import checkpoint_file, complain, harmless, say, say_json, write

if TYPE_CHECKING:
    from batchcolor.tournaments.tournament import Tournament


def command(
    file: Annotated[Path, typer.Argument(help="A tournament, in TOML.", show_default=False)],
    workers: options.Workers = None,
    dask: options.Dask = None,
    csv: Annotated[Path | None, typer.Option(help="Save the games, one a row.")] = None,
    markdown: Annotated[Path | None, typer.Option(help="Save the standings as Markdown.")] = None,
    latex: Annotated[Path | None, typer.Option(help="Save the standings as LaTeX.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Save a plot along the first sweep.")] = None,
    heat_map: Annotated[Path | None, typer.Option(help="Save a heat map.")] = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Drop the games of an interrupted run.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Play a tournament. After an interruption, the same command goes on where it stopped."""
    from batchcolor.tournaments.fingerprint import fingerprint
    from batchcolor.tournaments.request import TournamentRequest
    from batchcolor.tournaments.standalone import run_locally

    try:
        request = validated(TournamentRequest, tomllib.loads(read_text(file)), str(file))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{file} is not TOML: {error}") from None

    location = file.resolve()
    players = *request.adversaries, *request.algorithms
    with chdir(location.parent):
        inputs = [Path(path).expanduser().absolute() for spec in players for path in spec.files()]
    check_writable(csv, markdown, latex, plot, heat_map, inputs=[file, *inputs])
    with chdir(location.parent):
        checkpoint = checkpoint_file(f"{location} {fingerprint(request)}", restart)
        check = partial(_check_figures, plot=plot, heat_map=heat_map)
        tournament = run_locally(request, workers, dask, checkpoint, progress=None, check=check)

    if as_json:
        say_json(tournament)
    else:
        _print(tournament)
        if inputs and location.parent != Path.cwd():
            say(f"Files in these commands are named from the folder {file.parent}.")
    for path, save in (
        (csv, tournament.to_csv),
        (markdown, tournament.to_markdown),
        (latex, tournament.to_latex),
    ):
        if path:
            save(path)
    if tournament.status != "finished":
        complain("Run the same command again to go on, or add --restart to begin anew.")
        raise typer.Exit(130)
    if heat_map:
        tournament.heat_map(heat_map)
    if plot:
        tournament.plot(path=plot)
    # Only now, so that a file that could not be saved costs no games.
    checkpoint.unlink()
    if tournament.false_claims or any(c.forfeits or c.aborted for c in tournament.cells):
        raise typer.Exit(1)


def _check_figures(opening: "Tournament", plot: Path | None, heat_map: Path | None) -> None:
    """Now, and not once all the games have been played."""
    if plot or heat_map:
        from batchcolor.tournaments import plots

        for path in filter(None, (plot, heat_map)):
            plots.check_format(path)
        if plot:
            plots.swept_parameter(opening)


def _print(tournament: "Tournament") -> None:
    from rich.console import Console
    from rich.table import Column, Table

    from batchcolor.tournaments.reports import HEADINGS, notes, tables

    console = Console(file=sys.__stdout__, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 1000
    for standings in tables(tournament):
        columns = [
            Column(heading, justify="left" if heading == "Algorithm" else "right", overflow="fold")
            for heading in HEADINGS
        ]
        table = Table(
            *columns, title=standings.title, title_justify="left", box=None, pad_edge=False
        )
        for row in standings.rows:
            table.add_row(*map(harmless, row))
        with console.capture() as captured:
            console.print(table)
        write(captured.get().encode(console.encoding, "replace") + b"\n")
    for standing in tournament.standings:
        if standing.worst:
            say(f"Worst game of {standing.algorithm} ({standing.objective}): {standing.worst.link}")
        if standing.forfeit_link:
            say(f"A forfeit of {standing.algorithm}: {standing.forfeit_link}")
    total = f"{counted(tournament.progress.done, 'game')}, seed {tournament.seed}."
    say("\n".join([*notes(tournament), total]))
