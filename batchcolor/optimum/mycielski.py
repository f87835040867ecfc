"""Lower bounds on graphs whose cliques are small.

Let H need k colors. Give each of its vertices a shadow, joined to all of that vertex's neighbors
in H, and let an apex be joined to all shadows. Then k + 1 colors are needed: with k, each vertex
that had the apex's color could take its shadow's, and H would get by with k − 1.
"""

from collections.abc import Sequence
from functools import reduce
from operator import and_
from random import Random

from .budget import Budget
from .cliques import bits
from .solution import Witness


def mycielski_bound(
    masks: Sequence[int], known: int, enough: int, budget: Budget
) -> Witness | None:
    """A witness for more than `known` colors, grown from random cliques; or None."""
    rng, best = Random(0), None
    by_degree = sorted(range(len(masks)), key=lambda vertex: -masks[vertex].bit_count())
    for attempt in range(4 * len(masks)):
        if known >= enough or budget.left <= 0:
            break
        # Later tries stray further from the order of falling degree.
        noise = attempt / 4
        order = [
            v for _, v in sorted((at + noise * rng.random(), v) for at, v in enumerate(by_degree))
        ]
        clique, common = [], -1
        for vertex in order:
            if common >> vertex & 1:
                clique.append(vertex)
                common &= masks[vertex]
        inner = {v: sum(1 << u for u in clique if u != v) for v in clique}
        steps = []
        while budget.spend(2e-6 * len(masks) + 5e-6 * len(inner)) and (
            step := _grow(masks, inner, order)
        ):
            steps.append(step)
        if len(clique) + len(steps) > known:
            known, best = len(clique) + len(steps), {"clique": clique, "steps": steps}
    return best


def _grow(masks: Sequence[int], inner: dict[int, int], order: list[int]) -> Witness | None:
    """Add shadows and an apex to the subgraph `inner`, if the graph has them."""
    options = {v: reduce(and_, (masks[u] for u in bits(near)), -1) for v, near in inner.items()}
    for apex in order:
        if all(masks[apex] & option for option in options.values()):
            break
    else:
        return None
    place = {vertex: at for at, vertex in enumerate(order)}
    shadows = {
        v: min(bits(masks[apex] & option), key=place.__getitem__) for v, option in options.items()
    }
    for u, v in [(shadows[v], u) for v, near in inner.items() for u in (*bits(near), apex)]:
        inner[u] = inner.get(u, 0) | 1 << v
        inner[v] = inner.get(v, 0) | 1 << u
    return {"apex": apex, "shadows": [list(pair) for pair in shadows.items()]}
