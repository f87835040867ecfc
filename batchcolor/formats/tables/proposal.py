"""One way to read a table, while it is proposed and checked."""

from dataclasses import dataclass, field, replace
from typing import Any

from ..advice import Advice, Unsettled, users_own
from ..options import ReadOptions
from .table import Ends, Table


@dataclass
class Proposal:
    """Each guess fills in some of `options`, and leaves alone those that were `given`."""

    #: All the rows, with any title and header.
    whole: Table
    #: The rows of data, once the header is settled.
    table: Table
    given: ReadOptions
    options: ReadOptions
    #: Of the guesses that it rests on.
    warnings: list[str] = field(default_factory=list)
    #: Whether an option, the file's name or its counts say what the rows are.
    is_declared: bool = False
    #: Other formats to offer if it is refused.
    others: list[Advice] = field(default_factory=list)
    #: What the cells leave open. It is asked only if no other proposal survives.
    question: Unsettled | None = None

    def set(self, **options: Any) -> None:
        self.options = self.options.having(**options)

    def copy(self) -> "Proposal":
        return replace(self, warnings=[*self.warnings], others=[*self.others])

    @property
    def own(self) -> ReadOptions:
        """What the user gave, without any advice that is being tried."""
        return users_own(self.given)

    @property
    def ends(self) -> Ends:
        return Ends.of(self.table, self.options)

    @property
    def has_ends(self) -> bool:
        return self.options.format in ("edges", "bipartite", "intervals")

    def used(self) -> frozenset[int]:
        """The columns that an option names."""
        named = {n: v for n, v in self.options.given().items() if n.endswith("_column")}
        columns = (self.table.find_all(value, name) for name, value in named.items())
        return frozenset(self.ends.columns).union(*columns, self.table.named("closed"))

    def spare(self) -> list[int]:
        used = self.used()
        return [at for at in self.table.filled() if at not in used]
