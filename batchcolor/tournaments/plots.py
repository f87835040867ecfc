"""Figures of a tournament, drawn with Matplotlib's object interface so that no screen is needed."""

import io
from collections import defaultdict
from pathlib import PurePath
from typing import Any

import numpy as np

from ..base.errors import InputError, counted
from ..game.documents import label
from .reports import ratio_text
from .result import Path, Results, Row

try:
    from matplotlib.backend_bases import FigureCanvasBase
    from matplotlib.figure import Figure
    from matplotlib.ticker import MaxNLocator
except ImportError:
    raise InputError('plots need Matplotlib; install the extra "plot"') from None

_MARKERS = "osD^vP*X"


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows a figure by itself only if pyplot made it."""
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


def sweep(tournament: Results, rows: list[Row], parameter: str | None, path: Path | None) -> Figure:
    """One panel for each adversary that takes several values of the parameter."""
    families, parameter = _families(tournament), swept_parameter(tournament, parameter)
    panels = {title: values for (name, title), values in families.items() if name == parameter}
    figure = _Figure(figsize=(6.4 * len(panels), 4.4), layout="constrained")
    for at, (title, values) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(1, len(panels), at)
        _draw_sweep(axes, tournament, [row for row in rows if row.adversary in values], values)
        axes.set(title=_literal(title), xlabel=_literal(parameter), ylabel="worst cost ÷ optimum")
    return _saved(figure, path)


def swept_parameter(tournament: Results, wanted: str | None = None) -> str:
    names = list(dict.fromkeys(name for name, _ in _families(tournament)))
    if not names or (wanted and wanted not in names):
        swept = ", ".join(names) or "none; sweep one as in forest:k=[2,3,4]"
        raise InputError(f"a plot needs a swept parameter of an adversary. Swept here: {swept}")
    return wanted or names[0]


def check_format(path: Path) -> None:
    """Matplotlib would add .png to a name that has no ending."""
    endings = FigureCanvasBase.get_supported_filetypes()
    if PurePath(path).suffix[1:].lower() not in endings:
        raise InputError(f"cannot save {path}: its name must end in one of {', '.join(endings)}")


def _families(tournament: Results) -> dict[tuple[str, str], dict[str, Any]]:
    """By (parameter, the rest of the adversary): each adversary's value of that parameter."""
    families: defaultdict[tuple[str, str], dict[str, Any]] = defaultdict(dict)
    for entrant in tournament.adversaries:
        for name, value in entrant.params.items():
            if isinstance(value, (int, float, str)):
                rest = label(entrant.name, entrant.params | {name: None})
                families[name, rest][entrant.label] = value
    return {key: values for key, values in families.items() if len(set(values.values())) > 1}


def _draw_sweep(axes: Any, tournament: Results, rows: list[Row], values: dict[str, Any]) -> None:
    def series(games: list[Row], column: str, pick: Any) -> tuple[list[Any], list[float]]:
        found = defaultdict(list)
        for row in games:
            if getattr(row, column) is not None:
                found[values[row.adversary]].append(getattr(row, column))
        return sorted(found), [pick(found[x]) for x in sorted(found)]

    handles = []
    for at, entrant in enumerate(tournament.algorithms):
        if not (games := [row for row in rows if row.algorithm == entrant.label]):
            continue
        forfeits = sum(row.status == "forfeited" for row in games)
        name = _literal(entrant.label) + (f" ({counted(forfeits, 'forfeit')})" if forfeits else "")
        xs, lower = series(games, "ratio_lower", max)
        style = {"color": f"C{at}", "marker": _MARKERS[at % len(_MARKERS)], "fillstyle": "none"}
        handles += axes.plot(xs, lower, label=name, **style)
        axes.fill_between(xs, lower, series(games, "ratio_upper", max)[1], fc=f"C{at}", alpha=0.2)
        if (ceiling := series(games, "guaranteed", max))[0]:
            name = f"{_literal(entrant.label)}: guarantee"
            handles += axes.plot(*ceiling, ":", color=f"C{at}", label=name)
    if (floor := series(rows, "forced", min))[0]:
        handles += axes.plot(*floor, "k--", label="forced by the theorem", zorder=1)
    if all(isinstance(value, int) for value in values.values()):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend(handles, [handle.get_label() for handle in handles], fontsize="small")
    axes.grid(alpha=0.3)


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
    figure = _Figure(figsize=size, layout="constrained")
    grid = figure.add_gridspec(len(panels), 1, height_ratios=heights)
    for at, (objective, adversaries) in enumerate(panels.items()):
        axes = figure.add_subplot(grid[at])
        _draw_heat(axes, tournament, list(adversaries), algorithms)
        axes.set_title(f"Worst cost ÷ optimum ({objective})")
    return _saved(figure, path)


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
    axes.set_xticks(range(len(algorithms)), map(_literal, algorithms), rotation=20, ha="right")
    axes.set_yticks(range(len(adversaries)), map(_literal, adversaries))


def _literal(text: str) -> str:
    """Matplotlib would typeset what stands between dollar signs."""
    return text.replace("$", r"\$")


def _saved(figure: Figure, path: Path | None) -> Figure:
    if path is not None:
        check_format(path)
        try:
            figure.savefig(path, dpi=150)
        except ValueError as error:
            raise InputError(f"cannot save {path}: {error}") from None
    return figure
