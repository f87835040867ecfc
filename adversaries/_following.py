"""What the adversaries that follow a saved strategy share."""

from random import Random

from batchcolor import Moves, Promise, Reveal
from batchcolor.game.strategy import Strategy
from batchcolor.game.strategy_play import Turn
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope


class Following(ProvingAdversary):
    """A subclass sets `strategy`."""

    strategy: Strategy

    def promise(self) -> Promise:
        strategy = self.strategy
        k = strategy.vertices if strategy.batches == "online" else strategy.batches
        return Promise(strategy.graph_class, k, strategy.has_intervals, strategy.vertices)

    def play(self, rng: Random) -> Moves:
        turn: Turn | None = Turn(self.strategy, self.strategy.positions[0])
        while turn is not None:
            if self.strategy.has_intervals:
                colors = yield Reveal(intervals=turn.new_intervals)
            else:
                colors = yield Reveal(turn.position.new, turn.new_edges)
            turn = turn.after(colors)
        return None

    def lower_bound(self) -> Forced:
        strategy = self.strategy
        scope = Scope(strategy.graph_class, optimum=strategy.optimum, vertices=strategy.vertices)
        return Forced(
            f"at least {strategy.goal}",
            optimum=scope.most_optimum or strategy.vertices,
            colors=strategy.colors,
            ratio=None if strategy.colors else strategy.fraction,
            objective=strategy.objective,
            evidence="certificate",
        )
