"""Whether intervals with no clique above ω can drive First-Fit to a color, at any size.

A *wall* is a set of colored intervals in which each meets all lower colors. First-Fit gives them
those colors if they come in order of color, and all that First-Fit colors is a wall.

Cut a wall at a point with fewer than ω intervals. Of the left *half*, all that matters is the
colors of the open intervals, and for each the lower colors that it still *needs* to meet. A half
grows when an interval starts, or when one that needs nothing stops; a start that makes ω is
followed by a stop. A half is dropped if another with the same open colors needs only some of what
it does. So there are finitely many. Two that have the top color open and share no need fit
together, one as a mirror image.
"""

from collections.abc import Iterator

import numpy as np

from ...base.kernels import Int32Table, Int64s, Int64Table, Kernel, lowest_bit
from ...graphs.small import bits
from ..search import Clock, Paused
from .walls import Wall, pruned

#: Sets of colors are bits. A half's needs fit in one word: a lane for each of up to 4 open colors.
MOST_OMEGA, MOST_COLORS, _LANE = 5, 16, 15

#: The columns of `halves`: the open colors; the half that it grew from; the colors that started and
#: stopped then, or 0; and the next half in its queue, or −1.
_OPEN, _PARENT, _STARTED, _STOPPED, _NEXT = range(5)
#: For each set of open colors, a *shelf* in the pool holds the needs of the halves that are kept.
_START, _SIZE, _ROOM = range(3)
#: The cells of `counts`: what is used of `halves` and of the pool, and the first queue in use.
_HALVES, _POOL, _QUEUE = range(3)
#: A half's queue is the sum of the colors that it needs. The best grow first, and drop the others.
_QUEUES = 4 * sum(range(MOST_COLORS)) + 1
_GOING, _NO_ROOM, _FITS, _EXHAUSTED = range(4)
_STEPS_A_CALL = 1000


