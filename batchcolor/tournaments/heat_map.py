"""The worst ratio of each algorithm against each adversary, as a figure."""

from collections import defaultdict
from typing import Any

import numpy as np

from ..base.errors import InputError, counted
from ..drawing.charts import Figure, literal, saved
from .reports import ratio_text
from .result import Path, Results


def heat_map(tournament: Results, path: Path | None) -> Figure:
    """One panel for each objective, since their ratios do not compare."""
    if not tournament.cells:
        raise InputError("this tournament has no games to draw")
    algorithms = [entrant.label for entrant in tournament.algorithms]
    panels: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for cell in tournament.cells:
        panels[cell.objective][cell.adversary] = None
    heights = [len(adversaries) + 2 for adversaries in panels.values()]
    size = (4 + 1.4 * len(algorithms), 1 + 0.5 * sum(heights))
    figure = Figure(figsize=size, layout="constrained")
    grid = figure.add_gridspec(len(panels), 1, height_ratios=heights)
    for at, (objective, adversaries) in enumerate(panels.items()):
        axes = figure.add_subplot(grid[at])
        _draw_heat(axes, tournament, list(adversaries), algorithms)
        axes.set_title(f"Worst cost ÷ optimum ({objective})")
    return saved(figure, path)


def _draw_heat(
    axes: Any, tournament: Results, adversaries: list[str], algorithms: list[str]
) -> None:
    cells = {(cell.adversary, cell.algorithm): cell for cell in tournament.cells}
    refused = {(pair.adversary, pair.algorithm) for pair in tournament.unplayable}
    worst = np.full((len(adversaries), len(algorithms)), np.nan)
    for y, x in np.ndindex(worst.shape):
        pair = adversaries[y], algorithms[x]
        lines = ["cannot play"] if pair in refused else []
        if cell := cells.get(pair):
            if cell.worst:
                worst[y, x] = cell.worst.ratio.lower
                lines.append(ratio_text(cell.worst.ratio, 2))
            lines += [counted(cell.forfeits, "forfeit")] if cell.forfeits else []
            lines += [f"{cell.aborted} aborted"] if cell.aborted else []
        axes.text(x, y, "\n".join(lines), ha="center", va="center", fontsize="small")
    # The scale runs past the largest value, which keeps black text readable on every cell.
    top = 1 + 1.6 * (np.nan_to_num(worst, nan=1.01).max() - 1) + 1e-9
    axes.imshow(worst, cmap="Oranges", vmin=1, vmax=top, aspect="auto")
    axes.set_xticks(range(len(algorithms)), map(literal, algorithms), rotation=20, ha="right")
    axes.set_yticks(range(len(adversaries)), map(literal, adversaries))
