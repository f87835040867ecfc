"""Recognizes interval graphs, as Fulkerson and Gross do. NetworkX's test takes cubic time.

A graph is an interval graph when it is chordal and its maximal cliques can be lined up such that
those of each vertex are consecutive. Only sets of cliques that overlap, without one containing the
other, constrain each other; and each family connected by overlaps has at most one line-up.
"""

from collections import defaultdict
from dataclasses import dataclass, field

from .chordal import maximal_cliques
from .graph import Graph


def is_interval_graph(graph: Graph) -> bool:
    neighbors = graph.neighbor_lists()
    if (cliques := maximal_cliques(neighbors)) is None:
        return False
    cliques_of: list[set[int]] = [set() for _ in neighbors]
    for number, clique in enumerate(cliques):
        for vertex in clique:
            cliques_of[vertex].add(number)

    packed = [_packed(own) for own in cliques_of]

    def nested(u: int, v: int) -> bool:
        if len(cliques_of[u]) > len(cliques_of[v]):
            u, v = v, u
        if (inner := packed[u]) is None or (outer := packed[v]) is None:
            return cliques_of[u] <= cliques_of[v]
        shift = inner[0] - outer[0]
        return shift >= 0 and outer[1] >> shift & inner[1] == inner[1]

    placed = [len(own) < 2 for own in cliques_of]
    for root in (vertex for vertex in range(graph.size) if not placed[vertex]):
        line, family, placed[root] = _Line(cliques_of[root]), [root], True
        for vertex in family:
            for other in neighbors[vertex]:
                if not (placed[other] or nested(vertex, other)):
                    if not line.gather(cliques_of[other]):
                        return False
                    placed[other] = True
                    family.append(other)
    return True


def _packed(cliques: set[int]) -> tuple[int, int] | None:
    """A large, dense set as its least member and bits from there, to be compared by the word."""
    if len(cliques) < 32:
        return None
    least = min(cliques)
    if (span := max(cliques) - least + 1) > 256 * len(cliques):
        return None
    bits = bytearray(span // 8 + 1)
    for clique in cliques:
        bits[(clique - least) >> 3] |= 1 << ((clique - least) & 7)
    return least, int.from_bytes(bits, "little")


@dataclass(eq=False)
class _Block:
    """Cliques that are next to one another, in an order that is still open."""

    size: int = 0
    #: The blocks to its left and to its right.
    beside: list["_Block | None"] = field(default_factory=lambda: [None, None])


class _Line:
    def __init__(self, cliques: set[int]) -> None:
        self._block_of = dict.fromkeys(cliques, _Block(len(cliques)))

    def gather(self, cliques: set[int]) -> bool:
        """Make these cliques consecutive, if that can be done. They overlap a set already here."""
        touched: defaultdict[_Block | None, list[int]] = defaultdict(list)
        for clique in cliques:
            touched[self._block_of.get(clique)].append(clique)
        new = touched.pop(None, [])
        blocks = [block for block in touched if block is not None]
        ends = [[block for block in blocks if block.beside[side] not in touched] for side in (0, 1)]
        if len(ends[0]) > 1:
            return False
        run = ends[0][0], ends[1][0]
        partial = {block for block in blocks if len(touched[block]) < block.size}
        if not partial <= {*run}:
            return False
        if not new:
            for side, block in enumerate(run):
                self._split_off(block, touched[block], 1 - side)
            return True
        for side, block in enumerate(run):
            if block.beside[side] is None and (len(blocks) == 1 or block not in partial):
                inner = self._split_off(run[1 - side], touched[run[1 - side]], side)
                self._insert(inner if len(blocks) == 1 else block, new, side)
                return True
        return False

    def _split_off(self, block: _Block, cliques: list[int], side: int) -> _Block:
        if len(cliques) == block.size:
            return block
        block.size -= len(cliques)
        return self._insert(block, cliques, side)

    def _insert(self, block: _Block, cliques: list[int], side: int) -> _Block:
        added, beyond = _Block(len(cliques)), block.beside[side]
        added.beside[side], added.beside[1 - side], block.beside[side] = beyond, block, added
        if beyond is not None:
            beyond.beside[1 - side] = added
        self._block_of |= dict.fromkeys(cliques, added)
        return added
