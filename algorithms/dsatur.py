"""DSATUR."""

from batchcolor import Algorithm, Batch, View
from batchcolor.game.batch import earlier_colors
from batchcolor.graphs.arrays import PackedLists
from batchcolor.graphs.greedy import dsatur, smallest_free


class DSatur(Algorithm):
    """First-Fit that always takes next the vertex that sees the most colors.

    It counts the colors of earlier batches too. Ties go to the most neighbors within the batch.
    """

    source = "Brélaz, New methods to color the vertices of a graph, Comm. ACM 22 (1979)"

    def color(self, batch: Batch, view: View) -> list[int]:
        if len(batch.vertices) == 1:
            return [smallest_free(batch.forbidden[0])]
        return dsatur(PackedLists(*batch.graph.adjacency), earlier_colors(batch))
