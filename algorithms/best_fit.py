"""Best-Fit, the rule of thumb for giving out rooms."""

from collections.abc import Sequence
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
        rule: Literal["flush", "snug", "nearest", "before"] = Field(
            "flush",
            description="The smallest gap on either side (nearest); with ties going to a room "
            "with no gap on either side (flush), or to the smallest gap on the other side (snug); "
            "or the smallest gap before the stay (before).",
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
        for vertex, is_made, first, last, pool in _in_order(batch):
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

    def _room(self, first: int, last: int, pool: int) -> int:
        taken, rule = self.rooms.taken(first, last, pool), self.params.rule
        free = self.rooms.opened & ~taken
        lowest = lowest_room(~taken)
        if free in (0, 1 << lowest - 1):
            return lowest
        before, before_rooms = self._nearest(free, first, False, pool)
        after, after_rooms = (
            (inf, 0) if rule == "before" else self._nearest(free, last + 1, True, pool)
        )
        if before == after == inf:
            return lowest
        before_rooms, after_rooms = (
            before_rooms * (before <= after),
            after_rooms * (after <= before),
        )
        if rule == "flush" and before == after == 0 and before_rooms & after_rooms:
            return lowest_room(before_rooms & after_rooms)
        if rule == "snug":
            others = [self._nearest(before_rooms, last + 1, True, pool)] if before_rooms else []
            others += [self._nearest(after_rooms, first, False, pool)] if after_rooms else []
            return min((gap, lowest_room(rooms)) for gap, rooms in others)[1]
        return lowest_room(before_rooms | after_rooms)

    def _nearest(self, rooms: int, end: int, later: bool, pool: int) -> tuple[float, int]:
        """The smallest gap that any of these rooms leaves beside this end, and those that do."""
        cell, rooms = self.rooms.next_use(rooms, end - later, later, pool)
        return inf if cell is None else abs(self.places[cell] - self.places[end]), rooms


def _in_order(batch: Batch) -> Sequence[Event]:
    """Between two cancellations, by left end, and of equals the longest first."""
    if len(events := events_of(batch)) == 1:
        return events
    runs = (run for _, run in groupby(events, key=lambda event: event[1]))
    return [event for run in runs for event in sorted(run, key=lambda e: (e[2], -e[3]))]
