"""From the arguments of `Colorer.add` to a batch for the referee."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ..base.errors import InputError, brief
from ..formats.memory import is_frame
from ..formats.values import plain
from ..game.reveal import Reveal
from ..game.source import Axis
from ..graphs.intervals import Closed, Intervals

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Arrival:
    """A batch in the user's terms: its names, and their intervals or their edges."""

    names: list[Any]
    intervals: list[tuple[Any, Any]] = field(default_factory=list)
    edges: list[tuple[Any, Any]] = field(default_factory=list)


def arrival_of(vertices: Any, edges: Any, has_intervals: bool) -> Arrival:
    """A copy of the arguments, which the caller may go on to change."""
    if has_intervals:
        if not hasattr(vertices, "items") or is_frame(vertices) or edges is not None:
            raise InputError('with intervals=True, a batch is {"name": (start, end), …} alone')
        items = list(vertices.items())
        ends = [_pair(pair, f"the interval of {brief(name)}") for name, pair in items]
        return Arrival([plain(name) for name, _ in items], ends)
    if isinstance(vertices, Mapping):
        raise InputError(
            "a batch is a list of names; for intervals, make the Colorer with intervals=True"
        )
    if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
        raise InputError(f"a batch is a list of names, not {brief(vertices)}")
    if edges is None:
        edges = getattr(vertices, "edges", tuple)()
    if not isinstance(edges, Iterable):
        raise InputError(f"edges must be a list of pairs of names, not {brief(edges)}")
    return Arrival(list(map(plain, vertices)), edges=[_pair(edge, "an edge") for edge in edges])


def _pair(value: Any, what: str) -> tuple[Any, Any]:
    is_ordered = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    if len(parts := list(value) if is_ordered else []) != 2:
        raise InputError(f"{what} is {brief(value)}, not a pair")
    return plain(parts[0]), plain(parts[1])


def numbered(arrival: Arrival, known: Mapping[Any, int]) -> dict[Any, int]:
    """The vertex that each new name becomes."""
    new: dict[Any, int] = {}
    for name in arrival.names:
        if not _is_hashable(name) or name != name:
            raise InputError(f"{brief(name)} cannot be a name; use text, numbers or tuples")
        if name in known or name in new:
            where = "has its color already" if name in known else "is in this batch twice"
            raise InputError(f"{brief(name)} {where}; each name is added once")
        new[name] = len(known) + len(new)
    return new


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def with_edges(arrival: Arrival, known: Mapping[Any, int], new: Mapping[Any, int]) -> Reveal:
    pairs = []
    for edge in arrival.edges:
        for end in edge:
            if not _is_hashable(end) or (end not in new and end not in known):
                raise InputError(f"edge {brief(edge)} names {brief(end)}, which has not been added")
        if edge[0] == edge[1]:
            raise InputError(f"edge {brief(edge)} is a loop, which has no coloring")
        if edge[0] in known and edge[1] in known:
            raise InputError(
                f"edge {brief(edge)} joins two earlier vertices; an edge comes with its later end"
            )
        pairs.append([new[end] if end in new else known[end] for end in edge])
    return Reveal(len(new), pairs)


def with_intervals(
    arrival: Arrival, closed: Closed, axis: Axis | None
) -> tuple[Reveal, Axis | None]:
    """Also the axis, which the first end sets, and on which all others must lie."""
    rows = []
    for name, ends in zip(arrival.names, arrival.intervals, strict=True):
        about = f"the interval of {brief(name)}, {brief(ends[0], 80)} to {brief(ends[1], 80)},"
        places = []
        for end in ends:
            if (found := _place(end)) is None:
                raise InputError(
                    f"{about} needs ends that are dates, times, or numbers that a float holds"
                )
            axis = axis or found[1]
            if _kind(found[1]) != _kind(axis):
                raise InputError(f"{about} has {_kind(found[1])}, and other ends are {_kind(axis)}")
            places.append(found[0])
        if places[1] < places[0]:
            raise InputError(f"{about} ends before it starts")
        if places[1] == places[0] and closed != "both":
            raise InputError(f'{about} is empty; only with closed="both" is it a point')
        rows.append([*places, closed])
    return Reveal(intervals=Intervals.parse(rows)), axis


_NUMBERS, _DATES, _TIMES = Axis(kind="number"), Axis(kind="date"), Axis(kind="time")


def _place(end: Any) -> tuple[float, Axis] | None:
    """Dates and times are in seconds, as in files."""
    if isinstance(end, str):
        end = _from_iso(end)
    if isinstance(end, int | float | Decimal | Fraction) and not isinstance(end, bool):
        fits = end == end and (end == 0 or 1e-150 <= end <= 1e150 or -1e150 <= end <= -1e-150)
        exact = fits and (float(end) == end or not isinstance(end, int))
        return (float(end), _NUMBERS) if exact else None
    if isinstance(end, time) and end.tzinfo is None:
        return (datetime.combine(_EPOCH, end, UTC) - _EPOCH).total_seconds(), _TIMES
    if not isinstance(end, date) or end != end:
        return None
    when = end if isinstance(end, datetime) else datetime.combine(end, time())
    if (offset := when.utcoffset()) is None:
        return (when.replace(tzinfo=UTC) - _EPOCH).total_seconds(), _DATES
    return (when - _EPOCH).total_seconds(), Axis(kind="date", offset=int(offset.total_seconds()))


def _from_iso(text: str) -> Any:
    for kind, shape in ((datetime, r"\d{4}-"), (time, r"\d\d:")):
        if re.match(shape, text):
            with suppress(ValueError):
                return kind.fromisoformat(text)
    return None


def _kind(axis: Axis) -> str:
    if axis.kind == "date":
        return "dates with no time zone" if axis.offset is None else "dates with a time zone"
    return "numbers" if axis.kind == "number" else "times of day"
