"""The worst and the mean ratio along a swept parameter, as a figure."""

import math
import re
import textwrap
from collections import defaultdict
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..drawing.charts import Figure, literal, saved
from ..game.documents import Ratio
from .result import Cell, Path, Results, Row
from .sweeps import Grid, Pair, are_numbers, grids, value_text

_MARKERS = "osD^vP*X"
_PANEL_INCHES = 3.6, 2.9
_MOST_COLUMNS = 3
#: An axis is logarithmic only if its largest value is so many times its smallest.
_LOG_SPAN_X, _LOG_SPAN_Y = 8, 20


def sweep(tournament: Results, rows: list[Row], parameter: str | None, path: Path | None) -> Figure:
    """For each adversary a panel of worst ratios and, if it can differ, one of means.

    The figure's axes are all the worst panels, and then all the others.
    """
    if not (found := grids(tournament, parameter)):
        raise InputError("no game has been played along this sweep")
    games: defaultdict[Pair, list[Row]] = defaultdict(list)
    for row in rows:
        games[row.adversary, row.algorithm].append(row)
    cells = {(cell.adversary, cell.algorithm): cell for cell in tournament.cells}
    algorithms = list(dict.fromkeys(name for grid in found for name in grid.lines))
    has_means = any(cell.finished > 1 for cell in tournament.cells)

    # A mean stands to the right of its worst, on the same scale.
    across = 2 if has_means else min(len(found), _MOST_COLUMNS)
    down = len(found) if has_means else math.ceil(len(found) / across)
    width, height = _PANEL_INCHES
    figure = Figure(figsize=(max(across * width, 4.8), down * height), layout="constrained")
    step = 2 if has_means else 1
    worsts = [figure.add_subplot(down, across, step * at + 1) for at in range(len(found))]
    legend: dict[str, Any] = {}
    for at, (grid, axes) in enumerate(zip(found, worsts, strict=True)):
        panel = _Panel(axes, grid, cells, algorithms, legend)
        panel.draw_worst(games)
        if has_means:
            beside = figure.add_subplot(down, across, 2 * at + 2, sharey=axes)
            _Panel(beside, grid, cells, algorithms, legend).draw_mean()
        _scale_ratios(axes, [c for line in panel.lines().values() for c in line.values()])
    _add_legend(figure, {name: legend[name] for name in algorithms} | legend)
    return saved(figure, path)


class _Panel:
    def __init__(
        self,
        axes: Any,
        grid: Grid,
        cells: dict[Pair, Cell],
        algorithms: list[str],
        legend: dict[str, Any],
    ) -> None:
        self._axes, self._grid, self._cells = axes, grid, cells
        self._algorithms, self._legend = algorithms, legend
        self._xs = _place_values(axes, grid.values)
        title = textwrap.fill(re.sub(r",(?=\w+=)", ", ", grid.title), 42)
        axes.set_title(literal(title), fontsize="medium")
        axes.set_xlabel(literal(grid.parameter.name))
        axes.grid(alpha=0.3)

    def lines(self) -> dict[str, dict[Any, Cell]]:
        """For each algorithm, its cell at each value where it has played."""
        return {
            name: {value: self._cells[pair] for value, pair in line.items() if pair in self._cells}
            for name, line in self._grid.lines.items()
        }

    def draw_worst(self, games: dict[Pair, list[Row]]) -> None:
        self._axes.set_ylabel("worst cost ÷ optimum")
        forced: defaultdict[Any, list[float]] = defaultdict(list)
        for name, line in self.lines().items():
            self._draw(name, line, {v: cell.worst.ratio for v, cell in line.items() if cell.worst})
            guaranteed: defaultdict[Any, list[float]] = defaultdict(list)
            for value, cell in line.items():
                for row in games[cell.adversary, cell.algorithm]:
                    forced[value] += [row.forced] if row.forced else []
                    guaranteed[value] += [row.guaranteed] if row.guaranteed else []
            ceilings = {value: max(found) for value, found in guaranteed.items() if found}
            self._draw_theorem(f"{name}: guarantee", ceilings, ":", self._color(name))
        floors = {value: min(found) for value, found in forced.items() if found}
        self._draw_theorem("forced by the theorem", floors, "--", "black")

    def draw_mean(self) -> None:
        self._axes.set_ylabel("mean, with 95% interval")
        for name, line in self.lines().items():
            self._draw(name, line, {value: cell.mean for value, cell in line.items() if cell.mean})
            intervals = {value: cell.confidence for value, cell in line.items() if cell.confidence}
            lower, upper = self._ends(intervals)
            half = (upper - lower) / 2
            style = {"fmt": "none", "ecolor": self._color(name), "elinewidth": 1, "capsize": 3}
            if intervals:
                self._axes.errorbar(self._xs, lower + half, half, **style)

    def _draw(self, name: str, line: dict[Any, Cell], ratios: dict[Any, Ratio]) -> None:
        """Where the optimum is not exact, a band runs from the line up to the ratio's upper end."""
        lower, upper = self._ends(ratios)
        color, marker = self._color(name), _MARKERS[self._algorithms.index(name) % len(_MARKERS)]
        style = {"color": color, "marker": marker, "fillstyle": "none", "label": literal(name)}
        [self._legend[name]] = self._axes.plot(self._xs, lower, **style)
        if (upper > lower).any():
            band = self._axes.fill_between(self._xs, lower, upper, fc=color, alpha=0.15)
            self._legend.setdefault("range, where the optimum is not exact", band)
            self._axes.vlines(self._xs, lower, upper, color=color, alpha=0.3, linewidth=4)
        values = zip(self._xs, self._grid.values, strict=True)
        if lost := [x for x, value in values if value in line and line[value].forfeits]:
            # A forfeit is worse than any ratio, so it stands at the top edge.
            top = {"transform": self._axes.get_xaxis_transform(), "clip_on": False}
            marks = self._axes.plot(lost, [1] * len(lost), marker, color=color, **top)
            [self._legend[f"{name}: forfeits"]] = marks

    def _draw_theorem(self, name: str, ratios: dict[Any, float], dashes: str, color: str) -> None:
        if ratios:
            ys = [ratios.get(value, math.nan) for value in self._grid.values]
            marker = "_" if len(ratios) == 1 else None
            style = {"color": color, "marker": marker, "label": literal(name), "zorder": 1}
            [self._legend[name]] = self._axes.plot(self._xs, ys, linestyle=dashes, **style)

    def _ends(self, ratios: dict[Any, Ratio]) -> tuple[Any, Any]:
        """A missing value leaves a gap in the line."""
        ends = [
            (ratios[value].lower, ratios[value].upper) if value in ratios else (math.nan, math.nan)
            for value in self._grid.values
        ]
        lower, upper = np.array(ends).T
        return lower, upper

    def _color(self, name: str) -> str:
        return f"C{self._algorithms.index(name)}"


