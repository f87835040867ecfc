"""Builds large inputs out of small ones.

A step lays a few pieces side by side, and joins one new vertex to the j colors that are cheapest
to come by. Whatever color the algorithm then gives makes the whole a piece for later steps. So the
search climbs by colors, and the number of vertices allowed does not distract it.
"""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import takewhile
from random import Random

from .inputs import Input
from .interval_ports import IntervalKit
from .ports import Kit, PlantedKit, Port, TreeKit, in_a_row, union
from .space import Space
from .stock import Stock
from .trials import Trial
from .wandering import wander

#: Plans that are drawn, at most, in search of one that is new.
_DRAWS = 12
#: The chance that a plan is played again although one like it was no larger. An algorithm may well
#: tell apart inputs that look alike to the kits.
_REPEATS = 0.01


@dataclass(frozen=True)
class _Built:
    """What is expected of an input that has been proposed."""

    new_vertex: int
    #: For the other vertices, their colors when each piece was played alone.
    colors: tuple[int, ...]
    classes: tuple[int, ...]


class Builder:
    def __init__(self, space: Space, most_colors: int | None, rng: Random) -> None:
        self._space, self._rng = space, rng
        counts_batches = 1 < space.batches < space.vertices
        self._stocks = [Stock(kit, rng, counts_batches) for kit in _kits(space, most_colors)]
        self._counts_batches = counts_batches
        self._least_size: dict[Hashable, int] = {}
        self._proposed: dict[Input, _Built] = {}

    @property
    def is_climbing(self) -> bool:
        return any(stock.credit > 1 for stock in self._stocks)

    def offer(self, trial: Trial) -> None:
        """Take a played input as a piece."""
        if (built := self._proposed.pop(trial.input, None)) and built.classes:
            trial = replace(trial, classes=built.classes)
        if trial.colors:
            for stock in self._stocks:
                stock.offer(trial)

    def surprise(self, trial: Trial) -> int | None:
        """The new vertex of a proposal, if its pieces got other colors than they had alone."""
        if (built := self._proposed.get(trial.input)) and trial.colors:
            at = built.new_vertex
            if built.colors != trial.colors[:at] + trial.colors[at + 1 :]:
                return at
        return None

    def propose(self, most_vertices: int) -> Input | None:
        """None if no new plan turned up. Old pieces are built on only below `most_vertices`."""
        if not (stocks := [stock for stock in self._stocks if stock.colors]):
            return None
        # A stock is drawn for its recent success, and for the ratio that one more color would give.
        hopes = [(len(stock.colors) + 1) / stock.kit.optimum for stock in stocks]
        weights = [
            (0.5 + stock.credit) * hope**4 / stock.kit.optimum
            for stock, hope in zip(stocks, hopes, strict=True)
        ]
        [stock] = self._rng.choices(stocks, weights)
        stock.credit *= 0.95
        if self._space.has_intervals and self._rng.random() < 0.4:
            return self._wandered(stock)
        for _ in range(_DRAWS):
            if (proposal := self._draw(stock, most_vertices)) is not None:
                return proposal
        return None

    def _wandered(self, stock: Stock) -> Input | None:
        """A piece in another shape, which may put other colors within reach of its ends."""
        dear = stock.colors[len(stock.colors) // 2 :]
        piece = stock.port_for(
            dear[-1] if self._rng.random() < 0.4 else self._rng.choice(dear)
        ).piece
        proposal = wander(piece, stock.colors, stock.kit.optimum, self._rng)
        return proposal if self._space.in_class(proposal) else None

    def _goal(self, stock: Stock, most_vertices: int) -> tuple[list[Port], list[int]]:
        """A port to build on, if any; and the colors that the new vertex is to meet."""
        rng, count = self._rng, sum(stock.price(color) < most_vertices for color in stock.colors)
        port = stock.fresh_port() if rng.random() < 0.7 else None
        if port is None and count and rng.random() < 0.6:
            port = stock.port_for(rng.choice(stock.colors[:count]))
        if port is not None and rng.random() < 0.7:
            # About as many colors as the port offers without a gap.
            run = len(list(takewhile(lambda color: port.offers >> color & 1, stock.colors)))
            return [port], stock.colors[: max(run + rng.choice((-1, -1, 0, 0, 1)), 1)]
        return [port] if port else [], stock.colors[: count - int(count * rng.random() ** 2)]

    def _draw(self, stock: Stock, most_vertices: int) -> Input | None:
        rng, space = self._rng, self._space
        given, colors = self._goal(stock, most_vertices)
        last_batch = rng.randint(1, space.batches) if rng.random() < 0.5 else space.batches
        if not (ports := stock.cover(colors, given, last_batch)):
            return None
        size = 1 + sum(len(port.piece.input) for port in ports)
        # Intervals that reach a new color may start out too many, since wandering drops some.
        may_overshoot = space.has_intervals and colors == stock.colors
        if size > space.vertices * (2 if may_overshoot else 1):
            return None
        # A plan far larger than the best for the next color seldom leads anywhere.
        rival = stock.price(stock.colors[len(colors)]) if colors != stock.colors else size
        if size > 1.3 * rival + 3 and rng.random() < 0.95:
            return None
        ports = in_a_row(rng.sample(ports, len(ports)))

        # The new vertex opens a batch, or joins the last at its end or at its front.
        used = max(port.piece.input.batches[-1] for port in ports)
        opens = used < space.batches and rng.random() < 0.6
        leads = not (opens or space.online) and rng.random() < 0.35
        wanted = union([1 << color for color in colors])
        plan = stock, wanted, stock.kit.outlook(ports), opens, leads, used * self._counts_batches
        if size >= self._least_size.get(plan, size + 1) and rng.random() > _REPEATS:
            return None
        self._least_size[plan] = min(size, self._least_size.get(plan, size))

        joined, classes = stock.kit.join(ports, wanted, used + opens)
        order = [size - 1, *range(size - 1)] if leads else list(range(size))
        order.sort(key=joined.batches.__getitem__)
        proposal = joined.arranged(order)
        if not space.in_class(proposal):
            return None
        alone = [color for port in ports for color in port.piece.colors]
        self._proposed[proposal] = _Built(
            new_vertex=order.index(size - 1),
            colors=tuple(alone[vertex] for vertex in order if vertex < size - 1),
            classes=classes and tuple(classes[vertex] for vertex in order),
        )
        return proposal


def _kits(space: Space, most_colors: int | None) -> list[Kit]:
    """The kits whose products the class can admit."""
    optima = range(2, (most_colors or 4) + 1)
    if space.has_intervals:
        return [IntervalKit(optimum) for optimum in optima]
    square = Input((1,) * 4, ((0, 1), (1, 2), (0, 3), (2, 3)))
    triangle = Input((1,) * 3, ((0, 1), (0, 2), (1, 2)))
    kits: list[Kit] = [TreeKit()] if 2 in optima else []
    if 2 in optima and space.in_class(square):
        kits.append(PlantedKit(2))
    if space.in_class(triangle):
        kits += [
            PlantedKit(optimum) for optimum in optima if optimum in (3, most_colors) and optimum > 2
        ]
    return kits
