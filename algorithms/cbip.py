"""The classic online algorithm for bipartite graphs."""

from collections.abc import Iterator

from batchcolor import Batch, Claim, Needs, Outcome, View
from batchcolor.game.theorems import Guarantee, ProvingAlgorithm, Scope
from batchcolor.graphs.bipartition import Bipartition, opposite


class CBIP(ProvingAlgorithm):
    """Gives each vertex the smallest color that is missing from the other side of its component.

    Color i + 2 needs color i on both sides, from what were two components; so forcing two more
    colors takes twice as many vertices.
    """

    needs = Needs(graph_class="bipartite")
    bound = "at most 2⌊log₂ n⌋ + 1 colors"
    source = (
        "Lovász, Saks and Trotter, An on-line graph coloring algorithm with sublinear performance "
        "ratio, Discrete Math. 75 (1989)"
    )

    def start(self, view: View) -> None:
        self.sides = Bipartition()
        #: For each side of a component, the colors on it, as bits.
        self.used: list[int] = []

    def color(self, batch: Batch, view: View) -> list[int]:
        self.sides.grow_to(batch.vertices.stop)
        self.used += [0, 0] * len(batch.vertices)
        for u, v in batch.edges:
            gone, kept = self.sides.join(u, v)
            self.used[kept] |= self.used[gone]
            self.used[opposite(kept)] |= self.used[opposite(gone)]
        colors = []
        for vertex in batch.vertices:
            side = self.sides.side_of(vertex)
            across = self.used[opposite(side)]
            lowest_missing = ~across & (across + 1)
            self.used[side] |= lowest_missing
            colors.append(lowest_missing.bit_length())
        return colors

    @classmethod
    def upper_bound(cls, scope: Scope) -> Guarantee | None:
        if scope.objective == "sum" or scope.vertices is None:
            return None
        if scope.most_optimum == 1:
            return Guarantee("optimal on a graph with no edges", times_optimum=1)
        return Guarantee(cls.bound, constant=2 * scope.vertices.bit_length() - 1)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        if n := outcome.graph.size:
            most = 2 * n.bit_length() - 1
            yield Claim("at most 2⌊log₂ n⌋ + 1 colors", outcome.largest_color, at_most=most)
