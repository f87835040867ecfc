"""Tries every small input: each member of the class, in each order, cut in each way."""

from collections.abc import Iterator
from itertools import combinations_with_replacement, islice
from math import comb
from typing import Any

from ..graphs.small import edges_of
from .inputs import Input
from .scoreboard import Scoreboard
from .space import Space

#: The share of the search that this may take: in general, and if it then leaves no input out.
_SHARE, _FINISHING_SHARE = 0.06, 0.7
_CHUNK = 64
#: With more, even a single vertex comes after too many runs of empty batches to try them all.
_MOST_BATCHES = 40


def try_small_inputs(board: Scoreboard) -> None:
    """One size after another, for as long as the whole next size looks affordable."""
    space, allowance = board.space, board.allowance
    if space.batches > _MOST_BATCHES:
        board.play([space.lone_vertex])
        return
    members: list[Any] = [()]
    began, tried_before = allowance.used, allowance.tried
    for size in range(1, space.vertices + 1):
        grown = (more for member in members for more in space.growth.extensions(member))
        if size == 1:
            members = list(grown)
        else:
            share = _FINISHING_SHARE if size == space.vertices else _SHARE
            per_input = (allowance.used - began) / (allowance.tried - tried_before)
            per_member = per_input * comb(size + space.batches - 1, size)
            affordable = int(max(share - allowance.used + began, 0) / max(per_member, 1e-7))
            if len(members := list(islice(grown, affordable + 1))) > affordable:
                return
        inputs = (hunted for member in members for hunted in _cuts(member, space))
        while chunk := list(islice(inputs, _CHUNK)):
            if size > 1 and not board.is_open():
                return
            trials = board.play(chunk, refereed=True)
            if len(trials) < len(chunk) or not all(t.exact or t.is_faulty for t in trials):
                return
        board.exhaustive_vertices = size


def _cuts(member: Any, space: Space) -> Iterator[Input]:
    """Empty batches count too, since an algorithm may go by a batch's number."""
    edges = () if space.has_intervals else tuple(edges_of(member))
    intervals: Any = tuple((*ends, "both") for ends in member) if space.has_intervals else ()
    for batches in combinations_with_replacement(range(1, space.batches + 1), len(member)):
        yield Input(batches, edges, intervals)