def _place_values(axes: Any, values: list[Any]) -> list[float]:
    """Set up the horizontal axis, and return where each value is on it."""
    if not are_numbers(values):
        texts = [literal(value_text(value)) for value in values]
        slanted = {"rotation": 25, "ha": "right"} if sum(map(len, texts)) > 36 else {}
        axes.set_xticks(range(len(values)), texts, **slanted)
        axes.set_xlim(-0.3, len(values) - 0.7)
        return list(range(len(values)))
    axes.update_datalim([(value, 1) for value in values], updatey=False)
    if _suits_log(values):
        axes.set_xscale("log")
        shown = values[:: math.ceil(len(values) / 7)]
        axes.set_xticks(shown, map(value_text, shown))
        axes.set_xticks([], minor=True)
    elif all(isinstance(value, int) for value in values):
        axes.locator_params("x", integer=True)
    return values


def _suits_log(values: list[float]) -> bool:
    """Whether these sorted values span a wide range, and are more evenly spaced on a log axis."""
    if len(values) < 3 or values[0] <= 0 or values[-1] < _LOG_SPAN_X * values[0]:
        return False
    linear, logarithmic = np.diff(values), np.diff(np.log(np.array(values, float)))
    return bool(logarithmic.max() / logarithmic.sum() < linear.max() / linear.sum())


def _scale_ratios(axes: Any, cells: list[Cell]) -> None:
    means = [cell.mean.lower for cell in cells if cell.mean and cell.mean.lower > 0]
    if means and axes.dataLim.y1 >= _LOG_SPAN_Y * min(means):
        axes.set_yscale("log")
        if axes.dataLim.y1 < 1000:
            axes.locator_params("y", subs=(1, 2, 5))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")


def _add_legend(figure: Figure, handles: dict[str, Any]) -> None:
    """Below the panels, in as many columns as fit, with the figure made taller to hold it."""
    width, height = figure.get_size_inches()
    names = [textwrap.fill(name, 60) for name in handles]
    entry_inches = 0.7 + 0.065 * min(60, max(map(len, names)))
    across = max(1, int(width / entry_inches))
    lines = sum(name.count("\n") + 1 for name in names)
    figure.set_size_inches(width, height + 0.1 + 0.19 * math.ceil(lines / across))
    figure.legend(
        handles.values(),
        map(literal, names),
        loc="outside lower center",
        ncols=across,
        fontsize="small",
        frameon=False,
    )
