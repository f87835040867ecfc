"""Writes docs/known.md from the built-in players' theorems."""
# ruff: noqa: E501

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from pathlib import Path

from batchcolor.adversaries.first_fit_wall import FirstFitWall
from batchcolor.adversaries.interval_batches import IntervalBatches
from batchcolor.adversaries.sum_known_k import SumKnownK

from batchcolor.game.theorems import Scope
from batchcolor.plugins import known_bounds, registry
from batchcolor.plugins.known_bounds import Known

PAGE = Path(__file__).with_name("known.md")
BATCHES = (2, 3, 4, 5, None)
#: What the page calls each kind of input, its class, and whether it hides its intervals.
INPUTS = [
    ("Forests", "forest", False),
    ("Bipartite", "bipartite", False),
    ("Planar", "planar", False),
    ("Any", "any", False),
    ("Intervals, hidden", "interval", True),
    ("Intervals, shown", "interval", False),
    ("Proper intervals", "proper-interval", False),
]
#: Lower bounds that no player declares, and the fewest batches that they take. The text says why.
SOLVED = "[`solve`](#proper-intervals)"
FURTHER = {
    ("colors", "proper-interval"): [
        (2, Fraction(3, 2), SOLVED),
        (math.inf, Fraction(7, 4), SOLVED),
    ],
    ("sum", "planar"): [(3, 3, "sum-known-k:k=3,m=8")],
    ("sum", "interval"): [(k, k, f"sum-known-k:k={k},m=3") for k in (2, 3, 4, 5)]
    + [(math.inf, math.inf, "sum-known-k:k=5,m=3")],
}
TEMPLATE = """\
# What is known

<!-- Made by `python docs/generate_known.py`. Its tables come from the players' theorems. -->

These are the best bounds that batchcolor can play, for deterministic algorithms that are told the
number of batches. A cell is **open** if its two bounds differ. The literature may know more there,
and we claim no novelty for what is proved here.

## The ratio for colors

The ratio is strict: the cost over the optimum, on the worst input of any size. A lower bound may be
a limit, which the adversary comes ever closer to as it grows. The last column follows
`batchcolor play`, and sets the adversary against the algorithm.

{colors}
Where the online ratio has no limit, it grows with the number of vertices, n:

| Input | Colors forced | Colors that suffice | Play |
|---|---|---|---|
| Forests | ⌊log₂ n⌋ + 1 {online-tree} | The same {first-fit} | `online-tree:c=6 first-fit` |
| Bipartite | 2·log₂ n − 10 {online-bipartite} | 2⌊log₂ n⌋ + 1 {cbip} | `online-bipartite:c=7 cbip` |
| Any | About 2n/log₂ n, where about log₂ n would do {halldorsson-szegedy} | No algorithm here: **open** | `halldorsson-szegedy:chi=6 first-fit` |

## Shown intervals

The most colors that can be forced, by the largest clique ω. The adversaries are
`interval-batches:k=K,omega=W` {interval-batches} and, online,
`kierstead-trotter:omega=W` {kierstead-trotter}. A range is **open**.

{intervals}
Small cliques can force a higher ratio than large ones. The last row is for large ω, and its
adversary is `interval-batches:k=K,q=Q`. [Three batches of intervals](three-batches.md) has the
proofs of the upper bounds in its column.

## Proper intervals

Online, `proper-intervals:omega=W` forces ⌊3ω/2⌋ colors {proper-intervals}, and
First-Fit keeps to 2ω − 1. Between them it is **open**, but [`solve`](solve.md#solved-games) finds
strategies that force 2ω − 1 for ω = 3 and 4. These two commands write the proofs of the ratios 3/2 in two
batches and 7/4 online:

```console
$ batchcolor solve --class proper-interval --batches 2 --optimum 2 --proof two
$ batchcolor solve --class proper-interval --batches online --optimum 4 --proof online
```

## First-Fit on intervals

{first_fit}
Each value is exact at any size, and [has a proof that you can check](solve.md#the-worst-case-of-first-fit).
`batchcolor play first-fit-wall:omega=W first-fit` plays the input. From ω = 6 on it is **open**. For large
ω the ratio is at least 5 (Kierstead, Smith and Trotter, arXiv:1506.00192) and at most 8 (Narayanaswamy
and Subhash Babu, 2008).

## The ratio for the sum of colors

{sums}
The graph of `sum-known-k` is planar for k = 3. It is an interval graph for every k, even if the intervals
are shown: each batch lies, side by side, within the interval that was picked last. The player promises neither.
If the number of batches k is hidden, `batch-color-f` keeps to c·f(k), for any nondecreasing f whose
reciprocals sum to c. Where that sum diverges, no algorithm keeps to a multiple of f(k) {sum-unknown-k}.

## Sources

{sources}"""


