"""The cost of each algorithm against the number of waves."""

import textwrap
from typing import Any

from ..game.documents import Bracket
from .charts import Figure, literal

#: The main panel shows the costs up to this many times the optimum, where the choice is made.
_NEAR = 1.5
_MARKERS = "osD^vP*X"

#: From a number of waves to a cost.
Costs = dict[int, int]


def wave_plot(costs: dict[str, Costs], optimum: Bracket, measure: str, title: str) -> Figure:
    """Costs far above the optimum would flatten the others, so those get a close-up."""
    near = {name: own for name, own in costs.items() if max(own.values()) <= _NEAR * optimum.upper}
    panels = [near, costs] if near and len(near) < len(costs) else [costs]
    figure = Figure(figsize=(2.6 + 4.6 * len(panels), 4.6), layout="constrained")
    styles = {
        name: {
            "color": f"C{at}",
            "marker": _MARKERS[at % len(_MARKERS)],
            "markersize": 5 + at % 3 * 3,
        }
        for at, name in enumerate(costs)
    }
    for at, shown in enumerate(panels, 1):
        axes = figure.add_subplot(1, len(panels), at)
        handles = _draw(axes, shown, optimum, styles)
        axes.set(xlabel="waves", ylabel=measure)
        if len(panels) > 1:
            axes.set_title("Near the optimum" if at == 1 else "All algorithms", fontsize="medium")
    names = [handle.get_label() for handle in handles]
    figure.legend(handles, names, loc="outside right center", fontsize="small")
    figure.suptitle(literal(textwrap.fill(title, 30 + 45 * len(panels))), fontsize="medium")
    return figure


def _draw(
    axes: Any, costs: dict[str, Costs], optimum: Bracket, styles: dict[str, Any]
) -> list[Any]:
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, ScalarFormatter

    handles = []
    for name, own in costs.items():
        handles += axes.plot(
            own.keys(), own.values(), fillstyle="none", label=literal(name), **styles[name]
        )
    label = "optimum" if optimum.exact else "best found"
    handles.append(axes.axhline(optimum.upper, color="black", ls="--", zorder=1, label=label))
    if not optimum.exact:
        handles.append(axes.axhspan(optimum.lower, optimum.upper, color="0.9", label="optimum"))
    counts = sorted({count for own in costs.values() for count in own})
    axes.set_xscale("log")
    axes.set_xticks(counts, [f"{count:,}" for count in counts])
    axes.set_xticks([], minor=True)
    highest = max((cost for own in costs.values() for cost in own.values()), default=0)
    if highest > 10 * optimum.lower > 0:
        axes.set_yscale("log")
        axes.yaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), major_formatter=ScalarFormatter())
        axes.yaxis.set_minor_formatter(NullFormatter())
    else:
        axes.set_ylim(optimum.lower - 0.5, max(highest, optimum.upper) * 1.02 + 0.5)
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.grid(alpha=0.3)
    return handles
