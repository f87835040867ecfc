"""Each lemma of docs/solve-method.md, switched on against off, from positions in mid-game."""

import dataclasses
import itertools
import random

import pytest

from batchcolor.base.kernels import Kernel
from batchcolor.game.classes import CLASSES, ByEdges
from batchcolor.graphs.small import edges_of, masks_of, overlaps_of
from batchcolor.minimax import canonical, colorings, components, groups, patterns
from batchcolor.minimax.colorings import ColoringsModel
from batchcolor.minimax.components import ComponentModel
from batchcolor.minimax.model import Colored, Located
from batchcolor.minimax.pattern_search import PatternSearch
from batchcolor.minimax.plain import Goal, PlainModel
from batchcolor.minimax.search import Clock, Search
from batchcolor.minimax.stretches import StretchModel

KINDS = {"forest": groups.Forests(), "bipartite": groups.BipartiteGraphs()}


def searched(model):
    return Search(model, Clock(), 10**6)


def plain(graph_class, optimum, colors, online=None, **changes):
    growth = dataclasses.replace(CLASSES[graph_class].growth, **changes)
    return searched(PlainModel(growth, optimum, Goal(colors), Clock(), online))


def summarized(graph_class, colors):
    return searched(ComponentModel(KINDS[graph_class], colors, Clock()))


def mid_game(graph_class, optimum, colors, sizes, count=12):
    """Few edges leave a graph room to grow, while intervals need overlaps to get several colors."""
    rng, model = random.Random(0), plain(graph_class, optimum, colors).model

    def unfitness(move):
        has_intervals = "interval" in graph_class
        return overlaps_of(move.batch)[-1] == 0 if has_intervals else move.batch[-1].bit_count()

    for _ in range(count):
        position = model.start
        for _ in range(rng.choice(sizes)):
            move = min(rng.choices([*model.moves(position, 99, None)], k=2), key=unfitness)
            position = rng.choice([*model.replies(position, move, 99, None)] or [position])
        yield position


def verdicts(search, positions, rooms, batches=None):
    found = [search.holds(own, room, batches) for own in positions for room in rooms]
    assert min(found.count(True), found.count(False)) >= 3
    return found


@pytest.fixture
def in_python(monkeypatch):
    """So that a kernel sees a changed helper."""
    monkeypatch.setattr(Kernel, "load", lambda kernel: None)
    for module in (canonical, colorings, patterns):
        for kernel in vars(module).values():
            if isinstance(kernel, Kernel):
                monkeypatch.setattr(kernel, "compiled", None)


@pytest.mark.parametrize(("graph_class", "colors"), [("planar", 4), ("interval", 3)])
def test_lemma_1_copies_and_the_online_game(monkeypatch, graph_class, colors):
    positions = list(mid_game(graph_class, 2, colors, (4, 5) if colors == 4 else (2, 3, 4)))
    off = verdicts(plain(graph_class, 2, colors), positions, (1, 2), 2)
    online = plain(graph_class, 2, colors)
    assert verdicts(plain(graph_class, 2, colors, online), positions, (1, 2), 2) == off

    def as_it_is(shape, colors, renames):
        return Located(Colored(shape, tuple(colors)), [])

    monkeypatch.setattr(canonical, "of_edges", as_it_is)
    monkeypatch.setattr(canonical, "of_intervals", as_it_is)
    assert verdicts(plain(graph_class, 2, colors), positions, (1, 2), 2) == off


@pytest.mark.parametrize("batches", [None, 1])
def test_lemma_2_one_neighbor_a_color(batches):
    positions = list(mid_game("bipartite", 2, 4, (4, 5)))
    on, off = (plain("bipartite", 2, 4, may_lose_edges=own) for own in (True, False))
    assert verdicts(on, positions, (1, 2), batches) == verdicts(off, positions, (1, 2), batches)


def test_lemma_2_is_not_used_on_a_class_that_needs_its_edges():
    def is_cliques(graph):
        return all(graph[u] | 1 << u == graph[v] | 1 << v for u, v in edges_of(graph))

    def is_multipartite(graph):
        everyone = 2 ** len(graph) - 1
        return is_cliques([everyone & ~own & ~(1 << v) for v, own in enumerate(graph)])

    # Here a vertex that joins one of two vertices that are apart must join the other too.
    search = searched(PlainModel(ByEdges(is_multipartite), None, Goal(2), Clock()))
    assert not search.holds(Colored((0, 0), (1, 1)), 1, None)


