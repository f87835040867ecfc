"""The optimal online algorithm for interval graphs."""

from collections.abc import Iterator
from itertools import accumulate

from batchcolor import Algorithm, Batch, Claim, Needs, Outcome, View
from batchcolor.chordal import maximal_cliques
from batchcolor.sources import KIERSTEAD_TROTTER


class KiersteadTrotter(Algorithm):
    """Sorts vertices into levels by the cliques they close, and gives each level three colors.

    A vertex goes to the lowest level m at which it is in no clique above m with vertices of levels
    up to m. Level 1 is independent, and in any other a vertex has at most two neighbors. Intervals
    only make it quicker.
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
            around, level = self.earlier[vertex], 1
            # Cliques only grow with the level, so the levels below this clique's size fail too.
            while (
                size := 1 + self._clique({u for u in around if self.levels[u] <= level})
            ) > level:
                level = size
            own = {self.colors[u] for u in around if self.levels[u] == level}
            self.levels.append(level)
            self.colors.append(min({*range(max(1, 3 * level - 4), 3 * level - 1)} - own))
        return self.colors[batch.vertices.start :]

    def _clique(self, vertices: set[int]) -> int:
        """The size of the largest clique among these vertices."""
        if self.cells:
            events = sorted(
                event for v in vertices for event in ((self.cells[v][0], -1), (self.cells[v][1], 1))
            )
            return max(accumulate((-step for _, step in events), initial=0))
        place = {vertex: at for at, vertex in enumerate(vertices)}
        neighbors: list[list[int]] = [[] for _ in vertices]
        for v in vertices:
            for u in self.earlier[v] & vertices:
                neighbors[place[u]].append(place[v])
                neighbors[place[v]].append(place[u])
        if (cliques := maximal_cliques(neighbors)) is None:
            raise ValueError("this is not an interval graph")
        return max(map(len, cliques), default=0)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if outcome.rules.objective == "colors" and outcome.graph.size:
            yield Claim("at most 3ω − 2 colors", outcome.cost, at_most=-2, times_optimum=3)
