"""The k-core: what is left of a graph once no vertex has fewer than k neighbors."""

import numpy as np

from ..base.kernels import Int32s, Int64s, Kernel
from .arrays import Ints, PackedLists


def outside_core(graph: PackedLists, k: int) -> Ints:
    """The vertices that go, in order. When it goes, each has fewer than k neighbors left."""
    gone = np.empty(len(graph), np.int32)
    return gone[: _strip.for_size(graph.entries)(graph.starts, graph.flat, graph.lengths, k, gone)]


@Kernel
def _strip(starts: Int64s, neighbors: Int32s, degrees: Int64s, k: int, gone: Int32s) -> int:
    count = done = 0
    for vertex in range(len(degrees)):
        if degrees[vertex] < k:
            gone[count] = vertex
            count += 1
    while done < count:
        for at in range(starts[gone[done]], starts[gone[done] + 1]):
            degrees[neighbors[at]] -= 1
            if degrees[neighbors[at]] == k - 1:
                gone[count] = neighbors[at]
                count += 1
        done += 1
    return count


def without(graph: PackedLists, gone: Ints) -> tuple[Ints, PackedLists]:
    """The other vertices, and the graph on them, in which they are numbered from 0."""
    stays = np.ones(len(graph), bool)
    stays[gone] = False
    kept, numbers = np.flatnonzero(stays), (np.cumsum(stays) - 1).astype(np.int32)
    is_inner = np.repeat(stays, graph.lengths) & stays[graph.flat]
    inner_before = np.concatenate([[0], np.cumsum(is_inner)])
    starts = inner_before[graph.starts[np.append(kept, len(graph))]]
    return kept, PackedLists(starts, numbers[graph.flat[is_inner]])
