"""`batchcolor grade`."""

from contextlib import chdir
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from batchcolor.base.errors import InputError, counted
from batchcolor.base.writing import check_text_name, check_writable, write_whole

from . import options
from .contest_command import read_contest, read_toml
from .output import checkpoint_file, complain, say, say_json


def command(
    contest: Annotated[Path, typer.Argument(help="A contest, in TOML.", show_default=False)],
    programs: Annotated[
        Path,
        typer.Argument(
            help='In TOML, a line a student: ann = "plain:java -cp ann Bot".', show_default=False
        ),
    ],
    csv: Annotated[Path | None, typer.Option(help="Save the standings, for grading.")] = None,
    results: Annotated[Path | None, typer.Option(help="Save the games, one a row.")] = None,
    seed: options.Seed = None,
    workers: options.Workers = None,
    restart: Annotated[
        bool, typer.Option("--restart", help="Drop the games of an interrupted run.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Play the programs that were handed in on the same instances. They run with your rights."""
    from batchcolor.contests import grading, reports
    from batchcolor.contests.standings import standings
    from batchcolor.requests.specs import parse_spec
    from batchcolor.tournaments.fingerprint import fingerprint
    from batchcolor.tournaments.standalone import run_locally

    from .tables import print_table

    terms, students = read_contest(contest)[0], {}
    for name, algorithm in read_toml(programs).items():
        if not isinstance(algorithm, str):
            raise InputError(
                f'{programs}: write "{name}" = "ALGORITHM", and put a name with a dot in quotes'
            )
        students[name] = parse_spec(algorithm)
    if not students:
        raise InputError(f'{programs} names no program; write a line such as ann = "cmd:./ann"')
    request, location = grading.final_tournament(terms, students, seed), programs.resolve()
    with chdir(location.parent):
        players = *request.adversaries, *request.algorithms
        inputs = [Path(path).expanduser().absolute() for spec in players for path in spec.files()]
    check_writable(*map(check_text_name, (csv, results)), inputs=[contest, programs, *inputs])
    with chdir(location.parent):
        checkpoint = checkpoint_file(f"{location} {fingerprint(request)}", restart)
        check = partial(grading.check_is_gradable, programs=students)
        tournament = run_locally(request, workers, None, checkpoint, progress=None, check=check)
    if tournament.status != "finished":
        complain("Run the same command again to go on, or add --restart to begin anew.")
        raise typer.Exit(130)

    entries = grading.graded_entries(tournament, students)
    ranked = standings(entries, same_instances=True)
    if as_json:
        say_json({"name": terms.name, "seed": tournament.seed, "standings": ranked})
    else:
        print_table(reports.table(terms.name, ranked))
        for entry in entries:
            if lost := next((game for game in entry.games or () if game.failure), None):
                say(f"A forfeit of {entry.entrant}: {lost.link or lost.adversary}")
                say(f"  {lost.failure}")
        say(f"{counted(entries[0].progress.total, 'game')} each, seed {tournament.seed}.")
    if csv:
        write_whole(csv, reports.standings_csv(ranked))
    if results:
        write_whole(results, reports.results_csv(entries))
    # Only now, so that a file that could not be saved costs no games.
    checkpoint.unlink()
