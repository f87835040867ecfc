"""Writes a scene as SVG. Styles are attributes, so the file looks the same in any program."""

import textwrap
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..base.errors import InputError
from ..game.documents import ENDED, Game
from ..game.record import Record
from ..graphs.arrays import Ints
from .growing import grow_bars, grow_graph
from .layout import Places, has_crossing, place_bars, place_graph
from .markup import FAULT, INK, LINE, PALETTE, document, tag, text
from .scene import Scene, scene_of
from .schedule import Schedule

Panel = Literal["played", "optimum"]

_UNIT, _RADIUS, _LANE, _MARGIN = 30, 11, 26, 22
#: Once it has ended, a larger game is laid out as a whole.
_MOST_KEPT = 40


@dataclass(frozen=True)
class _Box:
    """Where a vertex is drawn: a bar, or with no width a circle."""

    x: float
    y: float
    width: float = 0


def figure_svg(record: Record, panel: Panel | None = None) -> str:
    """Both colorings with captions, or one `panel` alone."""
    scene = scene_of(record)
    if panel == "optimum" and record.game.result is not None and scene.best is None:
        raise InputError("this game's best coloring is shown once its contest has closed")
    if scene.source.axis is not None and scene.intervals is not None and len(scene.intervals):
        return _schedule_svg(record, Schedule(scene, scene.source.axis), panel)
    boxes, least_width = _boxes(scene, record.game)
    rights = [box.x + box.width for box in boxes.values()]
    width = max([least_width, *rights]) + _MARGIN
    height = max((box.y for box in boxes.values()), default=0) + _MARGIN
    if panel is not None:
        colors = scene.best if panel == "optimum" and scene.best is not None else scene.colors
        drawing = _drawing(scene, boxes, colors, superscripts=False)
        clashing = len(scene.clashing)
        return document(width, height, drawing, scene.steps, scene.note, data_clashing=clashing)

    titles = _titles(record.game, scene)
    width = max(width, *(7.6 * len(title) + _MARGIN for title in titles))
    stacked = width > 2 * height
    parts, x, y = [], 0.0, 0.0
    for at, title in enumerate(titles):
        x, y = (0, at * (height + 30)) if stacked else (at * (width + 20), 0)
        colors = scene.best if at and scene.best is not None else scene.colors
        drawing = _drawing(scene, boxes, colors, superscripts=len(scene.steps) > 1)
        parts.append(tag("text", text(title), x=x + 10, y=y + 18, font_size=13, font_weight="bold"))
        parts.append(tag("g", drawing, transform=f"translate({x:.1f} {y + 26:.1f})"))
    legend = "Each number is a color." + " A small one is the batch." * (len(scene.steps) > 1)
    lines = textwrap.wrap(f"{legend} {scene.note}", int((x + width - 20) / 6.2))
    bottom = y + height + 26
    parts += [
        tag("text", text(line), x=10, y=bottom + 14 * row, font_size=11)
        for row, line in enumerate(lines, 1)
    ]
    return document(
        x + width, bottom + 14 * len(lines) + 8, "".join(parts), scene.steps, scene.note
    )


def _schedule_svg(record: Record, schedule: Schedule, panel: Panel | None) -> str:
    scene, game = schedule.scene, record.game
    colorings = [scene.colors, scene.colors if scene.best is None else scene.best]
    if panel is not None:
        content, height = schedule.panel(colorings[panel == "optimum"])
        facts = schedule.facts
    else:
        heading = ": ".join(filter(None, (game.filename, game.reading)))
        lines = textwrap.wrap(heading, 130) + textwrap.wrap(schedule.legend, 130)
        parts = [
            tag("text", text(line), x=6, y=16 * row, font_size=12)
            for row, line in enumerate(lines, 1)
        ]
        height = 16.0 * len(lines) + 6
        for title, colors in zip(_titles(game, scene), colorings, strict=False):
            drawing, own_height = schedule.panel(colors)
            parts.append(
                tag("text", text(title), x=6, y=height + 20, font_size=13, font_weight="bold")
            )
            parts.append(tag("g", drawing, transform=f"translate(0 {height + 28:.1f})"))
            height += own_height + 28
        content, facts = "".join(parts), {}
    return document(schedule.width, height, content, scene.steps, schedule.note, **facts)


def _titles(game: Game, scene: Scene) -> list[str]:
    name = game.algorithm.name[:50] if game.algorithm else "Posted moves"
    if game.result is None:
        return [f"{name}: {game.status}" + (f" ({game.failure.kind})" if game.failure else "")]
    best, measure = game.result.optimum, "sum" if game.rules.objective == "sum" else "largest color"
    found = "Optimum" if best.exact else f"Best found (optimum at least {best.lower})"
    played = f"{name}: {measure} {game.result.cost}"
    return [played] if scene.best is None else [played, f"{found}: {measure} {best.upper}"]


