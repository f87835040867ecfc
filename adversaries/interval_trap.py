"""Why `two-batches` does not use First-Fit."""

from random import Random

from pydantic import Field

import batchcolor
from batchcolor import Adversary, Moves, Promise, Reveal


class IntervalTrap(Adversary):
    """Two batches of intervals on which First-Fit by left end uses 5m colors, against 3m.

    First-Fit colors [0,1] [1,2] [4,5] [5,6] as 1, 2, 1, 2. Then [1,3] [2,4] [3,5] meet one
    another and both colors. Each interval comes m times. The input is fixed.
    """

    source = "Found by exhaustive search"

    class Params(batchcolor.Params):
        m: int = Field(1, ge=1, le=10**9, description="The copies of each interval.")

    params: Params

    def promise(self) -> Promise:
        return Promise("interval", 2, intervals=True, vertices=7 * self.params.m)

    def play(self, rng: Random) -> Moves:
        for batch in ([(0, 1), (1, 2), (4, 5), (5, 6)], [(1, 3), (2, 4), (3, 5)]):
            yield Reveal(intervals=sorted(batch * self.params.m))
        return None
