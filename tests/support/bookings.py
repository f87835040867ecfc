"""Random bookings, and their edges by the definition."""

from dataclasses import replace
from itertools import combinations
from random import Random
from typing import NamedTuple

import numpy as np

from batchcolor.formats.dataset import Batches, Dataset
from batchcolor.graphs.graph import Graph
from batchcolor.graphs.intervals import Intervals


class Row(NamedTuple):
    start: int
    end: int
    booked: int
    cancelled: int | None
    pool: str


def random_rows(seed, size=30, pools="A", cancelling=0.4, days=12):
    rng, rows = Random(seed), []
    for _ in range(size):
        start, booked = rng.randrange(days), rng.randrange(days)
        cancelled = booked + rng.randrange(5) if rng.random() < cancelling else None
        rows.append(Row(start, start + rng.randint(1, 5), booked, cancelled, rng.choice(pools)))
    return rows


def clash(a, b):
    held_together = all(x.cancelled is None or y.booked <= x.cancelled for x, y in ((a, b), (b, a)))
    return a.pool != b.pool or (a.start < b.end and b.start < a.end and held_together)


def edges_of(rows):
    return {(u, v) for u, v in combinations(range(len(rows)), 2) if clash(rows[u], rows[v])}


def dataset_of(rows):
    starts, ends, booked, cancelled, pools = zip(*rows, strict=True)
    dataset = Dataset(Graph.from_intervals(Intervals.from_arrays(starts, ends, "left")))
    days, waves = np.unique(booked, return_inverse=True)
    dataset = replace(
        dataset, names=list(range(len(rows))), batches=Batches(waves, len(days), len(days))
    )
    return dataset.with_bookings(pools=pools, booked=booked, cancelled=cancelled)
