"""The fewest vertices that force so many colors, narrowed from both sides."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..plugins import known_bounds
from ..plugins.known_bounds import Known
from .pattern_search import PatternSearch
from .plain import Goal
from .question import MOST_VERTICES, Evidence, Solved, Theorems, VertexBracket, cited
from .small_games import SmallGame, SmallGames
from .stretches import StretchModel
from .windows import WindowAttack

_FIRST_STEPS = 2000
_FIRST_WIDTH = 5


class FewestVertices:
    def __init__(self, games: SmallGames, colors: int, takes_any_attack: bool = False) -> None:
        """If it `takes_any_attack`, it stops at the first strategy, however large."""
        self._games, self._colors, self._takes_any_attack = games, colors, takes_any_attack
        name, batches = games.question.graph_class, games.batches
        online = games.online(name, colors)
        self._online = self._own = SmallGame(online, name, Goal(colors), None, 0)
        if batches is not None or isinstance(online.model, StretchModel):
            search = games.for_colors(name, colors, batches, online=online)
            self._own = replace(self._online, search=search, batches=batches)
        #: The largest game that the adversary is known to lose, and the smallest that it wins.
        self.defense: SmallGame = replace(self._online, vertices=colors - 1)
        self.attack: SmallGame | WindowAttack | None = None
        self._windows = games.in_windows(colors, _FIRST_WIDTH)
        #: By theorems: the vertices that an algorithm withstands, and that an adversary needs.
        self._withstood: Known | None = None
        self._enough: Known | None = None
        self._wants_strategy = True
        model = self._own.search.model
        if model.at_least(model.start, batches) == math.inf:
            self.defense = replace(self._own, vertices=MOST_VERTICES)

    def use_theorems(self, wants_strategy: bool) -> None:
        scope, self._wants_strategy = self._games.scope, wants_strategy
        self._withstood = known_bounds.vertices_withstood(scope, self._colors)
        self._enough = known_bounds.vertices_enough(scope, self._colors)

    @property
    def _lower(self) -> Any:
        return 1 + max(self.defense.vertices, self._withstood.value if self._withstood else 0)

    @property
    def _upper(self) -> int | None:
        sizes = [self.attack and self.attack.vertices, self._enough and self._enough.value]
        return min(filter(None, sizes), default=None)

    @property
    def _most_to_try(self) -> int:
        """A theorem's own size is tried only for the sake of a strategy."""
        by_search = self.attack.vertices - 1 if self.attack else MOST_VERTICES
        by_theorem = self._enough.value - (not self._wants_strategy) if self._enough else math.inf
        return int(min(by_search, by_theorem))

    @property
    def _is_open(self) -> bool:
        return self._lower <= self._most_to_try and not (self.attack and self._takes_any_attack)

    def run(self) -> None:
        """Attempts get twice the steps in each round, and build on what earlier ones proved."""
        for turn in itertools.count():
            steps = _FIRST_STEPS * 2**turn
            # An adversary that loses online loses in batches too.
            if self._own is not self._online:
                while (
                    self._is_open and self._decide(self._online, self._lower, steps // 2) is False
                ):
                    pass
            while self._is_open and self._decide(self._own, self._lower, steps) is not None:
                pass
            if not self._is_open:
                return
            if isinstance(self._own.search, PatternSearch):
                self._try_narrowly(self._own.search, steps // 2)
            else:
                self._try_spare_vertices(1 + turn % 3 * max(1, self._lower // 8), steps // 3)
            # A step in a window is quick. With one size left, the whole game is the better bet.
            self._try_windows(steps if self._lower == self._most_to_try else 8 * steps)

    def _try_spare_vertices(self, spare: int, steps: int) -> None:
        """With those, some strategy is often found far sooner."""
        while self._is_open:
            size = min(self._most_to_try, math.inf if self.attack else self._lower + spare)
            if size <= self._lower or self._decide(self._own, int(size), steps) is None:
                return

    def _try_narrowly(self, search: PatternSearch, steps: int) -> None:
        """The whole search finds small patterns, and a narrow one may put them together."""
        games = self._games
        stop = games.clock.steps + steps
        for width, spare in itertools.product(range(2, 20), (0, 1)):
            if self._is_open and (size := self._lower + spare) <= self._most_to_try:
                decide = partial(search.wins_narrowly, size, width - spare)
                if (won := games.attempt(decide, stop - games.clock.steps)) is None:
                    return
                if won:
                    self.attack = replace(self._own, vertices=size)

    def _try_windows(self, steps: int) -> None:
        """After a win, a vertex less. After a loss, a few more; and then a wider window."""
        games = self._games
        stop = games.clock.steps + steps
        while (search := self._windows) and self._is_open and search.width <= 2 * self._most_to_try:
            for size in [self._most_to_try] if self.attack else [search.width, search.width + 3]:
                size = min(max(size, self._lower + 1), self._most_to_try)
                won = games.attempt(partial(search.wins, size), stop - games.clock.steps)
                if won is None:
                    return
                if won:
                    self.attack = WindowAttack(search, size)
                    break
            else:
                self._windows = games.in_windows(self._colors, search.width + 2)

    def _decide(self, kind: SmallGame, vertices: int, steps: int) -> bool | None:
        game = replace(kind, vertices=vertices)
        won = self._games.attempt(game.is_won, steps)
        if won is False:
            self.defense = game
        elif won and kind is self._own:
            self.attack = game
        return won

    def defenses(self) -> Iterator[tuple[SmallGame | None, dict[str, Any]]]:
        """What a file could prove: the bracket's end, and if that is too much, a little less."""
        if self._lower == math.inf:
            return
        searched = self.defense.vertices
        if searched + 1 < self._lower:
            yield None, {"colors": self._colors, "vertices": self._lower - 1}
        for vertices in range(searched, max(searched - 3, -1), -1):
            # The online game has the shorter tables.
            game = replace(self._online, vertices=vertices)
            if self._games.attempt(game.is_won, _FIRST_STEPS) is not False:
                game = replace(self.defense, vertices=vertices)
            yield game, {"colors": self._colors, "vertices": vertices}

    def end_proved_by(self, file: dict[str, Any]) -> str | None:
        """None if the strategy or the defense proves less than the bracket says."""
        if file["kind"] == "strategy":
            return "upper" if file["vertices"] == self._upper else None
        return "lower" if file["vertices"] + 1 == self._lower else None

    def answer(self) -> Solved:
        is_impossible, upper = self._lower == math.inf, self._upper
        lower = MOST_VERTICES + 1 if is_impossible else self._lower
        withstood, enough = self._withstood, self._enough
        theorems = Theorems(
            lower=cited(withstood) if withstood and withstood.value + 1 == self._lower else None,
            upper=cited(enough) if enough and enough.value == upper else None,
        )
        return Solved(
            question=self._games.question,
            vertices=VertexBracket(lower=lower, upper=upper, exact=lower == upper),
            impossible=is_impossible,
            evidence=Evidence(
                lower="theorem" if theorems.lower else "search",
                upper="theorem" if theorems.upper else "search" if upper else None,
            ),
            theorems=theorems,
        )

    def __str__(self) -> str:
        upper = self._upper
        return f"{self._lower} to {upper} vertices" if upper else f"at least {self._lower} vertices"
