"""`batchcolor contest`."""

import time
import tomllib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import urlsplit

import typer

from batchcolor.base.errors import InputError, counted
from batchcolor.base.textfile import read_text
from batchcolor.base.writing import check_text_name, check_writable, write_whole
from batchcolor.requests.guard import is_loopback

from . import options
from .output import complain, say, say_json

if TYPE_CHECKING:
    from batchcolor.client import Client
    from batchcolor.contests.documents import Contest
    from batchcolor.contests.request import ContestRequest


def command(
    url: Annotated[str, typer.Argument(help="The server's.", show_default=False)],
    contest: Annotated[
        str, typer.Argument(help="A TOML file to open one, or the id of one.", show_default=False)
    ],
    close: Annotated[
        bool, typer.Option("--close", help="Take no more entries, and wait for those under way.")
    ] = False,
    abandon: Annotated[
        bool, typer.Option("--abandon", help="Close it, and abandon the entries under way.")
    ] = False,
    csv: Annotated[Path | None, typer.Option(help="Save the standings, for grading.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Open a contest on a server, or show its standings. The key is in BATCHCOLOR_API_KEY."""
    from batchcolor.client import Client
    from batchcolor.contests.reports import standings_csv

    is_file = not contest.isalnum() or Path(contest).is_file()
    if is_file and (close or abandon):
        raise InputError("closing takes the id of a contest, not its file")
    check_writable(check_text_name(csv), inputs=[contest] if is_file else [])
    with Client(url) as client:
        if is_file:
            request, closes_at = read_contest(Path(contest))
            shown = client.open_contest(**dict(request) | {"closes_at": closes_at})
        else:
            shown = client.contest(contest)
            shown = _close(client, shown, abandon) if close or abandon else shown
    for warning in shown.warnings:
        complain(f"warning: {warning}")
    if as_json:
        say_json(shown)
    else:
        _print(shown, url.rstrip("/"))
    if csv:
        write_whole(csv, standings_csv(shown.standings or []))
        if shown.status != "closed":
            complain(f"warning: the contest is {shown.status}, so the grades in {csv} may change")


def _close(client: "Client", contest: "Contest", abandon: bool) -> "Contest":
    """To close one that is closing abandons its entries, so that is done only on request."""
    if contest.status == "open":
        contest = client.close_contest(contest.id)
    if contest.status == "closing" and abandon:
        contest = client.close_contest(contest.id)
    if playing := [standing.entrant for standing in contest.standings or () if standing.playing]:
        complain(f"Waiting for {', '.join(playing)}. To end their entries now, use --abandon.")
    while contest.status == "closing":
        time.sleep(0.5)
        contest = client.contest(contest.id)
    return contest


def read_toml(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(file))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{file} is not TOML: {error}") from None


def read_contest(file: Path) -> tuple["ContestRequest", Any]:
    """And apart from it `closes_at`, which may still lack its zone."""
    from batchcolor.base.schemas import validated
    from batchcolor.contests.request import ContestRequest

    fields = read_toml(file)
    closes_at = fields.pop("closes_at", None)
    return validated(ContestRequest, fields, str(file)), closes_at


def _print(contest: "Contest", url: str) -> None:
    from batchcolor.contests.reports import table

    from .tables import print_table

    until = ""
    if contest.status == "open" and contest.closes_at:
        until = f" until {contest.closes_at.astimezone():%Y-%m-%d %H:%M %Z}"
    games = counted(contest.games_per_entry, "game")
    say(f"Contest {contest.id} is {contest.status}{until}, with {games} an entry.")
    if contest.resolution:
        say(contest.resolution.summary)
    if contest.status == "open":
        say(f"To enter: batchcolor enter {url} {contest.id} ALGORITHM")
        if is_loopback(urlsplit(url).hostname or ""):
            say("          On other machines, put in the name by which they reach this one.")
    say(f"Handout and leaderboard: {url}/#/contests/{contest.id}")
    if contest.standings:
        print_table(table(contest.name, contest.standings))
