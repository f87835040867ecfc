"""What `batchcolor enter` and enter.py both do and print. This file is part of enter.py."""

import json
import statistics
import sys
from collections.abc import Sequence
from contextlib import closing

from ..base.errors import InputError, counted, harmless
from .entering import AnySeat, Call, CheckFailed, Entrant, Json, Say

PRACTICE_HELP = "Play games that do not count, in place of an entry."
NO_CHECK_HELP = "Enter without the free check."
NAME_HELP = "What the standings call your algorithm."


def enter_command(
    call: Call,
    url: str,
    contest_id: str,
    seat: AnySeat,
    show: Say,
    *,
    name: str | None,
    practice: bool,
    no_check: bool,
    as_json: bool,
) -> int:
    """Gives the exit status. `show` prints the answer; the progress goes to standard error."""
    with closing(seat):
        if practice and (name or no_check):
            raise InputError("--name and --no-check are for an entry; leave them out to practice")
        entrant = Entrant(call, contest_id, seat, report)
        if practice:
            games = entrant.practice()
            show(json.dumps({"games": games}) if as_json else _practice_text(games, url))
            return int(any(game["status"] == "forfeited" for game in games))
        try:
            if not (no_check or entrant.check() or _goes_on()):
                return 1
        except CheckFailed as failure:
            report(f"error: {failure}\nTo enter anyway, add --no-check.")
            return 1
        entry, standings = entrant.enter(name), entrant.standings()
    standing = next(standing for standing in standings if standing["entrant"] == entry["entrant"])
    entry |= {key: standing[key] for key in ("rank", "rank_range")}
    ranked = sum(bool(standing["rank"]) for standing in standings)
    show(json.dumps(entry) if as_json else _entry_text(entry, ranked, url))
    return 0


def report(news: str) -> None:
    print(harmless(news), file=sys.stderr, flush=True)


def rank_text(rank: int | None, rank_range: Sequence[int] | None) -> str:
    """Such as "3 (2–5)", where the intervals cannot tell rank 3 from those."""
    if rank_range is None:
        return "–"
    best, worst = rank_range
    return f"{rank}" if best == worst else f"{rank} ({best}–{worst})"


def mean_text(mean: float | None, margin: float | None = None) -> str:
    """A mean of `ratio_lower`, with half the width of its 95% interval."""
    if mean is None:
        return "–"
    return f"{mean:.3f}" if margin is None else f"{mean:.3f} ± {margin:.3f}"


def _goes_on() -> bool:
    """After a check that only some games passed. With nobody to ask, the entry is made."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return True
    report("The entry would forfeit such games, and replace your last one. Enter anyway? [y/N]")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def _entry_text(entry: Json, ranked: int, url: str) -> str:
    games = counted(entry["progress"]["total"], "game")
    lines = [
        f"entry     number {entry['number']}: {games}, {counted(entry['forfeits'], 'forfeit')}",
        f"mean      {mean_text(entry['mean'] and entry['mean']['lower'], entry.get('margin'))}",
        f"rank      {rank_text(entry['rank'], entry['rank_range'])} of {ranked}",
    ]
    if entry["worst_link"]:
        lines.append(f"worst     {url}/#{entry['worst_link'].removeprefix('/v1')}")
    return "\n".join(lines)


def _practice_text(games: list[Json], url: str) -> str:
    ratios = {game["id"]: game["result"]["ratio"]["lower"] for game in games if game["result"]}
    lost = [game["id"] for game in games if game["status"] == "forfeited"]
    worst = lost[0] if lost else max(ratios, key=ratios.__getitem__, default=games[0]["id"])
    return (
        f"practice  {counted(len(games), 'game')}, {counted(len(lost), 'forfeit')}; none counts\n"
        f"mean      {mean_text(statistics.fmean(ratios.values()) if ratios else None)}\n"
        f"worst     {url}/#/games/{worst}"
    )
