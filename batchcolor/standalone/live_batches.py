"""From the arguments of `Colorer.add` to batches for the referee."""

import warnings
from collections.abc import Container, Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import groupby, islice, repeat
from typing import Any

from ..base.errors import InputError, brief, counted
from ..formats import as_dataset
from ..formats.cells.durations import spelled_seconds
from ..formats.memory import is_frame
from ..formats.tables import headings
from ..formats.values import plain
from ..game.reveal import Reveal
from ..game.source import Axis
from ..graphs.graph import is_integer
from ..graphs.intervals import Closed, Intervals
from ..graphs.occupancy import MOST_ROOMS
from .ends import EPOCH, NUMBERS, exact_place, kind_of, place_of
from .fitting import Stay

_DAY_SECONDS = 86_400
_FILTER = "leave those rows out of the DataFrame"
#: The options of files that say more than how to read the cells, and what to do instead.
_INSTEAD = {
    "where": _FILTER,
    "skip_incomplete": _FILTER,
    "unique_column": _FILTER,
    "cancelled_column": f"{_FILTER}, and call remove for those that are held",
    "pool_column": "make one Colorer for each pool",
    "gap": "give it to the Colorer",
    "batch_column": "call add once for each batch",
}


@dataclass(eq=False, slots=True)
class Arrival:
    """What the vertices of one batch share: their edges, by name, and the time that they took."""

    edges: list[tuple[Any, Any]] = field(default_factory=list)
    seconds: float = 0.0


@dataclass(eq=False, slots=True)
class Vertex(Stay):
    """Its color is its `room`."""

    arrival: Arrival = field(default_factory=Arrival)
    #: Its start and end as the user gave them, and as the game has them.
    ends: tuple[Any, Any] = (None, None)
    lo: float = 0.0
    hi: float = 0.0
    #: In the game that is being played, unless it has been cancelled there.
    number: int | None = None


def in_batches(vertices: Iterable[Vertex]) -> Iterator[list[Vertex]]:
    return (list(batch) for _, batch in groupby(vertices, lambda vertex: vertex.arrival))


def check_names(vertices: list[Vertex], known: Container[Any]) -> None:
    """Those of a batch, and of the ends of its edges."""
    new = set()
    for name in (vertex.name for vertex in vertices):
        if not is_hashable(name) or name != name:
            raise InputError(f"{brief(name)} cannot be a name; use text, numbers or tuples")
        if name in known or name in new:
            where = "has its color already" if name in known else "is in this batch twice"
            raise InputError(f"{brief(name)} {where}; each name is added once")
        new.add(name)
    for edge in vertices[0].arrival.edges if vertices else ():
        for end in edge:
            if not is_hashable(end) or (end not in new and end not in known):
                raise InputError(f"edge {brief(edge)} names {brief(end)}, which has not been added")
        if edge[0] == edge[1]:
            raise InputError(f"edge {brief(edge)} is a loop, which has no coloring")
        if edge[0] in known and edge[1] in known:
            raise InputError(
                f"edge {brief(edge)} joins two earlier vertices; an edge comes with its later end"
            )


def is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def named_vertices(names: Any, edges: Any) -> list[Vertex]:
    if isinstance(names, Mapping) or is_frame(names):
        raise InputError(
            "a batch is a list of names; for intervals, make the Colorer with intervals=True"
        )
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"a batch is a list of names, not {brief(names)}")
    if edges is None:
        edges = getattr(names, "edges", tuple)()
    if not isinstance(edges, Iterable):
        raise InputError(f"edges must be a list of pairs of names, not {brief(edges)}")
    arrival = Arrival([_pair(edge, "an edge") for edge in edges])
    vertices = [Vertex(plain(name), arrival=arrival) for name in names]
    if arrival.edges and not vertices:
        raise InputError("a batch with no names has no edges; an edge comes with its later end")
    return vertices


def named_intervals(
    given: Any, edges: Any, closed: Closed, options: dict[str, Any]
) -> list[Vertex]:
    if not hasattr(given, "items") or edges is not None:
        raise InputError(
            'with intervals=True, a batch is {"name": (start, end), …} or a DataFrame, alone'
        )
    arrival = Arrival()
    return [
        Vertex(plain(name), arrival=arrival, ends=_pair(ends, f"the interval of {brief(name)}"))
        for name, ends in (_rows(given, closed, options) if is_frame(given) else given.items())
    ]


