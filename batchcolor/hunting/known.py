"""The built-in adversaries under a hunt's rules: their lower bounds, and games to start from."""

import itertools
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

from ..engine.match import Match
from ..engine.scoring import score, theorem_ratios
from ..game.batch import Batch
from ..game.classes import CLASSES
from ..game.documents import label
from ..game.players import Adversary
from ..game.rules import Promise
from ..game.view import View
from ..graphs.greedy import first_fit
from ..offline.solver import solve
from ..plugins import registry
from ..requests.game_request import GameRequest
from ..requests.specs import Spec
from ..requests.venue import Venue
from .inputs import Input
from .result import KnownBound
from .shrinking import Play
from .space import Space
from .trials import Terms, Trial

#: No adversary is set up for more vertices than this, unless the hunt itself allows them.
_MOST_VERTICES = 700
#: A game may be this many times too large, and still be worth shrinking.
_SHRINKS_BY = 8
#: What is added to the least value of a parameter, in search of the strongest setting.
_STEPS = (*range(10), 12, 15, 20, 30)


@dataclass(frozen=True)
class Setting:
    """A built-in adversary that proves a bound, with values for its parameters."""

    name: str
    params: dict[str, Any]
    adversary: Adversary
    promise: Promise


#: For each such adversary, its settings that are small enough to play.
Families: TypeAlias = list[list[Setting]]


def families() -> Families:
    """An adversary with a parameter that has choices gives one family for each."""
    found = []
    for name in registry.names("adversary"):
        kind = registry.load("adversary", name) if registry.is_built_in("adversary", name) else None
        if (
            kind is None
            or not kind.bound
            or (schema := kind.Params.model_json_schema()).get("required")
        ):
            continue
        fields = schema["properties"]
        least = {key: field["minimum"] for key, field in fields.items() if "minimum" in field}
        choices = [
            [(key, value) for value in f["enum"]] for key, f in fields.items() if "enum" in f
        ]
        found += [list(_playable(name, kind, least, dict(c))) for c in itertools.product(*choices)]
    return found


def _playable(
    name: str, kind: Any, least: dict[str, int], chosen: dict[str, Any]
) -> Iterator[Setting]:
    too_large: list[tuple[int, ...]] = []
    for steps in itertools.product(_STEPS, repeat=len(least)):
        if not any(all(map(operator.ge, steps, other)) for other in too_large):
            params = chosen | dict(
                zip(least, map(operator.add, least.values(), steps), strict=True)
            )
            adversary = kind(**params)
            if (promise := adversary.promise()).vertices <= _MOST_VERTICES:
                yield Setting(name, params, adversary, promise)
            else:
                too_large.append(steps)


def _strongest(family: list[Setting]) -> list[Setting]:
    """Those that no other exceeds in every parameter."""
    values = [tuple(setting.params.values()) for setting in family]
    return [
        setting
        for setting, own in zip(family, values, strict=True)
        if not any(other != own and all(map(operator.ge, other, own)) for other in values)
    ]


def _fits_class(promise: Promise, space: Space) -> bool:
    shows_enough = promise.intervals or not space.has_intervals
    return shows_enough and CLASSES[promise.graph_class].lies_in(space.name)


def _fits_batches(promise: Promise, space: Space) -> bool:
    """A bound for batches holds online too, where the algorithm sees even less."""
    return space.online or (promise.k is not None and promise.k <= space.batches)


def lower_bounds(families: Families, space: Space, terms: Terms) -> list[KnownBound]:
    """The best bound within the hunt's vertices; and the best of any size, if that is higher."""
    bounds: list[KnownBound] = []
    for family, most in itertools.product(families, (space.vertices, _MOST_VERTICES)):
        fitting = [
            setting
            for setting in family
            if setting.adversary.objective == terms.objective
            and setting.promise.vertices <= most
            and _fits_class(setting.promise, space)
            and _fits_batches(setting.promise, space)
        ]
        # A setting whose optimum is too large gives way to the next weaker ones.
        while strongest := _strongest(fitting):
            found = [_bound(setting, terms) for setting in strongest]
            bounds += filter(None, found)
            if all(found):
                break
            fitting = [setting for setting in fitting if setting not in strongest]
    bounds.sort(key=lambda bound: (-bound.ratio, bound.vertices))
    within = [bound for bound in bounds if bound.vertices <= space.vertices][:1]
    return within + [bound for bound in bounds[:1] if bound not in within]


def _greedy(batch: Batch, view: View) -> list[int]:
    return first_fit(batch.graph.neighbor_lists(), range(len(batch.vertices)), batch.forbidden)


def _bound(setting: Setting, terms: Terms) -> KnownBound | None:
    """An adversary states its bound about a finished game, so it gets to play one."""
    request = GameRequest(
        adversary=Spec(target=setting.adversary), algorithm=Spec(target=_greedy), seed=0
    )
    played = Match(request, Venue()).run()
    if terms.most_colors is not None and solve(played.graph, "colors").upper > terms.most_colors:
        return None
    forced, _ = theorem_ratios(score(played, 0).game.result, terms.objective)
    if forced is None or forced <= 1:
        return None
    name = label(setting.name, setting.params)
    return KnownBound(adversary=name, ratio=forced, vertices=setting.promise.vertices)


def games(
    families: Families, space: Space, play: Play, going: Callable[[], bool]
) -> Iterator[Trial]:
    """The algorithm's games against the adversaries. Some have too many vertices as they are."""
    for family in families:
        family = [setting for setting in family if _fits_class(setting.promise, space)]
        in_batches = [
            setting
            for setting in family
            if _fits_batches(setting.promise, space)
            and not _is_online(setting)
            and setting.promise.vertices <= _SHRINKS_BY * space.vertices
        ]
        online = [s for s in family if _is_online(s) and s.promise.vertices <= space.vertices]
        for setting in _strongest(in_batches) + _strongest(online):
            yield from _follow(setting, space, play, going, backwards=False)
            if _is_online(setting) and not space.online:
                yield from _follow(setting, space, play, going, backwards=True)


def _is_online(setting: Setting) -> bool:
    return setting.promise.k == setting.promise.vertices


def _follow(
    setting: Setting, space: Space, play: Play, going: Callable[[], bool], backwards: bool
) -> Iterator[Trial]:
    """Play the adversary, and learn the colors of each batch from a game on the input so far.

    An adversary with too many batches has them packed into one, in order or `backwards`. That
    works on an algorithm that takes a batch vertex by vertex. On another the game may break off.
    """
    referee = Match(GameRequest(adversary=Spec(target=setting.adversary), seed=0), Venue()).referee
    packed = space.online or backwards or not _fits_batches(setting.promise, space)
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
        hunted = hunted.arranged(reversed(range(len(hunted))) if backwards else None)
        if not (space.in_class(hunted) and (latest := play([hunted])[0]).colors):
            break
        trial = latest
        colors = trial.colors[::-1] if backwards else trial.colors
        if colors[: len(board.colors)] != tuple(board.colors.tolist()):
            break
        referee.accept(colors[len(board.colors) :])
        referee.advance()
    if trial is not None:
        yield trial
