"""The greedy algorithm that spares no effort on the present batch."""

from collections.abc import Iterator
from itertools import combinations

from batchcolor import Batch, Claim, Outcome, View
from batchcolor.graphs.graph import Graph
from batchcolor.graphs.greedy import dsatur

from ._optimal_batches import OptimalBatches


class BestExtension(OptimalBatches):
    """Extends the coloring so far in the cheapest way, with no thought for later batches."""

    def start(self, view: View) -> None:
        super().start(view)
        self.largest = 0

    def color(self, batch: Batch, view: View) -> list[int]:
        colors = dsatur(batch.graph.neighbor_lists(), batch.forbidden)
        if batch.graph.edge_count and view.rules.objective == "sum":
            from batchcolor.offline.extension import least_sum_extension

            colors, proved = least_sum_extension(
                batch.graph, batch.forbidden, colors, self.params.work
            )
            self.proved &= proved
        elif batch.graph.edge_count and max(colors) > self.largest:
            colors = min(colors, self._fewest_colors(batch), key=max)
        self.largest = max([self.largest, *colors])
        return colors

    def _fewest_colors(self, batch: Batch) -> list[int]:
        """Stand in for the earlier batches with a clique, one vertex a color, and solve that."""
        size = len(batch.vertices)
        clique = range(size, size + self.largest)
        edges = [*batch.graph.edges.tolist(), *combinations(clique, 2)]
        edges += [(v, clique[c - 1]) for v, colors in enumerate(batch.forbidden) for c in colors]
        solved = self.optimal(Graph.from_edges(clique.stop, edges), "colors")
        names = {found: at for at, found in enumerate(dict.fromkeys(solved[size:] + solved), 1)}
        return [names[found] for found in solved[:size]]

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if not self.proved:
            text = "each extension is the cheapest (but the solver ran out: one was not proved so)"
            yield Claim(text, outcome.cost, premise=False)