def _rows(frame: Any, closed: Closed, options: dict[str, Any]) -> Iterable[tuple[Any, Any]]:
    """Each row's name and ends. The ends are found as in any table."""
    for option in filter(options.__contains__, _INSTEAD):
        raise InputError(f"add does not take {option}; {_INSTEAD[option]}")
    if options.get("closed", closed) != closed:
        raise InputError(f"closed={options['closed']} must be given to the Colorer itself")
    if not len(frame):
        return ()
    column, names = _names(frame, options.get("name_column"))
    # The default stays unsaid, so that a heading such as last_day is asked about.
    own = {"format": "intervals", "closed": None if closed == "left" else closed}
    dataset = as_dataset(frame, **own | options | {"name_column": column})
    written, stays, axis = dataset.source.written, dataset.graph.intervals, dataset.source.axis
    if stays is None or axis is None or axis.kind not in ("number", "date", "time"):
        raise InputError("the DataFrame needs a start and an end in numbers, dates or times")
    if left_out := len(frame) - len(stays):
        raise InputError(f"there is no booking in {counted(left_out, 'row')}; {_FILTER}")
    lo, hi = stays.lo.tolist(), stays.hi.tolist()
    for at, place in axis.points:
        lo[at] = hi[at] = place
    # The reader would warn that a row of no length meets nothing, which is not so here.
    for warning in () if axis.points else dataset.warnings:
        warnings.warn(warning, stacklevel=4)
    starts = map(_end, written["start"], lo, repeat(axis))
    ends = map(_end, written["end"], hi, repeat(axis))
    return zip(names, zip(starts, ends, strict=True), strict=True)


def _names(frame: Any, given: Any) -> tuple[Any, Iterable[Any]]:
    """The column that names the rows, or None for the index; and the names.

    No value decides which it is, so that every slice of a table is named in the same way.
    """
    has_title = any(title is not None for title in frame.index.names)
    table = frame.reset_index(allow_duplicates=True) if has_title else frame
    titles = list(map(str, table.columns))
    named = [title for title in titles if title.lower() in headings.NAME]
    if not has_title and frame.index.dtype.kind in "iu":  # pandas' own numbers of the rows
        named += filter(headings.is_id, titles)
        named += [title for title in titles if title.lower() in headings.HOLDER]
    column = next(iter(named), None) if given is None else str(given)
    if column is None:
        return None, frame.index
    if column not in titles:
        raise InputError(f"name_column is {brief(given)}, and the columns are {brief(titles)}")
    return column, table.iloc[:, titles.index(column)]


def _end(cell: Any, place: float, axis: Axis) -> Any:
    """The user's own cell if it says just that place; or else the place, as such a value."""
    found = place_of(cell)
    if found is not None and found[0] == place and kind_of(found[1]) == kind_of(axis):
        return cell
    if axis.kind == "number":
        return place
    when = EPOCH + timedelta(seconds=place)
    if axis.kind == "date":
        return when.replace(tzinfo=None) if axis.offset is None else when
    if place >= _DAY_SECONDS:
        raise InputError(f"the time {brief(cell)} is on the next day; give the rows dates too")
    return when.time()


def _pair(value: Any, what: str) -> tuple[Any, Any]:
    is_ordered = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    if len(parts := list(value) if is_ordered else []) != 2:
        raise InputError(f"{what} is {brief(value)}, not a pair")
    return plain(parts[0]), plain(parts[1])


def with_edges(batch: list[Vertex], known: Mapping[Any, Vertex], start: int) -> Reveal:
    """The batch's vertices are numbered from `start`."""
    new = {vertex.name: number for number, vertex in enumerate(batch, start)}
    edges = batch[0].arrival.edges
    return Reveal(
        len(new), [[new[e] if e in new else known[e].number for e in edge] for edge in edges]
    )


