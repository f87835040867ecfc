"""The smallest known pieces for each use, and the choice of some that offer given colors."""

import math
from bisect import insort
from collections import defaultdict
from collections.abc import Hashable
from random import Random
from typing import NamedTuple

from ..graphs.small import bits
from .attachments import Attachment, Kit
from .trials import Trial

#: A piece with a larger color is not kept.
_LARGEST_COLOR = 1023
#: How many attachments are compared for each choice.
_SAMPLE = 6
_MOST_FRESH = 60


class _Entry(NamedTuple):
    size: int
    batches: int
    #: The attachment's `offers` and `extras` as one set.
    traits: int
    way: Attachment

    def serves_for(self, other: "_Entry") -> bool:
        return (
            self.size <= other.size
            and not other.traits & ~self.traits
            and self.batches <= other.batches
            and self.way.ends <= other.way.ends
        )


class PieceLibrary:
    """Keeps an attachment unless another offers as much, with no more vertices or batches."""

    def __init__(self, kit: Kit, rng: Random, counts_batches: bool) -> None:
        self.kit, self._rng, self._counts_batches = kit, rng, counts_batches
        self._entries: list[_Entry] = []
        self._by_color: defaultdict[int, list[_Entry]] = defaultdict(list)
        self._least_size: dict[Hashable, int] = {}
        #: The colors on offer, the cheapest first.
        self.colors: list[int] = []
        # Attachments that have hardly been built on, the most promising last.
        self._fresh: list[_Entry] = []
        #: Rises when a color gets cheaper here, and fades as this library is used.
        self.credit = 0.0

    def offer(self, piece: Trial) -> None:
        if max(piece.colors) > _LARGEST_COLOR:
            return
        size, batches = len(piece.input), piece.input.batches[-1] * self._counts_batches
        for way in self.kit.attachments(piece):
            use = way.offers, way.extras, way.ends, batches
            if size < self._least_size.get(use, size + 1):
                self._least_size[use] = size
                sets = enumerate((way.offers, *way.extras))
                traits = sum(colors << (_LARGEST_COLOR + 1) * at for at, colors in sets)
                self._add(_Entry(size, batches, traits, way))

    def _add(self, new: _Entry) -> None:
        if any(entry.serves_for(new) for entry in self._entries):
            return
        for entry in [entry for entry in self._entries if new.serves_for(entry)]:
            self._entries.remove(entry)
            if entry in self._fresh:
                self._fresh.remove(entry)
            for color in bits(entry.way.offers):
                self._by_color[color].remove(entry)
        self._entries.append(new)
        self.credit += any(new.size < self.price(color) for color in bits(new.way.offers))
        for color in bits(new.way.offers):
            insort(self._by_color[color], new, key=lambda entry: entry.size)
        self.colors = sorted(self._by_color, key=lambda color: (self.price(color), color))
        self._fresh = sorted([*self._fresh[-_MOST_FRESH:], new], key=self._promise)

    def _promise(self, entry: _Entry) -> tuple[float, int]:
        """Least vertices to spare for its dearest color; and then the smallest."""
        offers = entry.way.offers
        dearest = max(map(self.price, bits(offers)))
        return min(dearest + 2 - entry.size, 0), -entry.size

    def fresh_attachment(self) -> Attachment | None:
        """The most promising one. Each is given out a few times."""
        if not self._fresh:
            return None
        return (self._fresh[-1] if self._rng.random() < 0.85 else self._fresh.pop()).way

    def offering(self, color: int) -> Attachment:
        """A random attachment that offers this color, more likely a small one."""
        return self._pick(self._by_color[color]).way

    def _pick(self, by_size: list[_Entry]) -> _Entry:
        return by_size[int(len(by_size) * self._rng.random() ** 3)]

    def cover(
        self, colors: list[int], given: list[Attachment], last_batch: int
    ) -> list[Attachment] | None:
        """Those `given` and a few small others that offer these colors, the cheapest first."""
        ways, rng = list(given), self._rng
        missing = [color for color in colors if not any(p.offers >> color & 1 for p in ways)]
        while missing:
            ends, offering = (
                sum(way.ends for way in ways),
                self._by_color[missing[-1]],
            )
            best, least = None, math.inf
            for _ in range(min(_SAMPLE, 2 * len(offering))):
                size, batches, _, way = self._pick(offering)
                fits = ends + way.ends <= 2 and (not ways or 2 not in (way.ends, ways[0].ends))
                if fits and batches <= last_batch:
                    dearest = next((c for c in reversed(missing) if not way.offers >> c & 1), None)
                    price = (size + (self.price(dearest) if dearest else 0)) * rng.uniform(1, 1.3)
                    if price < least:
                        best, least = way, price
            if best is None:
                return None
            ways.append(best)
            missing = [color for color in missing if not best.offers >> color & 1]
        return ways

    def price(self, color: int) -> float:
        """The vertices of the smallest piece that offers it."""
        offering = self._by_color.get(color)
        return offering[0].size if offering else math.inf
