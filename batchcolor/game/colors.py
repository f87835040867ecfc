"""What counts as a list of colors."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from operator import countOf
from typing import Any

import numpy as np

from ..base.errors import IllegalMove, brief
from ..graphs.arrays import Ints
from ..graphs.graph import is_integer
from .rules import MAX_COLOR

#: Up to this many colors, a loop is quicker than NumPy's set-up.
_FEW = 50


def parse_colors(colors: Any, vertices: range) -> Ints:
    """One color for each of `vertices` as a new array, or `IllegalMove` naming what is wrong."""
    if isinstance(colors, np.ndarray):
        colors = colors.tolist()
    if not isinstance(colors, (list, Sequence)) or isinstance(colors, (str, bytes)):
        hint = " (in the order of batch.vertices)" if isinstance(colors, Mapping) else ""
        raise IllegalMove(
            f"the colors must be a list{hint}, not {brief(colors)}", reason="not-a-list"
        )
    if len(colors) != len(vertices):
        raise IllegalMove(
            f"the batch has {len(vertices)} vertices but the move has {len(colors)} colors; "
            "give one color for each of batch.vertices",
            reason="wrong-length",
        )
    if len(colors) > _FEW and countOf(map(type, colors), int) == len(colors):
        with suppress(OverflowError):
            packed = np.fromiter(colors, np.int32, len(colors))
            if packed.min() >= 1 and packed.max() <= MAX_COLOR:
                return packed
    for vertex, color in enumerate(colors, vertices.start):
        if not (is_integer(color) and 1 <= color <= MAX_COLOR):
            raise IllegalMove(
                f"vertex {vertex} was given {brief(color)}, which is not a color; "
                f"a color is an integer from 1 to {MAX_COLOR}",
                reason="not-a-color",
                vertex=vertex,
            )
    return np.array(colors, np.int32)
