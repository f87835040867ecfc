"""What the search needs to know of a game. Each model has its own shortcuts, and its reasons."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Protocol, TypeAlias

#: Nested tuples of integers, equal for two states of play only if they are worth the same.
Position: TypeAlias = Any
#: The batches that are left; None online.
Batches: TypeAlias = int | None


class Colored(NamedTuple):
    """A small graph whose first vertices have colors. Any others are the batch to be colored."""

    #: `Masks`, or `Spans` with the ends 0, 1, 2, ….
    shape: Any
    colors: tuple[int, ...]


class Move(NamedTuple):
    size: int
    #: The batch, in the model's own terms.
    batch: Any


class Located(NamedTuple):
    position: Position
    #: For each vertex that the model draws for the position, the vertex that it stands for.
    vertices: list[int]
    #: Whether the drawn intervals run the other way.
    mirrored: bool = False


class Model(Protocol):
    start: Position

    def at_least(self, position: Position, batches: Batches) -> float:
        """A lower bound on the vertices that the adversary still needs."""

    def moves(self, position: Position, vertices: int, batches: Batches) -> Iterator[Move]:
        """If any batch wins with so many vertices in all, one of these does."""

    def replies(
        self, position: Position, move: Move, vertices: int, batches: Batches
    ) -> Iterator[Position]:
        """Where the algorithm can go without losing at once, its most promising reply first.

        `vertices` and `batches` are what is left after the move.
        """

    def locate(self, graph: Colored) -> Located | None:
        """The position of a graph; if some vertices have no color, that of a part, or None."""
