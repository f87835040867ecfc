"""A baseline."""

from batchcolor import Algorithm, Batch, View


class RandomColor(Algorithm):
    """Gives each vertex a random legal color: if it sees d colors, one of the first d + 2."""

    def color(self, batch: Batch, view: View) -> list[int]:
        colors: list[int] = []
        for vertex, neighbors in enumerate(batch.graph.neighbor_lists()):
            taken = {*batch.forbidden[vertex], *(colors[u] for u in neighbors if u < vertex)}
            colors.append(view.rng.choice([c for c in range(1, len(taken) + 3) if c not in taken]))
        return colors
