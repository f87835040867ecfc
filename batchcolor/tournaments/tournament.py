"""A tournament's results, with the ways to export them."""

from typing import TYPE_CHECKING, Any

from ..base.errors import InputError
from ..base.writing import saved_text
from . import exports
from .result import Path, Results, Row

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Tournament(Results):
    """While a tournament runs on a server, all that would give away its adversaries is hidden."""

    def __str__(self) -> str:
        return self.to_markdown()

    def _repr_html_(self) -> str:
        return exports.html(self)

    def to_csv(self, path: Path | None = None) -> str:
        """One row a game. Each `to_…` method returns its text, and saves it if given a path."""
        return saved_text(exports.csv_text(exports.sheet(self, self._rows())), path)

    def to_json(self, path: Path | None = None) -> str:
        return saved_text(self.model_dump_json() + "\n", path)

    def to_markdown(self, path: Path | None = None, *, by: str | None = None) -> str:
        """The standings; or, `by` a swept parameter, tables of algorithms × its values."""
        return saved_text(exports.markdown(self, by), path)

    def to_latex(self, path: Path | None = None, *, by: str | None = None) -> str:
        """As `to_markdown`. It needs no LaTeX package."""
        return saved_text(exports.latex(self, by), path)

    def to_pandas(self) -> Any:
        """A DataFrame with the columns of `to_csv`."""
        import pandas

        columns, *games = exports.sheet(self, self._rows())
        return pandas.DataFrame(games, columns=columns)

    def plot(self, parameter: str | None = None, path: Path | None = None) -> "Figure":
        """The worst and mean ratios along a swept parameter (by default the first)."""
        from .plots import sweep

        return sweep(self, self._rows(), parameter, path)

    def heat_map(self, path: Path | None = None) -> "Figure":
        """The worst ratio of each algorithm against each adversary."""
        from .heat_map import heat_map

        return heat_map(self, path)

    def _rows(self) -> list[Row]:
        if self.games is None:
            raise InputError("the games of a tournament are shown once it has ended")
        return self.games
