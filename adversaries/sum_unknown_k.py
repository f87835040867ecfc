"""The construction behind the lower bound for an unknown number of batches, in miniature."""

import math
from itertools import combinations, product
from random import Random
from typing import Literal, Self

from pydantic import Field, model_validator

import batchcolor
from batchcolor import Adversary, Moves, Promise, Reveal
from batchcolor.game.citations import BATCH_COLORING
from batchcolor.game.rules import MAX_COLOR


class SumUnknownK(Adversary):
    """Uses up the small colors without saying how many batches will come. It claims no ratio.

    Batch i is mⁱ⁻¹ cliques of 3⌊m/f(i)⌋ vertices. If a clique has at least m/f(i) vertices with
    small colors, all later vertices are joined to those. Otherwise the game ends. The theorem needs
    over 110 batches and over 13,000¹⁰⁹ vertices, so any game that can be played shows the idea and
    proves nothing.
    """

    objective = "sum"
    source = f"{BATCH_COLORING}, the lower bound for an unknown number of batches"

    class Params(batchcolor.Params):
        m: int = Field(6, ge=1, le=10**6, description="The paper's M.")
        f: Literal["1", "i", "i-log-i"] = Field("i", description="The sum of 1/f(i) diverges.")
        small: int = Field(
            12, ge=1, le=MAX_COLOR, description="The largest color that counts as small."
        )
        batches: int = Field(4, ge=1, le=200, description="The most batches. It is kept secret.")

        def threshold(self, i: int) -> float:
            """m/f(i)."""
            return self.m / {"1": 1, "i": i, "i-log-i": i * max(1, math.log2(i))}[self.f]

        @model_validator(mode="after")
        def _has_cliques(self) -> Self:
            if self.threshold(self.batches) < 1:
                raise ValueError("m must be at least f(batches), or the last cliques are empty")
            return self

    params: Params

    def shapes(self) -> list[tuple[int, int]]:
        """For each batch, the number of cliques and their size."""
        batches = range(1, self.params.batches + 1)
        return [(self.params.m ** (i - 1), 3 * int(self.params.threshold(i))) for i in batches]

    def promise(self) -> Promise:
        vertices = edges = special = 0
        for count, size in self.shapes():
            vertices += count * size
            edges += count * (math.comb(size, 2) + size * special)
            special = min(special + size, self.params.small)
        return Promise(vertices=vertices, edges=edges)

    def play(self, rng: Random) -> Moves:
        special: list[int] = []
        colors: list[int] = []
        for i, (count, size) in enumerate(self.shapes(), 1):
            new = range(len(colors), len(colors) + count * size)
            cliques = [new[at : at + size] for at in range(0, len(new), size)]
            edges = [edge for clique in cliques for edge in combinations(clique, 2)]
            colors += yield Reveal(len(new), [*edges, *product(special, new)])
            cheap = [[v for v in clique if colors[v] <= self.params.small] for clique in cliques]
            if len(most := max(cheap, key=len)) < self.params.threshold(i):
                break
            special += most
        return None
