"""Writes a scene as SVG. Styles are attributes, so the file looks the same in any program."""

import json
import textwrap
from dataclasses import dataclass
from html import escape
from typing import Any, Literal

import numpy as np

from ..game.record import Record
from ..graphs.arrays import Ints
from .layout import place_bars, place_graph
from .scene import Scene, scene_of

Panel = Literal["played", "optimum"]

#: All light enough for a black number, which is what tells colors apart; the hue only helps.
PALETTE = (
    *("#8ecdf0", "#f6b94d", "#6fd0ad", "#f3e96b", "#e5a3c7", "#f59b76"),
    *("#b4adf0", "#bfdc7c", "#d9b996", "#84dfe0", "#f6c9c9", "#c3c9d1"),
)
_UNIT, _RADIUS, _LANE, _MARGIN = 30, 11, 26, 22
_INK, _LINE, _FAULT = "#14181f", "#7d8794", "#d01c2e"


@dataclass(frozen=True)
class _Box:
    """Where a vertex is drawn: a bar, or with no width a circle."""

    x: float
    y: float
    width: float = 0


def figure_svg(record: Record, panel: Panel | None = None) -> str:
    """Both colorings with captions, or one `panel` alone."""
    scene = scene_of(record)
    boxes = _boxes(scene)
    width = max((box.x + box.width for box in boxes.values()), default=0) + _MARGIN
    height = max((box.y for box in boxes.values()), default=0) + _MARGIN
    if panel is not None:
        colors = scene.best if panel == "optimum" and scene.best is not None else scene.colors
        return _document(scene, width, height, _drawing(scene, boxes, colors, superscripts=False))

    titles = _titles(record)
    width = max(width, *(7.6 * len(title) + _MARGIN for title in titles))
    stacked = width > 2 * height
    parts, x, y = [], 0.0, 0.0
    for at, title in enumerate(titles):
        x, y = (0, at * (height + 30)) if stacked else (at * (width + 20), 0)
        colors = scene.best if at and scene.best is not None else scene.colors
        drawing = _drawing(scene, boxes, colors, superscripts=len(scene.steps) > 1)
        parts.append(
            _tag("text", _text(title), x=x + 10, y=y + 18, font_size=13, font_weight="bold")
        )
        parts.append(_tag("g", drawing, transform=f"translate({x:.1f} {y + 26:.1f})"))
    legend = "Each number is a color." + " A small one is the batch." * (len(scene.steps) > 1)
    lines = textwrap.wrap(f"{legend} {scene.note}", int((x + width - 20) / 6.2))
    bottom = y + height + 26
    parts += [
        _tag("text", _text(line), x=10, y=bottom + 14 * row, font_size=11)
        for row, line in enumerate(lines, 1)
    ]
    return _document(scene, x + width, bottom + 14 * len(lines) + 8, "".join(parts))


def _titles(record: Record) -> list[str]:
    game = record.game
    name = game.algorithm.name[:50] if game.algorithm else "Posted moves"
    if game.result is None:
        return [f"{name}: {game.status}" + (f" ({game.failure.kind})" if game.failure else "")]
    best, measure = game.result.optimum, "sum" if game.rules.objective == "sum" else "largest color"
    found = "Optimum" if best.exact else f"Best found (optimum at least {best.lower})"
    return [f"{name}: {measure} {game.result.cost}", f"{found}: {measure} {best.upper}"]


def _boxes(scene: Scene) -> dict[int, _Box]:
    if scene.intervals is not None:
        bars = place_bars(scene.intervals[np.array(scene.shown, int)])
        return {
            vertex: _Box(
                _MARGIN / 2 + left * _UNIT, _MARGIN + lane * _LANE, (right - left) * _UNIT - 4
            )
            for vertex, (left, right, lane) in zip(scene.shown, bars, strict=True)
        }
    # The vertices that still wait for a color are on top, and else the highest colors.
    rank = [int(scene.colors[vertex]) or 2**31 for vertex in scene.shown]
    places = place_graph(scene.shown, scene.edges, rank)
    return {v: _Box(_MARGIN + x * _UNIT, _MARGIN + y * _UNIT) for v, (x, y) in places.items()}


