"""A user's intervals as a schedule: a row for each room, over a true time axis."""

import json
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..game.source import Axis
from ..graphs.arrays import Floats, Ints
from .markup import INK, LINE, PALETTE, tag, text
from .scene import Scene
from .ticks import Tick, ticks

#: A browser copes with about so many bars. Of more, the busiest stretch of time is drawn.
MOST_BARS = 100_000

_LEFT, _RIGHT, _TOP, _ROW, _BAR = 64, 44, 36, 22, 18
_NARROWEST, _WIDEST = 860, 30_000
_FONT, _LETTER, _TICK_SPACE = 11, 0.6, 76
_AXES, _SHORTEST_AXIS, _MOST_STRETCH = 24, 200, 8


@dataclass(frozen=True)
class Schedule:
    scene: Scene
    axis: Axis

    @cached_property
    def _ends(self) -> tuple[Floats, Floats]:
        """Where each interval truly lies."""
        intervals = self.scene.intervals
        assert intervals is not None
        lo, hi = intervals.lo.copy(), intervals.hi - self.axis.gap
        for vertex, place in self.axis.points:
            lo[vertex] = hi[vertex] = place
        return lo, hi

    @cached_property
    def _shown(self) -> Ints:
        lo, intervals = self._ends[0], self.scene.intervals
        if len(lo) <= MOST_BARS or intervals is None:
            return np.arange(len(lo))
        busiest = lo[intervals.largest_clique()].max()
        away = np.maximum(np.maximum(lo - busiest, busiest - self._ends[1]), 0)
        return np.sort(np.argsort(away, kind="stable")[:MOST_BARS])

    @property
    def note(self) -> str:
        shown, size = len(self._shown), len(self._ends[0])
        return (
            ""
            if shown == size
            else f"Showing {shown:,} of {size:,} intervals: those around the busiest time."
        )

    @cached_property
    def _span(self) -> tuple[float, float]:
        first, last = (
            float(pick(end[self._shown]))
            for pick, end in zip((np.min, np.max), self._ends, strict=True)
        )
        return first, last if last > first else first + max(1, abs(first) * 1e-9)

    @cached_property
    def _labels(self) -> list[str]:
        names = self.scene.names or list(map(str, range(len(self._ends[0]))))
        labels = self.scene.source.written.get("label", names)
        return [(label or name)[:60] for label, name in zip(labels, names, strict=True)]

    @cached_property
    def width(self) -> float:
        """Such that most bars have room for their names."""
        lengths = (self._ends[1] - self._ends[0])[self._shown]
        letters = np.array([len(self._labels[vertex]) for vertex in self._shown.tolist()])
        needs = (_FONT * _LETTER * letters[lengths > 0] + 6) / lengths[lengths > 0]
        wanted = np.quantile(needs, 0.75) * (self._span[1] - self._span[0]) if len(needs) else 0
        return _LEFT + float(np.clip(wanted, _NARROWEST, _WIDEST)) + _RIGHT

    @cached_property
    def _scale(self) -> float:
        return (self.width - _LEFT - _RIGHT) / (self._span[1] - self._span[0])

    def _x(self, place: float) -> float:
        return _LEFT + (place - self._span[0]) * self._scale

    def panel(self, colors: Ints) -> tuple[str, float]:
        """The markup and the height of one coloring."""
        rooms = np.unique(colors[self._shown]).tolist()
        tops = {room: _TOP + _ROW * row for row, room in enumerate(rooms)}
        height = _TOP + _ROW * len(rooms) + 6.0
        stripes = [
            tag("rect", x=0, y=top, width=self.width, height=_ROW, fill="#f3f5f8")
            for top in list(tops.values())[::2]
        ]
        pool_of = dict(
            zip(colors.tolist(), self.scene.source.written.get("pool", ()), strict=False)
        )
        names = [
            tag("text", text(f"{pool_of.get(room, 'Room')[:6]} {room}"), x=6, y=top + 15)
            for room, top in tops.items()
        ]
        bars = [self._bar(v, int(colors[v]), tops[colors[v]]) for v in self._shown.tolist()]
        parts = (
            tag("g", "".join(stripes), class_="rows"),
            tag(
                "g",
                "".join(self._tick(tick, height) for tick in self._ticks(self._scale)),
                class_="axis",
                font_size=10,
            ),
            tag("g", "".join(names), class_="rooms", font_size=10),
            tag("g", "".join(bars), class_="bars", text_anchor="middle"),
        )
        return "".join(parts), height

    def _ticks(self, scale: float) -> list[Tick]:
        """Those that have room when a unit of time is `scale` wide."""
        if self.axis.kind != "order":
            is_number = self.axis.kind == "number"
            digits = len(f"{round(max(map(abs, self._span))):,.15g}") if is_number else 0
            return ticks(self.axis, *self._span, max(_TICK_SPACE, 7 * digits) / scale)
        # Places mean nothing here, so some of the starts are shown as they were written.
        lo, starts = self._ends[0], self.scene.source.written.get("start")
        in_order = self._shown[np.argsort(lo[self._shown])]
        places, found, at = lo[in_order], [], 0
        while starts and at < len(places):
            found.append(Tick(float(places[at]), starts[in_order[at]][:24]))
            at = int(np.searchsorted(places, places[at] + 2 * _TICK_SPACE / scale, "right"))
        return found

    def _axes(self) -> list[tuple[int, list[Tick]]]:
        """Ever finer ticks, each with the least length of an axis on which they have room."""
        first, last = self._span
        found: list[tuple[int, list[Tick]]] = []
        for length in np.geomspace(_SHORTEST_AXIS, _MOST_STRETCH * self.width, _AXES).tolist():
            marks = self._ticks(length / (last - first))
            marks = [t._replace(place=round((t.place - first) / (last - first), 8)) for t in marks]
            if not found or marks != found[-1][1]:
                found.append((int(length), marks))
        return found

    def _tick(self, tick: Tick, height: float) -> str:
        x, stroke = self._x(tick.place), LINE if tick.heading else "#d5dae1"
        line = tag("line", x1=x, x2=x, y1=_TOP - 4, y2=height - 6, stroke=stroke)
        label = tag("text", text(tick.label), x=x, y=_TOP - 8, text_anchor="middle")
        if not tick.heading:
            return line + label
        return line + label + tag("text", text(tick.heading), x=x - 13, y=12, font_weight="bold")

    def _bar(self, vertex: int, room: int, top: int) -> str:
        left, right = (self._x(float(end[vertex])) for end in self._ends)
        width, label, batch = (
            max(right - left, 0.05),
            self._labels[vertex],
            int(self.scene.batches[vertex]),
        )
        fill = PALETTE[(batch - 1) % len(PALETTE)]
        outline = {"stroke": INK, "stroke_width": f"{min(0.6, max(width / 8, 0.1)):.2f}"}
        content = tag("title", text(self._about(vertex, room, batch)))
        if vertex in self.scene.cancelled:  # Another may have its place, so it lies below the bars.
            place = {"x": f"{left:.2f}", "y": top + 2 + _BAR, "width": f"{width:.2f}"}
            content += tag("rect", height=2, fill=INK, **place)
            return tag("g", content, class_="vertex cancelled", **self.scene.facts_of(vertex, room))
        content += tag(
            "rect",
            x=f"{left:.2f}",
            y=top + 2,
            width=f"{width:.2f}",
            height=_BAR,
            rx=f"{min(3, width / 4):.1f}",
            fill=fill,
            **outline,
        )
        # A name that is too long is made smaller and not cut, so zooming in reveals it.
        size = min(_FONT, max(0.92 * width / (_LETTER * max(len(label), 1)), 0.01))
        place = {"x": f"{left + width / 2:.2f}", "y": f"{top + _ROW / 2 + 0.35 * size:.2f}"}
        content += tag("text", text(label), font_size=f"{size:.2f}", **place)
        return tag("g", content, class_="vertex", **self.scene.facts_of(vertex, room))

    def _about(self, vertex: int, room: int, batch: int) -> str:
        own = {name: cells[vertex][:80] for name, cells in self.scene.source.written.items()}
        about = self._labels[vertex]
        about += (
            f" ({self.scene.names[vertex][:80]})" if "label" in own and self.scene.names else ""
        )
        about += f": {own['start']} to {own['end']}" if own.keys() >= {"start", "end"} else ""
        about += f", {own['pool']}" if "pool" in own else ""
        about += f", cancelled {own['cancelled']}" if own.get("cancelled") else ""
        return f"{about}, room {room}, batch {batch}" + (
            f" ({own['wave']})" if "wave" in own else ""
        )

    @property
    def facts(self) -> dict[str, str | float]:
        """For a page that zooms. Time runs from x = `left` to `right`; in `axes`, 0 to 1."""
        return {
            "data_kind": "schedule",
            "data_left": _LEFT,
            "data_right": self.width - _RIGHT,
            "data_axes": json.dumps(self._axes()),
            "data_legend": self.legend,
        }

    @property
    def legend(self) -> str:
        sentences = ["Each row is a room."]
        sentences += ["Each shade is a batch."] * (len(self.scene.steps) > 1)
        sentences += ["A thin line is a cancelled booking."] * bool(self.scene.cancelled)
        sentences += [f"Times are UTC{self.axis.zone}."] * bool(self.axis.zone)
        return " ".join([*sentences, self.note]).strip()
