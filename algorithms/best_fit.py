"""Best-Fit, the rule of thumb for giving out rooms."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import inf
from typing import Literal

from pydantic import Field

import batchcolor
from batchcolor import Algorithm, Batch, Needs, View
from batchcolor.game.batch import events_of
from batchcolor.game.ledger import Event
from batchcolor.graphs.occupancy import Occupancy, lowest_room


class BestFit(Algorithm):
    """Gives each interval the free room in which it leaves the smallest gap to another stay.

    Stays packed end to end leave long stretches free for later ones. It opens a new room only
    when none is free, and among equals takes the lowest. It has no proved bound; docs/waves.md
    compares its rules.
    """

    needs = Needs(intervals=True, pools=True, cancellations=True)
    source = "Folklore, after the rule of that name for packing bins"

    class Params(batchcolor.Params):
        rule: Literal["roomy", "snug", "nearest", "before"] = Field(
            "roomy",
            description="The smallest gap on either side (nearest); with ties going to the "
            "smallest gap on the other side (snug), or to none or else the largest (roomy); or "
            "the smallest gap before the stay (before).",
        )
        order: Literal["left-end", "longest", "given"] = Field(
            "left-end",
            description="Within a batch, or between two cancellations in it: by left end, by "
            "falling length, or as given.",
        )

    params: Params

    def start(self, view: View) -> None:
        self.rooms = Occupancy()
        #: Where on the line each cell lies at which a stay begins, or just before which it ends.
        self.places: dict[int, float] = {}
        self.answer: list[int] = []

    def color(self, batch: Batch, view: View) -> list[int]:
        start, intervals = batch.vertices.start, batch.intervals
        assert intervals is not None
        self._heed_overruling(start, view)
        self.answer = [0] * len(intervals)
        for vertex, is_made, first, last, pool in self._in_order(batch):
            if not is_made:
                self.rooms.cancel(vertex)
                continue
            self.places[first], self.places[last + 1], _ = intervals[vertex - start]
            room = self.answer[vertex - start] = self._room(first, last, pool)
            self.rooms.book(vertex, room, first, last, pool)
        return self.answer.copy()

    def _heed_overruling(self, start: int, view: View) -> None:
        """A `Colorer` may have pinned the last batch to other rooms than those of our answer."""
        before = start - len(self.answer)
        if (given := view.colors[before:]) != self.answer:
            stays = [self.rooms.cancel(vertex) for vertex in range(before, start)]
            for vertex, (room, stay) in enumerate(zip(given, stays, strict=True), before):
                if stay is not None:
                    self.rooms.book(vertex, room, *stay)

    def _in_order(self, batch: Batch) -> Sequence[Event]:
        events, order = events_of(batch), self.params.order
        if len(batch.vertices) == 1 or order == "given":
            return events
        lengths = dict(
            zip(batch.vertices, (i.hi - i.lo for i in batch.intervals or ()), strict=True)
        )

        def turn(event: Event) -> tuple[float, float]:
            vertex, _, first, *_ = event
            length = lengths.get(vertex, 0)
            return (first, -length) if order == "left-end" else (-length, first)

        runs = groupby(events, key=lambda event: event[1])
        return [event for _, run in runs for event in sorted(run, key=turn)]

    def _room(self, first: int, last: int, pool: int) -> int:
        taken, rule = self.rooms.taken(first, last, pool), self.params.rule
        free = self.rooms.opened & ~taken
        if free.bit_count() < 2:
            return lowest_room(~taken)
        sides = (first, False, pool), (last + 1, True, pool)
        if rule == "before":
            return lowest_room(next(self._gaps(free, *sides[0]))[1])
        nearest = [next(self._gaps(free, *side)) for side in sides]
        smallest = min(nearest)[0]
        if smallest == inf:
            return lowest_room(~taken)
        choices: list[tuple[bool, float, int]] = []
        for (gap, rooms), other_side in zip(nearest, reversed(sides), strict=True):
            if gap == smallest and rule == "nearest":
                choices.append((False, 0, lowest_room(rooms)))
            elif gap == smallest:
                for other_gap, equals in self._gaps(rooms, *other_side):
                    if rule == "snug" or other_gap == 0:
                        choices.append((False, other_gap, lowest_room(equals)))
                        break
                    choices.append((True, -other_gap, lowest_room(equals)))
        return min(choices)[2]

    def _gaps(self, rooms: int, end: int, later: bool, pool: int) -> Iterator[tuple[float, int]]:
        """The rooms in groups, by the gap that each leaves beside this end, the smallest first."""
        here = self.places[end]
        for cell, group in self.rooms.next_uses(rooms, end - later, later, pool):
            yield inf if cell is None else abs(self.places[cell] - here), group
