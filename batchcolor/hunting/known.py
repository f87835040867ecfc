"""The built-in adversaries under a hunt's rules: their lower bounds, and games to start from."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..engine.match import Match
from ..game.classes import CLASSES
from ..game.players import Adversary
from ..game.theorems import Scope
from ..plugins import known_bounds, registry
from ..requests.game_request import GameRequest
from ..requests.specs import Spec
from ..requests.venue import Venue
from .inputs import Input
from .result import KnownBound
from .scoreboard import Scoreboard
from .shrinking import shrink
from .space import Space
from .trials import Terms, Trial

#: No adversary is played with more vertices, or quoted unless the hunt itself allows them.
_MOST_VERTICES = 700
#: A game may be this many times too large, and still be worth shrinking.
_SHRINKS_BY = 8


def _scope(space: Space, terms: Terms, vertices: int) -> Scope:
    batches = None if space.online else space.batches
    return Scope(space.name, batches, terms.objective, terms.most_colors, vertices)


def lower_bounds(space: Space, terms: Terms) -> list[KnownBound]:
    """The best bound within the hunt's vertices; and the best of any size, if that is higher."""
    bounds: list[KnownBound] = []
    for vertices in (space.vertices, _MOST_VERTICES):
        best = known_bounds.ratio_forced(_scope(space, terms, vertices))
        if best and best.vertices and float(best.value) > (bounds[-1].ratio if bounds else 1):
            ratio = float(best.value)
            bounds.append(KnownBound(adversary=best.player, ratio=ratio, vertices=best.vertices))
    return bounds


def play_adversaries(board: Scoreboard, going: Callable[[], bool]) -> None:
    """Play the algorithm against each, and then shrink those games: some have too many vertices."""
    space = board.space
    games: list[Trial] = []
    for adversary in sorted(
        _adversaries(space, board.plan.terms), key=lambda a: a.promise().vertices
    ):
        games += _follow(adversary, board, going, backwards=False)
        if _is_online(adversary) and not space.online:
            games += _follow(adversary, board, going, backwards=True)
    for game in sorted(games, key=lambda game: game.badness, reverse=True):
        if game.ratio >= board.ratio:
            shrink(game, space, board.play, going, thorough=False)


def _adversaries(space: Space, terms: Terms) -> Iterator[Adversary]:
    """Of each that offers `settings`: the strongest one that plays online, and in batches."""
    most = min(_SHRINKS_BY * space.vertices, _MOST_VERTICES)
    scope = _scope(space, terms, most)
    for name in registry.names("adversary"):
        kind = registry.load("adversary", name) if registry.is_built_in("adversary", name) else None
        if kind is None or not hasattr(kind, "settings"):
            continue
        strongest = {}
        for params in [*kind.settings(scope), *kind.settings(replace(scope, batches=None))]:
            promise = (adversary := kind(**params)).promise()
            if _is_online(adversary):
                fits = promise.vertices <= space.vertices
            else:
                fits = promise.vertices <= most and _fits_batches(adversary, space)
            shows_enough = promise.intervals or not space.has_intervals
            if fits and shows_enough and CLASSES[promise.graph_class].lies_in(space.name):
                strongest[_is_online(adversary)] = adversary
        yield from strongest.values()


def _fits_batches(adversary: Adversary, space: Space) -> bool:
    return space.online or (adversary.promise().k or math.inf) <= space.batches


def _is_online(adversary: Adversary) -> bool:
    promise = adversary.promise()
    return promise.k == promise.vertices


def _follow(
    adversary: Adversary, scores: Scoreboard, going: Callable[[], bool], backwards: bool
) -> Iterator[Trial]:
    """Play the adversary, and learn the colors of each batch from a game on the input so far.

    An adversary with too many batches has them packed into one, in order or `backwards`. That
    works on an algorithm that takes a batch vertex by vertex. On another the game may break off.
    """
    space = scores.space
    referee = Match(GameRequest(adversary=Spec(target=adversary), seed=0), Venue()).referee
    packed = space.online or backwards or not _fits_batches(adversary, space)
    trial = None
    referee.advance()
    while referee.batch is not None and going():
        board = referee.board
        graph, batches = (
            board.graph(),
            [1] * board.size if packed else board.batch_numbers().tolist(),
        )
        if space.has_intervals:
            assert graph.intervals is not None
            hunted = Input(tuple(batches), (), tuple(graph.intervals.tolist()))
        else:
            hunted = Input(tuple(batches), tuple(map(tuple, graph.edges.tolist())))
        hunted = hunted.arranged(reversed(range(len(hunted))) if backwards else None).ranked()
        if not (space.in_class(hunted) and (latest := scores.play([hunted])[0]).colors):
            break
        trial = latest
        colors = trial.colors[::-1] if backwards else trial.colors
        if colors[: len(board.colors)] != board.colors.tolist():
            break
        referee.accept(colors[len(board.colors) :])
        referee.advance()
    if trial is not None:
        yield trial
