"""Online strategies on intervals, found by an adversary that keeps to a narrow window.

As in `stretches`, a position is a row of cells with room for one more interval, each a set of
colors as bits. After each reply the adversary picks at most `width` cells in a row, and never again
touches another. That leaves few positions, however long the game. It also gives up on late moves
that leave the algorithm many choices. So a win is a win in the whole game, but a loss proves
nothing.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from itertools import groupby, pairwise
from operator import or_
from typing import Any, NamedTuple

import numpy as np

from ..base.errors import LimitError
from ..base.kernels import Int64s, Int64Table, SearchKernel, count_bits, lowest_bit
from ..game.strategy import Position, Reply
from ..graphs.small import bits
from .search import Clock, Paused

#: A window's *code* is one word: its first cell, and the color that comes or goes at each end.
MOST_COLORS, MOST_WIDTH = 9, 17
#: A longer strategy is not written.
_MOST_POSITIONS = 300_000
#: The columns of the table: a code, the most vertices that lose, and the fewest that win, or 0.
_CODE, _LOSING, _WINNING = range(3)
#: The cells of `state`. The move in hand is given by its rank, and by its first and its last cell.
_MOST, _COLORS, _PROPER, _WIDTH, _ROOM, _RANK, _FIRST, _LAST = range(8)
_LOST, _WON = 0, -1


class WindowSearch:
    """For intervals with no clique above `most`. With no `room` left, it is always `Paused`."""

    def __init__(
        self, most: int, colors: int, proper: bool, width: int, clock: Clock, room: int
    ) -> None:
        assert colors <= MOST_COLORS and width <= MOST_WIDTH
        self.colors, self.width, self._most, self._clock = colors, width, most, clock
        room = min(room, 4 * 3**width)
        self._table = np.zeros((2 * room + 1, 3), np.int64)
        self._state = np.array([most, colors, proper, width, room, 0, 0, 0], np.int64)
        self._scratch = [np.zeros(size, np.int64) for size in (width, width + 2, width**2)]

    def wins(self, vertices: int) -> bool:
        return self._wins(_encode([0], 0, 1, 1), vertices)

    def _wins(self, code: int, vertices: int) -> bool:
        state, rank = self._state, 0
        while True:
            self._clock.tick()
            if state[_ROOM] < 0:
                raise Paused
            state[_RANK] = rank
            unknown = _examine(code, vertices, state, self._table, *self._scratch)
            if unknown in (_LOST, _WON):
                return unknown == _WON
            rank = state[_RANK]
            self._wins(unknown, vertices - 1)

    def strategy(self, vertices: int) -> tuple[Position, ...]:
        """For a game that it `wins`. A position has all the intervals, not just its window's."""
        positions = []
        # The table is at most half full, and mirror images are yet to be searched.
        self._state[_ROOM] = len(self._table) // 4
        cases = [_Case((0,), (), range(1), vertices)]
        for case in cases:
            row, colors, window, left = case
            is_won = False
            with suppress(Paused):
                is_won = self._wins(case.code(1), left)
            if not is_won or len(cases) > _MOST_POSITIONS:
                raise LimitError("the strategy has too many positions to save")
            first, last = (window[at] for at in self._state[[_FIRST, _LAST]])
            covered = [cell | 1 << len(colors) for cell in row[first : last + 1]]
            met = {colors[own] for own in bits(reduce(or_, row[first : last + 1]))}
            row, replies = (*row[: first + 1], *covered, *row[last:]), []
            for color in sorted(set(range(min(len(set(colors)) + 1, self.colors - 1))) - met):
                everyone = tuple(range(len(colors) + 1))
                replies.append(Reply(colors=(color + 1,), next=len(cases), vertices=everyone))
                # The new ends have split two cells of the window.
                grown = _Case(row, (*colors, color), range(window.start, window.stop + 2), left - 1)
                cases.append(next(self._winning_parts(grown)))
            named, spans = tuple(color + 1 for color in colors), _spans(row)
            positions.append(Position(colors=named, new=1, intervals=spans, replies=tuple(replies)))
        return tuple(positions)

    def _winning_parts(self, case: "_Case") -> Iterator["_Case"]:
        """The windows within its own that are known to win, with the vertices that each needs."""
        width = _width_for(case.left, self.width)
        for has_room, run in groupby(case.window, lambda at: case.row[at].bit_count() < self._most):
            places = list(run)
            for start in places[: max(1, len(places) - width + 1)] if has_room else ():
                part = case._replace(window=range(start, min(start + width, places[-1] + 1)))
                slot = _slot(min(part.code(1), part.code(-1)), self._table)
                if 0 < (enough := int(self._table[slot, _WINNING])) <= case.left:
                    yield part._replace(left=enough)


class WindowAttack(NamedTuple):
    """A game that the search wins."""

    search: WindowSearch
    vertices: int


class _Case(NamedTuple):
    """A point in a real game. Here a cell is a set of intervals, and `colors` has their colors."""

    row: tuple[int, ...]
    colors: tuple[int, ...]
    window: range
    left: int

    def code(self, step: int) -> int:
        cells = [sum(1 << self.colors[own] for own in bits(self.row[at])) for at in self.window]
        return _encode(cells[::step], 0, len(cells), 1)


