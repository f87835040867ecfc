"""Depth-first minimax, which remembers for each position what is known of its worth."""

import math
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..base.clock import search_time
from .model import Batches, Colored, Model, Move, Position

#: More vertices than any search is allowed.
NEVER = 10**6
#: Among so many replies, one that a hint speaks for is tried first.
_HINTED_REPLIES = 30


class Paused(Exception):
    """The steps or the time for this attempt are used up. What was proved is kept."""


class Clock:
    """Counts steps, which are the same on any machine, and looks at the time now and then."""

    def __init__(self) -> None:
        self.steps = 0
        #: The end of the whole search, in time and in steps; and the end of one attempt.
        self.deadline = self.most_steps = self.pause_at = math.inf
        self.now_and_then: Callable[[], None] = lambda: None

    def tick(self) -> None:
        self.steps += 1
        if self.steps % 64 == 0:
            self.check()

    def check(self) -> None:
        self.now_and_then()
        if self.steps >= min(self.pause_at, self.most_steps) or search_time() > self.deadline:
            raise Paused


class Worth(NamedTuple):
    """The adversary loses with fewer than `lower` more vertices, and wins with `upper`."""

    lower: int = 0
    upper: int = NEVER
    #: The steps that it took to learn this.
    steps: int = 0
    #: One that wins with `upper`, if it is remembered.
    move: Move | None = None


_UNKNOWN = Worth()


class Search:
    def __init__(self, model: Model, clock: Clock, most_positions: int) -> None:
        self.model, self.clock, self._most_positions = model, clock, most_positions
        self.known: dict[tuple[Position, Batches], Worth] = {}
        #: What is said of positions but not believed: the vertices that the adversary needs.
        self.hints: dict[tuple[Position, Batches], int] = {}
        self.on_learning: Callable[[Position, Batches, Worth], None] = lambda *learned: None

    def wins(self, position: Position, vertices: int, batches: Batches) -> bool:
        """Whether the adversary reaches its goal with so many more vertices and batches."""
        if vertices <= 0 or batches == 0:
            return False
        worth = self.known.get((position, batches), _UNKNOWN)
        if not worth.lower <= vertices < worth.upper:
            return vertices >= worth.upper
        if vertices < self.model.at_least(position, batches):
            return False
        if self._is_implied(position, vertices):
            self.learn(position, batches, worth._replace(upper=vertices, move=None))
            return True
        began = self.clock.steps
        move = next(self._winning_moves(position, vertices, batches), None)
        worth = worth._replace(steps=worth.steps + self.clock.steps - began)
        worth = (
            worth._replace(upper=vertices, move=move)
            if move
            else worth._replace(lower=vertices + 1)
        )
        self.learn(position, batches, worth)
        self.on_learning(position, batches, worth)
        return move is not None

    def _is_implied(self, position: Position, vertices: int) -> bool:
        """Whether a win follows from those in other positions. Only a subclass can tell."""
        return False

    def best_move(self, position: Position, vertices: int, batches: Batches) -> Move:
        """For a position that `wins`."""
        worth = self.known.get((position, batches), _UNKNOWN)
        if worth.move is not None and worth.upper <= vertices:
            return worth.move
        return next(self._winning_moves(position, min(vertices, worth.upper), batches))

    def holds(self, graph: Colored, vertices: int, batches: Batches) -> bool:
        """Whether the algorithm is safe once it has colored this graph."""
        located = self.model.locate(graph)
        assert located is not None
        return not self.wins(located.position, vertices, batches)

    def _winning_moves(self, position: Position, vertices: int, batches: Batches) -> Iterator[Move]:
        later = batches and batches - 1
        for move in self.model.moves(position, vertices, batches):
            self.clock.tick()
            left = vertices - move.size
            replies = self.model.replies(position, move, left, later)
            if (position, batches) in self.hints:
                first = list(islice(replies, _HINTED_REPLIES))
                first.sort(key=lambda reply: self.hints.get((reply, later), 0) <= left)
                replies = chain(first, replies)
            for reply in replies:
                self.clock.tick()
                if not self.wins(reply, left, later):
                    break
            else:
                yield move

    def learn(self, position: Position, batches: Batches, worth: Worth) -> None:
        if len(self.known) >= self._most_positions:
            self._forget_the_cheaper_half()
        self.known[position, batches] = worth

    def _forget_the_cheaper_half(self) -> None:
        steps = sorted(worth.steps for worth in self.known.values())
        self.known = {k: w for k, w in self.known.items() if w.steps > steps[len(steps) // 2]}
