"""The solved strategies that come with batchcolor. `make puzzles` makes their files."""

from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args

from pydantic import Field

import batchcolor
from batchcolor.base.textfile import read_json
from batchcolor.game.strategy import Strategy
from batchcolor.game.theorems import Scope

from ._following import Following

Name = Literal["forest-8", "bipartite-7", "interval-8", "any-7", "bipartite-18", "forest-32"]


class Puzzle(Following):
    """With 8 vertices in two batches, can you keep to 3 colors? It plays perfectly.

    No algorithm can keep below these colors, and with one vertex fewer some algorithm could.
    `forest-8` and `bipartite-7` force 4 colors in two batches, and `interval-8` does in three.
    `bipartite-18` and `forest-32` force 6 in three batches. Two colors would do for each of those.
    `any-7` forces 5 in two batches, where three would do.
    """

    bound = "at least the colors of the chosen game"
    source = "Found by `batchcolor solve`"

    class Params(batchcolor.Params):
        game: Name = Field("forest-8", description="Its class, and its most vertices.")

    params: Params

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self.strategy = _shipped(self.params.game)

    @classmethod
    def settings(cls, scope: Scope) -> list[dict[str, Any]]:
        return [{"game": name} for name in get_args(Name)]


@cache
def _shipped(name: str) -> Strategy:
    return Strategy.read(read_json(Path(__file__).with_name("puzzles") / f"{name}.json"))
