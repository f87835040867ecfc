"""Pieces of HTML for a notebook. Whatever is given stays text."""

import math
from base64 import b64encode
from collections.abc import Iterable
from html import escape

#: A larger figure would swell the notebook's file, and stall its page.
_MOST_FIGURE_BYTES = 2_000_000
#: Or a notebook would typeset what stands between dollar signs.
_NO_MATH = 'class="tex2jax_ignore mathjax_ignore"'


def table(headings: Iterable[object], rows: Iterable[Iterable[object]], caption: str = "") -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    title = f"<caption>{escape(caption)}</caption>" if caption else ""
    return f"<table {_NO_MATH}>{title}{line('th', headings)}{body}</table>"


def facts(caption: str, cells: dict[str, object]) -> str:
    """A table of one row, without the cells that are None."""
    given = {heading: cell for heading, cell in cells.items() if cell is not None}
    return table(given, [given.values()], caption)


def paragraphs(*texts: str | None) -> str:
    return "".join(f"<p {_NO_MATH}>{escape(text)}</p>" for text in texts if text)


def image(svg: str, description: str) -> str:
    """As an image, since a notebook that is not trusted drops an SVG element."""
    if len(svg) > _MOST_FIGURE_BYTES:
        return paragraphs("The figure is too large for a notebook; save it with to_svg(path).")
    source = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
    return f'<img src="{source}" alt="{escape(description)}">'


def bracket(lower: float, upper: float | None) -> str:
    """It is rounded outward, so that it never looks tighter than it is."""

    def shown(number: float) -> str:
        return f"{number:,.3f}".rstrip("0").rstrip(".")

    if lower == upper:
        return shown(lower)
    least = shown(math.floor(1000 * lower + 1e-6) / 1000)
    if upper is None:
        return f"at least {least}"
    return f"{least} to {shown(math.ceil(1000 * upper - 1e-6) / 1000)}"
