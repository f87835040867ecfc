"""Draws a tree of cases, as SVG or TikZ. A vertex keeps its place from a case to its own."""

import math
import os
import textwrap
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base import notebook, tex
from ..base.errors import InputError
from ..base.writing import saved_text, write_whole
from ..game.strategy import Strategy
from . import markup
from .cases import Case, Tree, name_of, text, tree_of
from .growing import grow_graph
from .markup import INK, LINE, PALETTE, tag

#: A picture's width, and the sizes in it, in SVG's units.
_WIDTH, _RADIUS, _LANE, _MARGIN = 480, 19, 40, 40
_COLUMNS = 3
#: In points.
_TEX_WIDTH = 136


class _Vertex(NamedTuple):
    """A circle, or with a `width` a bar that starts there. Color 0 is none."""

    x: float
    y: float
    width: float
    name: str
    color: int
    is_new: bool


class _Edge(NamedTuple):
    """It bends toward `via`."""

    start: tuple[float, float]
    via: tuple[float, float]
    end: tuple[float, float]
    is_new: bool


class _Layout:
    """Intervals lie in lanes; two small batches in two rows; and any more grow as in a game."""

    def __init__(self, tree: Tree, case: Case) -> None:
        self._turn, turns = case.turn, [each.turn for each in tree.cases]
        size, first = max(turn.new[-1] + 1 for turn in turns), turns[0].position.new
        ends = {end for turn in turns for end in chain(*turn.new_intervals)}
        self._ends = dict(zip(sorted(ends), _spread(len(ends)), strict=True))
        self._has_rows = max(len(each.number) for each in tree.cases) < 2 and size <= 12
        if ends:
            self._places = [(0.0, _LANE * (v + 0.6)) for v in range(case.turn.new[-1] + 1)]
            self.height = self._places[-1][1] + 26
        elif self._has_rows:
            self.height = 200.0
            self._places = [(x, 140.0) for x in _spread(first)]
            self._places += [(x, 45.0) for x in _spread(size - first + 2)[1:-1]]
        else:
            before = (c for c in tree.cases if c.number == case.number[: len(c.number)])
            batches = np.array([len(c.number) for c in before for _ in c.turn.new])
            places, width = grow_graph(case.turn.edges + case.turn.new_edges, batches)
            unit = (_WIDTH - 2.5 * _MARGIN) / width
            self._places = [(_MARGIN + x * unit, _MARGIN + y * unit) for x, y in places.values()]
            self.height = max(y for _, y in self._places) + _MARGIN

    def vertices(self) -> Iterator[_Vertex]:
        turn = self._turn
        intervals = turn.intervals + turn.new_intervals
        for v, color in enumerate([*turn.colors, *[0] * turn.position.new]):
            x, y = self._places[v]
            left, right = map(self._ends.__getitem__, intervals[v]) if intervals else (x, x)
            yield _Vertex(left, y, right - left, name_of(v), color, v >= len(turn.colors))

    def edges(self) -> Iterator[_Edge]:
        for u, v in self._turn.edges + self._turn.new_edges:
            (x, y), (far_x, far_y) = self._places[u], self._places[v]
            # In a row, an edge arches over the vertices between its ends.
            lift = (
                abs(far_x - x) / 5 + 35 if self._has_rows and y == far_y and abs(u - v) > 1 else 0
            )
            via = (x + far_x) / 2, (y + far_y) / 2 - lift
            yield _Edge((x, y), via, (far_x, far_y), v >= len(self._turn.colors))

    def name_place(self, vertex: _Vertex) -> tuple[float, float]:
        """Before a bar; outside the two rows; and else at a circle's upper right."""
        if vertex.width:
            return vertex.x - _RADIUS, vertex.y
        if self._has_rows:
            return vertex.x, vertex.y + math.copysign(1.8 * _RADIUS, vertex.y - self.height / 2)
        return vertex.x + 1.2 * _RADIUS, vertex.y - 1.3 * _RADIUS


def _spread(count: int) -> list[float]:
    return [_MARGIN + (_WIDTH - 2 * _MARGIN) * at / max(count - 1, 1) for at in range(count)]


def _fill(vertex: _Vertex) -> str:
    return PALETTE[(vertex.color - 1) % len(PALETTE)] if vertex.color else "#ffffff"


def _introduction(tree: Tree) -> str:
    start = tree.cases[0]
    return f"{tree.claim} {tree.legend} The new batch is drawn bold. {start.outcome} {tree.rest}"


def _caption(case: Case) -> str:
    return case.outcome if case.number else case.batch


