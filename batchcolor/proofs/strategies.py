"""A STRATEGY is the adversary's side, and is checked against every reply.

In a real game, the colored vertices of a position stand for real ones with the same colors, up to
their names, and a batch that is legal in the position is legal for real.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from .rules import (
    Claim,
    Colors,
    Flaw,
    Graph,
    Json,
    edges_of,
    graph_of,
    overlaps,
    renamed,
    require,
    sides,
)


class Position(NamedTuple):
    """As the file has it; its graph; and the `sides` of that."""

    json: Json
    graph: Graph
    side: dict[int, tuple[int, int]]


def check_strategy(claim: Claim, strategy: Json) -> str:
    listed = strategy["positions"]
    require(not listed[0]["colors"], "position 0 must have no colored vertices")
    if any(position.get("colorings") for position in listed):
        fits = claim.name == "any" and claim.colors and not claim.batches
        require(fits and all(p["colorings"] for p in listed), "it may not list colorings")
    # From each position on, the most vertices and the most batches that are still revealed.
    vertices, batches = {-1: 0}, {-1: 0}
    positions: dict[int, Position] = {}
    for at, written in reversed(list(enumerate(listed))):
        try:
            here, onward = legal_position(claim, written), {-1}
            links = {tuple(link["colors"]): link for link in written.get("replies", ())}
            require(len(links) == len(written.get("replies", ())), "it lists a reply twice")
            for reply in open_replies(claim, here, links.__contains__):
                require(reply in links, f"it has no answer to the reply {list(reply)}")
                onward.add(to := links[reply]["next"])
                require(to in positions, f"{list(reply)} leads to no later position")
                fits = stands_for(claim, positions[to], here, links[reply])
                require(fits, f"position {to} does not stand for the reply {list(reply)}")
        except Flaw as flaw:
            raise Flaw(f"position {at}: {flaw}") from None
        positions[at], vertices[at] = here, written["new"] + max(vertices[to] for to in onward)
        batches[at] = 1 + max(batches[to] for to in onward)
    require(vertices[0] <= claim.vertices, f"a game can take {vertices[0]} vertices")
    require(batches[0] <= (claim.batches or math.inf), f"a game can take {batches[0]} batches")
    return f"no game takes more than {vertices[0]} vertices and {batches[0]} batches"


def legal_position(claim: Claim, written: Json) -> Position:
    old, size = written["colors"], len(written["colors"]) + written["new"]
    edges, intervals = written.get("edges", []), written.get("intervals", [])
    require(0 < written["new"] <= 400, "a batch must have 1 to 400 vertices")
    require(claim.batches or written["new"] == 1, "online, a batch is one vertex")
    fits = claim.is_sum or set(old) == set(range(1, len(set(old)) + 1))
    require(fits, "its colors must be 1, 2, ... with no gap")
    if claim.has_intervals:
        ends = {end for lo, hi in intervals if 0 <= lo < hi for end in (lo, hi)}
        fits = len(ends) == 2 * len(intervals) == 2 * size and not edges
        require(fits, "it needs one interval a vertex, with distinct ends")
    else:
        fits = all(u < v < size for u, v in edges) and not intervals
        require(fits, "each edge must be two of its vertices, the smaller first")
    graph = graph_of(size, edges or overlaps(intervals))
    require(claim.is_in_class(graph, intervals), f"its graph is not in the class {claim.name}")
    for classes in written.get("colorings", ()):
        fits = len(classes) == size and len(set(classes)) <= claim.enough
        fits = fits and all(classes[u] != classes[v] for u, v in edges)
        require(fits, f"{classes} is no coloring of its graph within the optimum")
    fits = not claim.optimum or claim.is_colorable(graph, claim.optimum, {})
    require(fits, f"{claim.optimum} colors do not suffice for its graph")
    for symmetry in written.get("symmetries", ()):
        image = [*range(len(old)), *(len(old) + at for at in symmetry)]
        fits = sorted(image) == list(range(size)) and not intervals
        fits = fits and graph == graph_of(size, [(image[u], image[v]) for u, v in edges])
        require(fits, f"{symmetry} is no symmetry")
    return Position(written, graph, sides(graph))


def lowering(symmetries: Any, old: Colors, reply: Colors, is_sum: bool) -> Any:
    """A symmetry that turns a reply, or any that starts so, into one that sorts before it."""
    used = range(1, 1 + max(old, default=0))
    for symmetry in symmetries:
        known = next((n for n, at in enumerate(symmetry) if at >= len(reply)), len(symmetry))
        image = tuple([reply[at] for at in symmetry[:known]])
        if (image if is_sum else renamed([*used, *image])[len(used) :]) < reply[:known]:
            return symmetry
    return None


def open_replies(claim: Claim, here: Position, is_linked: Any) -> Iterator[Colors]:
    """Those that do not lose at once, and that no symmetry lowers; cut short at a link."""
    old, most, is_sum = tuple(here.json["colors"]), claim.allowed(here.graph), claim.is_sum

    def is_lowered(colors: Colors) -> Any:
        return lowering(here.json.get("symmetries", ()), old, colors[len(old) :], is_sum)

    def stop(colors: Colors) -> Any:
        return is_lowered(colors) or is_linked(colors[len(old) :])

    if is_sum or claim.is_colorable(here.graph, most, dict(enumerate(old))):
        replies = claim.colorings(here.graph, old, most, is_sum, stop)
        yield from (colors[len(old) :] for colors in replies if not is_lowered(colors))


def stands_for(claim: Claim, later: Position, here: Position, link: Json) -> bool:
    """Whether play may go on from `later`, whose vertex v stands for `image[v]` here."""
    image, colors = link["vertices"], [*here.json["colors"], *link["colors"]]
    if len(image) != len(later.json["colors"]) or any(v >= len(colors) for v in image):
        return False
    name: Any = tuple if claim.is_sum else renamed
    if name(colors[v] for v in image) != name(later.json["colors"]):
        return False
    if here.json.get("colorings"):
        # Each coloring that is listed there is listed here, and so is one of the real graph.
        listed = {renamed(classes[v] + 1 for v in image) for classes in here.json["colorings"]}
        there = later.json["colorings"]
        return all(renamed(c + 1 for c in classes[: len(image)]) in listed for classes in there)
    known = tuple(neighbors % 2 ** len(image) for neighbors in later.graph[: len(image)])
    if len(image) == len(here.graph) and is_copy(known, later, here, link):
        return True
    may_shrink = not claim.ratio and claim.name in ("any", "bipartite", "forest")
    return (
        may_shrink and keeps_cycles(known, here, image) and keeps_optimum(claim, known, here, image)
    )


def is_copy(known: Graph, later: Position, here: Position, link: Json) -> bool:
    """The same edges; and the same order of ends, or if it is `mirrored` the opposite one."""
    image = link["vertices"]
    graph = graph_of(len(image), [(image[u], image[v]) for u, v in edges_of(known)])
    ours = [here.json["intervals"][v] for v in image] if here.json.get("intervals") else []
    ours = [(-hi, -lo) for lo, hi in ours] if link.get("mirrored") else ours
    ends = [
        [end for pair in own for end in pair] for own in (ours, later.json.get("intervals", []))
    ]
    orders = [sorted(range(2 * len(ours)), key=own.__getitem__) for own in ends]
    return len(set(image)) == len(image) and graph == here.graph and orders[0] == orders[1]


def keeps_cycles(known: Graph, here: Position, image: list[int]) -> bool:
    """Each component lies within one here, and no two within the same."""
    pairs = {(root, here.side[image[v]][0]) for v, (root, _) in sides(known).items()}
    return len(pairs) == len({root for root, _ in pairs}) == len({real for _, real in pairs})


def keeps_optimum(claim: Claim, known: Graph, here: Position, image: list[int]) -> bool:
    """Each coloring of a component within the optimum extends here. A forest needs no care."""
    if claim.enough == math.inf or claim.name == "forest":
        return True
    if claim.enough == 2:
        return all(here.side[image[u]] != here.side[image[v]] for u, v in edges_of(known))
    side = sides(known)
    for root in {root for root, _ in side.values()}:
        part = [v for v in range(len(known)) if side[v][0] == root]
        edges = [(part.index(u), part.index(v)) for u, v in edges_of(known) if v in part]
        for classes in claim.colorings(graph_of(len(part), edges), (), claim.enough):
            given = {image[v]: x for v, x in zip(part, classes, strict=True)}
            fits = tuple(given[image[v]] for v in part) == classes
            fits = fits and all(given.get(u, 0) != given.get(v) for u, v in edges_of(here.graph))
            if not (fits and claim.is_colorable(here.graph, claim.enough, given)):
                return False
    return True
