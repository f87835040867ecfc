"""The optimal online algorithm for interval graphs."""

from collections.abc import Iterator
from itertools import accumulate

from batchcolor import Algorithm, Batch, Claim, Needs, Outcome, View
from batchcolor.game.citations import KIERSTEAD_TROTTER
from batchcolor.graphs.chordal import maximal_cliques


class KiersteadTrotter(Algorithm):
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
        level = 1
        while True:
            clique = 1 + self._clique({u for u in neighbors if self.levels[u] <= level})
            if clique <= level:
                return level
            # Cliques only grow with the level, so every level below this clique's size fails too.
            level = clique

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


def _palette(level: int) -> range:
    """The colors that belong to one level. No level is above ω, so there are 1 + 3(ω − 1) in all.

    Level 1 is independent, and needs one color. In any other a vertex has at most two neighbors,
    so one of three colors is always free.
    """
    if level == 1:
        return range(1, 2)
    colors_below = 1 + 3 * (level - 2)
    return range(colors_below + 1, colors_below + 4)
