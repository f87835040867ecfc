"""Sorts the large arrays that graphs are built from."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.kernels import Int64s, Kernel

_DIGIT = 10
#: Below the first, NumPy is as quick. Above the second, the gain pays for loading Numba.
_MANY, _VERY_MANY = 20_000, 8_000_000


def ascending(values: NDArray[Any]) -> NDArray[Any]:
    """A sorted copy."""
    is_worth_it = len(values) >= (_MANY if "numba" in sys.modules else _VERY_MANY)
    if not (is_worth_it and values.dtype == np.int64):
        return np.sort(values)
    if (used := int(np.bitwise_or.reduce(values))) < 0:
        return np.sort(values)
    _by_digit.load()
    varying = used ^ int(np.bitwise_and.reduce(values))
    values, spare, counts = values.copy(), np.empty_like(values), np.empty(2**_DIGIT, np.int64)
    while varying:
        shift = (varying & -varying).bit_length() - 1
        _by_digit(values, spare, counts, shift)
        values, spare, varying = spare, values, varying >> shift + _DIGIT << shift + _DIGIT
    return values


@Kernel
def _by_digit(values: Int64s, ordered: Int64s, counts: Int64s, shift: int) -> int:
    """One pass of a radix sort. It keeps the order of the values that have the same digit."""
    for digit in range(2**_DIGIT):
        counts[digit] = 0
    for at in range(len(values)):
        counts[values[at] >> shift & 2**_DIGIT - 1] += 1
    total = 0
    for digit in range(2**_DIGIT):
        counts[digit], total = total, total + counts[digit]
    for at in range(len(values)):
        digit = values[at] >> shift & 2**_DIGIT - 1
        ordered[counts[digit]] = values[at]
        counts[digit] += 1
    return total
