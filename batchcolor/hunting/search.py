"""The search for a bad input, and the shrinking of the one found."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from .inputs import Input
from .mutations import Mutator

#: Games without progress after which the search first starts afresh. It doubles each time.
_PATIENCE = 4000


@dataclass(frozen=True)
class Trial:
    """How the algorithm did on an input. One that was not scored exactly has cost 0."""

    input: Input
    cost: int = 0
    optimum: int = 1
    colors: tuple[int, ...] = ()
    #: The kind of failure, if it forfeited.
    forfeit: str | None = None

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.cost, self.optimum)

    @property
    def badness(self) -> tuple[bool, Fraction, int]:
        return self.forfeit is not None, self.ratio, -len(self.input)


Judge = Callable[[Input], Trial]


def search(mutator: Mutator, judge: Judge, going: Callable[[], bool]) -> Trial:
    """The worst trial found.

    The ratio alone is a poor guide: the way from 3/2 to 5/3 leads through 4/3. So the costliest
    input is kept for each pair of size and optimum, as in MAP-Elites, and all of them breed.
    """
    rng, worst = mutator.rng, judge(mutator.fresh())
    elites: dict[tuple[int, int], Trial] = {}
    cells: list[tuple[int, int]] = []
    stale, patience = 0, _PATIENCE
    while worst.forfeit is None and going():
        if len(cells) < 3 or rng.random() < 0.02:
            trial = judge(mutator.fresh())
        else:
            parent = max((elites[cell] for cell in rng.choices(cells, k=3)), key=_promise)
            trial = judge(
                mutator.mutate(parent.input, parent.colors, elites[rng.choice(cells)].input)
            )
        worst = max(worst, trial, key=lambda trial: trial.badness)
        stale += 1
        if trial.cost:
            rival = elites.get(cell := (len(trial.input), trial.optimum))
            if rival is None:
                cells.append(cell)
            if rival is None or trial.cost > rival.cost:
                elites[cell], stale = trial, 0
            elif trial.cost == rival.cost and (
                _pressure(trial) >= _pressure(rival) or rng.random() < 0.05
            ):
                elites[cell] = trial
        if stale > patience:
            elites, cells, stale, patience = {}, [], 0, 2 * patience
    return worst


def _promise(trial: Trial) -> float:
    """The ratio that one more unit of cost would bring. An optimum of 1 means no edges."""
    return (trial.cost + 1) / trial.optimum if trial.optimum > 1 else 0


def _pressure(trial: Trial) -> int:
    """Among inputs of equal cost, those with more high colors are nearer to a higher one."""
    return sum(trial.colors)


def shrink(worst: Trial, judge: Judge, going: Callable[[], bool]) -> Trial:
    """Simplify the input for as long as it forfeits in the same way, or its ratio does not fall."""
    while True:
        for simpler in _simpler(worst.input):
            if not going():
                return worst
            trial = judge(simpler)
            if trial.forfeit == worst.forfeit and trial.ratio >= worst.ratio:
                worst = trial
                break
        else:
            return worst


def _simpler(old: Input) -> Iterator[Input]:
    """Each is smaller in vertices, or else in edges, batch numbers, open ends or lengths."""
    count, everyone = len(old), range(len(old))
    for width in (count // 2, count // 4):
        for start in range(0, count, width) if width > 1 else ():
            yield old.without(*range(start, start + width))
    if count > 1:
        yield from (old.without(vertex) for vertex in reversed(everyone))
    for edge in sorted(old.edges):
        yield Input(old.vertices, old.edges - {edge})
    for batch in sorted({vertex.batch for vertex in old.vertices} - {1}):
        earlier = [v._replace(batch=v.batch - (v.batch >= batch)) for v in old.vertices]
        yield Input(tuple(earlier), old.edges)
    for at, vertex in enumerate(old.vertices):
        if vertex.closed != "both":
            yield old.with_vertex(at, vertex._replace(closed="both"))
        elif vertex.hi - vertex.lo > 1:
            for shorter in (vertex._replace(lo=vertex.lo + 1), vertex._replace(hi=vertex.hi - 1)):
                yield old.with_vertex(at, shorter).arranged(everyone)
    if count > 2:
        yield from (old.without(*pair) for pair in itertools.combinations(everyone, 2))
