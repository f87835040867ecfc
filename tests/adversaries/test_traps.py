"""The puzzles that can be won, against minimax searches that share nothing with ours."""

import random
import zlib
from contextlib import suppress
from functools import cache, partial, reduce
from itertools import chain, combinations, combinations_with_replacement, product
from operator import or_
from typing import get_args

import networkx as nx
import pytest
from batchcolor.adversaries.puzzle import Puzzle, Winnable

from batchcolor import check_adversary, play
from batchcolor.minimax.review import review_of
from batchcolor.requests.game_request import GameRequest
from batchcolor.standalone.one_game import play_request
from tests.support.games import playthrough

#: The most colors and the most batches; None online.
RULES = {
    "forest-16": (4, 2),
    "bipartite-6": (3, 2),
    "interval-9": (3, 2),
    "bipartite-10": (4, None),
    "bipartite-17": (5, 3),
}


def graph_of(shown):
    spans = [tuple(ends[:2]) for reveal in shown for ends in reveal.intervals or ()]
    graph = nx.empty_graph(len(spans) or sum(reveal.size for reveal in shown))
    graph.add_edges_from(edge for reveal in shown for edge in reveal.edges)
    graph.add_edges_from(overlaps(spans))
    return graph, tuple(spans)


def overlaps(spans):
    pairs = combinations(enumerate(spans), 2)
    return frozenset((u, v) for (u, (a, b)), (v, (c, d)) in pairs if a <= d and c <= b)


def colorings(edges, size, colors, most):
    """With the new colors named in order."""
    if len(colors) == size:
        yield colors
        return
    taken = {colors[min(edge)] for edge in edges if max(edge) == len(colors)}
    for color in set(range(1, min(most, max(colors, default=0) + 1) + 1)) - taken:
        yield from colorings(edges, size, (*colors, color), most)


@cache
def last_batches_of_intervals(spans, left):
    """The edges of every way to add so many, at most two deep, from left to right."""
    if not left:
        return {overlaps(spans)}
    ends = sorted(end for span in spans for end in span)
    gaps = list(zip([ends[0] - 1, *ends], [*ends, ends[-1] + 1], strict=True))
    found = set()
    for (a, b), (c, d) in combinations_with_replacement(gaps, 2):
        more = (*spans, (a + (b - a) / 3, d - (d - c) / 3))
        is_in_order = len(spans) == 6 or more[-1] > spans[-1]
        if is_in_order and all(sum(lo <= x <= hi for lo, hi in more) <= 2 for x, _ in more):
            found |= last_batches_of_intervals(more, left - 1)
    return found


def two_more_win_on_a_forest(graph, colors, most):
    """Each tree may be joined once, to one of two new neighbors."""
    met = {(frozenset(), frozenset())}
    for tree in nx.connected_components(graph):
        own = {colors[vertex] for vertex in tree}
        met |= {pair for x, y in met for c in own for pair in ((x | {c}, y), (x, y | {c}))}
    pairs = [(a, b) for a, b in product(range(1, most + 1), repeat=2) if a != b]
    return any(all(a in x or b in y for a, b in pairs) for x, y in met)


@cache
def bipartite_batches(parts, left):
    """Each group of a batch merges some parts, and has a new vertex on one side or on both.

    More edges only help the adversary, so a new vertex meets the whole other side. A second one on
    the same side could take the color of the first.
    """
    merges = {(0, 0, ())}
    for a, b in parts:
        ways = [
            ((x | a, y | b, rest), (x | b, y | a, rest), (x, y, (*rest, (a, b))))
            for x, y, rest in merges
        ]
        merges = set(chain(*ways))
    return {((), parts)} | {
        (tuple(sorted([(size, one, other), *groups])), untouched)
        for size in (1, 2)[:left]
        for one, other, rest in merges
        for groups, untouched in bipartite_batches(rest, left - size)
    }


def colored(size, one, other, palette):
    for x in (color for color in palette if not color & other):
        for y in [0] if size == 1 else (color for color in palette if not color & (one | x)):
            yield tuple(sorted((one | x, other | y)))


@cache
def wins_on_parts(parts, left, batches, most):
    """A part is the colors on the two sides of a component, as bits."""
    used = reduce(or_, chain(*parts))
    if batches == 0 or used.bit_count() + left <= most:
        return False
    palette = [1 << color for color in range(most)]
    for groups, untouched in bipartite_batches(parts, left if batches else 1):
        rest, later = left - sum(group[0] for group in groups), batches and batches - 1
        replies = product(*(colored(*group, palette) for group in groups))
        if groups and all(
            wins_on_parts(tuple(sorted(untouched + reply)), rest, later, most) for reply in replies
        ):
            return True
    return False


def is_lost(name, shown, colors):
    """Whether any adversary can now win. None where that is too much for these searches."""
    (most, batches), (graph, spans) = RULES[name], graph_of(shown)
    left, later = int(name.split("-")[1]) - len(colors), batches and batches - len(shown)
    if max(colors) > most or not left or later == 0:
        return max(colors) > most
    if spans:
        batches = last_batches_of_intervals(spans, left)
        return any(not any(colorings(edges, 9, colors, most)) for edges in batches)
    if name == "forest-16":
        return two_more_win_on_a_forest(graph, colors, most)
    if later == 2:
        return None
    side = nx.bipartite.color(graph)
    parts = [
        tuple(sum({1 << colors[v] - 1 for v in part if side[v] == at}) for at in (0, 1))
        for part in nx.connected_components(graph)
    ]
    return wins_on_parts(tuple(sorted(parts)), left, later, most)


