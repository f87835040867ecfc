"""A game's colors as a table, in its user's terms."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ..base.errors import InputError, brief

#: The columns of a source that a table of colors repeats.
WRITTEN = ("start", "end", "wave", "label", "pool", "cancelled")


class Coloring:
    """`evidence` has the keys of a transcript, other than its game and its rounds."""

    def __init__(self, batches: list[int], colors: list[int], evidence: Mapping[str, Any]) -> None:
        self.batches, self.colors, self._evidence = batches, colors, evidence
        self._by_name: dict[Any, int] | None = None

    @classmethod
    def of_transcript(cls, transcript: Mapping[str, Any]) -> "Coloring":
        rounds = transcript["rounds"]
        batches = [played["batch"]["index"] for played in rounds for _ in played["colors"]]
        return cls(batches, [color for played in rounds for color in played["colors"]], transcript)

    def columns(self, own: Mapping[str, Sequence[Any]]) -> dict[str, list[Any]]:
        """One row for each colored vertex, in the input's order. `own` replaces stored text."""
        evidence, source = self._evidence, self._evidence.get("source") or {}
        names = evidence["names"] or range(len(self.colors))
        columns = {
            "vertex": list(map(int, names)) if source.get("numbered") else names,
            "batch": self.batches[: len(self.colors)],
            "color": self.colors,
        }
        if evidence["certificate"] is not None:
            columns["best_color"] = evidence["certificate"]["coloring"]
        written = source.get("written", {})
        columns |= {name: written[name] for name in WRITTEN if name in written}
        columns |= {name: cells for name, cells in own.items() if name in columns and cells}
        origin = evidence.get("origin") or range(len(self.colors))
        order = sorted(range(len(origin)), key=origin.__getitem__)
        return {name: [cells[vertex] for vertex in order] for name, cells in columns.items()}

    def by_name(self, own: Mapping[str, Sequence[Any]]) -> dict[Any, int]:
        if self._by_name is None:
            columns = self.columns(own)
            found = dict(zip(columns["vertex"], columns["color"], strict=True))
            if len(found) < len(self.colors):
                [(twin, count)] = Counter(columns["vertex"]).most_common(1)
                raise InputError(f"{count} vertices are called {brief(twin)}; use to_pandas()")
            self._by_name = found
        return self._by_name
