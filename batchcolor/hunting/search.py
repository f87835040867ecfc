"""The search for a bad input: all small ones, known games, then building and breeding by turns."""

from collections.abc import Sequence
from random import Random

from . import known
from .breeding import Elites, FreshStarts
from .building import Builder
from .exhaustive import try_small_inputs
from .inputs import Input
from .scoreboard import Scoreboard
from .shrinking import shrink
from .trials import Terms, Trial

#: The shares of the search that the built-in adversaries, and shrinking its records, may take.
_KNOWN_SHARE, _SHRINKING_SHARE = 0.15, 0.1


class Search:
    """What it finds is on the scoreboard. It proposes `width` inputs at a time."""

    def __init__(self, board: Scoreboard, terms: Terms, rng: Random, width: int) -> None:
        self._board, self._space, self._rng, self._width = board, board.space, rng, width
        self._builder = Builder(board.space, terms.most_colors, rng)
        self._elites, self._fresh_starts = Elites(board.space, rng), FreshStarts(board.space, rng)
        # High colors are what the builder makes. They are all of `colors`, and a part of `sum`.
        self._built = width // (2 if terms.objective == "colors" else 4)
        # The record that was shrunk last, and the inputs that such shrinking has taken in all.
        self._shrunk: Trial | None = None
        self._shrinking = 0

    def run(self, adversaries: known.Families) -> None:
        board = self._board
        try_small_inputs(board, self._learn)
        # With intervals there are other inputs left: those with open or shared ends.
        if board.exhaustive_vertices == self._space.vertices and not self._space.has_intervals:
            return
        self._start_from_known_games(adversaries)
        while board.is_open():
            self._generation()
            self._shrink_the_record()

    def _shrink_the_record(self) -> None:
        """That leaves room for more vertices, and gives the builder a smaller piece."""
        board, began = self._board, self._board.allowance.tried
        if (
            board.worst
            and board.worst is not self._shrunk
            and self._shrinking < _SHRINKING_SHARE * began
        ):
            shrink(board.worst, self._space, self._play, board.is_open, thorough=False)
            self._shrunk = board.worst
            self._shrinking += board.allowance.tried - began

    def _learn(self, trial: Trial) -> None:
        if self._elites.offer(trial):
            self._builder.offer(trial)

    def _play(self, inputs: Sequence[Input]) -> list[Trial]:
        trials = self._board.play(inputs)
        for trial in trials:
            self._learn(trial)
        return trials

    def _start_from_known_games(self, adversaries: known.Families) -> None:
        board = self._board
        until = board.allowance.used + _KNOWN_SHARE

        def going() -> bool:
            return board.is_open() and board.allowance.used < until

        for game in known.games(adversaries, self._space, self._play, going):
            shrink(game, self._space, self._play, going, thorough=False)

    def _size_limit(self) -> int:
        """The most vertices allowed, or a half or a quarter of that, and so on down to about 16.

        Small inputs are quicker to play, so each limit gets about the same time. A hunt thus holds
        the hunts with fewer vertices within it.
        """
        limits = [self._space.vertices]
        while limits[-1] >= 28:
            limits.append(limits[-1] // 2)
        return self._rng.choices(limits, [1 / (limit + 30) for limit in limits])[0]

    def _generation(self) -> None:
        most, fresh = self._size_limit(), self._fresh_starts.current()
        # With a random algorithm, luck would pass for climbing.
        is_climbing = self._builder.is_climbing and len(self._board.seeds) == 1
        plans = self._width * 7 // 8 if is_climbing else self._built
        built = list(filter(None, (self._builder.propose(most) for _ in range(plans))))
        restarted = fresh.propose((self._width - len(built)) // 3, fresh.most_vertices)
        bred = self._elites.propose(self._width - len(built) - len(restarted), most)
        trials = self._board.play([*built, *restarted, *bred])
        for trial in trials[: len(built)]:
            if (new := self._builder.surprise(trial)) is not None:
                colors = trial.colors[:new] + trial.colors[new + 1 :]
                self._elites.aim_at(trial.input.without(new), colors)
            self._builder.offer(trial)
        for trial in trials[len(built) :][: len(restarted)]:
            if fresh.offer(trial):
                fresh.aim_at(trial.input, trial.colors)
        for trial in trials:
            if self._elites.offer(trial):
                self._elites.aim_at(trial.input, trial.colors)
                self._builder.offer(trial)