def _spans(row: tuple[int, ...]) -> tuple[tuple[int, int], ...]:
    """End number e lies between the cells e and e + 1."""
    changes = [before ^ after for before, after in pairwise(row)]
    starts = [changes.index(1 << own) for own in range(len(changes) // 2)]
    return tuple((lo, changes.index(changes[lo], lo + 1)) for lo in starts)


@SearchKernel
def _examine(
    code: int,
    vertices: int,
    state: Int64s,
    table: Int64Table,
    cells: Int64s,
    row: Int64s,
    moves: Int64s,
) -> int:
    """Try the moves from the one in hand on. Returns the outcome, or a code to be decided first."""
    size, used = _decode(code, cells), 0
    for at in range(size):
        used |= cells[at]
    fresh = used + 1 if count_bits(used) < state[_COLORS] - 1 else 0
    outcome = _LOST
    for rank in range(state[_RANK], _list_moves(cells, size, used, vertices, state, moves)):
        first, last = moves[rank] & 31, (moves[rank] & 31) + (moves[rank] >> 5 & 31)
        state[_RANK], state[_FIRST], state[_LAST] = rank, first, last
        tried, outcome = 0, _WON
        for at in range(first, last + 1):
            tried |= cells[at]
        # The algorithm's best reply is most often the color that lies nearest.
        for away in range(1, size + 1):
            near = cells[max(first - away, 0)] | cells[min(last + away, size - 1)]
            near |= fresh if away == size else 0
            while near & ~tried and outcome == _WON:
                color = 1 << lowest_bit(near & ~tried)
                tried |= color
                for at in range(size + 2):
                    cell = cells[at - (at > first) - (at > last + 1)]
                    row[at] = cell | color if first < at <= last + 1 else cell
                outcome = _pick_window(row, size + 2, vertices - 1, state, table)
        if outcome != _LOST:
            break
    if outcome <= _LOST:
        slot = _slot(code, table)
        state[_ROOM] -= table[slot, _CODE] == 0
        table[slot, _CODE] = code
        if outcome == _LOST:
            table[slot, _LOSING] = max(vertices, table[slot, _LOSING])
        elif not 0 < table[slot, _WINNING] < vertices:
            table[slot, _WINNING] = vertices
    return outcome


def _list_moves(
    cells: Int64s, size: int, used: int, vertices: int, state: Int64s, moves: Int64s
) -> int:
    """Each as the old colors that it leaves free, its length and its first cell, sorted."""
    # With no vertex to spare, each must get a new color.
    most_free = vertices - 1 if vertices + count_bits(used) > state[_COLORS] else 0
    count = 0
    for first in range(size):
        met, around, begun = 0, cells[first], 0
        for last in range(first, size):
            if state[_PROPER] and begun & ~cells[last]:
                break
            begun |= cells[last] & ~cells[max(first, last - 1)]
            met, around = met | cells[last], around & cells[last]
            if not (state[_PROPER] and around) and count_bits(used & ~met) <= most_free:
                move, at = count_bits(used & ~met) << 10 | last - first << 5 | first, count
                while at and moves[at - 1] > move:
                    moves[at], at = moves[at - 1], at - 1
                moves[at], count = move, count + 1
    return count


def _pick_window(row: Int64s, size: int, vertices: int, state: Int64s, table: Int64Table) -> int:
    """Whether some window of the row wins; or the code of the first that is not decided."""
    width, start = _width_for(vertices, state[_WIDTH]), 0
    for stop in range(size + 1):
        if stop < size and count_bits(row[stop]) < state[_MOST]:
            continue
        length = min(width, stop - start)
        for lo in range(start, stop - length + 1 if length else start):
            used = 0
            for at in range(lo, lo + length):
                used |= row[at]
            if count_bits(used) + vertices >= state[_COLORS]:
                code = min(_encode(row, lo, length, 1), _encode(row, lo + length - 1, length, -1))
                slot = _slot(code, table)
                if 0 < table[slot, _WINNING] <= vertices:
                    return _WON
                if table[slot, _LOSING] < vertices:
                    return code
        start = stop + 1
    return _LOST


def _width_for(vertices: int, width: int) -> int:
    """Near its end, a game needs less room."""
    return min(width, 2 * vertices + 6)


def _encode(row: Any, start: int, length: int, step: int) -> int:
    """Colors are renamed in the order in which they first come or go."""
    names = named = count = changes = first = 0
    for at in range(1, length + 8):
        if at < length:
            color = lowest_bit(row[start + at * step] ^ row[start + at * step - step])
        elif row[start] >> at - length & 1:
            color = at - length
        else:
            continue
        if not named >> color & 1:
            names, named, count = names | count << 3 * color, named | 1 << color, count + 1
        if at < length:
            changes |= (names >> 3 * color & 7) << 3 * (at - 1)
        else:
            first |= 1 << (names >> 3 * color & 7)
    return (1 << 3 * (length - 1) | changes) << 8 | first


def _decode(code: int, cells: Int64s) -> int:
    cells[0], changes, size = code & 255, code >> 8, 1
    while changes > 1:
        cells[size], changes, size = cells[size - 1] ^ 1 << (changes & 7), changes >> 3, size + 1
    return size


def _slot(code: int, table: Int64Table) -> int:
    """Where the hash table, which is never full, has this code or would put it."""
    slot = (code % 1_000_003 * 2_654_435_761 + code // 1_000_003) % len(table)
    while table[slot, _CODE] and table[slot, _CODE] != code:
        slot = (slot + 1) % len(table)
    return slot
