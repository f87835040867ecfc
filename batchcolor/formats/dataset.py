"""What every reader returns, and the form in which a server stores it."""

import json
import zlib
from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ..base.errors import InputError
from ..base.limits import Limits
from ..game.classes import ClassName
from ..game.rules import Objective
from ..game.source import Source
from ..graphs.arrays import Ints, frozen
from ..graphs.bookings import NEVER, Bookings
from ..graphs.graph import Graph
from ..graphs.intervals import Intervals

# The packed form is this line and then, compressed with zlib, one line of JSON followed by
# little-endian arrays: the edges (int32 pairs), or else lo, hi (float64) and closed (int8);
# then each vertex's batch and its time (int32), where there are any. Stored uploads must open
# for good, so a key that the JSON has gained is optional.
_MAGIC = b"batchcolor dataset 1\n"
# Bookings have their pools, booked and until (int32) after closed. Their own first line keeps an
# earlier release from taking them for plain intervals.
_BOOKINGS_MAGIC = b"batchcolor dataset 2\n"


@dataclass(frozen=True, eq=False)
class Batches:
    """The batches that a file itself gives."""

    #: For each vertex, its batch from 0.
    of: Ints
    #: Empty batches included.
    count: int
    #: What the algorithm is told: at least `count`, or None if that was hidden.
    k: int | None
    #: Where a batch spans a period: for each vertex, the rank of its own time of arrival.
    times: Ints | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Dataset:
    """A graph, with what is needed to speak of it in the user's terms."""

    graph: Graph
    #: The user's own name or row number for each vertex.
    names: list[Any] | None = None
    warnings: list[str] = field(default_factory=list)
    batches: Batches | None = None
    #: The class that a transcript's adversary promised, and the objective of its game.
    graph_class: ClassName | None = None
    objective: Objective | None = None
    source: Source = field(default_factory=Source)

    def __repr__(self) -> str:
        return f"<Dataset of {self.graph.size} vertices>"

    def described(self, **facts: Any) -> Self:
        """With these fields of its `source` replaced."""
        return replace(self, source=replace(self.source, **facts))

    def arrival_times(self) -> Ints | None:
        """The finest order of arrival that the data gives. Equal numbers arrive together."""
        if self.graph.bookings is not None and self.graph.bookings.has_cancellations:
            return self.graph.bookings.booked
        if self.batches is None:
            return None
        return self.batches.of if self.batches.times is None else self.batches.times

    def with_bookings(
        self,
        limits: Limits | None = None,
        *,
        pools: Sequence[Hashable] | None = None,
        booked: Sequence[Any] | None = None,
        cancelled: Sequence[Any] | None = None,
    ) -> Self:
        """These intervals with each one's pool, or with when it was booked and cancelled, or both.

        Times are any values that compare with each other. None is for one never cancelled.
        """
        assert self.graph.intervals is not None
        codes: dict[Hashable, int] = {}
        numbers = None if pools is None else [codes.setdefault(p, len(codes)) for p in pools]
        made = until = None
        if booked is not None and cancelled is not None:
            times = sorted(set(booked))
            made = [bisect_left(times, time) for time in booked]
            until = [NEVER if time is None else bisect_right(times, time) - 1 for time in cancelled]
            if (early := np.less(until, made)).any():
                raise InputError(f"booking {early.argmax() + 1} is cancelled before it is made")
        bookings = Bookings.of(self.graph.intervals, numbers, made, until)
        return replace(self, graph=Graph.from_bookings(bookings, limits))

    def pack(self) -> bytes:
        """Bytes for `unpack`. Names other than integers become text."""
        graph, batches, names = self.graph, self.batches, self.names
        if names is not None and not set(map(type, names)) <= {int, str}:
            names = [name if type(name) is int else str(name) for name in names]
        head = {
            "size": graph.size,
            "edges": len(graph.edges) if graph.stays is None else None,
            "names": "numbered" if names == list(range(1, graph.size + 1)) else names,
            "warnings": self.warnings,
            "batches": batches and {"count": batches.count, "k": batches.k},
            "times": batches is not None and batches.times is not None,
            "graph_class": self.graph_class,
            "objective": self.objective,
            "source": self.source.to_json(),
        }
        arrays: list[Any]
        if (ends := graph.stays) is None:
            arrays = [graph.edges.astype("<i4")]
        else:
            arrays = [ends.lo.astype("<f8"), ends.hi.astype("<f8"), ends.closed.astype("i1")]
        if (bookings := graph.bookings) is not None:
            arrays.append(np.array([bookings.pools, bookings.booked, bookings.until], "<i4"))
        if batches is not None:
            arrays += [a.astype("<i4") for a in (batches.of, batches.times) if a is not None]
        parts = [json.dumps(head, separators=(",", ":")).encode(), b"\n"]
        magic = _MAGIC if bookings is None else _BOOKINGS_MAGIC
        return magic + zlib.compress(b"".join(parts + [a.tobytes() for a in arrays]), 1)

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        """The inverse of `pack`, for bytes from a store. A user's file goes to `read`."""
        if not packed.startswith((_MAGIC, _BOOKINGS_MAGIC)):
            raise InputError("this stored graph is damaged, or was written by a newer batchcolor")
        try:
            body = zlib.decompress(packed[len(_MAGIC) :])
        except zlib.error:
            raise InputError("this stored graph is damaged; upload it again") from None
        offset = body.index(b"\n") + 1
        head = json.loads(body[:offset])
        size, names, batches = head["size"], head["names"], head["batches"]

        def take(kind: str, count: int = size) -> Any:
            nonlocal offset
            array = np.frombuffer(body, f"<{kind}", count, offset)
            offset += array.nbytes
            return array.astype(kind)

        if head["edges"] is None:
            intervals = Intervals(take("f8"), take("f8"), take("i1"))
            columns = [take("i4") for _ in range(3) if packed.startswith(_BOOKINGS_MAGIC)]
            graph = Graph.from_bookings(Bookings.of(intervals, *columns))
        else:
            graph = Graph(size, frozen(take("i4", 2 * head["edges"]).reshape(-1, 2)))
        if batches is not None:
            of, times = take("i4"), take("i4") if head.get("times") else None
            batches = Batches(of, batches["count"], batches["k"], times)
        return cls(
            graph,
            list(range(1, size + 1)) if names == "numbered" else names,
            head["warnings"],
            batches,
            head["graph_class"],
            head.get("objective"),
            Source.from_json(head.get("source", {})),
        )
