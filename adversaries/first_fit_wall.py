"""The worst inputs for First-Fit on intervals."""

from pathlib import Path
from random import Random
from typing import Any

from pydantic import Field

import batchcolor
from batchcolor import Adversary, Moves, Promise, Reveal
from batchcolor.base.textfile import read_json
from batchcolor.game.theorems import Scope, up_to
from batchcolor.minimax.any_size import walls

from ._cutting import Batches, even_stops


class FirstFitWall(Adversary):
    """Intervals on which First-Fit uses 4, 7, 11 and 15 colors, where 2, 3, 4 and 5 would do.

    Each interval comes after one of every lower color that it meets. No input is worse for these
    ω, as `batchcolor solve --algorithm first-fit` proves. Each further ω adds three colors, which
    is not the worst in the long run. The input is fixed, and other algorithms may do better.
    """

    source = "Found by exhaustive search"

    class Params(batchcolor.Params):
        omega: int = Field(4, ge=1, le=50, description="The largest clique.")
        batches: Batches | None = Field(None, description="By default, one interval a batch.")

    params: Params

    def stored(self) -> tuple[walls.Wall, int]:
        """The worst input for the nearest ω that has one, and what is missing from there."""
        worst = read_json(Path(__file__).with_name("first_fit_walls.json"))
        omega = min(self.params.omega, len(worst))
        return tuple(worst[omega - 1]), self.params.omega - omega

    def promise(self) -> Promise:
        wall, more = self.stored()
        size = 4**more * len(wall) // 2 + 4 * (4**more - 1) // 3
        return Promise("interval", self.params.batches or size, intervals=True, vertices=size)

    def play(self, rng: Random) -> Moves:
        spans = [(lo, hi) for _, lo, hi in walls.intervals_of(walls.taller(*self.stored()))]
        stops = even_stops(len(spans), self.params.batches or len(spans))
        for start, stop in zip([0, *stops], stops, strict=False):
            yield Reveal(intervals=spans[start:stop])
        return None

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        """For a hunt to start from."""
        return [{"omega": omega} for omega in up_to(scope.most_optimum, 5)]
