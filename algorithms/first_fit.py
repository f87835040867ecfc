"""First-Fit."""

from batchcolor import Algorithm, Batch, View


class FirstFit(Algorithm):
    """Gives each vertex in turn the smallest color that none of its neighbors has."""

    def color(self, batch: Batch, view: View) -> list[int]:
        colors = [0] * len(batch.vertices)
        for vertex, neighbors in enumerate(batch.graph.neighbor_lists()):
            taken = {colors[u] for u in neighbors}.union(batch.forbidden[vertex])
            color = 1
            while color in taken:
                color += 1
            colors[vertex] = color
        return colors
