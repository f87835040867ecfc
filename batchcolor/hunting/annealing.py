"""Simulated annealing, for each optimum in its own right.

The largest color alone is a poor guide, since hardly any single change raises it. So a run climbs
one of two scores that count what the vertices meet, and after a while another run starts over.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from random import Random

from .inputs import Input
from .moves import moves_in
from .scoreboard import Scoreboard
from .trials import Trial

#: The steps of a run on 30 vertices. They grow with the square of the size.
_STEPS = 3000
#: A change that loses this much of a score is accepted about one time in three.
_HEAT = 0.045


def _by_vertex(hunted: Input, colors: Sequence[int]) -> float:
    """Single vertices that meet many colors, or have a high one. Copies count for less."""
    met = Counter([len({colors[u] for u in near}) for near in hunted.neighbors])
    return _soft_maximum(met, 3) + 0.8 * _soft_maximum(Counter(colors), 2) - 0.012 * len(hunted)


def _by_class(hunted: Input, colors: Sequence[int]) -> float:
    """For the vertices of one batch and one color together, the older colors that they meet."""
    met = Counter([meeting[:2] for meeting in _meetings(hunted, colors)])
    classes = len({*zip(hunted.batches, colors, strict=True)})
    return 7 * math.log(classes + sum([count**2 for count in met.values()])) - 0.04 * len(hunted)


def _meetings(hunted: Input, colors: Sequence[int]) -> dict[tuple[int, int, int], tuple[int, ...]]:
    """For each batch, color and older color met: the edge's ends, if it is the only such edge."""
    found: dict[tuple[int, int, int], tuple[int, ...]] = {}
    batches = hunted.batches
    ages = batches if batches[0] < batches[-1] else range(len(batches))
    for vertex, near in enumerate(hunted.neighbors):
        batch, age, color = batches[vertex], ages[vertex], colors[vertex]
        for u in near:
            if ages[u] >= age:
                break
            meeting = batch, color, colors[u]
            found[meeting] = () if meeting in found else (u, vertex)
    return found


def _needs(trial: Trial) -> list[int]:
    """For each vertex, how many meetings would go with it."""
    needs = [0] * len(trial.input)
    for ends in _meetings(trial.input, trial.colors).values():
        for vertex in ends:
            needs[vertex] += 1
    return needs


def _is_greedy(trial: Trial) -> bool:
    """Whether each color has a vertex that meets all lower ones, and so had no other choice."""
    colors = trial.colors
    forced = {
        color
        for color, near in zip(colors, trial.input.neighbors, strict=True)
        if len({colors[u] for u in near if colors[u] < color}) == color - 1
    }
    return forced == set(colors)


def _soft_maximum(counts: Counter[int], base: float) -> float:
    """The logarithm of a sum of powers, without overflow."""
    top = max(counts)
    terms = [base ** (value - top) * math.sqrt(count) for value, count in counts.items()]
    return top * math.log(base) + math.log(sum(terms))


@dataclass
class _Level:
    """The runs with one optimum."""

    optimum: int
    run: Iterator[Trial] = field(default_factory=lambda: iter(()))
    ratio: float = 0
    steps: int = 0
    #: As the scoreboard counts it: a step that needs the solver takes several times as long.
    work: int = 0


