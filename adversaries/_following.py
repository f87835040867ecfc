"""What the adversaries that follow a saved strategy share."""

from itertools import groupby
from random import Random

from batchcolor import Moves, Promise, Reveal
from batchcolor.game.strategy import Position, Reply, Strategy
from batchcolor.game.theorems import Forced, ProvingAdversary, Scope

Ends = tuple[float, float]
#: The first intervals are spread over this much of the line.
_WIDTH = 1024.0


class Following(ProvingAdversary):
    """A subclass sets `strategy`."""

    strategy: Strategy

    def promise(self) -> Promise:
        strategy = self.strategy
        k = strategy.vertices if strategy.batches == "online" else strategy.batches
        return Promise(strategy.graph_class, k, strategy.has_intervals, strategy.vertices)

    def play(self, rng: Random) -> Moves:
        strategy, position = self.strategy, self.strategy.positions[0]
        colors: list[int] = []
        intervals: list[Ends] = []
        # For each colored vertex of the position, the real vertex that it stands for.
        real: list[int] = []
        mirrored = False
        while True:
            old, new = len(real), list(range(len(colors), len(colors) + position.new))
            if strategy.has_intervals:
                added = _placed(position, [intervals[vertex] for vertex in real], mirrored)
                intervals += added
                colors += yield Reveal(intervals=added)
            else:
                both = real + new
                edges = [(both[u], both[v]) for u, v in position.edges if v >= old]
                colors += yield Reveal(position.new, list(dict.fromkeys(edges)))

            # The strategy lists one reply for all that its symmetries turn into one another.
            while symmetry := strategy.lowering(position, self._reply(position, real, new, colors)):
                new = [new[at] for at in symmetry]
            given = self._reply(position, real, new, colors)
            listed = (r for r in position.replies if given[: len(r.colors)] == r.colors)
            reply: Reply | None = min(listed, key=lambda r: len(r.colors), default=None)
            if reply is None:
                return None
            real = [(real + new)[vertex] for vertex in reply.vertices]
            position, mirrored = strategy.positions[reply.next], mirrored != reply.mirrored

    def _reply(
        self, position: Position, real: list[int], new: list[int], colors: list[int]
    ) -> tuple[int, ...]:
        """The colors of the `new` vertices, as the position would call them."""
        if self.strategy.objective == "sum":
            return tuple(colors[vertex] for vertex in new)
        names = {colors[vertex]: name for vertex, name in zip(real, position.colors, strict=True)}
        return tuple(names.setdefault(colors[vertex], len(names) + 1) for vertex in new)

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


def _placed(position: Position, real: list[Ends], mirrored: bool) -> list[Ends]:
    """The batch's intervals, with their ends among the `real` ones as the position has them."""
    drawn = [(-hi, -lo) if mirrored else (lo, hi) for lo, hi in position.intervals]
    place = {
        end: at
        for ends, own in zip(drawn, real, strict=False)
        for end, at in zip(ends, own, strict=True)
    }
    fixed = sorted(place.values())
    fences = [fixed[0] - _WIDTH, *fixed, fixed[-1] + _WIDTH] if fixed else [0.0, _WIDTH]
    passed = 0
    for is_old, run in groupby(
        sorted(end for ends in drawn for end in ends), set(place).__contains__
    ):
        ends = list(run)
        if is_old:
            passed += len(ends)
        else:
            # A power of two, so that the ends stay short numbers.
            step = (fences[passed + 1] - fences[passed]) / 2 ** len(ends).bit_length()
            place |= {end: fences[passed] + step * at for at, end in enumerate(ends, 1)}
    return [(place[lo], place[hi]) for lo, hi in drawn[len(real) :]]
