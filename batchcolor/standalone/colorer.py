"""`batchcolor.Colorer`: colors a user's own vertices as they arrive."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from types import MappingProxyType
from typing import Annotated, Any, Self

from pydantic import Field

from ..base.errors import BatchcolorError, Full, InputError, brief, counted
from ..base.schemas import Form, validated
from ..engine.report import game_of
from ..formats.memory import is_frame
from ..formats.values import plain
from ..game.classes import ClassName
from ..game.documents import Game
from ..game.rules import Objective, Promise
from ..game.source import Axis, Column, OwnHints, Source
from ..graphs.intervals import Closed
from ..requests.game_request import (
    DEFAULT_OPTIMUM_SECONDS,
    GameRequest,
    OptimumSeconds,
    PlayerSpec,
    Seed,
)
from ..requests.specs import Spec
from .fitting import BEFORE_ALL, Rooms, Stay
from .live_batches import (
    Arrival,
    RoomNames,
    Ruler,
    Vertex,
    check_names,
    is_hashable,
    named_intervals,
    named_vertices,
)
from .live_game import SLACK, LiveGame
from .one_game import scored
from .saving import Change, Saved, SaveFile, decoded, encoded, findable, read_saved, saved_batches


class _Settings(Form):
    algorithm: PlayerSpec
    intervals: bool
    objective: Objective
    k: Annotated[int, Field(strict=True, ge=1)] | None
    graph_class: ClassName | None
    seed: Seed | None
    closed: Closed


class _Scoring(Form):
    optimum_seconds: OptimumSeconds


class Colorer:
    """Colors your vertices batch by batch, with any algorithm and under your own names.

    `k` promises that there will be at most so many batches, and `graph_class` that the graph stays
    in that class; some algorithms need to know. `closed` names the ends that belong to an interval,
    and `gap` is the least time between two uses of a room. `rooms` has their names or their number.
    """

    def __init__(
        self,
        algorithm: Any,
        *,
        intervals: bool = False,
        objective: Objective = "colors",
        k: int | None = None,
        graph_class: ClassName | None = None,
        seed: int | None = None,
        closed: Closed = "left",
        rooms: Iterable[Any] | int | None = None,
        gap: Any = 0,
    ) -> None:
        given = {"algorithm": algorithm, "intervals": intervals, "objective": objective, "k": k}
        given |= {"graph_class": graph_class, "seed": seed, "closed": closed}
        self._settings = settings = validated(_Settings, given)
        self._ruler, self._room_names = Ruler.of(settings.closed, gap), RoomNames(rooms)
        if (rooms is not None or self._ruler.gap) and not settings.intervals:
            raise InputError("rooms and gap are for a Colorer with intervals=True")
        implied = "interval" if settings.intervals else "any"
        self._promise = Promise(settings.graph_class or implied, settings.k, settings.intervals)
        self._request = GameRequest(
            adversary=Spec("colorer"),
            algorithm=settings.algorithm,
            objective=settings.objective,
            seed=settings.seed,
        ).seeded()
        #: The truth, in the order of the batches. The game and the rooms are made from it.
        self._held: dict[Any, Vertex] = {}
        self._game = LiveGame(self._request, self._promise, self._ruler, self._held)
        self._rooms: Rooms | None = None
        self._colors: dict[Any, Any] = {}
        self._batches = 0
        self._axis: Axis | None = None
        #: The latest time given to `forget_before`, and the first cell of a stay that starts then.
        self._forgotten_before: Any = None
        self._horizon = BEFORE_ALL
        self._findable = findable(settings.algorithm, self._game.player)
        self._file: SaveFile | None = None

    def __repr__(self) -> str:
        vertices = counted(len(self._held), "vertex", "vertices")
        batches = counted(self._batches, "batch", "batches")
        return f"<Colorer {self._game.player.name}: {vertices} in {batches}>"

    @property
    def colors_by_name(self) -> Mapping[Any, Any]:
        """The color or room of each name that is held. It is read-only, and always up to date."""
        return MappingProxyType(self._colors)

    def add(
        self,
        vertices: Any,
        edges: Any = None,
        *,
        pinned: Mapping[Any, Any] | None = None,
        move: bool = False,
        **options: Any,
    ) -> dict[Any, Any]:
        """Color one batch, and return the color or room of each of its names.

        With intervals, it is `{name: (start, end)}`, in numbers, dates or times, or a DataFrame,
        whose cells are read with `options` such as `columns`. Otherwise it is a list of names,
        and `edges` join them to each other and to earlier ones.

        `pinned` gives some of the names their rooms for good. With `move`, as few other bookings
        as can be found change rooms if the batch does not fit, and are in the result too.

        A batch that does not fit raises `Full`, one that breaks a rule `InputError`, and one that
        the algorithm fails on `IllegalMove`. Nothing has changed then. An empty one does not count.
        """
        options = {name: value for name, value in options.items() if value is not None}
        if options and not is_frame(vertices):
            raise InputError(f"add does not take {min(options)}; options are for a DataFrame")
        if self._promise.intervals:
            batch = named_intervals(vertices, edges, self._ruler.closed, options)
        else:
            batch = named_vertices(vertices, edges)
        check_names(batch, self._held)
        axis = self._ruler.place(batch, self._axis) if self._promise.intervals else None
        if pinned is not None:
            self._room_names.pin(batch, pinned)
        has_pins = any(vertex.is_pinned for vertex in batch)
        if has_pins or move:
            self._check_editable("pinned" if has_pins else "move")
        if not batch:
            return {}
        self._check_promises(batch)
        with self._changing():
            plan = {}
            if has_pins or self._room_names.count:
                plan = self._built_rooms().fit([*batch], self._horizon if move else None)
            moved = [self._held[stay.name] for stay in plan if stay.name in self._held]
            placed = self._played(batch, moved, plan)
            self._drop(moved)
            for part in placed:
                self._keep(part)
        self._axis = axis
        return {vertex.name: self._colors[vertex.name] for vertex in (*batch, *moved)}

    def remove(self, names: Iterable[Any]) -> None:
        """Cancel bookings. Their rooms are free again, and so are their names."""
        self._check_editable("remove")
        if isinstance(names, str | bytes) or not isinstance(names, Iterable) or is_frame(names):
            raise InputError(f"remove takes a list of names, not {brief(names)}")
        leaving = self._found(map(plain, names))
        with self._changing():
            self._drop(leaving)

    def forget_before(self, time: Any) -> None:
        """Say that this time has come, and drop the bookings that have ended, gap and all.

        Those that have begun no longer move, and no new one may start earlier.
        """
        self._check_editable("forget_before")
        self._advance_to(plain(time))
        with self._changing():
            begun = self._built_rooms().during(BEFORE_ALL, self._horizon)
            self._drop([self._held[stay.name] for stay in begun if stay.last < self._horizon])

    def score(self, *, optimum_seconds: float = DEFAULT_OPTIMUM_SECONDS) -> Game:
        """The game of all that is held, against its optimum. More may follow."""
        seconds = validated(_Scoring, {"optimum_seconds": optimum_seconds}).optimum_seconds
        held, axis = self._held.values(), self._axis
        written: dict[Column, list[Any]] = {}
        if self._promise.intervals:
            written = {"start": [v.ends[0] for v in held], "end": [v.ends[1] for v in held]}
            axis = axis and axis.model_copy(update={"gap": float(self._ruler.gap)})
        hints = OwnHints(names=list(self._held), source=Source(written=written, axis=axis))
        return game_of(scored(self._game.ended(hints), seconds))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Keep all that is held in a file. It gets all of this save, or stays as it was.

        A later save to the same file adds only what has changed.
        """
        file, ruler = self._file, self._ruler
        state = {
            "forgotten_before": encoded(self._forgotten_before),
            "edited": self._game.is_edited,
        }
        if file and file.is_unchanged_at(path) and file.names <= 2 * len(self._held) + SLACK:
            file.append_changes(state)
            return
        settings = dict(self._settings) | {
            "algorithm": self._findable,
            "algorithm_name": self._game.player.name,
            "graph_class": self._promise.graph_class,
            "seed": self._request.seed,
            "rooms": encoded(self._room_names.given),
        }
        if ruler.gap:
            settings |= (
                {"gap_seconds": float(ruler.gap)} if ruler.is_timed else {"gap": encoded(ruler.gap)}
            )
        batches = saved_batches(self._held.values())
        self._file = SaveFile.written(path, Saved(**settings, **state, batches=batches))

    @classmethod
    def load(cls, path: str | os.PathLike[str], algorithm: Any = None) -> Self:
        """Go on where `save` left off. Every saved color stays, whatever the algorithm says now.

        The algorithm sees the saved batches again, to rebuild its state; if it answers otherwise,
        you get a warning. Give `algorithm` if it lived in memory, or to go on with another one.
        """
        saved, changes, file = read_saved(path)
        if algorithm is None and saved.algorithm is None:
            raise InputError(
                f"{path} cannot say where its algorithm {saved.algorithm_name} is; "
                "give it as in Colorer.load(path, algorithm)"
            )
        settings = saved.model_dump(include=set(_Settings.model_fields) - {"algorithm"})
        try:
            settings["rooms"] = decoded(saved.rooms)
            settings["gap"] = timedelta(seconds=saved.gap_seconds) or decoded(saved.gap)
            colorer = cls(saved.algorithm if algorithm is None else algorithm, **settings)
        except InputError as error:
            raise InputError(
                f"{path}: {error}; Colorer.load(path, algorithm) takes another algorithm"
            ) from None
        colorer._game.stop()
        try:
            for change in (saved, *changes):
                colorer._restore(change)
        except InputError as error:
            raise InputError(f"{path}, {error}") from None
        colorer._game.start(where=f"{path}, ")
        # With another algorithm, the file's first line is out of date.
        colorer._file = file if colorer._findable == saved.algorithm else None
        return colorer

    def _restore(self, change: Change) -> None:
        if change.edited or change.removed:
            self._check_editable("its removed, pinned or moved bookings")
            self._game.edit()
        self._drop(self._found(map(decoded, change.removed)))
        for saved in change.batches:
            try:
                batch = saved.vertices(self._promise.intervals, self._room_names.count)
                check_names(batch, self._held)
                if self._promise.intervals:
                    self._axis = self._ruler.place(batch, self._axis)
            except InputError as error:
                raise InputError(f"batch {self._batches + 1}: {error}") from None
            self._keep(batch)
        if change.forgotten_before is not None:
            self._advance_to(decoded(change.forgotten_before))

    def _check_promises(self, batch: list[Vertex]) -> None:
        if self._batches == (k := self._promise.k):
            raise InputError(
                f"k={k} promised at most {counted(k, 'batch', 'batches')}, and this is one more"
            )
        for vertex in batch:
            if vertex.first < self._horizon:
                raise InputError(
                    f"{brief(vertex.name)} starts before {self._forgotten_before}, and who had "
                    "which room until then is forgotten"
                )

    def _check_editable(self, feature: str) -> None:
        if reason := self._game.why_not_editable():
            raise InputError(f"{feature} cannot be used: {reason}")

    def _found(self, names: Iterable[Any]) -> list[Vertex]:
        found = {}
        for name in names:
            if not is_hashable(name) or name not in self._held:
                raise InputError(f"{brief(name)} is not held, so it cannot be removed")
            found[name] = self._held[name]
        return list(found.values())

    def _advance_to(self, time: Any) -> None:
        try:
            place, self._axis = self._ruler.located(time, self._axis)
        except InputError as error:
            raise InputError(f"forget_before({brief(time)}) {error}") from None
        if (cell := self._ruler.first_cell(place)) > self._horizon:
            self._forgotten_before, self._horizon = time, cell

    def _built_rooms(self) -> Rooms:
        self._rooms = self._rooms or Rooms(self._room_names.count, self._held.values())
        return self._rooms

    @contextmanager
    def _changing(self) -> Iterator[None]:
        """A fault or an interrupt may leave the game or the rooms half changed. `Full` does not."""
        was_edited = self._game.is_edited
        try:
            yield
        except Full:
            raise
        except BaseException as error:
            self._rooms = None
            self._game.stop()
            if isinstance(error, BatchcolorError):  # It comes before anything held has changed.
                self._game.is_edited = was_edited
            raise

    def _played(
        self, batch: list[Vertex], moved: list[Vertex], plan: dict[Stay, int]
    ) -> list[list[Vertex]]:
        """The batches that the referee has accepted. Those whose rooms are settled go first."""
        game, arrival = self._game, Arrival()
        settled = [v for v in (*batch, *moved) if moved or v.is_pinned]
        rest = [v for v in batch if not (moved or v.is_pinned)]
        if settled:
            settled = [replace(vertex, room=plan[vertex], arrival=arrival) for vertex in settled]
            game.edit()
            game.start()
            for vertex in moved:
                game.cancel(vertex)
            game.dictate(settled)
        if rest:
            colors = game.play(rest, self._room_names.count, [plan.get(v, 0) for v in rest])
            if colors is None:
                game.stop()
                raise Full(f"{game.player.name} wants more rooms than {self._room_names.count}")
            for vertex, color in zip(rest, colors, strict=True):
                vertex.room = color
        return [part for part in (settled, rest) if part]

    def _keep(self, batch: list[Vertex]) -> None:
        self._batches += 1
        for vertex in batch:
            self._held[vertex.name] = vertex
            self._colors[vertex.name] = self._room_names.of(vertex.room)
            if self._file:
                self._file.note_added(vertex)
            if self._rooms:
                self._rooms.put(vertex, vertex.room)

    def _drop(self, vertices: list[Vertex]) -> None:
        for vertex in vertices:
            self._game.edit()
            self._game.cancel(vertex)
            del self._held[vertex.name], self._colors[vertex.name]
            if self._file:
                self._file.note_removed(vertex)
            if self._rooms:
                self._rooms.put(vertex, 0)
        self._game.stop_if_mostly_past()
