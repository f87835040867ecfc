import random

import pytest
from batchcolor.algorithms import _crowded_intervals

from batchcolor import play
from batchcolor.graphs.intervals import Intervals
from tests.support.processes import script


def cells(interval):
    lo, hi, closed = interval
    return range(2 * lo + (closed in ("right", "neither")), 2 * hi + (closed in ("both", "right")))


def by_definition(batches, order):
    spans, colors = [], {}
    for batch in batches:
        new = range(len(spans), len(spans) + len(batch))
        spans += [set(cells(interval)) for interval in batch]
        around = {v: [u for u, span in enumerate(spans) if span & spans[v]] for v in new}
        keys = {
            "given": list(new),
            "degree": [-len(around[v]) for v in new],
            "left-end": [min(spans[v]) for v in new],
        }
        for _, vertex in sorted(zip(keys[order], new, strict=True)):
            taken = {colors.get(u) for u in around[vertex]}
            colors[vertex] = min(set(range(1, len(taken) + 2)) - taken)
    return [colors[vertex] for vertex in range(len(spans))]


@pytest.mark.parametrize("order", ["given", "degree", "left-end"])
@pytest.mark.parametrize("crowded", [True, False])
def test_intervals_get_the_same_colors_with_or_without_their_edges(monkeypatch, order, crowded):
    monkeypatch.setattr(_crowded_intervals, "is_crowded", lambda *_: crowded)
    rng = random.Random(0)

    def interval():
        lo, length = rng.randrange(25), rng.choice([0, 1, 1, 3, 12])
        return [lo, lo + length, rng.choice(["both", "left", "right", "neither"][: 1 + 3 * length])]

    for _ in range(40):
        batches = [[interval() for _ in range(rng.randint(1, 25))] for _ in range(3)]
        rounds = play(script(*batches), f"first-fit:order={order}").transcript()["rounds"]
        assert [c for played in rounds for c in played["colors"]] == by_definition(batches, order)


@pytest.mark.parametrize("distribution", ["uniform", "saturated"])
@pytest.mark.parametrize("algorithm", ["two-batches", "first-fit", "first-fit:order=degree"])
def test_a_crowded_game_lists_no_edges(monkeypatch, algorithm, distribution):
    monkeypatch.setenv("BATCHCOLOR_MAX_EDGES", "1")
    adversary = f"random-intervals:n=3000,omega=300,distribution={distribution}"
    game = play(adversary, algorithm, seed=0)
    assert game.status == "finished", game.failure
    assert game.result.edges > 500_000 and game.result.optimum.exact


def test_the_trees_are_not_built_for_a_small_move_or_past_their_memory():
    pile = Intervals.parse([(0, 1)] * 1000)
    assert _crowded_intervals.is_crowded(pile, 500)
    assert not _crowded_intervals.is_crowded(pile, 999)
    wide = Intervals.parse([(0, 10**5)] * 30_000 + [(x, x) for x in range(30_000)])
    assert not _crowded_intervals.is_crowded(wide, 0)
