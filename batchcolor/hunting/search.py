"""The open-ended part of a hunt: its stages take turns, and one that sets records gets more."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

from .annealing import Annealer
from .building import Builder
from .moves import moves_in
from .scoreboard import Allowance, Plan, Scoreboard
from .series import extend
from .shrinking import shrink
from .trials import Task, Trial

#: How the stages share the work, with a deterministic algorithm and with a random one.
_SHARES = {"building": 1.6, "annealing": 3, "breeding": 1.3, "series": 0.6, "shrinking": 0.3}
_RANDOM_SHARES = {"likeliest": 2, "breeding": 2, "series": 4}
#: The stage that last raised the ratio gets this many times its share.
_LEAD = 4
#: The share of the builder while colors keep getting cheaper.
_CLIMBING = 30
#: The steps after which a search from scratch first starts over. Each later one takes longer.
_PATIENCE = 100


class Round(NamedTuple):
    """A search takes steps until `pause` is used up, and breaks one off only for `end`."""

    #: What the hunt's other searches have found.
    news: list[Trial]
    pause: Allowance
    end: Allowance
    makes_claims: bool = False


class Progress(NamedTuple):
    tried: int
    news: list[Trial]
    series: list[Trial]


class Search:
    """A hunt has one in each worker. Between rounds they exchange their records."""

    def __init__(self, plan: Plan, run: Callable[[Task], list[Trial]]) -> None:
        self._plan, self._run, self._rng = plan, run, Random(plan.seed)
        self._board = board = Scoreboard(plan, run, Allowance(0))
        reshapes = "reshaping" not in plan.without
        self._new_builder = partial(
            Builder, plan.space, plan.terms.most_colors, self._rng, reshapes
        )
        self._builder = self._new_builder()
        self._annealer = Annealer(board, self._rng, self._size_limit)
        self._steps: dict[str, Callable[[], None]] = {
            "building": partial(next, self._building()),
            "annealing": self._annealer.step,
            "series": self._extend,
            "shrinking": self._shrink,
            "likeliest": partial(next, self._following_the_likeliest()),
            "breeding": self._breed,
        }
        self._shares = _RANDOM_SHARES if board.is_random else _SHARES
        self._spent = {stage: 0.0 for stage in self._shares if stage not in plan.without}
        self._leader = "building"
        #: How much of the board's news the builder has been offered.
        self._offered = 0
        #: For each optimum, the record that needs no more shrinking.
        self._shrunk: dict[int, Trial] = {}
        #: Shrunk inputs, from which a series may grow.
        self._bases: list[Trial] = []

    def go(self, turn: Round) -> Progress:
        board = self._board
        board.allowance = turn.end
        board.makes_claims |= turn.makes_claims
        for trial in turn.news:
            board.note(trial)
        known = len(board.news)
        while board.is_open() and turn.pause.used < 1:
            self._step()
            turn.pause.tried = turn.end.tried
        return Progress(turn.end.tried, board.news[known:], board.series)

    def _step(self) -> None:
        board = self._board
        for trial in board.news[self._offered :]:
            self._builder.offer(trial)
        self._offered = len(board.news)
        stage = min(self._spent, key=self._spent.__getitem__)
        work, ratio = board.work, board.ratio
        self._steps[stage]()
        if board.ratio > ratio and stage in ("building", "annealing"):
            self._leader = stage
        share = self._shares[stage] * (_LEAD if stage == self._leader else 1)
        if stage == "building":
            # It plans for as long as it plays.
            share = (_CLIMBING if self._builder.is_climbing else share) / 2
        if stage == "series" and self._hints_at_a_series():
            share *= _LEAD
        self._spent[stage] += (board.work - work + 20) / share

    def _hints_at_a_series(self) -> bool:
        """Whether the ratio has risen evenly over the last three optima, with no series to show."""
        board = self._board
        if not board.worst or (board.series and board.series[-1].ratio >= board.ratio):
            return False
        costs = [t.cost for k in range(3) if (t := board.by_optimum.get(board.worst.fewest - k))]
        return len(costs) == 3 and costs[0] - costs[1] == costs[1] - costs[2]

    def _size_limit(self, least: int = 12) -> int:
        """The most vertices allowed, or a half or a quarter of that, and so on down to `least`.

        Small inputs are quicker to play, so each limit gets about the same time. A hunt thus holds
        the hunts with fewer vertices within it.
        """
        limits = [self._board.space.vertices]
        while limits[-1] >= 2 * least:
            limits.append(limits[-1] // 2)
        return self._rng.choices(limits, [1 / (limit + 30) for limit in limits])[0]

    def _building(self) -> Iterator[None]:
        """A second builder keeps starting over, since an early piece can be a dead end."""
        board, rng = self._board, self._rng
        for starts in count():
            fresh = self._new_builder()
            fresh.offer(*board.play([board.space.lone_vertex]))
            for _ in range(int(3 * _PATIENCE * 1.1**starts)):
                is_stuck = not self._builder.is_climbing and "restarts" not in self._plan.without
                builder = fresh if is_stuck and rng.random() < 0.3 else self._builder
                if (built := builder.propose(self._size_limit())) is not None:
                    [trial] = board.play([built])
                    builder.offer(trial)
                    if board.by_kind.get(trial.kind) is trial:
                        self._follow_up(trial)
                yield

    def _shrink(self) -> None:
        """That leaves room for more vertices, and gives smaller pieces and plainer patterns."""
        board, results = self._board, self._annealer.results
        records = [t for t in board.by_optimum.values() if t is not self._shrunk.get(t.fewest)]
        record = max(records, key=lambda trial: trial.ratio, default=None)
        if (trial := record or (results.pop() if results else None)) is None:
            return
        if trial.ratio > 1:
            play = partial(board.play, bar=trial.ratio)
            small = shrink(trial, board.space, play, board.is_open, thorough=False)
            self._builder.offer(small)
            self._bases = [*self._bases[-30:], small] if small.is_scored else self._bases
        if record:
            self._shrunk[record.fewest] = board.by_optimum[record.fewest]

    def _extend(self) -> None:
        board, bases = self._board, self._bases
        weights = [base.ratio**4 / len(base.input) for base in bases]
        if board.is_random:
            # Shrinking a mean is too dear, but an earlier record may have room to grow.
            bases = [t for t in board.by_kind.values() if len(t.input) < board.space.vertices]
            weights = [1e-9 + (base.ratio / max(board.ratio, base.ratio)) ** 50 for base in bases]
        if bases:
            extend(self._rng.choices(bases, weights)[0], board, self._rng)

    def _breed(self) -> None:
        """Change the worst input of some size and optimum. A small one has room to grow."""
        board, rng = self._board, self._rng
        # A mean is too dear and too noisy to anneal on, so there each change must beat the record.
        parents = [*filter(None, [board.worst])] if board.is_random else [*board.by_kind.values()]
        most = self._size_limit()
        appeals = [_appeal(parent, board.ratio, most) for parent in parents]
        for parent in parents and rng.choices(parents, appeals, k=1 if board.is_random else 8):
            if not (parent.costs and board.is_open()):
                return
            optimum = min(max(parent.fewest, 2) + (rng.random() < 0.1), board.most_colors)
            moves = moves_in(board.space, optimum, rng)
            old = replace(parent.input.ranked(), planted=tuple(parent.classes))
            # By chance any vertex may have any color, so a new one does well to meet them all.
            colors = range(len(old)) if board.is_random and rng.random() < 0.5 else parent.colors
            if len(old) < board.space.vertices and rng.random() < 0.25:
                child = moves.extend(old, colors)
            else:
                child = moves.change(old, colors, parent.colors, growth=0.15)
            [trial] = board.play([child])
            if not board.is_random and trial.ratio >= parent.ratio:
                self._builder.offer(trial)
                self._follow_up(trial)

    def _follow_up(self, trial: Trial) -> None:
        """Aim new vertices at the colors that it really got, which its pieces may not foretell."""
        board, rng = self._board, self._rng
        while trial.fewest > 1 and len(trial.input) < board.space.vertices and board.is_open():
            old = replace(trial.input.ranked(), planted=tuple(trial.classes))
            moves = moves_in(board.space, trial.fewest, rng)
            [child] = board.play([moves.extend(old, trial.colors)])
            if child.ratio < trial.ratio:
                return
            self._builder.offer(child)
            if child.ratio == trial.ratio and rng.random() < 0.5:
                return
            trial = child

    def _following_the_likeliest(self) -> Iterator[None]:
        """Search as if the algorithm's dice always fell alike, and try the records on fair ones."""
        board, rng = self._board, self._rng
        for starts in count():
            draws = 50 + 4 * board.space.vertices
            dice = partial(_LoadedDice, rng.choice((0.499, 0.501)), draws)
            plan = Plan(board.space, self._plan.terms, rng.getrandbits(50))
            search = Search(plan, partial(self._run_with, dice))
            loaded = search._board
            for _ in range(int(3 * _PATIENCE * 1.2**starts)):
                loaded.allowance.deadline = board.allowance.deadline
                known, work = len(loaded.news), loaded.work
                search._step()
                board.work += loaded.work - work
                if worse := [t.input for t in loaded.news[known:] if t.ratio > board.ratio]:
                    board.play(worse)
                yield
                # No seed might repeat a fault, so it cannot be reported.
                if not loaded.is_open():
                    break

    def _run_with(self, dice: Callable[[], Random], task: Task) -> list[Trial]:
        return self._run(task._replace(dice=dice))


def _appeal(trial: Trial, record: float, most_vertices: int) -> float:
    """Most for a large input that few colors suffice for, if one more unit would be a record."""
    size, reach = len(trial.input), (trial.cost + 1) / trial.baseline / max(record, 1)
    hope = 1 if reach > 1 else 0.1 * reach**16
    return 1e-9 + size**3 / trial.fewest**2 * hope * (size <= most_vertices and trial.fewest > 1)


class _LoadedDice(Random):
    """Its first draws all lie near one half, so that `random() < p` has its likelier answer.

    Later ones are fair, since an algorithm may draw until it gets something new.
    """

    def __init__(self, point: float, draws: int) -> None:
        super().__init__(0)
        self._point, self._draws = point, draws

    def random(self) -> float:
        self._draws -= 1
        # No two are equal, as an algorithm may well assume.
        return self._point + super().random() / 1e6 if self._draws > 0 else super().random()

    def getrandbits(self, count: int) -> int:
        self._draws -= 1
        # `randrange` may refuse all of the upper half.
        is_loaded = self._draws > 0 and count < 64
        return int(self._point % 0.5 * 2**count) if is_loaded else super().getrandbits(count)
