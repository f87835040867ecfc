"""Cuts a graph that is fixed in advance into batches."""

from random import Random
from typing import Annotated, TypeAlias

import numpy as np
from pydantic import Field

from batchcolor.graphs.arrays import Ints

Vertices: TypeAlias = Annotated[int, Field(ge=0, le=10**9, description="The number of vertices.")]
Batches: TypeAlias = Annotated[
    int, Field(ge=1, le=10**9, description="The number of batches; n gives one vertex a batch.")
]
Probability: TypeAlias = Annotated[float, Field(ge=0, le=1)]


def numpy_rng(rng: Random) -> "np.random.Generator":
    return np.random.default_rng(rng.getrandbits(128))


def even_stops(size: int, batches: int) -> list[int]:
    """Where each batch ends, if their sizes differ by at most one."""
    return [-(-size * index // batches) for index in range(1, batches + 1)]


def most_pairs(n: int, p: float) -> int:
    """More than `random_pairs` gives, but for a chance below 10⁻¹² (Bernstein's inequality)."""
    pairs = n * (n - 1) // 2
    return min(pairs, int(pairs * p + 8 * (pairs * p) ** 0.5) + 20)


def random_pairs(n: int, p: float, rng: "np.random.Generator") -> Ints:
    """Each pair of n vertices with probability p, in time linear in the pairs chosen."""
    pairs, chosen = n * (n - 1) // 2, [np.array([-1])]
    while p > 0 and chosen[-1][-1] < pairs:
        gaps = np.minimum(rng.geometric(p, int(pairs * p / 4) + 16), pairs + 1)
        chosen.append(chosen[-1][-1] + np.cumsum(gaps))
    numbers = np.concatenate(chosen)[1:]
    numbers = numbers[numbers < pairs]
    # Pair (u, v) with u < v has the number v(v − 1)/2 + u.
    firsts = np.cumsum(np.arange(n))
    v = np.searchsorted(firsts, numbers, side="right")
    return np.column_stack([numbers - firsts[v - 1], v])