def save_cases(strategy: Strategy, path: Path) -> None:
    """In the form that the file's name asks for."""
    forms = {".txt": text, ".svg": svg, ".tex": tikz}
    if (form := forms.get(path.suffix.lower())) is None:
        raise InputError(f"cannot write {path}: the name must end in {', '.join(forms)}")
    write_whole(path, form(tree_of(strategy)))


def svg(tree: Tree) -> str:
    parts, top = [], 10.0

    def write(words: str, x: float, y: float, width: float, **style: str) -> float:
        for line in textwrap.wrap(words, int(width / 11.5)):
            y += 28
            parts.append(tag("text", markup.text(line), x=x, y=y, font_size=22, **style))
        return y

    top = write(_introduction(tree), 15.0, top, _COLUMNS * _WIDTH)
    for row in range(0, len(tree.cases), _COLUMNS):
        bottoms = []
        for column, case in enumerate(tree.cases[row : row + _COLUMNS]):
            left, title = 15.0 + column * (_WIDTH + 15), f"{case.title}  {case.given}"
            y = write(title, left, top + 25, _WIDTH - 40, font_weight="bold") + 15
            layout = _Layout(tree, case)
            picture = "".join(_svg_picture(layout))
            parts.append(tag("g", picture, transform=f"translate({left:.0f} {y:.0f})"))
            bottoms.append(write(_caption(case), left, y + layout.height - 10, _WIDTH))
        top = max(bottoms)
    width = _COLUMNS * (_WIDTH + 15) + 15
    content = tag("g", "".join(parts), transform="scale(0.6)")
    return markup.document(0.6 * width, 0.6 * (top + 20), content, [], "")


def pictures(tree: Tree) -> list[str]:
    """Each case as an SVG of its own, with no caption."""
    layouts = (_Layout(tree, case) for case in tree.cases)
    return [
        markup.document(_WIDTH, each.height, "".join(_svg_picture(each)), [], "")
        for each in layouts
    ]


def _svg_picture(layout: _Layout) -> Iterator[str]:
    def stroke(is_new: bool) -> dict[str, object]:
        return {"stroke": INK if is_new else LINE, "stroke_width": 4 if is_new else 2}

    for edge in layout.edges():
        path = "M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}".format(
            *edge.start, *edge.via, *edge.end
        )
        yield tag("path", d=path, fill="none", **stroke(edge.is_new))
    for v in layout.vertices():
        style, (x, y) = {"fill": _fill(v), **stroke(v.is_new)}, layout.name_place(v)
        if v.width:
            yield tag("rect", x=v.x, y=v.y - 14, width=v.width, height=28, **style)
        else:
            yield tag("circle", cx=v.x, cy=v.y, r=_RADIUS, **style)
        centered = {"font_size": 22, "text_anchor": "middle"}
        yield tag("text", str(v.color or ""), x=v.x + v.width / 2, y=v.y + 8, **centered)
        yield tag("text", v.name, x=x, y=y + 7, font_style="italic", **centered)


def tikz(tree: Tree) -> str:
    lines = [
        r"\begingroup\footnotesize\raggedright\setlength\parindent{0pt}\setlength\lineskip{6pt}",
        tex.escaped(_introduction(tree)),
        r"\par\medskip",
    ]
    for case, picture in zip(tree.cases, pictures(tree), strict=True):
        lines += [
            r"\begin{minipage}[t]{5cm}\raggedright\scriptsize",
            rf"\textbf{{{case.title}}}\quad {tex.escaped(case.given)}\par",
            tex.tikz_of(picture, _TEX_WIDTH),
            rf"\par {tex.escaped(_caption(case))}",
            r"\end{minipage}",
        ]
    return tex.as_file("\n".join([*lines, r"\par\endgroup"]))


class ShownStrategy(Strategy):
    """Each `to_…` method returns its text, and saves it if given a path."""

    def __str__(self) -> str:
        return text(tree_of(self))

    def _repr_html_(self) -> str:
        return notebook.image(self.to_svg(), "The strategy's tree of cases")

    def to_json(self, path: str | os.PathLike[str] | None = None) -> str:
        """The file that `verify` checks, and that the adversary `strategy` plays."""
        return saved_text(self.model_dump_json(exclude_none=True) + "\n", path)

    def to_svg(self, path: str | os.PathLike[str] | None = None) -> str:
        return saved_text(svg(tree_of(self)), path)

    def to_tikz(self, path: str | os.PathLike[str] | None = None) -> str:
        return saved_text(tikz(tree_of(self)), path)
