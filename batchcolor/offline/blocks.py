"""Finds prices for a graph: for the whole if it can, and otherwise for disjoint blocks of it."""

from collections import Counter
from heapq import heappop, heappush

from ..graphs.arrays import Ints
from . import costs
from .budget import Budget
from .pieces import induced, size_of
from .prices import UNIT, Pricing, Sets
from .set_diagram import SetDiagram, diagram_of
from .set_list import SetList
from .set_search import SetSearch, matrix_of
from .sum_bounds import Block, SumBounds

#: In vertices: for a diagram, for branch and bound, and for a block to be worth its set-up.
_MOST_SWEPT, _MOST_BRANCHED, _SMALLEST_BLOCK = 4000, 1000, 16
_MOST_NODES = 600_000
#: A diagram is of use only if it can be weighed about this often.
_ROUNDS = 150


def find_prices(piece: SumBounds, budget: Budget) -> Ints:
    """Offers the piece what they prove, and returns the prices even if that is nothing new."""
    size, prices = len(piece.weights), piece.clique_prices(UNIT)
    if size <= _MOST_SWEPT and (block := _swept(piece, list(range(size)), prices, budget)):
        blocks = [block]
    else:
        if size <= _MOST_BRANCHED and (block := _branched(piece, prices, budget.part(0.5))):
            piece.offer_blocks([block])
        blocks = _in_blocks(piece, prices, budget) if piece.is_open else []
    return _offered(piece, blocks, prices)


def find_prices_by_list(piece: SumBounds, sets: SetList, budget: Budget) -> Ints:
    prices = piece.clique_prices(UNIT)
    block = _priced(piece, list(range(len(prices))), sets, prices, budget)
    return _offered(piece, [block] if block else [], prices)


def _offered(piece: SumBounds, blocks: list[Block], prices: Ints) -> Ints:
    piece.offer_blocks(blocks)
    for block in piece.blocks or blocks:
        prices[block.members] = block.prices
    return prices


def _swept(piece: SumBounds, members: list[int], start: Ints, budget: Budget) -> Block | None:
    """None if the diagram of these vertices is too large for the budget."""
    weighing = _ROUNDS * costs.DIAGRAM_STEP * (int(start[members].max()) // UNIT + 4)
    most_nodes = min(int(budget.left / (weighing + costs.DIAGRAM_NODE)), _MOST_NODES)
    diagram = diagram_of(induced(piece.neighbors, members), most_nodes, budget.part(0.5))
    return None if diagram is None else _priced(piece, members, diagram, start, budget)


def _branched(piece: SumBounds, start: Ints, budget: Budget) -> Block | None:
    size = len(piece.weights)
    if not budget.affords(costs.set_search(size)):
        return None
    return _priced(piece, list(range(size)), SetSearch(matrix_of(piece.packed)), start, budget)


def _priced(
    piece: SumBounds, members: list[int], sets: Sets, start: Ints, budget: Budget
) -> Block | None:
    weights = piece.weight_array[members]
    pricing, upper = Pricing(sets, weights), int(weights @ piece.coloring[members])
    if (level := pricing.level(budget)) is None:
        return None
    best = max(level, pricing.at(start[members], budget.part(0.2)) or level, key=lambda r: r.bound)
    best = pricing.improve(best, upper, budget.part(0.96))
    if best.lower < upper and len(members) == len(piece.weights):
        piece.offer(pricing.coloring(best.prices, budget))
    check = "sweep" if isinstance(sets, SetDiagram) else "branch"
    return Block([members[at] for at in sets.order], best.prices[sets.order], best.lower, check)


def _in_blocks(piece: SumBounds, start: Ints, budget: Budget) -> list[Block]:
    """Block after block, each about as large as its share of the budget allows."""
    if not budget.affords(costs.LIST_ENTRY * size_of(piece.neighbors)):
        return []
    supply, blocks = _Supply(piece), list[Block]()
    waiting, wanted = len(piece.weights), min(2 * len(piece.weights) // 3, _MOST_SWEPT)
    while waiting and wanted >= _SMALLEST_BLOCK and budget.left > 0:
        cliques = supply.next_block(wanted, budget)
        members = sorted(vertex for clique in cliques for vertex in clique)
        share = max(len(members) / waiting, min(costs.SMALLEST_BLOCK / max(budget.left, 1e-9), 1))
        if (block := _swept(piece, members, start, budget.part(min(share, 0.9)))) is None:
            # Far from a size that is known to work, it shrinks faster.
            wanted = min(wanted, len(members)) * 3 // 4 if blocks or wanted < 160 else wanted // 2
            continue
        supply.remove(cliques)
        waiting -= len(members)
        if block.lower > piece.least_sum_of(cliques):
            blocks.append(block)
    return blocks


class _Supply:
    """The cliques that are in no block yet."""

    def __init__(self, piece: SumBounds) -> None:
        self._neighbors = piece.neighbors
        self._cliques = sorted(piece.cliques, key=len, reverse=True)
        self._home = {v: at for at, clique in enumerate(self._cliques) for v in clique}
        self._first = 0

    def next_block(self, size: int, budget: Budget) -> list[list[int]]:
        """From the largest clique, it grows by the one that brings the most edges a vertex."""
        cliques, home = self._cliques, self._home
        while cliques[self._first][0] not in home:
            self._first += 1
        chosen: dict[int, list[int]] = {}
        edges: Counter[int] = Counter()
        heap, fresh = [(0.0, self._first)], iter(range(self._first, len(cliques)))
        while size > 0 and (at := heappop(heap)[1] if heap else next(fresh, -1)) >= 0:
            if at not in chosen and cliques[at][0] in home:
                chosen[at], size = cliques[at], size - len(cliques[at])
                reached = [home[u] for v in cliques[at] for u in self._neighbors[v] if u in home]
                edges.update(reached)
                for other in set(reached).difference(chosen):
                    heappush(heap, (-edges[other] / len(cliques[other]), other))
                budget.spend(costs.LIST_VERTEX + costs.LIST_ENTRY * len(reached))
        return list(chosen.values())

    def remove(self, cliques: list[list[int]]) -> None:
        for clique in cliques:
            for vertex in clique:
                del self._home[vertex]
