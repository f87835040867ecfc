"""`batchcolor enter`."""

from typing import Annotated

import typer

from batchcolor.base.errors import counted

from . import options
from .output import say, say_json


def command(
    url: Annotated[str, typer.Argument(help="The server's.", show_default=False)],
    contest: Annotated[str, typer.Argument(help="The contest's id.", show_default=False)],
    algorithm: options.Algorithm,
    name: Annotated[
        str | None, typer.Option(help="What the standings call your algorithm.")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Enter a contest from this machine, with the key in BATCHCOLOR_API_KEY."""
    from batchcolor.client import Client
    from batchcolor.contests.reports import rank_text
    from batchcolor.tournaments.reports import ratio_text

    with Client(url) as client:
        entry = client.enter(contest, algorithm, name=name, progress=True)
        standings = client.contest(contest).standings or []
    standing = next(standing for standing in standings if standing.entrant == entry.entrant)
    if as_json:
        ranks = standing.model_dump(include={"rank", "rank_range"})
        say_json(entry.model_dump(mode="json") | ranks)
        return
    games, ranked = counted(entry.progress.total, "game"), sum(bool(s.rank) for s in standings)
    say(f"entry     number {entry.number}: {games}, {counted(entry.forfeits, 'forfeit')}")
    interval = f" (95% interval {ratio_text(entry.confidence)})" if entry.confidence else ""
    say(f"mean      {ratio_text(entry.mean)}{interval}")
    say(f"rank      {rank_text(standing)} of {ranked}")
    if entry.worst_link:
        say(f"worst     {url.rstrip('/')}/#{entry.worst_link.removeprefix('/v1')}")
