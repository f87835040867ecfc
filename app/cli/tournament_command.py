"""`batchcolor tournament`."""

import tomllib
from contextlib import chdir
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from batchcolor.base.errors import InputError, counted
from batchcolor.base.schemas import validated
from batchcolor.base.textfile import read_text
from batchcolor.base.writing import check_text_name, check_writable

from . import options
from .output import checkpoint_file, complain, say, say_json

if TYPE_CHECKING:
    from batchcolor.tournaments.tournament import Tournament


def command(
    file: Annotated[Path, typer.Argument(help="A tournament, in TOML.", show_default=False)],
    workers: options.Workers = None,
    dask: options.Dask = None,
    csv: Annotated[Path | None, typer.Option(help="Save the games, one a row.")] = None,
    markdown: Annotated[Path | None, typer.Option(help="Save the standings as Markdown.")] = None,
    latex: Annotated[Path | None, typer.Option(help="Save the standings as LaTeX.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Save a plot along a sweep.")] = None,
    heat_map: Annotated[Path | None, typer.Option(help="Save a heat map.")] = None,
    by: Annotated[
        str | None,
        typer.Option(
            metavar="PARAMETER",
            help="Plot along this sweep, and save tables along it in place of the standings.",
        ),
    ] = None,
    label: Annotated[
        list[str] | None,
        typer.Option(metavar="LABEL=PLAYER", help="Call a player so, as in FF=first-fit."),
    ] = None,
    independent_seeds: Annotated[
        bool, typer.Option("--independent-seeds", help="Give each adversary seeds of its own.")
    ] = False,
    restart: Annotated[
        bool, typer.Option("--restart", help="Drop the games of an interrupted run.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Play a tournament. After an interruption, the same command goes on where it stopped."""
    from batchcolor.tournaments.fingerprint import fingerprint
    from batchcolor.tournaments.labels import with_label
    from batchcolor.tournaments.request import TournamentRequest
    from batchcolor.tournaments.standalone import run_locally

    try:
        request = validated(TournamentRequest, tomllib.loads(read_text(file)), str(file))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{file} is not TOML: {error}") from None
    if independent_seeds:
        request = request.model_copy(update={"independent_seeds": True})
    for given in label or ():
        request = with_label(request, given)
    if by is not None and not (markdown or latex or plot):
        raise InputError("--by is for --plot, --markdown and --latex; give one of them")

    location = file.resolve()
    players = *request.adversaries, *request.algorithms
    with chdir(location.parent):
        inputs = [Path(path).expanduser().absolute() for spec in players for path in spec.files()]
    for path in (csv, markdown, latex):
        check_text_name(path)
    check_writable(csv, markdown, latex, plot, heat_map, inputs=[file, *inputs])
    with chdir(location.parent):
        checkpoint = checkpoint_file(f"{location} {fingerprint(request)}", restart)
        check = partial(_check_outputs, plot=plot, heat_map=heat_map, by=by)
        tournament = run_locally(request, workers, dask, checkpoint, progress=None, check=check)

    if as_json:
        say_json(tournament)
    else:
        _print(tournament)
        if inputs and location.parent != Path.cwd():
            say(f"Files in these commands are named from the folder {file.parent}.")
    if csv:
        tournament.to_csv(csv)
    for path, save in ((markdown, tournament.to_markdown), (latex, tournament.to_latex)):
        if path:
            save(path, by=by)
    if tournament.status != "finished":
        complain("Run the same command again to go on, or add --restart to begin anew.")
        raise typer.Exit(130)
    if heat_map:
        tournament.heat_map(heat_map)
    if plot:
        tournament.plot(by, plot)
    # Only now, so that a file that could not be saved costs no games.
    checkpoint.unlink()
    if tournament.false_claims or any(c.forfeits or c.aborted for c in tournament.cells):
        raise typer.Exit(1)


def _check_outputs(
    opening: "Tournament", plot: Path | None, heat_map: Path | None, by: str | None
) -> None:
    """Now, and not once all the games have been played."""
    from batchcolor.tournaments.sweeps import parameter_named

    for path in filter(None, (plot, heat_map)):
        from batchcolor.drawing.charts import check_format

        check_format(path)
    if plot or by is not None:
        parameter_named(opening, by)


def _print(tournament: "Tournament") -> None:
    from batchcolor.tournaments.reports import report

    from .tables import print_table

    tables, notes = report(tournament)
    for table in tables:
        print_table(table)
    for standing in tournament.standings:
        overall = standing.overall or standing
        if worst := overall.worst:
            game = worst.link or f"against {worst.adversary}, seed {worst.seed}"
            say(f"Worst game of {standing.algorithm} ({standing.objective}): {game}")
        if overall.forfeits:
            say(_first_forfeit(tournament, standing.algorithm, standing.objective))
    total = f"{counted(tournament.progress.done, 'game')}, seed {tournament.seed}."
    say("\n".join([*notes, total]))


def _first_forfeit(tournament: "Tournament", algorithm: str, objective: str) -> str:
    row = next(
        row
        for row in tournament.games or ()
        if (row.algorithm, row.objective, row.status) == (algorithm, objective, "forfeited")
    )
    game = row.link or f"against {row.adversary}, seed {row.seed}"
    return f"A forfeit of {algorithm}: {game}\n  {row.failure}"
