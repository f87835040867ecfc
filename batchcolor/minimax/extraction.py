"""Writes down the strategy behind a search that the adversary wins."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from ..base.errors import LimitError
from ..game.strategy import Position, Reply, Strategy
from ..graphs.small import Masks, bits, edges_of
from ..proofs.rules import Claim
from ..proofs.strategies import legal_position, open_replies
from . import model
from .components import ComponentModel
from .model import Batches, Colored, Located
from .pattern_search import PatternSearch
from .patterns import Classes, Match, Pattern, as_colorings
from .plain import PlainModel
from .question import Question
from .small_games import SmallGame
from .weakest_wins import WeakestWins
from .windows import WindowAttack

_MOST_LINKS = 1_000_000


class _Node(NamedTuple):
    #: Its place among the finished positions, and the most vertices that it still reveals.
    number: int
    vertices: int


def strategy_of(game: SmallGame | WindowAttack, question: Question) -> Strategy:
    if isinstance(game, WindowAttack):
        rules = question.model_dump(include={"graph_class", "batches", "optimum"})
        positions = game.search.strategy(game.vertices)
        return Strategy(
            **rules, colors=game.search.colors, vertices=game.vertices, positions=positions
        )
    heading = Strategy(
        graph_class=game.graph_class,
        batches=question.batches,
        optimum=question.optimum,
        objective=game.goal.objective,
        colors=game.goal.colors,
        ratio=None if game.goal.colors else str(game.goal.ratio),
        vertices=game.vertices,
        positions=(Position(colors=(), new=1),),
    )
    claim = Claim(heading.model_dump(), game.search.clock.tick)
    writer: _Writer | _PatternWriter
    if isinstance(game.search, PatternSearch):
        writer = _PatternWriter(game.search, claim)
        root = writer.node(writer.match((), ((),), game.vertices).pattern)
    else:
        writer = _Writer(game, claim)
        root = writer.node(game.search.model.start, game.vertices, game.batches)
    # A position is finished after all that it leads to, and is listed before them.
    positions = tuple(
        position.model_copy(
            update={
                "replies": tuple(
                    r.model_copy(update={"next": root.number - r.next}) for r in position.replies
                )
            }
        )
        for position in reversed(writer.finished)
    )
    return heading.model_copy(update={"positions": positions, "vertices": root.vertices})


def _open_replies(
    claim: Claim, position: Position, is_linked: Callable[[tuple[int, ...]], bool]
) -> Iterator[tuple[int, ...]]:
    return open_replies(claim, legal_position(claim, position.model_dump()), is_linked)


class _PatternWriter:
    """Each pattern that the strategy comes to is a position."""

    def __init__(self, search: PatternSearch, claim: Claim) -> None:
        self._search, self._claim = search, claim
        self._nodes: dict[Pattern, _Node] = {}
        self.finished: list[Position] = []

    def match(self, colors: tuple[int, ...], listed: tuple[Classes, ...], vertices: int) -> Match:
        found = self._search.match(colors, as_colorings(listed, self._search.model.most), vertices)
        assert found is not None
        return found

    def node(self, pattern: Pattern) -> _Node:
        if pattern in self._nodes:
            return self._nodes[pattern]
        edges = tuple((neighbor, len(pattern.colors)) for neighbor in pattern.neighbors)
        written = Position(colors=pattern.colors, new=1, edges=edges, colorings=pattern.colorings)
        replies, onward = [], 0
        for reply in _open_replies(self._claim, written, lambda reply: False):
            match = self.match(pattern.colors + reply, pattern.colorings, pattern.vertices - 1)
            child = self.node(match.pattern)
            onward = max(onward, child.vertices)
            replies.append(Reply(colors=reply, next=child.number, vertices=tuple(match.image)))
        node = self._nodes[pattern] = _Node(len(self.finished), 1 + onward)
        self.finished.append(written.model_copy(update={"replies": tuple(replies)}))
        return node


class _Writer:
    def __init__(self, game: SmallGame, claim: Claim) -> None:
        assert isinstance(game.search.model, PlainModel | ComponentModel)
        self._search, self._model, self._claim = game.search, game.search.model, claim
        self._nodes: dict[tuple[model.Position, Batches], _Node] = {}
        self._weakest_wins: dict[tuple[int, int], WeakestWins] = {}
        self._links = 0
        self.finished: list[Position] = []

    def node(self, position: model.Position, vertices: int, batches: Batches) -> _Node:
        node = self._nodes.get((position, batches))
        if node is not None and node.vertices <= vertices:
            return node
        move = self._search.best_move(position, vertices, batches)
        drawn = self._model.draw(position, move)
        written = self._written(drawn)
        left, later = vertices - move.size, batches and batches - 1

        @lru_cache(1)
        def link(reply: tuple[int, ...]) -> tuple[Located, Batches] | None:
            located = self._model.locate(Colored(drawn.shape, drawn.colors + reply))
            return located and self._link(located, left, later, is_whole=len(reply) == move.size)

        replies, onward = [], 0
        for reply in _open_replies(self._claim, written, lambda reply: link(reply) is not None):
            linked = link(reply)
            assert linked is not None
            located, child = linked[0], self.node(linked[0].position, left, linked[1])
            onward = max(onward, child.vertices)
            replies.append(
                Reply(
                    colors=reply,
                    next=child.number,
                    vertices=tuple(located.vertices),
                    mirrored=located.mirrored,
                )
            )
            self._links += 1
            if self._links > _MOST_LINKS:
                raise LimitError(f"the strategy has over {_MOST_LINKS:,} links, too many to save")
        node = self._nodes[position, batches] = _Node(len(self.finished), move.size + onward)
        self.finished.append(written.model_copy(update={"replies": tuple(replies)}))
        return node

    def _link(
        self, located: Located, vertices: int, batches: Batches, is_whole: bool
    ) -> tuple[Located, Batches] | None:
        """The position to go on from, and its batches. For the start of a reply it may be None.

        Components can be left out, so in their model the start of a reply is often enough.
        """
        if not (batches and isinstance(self._model, ComponentModel)):
            return (located, batches) if is_whole else None
        if self._search.wins(located.position, vertices, 1):
            return located, 1
        if (vertices, batches) not in self._weakest_wins:
            wins = partial(self._search.wins, vertices=vertices, batches=batches)
            self._weakest_wins[vertices, batches] = WeakestWins(wins)
        weakest_wins = self._weakest_wins[vertices, batches]
        if is_whole and weakest_wins.find(located) is None:
            weakest_wins.add(located.position)
        return (found, batches) if (found := weakest_wins.find(located)) else None

    def _written(self, drawn: Colored) -> Position:
        shape, colors = drawn
        new = len(shape) - len(colors)
        if self._claim.has_intervals:
            return Position(colors=colors, new=new, intervals=shape)
        symmetries = tuple(_symmetries(shape, len(colors)))
        return Position(colors=colors, new=new, edges=tuple(edges_of(shape)), symmetries=symmetries)


def _symmetries(graph: Masks, old: int) -> Iterator[tuple[int, ...]]:
    """The swaps of two new vertices in a row, or of two such pairs, that change nothing."""
    for width in (1, 2):
        for first in range(old, len(graph) - 2 * width + 1):
            image = list(range(len(graph)))
            middle, last = first + width, first + 2 * width
            image[first:last] = image[middle:last] + image[first:middle]
            is_kept = all(
                sum(1 << image[u] for u in bits(graph[v])) == graph[image[v]] for v in image
            )
            # Two pairs of twins are already swapped by the swaps of single vertices.
            if is_kept and (width == 1 or graph[first] >> first + 1 & 1):
                yield tuple(vertex - old for vertex in image[old:])
