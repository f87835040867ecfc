"""A strategy as a tree of cases, in which a vertex keeps its name. It is for a reader to check."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice
from string import ascii_lowercase

from ..game.strategy import Strategy
from ..game.strategy_play import Turn
from ..proofs.rules import Claim, Colors, bits, graph_of
from ..proofs.strategies import Position, legal_position, lowering
from ..proofs.theorems import statement

#: No reader would check more.
_MOST_CASES, _MOST_SWAPS = 60, 12


@dataclass(frozen=True)
class Case:
    #: Such as (2, 1). The first batch has ().
    number: tuple[int, ...]
    #: The colors that make this case; the batch that follows; and what comes of it.
    given: str
    batch: str
    outcome: str
    turn: Turn

    @property
    def title(self) -> str:
        return f"Case {'.'.join(map(str, self.number))}" if self.number else "Start"


@dataclass(frozen=True)
class Tree:
    claim: str
    #: How to read the cases.
    legend: str
    cases: list[Case]
    #: What is left out, if anything.
    rest: str


def name_of(vertex: int) -> str:
    return ascii_lowercase[vertex % 26] + (str(vertex // 26) if vertex >= 26 else "")


def tree_of(strategy: Strategy, including: tuple[int, ...] = ()) -> Tree:
    """Of a strategy that has passed its check. The case `including` is there, however late."""
    claim, start = Claim(strategy.model_dump()), Turn(strategy, strategy.positions[0])
    cases = list(islice(_cases(claim, start, ""), _MOST_CASES))
    cases += [c for c in _cases(claim, start, "", including) if c.number > cases[-1].number]
    counts = [1] * len(strategy.positions)
    for at, position in reversed(list(enumerate(strategy.positions))):
        counts[at] += sum(counts[reply.next] for reply in position.replies)
    legend = "Each case is a way to color the latest batch"
    legend += "." if claim.is_sum else ", with new colors numbered as they come."
    if any(0 in case.turn.colors for case in cases):
        legend += " The color of a vertex with no number makes no difference."
    more = counts[0] - len(cases)
    rest = f"{more:,} more cases are in the strategy's file." if more else ""
    return Tree(statement(claim), legend, cases, rest)


def text(tree: Tree) -> str:
    lines = [textwrap.fill(f"{tree.claim} {tree.legend}", 100), ""]
    for case in tree.cases:
        indent = "  " * min(len(case.number), 20)
        first = f"{case.title}: {case.given}." if case.given else f"{case.title}."
        for line in f"{first} {case.batch}", case.outcome:
            lines += textwrap.wrap(
                line, 100, initial_indent=indent, subsequent_indent=indent + "  "
            )
            indent += "  "
    return "\n".join([*lines, tree.rest]).rstrip() + "\n"


def _cases(
    claim: Claim, turn: Turn, given: str, only: tuple[int, ...] | None = None
) -> Iterator[Case]:
    """With `only`, just those on the way to that case."""
    here = legal_position(claim, turn.position.model_dump())
    if turn.position.replies:
        outcome = _other_replies(claim, turn, here)
    else:
        outcome = _loss(claim, turn, here) + _witness(claim, turn)
    yield Case(turn.case, given, _batch(turn), outcome, turn)
    for at, reply in enumerate(turn.position.replies, 1):
        if only is not None and (*turn.case, at) != only[: len(turn.case) + 1]:
            continue
        answer = _as_shown(turn, reply.colors)
        colors = [*turn.colors, *answer, *[0] * (turn.position.new - len(answer))]
        # A color that no vertex of the next position has will count as new there.
        kept = {colors[(turn.real + turn.new)[vertex]] for vertex in reply.vertices}
        later = turn.along(reply, turn.new, [color if color in kept else 0 for color in colors])
        yield from _cases(claim, later, _coloring(turn.new, answer), only)


def _as_shown(turn: Turn, reply: Colors) -> list[int]:
    """A position names the colors in its own way, and the reader sees one name throughout."""
    if turn.strategy.objective == "sum":
        return list(reply)
    names = {name: turn.colors[v] for v, name in zip(turn.real, turn.position.colors, strict=True)}
    for color in reply:
        names.setdefault(color, min(set(range(1, len(names) + 2)) - set(names.values())))
    return [names[color] for color in reply]


def _coloring(vertices: Sequence[int], colors: Sequence[int]) -> str:
    return " ".join(f"{name_of(v)}={color}" for v, color in zip(vertices, colors, strict=False))


def listing(words: Iterable[object]) -> str:
    *others, last = map(str, words)
    return f"{', '.join(others)} and {last}" if others else last


def _batch(turn: Turn) -> str:
    names = listing(map(name_of, turn.new))
    if turn.strategy.has_intervals:
        intervals = enumerate([*turn.intervals, *turn.new_intervals])
        ends = sorted(
            (end, f"{'<' * (at == 0)}{name_of(v)}{'>' * at}")
            for v, own in intervals
            for at, end in enumerate(own)
        )
        return f"Reveal {names}, so that the ends run {' '.join(end for _, end in ends)}."
    edges = " ".join(f"{name_of(u)}-{name_of(v)}" for u, v in sorted(turn.new_edges))
    return f"Reveal {names}, with {edges or 'no edge'}."


def _other_replies(claim: Claim, turn: Turn, here: Position) -> str:
    """So that a reader can see that the cases are all there are."""
    position, old = turn.position, turn.position.colors
    listed = {reply.colors for reply in position.replies}

    def swap(reply: Colors) -> Sequence[int]:
        return lowering(position.symmetries, old, reply, claim.is_sum) or ()

    def stop(colors: Colors) -> object:
        return colors[len(old) :] in listed or swap(colors[len(old) :])

    ways = claim.colorings(here.graph, old, claim.allowed(here.graph), claim.is_sum, stop)
    swapped = list(islice((w[len(old) :] for w in ways if swap(w[len(old) :])), _MOST_SWAPS + 1))
    sentence = f"A coloring that is in no case {_losing(claim, here)}"
    if not swapped:
        return sentence + "."
    sentence += ", or a swap turns it into an earlier one"
    if len(swapped) > _MOST_SWAPS:
        return f"{sentence}. The strategy's file lists the swaps."
    words = [
        f"{_coloring(turn.new, _as_shown(turn, reply))} ({_exchange(turn.new, swap(reply))})"
        for reply in swapped
    ]
    return f"{sentence}: {'; '.join(words)}."


def _exchange(new: list[int], symmetry: Sequence[int]) -> str:
    moved = [(at, to) for at, to in enumerate(symmetry) if at < to or symmetry[to] != at]
    first, second = ("".join(name_of(new[at]) for at in side) for side in zip(*moved, strict=True))
    return f"swap {first}, {second}"


def _losing(claim: Claim, here: Position) -> str:
    cost = claim.allowed(here.graph) + 1
    if claim.colors:
        return f"has {cost} colors"
    return f"costs at least {cost}, where {claim.optimum_of(here.graph)} is optimal"


def _loss(claim: Claim, turn: Turn, here: Position) -> str:
    old = turn.position.colors
    found = None if claim.is_sum else cornered(here.graph, old, claim.allowed(here.graph))
    if found is None:
        return f"Now every coloring {_losing(claim, here)}."
    clique, common = found
    names = listing(name_of(turn.new[v - len(old)]) for v in clique)
    colors = listing(sorted(_as_shown(turn, tuple(common))) or ["no color"])
    meets = "meets" if len(clique) == 1 else "are joined, and each meets"
    return f"Now {names} {meets} {colors}, so every coloring {_losing(claim, here)}."


def cornered(
    graph: Sequence[int], old: Sequence[int], allowed: int
) -> tuple[tuple[int, ...], set[int]] | None:
    """New vertices that are joined to one another, and the `old` colors that all of them meet.

    Too few of the colors `allowed` are left for them. Nearly every lost position has such vertices.
    """
    new = range(len(old), len(graph))
    met = {v: {old[u] for u in bits(graph[v] % 2 ** len(old))} for v in new}
    sizes = range(1, 5) if len(new) <= 20 else ()
    for clique in (clique for size in sizes for clique in combinations(new, size)):
        common = set.intersection(*(met[v] for v in clique))
        is_joined = all(graph[u] >> v & 1 for u, v in combinations(clique, 2))
        if is_joined and len(common) + len(clique) > allowed:
            return clique, common
    return None


def _witness(claim: Claim, turn: Turn) -> str:
    """That few colors suffice is plain to see in a forest, in a bipartite graph and on a line."""
    if not (claim.optimum and claim.colors and claim.name in ("any", "planar")):
        return ""
    graph = graph_of(turn.new[-1] + 1, turn.edges + turn.new_edges)
    coloring = next(claim.colorings(graph, (), claim.optimum))
    classes = ("".join(name_of(v) for v, c in enumerate(coloring) if c == x) for x in set(coloring))
    return f" Offline, {' | '.join(classes)} would do."
