"""The most colors that can be forced from every algorithm: by theorems, and then by search."""

import math
from collections.abc import Iterator
from typing import Any

from ...plugins import known_bounds
from ..fewest_vertices import FewestVertices
from ..question import MOST_COLORS, ColorBracket, Evidence, Solved, Theorems, cited
from ..small_games import SmallGame, SmallGames
from ..windows import WindowAttack


class MostColors:
    """A search looks at small inputs only, so it can raise the lower end but never the upper."""

    def __init__(self, games: SmallGames) -> None:
        self._games, scope = games, games.scope
        assert scope.most_optimum is not None
        self._lower, self._why = scope.most_optimum, f"a clique: {scope.most_optimum} colors"
        if (forced := known_bounds.colors_forced(scope)) and forced.value > self._lower:
            self._lower, self._why = forced.value, cited(forced)
        self._kept = known_bounds.colors_kept(scope)
        endless = known_bounds.ratio_approached(scope)
        self._is_unbounded = bool(endless and endless.value == math.inf)
        if endless and self._is_unbounded:
            self._why = f"{endless.player.partition(':')[0]}: {endless.statement}, for every c"
        #: The most colors that a strategy was found for, and that strategy.
        self._found = 0
        self.attack: SmallGame | WindowAttack | None = None
        self.defense: SmallGame | None = None
        self._goal = self._lower + 1

    def use_theorems(self, wants_strategy: bool) -> None:
        """For the sake of a strategy, the search starts at what a theorem already gives."""
        self._goal = self._lower + (not wants_strategy)

    def run(self) -> None:
        most = min(self._kept.value if self._kept else MOST_COLORS, MOST_COLORS)
        while self._goal <= most and not self._is_unbounded:
            bracket = FewestVertices(self._games, self._goal, takes_any_attack=True)
            bracket.use_theorems(wants_strategy=True)
            bracket.run()
            if bracket.attack is None:
                return
            self.attack, self._found, self._goal = bracket.attack, self._goal, self._goal + 1

    def defenses(self) -> Iterator[tuple[SmallGame, dict[str, Any]]]:
        """A table of positions covers only so many vertices."""
        return iter(())

    def end_proved_by(self, file: dict[str, Any]) -> str | None:
        return "lower"

    def answer(self) -> Solved:
        lower, upper = max(self._lower, self._found), self._kept.value if self._kept else None
        is_by_search = self._found > self._lower
        return Solved(
            question=self._games.question,
            colors=ColorBracket(lower=lower, upper=upper, exact=lower == upper),
            unbounded=self._is_unbounded,
            evidence=Evidence(
                lower="search" if is_by_search else "theorem", upper="theorem" if upper else None
            ),
            theorems=Theorems(
                lower=None if is_by_search else self._why,
                upper=cited(self._kept) if self._kept else None,
            ),
        )

    def __str__(self) -> str:
        return f"at least {max(self._lower, self._found)} colors; trying {self._goal}"