@pytest.mark.parametrize("batches", [None, 1, 2])
@pytest.mark.parametrize("graph_class", KINDS)
def test_lemmas_3_to_5_summaries_and_their_groups(graph_class, batches):
    positions, rooms = list(mid_game(graph_class, 2, 4, (4, 5, 6))), (1, 2, 3)[: 3 - (batches == 1)]
    on, off = summarized(graph_class, 4), plain(graph_class, 2, 4)
    assert verdicts(on, positions, rooms, batches) == verdicts(off, positions, rooms, batches)


def test_lemma_5_has_a_group_for_an_edge_whose_ends_meet_too_few_colors():
    """Trees colored {1, 2} and {1}: an edge between their 1s forces a 3, as one vertex does."""
    trees = Colored(masks_of(3, [(0, 1)]), (1, 2, 1))
    assert not summarized("forest", 3).holds(trees, 1, 1)


@pytest.mark.parametrize(
    ("owner", "name", "off"),
    [
        (groups, "_each_adds_a_color", lambda chosen: True),
        (
            components,
            "canonical",
            lambda own: (tuple(sorted(own)), range(components._used(own).bit_length())),
        ),
        (ComponentModel, "at_least", lambda *_: 1),
        (components, "_least_batch", lambda *_: 1),
    ],
    ids=["needless components", "names of colors", "two colors a batch", "small batches"],
)
def test_lemmas_3_and_4_one_rule_at_a_time(monkeypatch, owner, name, off):
    def values():
        games = itertools.product((3, 4, 5), (5, 6, 7), (None, 1, 2))
        return [summarized("bipartite", c).wins((), n, k) for c, n, k in games]

    on = values()
    monkeypatch.setattr(owner, name, off)
    assert values() == on and 5 < sum(on) < 22


@pytest.mark.parametrize("optimum", [2, 3])
def test_lemmas_6_to_8_colorings_open_classes_and_patterns(monkeypatch, in_python, optimum):
    colors = optimum + 2
    positions, rooms = list(mid_game("any", optimum, colors, (4, 5, 6))), (1, 2, 3)
    off = verdicts(plain("any", optimum, colors), positions, rooms)
    with_patterns = PatternSearch(ColoringsModel(optimum, colors), Clock(), 10**6)
    assert verdicts(with_patterns, positions, rooms) == off
    assert verdicts(searched(ColoringsModel(optimum, colors)), positions, rooms) == off
    monkeypatch.setattr(colorings, "_vertices_needed", lambda missing, open_classes: missing)
    assert verdicts(searched(ColoringsModel(optimum, colors)), positions, rooms) == off


@pytest.mark.parametrize("optimum", [2, 3])
def test_lemma_9_the_last_batch(optimum):
    positions = list(mid_game("any", optimum, optimum + 2, (4, 5, 6)))
    on = plain("any", optimum, optimum + 2, searched(ColoringsModel(optimum, optimum + 2)))
    off = plain("any", optimum, optimum + 2)
    assert verdicts(on, positions, (1, 2), 1) == verdicts(off, positions, (1, 2), 1)


@pytest.mark.parametrize(
    ("graph_class", "optimum"), [("interval", 2), ("interval", 3), ("proper-interval", 3)]
)
def test_lemma_10_stretches(graph_class, optimum):
    positions = list(mid_game(graph_class, optimum, optimum + 1, (2, 3, 4)))
    on = searched(StretchModel(optimum, optimum + 1, graph_class != "interval"))
    off = plain(graph_class, optimum, optimum + 1)
    assert verdicts(on, positions, (1, 2)) == verdicts(off, positions, (1, 2))


def test_the_kernels_take_the_same_steps_compiled_or_not(request):
    def search():
        own = PatternSearch(ColoringsModel(3, 7), Clock(), 10**6)
        return own.wins(own.model.start, 11, None), own.known

    for module in (canonical, colorings, patterns):
        for kernel in vars(module).values():
            if isinstance(kernel, Kernel):
                kernel.load()
    compiled = search()
    request.getfixturevalue("in_python")
    assert search() == compiled and compiled[0]
