import itertools
import json
import random
from pathlib import Path

import pytest
from batchcolor.algorithms import _chains
from batchcolor.algorithms.two_batches import TwoBatches

from batchcolor import Batch, hunt, play
from batchcolor.base.limits import Limits
from batchcolor.game.board import Board
from batchcolor.game.view import View
from batchcolor.graphs.graph import NO_EDGES
from batchcolor.graphs.intervals import Intervals
from tests.support.games import graph_of

# Found by program search.
CASES = json.loads(Path(__file__).with_name("two_batches_cases.json").read_text())


def cells(interval):
    lo, hi, closed = interval
    return range(2 * lo + (closed in ("right", "neither")), 2 * hi + (closed in ("both", "right")))


def check(first, second):
    """Drives the algorithm with no referee, for speed, and judges it here. Returns ω."""
    board, algorithm, colors = Board(True, Limits()), TwoBatches(), []
    for index, batch in enumerate((first, second), 1):
        board.add_batch(len(batch), NO_EDGES, Intervals.parse(batch))
        colors += algorithm.color(Batch(board, index), View(None, board, None))
    over = {}
    for interval, color in zip([*first, *second], colors, strict=True):
        for cell in cells(interval):
            over.setdefault(cell, []).append(color)
    omega = max(map(len, over.values()), default=0)
    assert all(len(set(stack)) == len(stack) for stack in over.values()), (first, second)
    assert all(1 <= color <= 3 * omega // 2 for color in colors), (first, second)
    return omega


def splits(intervals):
    for sides in itertools.product((0, 1), repeat=len(intervals)):
        yield [
            [i for i, side in zip(intervals, sides, strict=True) if side == wanted]
            for wanted in (0, 1)
        ]


def pairings(points):
    if not points:
        yield []
    for partner in points[1:]:
        for rest in pairings([point for point in points[1:] if point != partner]):
            yield [(points[0], partner, "both"), *rest]


@pytest.mark.parametrize("case", CASES)
def test_the_hard_cases(case):
    assert check(case["first"], case["second"]) == case["omega"]


@pytest.mark.parametrize("count", range(6))
def test_every_order_of_ends(count):
    for intervals in pairings(list(range(2 * count))):
        for first, second in splits(intervals):
            check(first, second)


def test_every_kind_of_end_on_three_coordinates():
    kinds = [(x, x, "both") for x in range(3)]
    kinds += [
        (*ends, closed)
        for ends in itertools.combinations(range(3), 2)
        for closed in ("both", "left", "right", "neither")
    ]
    for intervals in itertools.combinations_with_replacement(kinds, 3):
        for first, second in splits(intervals):
            check(first, second)
    rng = random.Random(0)
    for _ in range(1000):
        check(rng.choices(kinds, k=rng.randrange(10)), rng.choices(kinds, k=rng.randrange(10)))


def test_saturated_inputs():
    for seed in range(200):
        omega = 3 + seed % 7
        game = play(
            f"random-intervals:distribution=saturated,omega={omega},n=50", "two-batches", seed=seed
        )
        assert (
            check(*(played["batch"]["intervals"] for played in game.transcript()["rounds"]))
            == omega
        )
        assert [bound.holds for bound in game.result.bounds] == [True]


def test_a_hunt_breaks_a_copy_without_crossovers():
    class NoCrossovers(TwoBatches):
        def chains(self, intervals, start):
            chains = _chains.Chains(intervals, start)
            for chain in range(chains.count):
                chains.retire(chain)
            return chains.retired_in

        def claims(self, outcome):
            return ()

    game = hunt(
        NoCrossovers, graph_class="interval", vertices=10, games=20_000, seconds=170, seed=1
    )
    # It takes a color that the first batch is using, or one that is not on the stack at all.
    assert game.failure.kind == "improper" or "IndexError" in game.failure.detail
    assert game.failure.batch == 2 and len(graph_of(game)) <= 7
