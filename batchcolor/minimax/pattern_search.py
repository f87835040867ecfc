"""The search on `ColoringsModel`, in which one win settles all the positions that contain it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from itertools import islice

from ..graphs.small import bits, with_vertex
from .canonical import MOST_IN_A_WORD
from .colorings import Colorings, ColoringsModel
from .model import Batches, Colored, Move
from .patterns import Classes, Library, Match, Pattern, as_colorings
from .search import Clock, Search

#: To look for one pattern. A miss only means that the position is searched.
_TRIES = 100


class PatternSearch(Search):
    model: ColoringsModel

    def __init__(self, model: ColoringsModel, clock: Clock, most_positions: int) -> None:
        super().__init__(model, clock, most_positions)
        #: By their number of colors.
        self._libraries: dict[int, Library] = defaultdict(lambda: Library(model.most))
        self.on_pattern: Callable[[Pattern], None] = lambda pattern: None
        #: How many moves of a position are tried; None for all.
        self._width: int | None = None

    def wins_narrowly(self, vertices: int, width: int) -> bool:
        """With only the likeliest moves. A loss proves nothing, but the patterns found are kept."""
        narrow = copy(self)
        narrow.known, narrow._width, narrow.on_learning = {}, width, lambda *learned: None
        return narrow.wins(self.model.start, vertices, None)

    def add(self, pattern: Pattern) -> None:
        self._libraries[len(set(pattern.colors))].add(pattern)

    def follows(self, pattern: Pattern) -> bool:
        """Whether a pattern from elsewhere wins: each reply must lead to one that is known."""
        colors, neighbors, listed, vertices = pattern
        model, size = self.model, len(colors)
        if not (
            listed
            and size < MOST_IN_A_WORD
            and set(colors) == set(range(1, len(set(colors)) + 1))
            and set(neighbors) <= set(range(size))
            and all(len(own) == size + 1 and set(own) <= set(range(model.most)) for own in listed)
            and all(own[v] != own[size] for own in listed for v in neighbors)
        ):
            return False
        replies = set(range(1, min(len(set(colors)) + 2, model.colors)))
        colorings = as_colorings(listed, model.most)
        return vertices > 0 and all(
            self.match((*colors, reply), colorings, vertices - 1)
            for reply in replies - {colors[v] for v in neighbors}
        )

    def match(self, colors: tuple[int, ...], colorings: Colorings, vertices: int) -> Match | None:
        """A pattern that wins with so many vertices, with all the effort that is reasonable."""
        library = self._libraries[len(set(colors))]
        found = (library.find(colors, colorings, vertices, _TRIES * 8**n) for n in range(9))
        return next(filter(None, found), None)

    def _is_implied(self, position: Colored, vertices: int) -> bool:
        library = self._libraries[len(set(position.colors))]
        colorings = self.model.colorings(position.shape)
        return library.find(position.colors, colorings, vertices, _TRIES) is not None

    def _winning_moves(self, position: Colored, vertices: int, batches: Batches) -> Iterator[Move]:
        for move, color in islice(self.answers(position, vertices), self._width):
            if color is None:
                self._generalize(position, move, vertices)
                yield move

    def answers(self, position: Colored, vertices: int) -> Iterator[tuple[Move, int | None]]:
        """Moves, each with a color that holds against it, if any does.

        That color also holds against a move with more neighbors (Lemma 6), which is left out.
        """
        model = self.model
        held: list[tuple[int, int]] = []
        for move in model.moves(position, vertices, None):
            neighbors, prospects = move.batch
            for fewer, color in held:
                if neighbors & fewer == fewer and prospects[color - 1]:
                    break
            else:
                for color in model.open_colors(position, move):
                    self.clock.tick()
                    if not self.wins(
                        model.after(position, move, color).position, vertices - 1, None
                    ):
                        held.append((neighbors, color))
                        yield move, color
                        break
                else:
                    yield move, None

    def _generalize(self, position: Colored, move: Move, vertices: int) -> None:
        """The new pattern has what the patterns after the move need, and the move's neighbors."""
        colors, new = position.colors, len(position.colors)
        colorings = self.model.colorings(with_vertex(position.shape, move.batch.neighbors))
        matches = []
        for reply in self.model.open_colors(position, move):
            match = self.match((*colors, reply), colorings, vertices - 1)
            assert match is not None
            matches.append(match)
        used = {vertex for match in matches for vertex in match.image}
        joined = _one_of_each_color(bits(move.batch.neighbors), colors, used)
        used = used - {new} | joined
        kept = sorted(used | _one_of_each_color(range(new), colors, used))
        needed = colorings.classes[[at for match in matches for at in match.colorings] or [0]]
        pattern = Pattern(
            colors=tuple(colors[vertex] for vertex in kept),
            neighbors=tuple(sorted(map(kept.index, joined))),
            colorings=tuple(sorted({_on(classes, [*kept, new]) for classes in needed.tolist()})),
            vertices=1 + max((match.pattern.vertices for match in matches), default=0),
        )
        self.on_pattern(pattern)
        self.add(pattern)


def _one_of_each_color(
    vertices: Iterable[int], colors: tuple[int, ...], best: set[int]
) -> set[int]:
    return set({colors[v]: v for v in sorted(vertices, key=best.__contains__)}.values())


def _on(classes: list[int], vertices: Iterable[int]) -> Classes:
    """A coloring, given as the members of each class, on these vertices alone."""
    numbers: dict[int, int] = {}
    return tuple(
        numbers.setdefault(next(members for members in classes if members >> v & 1), len(numbers))
        for v in vertices
    )
