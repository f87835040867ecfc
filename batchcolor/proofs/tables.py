"""A defense can be a table of safe positions, each with the vertices and batches still to come.

Every move from one must have a reply that is safe again. An online table also serves in batches.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cache
from typing import Any

from .rules import Claim, Json, require


class Table(ABC):
    start: Any

    def __init__(self, claim: Claim) -> None:
        self.claim, self.key = claim, cache(self.copy_of)
        self.safe: dict[tuple[Any, int | None], int] = {}

    @abstractmethod
    def moves(self, position: Any, left: int, batches: int | None) -> Iterator[tuple[int, Any]]:
        """For each batch, its size and the positions that the algorithm can go to."""

    @abstractmethod
    def at_stake(self, position: Any, left: int, batches: int | None) -> list[Any]:
        """What must be in the table, for a position to be safe."""

    @abstractmethod
    def copy_of(self, position: Any) -> Any:
        """As the table lists it. Which copy that is decides only how long the table must be."""

    def lacks(self, position: Any, left: int, batches: int | None) -> list[Any]:
        self.claim.tick()
        needed = self.at_stake(position, left, batches) if left and batches != 0 else []
        return [key for key in map(self.key, needed) if self.safe.get((key, batches), 0) < left]

    def check(self, defense: Json) -> str:
        claim, batches = self.claim, None if defense["online"] else self.claim.batches
        self.safe = {(frozen(position), k): left for left, k, position in defense["positions"]}
        require(not self.lacks(self.start, claim.vertices, batches), "it has no start")
        for at, ((position, batches), left) in enumerate(self.safe.items()):
            for size, replies in self.moves(position, left, batches):
                later = left - size, batches and batches - 1
                is_answered = any(not self.lacks(reply, *later) for reply in replies)
                require(is_answered, f"position {at} has no safe reply to a batch of {size}")
        return f"each move has a safe reply, in all {len(self.safe):,} positions"


def frozen(value: Any) -> Any:
    return tuple(map(frozen, value)) if isinstance(value, list | tuple) else value
