"""The parameters that vary in a tournament, and its pairs of players laid out along one of them.

A parameter varies if it was swept, or if a player was entered several times with different values.
"""

import itertools
import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from ..base.errors import InputError
from ..game.documents import label
from ..game.rules import Role
from .result import Entrant, Results

#: The labels of an adversary and an algorithm.
Pair = tuple[str, str]


@dataclass(frozen=True)
class Parameter:
    role: Role
    name: str

    @property
    def column(self) -> str:
        return f"{self.role}_{self.name}"


@dataclass(frozen=True)
class Grid:
    """Algorithms × the values of a parameter, against one adversary."""

    #: The adversary, but for the parameter.
    title: str
    parameter: Parameter
    values: list[Any]
    #: For each algorithm, the pair that stands at each value.
    lines: dict[str, dict[Any, Pair]]


def columns(tournament: Results) -> dict[Parameter, dict[str, Any]]:
    """For each parameter that varies, its value by the label of each entrant that has it."""
    found = {}
    for role, entrants in _sides(tournament).items():
        values = defaultdict(set)
        for entrant in entrants:
            for name, value in entrant.params.items():
                values[entrant.name, name].add(value)
        for entrant in entrants:
            for name in entrant.params:
                varies = name in entrant.swept or len(values[entrant.name, name]) > 1
                if varies and Parameter(role, name) not in found:
                    found[Parameter(role, name)] = {e.label: e.params.get(name) for e in entrants}
    return found


def parameter_named(tournament: Results, wanted: str | None) -> Parameter:
    """By its name or its column; by default the first. Those of adversaries come first."""
    sides = _sides(tournament)
    swept = [p for p in columns(tournament) if _families(sides[p.role], p.name)]
    for parameter in swept:
        if wanted in (None, "", parameter.name, parameter.column):
            return parameter
    names = [p.name for p in swept]
    choices = ", ".join(p.name if names.count(p.name) == 1 else p.column for p in swept)
    raise InputError(
        "this needs a swept parameter. "
        f"Swept here: {choices or 'none; sweep one as in forest:k=[2,3,4]'}"
    )


def grids(tournament: Results, wanted: str | None) -> list[Grid]:
    """One for each adversary that has met an algorithm along the parameter."""
    parameter = parameter_named(tournament, wanted)
    lay_out = _along_adversaries if parameter.role == "adversary" else _along_algorithms
    played = {(cell.adversary, cell.algorithm) for cell in tournament.cells}
    found = []
    for title, lines in lay_out(tournament, parameter.name):
        values = list(dict.fromkeys(value for line in lines.values() for value in line))
        if are_numbers(values):
            values.sort()
        if lines := {name: line for name, line in lines.items() if played & {*line.values()}}:
            found.append(Grid(title, parameter, values, lines))
    return found


def are_numbers(values: list[Any]) -> bool:
    return all(type(value) in (int, float) for value in values)


def value_text(value: Any) -> str:
    """As in an entrant's label."""
    return label("", {"": value}).removeprefix(":=")


_Layout = list[tuple[str, dict[str, dict[Any, Pair]]]]


def _along_adversaries(tournament: Results, name: str) -> _Layout:
    algorithms = [entrant.label for entrant in tournament.algorithms]
    return [
        (title, {b: {value: (a, b) for value, a in family.items()} for b in algorithms})
        for title, family in _families(tournament.adversaries, name).items()
    ]


def _along_algorithms(tournament: Results, name: str) -> _Layout:
    """An algorithm that does not vary stands at every value, for comparison."""
    families = _families(tournament.algorithms, name)
    values = [value for family in families.values() for value in family]
    varying = {member for family in families.values() for member in family.values()}
    for entrant in tournament.algorithms:
        if entrant.label not in varying:
            own = entrant.params.get(name)
            at = [own] if own in values else values
            families[_unused(entrant.label, families)] = dict.fromkeys(at, entrant.label)
    return [
        (a, {title: {v: (a, b) for v, b in family.items()} for title, family in families.items()})
        for a in (entrant.label for entrant in tournament.adversaries)
    ]


def _sides(tournament: Results) -> dict[Role, list[Entrant]]:
    return {"adversary": tournament.adversaries, "algorithm": tournament.algorithms}


def _families(entrants: list[Entrant], name: str) -> dict[str, dict[Any, str]]:
    """Entrants that differ in this parameter alone: by a title, each one's label by its value."""
    groups: defaultdict[tuple[str, str, int], dict[Any, Entrant]] = defaultdict(dict)
    for entrant in entrants:
        if (value := entrant.params.get(name)) is not None:
            rest = label(entrant.name, entrant.params | {name: None})
            is_labeled_sweep = name in entrant.swept and not entrant.label.startswith(entrant.name)
            own = _label_without(entrant, name) if is_labeled_sweep else ""
            # Two graphs of one size look alike here, and must not take each other's place.
            alike = (groups[rest, own, number] for number in itertools.count())
            next(group for group in alike if value not in group)[value] = entrant
    families: dict[str, dict[Any, str]] = {}
    for (rest, _, _), members in groups.items():
        if len(members) > 1:
            titles = {_label_without(entrant, name) for entrant in members.values()}
            title = _unused(titles.pop() if len(titles) == 1 else rest, families)
            families[title] = {value: entrant.label for value, entrant in members.items()}
    return families


def _label_without(entrant: Entrant, name: str) -> str:
    pair = re.escape(f"{name}={value_text(entrant.params[name])}")
    return re.sub(rf"(?<=[:,]){pair},|[:,]{pair}(?= #|$)", "", entrant.label, count=1)


def _unused(title: str, taken: dict[str, Any]) -> str:
    numbered = (f"{title} #{number}" for number in itertools.count(2))
    return next(each for each in itertools.chain([title], numbered) if each not in taken)
