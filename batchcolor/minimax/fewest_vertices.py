"""The fewest vertices that force so many colors, narrowed from both sides."""

import itertools
import math
from dataclasses import replace

from .plain import Goal
from .question import MOST_VERTICES, Solved, VertexBracket
from .searches import Line, Searches
from .stretches import StretchModel

_FIRST_STEPS = 2000


class FewestVertices:
    def __init__(self, searches: Searches) -> None:
        self._searches, question = searches, searches.question
        assert question.colors is not None
        name, colors, batches = question.graph_class, question.colors, searches.batches
        online = searches.online(name, colors)
        self._online = self._own = Line(online, name, Goal(colors), None, 0)
        if batches is not None or isinstance(online.model, StretchModel):
            search = searches.for_colors(name, colors, batches, online=online)
            self._own = replace(self._online, search=search, batches=batches)
        #: The largest game that the adversary is known to lose, and the smallest that it wins.
        self.defense: Line = replace(self._online, vertices=colors - 1)
        self.attack: Line | None = None
        model = self._own.search.model
        self._impossible = model.at_least(model.start, batches) == math.inf
        if self._impossible:
            self.defense = replace(self._own, vertices=MOST_VERTICES)

    @property
    def _lower(self) -> int:
        return self.defense.vertices + 1

    @property
    def _is_open(self) -> bool:
        return self._lower < (self.attack.vertices if self.attack else MOST_VERTICES + 1)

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
            # With vertices to spare, some strategy is often found far sooner.
            spare = 1 + turn % 3 * max(1, self._lower // 8)
            while self._is_open and (size := self._probe(spare)) > self._lower:
                if self._decide(self._own, size, steps // 3) is None:
                    break
            if not self._is_open:
                return

    def _probe(self, spare: int) -> int:
        return self.attack.vertices - 1 if self.attack else min(self._lower + spare, MOST_VERTICES)

    def _decide(self, game: Line, vertices: int, steps: int) -> bool | None:
        line = replace(game, vertices=vertices)
        won = self._searches.attempt(line.is_won, steps)
        if won is False:
            self.defense = line
        elif won and game is self._own:
            self.attack = line
        return won

    def answer(self) -> Solved:
        upper = self.attack.vertices if self.attack else None
        bracket = VertexBracket(lower=self._lower, upper=upper, exact=self._lower == upper)
        return Solved(
            question=self._searches.question, vertices=bracket, impossible=self._impossible
        )

    def __str__(self) -> str:
        return (
            f"{self._lower} to {self.attack.vertices} vertices"
            if self.attack
            else f"at least {self._lower} vertices"
        )
