"""The search for a bad input, and the shrinking of the one found."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from .inputs import Input
from .mutations import Mutator

#: Tries without progress, for each vertex allowed, after which the search first starts afresh.
_PATIENCE = 40.0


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
    """The worst trial found. Whenever progress stalls it starts afresh, with more patience."""
    worst, patience = judge(mutator.fresh()), _PATIENCE * mutator.vertices
    # Some inputs are found by climbing, others by wandering among equals.
    for drift in itertools.cycle((1.0, 0.3)):
        elites = _Elites(mutator, drift)
        follow_up: Input | None = None
        while elites.stale < patience:
            if worst.forfeit is not None or not going():
                return worst
            trial = judge(follow_up or elites.breed(float(worst.ratio)))
            worst = max(worst, trial, key=lambda trial: trial.badness)
            kept = elites.offer(trial)
            # Any input worth keeping may be one well-aimed vertex away from a costlier one.
            aim = kept and not follow_up and len(trial.input) < mutator.vertices
            follow_up = mutator.add(trial.input, trial.colors) if aim else None
        patience *= 1.15
    raise AssertionError("unreachable")


class _Elites:
    """The costliest input for each pair of size and optimum, as in MAP-Elites.

    The ratio alone is a poor guide: the way from 3/2 to 5/3 leads through 4/3.
    """

    def __init__(self, mutator: Mutator, drift: float) -> None:
        self._mutator, self._rng, self._drift = mutator, mutator.rng, drift
        self._cells: dict[tuple[int, int], Trial] = {}
        self._parents: list[tuple[int, int]] = []
        #: Trials since any cell last got costlier.
        self.stale = 0

    def offer(self, trial: Trial) -> bool:
        self.stale += 1
        rival = self._cells.get(cell := (len(trial.input), trial.optimum), Trial(trial.input))
        if trial.cost > rival.cost:
            self.stale = 0
        elif not 0 < trial.cost == rival.cost or (
            _pressure(trial) < _pressure(rival) and self._rng.random() > self._drift
        ):
            return False
        self._cells[cell] = trial
        return True

    def breed(self, record: float) -> Input:
        if len(self._cells) < 3 or self._rng.random() < 0.02:
            return self._mutator.fresh()
        if not self._parents:
            weights = [self._appeal(trial, record) for trial in self._cells.values()]
            self._parents = self._rng.choices(list(self._cells), weights, k=20)
        parent, other = self._cells[self._parents.pop()], self._rng.choice([*self._cells.values()])
        return self._mutator.mutate(parent.input, parent.colors, other.input)

    def _appeal(self, trial: Trial, record: float) -> float:
        """Most for a large input with a small optimum, if one more unit would beat the record."""
        reach = (trial.cost + 1) / trial.optimum / record
        hope = 1 if reach > 1 else 0.1 * reach**8
        # One with no room left cannot be given the vertex that would do it.
        hope *= 1 if len(trial.input) < self._mutator.vertices else 0.25
        return (len(trial.input) ** 3 / trial.optimum**2 * hope) if trial.optimum > 1 else 1e-9


def _pressure(trial: Trial) -> float:
    """Among inputs of equal cost, those with more high colors are nearer to a higher one."""
    top = max(trial.colors)
    return sum(0.5 ** (top - color) for color in trial.colors)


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