class Sources(list):
    def mark(self, source: str) -> str:
        """Its number in the list, which it joins if it is new."""
        if source not in self:
            self.append(source)
        return f"[{self.index(source) + 1}]"


def page() -> str:
    sources = Sources()
    parts = {
        "colors": _ratios("colors", INPUTS, sources),
        "sums": _ratios("sum", [*INPUTS[:4], ("Intervals", "interval", False)], sources),
        "intervals": _intervals(),
        "first_fit": _table(["ω", *range(1, 6)], [["Most colors", *map(_wall, range(1, 6))]]),
    }
    for role in registry.PLURAL:
        for entry in registry.catalog(role).items:
            if f"{{{entry.name}}}" in TEMPLATE:
                parts[entry.name] = sources.mark(entry.source)
    listed = "".join(f"{number}. {source}\n" for number, source in enumerate(sources, 1))
    return TEMPLATE.format_map(parts | {"sources": listed})


def _ratios(objective: str, inputs: list[tuple[str, str, bool]], sources: Sources) -> str:
    def cell(known: Known | None) -> str:
        if known is None:
            return "–"
        return (
            f"{'No limit' if known.value == math.inf else known.value} {sources.mark(known.source)}"
        )

    rows = []
    for (label, name, is_hidden), batches in product(inputs, BATCHES):
        scope = Scope(name, batches, objective, hides_intervals=is_hidden)
        lower, upper = known_bounds.ratio_approached(scope), known_bounds.ratio_kept(scope)
        for needed, value, player in FURTHER.get((objective, name), ()):
            if needed <= (batches or math.inf) and value > (lower.value if lower else 1):
                source = "Found by `batchcolor solve`" if player == SOLVED else SumKnownK.source
                lower = Known(value, player, "", source)
        is_open = lower.value != (upper.value if upper else math.inf)
        game = f"`{lower.player} {upper.player if upper else 'first-fit'}`"
        game = SOLVED if lower.player == SOLVED else game
        row = [label, batches or "Online", cell(lower), cell(upper), "**open**" * is_open]
        rows.append([*row, game])
    return _table(["Input", "Batches", "At least", "At most", "", "Play"], rows)


def _intervals() -> str:
    def cell(lower: object, upper: object) -> str:
        return f"{lower}" if lower == upper else f"{lower} to {upper}"

    rows = []
    for omega in range(2, 9):
        scopes = [Scope("interval", batches, optimum=omega) for batches in BATCHES]
        ends = [(known_bounds.colors_forced(s), known_bounds.colors_kept(s)) for s in scopes]
        rows.append([omega, *(cell(lower.value, upper.value) for lower, upper in ends)])
    lowers = [IntervalBatches(k=k).lower_bound().ratio for k in BATCHES[:-1]]
    lowers.append(known_bounds.ratio_approached(Scope("interval")).value)
    uppers = [known_bounds.ratio_kept(Scope("interval", batches)).value for batches in BATCHES]
    rows.append(["Ratio", *map(cell, lowers, uppers)])
    return _table(["ω", *(f"{k} batches" for k in BATCHES[:-1]), "Online"], rows)


def _wall(omega: int) -> int:
    return max(FirstFitWall(omega=omega).stored()[0])


def _table(header: list[object], rows: Iterable[list[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
