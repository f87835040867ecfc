"""Plays the algorithm's side of a solved game."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain

from ..game.classes import CLASSES, ByIntervals
from ..graphs.graph import Graph
from ..graphs.small import Masks, Spans, bits, edges_of, masks_of, two_sides
from .best_ratio import BestRatio
from .components import ComponentModel
from .model import Colored
from .plain import Goal, optimum_of, safe_colorings
from .question import Question
from .search import Paused
from .solving import Solving


class Defense:
    """Keeps to `ratio`, or below the question's colors, on inputs with up to so many `vertices`."""

    def __init__(self, question: Question, steps: int) -> None:
        solving = Solving(question)
        solving.run(steps=steps)
        bracket = solving.bracket
        self._question, self._game = question, bracket.defense
        self.ratio = bracket.upper if isinstance(bracket, BestRatio) else Fraction(0)
        self.vertices = self._game.vertices if self._game else question.vertices or 0
        self._has_intervals = isinstance(CLASSES[question.graph_class].growth, ByIntervals)

    def covers(self, graph: Graph) -> bool:
        if graph.size > self.vertices:
            return False
        most = self._question.optimum
        return (
            most is None or optimum_of(masks_of(graph.size, graph.edges.tolist()), "colors") <= most
        )

    def reply(self, graph: Graph, colors: Sequence[int], batch: int) -> list[int] | None:
        """Colors for the other vertices, which came in this batch. None leaves it to First-Fit."""
        if self._game is None or not self.covers(graph):
            return None
        # An online algorithm takes a batch one vertex at a time.
        is_online = self._game.batches is None
        held: tuple[int, ...] | None = tuple(colors)
        for size in range(len(colors) + 1, graph.size + 1) if is_online else [graph.size]:
            if held is not None:
                try:
                    held = self._hold(graph, size, held, batch)
                except Paused:  # The graph is so sparse that its colorings would fill the memory.
                    return None
        return None if held is None else list(held[len(colors) :])

    def _hold(
        self, graph: Graph, size: int, colors: tuple[int, ...], batch: int
    ) -> tuple[int, ...] | None:
        """The first coloring of so many vertices from which the adversary cannot win."""
        game = self._game
        assert game is not None
        masks = masks_of(size, [edge for edge in graph.edges.tolist() if edge[1] < size])
        shape = _spans(graph, size) if self._has_intervals else masks
        later = game.batches and game.batches - batch
        colorings = safe_colorings(masks, colors, game.goal)
        if later is not None and isinstance(game.search.model, ComponentModel):
            colorings = chain(_one_color_a_side(masks, colors, game.goal), colorings)
        for coloring in colorings:
            if game.search.holds(Colored(shape, coloring), game.vertices - size, later):
                return coloring
        return None


@lru_cache(4)
def defense_for(question: Question, steps: int) -> Defense:
    """A process solves each game once. What a search remembers never changes its answers."""
    return Defense(question, steps)


def _one_color_a_side(
    graph: Masks, colors: tuple[int, ...], goal: Goal
) -> Iterator[tuple[int, ...]]:
    """The colorings that give all new vertices on one side of a component the same color.

    They are few however large the batch is, and one of them usually holds.
    """
    old = len(colors)
    sides = [side >> old << old for sides in two_sides(graph) or () for side in sides]
    merged_into = list(range(len(graph)))
    for number, side in enumerate(filter(None, sides), old):
        for vertex in bits(side):
            merged_into[vertex] = number
    edges = [(merged_into[u], merged_into[v]) for u, v in edges_of(graph)]
    for coloring in safe_colorings(masks_of(max(merged_into, default=-1) + 1, edges), colors, goal):
        yield tuple(coloring[vertex] for vertex in merged_into)


def _spans(graph: Graph, size: int) -> Spans:
    """The first intervals, with their ends in the same order but all distinct."""
    assert graph.intervals is not None
    place = {end: at for at, end in enumerate(graph.intervals[:size].ends_in_order())}
    return tuple((place[vertex, True], place[vertex, False]) for vertex in range(size))
