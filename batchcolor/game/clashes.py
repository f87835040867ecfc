"""How the referee checks the colors of intervals without listing their overlaps."""

from collections.abc import Sequence

import numpy as np

from ..graphs.arrays import Ints
from ..graphs.timetable import Timetable
from .board import Board
from .ledger import Event


class IntervalCheck:
    """Keeps a timetable of its own, so that it rests on nothing that an algorithm is shown."""

    def __init__(self, board: Board) -> None:
        self._board = board
        self._timetable: Timetable[int] = Timetable()
        self._batches_filed = 0

    def conflict(self, colors: Ints) -> tuple[int, int] | None:
        """Two neighbors to which the last batch's colors give one. If none, the move must stand."""
        board, ledger, index = self._board, self._board.ledger, self._board.batches
        start = board.size - len(colors)
        if ledger.is_plain and len(colors) > 1:
            if (edge := ledger.intervals(start, board.size).conflict(colors)) is not None:
                return edge[0] + start, edge[1] + start
            # Sorting the whole game is much quicker than filing a good part of it.
            if 8 * len(colors) > start:
                all_colors = np.concatenate([board.colors, colors])
                if not start or ledger.intervals(0, board.size).conflict(all_colors) is None:
                    return None
        for earlier in range(self._batches_filed + 1, index):
            self._file(ledger.events(earlier), start, [])
        edge = self._file(ledger.events(index), start, colors.tolist())
        self._batches_filed = index if edge is None else index - 1
        return edge

    def _file(self, events: Sequence[Event], start: int, new: list[int]) -> tuple[int, int] | None:
        """All of the events, or at a conflict none. `new` has the colors from `start` on."""
        timetable, color_at = self._timetable, self._board.color_at
        for done, (v, is_made, first, last, pool) in enumerate(events):
            color = color_at(v) if v < start else new[v - start]
            if not is_made:
                timetable.remove(color, first)
            elif (u := timetable.add(color, first, last, v, pool)) is not None:
                self._take_back(events[:done], start, new)
                return min(u, v), max(u, v)
        return None

    def _take_back(self, events: Sequence[Event], start: int, new: list[int]) -> None:
        for v, is_made, first, last, pool in reversed(events):
            color = self._board.color_at(v) if v < start else new[v - start]
            if is_made:
                self._timetable.take_back(color, first, v)
            else:
                self._timetable.add(color, first, last, v, pool)
