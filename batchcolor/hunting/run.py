"""One hunt, from its request to its report."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from ..base.errors import InputError
from ..engine.ending import end_game
from ..engine.match import CannotPlay
from ..engine.report import backed_by
from ..engine.scoring import student_margin
from ..game.documents import Game, Ratio
from ..game.record import Record
from ..minimax.question import MOST_VERTICES, Question
from ..minimax.small_games import SUMMARIZED
from ..minimax.solving import Solving
from ..requests.game_request import GameRequest
from ..requests.seeds import derived_seed, new_seed
from ..requests.specs import Spec
from ..requests.venue import Venue
from . import known
from .backends import Backend, InThread, InWorkers
from .exhaustive import try_small_inputs
from .request import HuntRequest
from .result import Comparison, Findings, Hunt, Mean, Series, Term, Worst
from .scoreboard import Allowance, Plan, Scoreboard
from .search import Round
from .shapes import plain_inputs
from .shrinking import shrink
from .space import Space
from .trials import Task, Terms, Trial

_MOVE_SECONDS = 5.0
#: The share of the time that is kept for shrinking.
_SHRINKING = 0.07
#: The shares of the search that the plain shapes and the built-in adversaries may take.
_SHAPES, _ADVERSARIES = 0.15, 0.15
#: The shortest round of the search: in seconds, or in inputs if the hunt counts those.
_ROUND_SECONDS, _ROUND_INPUTS = 0.2, 200
#: What solving the game may take: a share of the time, steps for each of `games`, and steps in all.
_SOLVING, _SOLVING_STEPS, _MOST_SOLVING_STEPS = 0.2, 10, 100_000
#: With no summaries, a larger game is never solved quickly.
_MOST_SOLVED_VERTICES = 7


@dataclass(frozen=True)
class Report:
    record: Record
    findings: Findings

    @property
    def hunt(self) -> Hunt:
        return backed_by(self.record, Hunt(**dict(self.record.game), hunt=self.findings))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the worst input found until then."""

    def __init__(self, outcome: Report) -> None:
        self.outcome = outcome


class _IsRandom(Exception):
    """An algorithm has colored the input of this trial in two ways."""


def run_hunt(
    request: HuntRequest, show: Callable[[str], None], without: Collection[str] = ()
) -> Report:
    """With `workers` the algorithm runs in so many processes, where it may safely hang or die.

    `without` switches stages off, to measure what they are worth.
    """
    seed = new_seed() if request.seed is None else request.seed
    space = Space.of(request.graph_class, request.batches, request.vertices)
    terms = Terms(space.promise, space.online, request.objective, request.optimum)
    if not space.in_class(space.lone_vertex):
        raise InputError("graph_class refuses a single vertex; the class must be hereditary")
    opening = GameRequest(
        adversary=Spec(target=terms.adversary(space.lone_vertex)),
        algorithm=request.algorithm,
        objective=request.objective,
        seed=seed,
        move_seconds=request.move_seconds or _MOVE_SECONDS,
    )
    backend: Backend
    try:
        if request.workers:
            backend = InWorkers(opening, request.against, terms, space, request.workers)
        else:
            backend = InThread(opening, request.against, terms)
    except CannotPlay as error:
        raise CannotPlay(f"{error}; set the hunt's rules with --class and --batches") from None
    with closing(backend):
        hunt = _Run(request, Plan(space, terms, seed, without=frozenset(without)), backend, show)
        try:
            hunt.search()
        except KeyboardInterrupt:
            if hunt.board.worst is None:
                raise
            raise Interrupted(hunt.report()) from None
        outcome = hunt.report()
    end_game(opening, outcome.record.game, Venue())
    return outcome