def after(name, moves):
    """The batches that the puzzle has then revealed."""
    adversary, shown = Puzzle(game=name).play(random.Random(0)), []
    with suppress(StopIteration):
        for move in None, *moves:
            shown.append(adversary.send(move))
    return shown


def can_be_won(name, moves, draws, width):
    """Against the puzzle's own adversary, by trying every reply; or in a sample, those of `width`.

    On the way, it must lose just where some adversary could win.
    """
    most, shown = RULES[name][0], after(name, moves)
    colors, (graph, _) = tuple(color for move in moves for color in move), graph_of(shown)
    assert len(graph) <= int(name.split("-")[1]) and nx.is_bipartite(graph)
    assert len(shown) <= (RULES[name][1] or 99) and (name != "forest-16" or nx.is_forest(graph))
    if len(shown) == len(moves):
        return True
    replies = list(colorings(graph.edges, len(graph), colors, most))
    if not moves and len(replies) > width:
        replies = draws.sample(replies, width)
    outcomes = [can_be_won(name, [*moves, list(r[len(colors) :])], draws, width) for r in replies]
    for reply, is_won in zip(replies, outcomes, strict=True):
        assert is_lost(name, shown, reply) in (None, not is_won), (moves, reply)
    return any(outcomes)


@pytest.mark.parametrize(
    ("name", "width"),
    [
        ("bipartite-6", 99),
        pytest.param("bipartite-10", 99, marks=pytest.mark.slow),
        pytest.param("forest-16", 2000, marks=pytest.mark.slow),
        pytest.param("interval-9", 99, marks=pytest.mark.slow),
        pytest.param("bipartite-17", 5, marks=pytest.mark.slow),
    ],
)
def test_right_play_wins_and_every_mistake_is_punished(name, width):
    assert can_be_won(name, [], random.Random(1), width)


@pytest.mark.parametrize("name", get_args(Winnable))
def test_first_fit_loses_by_one_color(name):
    game = play(f"puzzle:game={name}", "first-fit")
    assert game.result.cost == RULES[name][0] + 1 and game.result.optimum.upper == 2
    assert "adversary" not in [bound.player for bound in game.result.bounds]


def careless(batch, view, draws=None, weights=(9, 3, 1)):
    """One of the three lowest legal colors, gaps and all, and mostly the first."""
    colors = list(view.colors)
    for vertex in batch.vertices:
        taken = {colors[other] for other in view.neighbors(vertex) if other < vertex}
        free = [color for color in range(1, 8) if color not in taken]
        colors.append((draws or view.rng).choices(free[:3], weights[: len(free)])[0])
    return colors[len(view.colors) :]


@pytest.mark.parametrize(
    ("name", "digest"),
    [
        ("forest-16", "9feb5fa5"),
        ("bipartite-6", "2089218f"),
        ("interval-9", "61b82794"),
        ("bipartite-10", "87b763c0"),
        ("bipartite-17", "bef1031d"),
    ],
)
def test_it_plays_as_recorded(name, digest):
    """The search picks the batches that punish. If it picks others, open games cannot resume."""
    players = [partial(careless, draws=random.Random(n), weights=(8, 1, 0)) for n in range(30)]
    games = [playthrough(f"puzzle:game={name}", player) for player in ("first-fit", *players)]
    assert f"{zlib.crc32(str(games).encode()):08x}" == digest


@pytest.mark.parametrize(
    "name",
    [
        "bipartite-6",
        "forest-16",
        pytest.param("bipartite-10", marks=pytest.mark.slow),
        pytest.param("interval-9", marks=pytest.mark.slow),
    ],
)
def test_the_move_that_lost_is_the_first_after_which_the_game_was_lost(name):
    found = set()
    for seed in range(25):
        request = GameRequest(adversary=f"puzzle:game={name}", algorithm=careless, seed=seed)
        record = play_request(request)
        board, review = record.board(), review_of(record)
        moves = [board.colors_of(index).tolist() for index in range(1, board.moves + 1)]
        shown, colors, first = after(name, moves), (), None
        for index, move in enumerate(moves, 1):
            if is_lost(name, shown[:index], (*colors, *move)):
                first = index
                break
            colors += tuple(move)
        assert (review.mistake and review.mistake.batch) == first
        assert review.won == (first is None) == (record.game.result.cost <= RULES[name][0])
        if first:
            safe = (*colors, *review.mistake.safe_colors)
            assert all(safe[u] != safe[v] for u, v in graph_of(shown[:first])[0].edges)
            assert is_lost(name, shown[:first], safe) is False
        found.add(first)
    assert len(found) > 1


@pytest.mark.parametrize("name", get_args(Winnable))
def test_a_batch_with_no_allowed_color_is_mended_whole(name):
    def wasteful(batch, view):
        return [9 + vertex for vertex in batch.vertices]

    record = play_request(GameRequest(adversary=f"puzzle:game={name}", algorithm=wasteful))
    mistake = review_of(record).mistake
    assert (mistake.batch, record.game.result.batches) == (1, 1) and "did not have" in mistake.why
    assert max(mistake.safe_colors) <= RULES[name][0]


def test_a_trap_passes_the_checks_offered_to_plugins():
    check_adversary("puzzle:game=bipartite-10")