def _boxes(scene: Scene, game: Game) -> tuple[dict[int, _Box], float]:
    """Also gives the least width. In a game of posted moves, a vertex keeps its place."""
    is_open, is_whole = game.status not in ENDED, bool(scene.shown) and not scene.note
    keeps_places = not game.algorithm and is_whole and (is_open or len(scene.shown) <= _MOST_KEPT)
    if scene.intervals is not None:
        intervals = scene.intervals[np.array(scene.shown, int)]
        bars, width = (
            grow_bars(intervals, scene.batches) if keeps_places else (place_bars(intervals), 0.0)
        )
        # The gap after a bar must be less than the least overlap, or it would hide that.
        ends = np.unique([end for left, right, _ in bars for end in (left, right)])
        gap = float(np.min(np.diff(ends) * _UNIT / 2, initial=4))
        # A page writes each bar's number above it.
        pitch = _LANE + 8 * keeps_places
        return {
            vertex: _Box(
                _MARGIN / 2 + left * _UNIT, _MARGIN + lane * pitch, (right - left) * _UNIT - gap
            )
            for vertex, (left, right, lane) in zip(scene.shown, bars, strict=True)
        }, width * _UNIT
    places: Places = {}
    if keeps_places:
        places, width = grow_graph(scene.edges, scene.batches)
    if not places or (not is_open and has_crossing(places, scene.edges)):
        # The vertices that still wait for a color are on top, and else the highest colors.
        rank = [int(scene.colors[vertex]) or 2**31 for vertex in scene.shown]
        places, width = place_graph(scene.shown, scene.edges, rank), 0.0
    boxes = {v: _Box(_MARGIN + x * _UNIT, _MARGIN + y * _UNIT) for v, (x, y) in places.items()}
    return boxes, _MARGIN + width * _UNIT


def _drawing(scene: Scene, boxes: dict[int, _Box], colors: Ints, superscripts: bool) -> str:
    parts = []
    for u, v in sorted(scene.edges, key=scene.is_conflict):
        at_fault = scene.is_conflict((u, v))
        ends = {"x1": boxes[u].x, "y1": boxes[u].y, "x2": boxes[v].x, "y2": boxes[v].y}
        style = {"stroke": FAULT if at_fault else LINE, "stroke_width": 4 if at_fault else 1.1}
        data = {"data_edge": f"{u} {v}", "data_batch": scene.batches[v]}
        parts.append(
            tag("line", class_="edge fault" if at_fault else "edge", **ends, **style, **data)
        )
    if scene.intervals is not None and boxes:
        right, y = max(b.x + b.width for b in boxes.values()), max(b.y for b in boxes.values()) + 17
        parts.append(tag("line", x1=4, y1=y, x2=right + 7, y2=y, stroke=LINE))
    parts += [_vertex(scene, v, boxes[v], int(colors[v]), superscripts) for v in scene.shown]
    return "".join(parts)


def _vertex(scene: Scene, vertex: int, box: _Box, color: int, superscript: bool) -> str:
    at_fault, batch = vertex in scene.at_fault, scene.batches[vertex]
    style = {
        "fill": PALETTE[(color - 1) % len(PALETTE)] if color else "#ffffff",
        "stroke": FAULT if at_fault else INK,
        "stroke_width": 3 if at_fault else 1,
    }
    about = f"vertex {vertex}" + (f" ({scene.names[vertex][:80]})" if scene.names else "")
    about += f", batch {batch}" + (f", color {color}" if color else "")
    if scene.intervals is not None:
        lo, hi, closed = scene.intervals[vertex : vertex + 1].tolist()[0]
        about += f", {'[' if closed in ('both', 'left') else '('}{lo}, {hi}"
        about += "]" if closed in ("both", "right") else ")"
        shape = tag("rect", x=box.x, y=box.y - 9, width=box.width, height=18, rx=4, **style)
    else:
        shape = tag("circle", cx=box.x, cy=box.y, r=_RADIUS, **style)
    label = str(color or "")
    size = min(12.0, 1.6 * max(box.width, 2 * _RADIUS) / max(len(label), 1))
    middle = {"x": box.x + box.width / 2, "y": box.y + 0.36 * size, "text_anchor": "middle"}
    content = tag("title", text(about)) + shape + tag("text", label, font_size=size, **middle)
    if superscript:
        corner = {
            "x": box.x + (box.width - 2 if box.width else 9),
            "y": box.y - (10 if box.width else 9),
        }
        content += tag("text", str(batch), font_size=7, fill="#4a5360", **corner)
    kind = "vertex fault" if at_fault else "vertex"
    return tag("g", content, class_=kind, **scene.facts_of(vertex, color))