class _Run:
    def __init__(
        self, request: HuntRequest, plan: Plan, backend: Backend, show: Callable[[str], None]
    ) -> None:
        self._request, self._seed, self._terms = request, plan.seed, plan.terms
        self._backend = backend
        self._show = show
        self._deadline = time.monotonic() + request.seconds
        self._searching = Allowance((1 - _SHRINKING) * request.seconds, request.games)
        self._check_seeds = self._seeds("check")
        self._best_possible = _best_possible(request)
        self._is_random = False
        self.board = Scoreboard(plan, backend.run, self._searching, self._check)
        self._worst: Trial | None = None

    def search(self) -> None:
        """A random algorithm is hunted anew, for its mean, as soon as it is noticed."""
        try:
            self._search_and_shrink()
        except _IsRandom as noticed:
            self._is_random, earlier = True, self.board.worst
            plan = replace(self.board.plan, repetitions=self._request.repetitions)
            self.board = Scoreboard(plan, self._backend.run, self._searching, self._check)
            for trial in filter(None, (*noticed.args, earlier)):
                self.board.play([trial.input])
            self._search_and_shrink()

    def _check(self, record: Trial) -> None:
        """The referee plays it again, with another seed."""
        if not self._is_random:
            again = self._refereed(record, next(self._check_seeds))
            if (again.colors, again.other_cost) != (record.colors, record.other_cost):
                raise _IsRandom(record)
        if record.beats(self.board.worst) and record.ratio > 1:
            self._show(f"worst so far: {record}")

    def _refereed(self, trial: Trial, seed: int) -> Trial:
        [again] = self._backend.run(Task([trial.input], [seed], bar=math.inf, refereed=True))
        return replace(again, optimum=trial.optimum)

    def _search_and_shrink(self) -> None:
        board, request, space = self.board, self._request, self.board.space
        board.play([space.lone_vertex])
        if "shapes" not in board.plan.without:
            self._try_plain_shapes()
        try_small_inputs(board)
        # With intervals there are other inputs left: those with open or shared ends.
        if board.exhaustive_vertices < space.vertices or space.has_intervals:
            if request.adversaries:
                known.play_adversaries(board, self._for_a_share(_ADVERSARIES))
            self._search_in_rounds()
        if board.worst is None:
            raise InputError("no input was scored exactly in time; allow more seconds")
        if board.worst.is_faulty:
            self._show(f"worst so far: {board.worst}")
        board.allowance = Allowance(
            max(self._deadline - time.monotonic(), _SHRINKING * request.seconds)
        )
        if _is_bad(board.worst):
            play = partial(board.play, bar=board.ratio)
            shrunk = shrink(board.worst, space, play, board.has_time, thorough=True)
            self._worst = max(shrunk, board.worst, key=lambda trial: trial.badness)

    def _for_a_share(self, share: float) -> Callable[[], bool]:
        until = self._searching.used + share
        return lambda: self.board.is_open() and self._searching.used < until

    def _try_plain_shapes(self) -> None:
        """Smaller ones come first: they spare shrinking, and may be all there is time for."""
        space, going = self.board.space, self._for_a_share(_SHAPES)
        smaller = [size for size in (2, 40, 120, 300) if 2 * size <= space.vertices]
        for size, variations in [*((size, 1) for size in smaller), (space.vertices, None)]:
            shapes = plain_inputs(
                replace(space, vertices=size), self._terms.most_colors, variations
            )
            while going() and (some := [*itertools.islice(shapes, self._backend.lanes)]):
                self.board.play([shape for _, shape in some])

    def _search_in_rounds(self) -> None:
        board, allowance, lanes = self.board, self._searching, self._backend.lanes
        seeds = itertools.islice(self._seeds(f"lane {self._is_random}"), lanes)
        plans, told = [replace(board.plan, seed=seed) for seed in seeds], 0
        while board.is_open():
            now = time.monotonic()
            seconds = allowance.deadline - now
            if allowance.inputs is None:
                pause = Allowance(max(_ROUND_SECONDS, (now - allowance.began) / 20))
                end = Allowance(seconds)
            else:
                pause = Allowance(seconds, max(_ROUND_INPUTS, allowance.tried // 20))
                end = Allowance(seconds, -((allowance.tried - allowance.inputs) // lanes))
            news, told = board.news[told:], len(board.news)
            turn = Round(news, pause, end, board.makes_claims)
            for progress in self._backend.search(plans, turn):
                allowance.tried += progress.tried
                # The worst first, so that the referee plays no record that is broken already.
                for trial in sorted(progress.news, key=lambda trial: trial.badness, reverse=True):
                    board.note(trial)
                board.note_series(progress.series)

    def _seeds(self, purpose: str) -> Iterator[int]:
        return (derived_seed(self._seed, purpose, number) for number in itertools.count())

    def report(self) -> Report:
        board, against = self.board, self._backend.other
        worst, mean = self._worst or board.worst, None
        assert worst is not None
        if not (found := _is_bad(worst)):
            worst = board.largest or worst
        games = [] if worst.is_faulty else self._replay(worst)
        if games and games[-1].is_faulty:
            worst, games, found = games[-1], [], True
        elif games and self._is_random:
            mean = _mean(games)
            worst = min(games, key=lambda game: abs(game.ratio - mean.ratio))
            if against:
                # Of two that are equally good, either wins some inputs by luck.
                found = (mean.confidence.lower if mean.confidence else mean.ratio) > 1
            else:
                found |= mean.ratio > 1
        record = self._backend.record(worst.input, worst.seed)
        comparison = None
        if against and games:
            cost = statistics.fmean(game.other_cost for game in games)
            comparison = Comparison(
                algorithm=against, cost=cost, ratio=mean.ratio if mean else worst.ratio
            )
        record.game.warnings.extend(_warnings(record.game, worst, mean))
        if not found:
            record.game.warnings.append("no bad input was found: this game is only a sample")
        is_plain = not (self._is_random or against) and self._terms.objective == "colors"
        best = None if self._is_random or worst.is_faulty else self._best_possible
        # A ratio below the best possible shows only that the hunt has missed the worst input.
        shortfall = None if best is None or worst.ratio < best else worst.ratio - best
        # An algorithm may go by the lengths of intervals, and only the order of ends is exhausted.
        space = board.space
        is_complete = board.exhaustive_vertices == space.vertices and not space.has_intervals
        findings = Findings(
            seed=self._seed,
            found=found,
            inputs=self._searching.tried,
            most_vertices=max(len(trial.input) for trial in [*board.news, board.largest or worst]),
            exhaustive_vertices=0 if self._is_random else board.exhaustive_vertices,
            mean=mean,
            against=comparison,
            series=None if self._is_random or worst.is_faulty else self._series(worst),
            by_optimum=[
                Worst(optimum=optimum, cost=trial.costs[0], vertices=len(trial.input))
                for optimum, trial in sorted(board.by_optimum.items())
                if is_plain and trial.cost > optimum
            ],
            algorithm_bound=self._backend.bound,
            # Nobody knows which graphs of a user's own class the adversaries would keep to.
            lower_bounds=[]
            if space.predicate or against
            else known.lower_bounds(space, self._terms),
            best_possible=best,
            shortfall=shortfall,
            optimal=not shortfall if shortfall or (shortfall == 0 and is_complete) else None,
        )
        return Report(record, findings)

    def _replay(self, worst: Trial) -> list[Trial]:
        """On seeds that the search never used. This is also the last chance to notice chance."""
        games = []
        for seed in itertools.islice(self._seeds("report"), self._request.repetitions):
            games.append(game := self._refereed(worst, seed))
            self._is_random |= (game.colors, game.other_cost) != (worst.colors, worst.other_cost)
            is_late = time.monotonic() > self._deadline + _SHRINKING * self._request.seconds
            if game.is_faulty or (is_late and not self._is_random):
                break
        return games

    def _series(self, worst: Trial) -> Series | None:
        """The board's, if it reaches the worst ratio or would pass it, and the referee agrees."""
        if not (trials := self.board.series):
            return None
        limit = _limit(trials)
        if trials[-1].ratio < worst.ratio and (limit or 0) <= worst.ratio:
            return None
        if any(self._refereed(trial, self._seed).ratio != trial.ratio for trial in trials):
            return None
        online = self._terms.online
        terms = [
            Term(
                vertices=len(t.input),
                cost=t.costs[0],
                against=round(t.baseline),
                batches=t.input.script(online),
            )
            for t in trials
        ]
        return Series(terms=terms, limit=limit)


def _is_bad(trial: Trial) -> bool:
    return trial.is_faulty or trial.ratio > 1


def _limit(series: list[Trial]) -> float | None:
    """If both costs grow evenly with the size, the quotient of their slopes."""
    slopes = {
        ((b.cost - a.cost) / grown, (b.baseline - a.baseline) / grown)
        for a, b in itertools.pairwise(series)
        for grown in [len(b.input) - len(a.input)]
    }
    [(cost, baseline), *others] = slopes
    return cost / baseline if baseline > 0 and not others else None


def _best_possible(request: HuntRequest) -> float | None:
    """The solved value of the hunt's game, if a small share of the hunt's effort proves it."""
    name, size = request.graph_class, request.vertices
    is_summarized = name in SUMMARIZED and request.objective == "colors"
    if (
        request.against
        or not isinstance(name, str)
        or size > (MOST_VERTICES if is_summarized else _MOST_SOLVED_VERTICES)
    ):
        return None
    rules = request.model_dump(include={"batches", "vertices", "objective", "optimum"})
    solving = Solving(Question(graph_class=name, **rules))
    steps = min(_SOLVING_STEPS * (request.games or math.inf), _MOST_SOLVING_STEPS)
    solving.run(_SOLVING * request.seconds, steps)
    ratio = solving.bracket.answer().ratio
    return ratio.lower if ratio and ratio.exact else None


def _mean(games: list[Trial]) -> Mean:
    """The ratio of the mean costs. Against a random algorithm, its error is by the delta method."""
    baseline = statistics.fmean(game.baseline for game in games)
    mean, confidence = statistics.fmean(game.cost for game in games) / baseline, None
    ratios = [(game.cost - mean * game.baseline) / baseline for game in games]
    if len(ratios) > 1:
        margin = student_margin(statistics.stdev(ratios) / len(ratios) ** 0.5, len(ratios))
        confidence = Ratio(lower=mean - margin, upper=mean + margin)
    return Mean(ratio=mean, confidence=confidence, repetitions=len(ratios))


def _warnings(game: Game, expected: Trial, mean: Mean | None) -> Iterator[str]:
    cost, failure = game.result.cost if game.result else 0, game.failure and game.failure.kind
    if mean is not None:
        yield f"the algorithm is random: this is one game, and its mean ratio is {mean.ratio:.3f}"
    elif not expected.refuted and (cost, failure) != (expected.cost, expected.forfeit):
        seen = (
            f"forfeited ({expected.forfeit})" if expected.forfeit else f"paid {expected.cost:.0f}"
        )
        yield f"the algorithm does not repeat itself: during the hunt it {seen} on this input"
