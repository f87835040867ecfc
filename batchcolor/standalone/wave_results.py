"""What `batchcolor.waves` returns."""

import os
from typing import Any

from pydantic import Field

from ..base import notebook
from ..base.frames import data_frame
from ..base.schemas import Document
from ..game.documents import Bracket
from ..game.rules import Objective


class WaveRow(Document):
    batches: int
    algorithm: str
    cost: int
    #: None unless it is proved. `Waves.optimum` has its bracket.
    optimum: int | None
    distinct_colors: int


class Waves(Document):
    """One row for each number of waves and each algorithm that finished such a game."""

    rows: list[WaveRow]
    optimum: Bracket
    objective: Objective
    #: The data's own number of waves; None if it has no order of arrival.
    waves: int | None
    filename: str | None
    reading: str | None
    warnings: list[str]
    vertices: int = 0
    #: The options that read the same data with no guess.
    options: dict[str, Any] | None = None
    #: By algorithm, the least and the most cost of its last game over this order and shuffled ones.
    spreads: dict[str, tuple[int, int]] = Field(default_factory=dict)
    #: What the figures mean, in sentences.
    notes: list[str] = Field(default_factory=list)

    def costs(self) -> dict[str, dict[int, int]]:
        """By algorithm and number of waves. The cheapest algorithm in the most waves is first."""
        costs: dict[str, dict[int, int]] = {}
        for row in self.rows:
            costs.setdefault(row.algorithm, {})[row.batches] = row.cost

        def standing(name: str) -> tuple[int, list[int]]:
            return -max(costs[name]), [
                cost for _, cost in sorted(costs[name].items(), reverse=True)
            ]

        return {name: costs[name] for name in sorted(costs, key=standing)}

    def _repr_html_(self) -> str:
        counts = sorted({row.batches for row in self.rows})
        headings = ["algorithm", *counts, *["in shuffled orders"] * bool(self.spreads)]
        rows = []
        for name, own in self.costs().items():
            spread = notebook.bracket(*self.spreads[name]) if name in self.spreads else "–"
            rows.append([name, *(own.get(count, "–") for count in counts), spread][: len(headings)])
        measure = "Sum of colors" if self.objective == "sum" else "Rooms"
        optimum = notebook.bracket(self.optimum.lower, self.optimum.upper)
        caption = f"{measure} by the number of waves. The optimum is {optimum}."
        table = notebook.table(headings, rows, caption)
        return table + notebook.paragraphs(self.reading, *self.notes, *self.warnings)

    def to_pandas(self) -> Any:
        return data_frame([row.model_dump() for row in self.rows])

    def plot(self, path: str | os.PathLike[str] | None = None) -> Any:
        """A Matplotlib figure, saved if there is a `path`."""
        from ..drawing.charts import saved
        from ..drawing.wave_plot import wave_plot

        measure = "sum of colors" if self.objective == "sum" else "rooms (largest color)"
        title = ": ".join(filter(None, (self.filename, self.reading)))
        title += "" if self.waves else "; no order of arrival, so cut by rows"
        return saved(wave_plot(self.costs(), self.optimum, measure, title), path)
