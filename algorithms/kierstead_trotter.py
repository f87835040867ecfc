"""The optimal online algorithm for interval graphs."""

from collections.abc import Callable, Iterator
from itertools import accumulate

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import KIERSTEAD_TROTTER
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.chordal import maximal_cliques


class KiersteadTrotter(ProvingAlgorithm):
    """Sorts vertices into levels by the cliques they close, and gives each level three colors.

    A vertex goes to the lowest level m at which it forms no clique of more than m vertices with
    those of the levels 1 to m. Level 1 is independent, and in any other a vertex has at most two
    neighbors. It needs only the edges, but is faster when it is shown intervals.
    """

    needs = Needs(graph_class="interval")
    bound = "at most 3ω − 2 colors"
    source = KIERSTEAD_TROTTER

    def start(self, view: View) -> None:
        self.levels: list[int] = []
        self.colors: list[int] = []
        self.earlier: list[set[int]] = []
        self.cells: list[tuple[int, int]] = []

    def color(self, batch: Batch, view: View) -> list[int]:
        self.earlier += [set() for _ in batch.vertices]
        for u, v in batch.edges:
            self.earlier[v].add(u)
        if (intervals := batch.graph.intervals) is not None:
            self.cells += zip(intervals.first.tolist(), intervals.last.tolist(), strict=True)
        for vertex in batch.vertices:
            around = self.earlier[vertex]
            level = self._level(around)
            taken = {self.colors[u] for u in around if self.levels[u] == level}
            self.levels.append(level)
            self.colors.append(min(set(_palette(level)) - taken))
        return self.colors[batch.vertices.start :]

    def _level(self, neighbors: set[int]) -> int:
        """The lowest level m at which the vertex is in no clique above m with levels up to m."""
        largest_clique = (self._by_sweep if self.cells else self._by_edges)(neighbors)
        level = 1
        # Cliques only grow with the level, so every level below a clique's size fails too.
        while (clique := 1 + largest_clique(level)) > level:
            level = clique
        return level

    def _by_sweep(self, vertices: set[int]) -> Callable[[int], int]:
        """For any level, the size of the largest clique among these vertices up to that level."""
        cells, levels = self.cells, self.levels
        starts = [(cells[v][0], False, levels[v]) for v in vertices]
        ends = [(cells[v][1], True, levels[v]) for v in vertices]
        steps = [(-1 if is_end else 1, own) for _, is_end, own in sorted(starts + ends)]
        return lambda level: max(accumulate([s for s, own in steps if own <= level], initial=0))

    def _by_edges(self, vertices: set[int]) -> Callable[[int], int]:
        return lambda level: self._clique({v for v in vertices if self.levels[v] <= level})

    def _clique(self, vertices: set[int]) -> int:
        """The size of the largest clique among these vertices."""
        place = {vertex: at for at, vertex in enumerate(vertices)}
        neighbors: list[list[int]] = [[] for _ in vertices]
        for v in vertices:
            for u in self.earlier[v] & vertices:
                neighbors[place[u]].append(place[v])
                neighbors[place[v]].append(place[u])
        if (cliques := maximal_cliques(neighbors)) is None:
            raise ValueError("this is not an interval graph")
        return max(map(len, cliques), default=0)

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        return None if scope.objective == "sum" else Guarantee(cls.bound, -2, times_optimum=3)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "colors" and outcome.graph.size:
            yield Claim("at most 3ω − 2 colors", outcome.cost, at_most=-2, times_optimum=3)


def _palette(level: int) -> range:
    """The colors that belong to one level. No level is above ω, so there are 1 + 3(ω − 1) in all.

    Level 1 is independent, and needs one color. In any other a vertex has at most two neighbors,
    so one of three colors is always free.
    """
    if level == 1:
        return range(1, 2)
    colors_below = 1 + 3 * (level - 2)
    return range(colors_below + 1, colors_below + 4)
