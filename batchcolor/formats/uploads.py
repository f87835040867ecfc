"""A graph file that a server holds."""

from ..base.schemas import Document


class Upload(Document):
    """Play it with `replay:graph=<id>`."""

    id: str
    vertices: int
    edges: int
    #: Whether the file held intervals.
    intervals: bool
    warnings: list[str]
