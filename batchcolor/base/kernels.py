"""Kernels: hot loops that Python runs for a small job, and that Numba compiles for a large one.

A kernel is a plain function of integers and contiguous arrays, annotated with the types below. It
returns an integer. It allocates nothing and calls only other plain functions, and its arithmetic
stays within 63 bits, so it gives the same result either way.
"""

import time
from collections.abc import Callable
from typing import Annotated, Any, Generic, ParamSpec, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import clock

Int32s: TypeAlias = Annotated[NDArray[Any], "int32[::1]"]
Int64s: TypeAlias = Annotated[NDArray[Any], "int64[::1]"]
ReadOnlyInt32s: TypeAlias = Annotated[NDArray[Any], "Array(int32, 1, 'C', readonly=True)"]
Int32Table: TypeAlias = Annotated[NDArray[Any], "int32[:, ::1]"]
Int64Table: TypeAlias = Annotated[NDArray[Any], "int64[:, ::1]"]

#: One pass over this many vertices and edge ends is a large job.
LARGE = 100_000
#: What Python may spend in a `SearchKernel` before it is loaded.
_PYTHON_SECONDS = 0.1

_Arguments = ParamSpec("_Arguments")


class Kernel(Generic[_Arguments]):
    """Decorates a kernel. Calls run the function itself until `load`, and machine code after it."""

    def __init__(self, function: Callable[_Arguments, int]) -> None:
        self.function: Callable[..., int] = function
        self.compiled: Callable[..., int] | None = None

    def __call__(self, *args: _Arguments.args, **_: _Arguments.kwargs) -> int:
        if self.compiled is not None:
            return self.compiled(*args)
        # A memoryview gives Python's own integers, several times faster than an array gives its.
        return self.function(*[arg.data if type(arg) is np.ndarray else arg for arg in args])

    def load(self) -> None:
        if self.compiled is None:
            with clock.loading():
                from .compiling import machine_code

                self.compiled = machine_code(self.function, {lowest_bit: "cttz"})

    def for_size(self, size: int) -> Self:
        """Itself, loaded if a pass over `size` items is worth that."""
        if size >= LARGE:
            self.load()
        return self


class SearchKernel(Kernel[_Arguments]):
    """For a job of many small calls, whose number nobody knows. It loads itself once it is busy."""

    _spent = 0.0

    def __call__(self, *args: _Arguments.args, **none: _Arguments.kwargs) -> int:
        if self.compiled is not None:
            return self.compiled(*args)
        began = time.perf_counter()
        result = super().__call__(*args, **none)
        self._spent += time.perf_counter() - began
        if self._spent > _PYTHON_SECONDS:
            self.load()
        return result


def count_bits(word: int) -> int:
    """How many 1s a number that is not negative has."""
    count = 0
    while word:
        word &= word - 1
        count += 1
    return count


def lowest_bit(word: int) -> int:
    """The place of the lowest 1 in a positive number."""
    return (word & -word).bit_length() - 1


def random_state(seed: int) -> Int64s:
    return np.array([(seed + 1) * 0x9E3779B97F4A7C15 % 2**61], np.int64)


def random_below(state: Int64s, bound: int) -> int:
    """Marsaglia's multiply-with-carry generator, for a `bound` up to 2³¹."""
    state[0] = (state[0] & 0xFFFFFFFF) * 2083801278 + (state[0] >> 32)
    drawn: int = (state[0] & 0xFFFFFFFF) * bound >> 32
    return drawn