class WallSearch:
    """For more colors than ω."""

    def __init__(self, omega: int, colors: int, clock: Clock, megabytes: int) -> None:
        assert omega <= MOST_OMEGA and omega < colors <= MOST_COLORS
        self.omega, self.colors, self._clock = omega, colors, clock
        # A page takes no memory until it is written to.
        most = min(megabytes * 2**20 // 44, 40**omega)
        self._halves, self._needs = np.zeros((most, 5), np.int32), np.zeros(most, np.int64)
        self._shelves, self._pool = np.zeros((2**colors, 3), np.int64), np.zeros(2 * most, np.int64)
        self._queues, self._counts = np.full(_QUEUES, -1), np.array([1, 1, 0])
        # Half 0 is the empty one.
        self._halves[0, _NEXT], self._queues[0], self._shelves[0] = -1, 0, (0, 1, 1)

    def run(self) -> Wall | None:
        """A wall with so many colors, or None if there is none. It may be `Paused`."""
        if self.omega > 3:
            _grow.load()
        tables = self._halves, self._needs, self._shelves, self._pool, self._queues, self._counts
        status = _GOING
        while status == _GOING:
            self._clock.check()
            status = _grow(self.omega, self.colors, np.zeros(self.colors, np.int64), *tables)
            self._clock.steps += _STEPS_A_CALL
        if status == _NO_ROOM:
            raise Paused
        if status == _EXHAUSTED:
            return None
        halves, needs = self._halves[: self._counts[_HALVES]], self._needs[: self._counts[_HALVES]]
        fits = (halves[:, _OPEN] == halves[-1, _OPEN]) & (needs & needs[-1] == 0)
        left, right = self._ends(len(halves) - 1), self._ends(int(fits.argmax()))
        return pruned((*left, *(-end for end in reversed(right))))

    def table(self) -> Iterator[tuple[list[int], list[list[int]]]]:
        """Each set of open colors, and for each half with it, what each of those colors needs."""
        for mask in np.flatnonzero(self._shelves[:, _SIZE]).tolist():
            start, size, _ = self._shelves[mask]
            lanes = self._pool[start : start + size, None] >> _LANE * np.arange(mask.bit_count())
            yield [1 + color for color in bits(mask)], (lanes % 2**_LANE).tolist()

    def _ends(self, half: int) -> list[int]:
        ends = []
        while half:
            _, half, started, stopped, _ = self._halves[half].tolist()
            ends += [-stopped, started]
        return [end for end in reversed(ends) if end]


@Kernel
def _grow(
    omega: int,
    colors: int,
    need_of: Int64s,
    halves: Int32Table,
    needs: Int64s,
    shelves: Int64Table,
    pool: Int64s,
    queues: Int64s,
    counts: Int64s,
) -> int:
    """Take halves from their queues, and grow each in every way. A half that fits is the last."""
    for _ in range(_STEPS_A_CALL):
        while queues[counts[_QUEUE]] < 0:
            counts[_QUEUE] += 1
            if counts[_QUEUE] == _QUEUES:
                return _EXHAUSTED
        half = queues[counts[_QUEUE]]
        before, queues[counts[_QUEUE]] = int(halves[half, _OPEN]), halves[half, _NEXT]
        if _first_without(~needs[half], before, shelves, pool) != needs[half]:
            continue  # It was dropped while it waited.
        for started in range(colors + 1):
            new = 1 << started >> 1
            if before & new:
                continue
            depth = _after_start(needs[half], before, new, need_of)
            for stopped in range(1, colors + 1) if not new or depth == omega else range(1):
                gone = 1 << stopped >> 1
                if gone and (not (before | new) & gone or need_of[stopped - 1]):
                    continue
                after, made = (before | new) ^ gone, counts[_HALVES]
                need = _packed(after, need_of)
                if _first_without(~need, after, shelves, pool) >= 0:
                    continue
                if made == len(needs) or not _shelve(need, after, shelves, pool, counts):
                    return _NO_ROOM
                queue = _sum_of_colors(need)
                halves[made, _OPEN], halves[made, _PARENT], needs[made] = after, half, need
                halves[made, _STARTED], halves[made, _STOPPED] = started, stopped
                halves[made, _NEXT], queues[queue] = queues[queue], made
                counts[_HALVES], counts[_QUEUE] = made + 1, min(counts[_QUEUE], queue)
                if after >> colors - 1 and _first_without(need, after, shelves, pool) >= 0:
                    return _FITS
    return _GOING


def _after_start(packed: int, before: int, new: int, need_of: Int64s) -> int:
    """Write down what each open color needs once the `new` one starts. Returns their number."""
    depth = 0
    for color in range(len(need_of)):
        if before >> color & 1:
            need_of[color] = packed & (1 << _LANE) - 1 & ~new
            packed >>= _LANE
            depth += 1
        elif new >> color & 1:
            need_of[color] = new - 1 & ~before
            depth += 1
    return depth


def _packed(open_colors: int, need_of: Int64s) -> int:
    packed = shift = 0
    while open_colors:
        packed |= need_of[lowest_bit(open_colors)] << shift
        open_colors, shift = open_colors & open_colors - 1, shift + _LANE
    return packed


def _sum_of_colors(packed: int) -> int:
    total = 0
    while packed:
        total += 1 + lowest_bit(packed) % _LANE
        packed &= packed - 1
    return total


def _first_without(unwanted: int, shelf: int, shelves: Int64Table, pool: Int64s) -> int:
    """The first needs on a shelf that have none of the `unwanted` bits, or −1."""
    rest = pool[shelves[shelf, _START] : shelves[shelf, _START] + shelves[shelf, _SIZE]]
    for start in range(0, len(rest), 64):
        # A block with no branch inside is compiled to vector instructions.
        block, hits = rest[start : start + 64], 0
        for at in range(len(block)):
            hits += block[at] & unwanted == 0
        for at in range(len(block) if hits else 0):
            if block[at] & unwanted == 0:
                return int(block[at])
    return -1


def _shelve(need: int, shelf: int, shelves: Int64Table, pool: Int64s, counts: Int64s) -> bool:
    """Put it in place of those that it beats. A full shelf moves to twice the room."""
    old, size = shelves[shelf, _START], shelves[shelf, _SIZE]
    if size == shelves[shelf, _ROOM]:
        if counts[_POOL] + 2 * size + 1 > len(pool):
            return False
        shelves[shelf, _START], shelves[shelf, _ROOM] = counts[_POOL], 2 * size + 1
        counts[_POOL] += 2 * size + 1
    kept = shelves[shelf, _START]
    for other in pool[old : old + size]:
        if need & ~other:
            pool[kept] = other
            kept += 1
    pool[kept], shelves[shelf, _SIZE] = need, kept + 1 - shelves[shelf, _START]
    return True
