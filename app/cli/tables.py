"""Prints a table of standings."""

import sys

from rich import table as rich
from rich.console import Console

from batchcolor.base.errors import harmless
from batchcolor.tournaments.reports import Table

from .output import write


def print_table(table: Table) -> None:
    console = Console(file=sys.__stdout__, markup=False, emoji=False, highlight=False)
    if not console.is_terminal:
        console.width = 1000
    columns = [
        rich.Column(heading, justify="left" if is_left else "right", overflow="fold")
        for heading, is_left in zip(table.headings, table.is_left, strict=True)
    ]
    drawn = rich.Table(
        *columns, title=harmless(table.title), title_justify="left", box=None, pad_edge=False
    )
    for row in table.rows:
        drawn.add_row(*map(harmless, row))
    with console.capture() as captured:
        console.print(drawn)
    write(captured.get().encode(console.encoding, "replace") + b"\n")
