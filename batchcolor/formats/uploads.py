"""A graph file that a server holds."""

from typing import Any

from ..base.schemas import Document
from .dataset import Dataset

_PREVIEW_ROWS, _LONGEST_CELL = 8, 80


class Preview(Document):
    """The first intervals or edges, as they were understood."""

    columns: list[str]
    rows: list[list[str]]


class Upload(Document):
    """Play it with `replay:graph=<id>`."""

    id: str
    vertices: int
    edges: int
    #: Whether the file held intervals.
    intervals: bool
    warnings: list[str]
    filename: str | None = None
    #: How the file was read, in one line.
    reading: str | None = None
    #: In how many waves the vertices arrive; None if the file has no order of arrival.
    waves: int | None = None
    preview: Preview | None = None
    #: The options that read the same graph with no guess.
    options: dict[str, Any] | None = None


def upload_of(dataset: Dataset, graph_id: str = "") -> Upload:
    return Upload(
        id=graph_id,
        vertices=dataset.graph.size,
        edges=dataset.graph.edge_count,
        intervals=dataset.graph.stays is not None,
        warnings=dataset.warnings,
        filename=dataset.source.filename,
        reading=dataset.source.reading,
        waves=dataset.batches.count if dataset.batches else None,
        preview=_preview(dataset),
        options=dataset.source.options or None,
    )


def _preview(dataset: Dataset) -> Preview:
    graph, names = dataset.graph, dataset.names or range(dataset.graph.size)
    columns: dict[str, Any]
    if graph.stays is None:
        ends = graph.edges[:_PREVIEW_ROWS].T.tolist()
        columns = {"vertex": [names[v] for v in ends[0]], "neighbor": [names[v] for v in ends[1]]}
    else:
        first = graph.stays[:_PREVIEW_ROWS].tolist()
        columns = {"name": names, "start": [i.lo for i in first], "end": [i.hi for i in first]}
        columns |= dataset.source.written.items()
    rows = zip(*(cells[:_PREVIEW_ROWS] for cells in columns.values()), strict=True)
    return Preview(
        columns=list(columns), rows=[[str(cell)[:_LONGEST_CELL] for cell in row] for row in rows]
    )