def _drawing(scene: Scene, boxes: dict[int, _Box], colors: Ints, superscripts: bool) -> str:
    parts = []
    for u, v in sorted(scene.edges, key=lambda edge: edge == scene.fault):
        at_fault = (u, v) == scene.fault
        ends = {"x1": boxes[u].x, "y1": boxes[u].y, "x2": boxes[v].x, "y2": boxes[v].y}
        style = {"stroke": _FAULT if at_fault else _LINE, "stroke_width": 4 if at_fault else 1.1}
        data = {"data_edge": f"{u} {v}", "data_batch": scene.batches[v]}
        parts.append(
            _tag("line", class_="edge fault" if at_fault else "edge", **ends, **style, **data)
        )
    if scene.intervals is not None and boxes:
        right, y = max(b.x + b.width for b in boxes.values()), max(b.y for b in boxes.values()) + 17
        parts.append(_tag("line", x1=4, y1=y, x2=right + 7, y2=y, stroke=_LINE))
    parts += [_vertex(scene, v, boxes[v], int(colors[v]), superscripts) for v in scene.shown]
    return "".join(parts)


def _vertex(scene: Scene, vertex: int, box: _Box, color: int, superscript: bool) -> str:
    at_fault, batch = vertex in scene.fault, scene.batches[vertex]
    style = {
        "fill": PALETTE[(color - 1) % len(PALETTE)] if color else "#ffffff",
        "stroke": _FAULT if at_fault else _INK,
        "stroke_width": 3 if at_fault else 1,
    }
    about = f"vertex {vertex}" + (f" ({scene.names[vertex][:80]})" if scene.names else "")
    about += f", batch {batch}" + (f", color {color}" if color else "")
    if scene.intervals is not None:
        lo, hi, closed = scene.intervals[vertex : vertex + 1].tolist()[0]
        about += f", {'[' if closed in ('both', 'left') else '('}{lo}, {hi}"
        about += "]" if closed in ("both", "right") else ")"
        shape = _tag("rect", x=box.x, y=box.y - 9, width=box.width, height=18, rx=4, **style)
    else:
        shape = _tag("circle", cx=box.x, cy=box.y, r=_RADIUS, **style)
    label = str(color or "")
    size = min(12.0, 1.6 * max(box.width, 2 * _RADIUS) / max(len(label), 1))
    middle = {"x": box.x + box.width / 2, "y": box.y + 0.36 * size, "text_anchor": "middle"}
    content = _tag("title", _text(about)) + shape + _tag("text", label, font_size=size, **middle)
    if superscript:
        corner = {
            "x": box.x + (box.width - 2 if box.width else 9),
            "y": box.y - (10 if box.width else 9),
        }
        content += _tag("text", str(batch), font_size=7, fill="#4a5360", **corner)
    kind = "vertex fault" if at_fault else "vertex"
    return _tag("g", content, class_=kind, data_vertex=vertex, data_batch=batch)


def _document(scene: Scene, width: float, height: float, content: str) -> str:
    return _tag(
        "svg",
        _tag("rect", width="100%", height="100%", fill="#ffffff") + content,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width:.1f} {height:.1f}",
        font_family="Helvetica, Arial, sans-serif",
        fill=_INK,
        data_steps=json.dumps(scene.steps),
        data_palette=" ".join(PALETTE),
        data_note=scene.note,
    )


def _tag(name: str, content: str = "", /, **attributes: Any) -> str:
    """`content` is markup: text must have been through `_text`."""
    written = ""
    for key, value in attributes.items():
        shown = f"{value:.1f}" if isinstance(value, float) else _text(str(value))
        written += f' {key.rstrip("_").replace("_", "-")}="{shown}"'
    return f"<{name}{written}>{content}</{name}>"


def _text(text: str) -> str:
    """XML has no way to write a control character."""
    return escape("".join(character if character.isprintable() else " " for character in text))
