"""One hunt, from its request to its report."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from ..base.errors import InputError
from ..engine.ending import end_game
from ..engine.match import CannotPlay
from ..engine.scoring import student_margin
from ..game.documents import Game, Ratio
from ..game.record import Record
from ..game.transcript import transcript
from ..minimax.question import MOST_VERTICES, Question
from ..minimax.searches import SUMMARIZED
from ..minimax.solving import Solving
from ..requests.game_request import GameRequest
from ..requests.seeds import derived_seed, new_seed, stream
from ..requests.specs import Spec
from ..requests.venue import Venue
from . import known
from .judges import InThread, InWorkers, Judge
from .request import HuntRequest
from .result import Findings, Hunt, Mean, Worst
from .scoreboard import Allowance, IsRandom, Scoreboard
from .search import Search
from .shrinking import shrink
from .space import Space
from .trials import Task, Terms, Trial

_MOVE_SECONDS = 5.0
#: The share of the time that is kept for shrinking.
_SHRINKING = 0.1
#: What solving the game may take: a share of the time, steps for each of `games`, and steps in all.
_SOLVING, _SOLVING_STEPS, _MOST_SOLVING_STEPS = 0.2, 10, 100_000
#: With no summaries, a larger game is never solved quickly.
_MOST_SOLVED_VERTICES = 7


@dataclass(frozen=True)
class Catch:
    record: Record
    findings: Findings

    @property
    def hunt(self) -> Hunt:
        hunt = Hunt(**dict(self.record.game), hunt=self.findings)
        hunt._transcript = partial(transcript, self.record)
        return hunt


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with the worst input found until then."""

    def __init__(self, catch: Catch) -> None:
        self.catch = catch


def chase(request: HuntRequest, show: Callable[[str], None]) -> Catch:
    """With `workers` the algorithm runs in so many processes, where it may safely hang or die."""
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
    workers = request.workers
    try:
        judge = InWorkers(opening, terms, workers) if workers else InThread(opening, terms)
    except CannotPlay as error:
        raise CannotPlay(f"{error}; set the hunt's rules with --class and --batches") from None
    with closing(judge):
        hunt = _Chase(request, seed, space, terms, judge, show)
        try:
            hunt.search()
        except KeyboardInterrupt:
            if hunt.board.worst is None:
                raise
            raise Interrupted(hunt.report()) from None
        catch = hunt.report()
    end_game(opening, catch.record.game, Venue())
    return catch


class _Chase:
    def __init__(
        self,
        request: HuntRequest,
        seed: int,
        space: Space,
        terms: Terms,
        judge: Judge,
        show: Callable[[str], None],
    ) -> None:
        self._request, self._seed, self._terms, self._judge = request, seed, terms, judge
        self._show = show
        self._deadline = time.monotonic() + request.seconds
        self._searching = Allowance((1 - _SHRINKING) * request.seconds, request.games)
        self._adversaries = known.families()
        # Nobody knows which graphs of a user's own class those adversaries would keep to.
        is_named = isinstance(request.graph_class, str)
        self._lower_bounds = known.lower_bounds(self._adversaries, space, terms) if is_named else []
        self._best_possible = _best_possible(request)
        self._is_random = False
        self.board = Scoreboard(space, judge, self._searching, [seed], self._seeds("check"), show)
        self._worst: Trial | None = None

    def search(self) -> None:
        """A random algorithm is hunted anew, for its mean, as soon as it is noticed."""
        try:
            self._search_and_shrink()
        except IsRandom:
            self._is_random = True
            seeds = list(itertools.islice(self._seeds("search"), self._request.repetitions))
            space = self.board.space
            self.board = Scoreboard(space, self._judge, self._searching, seeds, None, self._show)
            self._search_and_shrink()

    def _search_and_shrink(self) -> None:
        board, request = self.board, self._request
        width = 8 * max(request.workers or 1, 2)
        Search(board, self._terms, stream(self._seed, "hunt"), width).run(self._adversaries)
        if board.worst is None:
            raise InputError("no input was scored exactly in time; allow more seconds")
        board.allowance = Allowance(
            max(self._deadline - time.monotonic(), _SHRINKING * request.seconds)
        )
        shrunk = shrink(board.worst, board.space, board.play, board.has_time, thorough=True)
        self._worst = max(shrunk, board.worst, key=lambda trial: trial.badness)

    def _seeds(self, purpose: str) -> Iterator[int]:
        return (derived_seed(self._seed, purpose, number) for number in itertools.count())

    def report(self) -> Catch:
        worst, mean = self._worst or self.board.worst, None
        assert worst is not None
        if not any(worst.fault):
            games = self._replay(worst)
            if faulty := [game for game in games if any(game.fault)]:
                worst = faulty[0]
            elif self._is_random:
                mean = _mean(games)
                worst = min(games, key=lambda game: abs(game.ratio - mean.ratio))
        record = self._judge.record(worst.input, worst.seed)
        record.game.warnings.extend(_warnings(record.game, worst, mean))
        is_plain = not self._is_random and self._terms.objective == "colors"
        best = None if self._is_random or any(worst.fault) else self._best_possible
        # A ratio below the best possible shows only that the hunt has missed the worst input.
        shortfall = None if best is None or worst.ratio < best else worst.ratio - best
        # An algorithm may go by the lengths of intervals, and only the order of ends is exhausted.
        space = self.board.space
        is_complete = self.board.exhaustive_vertices == space.vertices and not space.has_intervals
        findings = Findings(
            seed=self._seed,
            inputs=self._searching.tried,
            exhaustive_vertices=0 if self._is_random else self.board.exhaustive_vertices,
            mean=mean,
            by_optimum=[
                Worst(optimum=optimum, cost=trial.costs[0], vertices=len(trial.input))
                for optimum, trial in sorted(self.board.by_optimum.items())
                if is_plain and trial.cost > optimum
            ],
            algorithm_bound=self._judge.bound,
            lower_bounds=self._lower_bounds,
            best_possible=best,
            shortfall=shortfall,
            optimal=not shortfall if shortfall or (shortfall == 0 and is_complete) else None,
        )
        return Catch(record, findings)

    def _replay(self, worst: Trial) -> list[Trial]:
        """On seeds that the search never used. This is also the last chance to notice chance."""
        games = []
        for seed in itertools.islice(self._seeds("report"), self._request.repetitions):
            [game] = self._judge.run(Task([worst.input], [seed], bar=math.inf))
            games.append(replace(game, optimum=worst.optimum))
            self._is_random |= games[-1].colors != worst.colors
            is_late = time.monotonic() > self._deadline + _SHRINKING * self._request.seconds
            if any(games[-1].fault) or (is_late and not self._is_random):
                break
        return games


def _best_possible(request: HuntRequest) -> float | None:
    """The solved value of the hunt's game, if a small share of the hunt's effort proves it."""
    name, size = request.graph_class, request.vertices
    is_summarized = name in SUMMARIZED and request.objective == "colors"
    if not isinstance(name, str) or size > (
        MOST_VERTICES if is_summarized else _MOST_SOLVED_VERTICES
    ):
        return None
    rules = request.model_dump(include={"batches", "vertices", "objective", "optimum"})
    solving = Solving(Question(graph_class=name, **rules))
    steps = min(_SOLVING_STEPS * (request.games or math.inf), _MOST_SOLVING_STEPS)
    solving.run(_SOLVING * request.seconds, steps)
    ratio = solving.bracket.answer().ratio
    return ratio.lower if ratio and ratio.exact else None


def _mean(games: list[Trial]) -> Mean:
    ratios = [game.ratio for game in games]
    mean, confidence = statistics.fmean(ratios), None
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
