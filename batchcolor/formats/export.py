"""Results as CSV, in which a user's text stays text."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Any

from ..game.record import Record, unpack_json

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def csv_cell(value: object) -> str:
    """A cell's text, before CSV quoting, that no spreadsheet will run as a formula."""
    text = "" if value is None else str(value)
    risky = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if risky and not _NUMBER.fullmatch(text) else text


def coloring_csv(names: Sequence[Any] | None, **columns: Sequence[int]) -> str:
    """One row a vertex: its name, or its number from 0 if there are none, and then `columns`."""
    size = max(map(len, columns.values()), default=0)
    labels = range(size) if names is None else map(csv_cell, names)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["vertex", *map(csv_cell, columns)])
    writer.writerows(zip(labels, *columns.values(), strict=True))
    return text.getvalue()


def coloring_csv_of(record: Record) -> str:
    """One row for each colored vertex; those of a file under their own names, in its order."""
    board, evidence = record.board(), unpack_json(record.evidence)
    columns = {"batch": board.batch_numbers()[: len(board.colors)], "color": board.colors}
    lists = {name: column.tolist() for name, column in columns.items()}
    if evidence["certificate"] is not None:
        lists["best_color"] = evidence["certificate"]["coloring"]
    names = evidence["names"]
    if origin := evidence.get("origin"):
        order = sorted(range(board.size), key=origin.__getitem__)
        names = [names[vertex] for vertex in order] if names else order
        lists = {name: [column[vertex] for vertex in order] for name, column in lists.items()}
    return coloring_csv(names, **lists)
