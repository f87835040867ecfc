"""A game's transcript as an input: its batches, without their colors."""

from itertools import chain
from typing import Any

import numpy as np
from pydantic import StrictInt

from ..base.errors import InputError, brief, counted
from ..base.limits import Limits
from ..base.schemas import Document, validated
from ..game.ledger import BookingFields, Ledger
from ..game.rules import Rules
from ..game.source import Source
from ..graphs.bookings import Bookings
from ..graphs.graph import Graph, parse_edges
from ..graphs.intervals import Intervals
from .building import printable, read_as
from .dataset import Batches, Dataset


class _Batch(Document):
    vertices: list[StrictInt]
    edges: list[Any] | None = None
    intervals: list[Any] | None = None
    pools: Any = None
    booked: Any = None
    cancelled: Any = None


class _Round(Document):
    batch: _Batch


class _Game(Document):
    rules: Rules
    status: str = "finished"


class _Transcript(Document):
    game: _Game
    rounds: list[_Round]
    unanswered: _Round | None = None
    names: list[Any] | None = None
    source: Any = None


def read_transcript(document: Any, limits: Limits) -> Dataset:
    transcript = validated(_Transcript, _checked(document), "the transcript is malformed")
    rules, status = transcript.game.rules, transcript.game.status
    batches = [each.batch for each in [*transcript.rounds, transcript.unanswered] if each]
    limits.check("batches", len(batches), "the transcript")
    if rules.k is not None and rules.k < len(batches):
        raise InputError(f"the transcript has {len(batches)} batches, but its k is {rules.k}")
    size = 0
    for index, batch in enumerate(batches, 1):
        if batch.vertices != list(range(size, size + len(batch.vertices))):
            raise InputError(f"batch {index}: its vertices must count up from {size}")
        if rules.intervals and len(batch.intervals or ()) != len(batch.vertices):
            raise InputError(f"batch {index}: it needs one interval for each vertex")
        if not rules.intervals and batch.edges is None:
            raise InputError(f"batch {index}: its edges are missing")
        size += len(batch.vertices)
    limits.check("vertices", size, "the transcript")

    places = np.arange(len(batches))
    batch_of = np.repeat(places, [len(batch.vertices) for batch in batches])
    if rules.intervals:
        rows = chain.from_iterable(batch.intervals or () for batch in batches)
        graph = Graph.from_intervals(Intervals.parse(rows), limits)
        if graph.intervals is not None and (rules.pools or rules.cancellations):
            graph = Graph.from_bookings(_bookings(graph.intervals, batches, rules), limits)
    else:
        edges = [edge for batch in batches for edge in batch.edges or ()]
        limits.check("edges", len(edges), "the transcript")
        graph = Graph(size, parse_edges(edges, size))
        listed_in = np.repeat(places, [len(batch.edges or ()) for batch in batches])
        later_ends = np.array(edges, np.int64).reshape(-1, 2).max(axis=1)
        if (misplaced := batch_of[later_ends] != listed_in).any():
            at = int(misplaced.argmax())
            raise InputError(f"batch {listed_in[at] + 1}: edge {edges[at]} belongs to another")

    names, warnings = transcript.names, []
    if names is not None:
        if len(names) != size or not set(map(type, names)) <= {str, int}:
            raise InputError(f"the transcript must have one name for each of its {size} vertices")
        names = list(map(printable, names))
    if status != "finished":
        warnings.append(f"that game is {brief(status)}: only the batches it revealed are known")
    own = Batches(batch_of, len(batches), rules.k)
    source = _source(transcript.source, size)
    dataset = Dataset(graph, names, warnings, own, rules.narrowest_class, rules.objective, source)
    return read_as(dataset, f"a transcript of {counted(len(batches), 'batch', 'batches')}")


def _bookings(intervals: Intervals, batches: list[_Batch], rules: Rules) -> Bookings:
    ledger, start = Ledger(rules.pools, rules.cancellations), 0
    for index, batch in enumerate(batches, 1):
        size = len(batch.vertices)
        try:
            fields = ledger.checked(size, BookingFields.among(dict(batch)))
        except InputError as error:
            raise InputError(f"batch {index}: {error}") from None
        ledger.add(intervals[start : start + size], fields)
        start += size
    return ledger.bookings(0, start)


def _checked(document: Any) -> Any:
    if not isinstance(document, dict) or "rounds" not in document:
        raise InputError(
            "this JSON has no rounds, so it is not a transcript; save one with "
            "`batchcolor play --transcript FILE`"
        )
    if document.get("format") != 1:
        raise InputError(
            f"the transcript has format {brief(document.get('format'))}; this batchcolor reads 1"
        )
    return document


def _source(stored: Any, size: int) -> Source:
    """What the game's own input said of each vertex."""
    source = Source.from_json(stored or {})
    points = source.axis.points if source.axis else []
    if {size} | set(map(len, source.written.values())) != {size} or any(
        not 0 <= vertex < size for vertex, _ in points
    ):
        raise InputError(f"the transcript's source must describe its {size} vertices")
    return source
