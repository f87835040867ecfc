"""The few NumPy idioms that graphs are built from."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Floats: TypeAlias = NDArray[np.float64]
Lists: TypeAlias = Sequence[Sequence[int]]
_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    array.setflags(write=False)
    return array


def distinct(values: Ints) -> Ints:
    """The sorted distinct values. `np.unique` hashes, which is many times slower on large keys."""
    if len(values) < 2:
        return values
    ordered = np.sort(values)
    keep = np.empty(len(ordered), dtype=bool)
    keep[0] = True
    np.not_equal(ordered[1:], ordered[:-1], out=keep[1:])
    return ordered if keep.all() else ordered[keep]


def pair_keys(major: Ints, minor: Ints) -> Ints:
    """One sortable number for each pair of numbers in 0 … 2³¹ − 1."""
    keys = major.astype(np.int64)
    keys <<= 32
    keys |= minor
    return keys


def grouped(groups: Ints, values: Ints, count: int) -> tuple[Ints, Ints]:
    """Sort distinct `values` by group: group g has `members[starts[g]:starts[g + 1]]`."""
    keys = distinct(pair_keys(groups, values))
    return starts_of(keys >> 32, count), keys.astype(np.int32)  # which keeps the lower 32 bits


def starts_of(groups: Ints, count: int) -> Ints:
    """Where each of the groups 0 … count − 1 begins once they are sorted, and where all end."""
    starts = np.zeros(count + 1, np.int64)
    np.add.accumulate(np.bincount(groups, minlength=count), out=starts[1:])
    return starts


def as_lists(starts: Ints, members: Ints) -> list[list[int]]:
    """What `grouped` returns, as one Python list a group."""
    flat = members.tolist()
    return [flat[start:stop] for start, stop in pairwise(starts.tolist())]


class PackedLists(Sequence[list[int]]):
    """Lists of integers as kernels take them. List i is `flat[starts[i]:starts[i + 1]]`."""

    def __init__(self, starts: Ints, flat: Ints) -> None:
        self.starts, self.flat = starts, flat
        #: The lists and their items, which is what a pass over them costs.
        self.entries = len(starts) - 1 + len(flat)

    @classmethod
    def of(cls, lists: Lists) -> "PackedLists":
        if type(lists) is PackedLists:
            return lists
        starts = np.array([0, *accumulate(map(len, lists))], np.int64)
        return cls(starts, np.fromiter(chain.from_iterable(lists), np.int32))

    @classmethod
    def empty(cls, count: int) -> "PackedLists":
        return cls(np.zeros(count + 1, np.int64), np.empty(0, np.int32))

    @property
    def lengths(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, index: Any) -> Any:
        return self.flat[self.starts.item(index) : self.starts.item(index + 1)].tolist()

    def __iter__(self) -> Iterator[list[int]]:
        return iter(as_lists(self.starts, self.flat))


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """All pairs (i, j) with `starts[i] <= j < stops[i]`, as two arrays."""
    lengths = stops - starts
    owners = np.repeat(np.arange(len(starts)), lengths)
    return owners, np.arange(len(owners)) - (np.cumsum(lengths) - lengths - starts)[owners]


class Column:
    """An array that grows at its end in amortized constant time."""

    def __init__(self, dtype: DTypeLike, *width: int) -> None:
        self._use(np.empty((16, *width), dtype), 0)

    def _use(self, buffer: NDArray[Any], length: int) -> None:
        self._buffer, self._read_only, self._length = buffer, frozen(buffer[:]), length

    def __len__(self) -> int:
        return self._length

    @property
    def array(self) -> NDArray[Any]:
        """The values so far, read-only and not copied."""
        return self._read_only[: self._length]

    def item(self, at: int) -> int:
        return self._buffer.item(at)  # type: ignore[no-any-return]

    def part(self, start: int, stop: int) -> NDArray[Any]:
        """The same as a slice of `array`, in half the time."""
        return self._read_only[start : stop if stop < self._length else self._length]

    def extend(self, values: NDArray[Any] | Sequence[Any]) -> None:
        start = self._length
        if (length := start + len(values)) > len(self._buffer):
            shape = (max(length, 2 * len(self._buffer)), *self._buffer.shape[1:])
            larger = np.empty(shape, self._buffer.dtype)
            larger[:start] = self._buffer[:start]
            self._use(larger, start)
        if length == start + 1:
            self._buffer[start] = values[0]
        elif length > start:
            self._buffer[start:length] = values
        self._length = length

    def __getstate__(self) -> tuple[NDArray[Any]]:
        return (self.array,)

    def __setstate__(self, state: tuple[NDArray[Any]]) -> None:
        self._use(state[0], len(state[0]))
