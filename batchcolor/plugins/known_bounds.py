"""The best that the built-in players' theorems give for a kind of game, from each side.

Other plugins are left out: nobody has checked their theorems, and these bounds are printed as true.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from ..game.classes import CLASSES
from ..game.documents import label
from ..game.rules import Promise, Role
from ..game.theorems import Forced, Guarantee, ProvingAdversary, ProvingAlgorithm, Scope
from . import registry

_QUICK_VERTICES = 700


@dataclass(frozen=True)
class Known:
    """One side of a bracket, and the player that proves it."""

    #: A number of colors, a ratio or a number of vertices. Only a limit can be `math.inf`.
    value: Any
    #: As the command line takes it.
    player: str
    statement: str
    source: str | None
    #: The most that an adversary reveals; None for an algorithm.
    vertices: int | None = None


@dataclass(frozen=True)
class Setting:
    """An adversary with values for its parameters."""

    name: str
    params: dict[str, Any]
    adversary: ProvingAdversary
    promise: Promise
    forced: Forced

    @property
    def ratio(self) -> Fraction:
        return self.forced.ratio or Fraction(self.forced.colors or 0, self.forced.optimum)

    def known(self, value: Any) -> Known:
        player, forced = label(self.name, self.params), self.forced
        source, vertices = self.adversary.source, self.promise.vertices
        return Known(value, player, forced.text, source, vertices)


def colors_kept(scope: Scope) -> Known | None:
    """The fewest colors that an algorithm keeps to on every input."""
    scope = replace(scope, objective="colors")
    found = [
        Known(math.floor(_cost(bound, scope.most_optimum or 0)), name, bound.text, kind.source)
        for name, kind, bound in _guarantees(scope)
        if scope.most_optimum or not bound.times_optimum
    ]
    return min(found, key=lambda known: known.value, default=None)


def vertices_withstood(scope: Scope, colors: int) -> Known | None:
    """The most vertices on which an algorithm keeps below so many colors; `math.inf` for any."""
    if (kept := colors_kept(scope)) and kept.value < colors:
        return replace(kept, value=scope.vertices or math.inf)

    def fails(vertices: int) -> bool:
        kept = colors_kept(replace(scope, vertices=vertices))
        return kept is None or kept.value >= colors

    # Forests, the easiest class that has any theorem by size, take 2^(c−1) vertices.
    most = bisect_left(range(1, scope.vertices or 2 ** min(colors, 62)), True, key=fails)
    kept = colors_kept(replace(scope, vertices=most)) if most else None
    return kept and replace(kept, value=most)


def ratio_kept(scope: Scope) -> Known | None:
    """The least ratio that an algorithm keeps to on every input."""
    found = [
        Known(ratio, name, bound.text, kind.source)
        for name, kind, bound in _guarantees(scope)
        if (ratio := _worst_ratio(kind, bound, scope)) is not None
    ]
    return min(found, key=lambda known: known.value, default=None)


def colors_forced(scope: Scope) -> Known | None:
    """The most colors that a theorem forces, with the fewest vertices."""
    fitting = _by_theorem(replace(scope, objective="colors"))
    return _highest([s.known(s.forced.colors) for s in fitting if s.forced.colors])


def vertices_enough(scope: Scope, colors: int) -> Known | None:
    """The fewest vertices with which a theorem forces so many colors."""
    fitting = _by_theorem(replace(scope, objective="colors"))
    found = [s.known(s.promise.vertices) for s in fitting if (s.forced.colors or 0) >= colors]
    return min(found, key=lambda known: known.value, default=None)


def ratio_forced(scope: Scope) -> Known | None:
    """The highest ratio that an adversary forces, with the fewest vertices."""
    return _highest([setting.known(setting.ratio) for setting in settings(scope)])


def ratio_approached(scope: Scope) -> Known | None:
    """The highest ratio that a theorem forces, or that it tends to as its adversary grows."""

    def tends_to(setting: Setting) -> float | Fraction:
        limit = None if scope.vertices else setting.adversary.limit(scope)
        return max(setting.ratio, limit or 0)

    def rank(setting: Setting) -> tuple[float | Fraction, bool, Fraction, int]:
        """Among equals, the one that comes closest in a game that is quick to play."""
        size = setting.promise.vertices
        return tends_to(setting), size <= _QUICK_VERTICES, setting.ratio, -size

    best = max(_by_theorem(scope), key=rank, default=None)
    return best.known(tends_to(best)) if best else None


def settings(scope: Scope) -> Iterator[Setting]:
    """The adversaries that keep within a scope and force something for its objective.

    A bound for batches holds online too, and a bound for shown intervals holds for hidden ones:
    there the algorithm sees even less.
    """
    for name, kind in _built_in("adversary", ProvingAdversary):
        for params in kind.settings(scope) if kind.objective == scope.objective else ():
            adversary = kind(**params)
            promise, forced = adversary.promise(), adversary.lower_bound()
            if (
                CLASSES[promise.graph_class].lies_in(scope.graph_class)
                and (promise.intervals or not scope.shows_intervals)
                and promise.k <= (scope.batches or math.inf)
                and promise.vertices <= (scope.vertices or math.inf)
                and forced.optimum <= (scope.optimum or math.inf)
            ):
                yield Setting(name, params, adversary, promise, forced)


def _by_theorem(scope: Scope) -> Iterator[Setting]:
    return (setting for setting in settings(scope) if setting.forced.evidence == "theorem")


def _highest(found: list[Known]) -> Known | None:
    return min(found, key=lambda known: (-known.value, known.vertices), default=None)


def _built_in(role: Role, base: type) -> Iterator[tuple[str, Any]]:
    for name in registry.names(role):
        if registry.is_built_in(role, name):
            kind = registry.load(role, name)
            if isinstance(kind, type) and issubclass(kind, base):
                yield name, kind


def _guarantees(scope: Scope) -> Iterator[tuple[str, type[ProvingAlgorithm], Guarantee]]:
    """Of the algorithms whose needs are met, if they are told all that is true of the inputs."""
    classes = [name for name in CLASSES if scope.lies_in(name)]
    told = [Promise(name, scope.most_batches, scope.shows_intervals).told() for name in classes]
    algorithms = _built_in("algorithm", ProvingAlgorithm)
    # Of two with one bound, the one that is made for just so many batches comes first.
    for name, kind in sorted(algorithms, key=lambda named: named[1].needs.max_k or math.inf):
        if any(kind.needs.unmet(rules) is None for rules in told) and (
            bound := kind.upper_bound(scope)
        ):
            yield name, kind, bound


def _cost(bound: Guarantee, optimum: int) -> int | Fraction:
    return bound.constant + bound.times_optimum * optimum


def _worst_ratio(kind: type[ProvingAlgorithm], bound: Guarantee, scope: Scope) -> Fraction | None:
    if scope.objective == "sum" or scope.most_optimum is None:
        return Fraction(bound.times_optimum + max(bound.constant, 0))
    # An input with a smaller optimum lies in a smaller scope, where the theorem may say more.
    return max(
        Fraction(
            math.floor(_cost(kind.upper_bound(replace(scope, optimum=optimum)) or bound, optimum)),
            optimum,
        )
        for optimum in range(1, scope.most_optimum + 1)
    )
