"""The search on `ColoringsModel`, in which one win settles all the positions that contain it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..base.errors import InputError
from ..graphs.small import bits
from .colorings import ColoringsModel
from .lemmas import Classes, Host, Lemma, Pattern
from .model import Batches, Colored, Move
from .search import Clock, Search

#: To look for one lemma. A miss only means that the position is searched.
_TRIES = 100


class Use(NamedTuple):
    """A lemma within a position: the vertices that it takes, and the colorings that it needs."""

    lemma: Lemma
    image: list[int]
    colorings: list[int]


class LemmaSearch(Search):
    model: ColoringsModel

    def __init__(self, model: ColoringsModel, clock: Clock, most_positions: int) -> None:
        super().__init__(model, clock, most_positions)
        #: By their number of colors. The one that was used last is tried first.
        self._patterns: dict[int, list[Pattern]] = {}
        self.on_lemma: Callable[[Lemma], None] = lambda lemma: None

    def add(self, lemma: Lemma) -> None:
        self._patterns.setdefault(len(set(lemma.colors)), []).insert(0, Pattern(lemma))

    def use_in(self, host: Host, vertices: int) -> Use:
        """For a position that `wins`, or that a lemma leads to."""
        for power in range(20):
            if use := self._find(host, vertices, _TRIES * 4**power):
                return use
            self._clock.check()
        raise InputError("the checkpoint lacks a part of what it proved; solve it anew")

    def _find(self, host: Host, vertices: int, tries: int) -> Use | None:
        patterns = self._patterns.get(len(host.color_sizes), [])
        for at, pattern in enumerate(patterns):
            if pattern.lemma.vertices <= vertices and (found := pattern.within(host, tries)):
                patterns.insert(0, patterns.pop(at))
                return Use(pattern.lemma, *found)
        return None

    def _is_implied(self, position: Colored, vertices: int) -> bool:
        host = Host.of(position.colors, self.model.colorings(position.shape))
        return self._find(host, vertices, _TRIES) is not None

    def _winning_moves(self, position: Colored, vertices: int, batches: Batches) -> Iterator[Move]:
        """A color that holds against one move also holds against any with fewer places."""
        left = vertices - 1
        held: dict[int, list[int]] = defaultdict(list)
        for move in self.model.moves(position, vertices, batches):
            self._clock.tick()
            places, colors = move.batch, self.model.open_colors(position, move, left)
            assert isinstance(places, int)
            if any(not places & ~more for color in colors for more in held[color]):
                continue
            replies = self.model.replies(position, move, left, batches)
            for color, reply in zip(colors, replies, strict=True):
                self._clock.tick()
                if not self.wins(reply, left, batches):
                    held[color].append(places)
                    break
            else:
                self._generalize(position, move, vertices)
                yield move

    def _generalize(self, position: Colored, move: Move, vertices: int) -> None:
        """The new lemma has what the lemmas after the move need, and the move's neighbors."""
        colors, new = position.colors, len(position.colors)
        graph = self.model.draw(position, move).shape
        colorings = self.model.colorings(graph)
        uses = [
            self.use_in(Host.of((*colors, reply), colorings), vertices - 1)
            for reply in self.model.open_colors(position, move, vertices - 1)
        ]
        used = {vertex for use in uses for vertex in use.image}
        joined = _one_of_each_color(bits(graph[new]), colors, used)
        used = used - {new} | joined
        kept = sorted(used | _one_of_each_color(range(new), colors, used))
        needed = [at for use in uses for at in use.colorings] or [0]
        lemma = Lemma(
            colors=tuple(colors[vertex] for vertex in kept),
            neighbors=tuple(sorted(map(kept.index, joined))),
            colorings=tuple(sorted({_on(colorings.classes[at], [*kept, new]) for at in needed})),
            vertices=1 + max((use.lemma.vertices for use in uses), default=0),
        )
        self.on_lemma(lemma)
        self.add(lemma)


def _one_of_each_color(
    vertices: Iterable[int], colors: tuple[int, ...], best: set[int]
) -> set[int]:
    return set({colors[v]: v for v in sorted(vertices, key=best.__contains__)}.values())


def _on(classes: tuple[int, ...], vertices: Iterable[int]) -> Classes:
    """A coloring, given as the members of each class, on these vertices alone."""
    numbers: dict[int, int] = {}
    return tuple(
        numbers.setdefault(next(members for members in classes if members >> v & 1), len(numbers))
        for v in vertices
    )
