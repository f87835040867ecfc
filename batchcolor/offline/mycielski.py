"""Lower bounds on graphs whose cliques are small.

Let H need k colors. Give each of its vertices a shadow, joined to all of that vertex's neighbors
in H, and let an apex be joined to all shadows. Then k + 1 colors are needed: with k, each vertex
that had the apex's color could take its shadow's, and H would get by with k − 1.
"""

from collections.abc import Sequence

from ..graphs.small import bits
from . import costs
from .budget import Budget
from .solution import Witness

_APEXES = 3


def mycielski_bound(masks: Sequence[int], budget: Budget) -> Witness:
    """A clique and the steps built on it, found from the outside in."""

    def within(part: int) -> Witness:
        order = sorted(bits(part), key=lambda vertex: -(masks[vertex] & part).bit_count())
        clique, common = [], part
        for vertex in order:
            if common >> vertex & 1:
                clique.append(vertex)
                common &= masks[vertex]
        best: Witness = {"kind": "mycielski", "clique": clique, "steps": []}
        for apex in order[:_APEXES]:
            shadows = _shadows(masks, part, apex, budget)
            inner = within(sum(1 << vertex for vertex in shadows))
            if inner["clique"] and colors_needed(inner) >= colors_needed(best):
                step = {"apex": apex, "shadows": [list(pair) for pair in shadows.items()]}
                best = inner | {"steps": [*inner["steps"], step]}
        return best

    return within((1 << len(masks)) - 1)


def colors_needed(witness: Witness) -> int:
    return len(witness["clique"]) + len(witness["steps"])


def _shadows(masks: Sequence[int], part: int, apex: int, budget: Budget) -> dict[int, int]:
    """An H among the vertices not joined to the apex, with a shadow for each of its vertices."""
    shadows, inner = {}, part & ~masks[apex] & ~(1 << apex)
    for vertex in bits(inner):
        options = masks[apex] & part
        for neighbor in bits(masks[vertex] & inner):
            if not (options := options & masks[neighbor]):
                break
        if not budget.spend(costs.SHADOW):
            return {}
        if options:
            shadows[vertex] = next(bits(options))
        else:
            # A smaller H asks less of the shadows, so those found so far stay valid.
            inner ^= 1 << vertex
    return shadows
