"""Checks the files in its folder, which bound First-Fit on intervals. It needs only Python.

Run `python check.py`. It exits with 0 only if all of them are right. README has the argument.
"""

import csv
import json
import sys
from collections.abc import Iterable, Iterator
from functools import cache, reduce
from itertools import accumulate, combinations
from operator import and_, or_
from pathlib import Path
from typing import Any

#: For each open color of a half, from the lowest, the colors that it needs. Color c is bit c − 1.
Needs = list[int]
Table = dict[tuple[int, ...], list[Needs]]


class Flaw(Exception):
    """A file does not prove what it says."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Flaw(complaint)


def first_fit(intervals: list[tuple[int, int]]) -> tuple[int, int]:
    """The largest clique of these closed intervals, and the largest color that they get in turn."""
    require(all(0 <= lo < hi for lo, hi in intervals), "each interval must have 0 ≤ start < end")
    ends = sorted([(lo, 1) for lo, _ in intervals] + [(hi, -1) for _, hi in intervals])
    places = {place: at for at, (place, _) in enumerate(ends)}
    require(len(places) == len(ends), "all ends must differ")
    over = [0] * len(ends)
    for lo, hi in intervals:
        own = slice(places[lo], places[hi])
        taken = reduce(or_, over[own])
        over[own] = [colors | ~taken & taken + 1 for colors in over[own]]
    return max(accumulate(step for _, step in ends)), max(over).bit_length()


def after_start(table: Table, colors: tuple[int, ...], new: int) -> Iterator[Needs]:
    """The halves with these open `colors` that come from the table as the `new` one starts."""
    at, bit = colors.index(new), 1 << new - 1
    own = bit - 1 & ~sum(1 << color - 1 for color in colors)
    for needs in table.get(colors[:at] + colors[at + 1 :], []):
        yield [*needs[:at], own, *[need & ~bit for need in needs[at:]]]


def grown(table: Table, colors: tuple[int, ...], omega: int, top: int) -> Iterator[Needs]:
    """All halves with these open `colors` that are one step from a half in the table."""
    for new in colors:
        yield from after_start(table, colors, new)
    for gone in set(range(1, top + 1)) - set(colors):
        wider = tuple(sorted([*colors, gone]))
        at = wider.index(gone)
        is_full = len(wider) == omega
        for halves in (
            [after_start(table, wider, new) for new in wider] if is_full else [table.get(wider, [])]
        ):
            yield from (needs[:at] + needs[at + 1 :] for needs in halves if not needs[at])


def count_covered(shelf: list[Needs], halves: Iterable[Needs], top: int) -> tuple[int, int]:
    """How many of the `halves` need all that some half on the shelf does, and how many do not."""
    everyone = (1 << len(shelf)) - 1

    @cache
    def needing(at: int, bit: int) -> int:
        return int("0" + "".join(["01"[needs[at] >> bit & 1] for needs in shelf]), 2)

    @cache
    def content_with(at: int, need: int) -> int:
        """Those on the shelf, as bits, whose open color at this place needs nothing else."""
        others = [needing(at, bit) for bit in range(top) if not need >> bit & 1]
        return everyone & ~reduce(or_, others, 0)

    counts = [0, 0]
    for needs in halves:
        counts[not reduce(and_, map(content_with, range(len(needs)), needs), everyone)] += 1
    return counts[0], counts[1]


def check_halves(document: Any) -> tuple[int, int]:
    """Returns ω, and the color that no wall with that ω reaches."""
    require((document["kind"], document["format"]) == ("first-fit-halves", 1), "unknown format")
    omega, top = document["omega"], document["colors"]
    require(type(omega) is type(top) is int and 0 < omega < top, "it needs 0 < omega < colors")
    table: Table = {tuple(shelf["open"]): shelf["needs"] for shelf in document["halves"]}
    every = [colors for size in range(omega) for colors in combinations(range(1, top + 1), size)]
    require(table.keys() <= set(every), "open colors must ascend, and be fewer than omega")
    require(table.get(()), "the empty half is missing")
    for colors in every:
        shelf = table.get(colors, [])
        for needs in shelf:
            require(
                all(0 <= need < 1 << color - 1 for color, need in zip(colors, needs, strict=True)),
                "a color can need only lower ones",
            )
        _, missing = count_covered(shelf, grown(table, colors, omega, top), top)
        require(not missing, f"halves with the open colors {list(colors)} are missing")
        if top in colors:
            fitting, _ = count_covered(shelf, ([~need for need in needs] for needs in shelf), top)
            require(not fitting, f"two halves with the open colors {list(colors)} fit together")
    return omega, top


def check(files: dict[str, str]) -> Iterator[str]:
    """Yields each theorem that the files prove. They are given by name."""
    others = files.keys() - {"input.csv", "halves.json"}
    require(not others, f"this checker knows no {', '.join(sorted(others))}")
    require("input.csv" in files, "input.csv is missing")
    rows = csv.DictReader(files["input.csv"].splitlines())
    require(rows.fieldnames == ["start", "end"], "the first line of input.csv must be start,end")
    intervals = [(int(row["start"]), int(row["end"])) for row in rows]
    clique, colors = first_fit(intervals)
    which = f"intervals with no clique above {clique}"
    yield f"First-Fit uses {colors} colors on these {len(intervals)} {which}."
    if "halves.json" in files:
        omega, top = check_halves(json.loads(files["halves.json"]))
        require((clique, colors) == (omega, top - 1), "the two files do not give the same bound")
        yield f"First-Fit uses at most {colors} colors on all {which}."


if __name__ == "__main__":
    paths = [path for path in Path(__file__).parent.iterdir() if path.suffix in (".csv", ".json")]
    try:
        theorems = list(check({path.name: path.read_text(encoding="utf-8-sig") for path in paths}))
    except (Flaw, OSError, ValueError, LookupError, TypeError) as flaw:
        print(f"NOT PROVED. {flaw}")
        sys.exit(1)
    print("Theorem.", *theorems, sep="\n")
