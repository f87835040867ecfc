"""Which columns hold the two ends of each edge or interval."""

from typing import NamedTuple

from ..advice import Advice
from .table import Table


class Ends(NamedTuple):
    """The columns of each end. An interval's end may take several: its day, and then its time."""

    first: tuple[int, ...]
    second: tuple[int, ...]
    #: False if only the values can tell which of the two is the start.
    directed: bool = True
    #: Whether `second` is a duration.
    lasts: bool = False

    @property
    def columns(self) -> tuple[int, ...]:
        return self.first + self.second

    @property
    def in_one_cell(self) -> bool:
        """As in 09:00-10:30."""
        return self.first[-1] == self.second[-1]

    def on(self, days: list[int]) -> "Ends":
        """With both ends on the day that these columns give."""
        second = self.second if self.lasts else (*days, *self.second)
        return self._replace(first=(*days, *self.first), second=second)

    def swapped(self) -> "Ends":
        return self._replace(first=self.second, second=self.first)

    def advice(self, table: Table) -> Advice:
        """The option that asks for these columns."""
        # Where the names do not say which is the start, a table's own order is the likelier one.
        ordered = [self.first, self.second] if self.directed else sorted(self[:2])
        ends = ordered[: 1 if self.in_one_cell else 2]
        return {"columns": ",".join("+".join(map(table.label, end)) for end in ends)}
