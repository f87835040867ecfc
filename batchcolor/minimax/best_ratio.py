"""The best ratio that an algorithm can keep to on small inputs, narrowed from both sides."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from ..game.classes import CLASSES
from ..plugins import known_bounds
from ..plugins.known_bounds import Known
from .plain import Goal
from .question import Evidence, RatioBracket, Solved, Theorems, cited
from .small_games import SUMMARIZED, SmallGame, SmallGames

_FIRST_STEPS = 2000
#: What is spent on a narrower class, which gives only a lower bound.
_NARROWER_STEPS = 30_000
#: And on each try with fewer vertices.
_SMALLER_STEPS = 8000


class BestRatio:
    def __init__(self, games: SmallGames) -> None:
        self._games, self._question = games, games.question
        assert self._question.vertices is not None
        self._size = size = self._question.vertices
        self._is_sum = is_sum = self._question.objective == "sum"
        # First-Fit gives the i-th vertex a color of at most i, and color 1 until there is an edge.
        self.lower, self.upper = Fraction(1), max(Fraction(size + is_sum, 2), Fraction(1))
        #: The game that proves each bound. With no `defense`, First-Fit keeps to the upper one.
        self.attack: SmallGame | None = self._game(self.lower)
        self.defense: SmallGame | None = None
        #: The ratios that theorems give.
        self._forced: Known | None = None
        self._kept = Known(self.upper, "first-fit", "the i-th vertex gets at most color i", None)

    def use_theorems(self, wants_strategy: bool) -> None:
        scope = self._games.scope
        if (kept := known_bounds.ratio_kept(scope)) and kept.value <= self.upper:
            # Only some fractions are ratios of inputs of this size.
            self.upper = self._below(self._above(kept.value))
            self._kept = replace(kept, value=self.upper)
        settings = known_bounds.settings(scope)
        forced = [own.known(own.ratio) for own in settings if own.forced.evidence == "theorem"]
        self._forced = max(forced, key=lambda known: known.value, default=None)
        if self._forced and not wants_strategy:
            self.lower = max(self.lower, self._forced.value)

    def run(self) -> None:
        is_open = self.lower < self.upper
        if is_open and self._question.objective == "colors" and self._question.optimum != 1:
            self._by_summaries()
        self._by_smaller_games()
        open_games: dict[Fraction, SmallGame] = {}
        steps = _FIRST_STEPS
        while self.lower < self.upper:
            # The middle halves the bracket. If that is too hard, the ends may still move.
            middle = min(self._above((self.lower + self.upper) / 2), self.upper)
            ratios = dict.fromkeys((middle, self._above(self.lower), self.upper))
            open_games = {ratio: open_games.get(ratio) or self._game(ratio) for ratio in ratios}
            if not any(self._decide(game, steps) for game in open_games.values()):
                steps *= 4

    def _by_smaller_games(self) -> None:
        """What fewer vertices force is soon found, and is the best start for the lower end."""
        for size in range(2, self._size):
            while self.lower < self.upper:
                game = replace(self._game(self._above(self.lower, size)), vertices=size)
                if (won := self._games.attempt(game.is_won, _SMALLER_STEPS)) is None:
                    return
                if not won:
                    break
                self.lower, self.attack = game.goal.ratio, game

    def _game(self, ratio: Fraction) -> SmallGame:
        goal, games = Goal(None, ratio, self._question.objective), self._games
        return SmallGame(
            games.for_ratio(goal), self._question.graph_class, goal, games.batches, self._size
        )

    def _decide(self, game: SmallGame, steps: int) -> bool:
        """Whether the bracket has narrowed. Small inputs come first, since they may be enough."""
        sizes = [replace(game, vertices=size) for size in range(1, self._size + 1)]
        won = self._games.attempt(lambda: any(map(SmallGame.is_won, sizes)), steps)
        if won:
            self.lower, self.attack = game.goal.ratio, next(filter(SmallGame.is_won, sizes))
        elif won is False:
            self.upper, self.defense = self._below(game.goal.ratio), game
        return won is not None

    def _by_summaries(self) -> None:
        """Two colors suffice for a bipartite graph, so to force c colors there is to force c/2."""
        own, games = self._question.graph_class, self._games
        name = next((name for name in SUMMARIZED if CLASSES[name].lies_in(own)), None)
        if name is None:
            return
        steps = math.inf if name == own else _NARROWER_STEPS
        for colors in itertools.count(math.floor(2 * self.lower) + 1):
            if Fraction(colors, 2) > self.upper:
                return
            search = games.for_colors(name, colors, games.batches)
            game = SmallGame(search, name, Goal(colors), games.batches, self._size)
            sizes = [replace(game, vertices=size) for size in range(1, self._size + 1)]
            if not games.attempt(partial(any, map(SmallGame.is_won, sizes)), steps):
                break
            self.lower, self.attack = Fraction(colors, 2), next(filter(SmallGame.is_won, sizes))
        if name == own:
            # Before the first edge the optimum is 1, so the algorithm must start with one color.
            search = games.for_colors(name, colors, games.batches, plain_start=True)
            game = replace(game, search=search, goal=Goal(ratio=self._above(self.lower)))
            if self.lower < self.upper and games.attempt(game.is_won, steps) is False:
                self.upper, self.defense = self.lower, game

    def _above(self, ratio: Fraction, size: int | None = None) -> Fraction:
        """The next that a game of this size could have."""
        return min(Fraction(math.floor(ratio * q) + 1, q) for q in self._optima(size or self._size))

    def _below(self, ratio: Fraction) -> Fraction:
        return max(Fraction(math.ceil(ratio * q) - 1, q) for q in self._optima(self._size))

    def _optima(self, size: int) -> range:
        return range(1, 1 + (size * (size + 1) // 2 if self._is_sum else size))

    def defenses(self) -> Iterator[tuple[SmallGame | None, dict[str, Any]]]:
        """If a theorem gave the upper end, the search gets a short try at it too."""
        game = self.defense or self._game(self._above(self.upper))
        is_searched = self.defense or self._games.attempt(game.is_won, _NARROWER_STEPS) is False
        yield game if is_searched else None, {"ratio": str(self.upper), "vertices": self._size}

    def end_proved_by(self, file: dict[str, Any]) -> str | None:
        """None if the strategy proves less than a theorem does."""
        if file["kind"] == "defense":
            return "upper"
        return "lower" if self._best_lower == self.lower else None

    @property
    def _best_lower(self) -> Fraction:
        return max(self.lower, self._forced.value if self._forced else self.lower)

    def answer(self) -> Solved:
        lower, upper, forced = self._best_lower, self.upper, self._forced
        theorems = Theorems(
            lower=cited(forced) if forced and forced.value == lower > 1 else None,
            upper=cited(self._kept) if self._kept.value == upper else None,
        )
        return Solved(
            question=self._question,
            ratio=RatioBracket(lower=float(lower), upper=float(upper), exact=lower == upper),
            fraction=str(lower) if lower == upper else None,
            evidence=Evidence(
                lower="theorem" if theorems.lower or lower == 1 else "search",
                upper="theorem" if theorems.upper else "search",
            ),
            theorems=theorems,
        )

    def __str__(self) -> str:
        return f"ratio {self.lower} to {self.upper}"
