"""What every reader returns, and the form in which a server stores it."""

import json
import zlib
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from ..base.errors import InputError
from ..game.classes import ClassName
from ..game.rules import Objective
from ..game.source import Source
from ..graphs.arrays import Ints, frozen
from ..graphs.graph import Graph
from ..graphs.intervals import Intervals

# The packed form is this line and then, compressed with zlib, one line of JSON followed by
# little-endian arrays: the edges (int32 pairs), or else lo, hi (float64) and closed (int8);
# then each vertex's batch (int32), if there are batches. Stored uploads must open for good,
# so a key that the JSON has gained is optional.
_MAGIC = b"batchcolor dataset 1\n"


@dataclass(frozen=True, eq=False)
class Batches:
    """The batches that a file itself gives."""

    #: For each vertex, its batch from 0.
    of: Ints
    #: Empty batches included.
    count: int
    #: What the algorithm is told: at least `count`, or None if that was hidden.
    k: int | None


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

    def pack(self) -> bytes:
        """Bytes for `unpack`. Names other than integers become text."""
        graph, batches, names = self.graph, self.batches, self.names
        if names is not None and not set(map(type, names)) <= {int, str}:
            names = [name if type(name) is int else str(name) for name in names]
        head = {
            "size": graph.size,
            "edges": len(graph.edges) if graph.intervals is None else None,
            "names": "numbered" if names == list(range(1, graph.size + 1)) else names,
            "warnings": self.warnings,
            "batches": batches and {"count": batches.count, "k": batches.k},
            "graph_class": self.graph_class,
            "objective": self.objective,
            "source": self.source.to_json(),
        }
        arrays: list[Any]
        if (ends := graph.intervals) is None:
            arrays = [graph.edges.astype("<i4")]
        else:
            arrays = [ends.lo.astype("<f8"), ends.hi.astype("<f8"), ends.closed.astype("i1")]
        if batches is not None:
            arrays.append(batches.of.astype("<i4"))
        parts = [json.dumps(head, separators=(",", ":")).encode(), b"\n"]
        return _MAGIC + zlib.compress(b"".join(parts + [a.tobytes() for a in arrays]), 1)

    @classmethod
    def unpack(cls, packed: bytes) -> Self:
        """The inverse of `pack`, for bytes from a store. A user's file goes to `read`."""
        if not packed.startswith(_MAGIC):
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
            graph = Graph.from_intervals(Intervals(take("f8"), take("f8"), take("i1")))
        else:
            graph = Graph(size, frozen(take("i4", 2 * head["edges"]).reshape(-1, 2)))
        return cls(
            graph,
            list(range(1, size + 1)) if names == "numbered" else names,
            head["warnings"],
            batches and Batches(take("i4"), batches["count"], batches["k"]),
            head["graph_class"],
            head.get("objective"),
            Source.from_json(head.get("source", {})),
        )
