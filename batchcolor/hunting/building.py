"""Builds large inputs out of small ones.

A step lays a few pieces side by side, and joins one new vertex to the j colors that are cheapest
to come by. Whatever color the algorithm then gives makes the whole a piece for later steps. So the
search climbs by colors, and the number of vertices allowed does not distract it.
"""

from collections.abc import Hashable
from itertools import takewhile
from random import Random

from .attachments import Attachment, Kit, PlantedKit, TreeKit, in_a_row, union
from .inputs import Input
from .interval_attachments import IntervalKit
from .pieces import PieceLibrary
from .reshaping import reshape
from .space import Space
from .trials import Trial

#: Plans that are drawn, at most, in search of one that is new.
_DRAWS = 12
#: The chance that a plan is played again although one like it was no larger. An algorithm may well
#: tell apart inputs that look alike to the kits.
_REPEATS = 0.01


class Builder:
    def __init__(
        self, space: Space, most_colors: int | None, rng: Random, reshapes: bool = True
    ) -> None:
        self._space, self._rng, self._reshapes = space, rng, reshapes and space.has_intervals
        counts_batches = 1 < space.batches < space.vertices
        self._libraries = [
            PieceLibrary(kit, rng, counts_batches) for kit in _kits(space, most_colors)
        ]
        self._counts_batches = counts_batches
        self._least_size: dict[Hashable, int] = {}

    @property
    def is_climbing(self) -> bool:
        return any(library.credit > 1 for library in self._libraries)

    def offer(self, trial: Trial) -> None:
        """Take a played input as a piece."""
        if trial.colors:
            for library in self._libraries:
                library.offer(trial)

    def propose(self, most_vertices: int) -> Input | None:
        """None if no new plan turned up. Old pieces are built on only below `most_vertices`."""
        if not (libraries := [library for library in self._libraries if library.colors]):
            return None
        # Each is drawn for its recent success, and for the ratio that one more color would give.
        hopes = [(len(library.colors) + 1) / library.kit.optimum for library in libraries]
        weights = [
            (0.5 + library.credit) * hope**4 / library.kit.optimum
            for library, hope in zip(libraries, hopes, strict=True)
        ]
        [library] = self._rng.choices(libraries, weights)
        library.credit *= 0.95
        if self._reshapes and self._rng.random() < 0.4:
            return self._reshaped(library)
        for _ in range(_DRAWS):
            if (proposal := self._draw(library, most_vertices)) is not None:
                return proposal
        return None

    def _reshaped(self, library: PieceLibrary) -> Input | None:
        """A piece in another shape, which may put other colors within reach of its ends."""
        dear = library.colors[len(library.colors) // 2 :]
        piece = library.offering(
            dear[-1] if self._rng.random() < 0.4 else self._rng.choice(dear)
        ).piece
        proposal = reshape(piece, library.colors, library.kit.optimum, self._rng)
        return proposal if self._space.in_class(proposal) else None

    def _goal(
        self, library: PieceLibrary, most_vertices: int
    ) -> tuple[list[Attachment], list[int]]:
        """An attachment to build on, if any; and the colors that the new vertex is to meet."""
        rng, count = (
            self._rng,
            sum(library.price(color) < most_vertices for color in library.colors),
        )
        way = library.fresh_attachment() if rng.random() < 0.7 else None
        if way is None and count and rng.random() < 0.6:
            way = library.offering(rng.choice(library.colors[:count]))
        if way is not None and rng.random() < 0.7:
            # About as many colors as the attachment offers without a gap.
            run = len(list(takewhile(lambda color: way.offers >> color & 1, library.colors)))
            return [way], library.colors[: max(run + rng.choice((-1, -1, 0, 0, 1)), 1)]
        return [way] if way else [], library.colors[: count - int(count * rng.random() ** 2)]

    def _draw(self, library: PieceLibrary, most_vertices: int) -> Input | None:
        rng, space = self._rng, self._space
        given, colors = self._goal(library, most_vertices)
        last_batch = rng.randint(1, space.batches) if rng.random() < 0.5 else space.batches
        if not (ways := library.cover(colors, given, last_batch)):
            return None
        size = 1 + sum(len(way.piece.input) for way in ways)
        # Intervals that reach a new color may start out too many, since reshaping drops some.
        may_overshoot = space.has_intervals and colors == library.colors
        if size > space.vertices * (2 if may_overshoot else 1):
            return None
        # A plan far larger than the best for the next color seldom leads anywhere.
        rival = library.price(library.colors[len(colors)]) if colors != library.colors else size
        if size > 1.3 * rival + 3 and rng.random() < 0.95:
            return None
        ways = in_a_row(rng.sample(ways, len(ways)))

        # The new vertex opens a batch, or joins the last at its end or at its front.
        used = max(way.piece.input.batches[-1] for way in ways)
        opens = used < space.batches and rng.random() < 0.6
        leads = not (opens or space.online) and rng.random() < 0.35
        wanted = union([1 << color for color in colors])
        plan = (
            library,
            wanted,
            library.kit.outlook(ways),
            opens,
            leads,
            used * self._counts_batches,
        )
        if size >= self._least_size.get(plan, size + 1) and rng.random() > _REPEATS:
            return None
        self._least_size[plan] = min(size, self._least_size.get(plan, size))

        joined = library.kit.join(ways, wanted, used + opens)
        order = [size - 1, *range(size - 1)] if leads else list(range(size))
        proposal = joined.arranged(order)
        return proposal if space.in_class(proposal) else None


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
