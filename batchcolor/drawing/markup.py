"""SVG's tags, and the colors that all figures share."""

import json
from html import escape
from typing import Any

#: All light enough for a black number, which is what tells colors apart; the hue only helps.
PALETTE = (
    *("#8ecdf0", "#f6b94d", "#6fd0ad", "#f3e96b", "#e5a3c7", "#f59b76"),
    *("#b4adf0", "#bfdc7c", "#d9b996", "#84dfe0", "#f6c9c9", "#c3c9d1"),
)
INK, LINE, FAULT = "#14181f", "#7d8794", "#d01c2e"


def document(
    width: float, height: float, content: str, steps: list[list[int]], note: str, **more: Any
) -> str:
    return tag(
        "svg",
        tag("rect", width="100%", height="100%", fill="#ffffff") + content,
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=height,
        viewBox=f"0 0 {width:.1f} {height:.1f}",
        font_family="Helvetica, Arial, sans-serif",
        fill=INK,
        data_steps=json.dumps(steps),
        data_palette=" ".join(PALETTE),
        data_note=note,
        **more,
    )


def tag(name: str, content: str = "", /, **attributes: Any) -> str:
    """`content` is markup: text must have been through `text`."""
    written = ""
    for key, value in attributes.items():
        shown = f"{value:.1f}" if isinstance(value, float) else text(str(value))
        written += f' {key.rstrip("_").replace("_", "-")}="{shown}"'
    return f"<{name}{written}>{content}</{name}>"


def text(words: str) -> str:
    """XML has no way to write a control character."""
    if not words.isprintable():
        words = "".join(character if character.isprintable() else " " for character in words)
    return escape(words)
