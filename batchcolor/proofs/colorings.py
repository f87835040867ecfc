"""The defense `colorings` is online, and counts on the optimum alone.

The real vertices map onto those of a position, with their colors. Each coloring of the real graph
within the optimum then maps to a proper coloring of the position's graph.
"""

from functools import cache, reduce
from itertools import combinations
from operator import and_, or_

from .first_fit import open_classes_needed
from .rules import Claim, Json, graph_of, renamed, require


def check_colorings(claim: Claim, defense: Json) -> str:
    rows = defense["positions"]
    require(claim.colors and claim.enough <= 20, "its method needs colors and a small optimum")
    require(not rows[0]["colors"] and rows[0]["vertices"] >= claim.vertices, "it has no start")
    for at, row in enumerate(rows):
        require(is_safe(claim, row, rows), f"position {at} has no safe reply to some vertex")
    return f"each new vertex has a safe color, in all {len(rows):,} positions"


def is_safe(claim: Claim, row: Json, rows: list[Json]) -> bool:
    old, new, classes = row["colors"], len(row["colors"]), range(1, claim.enough + 1)
    fresh, graph = len(set(old)) + 1, graph_of(new, row["edges"])
    require(tuple(old) == renamed(old) and all(old) and fresh <= claim.colors, "bad colors")
    # The ways to color the graph and one more vertex; and those that put vertex v in class x.
    ways = [(*way, x) for way in claim.colorings(graph, (), claim.enough) for x in classes]
    columns = zip(*ways, strict=True)
    has = [[int("".join(["01"[x == own] for own in v]), 2) for x in classes] for v in columns]
    every, together = 2 ** len(ways) - 1, cache(lambda u, v: sum(map(and_, has[u], has[v])))
    # For each reply, sets of ways that it may leave. With the first set, First-Fit takes over.
    safe: dict[int, list[int]] = {}
    for reply in range(1, min(fresh + 1, claim.colors)):
        colors = [*old, reply]
        members = [[has[v] for v, own in enumerate(colors) if own == c] for c in set(colors)]
        whole = [[reduce(and_, x) for x in zip(*own, strict=True)] for own in members]
        closed = [reduce(or_, x) for x in zip(*whole, strict=True)]
        needed = open_classes_needed(claim.colors - len(members), row["vertices"] - 1)
        safe[reply] = [every]
        for some in combinations(closed, min(needed, claim.enough + 1)):
            claim.tick()
            safe[reply][0] &= reduce(or_, some, 0)
    for reply, to, image in row["links"]:
        later, kept = rows[to], every
        fits = later["vertices"] >= row["vertices"] - 1 and reply in safe
        fits = fits and set(image) == set(range(len(later["colors"])))
        fits = fits and renamed([*old, reply]) == renamed(later["colors"][v] for v in image)
        require(fits, f"position {to} does not stand for the reply {reply}")
        there = graph_of(len(later["colors"]), later["edges"])
        for u, v in combinations(range(new + 1), 2):
            if image[u] == image[v]:
                kept &= together(u, v)
            if there[image[u]] >> image[v] & 1:
                kept &= ~together(u, v)
        safe[reply].append(kept)

    def is_answered(color: int, left: int, unmet: list[int]) -> bool:
        """Whichever vertex of each further color is joined. A second would only leave less."""
        claim.tick()
        if not left or any(not left & ~kept for c in unmet for kept in safe.get(c, ())):
            return True
        joined = (left & ~together(v, new) for v in range(new) if old[v] == color)
        if_met = (is_answered(color + 1, rest, unmet) for rest in joined)
        return color < fresh and is_answered(color + 1, left, [*unmet, color]) and all(if_met)

    return is_answered(1, every, [fresh])
