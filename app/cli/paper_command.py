"""`batchcolor paper`."""

import typer

from batchcolor.tournaments.reports import ratio_text

from ..paper import MINIATURE, demonstrations
from . import options
from .output import say, say_json


def command(as_json: options.AsJson = False) -> None:
    """Play each lower bound of the paper against the algorithm that matches it."""
    shown = list(demonstrations())
    if as_json:
        say_json({"items": shown, "note": MINIATURE})
    else:
        rows = [["Theorem", "Bound", "Adversary", "Algorithm", "Ratio", "Verdict"]]
        rows += [
            [d.theorem, d.bound, d.adversary, d.algorithm, ratio_text(d.ratio), d.verdict]
            for d in shown
        ]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            say("  ".join(map(str.ljust, row, widths)).rstrip())
        say(f"\n{MINIATURE}")
    raise typer.Exit(0 if all(d.verdict in ("holds", "miniature") for d in shown) else 1)
