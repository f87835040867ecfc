"""Each lower bound of the paper, played against the algorithm that matches it."""

from collections.abc import Iterator
from typing import Literal

import batchcolor
from batchcolor.base.schemas import Document
from batchcolor.game.documents import Bound, Bracket, Ratio

Verdict = Literal["holds", "miniature", "undecided", "FALSE"]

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
    verdict: Verdict
    #: Why the verdict is not "holds".
    note: str | None = None


def demonstrations() -> Iterator[Demonstration]:
    for theorem, bound, adversary, algorithm in _PAIRINGS:
        game = batchcolor.play(adversary, algorithm, seed=0, optimum_seconds=3)
        result, (verdict, note) = game.result, _judge(game)
        yield Demonstration(
            theorem=theorem,
            bound=bound,
            adversary=adversary,
            algorithm=algorithm,
            cost=result.cost if result else None,
            optimum=result.optimum if result else None,
            ratio=result.ratio if result else None,
            claims=result.bounds if result else [],
            verdict=verdict,
            note=note,
        )


def _judge(game: batchcolor.Game) -> tuple[Verdict, str | None]:
    if game.result is None:
        return "FALSE", f"The game was {game.status}: {game.failure and game.failure.detail}"
    claims = game.result.bounds
    if false := [claim.claim for claim in claims if claim.holds is False]:
        return "FALSE", f"False: {'; '.join(false)}"
    if undecided := [claim.claim for claim in claims if claim.holds is None]:
        return "undecided", f"Undecided: {'; '.join(undecided)}"
    if any(claim.player == "adversary" for claim in claims):
        return "holds", None
    return "miniature", MINIATURE