class RoomNames:
    """The user's name for each color. Without names, that is the color itself."""

    def __init__(self, rooms: Any) -> None:
        is_list = isinstance(rooms, Iterable) and not isinstance(rooms, str | bytes | Set)
        names = tuple(map(plain, islice(rooms, MOST_ROOMS + 1))) if is_list else None
        self.given = plain(rooms) if names is None else names
        self.count: int | None = plain(rooms) if names is None else len(names)
        if rooms is not None and not (
            is_integer(self.count) and 0 < (self.count or 0) <= MOST_ROOMS
        ):
            raise InputError(
                f"rooms is {brief(rooms)}; give a list of names or a number, 1 to {MOST_ROOMS:,}"
            )
        self._names = names or range(1, MOST_ROOMS + 1 if self.count is None else self.count + 1)
        if names and not (all(map(is_hashable, names)) and len(set(names)) == len(names)):
            raise InputError("each of rooms needs a name of its own: text, a number or a tuple")

    def of(self, color: int) -> Any:
        return color if self.count is None else self._names[color - 1]

    def pin(self, batch: list[Vertex], pinned: Any) -> None:
        if not hasattr(pinned, "items") or is_frame(pinned):
            raise InputError(f'pinned must be {{"name": room, …}}, not {brief(pinned)}')
        by_name = {vertex.name: vertex for vertex in batch}
        for name, room in pinned.items():
            if (vertex := by_name.get(plain(name))) is None:
                raise InputError(
                    f"{brief(name)} is pinned, but is not in this batch; to pin one that is held, "
                    "remove it and add it again"
                )
            if isinstance(room, bool) or not is_hashable(room) or plain(room) not in self._names:
                rooms = (
                    brief(self._names)
                    if isinstance(self._names, tuple)
                    else f"1 to {len(self._names):,}"
                )
                raise InputError(f"{brief(name)} is pinned to {brief(room)}; the rooms are {rooms}")
            vertex.room, vertex.is_pinned = self._names.index(plain(room)) + 1, True


@dataclass(frozen=True)
class Ruler:
    """Turns a user's ends into the game's. Dates and times are in seconds, as in files."""

    closed: Closed
    gap: Fraction
    #: Whether the gap is a length of time, and not a plain number.
    is_timed: bool

    @classmethod
    def of(cls, closed: Closed, gap: Any) -> "Ruler":
        gap = plain(gap)
        amount: Fraction | Decimal | int | None = None
        if isinstance(gap, timedelta):
            amount = Fraction(gap // timedelta(microseconds=1), 10**6)
        elif isinstance(gap, str):
            amount = spelled_seconds(gap) if len(gap) < 100 else None
        elif (found := place_of(gap)) is not None and found[1] is NUMBERS:
            amount = exact_place(gap, found[0])
        if amount is None or amount < 0:
            raise InputError(
                f'gap is {brief(gap)}; give a number from 0, a timedelta, or text such as "15min"'
            )
        return cls(closed, Fraction(amount), isinstance(gap, timedelta | str))

    def place(self, vertices: list[Vertex], axis: Axis | None) -> Axis | None:
        """Fill in where they lie. The very first end sets the axis, which all must be on."""
        for vertex in vertices:
            try:
                vertex.lo, axis = self.located(vertex.ends[0], axis)
                vertex.hi, axis = self.located(vertex.ends[1], axis)
                if vertex.hi < vertex.lo:
                    raise InputError("ends before it starts")
                if self.gap:
                    vertex.hi = float(exact_place(vertex.ends[1], vertex.hi) + self.gap)
                if vertex.hi == vertex.lo and self.closed != "both":
                    raise InputError('is empty; only with closed="both" is it a point')
            except InputError as error:
                start, end = (brief(end, 80) for end in vertex.ends)
                about = f"the interval of {brief(vertex.name)}, {start} to {end},"
                raise InputError(f"{about} {error}") from None
        for vertex, cells in zip(vertices, self.intervals(vertices).cells.tolist(), strict=True):
            vertex.first, vertex.last = cells
        return axis

    def located(self, end: Any, axis: Axis | None) -> tuple[float, Axis]:
        if (found := place_of(end)) is None:
            raise InputError("needs ends that are dates, times, or numbers that a float holds")
        place, own = found
        if axis is not None and kind_of(own) != kind_of(axis):
            raise InputError(f"has {kind_of(own)}, and other ends are {kind_of(axis)}")
        if self.gap and self.is_timed == (own is NUMBERS):
            wanted = "a number" if self.is_timed else 'a timedelta or text such as "15min"'
            raise InputError(f"has {kind_of(own)}, so the gap must be {wanted}")
        return place, axis or own

    def first_cell(self, place: float) -> int:
        """That of an interval which starts there."""
        cell: int = Intervals.from_arrays([place], [place]).first.item()
        return cell + (self.closed in ("right", "neither"))

    def intervals(self, vertices: list[Vertex]) -> Intervals:
        return Intervals.from_arrays(
            [v.lo for v in vertices], [v.hi for v in vertices], self.closed
        )
