"""The puzzles that come with batchcolor. `make puzzles` makes the files of the strategies."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from random import Random
from typing import TYPE_CHECKING, Any, Literal, get_args

from pydantic import Field

import batchcolor
from batchcolor import Claim, Moves, Outcome, Promise
from batchcolor.base.textfile import read_json
from batchcolor.game.strategy import Strategy
from batchcolor.game.theorems import Scope

from ._following import Following

if TYPE_CHECKING:
    from batchcolor.minimax.traps import Trap

#: Those that nobody can win, and those that right play wins.
Name = Literal["forest-8", "bipartite-7", "interval-8", "any-7", "bipartite-18", "forest-32"]
Winnable = Literal["forest-16", "bipartite-6", "interval-9", "bipartite-10", "bipartite-17"]


class Puzzle(Following):
    """With 8 vertices in two batches, can you keep to 3 colors? It plays perfectly.

    In six games no algorithm can keep below the colors, and with one vertex fewer some could.
    `forest-8` and `bipartite-7` force 4 colors in two batches, and `interval-8` does in three.
    `bipartite-18` and `forest-32` force 6 in three batches. Two colors would do for each of those.
    `any-7` forces 5 in two batches, where three would do.

    In five more, right play keeps to the goal and First-Fit does not. The adversary punishes every
    mistake that can be punished. The goal is 3 colors in `bipartite-6` and `interval-9`, and 4 in
    `forest-16`, in two batches; 4 in `bipartite-10`, online; and 5 in `bipartite-17`, in three.
    """

    bound = "at least the colors of the chosen game, if that cannot be won"
    source = "Found by `batchcolor solve`"

    class Params(batchcolor.Params):
        game: Literal[Name, Winnable] = Field(
            "forest-8", description="Its class, and its most vertices."
        )

    params: Params

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._trap = None
        if self.params.game in get_args(Winnable):
            from ._traps import TRAPS  # It loads the search.

            self._trap = TRAPS[self.params.game]
        else:
            self.strategy = _shipped(self.params.game)

    def puzzle(self) -> "Strategy | Trap":
        """For the review of an ended game."""
        return self._trap or self.strategy

    def promise(self) -> Promise:
        return self._trap.promise if self._trap else super().promise()

    def play(self, rng: Random) -> Moves:
        return self._trap.play() if self._trap else super().play(rng)

    def claims(self, outcome: Outcome) -> Iterator[Claim]:
        return iter(()) if self._trap else super().claims(outcome)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"game": name} for name in get_args(Name)]


@cache
def _shipped(name: str) -> Strategy:
    return Strategy.read(read_json(Path(__file__).with_name("puzzles") / f"{name}.json"))
