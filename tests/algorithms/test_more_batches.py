"""`three-batches` and `paired-batches`, judged here and with no referee."""

import random
import runpy
from collections import Counter
from itertools import groupby

import pytest
from batchcolor.algorithms import _shallow_intervals as shallow
from batchcolor.algorithms._stacks import from_a_stack
from batchcolor.algorithms.paired_batches import PairedBatches
from batchcolor.algorithms.three_batches import ThreeBatches

from batchcolor import Colorer, hunt, play
from batchcolor.graphs.intervals import Intervals
from tests.support.processes import ROOT


def saturated(rng, omega, batches):
    """Intervals that are drawn until few more fit under ω, and dealt into batches."""
    depth, dealt = Counter(), [[] for _ in range(batches)]
    for _ in range(30 * omega):
        lo = rng.randrange(40)
        hi = lo + rng.choice([0, 1, 2, 3, 5, 9, 20])
        if all(depth[x] < omega for x in range(lo, hi + 1)):
            depth.update(range(lo, hi + 1))
            rng.choice(dealt).append([lo, hi])
    return dealt


def colors_over(algorithm, batches, **options):
    """For each point and each gap between two, the colors over it."""
    script = {"name": "script", "params": {"batches": [{"intervals": b} for b in batches]}}
    game = play(script, algorithm, optimum_seconds=0, **options)
    assert [bound.holds for bound in game.result.bounds] == [True]
    over = [[] for _ in range(130)]
    for batch, played in zip(batches, game.transcript()["rounds"], strict=True):
        for (lo, hi), color in zip(batch, played["colors"], strict=True):
            for x in range(2 * lo, 2 * hi + 1):
                over[x].append(color)
    assert all(len(set(colors)) == len(colors) for colors in over)
    return over


@pytest.fixture
def no_greed(monkeypatch):
    """A greedy answer that never wins, so that the proof's own answer is judged."""
    for module in ("three_batches", "paired_batches"):
        monkeypatch.setattr(
            f"batchcolor.algorithms.{module}.greedy",
            lambda batch, view, largest: [1000 + vertex for vertex in batch.vertices],
        )
    monkeypatch.setattr(
        "batchcolor.algorithms.three_batches.lowered", lambda batch, view, colors: colors
    )


@pytest.mark.parametrize(("omega", "most"), [(1, 2), (2, 4), (3, 5), (4, 8), (7, 14)])
def test_three_batches_keeps_its_bound_with_no_greedy_help(omega, most, no_greed):
    rng = random.Random(omega)
    for _ in range(25):
        over = colors_over(ThreeBatches, saturated(rng, omega, 3))
        assert max(map(max, filter(None, over))) <= most


def test_a_later_round_may_bridge_a_gap_in_the_first():
    """Here the first round's two chains stop and start under an interval of the second round."""
    batches = [
        "1-4 16-17 22-23 27-29 28-32 45-49 46-51 48-50",
        "0-5 2-3 6-13 10-15 24-25 40-44",
        "7-9 8-11 12-21 14-19 18-26 20-31 30-35 33-36 34-43 37-41 38-39 42-47",
    ]
    spans = [[[*map(int, span.split("-"))] for span in batch.split()] for batch in batches]
    assert max(map(max, filter(None, colors_over(ThreeBatches, spans)))) == 5


@pytest.mark.parametrize(("omega", "most"), [(2, 4), (3, 5), (4, 7)])
def test_the_third_batch_keeps_its_bound_on_long_inputs_with_distinct_ends(omega, most):
    rng, batches, running = random.Random(omega), [[], [], []], []
    for place in range(12_000):
        if place % 5 == 0:
            weights = [rng.random() ** 3 for _ in batches]
        if len(running) < omega and (not running or rng.random() < 0.8):
            is_deep = sum(batch < 2 for batch, _ in running) == 3
            running.append((2 if is_deep else rng.choices(range(3), weights)[0], place))
        else:
            batch, start = running.pop(rng.randrange(len(running)))
            batches[batch].append((start, place))
    intervals = Intervals.parse([span for batch in batches for span in batch])
    colors = from_a_stack(intervals[: len(batches[0])])
    colors += shallow.second_batch(intervals[: len(colors) + len(batches[1])], colors)
    colors += shallow.third_batch(intervals, colors)
    assert max(colors) <= most and all(colors[u] != colors[v] for u, v in intervals.edges())


def test_a_deep_third_batch_may_follow_two_shallow_ones():
    rng = random.Random(0)
    for deep in (1, 2, 3, 8):
        over = colors_over(ThreeBatches, [*saturated(rng, 3, 2), *saturated(rng, deep, 1)])
        assert max(map(max, filter(None, over))) <= 2 * max(map(len, over))


def test_two_shallow_batches_leave_few_colors_in_each_stretch():
    rng = random.Random(1)
    for _ in range(25):
        over = colors_over(ThreeBatches, [*saturated(rng, 3, 2), []])
        for depth, most in ((1, 2), (2, 3)):
            for is_low, run in groupby(over, lambda colors, depth=depth: len(colors) <= depth):
                assert not is_low or len(set().union(*run)) <= most


def test_the_lemma_for_five_colors_is_proved_and_a_stronger_one_refuted():
    can_always_color = runpy.run_path(ROOT / "docs" / "check_three_batches.py")["can_always_color"]
    assert can_always_color(5, (2, 3))
    assert not can_always_color(5, (2, 2)) and not can_always_color(5, (1, 3))


@pytest.mark.parametrize(("batches", "most"), [(1, 5), (2, 7), (3, 12), (4, 14), (5, 19)])
def test_paired_batches_keeps_its_bound(batches, most):
    rng = random.Random(batches)
    for hide_k in (True, False) * 5:
        over = colors_over(PairedBatches, saturated(rng, 5, batches), hide_k=hide_k)
        assert max(map(max, filter(None, over))) <= most


def test_paired_batches_escapes_the_trap_for_greed_and_is_greedy_elsewhere():
    assert play("interval-trap:m=4", "paired-batches").result.cost <= 18
    costs = [
        play("random-intervals:n=2000,omega=40,batches=2", name, seed=1).result.cost
        for name in ("paired-batches", "first-fit:order=left-end", "two-batches")
    ]
    assert costs[0] <= costs[1] < costs[2]


def test_paired_batches_reuses_its_colors_over_many_batches():
    rooms = Colorer("paired-batches", intervals=True)
    assert {rooms.add({day: (day, day + 0.5)})[day] for day in range(50)} <= {1, 2}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "batches", "optimum"),
    [("three-batches", 3, 3), ("three-batches", 3, 4), ("paired-batches", 4, 2)],
)
def test_a_hunt_breaks_no_claim(name, batches, optimum):
    options = {"batches": batches, "optimum": optimum, "games": 4000, "seconds": 170, "seed": 1}
    game = hunt(name, graph_class="interval", vertices=24, **options)
    assert game.status == "finished" and False not in [b.holds for b in game.result.bounds]