class Annealer:
    def __init__(self, board: Scoreboard, rng: Random, sizes: Callable[[int], int]) -> None:
        """`sizes` draws the most vertices of a run, given the fewest that are worth one."""
        self._board, self._rng, self._sizes = board, rng, sizes
        self._levels: dict[int, _Level] = {}
        self._saw_lengths_matter = False
        #: The worst input of each run that has ended. Whoever uses one removes it.
        self.results: list[Trial] = []

    def step(self) -> None:
        """A few changes, at the optimum that has had the least of its due."""
        board = self._board
        near = board.worst.fewest if board.worst else 2
        for optimum in (2, 3, 4, 5, max(near, 2), near + 1):
            optimum = min(optimum, board.most_colors)
            self._levels.setdefault(optimum, _Level(optimum))
        level = min(self._levels.values(), key=lambda level: (level.work + 1000) / self._due(level))
        for _ in range(10):
            work = board.work
            if (trial := next(level.run, None)) is None:
                level.run = self._run(level)
                continue
            level.steps += 1
            level.work += board.work - work
            if trial.fewest == level.optimum and trial.ratio > level.ratio:
                level.ratio = trial.ratio
            if not board.is_open():
                break

    def _due(self, level: _Level) -> float:
        """More for a small optimum, where a color counts more, and less if it lags behind."""
        board, optimum = self._board, level.optimum
        behind = max(0, math.floor((board.ratio - level.ratio) * optimum + 1e-9))
        doubt = max(0.5**behind, 0.4 if level.steps < 1500 else 0.02)
        # Worst cases seldom grow more slowly from one optimum to the next than they did before.
        costs = [t.cost for below in (2, 1, 0) if (t := board.by_optimum.get(optimum - below))]
        looks_unfinished = optimum > 3 and len(costs) == 3 and costs[2] + costs[0] < 2 * costs[1]
        return doubt * (1 + 3 * looks_unfinished) / optimum

    def _run(self, level: _Level) -> Iterator[Trial]:
        board, rng, optimum = self._board, self._rng, level.optimum
        space = replace(board.space, vertices=self._sizes(5 * optimum + 2))
        now, score = Trial(self._start(level, space.vertices)), -math.inf
        is_free = now.input != now.input.ranked() or (rng.random() < 0.5 and self._minds_lengths())
        moves = moves_in(space, optimum, rng, rng.choice((3, 12)) * is_free)
        is_greedy = all(map(_is_greedy, board.by_optimum.values()))
        by_class = rng.random() < (0.15 if is_greedy else 0.85)
        heat, slack = _HEAT * 2 ** rng.uniform(-0.5, 0.7), rng.choice((0, 0, 0, 1, 2))

        def score_of(trial: Trial) -> float:
            if not trial.costs or trial.fewest > optimum:
                return -math.inf
            if board.plan.terms.objective == "sum":
                return 6 * math.log(trial.ratio)
            # The algorithm to compare with is kept as low as the optimum, or nearly.
            excess = max(trial.other_cost - optimum - slack, 0)
            return (_by_class if by_class else _by_vertex)(trial.input, trial.colors) - 3 * excess

        best, needs = now, now.colors
        for _ in range(min(int(_STEPS * (space.vertices / 30) ** 2), 300 + 3 * level.steps)):
            changed = moves.change(now.input, now.colors, needs) if now.costs else now.input
            [trial] = board.play([changed])
            if (new_score := score_of(trial)) >= score + heat * math.log(1 - rng.random()):
                now, score = trial, new_score
                needs = _needs(now) if by_class and now.costs else now.colors
                best = now if now.ratio >= best.ratio else best
            yield trial
        self.results.append(best)

    def _minds_lengths(self) -> bool:
        """Whether the colors have ever changed when the ends moved, but kept their order."""
        worst = self._board.worst
        if worst and worst.input.intervals and not self._saw_lengths_matter:
            points = worst.input.points()
            moved = accumulate(self._rng.choice((1, 2, 5, 20)) for _ in points)
            stretched = worst.input.with_points(dict(zip(points, moved, strict=True)))
            self._saw_lengths_matter = self._board.play([stretched])[0].colors != worst.colors
        return self._saw_lengths_matter

    def _start(self, level: _Level, vertices: int) -> Input:
        """Mostly a single vertex; or the worst input so far that fits."""
        board = self._board
        known = [
            trial
            for trial in board.by_optimum.values()
            if trial.fewest <= level.optimum and len(trial.input) <= vertices
        ]
        if not (known and level.steps and self._rng.random() < 0.15):
            return board.space.lone_vertex
        best = max(known, key=lambda trial: trial.badness)
        return replace(best.input, planted=tuple(best.classes))
