"""Keeps a strategy on components small: one weak position stands in for all that contain it.

A position contains another if, with colors renamed, each component of the other lies within one of
its own. The adversary can then ignore the rest, and play as it would there.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import permutations

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..graphs.small import bits
from .components import Component, Components, canonical
from .model import Located


class WeakestWins:
    """For one number of vertices and of batches, with which `wins` judges a position."""

    def __init__(self, wins: Callable[[Components], bool]) -> None:
        self._wins = wins
        self._positions: list[Components] = []
        #: For each position asked about: how many weakest wins it was compared with, and the match.
        self._compared: dict[Components, tuple[int, Located | None]] = {}

    def find(self, located: Located) -> Located | None:
        """One that the position contains, in terms of the same graph's vertices."""
        count, found = self._compared.get(located.position, (0, None))
        if found is None:
            matches = (_within(weak, located.position) for weak in self._positions[count:])
            found = next(filter(None, matches), None)
            self._compared[located.position] = len(self._positions), found
        return found and Located(found.position, [located.vertices[v] for v in found.vertices])

    def add(self, position: Components) -> None:
        """Weaken a winning position for as long as it wins, and keep the result."""
        while weaker := next(filter(self._wins, _weakened(position)), None):
            position = weaker
        self._positions.append(position)


def _weakened(position: Components) -> Iterator[Components]:
    """Without one component; or without one color on a side that has several."""
    for component in dict.fromkeys(position):
        others = list(position)
        others.remove(component)
        yield canonical(tuple(others))[0]
        for at, side in enumerate(component):
            for color in bits(side) if side.bit_count() > 1 else ():
                poorer = (*component[:at], side ^ 1 << color, *component[at + 1 :])
                yield canonical((*others, poorer))[0]


def _within(weak: Components, position: Components) -> Located | None:
    """`weak`, with each of its drawn vertices as one of those drawn for `position`."""
    needed, present = _color_counts(weak), _color_counts(position)
    if len(weak) > len(position):
        return None
    for names in permutations(present, len(needed)):
        if all(present[name] >= needed[color] for color, name in enumerate(names)):
            turns = {(a, b): _turn(a, b, names) for a in set(weak) for b in set(position)}
            misfits = np.array([[turns[a, b] is None for b in position] for a in weak])
            rows, hosts = linear_sum_assignment(misfits)
            if not misfits[rows, hosts].any():
                drawn = [
                    (host, side, color)
                    for host, component in enumerate(position)
                    for side, colors in enumerate(component)
                    for color in bits(colors)
                ]
                vertices = [
                    drawn.index((host, side, names[color]))
                    for component, host in zip(weak, hosts.tolist(), strict=True)
                    for colors, side in zip(
                        component, turns[component, position[host]] or (), strict=True
                    )
                    for color in bits(colors)
                ]
                return Located(weak, vertices)
    return None


def _turn(weak: Component, host: Component, names: tuple[int, ...]) -> tuple[int, ...] | None:
    """For each side of `weak`, a side of `host` that has all its colors under these names."""
    renamed = [sum(1 << names[color] for color in bits(side)) for side in weak]
    for sides in permutations(range(len(host))):
        if not any(colors & ~host[side] for colors, side in zip(renamed, sides, strict=True)):
            return sides
    return None


def _color_counts(position: Components) -> Counter[int]:
    return Counter(color for component in position for side in component for color in bits(side))
