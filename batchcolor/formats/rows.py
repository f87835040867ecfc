"""Lines split into cells. Each distinct cell is kept once, so that NumPy can do the rest."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import chain, count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError, LimitError, brief, counted
from ..base.limits import Limits
from ..graphs.arrays import Ints, ranges
from .advice import Advice
from .text import bad_line, lines_of

_WHOLE = re.compile(r"[0-9]{1,18}")


@dataclass(frozen=True)
class Rows:
    """The rows that are not blank. Row i is `codes[starts[i]:][:widths[i]]`, on `lines[i]`."""

    #: The text of each code, trimmed. Code 0 is the empty cell.
    words: list[str]
    codes: Ints
    starts: Ints
    widths: Ints
    lines: Ints
    #: For each code, whether its text begins with anything but a digit.
    is_wordy: NDArray[np.bool_]

    @classmethod
    def of(cls, cells_by_line: Iterable[list[str]]) -> "Rows":
        known: defaultdict[str, int] = defaultdict(count(1).__next__, {"": 0})
        codes, widths, source = array("i"), array("i"), iter(cells_by_line)
        while chunk := list(islice(source, 256)):
            widths.fromlist(list(map(len, chunk)))
            codes.fromlist(list(map(known.__getitem__, chain.from_iterable(chunk))))
        words, flat, sizes = list(known), np.asarray(codes), np.asarray(widths)
        if (trimmed := list(map(str.strip, words))) != words:
            merged: defaultdict[str, int] = defaultdict(count().__next__)
            flat = np.fromiter(map(merged.__getitem__, trimmed), np.int32)[flat]
            words = list(merged)
        filled = np.flatnonzero(sizes)
        sizes = sizes[filled]
        is_wordy = np.array([not word[:1].isdigit() for word in words])
        return cls(words, flat, np.cumsum(sizes) - sizes, sizes, filled + 1, is_wordy)

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, which: slice | NDArray[Any]) -> "Rows":
        return replace(
            self, starts=self.starts[which], widths=self.widths[which], lines=self.lines[which]
        )

    def row(self, at: int) -> list[str]:
        codes = self.codes[self.starts[at] :][: self.widths[at]]
        return [self.words[code] for code in codes.tolist()]

    def codes_in(self, column: int) -> Ints:
        """Each row's code in this column; 0 where the row is too short."""
        return np.where(self.widths > column, self.codes.take(self.starts + column, mode="clip"), 0)

    def cells(self) -> tuple[Ints, Ints]:
        """The filled cells of all rows in reading order: the row of each, and its code."""
        owners, places = ranges(self.starts, self.starts + self.widths)
        codes = self.codes[places]
        return owners[codes > 0], codes[codes > 0]

    def column(self, column: int) -> list[str]:
        return list(map(self.words.__getitem__, self.codes_in(column).tolist()))

    def only(self, columns: list[int]) -> "Rows":
        """Each row with just these cells, blank or not."""
        if len(self) * len(columns) > 50 * len(self.codes) + 10**6:
            raise LimitError("the table has far more empty cells than filled ones")
        codes = np.column_stack([self.codes_in(at) for at in columns]).ravel()
        widths = np.full(len(self), len(columns))
        return replace(self, codes=codes, starts=np.cumsum(widths) - widths, widths=widths)

    def convert(self, column: int, function: Callable[[str], Any], dtype: type = bool) -> Any:
        """An array of `function` of each row's cell, which is called once for equal cells."""
        codes = self.codes_in(column)
        used = np.flatnonzero(np.bincount(codes))
        values: NDArray[Any] = np.zeros(len(self.words), dtype)
        values[used] = list(map(function, map(self.words.__getitem__, used.tolist())))
        return values[codes]

    def saying(self, column: int, test: Callable[[str], Any]) -> NDArray[np.bool_]:
        """Whether each row's cell passes a test that no cell passes if it begins with a digit."""
        found, wordy = np.zeros(len(self), bool), self.is_wordy[self.codes_in(column)]
        found[wordy] = self[wordy].convert(column, lambda cell: bool(test(cell)))
        return found

    def whole_numbers(self, column: int, what: str) -> Ints:
        numbers: Ints = self.convert(column, whole_number, int)
        if (numbers < 0).any():
            at = int(numbers.argmin())
            cell = self.words[self.codes_in(column)[at]]
            raise self.error(
                at, f"{brief(cell)} is not a {what}" if cell else f"a {what} is missing"
            )
        return numbers

    def counted(self, which: NDArray[np.bool_], noun: str = "row", what: str = "") -> str:
        """Such as `2 rows with no end, the first on line 7`."""
        amount = f"{counted(int(which.sum()), noun)} {what}".rstrip()
        return f"{amount}, the first on line {self.lines[which.argmax()]}"

    def error(self, at: int, problem: str, *advice: Advice) -> InputError:
        return bad_line(int(self.lines[at]), problem, *advice)

    def refuse(self, wrong: NDArray[np.bool_], problem: str, *advice: Advice) -> None:
        """Raise for the first row that is `wrong`, quoting it."""
        if wrong.any():
            at = int(wrong.argmax())
            raise self.error(at, f"{brief(' '.join(self.row(at)))} {problem}", *advice)


def whole_number(cell: str) -> int:
    """The value of a cell of digits, or else −1."""
    return int(cell) if _WHOLE.fullmatch(cell) else -1


def check_length(text: str, limits: Limits) -> None:
    """Refuse, before reading them, more lines than every vertex and each edge both ways take."""
    limits.check("edges", (text.count("\n") - limits.vertices - 1000) // 2, "a file this long")


def split_words(text: str, limits: Limits) -> Rows:
    """Split at white space, with no regard for quotes or comments."""
    check_length(text, limits)
    return Rows.of(map(str.split, lines_of(text)))
