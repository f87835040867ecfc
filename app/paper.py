"""Each lower bound of the paper, played against the algorithm that matches it."""

from collections.abc import Iterator
from typing import Literal

import batchcolor
from batchcolor.game import Bound, Bracket, Ratio
from batchcolor.model import Document

#: The theorem, its bound, the adversary and the algorithm.
_PAIRINGS = [
    ("Forests", "k", "forest:k=4", "fresh-palette"),
    ("Bipartite graphs", "k", "bipartite:k=4", "fresh-palette"),
    ("Hidden intervals", "2", "interval-hidden:q=3", "fresh-palette"),
    ("Shown intervals", "3/2", "interval-shown:q=4", "two-batches"),
    ("Sum, k known", "→ k", "sum-known-k:k=3,m=40", "k-batch-color"),
    ("Sum on trees", "→ 2", "sum-tree:m=200", "first-fit"),
    ("Sum, k unknown", "≤ c·f(k)", "sum-unknown-k", "batch-color-f"),
]
MINIATURE = (
    "The lower bound for unknown k is shown only in miniature: the theorem needs over 110 batches "
    "and over 13,000^109 vertices. In that row only the algorithm's upper bound is checked."
)


class Demonstration(Document):
    theorem: str
    bound: str
    adversary: str
    algorithm: str
    cost: int | None = None
    optimum: Bracket | None = None
    ratio: Ratio | None = None
    claims: list[Bound]
    verdict: Literal["holds", "miniature", "undecided", "FALSE"]


def demonstrations() -> Iterator[Demonstration]:
    for theorem, bound, adversary, algorithm in _PAIRINGS:
        named = {"theorem": theorem, "bound": bound, "adversary": adversary, "algorithm": algorithm}
        if (
            result := batchcolor.play(adversary, algorithm, seed=0, optimum_seconds=3).result
        ) is None:
            yield Demonstration.model_validate(named | {"claims": [], "verdict": "FALSE"})
            continue
        verdicts = {claim.holds for claim in result.bounds}
        if verdicts != {True}:
            verdict = "FALSE" if False in verdicts else "undecided"
        else:
            verdict = (
                "holds" if any(c.player == "adversary" for c in result.bounds) else "miniature"
            )
        measured = dict(result) | {"claims": result.bounds, "verdict": verdict}
        yield Demonstration.model_validate(named | measured)
