"""A game as an SVG figure. The web pages show the same figures, and step through them."""

from .svg import Panel, figure_svg

__all__ = ["Panel", "figure_svg"]
