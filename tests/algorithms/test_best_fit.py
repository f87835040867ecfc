from math import inf

import pytest
from batchcolor.algorithms.best_fit import BestFit

from batchcolor import play
from batchcolor.graphs import occupancy
from tests.support.bookings import clash, dataset_of, random_rows

RULES = {
    "nearest": min,
    "snug": lambda *gaps: sorted(gaps),
    "flush": lambda *gaps: (min(gaps), max(gaps) > 0),
    "before": lambda before, after: before,
}


def by_definition(rows, rule):
    rooms, colors = [], []
    for row in rows:
        choices = []
        for number, stays in enumerate(rooms):
            if not any(clash(row, stay) for stay in stays):
                held = [s for s in stays if s.cancelled is None or s.cancelled >= row.booked]
                before = min((row.start - s.end for s in held if s.end <= row.start), default=inf)
                after = min((s.start - row.end for s in held if s.start >= row.end), default=inf)
                choices.append((rule(before, after), number))
        rooms += [] if choices else [[]]
        colors.append(min(choices)[1] + 1 if choices else len(rooms))
        rooms[colors[-1] - 1].append(row)
    return colors


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_is_as_its_definition(rule, monkeypatch):
    monkeypatch.setattr(occupancy, "_PAGE", 2)
    for seed in range(6):
        rows = random_rows(seed, 80, "AB"[: 1 + seed % 2], days=30)
        rows.sort(key=lambda row: row.booked)
        adversary = {"name": "replay", "params": {"graph": dataset_of(rows), "batches": "online"}}
        game = play(adversary, BestFit(rule=rule), optimum_seconds=0)
        assert game.colors == by_definition(rows, RULES[rule])


@pytest.mark.parametrize("seed", range(5))
def test_one_batch_is_colored_optimally(seed):
    assert play("random-intervals:n=200,batches=1", BestFit, seed=seed).result.ratio.upper == 1
