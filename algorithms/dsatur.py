"""DSATUR."""

from batchcolor import Algorithm, Batch, View
from batchcolor.graphs.greedy import dsatur


class DSatur(Algorithm):
    """First-Fit that always takes next the vertex that sees the most colors.

    It counts the colors of earlier batches too. Ties go to the most neighbors within the batch.
    """

    source = "Brélaz, New methods to color the vertices of a graph, Comm. ACM 22 (1979)"

    def color(self, batch: Batch, view: View) -> list[int]:
        return dsatur(batch.graph.neighbor_lists(), batch.forbidden)
