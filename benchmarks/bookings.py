"""A hotel's bookings: the time of a game and of a service, and the rooms of each rule."""

import csv
import os
import statistics
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import count
from pathlib import Path

import numpy as np

import batchcolor

from .measuring import Figure, medians

ORDER = {"batch_column": "booked_on"}
CANCELLED = ORDER | {"cancelled_column": "cancelled_on"}


def _resort() -> Path:
    return Path(os.environ["BATCHCOLOR_CORPUS"], "hotel-resort.csv")


def _plain_loop() -> int:
    """Reads the file and plays First-Fit, with the rooms of each night as bits. Checks nothing."""
    with _resort().open() as file:
        rows = sorted(csv.DictReader(file), key=lambda row: row["booked_on"])
    used: defaultdict[int, int] = defaultdict(int)
    for row in rows:
        first, taken = date.fromisoformat(row["check_in"]).toordinal(), 0
        for night in (nights := range(first, first + int(row["nights"]))):
            taken |= used[night]
        for night in nights:
            used[night] |= ~taken & taken + 1
    return max(used.values()).bit_length()


def _online(algorithm: str, **params: object) -> None:
    replay = {"name": "replay", "params": {"file": _resort(), "batches": "online", **params}}
    assert batchcolor.play(replay, algorithm).result


def _serve(rooms: batchcolor.Colorer, file: Path, days: Iterator[int]) -> None:
    for _ in range(100):
        rooms.add({(day := next(days)): (day, day + 3)})
        rooms.save(file)


def bookings() -> Iterator[Figure]:
    plain, online, cancelled = medians(
        _plain_loop,
        partial(_online, "first-fit", **ORDER),
        partial(_online, "first-fit", **CANCELLED),
        rounds=3,
    )
    detail = f"{online:.2f} s; a plain loop, {plain:.2f} s"
    yield Figure("`first-fit` online, 39,676 bookings: time", online / plain, detail, at_most=12)
    detail = f"{cancelled:.2f} s; the same loop"
    yield Figure("The same with cancellations", cancelled / plain, detail, at_most=40)

    with tempfile.TemporaryDirectory() as folder:
        services = []
        for held in (1000, 50_000):
            rooms, file = batchcolor.Colorer("best-fit", intervals=True), Path(folder, str(held))
            rooms.add({day: (day, day + 3) for day in range(held)})
            rooms.save(file)
            services.append(partial(_serve, rooms, file, count(held)))
        small, large = medians(*services)
    detail = f"{10 * large:.2f} ms; at 1,000, {10 * small:.2f} ms"
    yield Figure("`add` and `save` at 50,000 bookings: time", large / small, detail, at_most=1.5)


def _made_up(nights: list[int], rooms: int, cancelling: float) -> list[dict[str, int | None]]:
    """A year of a hotel that takes each request for which it has a room on every night."""
    rng, rows = np.random.default_rng(len(nights)), []
    size = int(1.5 * 365 * rooms / statistics.mean(nights))
    starts = rng.integers(700, 700 + 365, size)
    booked = np.maximum(starts - rng.exponential(80, size).astype(int), 0)
    held, freed, today = np.zeros(1100, int), defaultdict(list), 0
    for at in np.argsort(booked, kind="stable"):
        for stay in (stay for day in range(today, booked[at]) for stay in freed.pop(day, ())):
            held[stay] -= 1
        today, start = int(booked[at]), int(starts[at])
        if held[stay := slice(start, start + int(rng.choice(nights)))].max() < rooms:
            held[stay] += 1
            gone = int(rng.integers(today, start + 1)) if rng.random() < cancelling else None
            freed[gone].append(stay)
            rows.append(
                {"start": start, "end": stay.stop, "booked_on": today, "cancelled_on": gone}
            )
    return rows


def room_rules() -> Iterator[Figure]:
    """Each rule's rooms above the most ever held, online, in the middle of its spread."""
    hotels = [
        (_resort(), ORDER | {"where": "cancelled_on="}),
        (_resort(), CANCELLED),
        (_made_up([1, 2, 2, 3, 3, 4], 100, 0.4), CANCELLED),
        (_made_up([2, 3, 4, 7, 7, 7, 14], 100, 0.3), CANCELLED),
        (_made_up([1, 1, 2, 3, 5], 100, 0), ORDER),
    ]
    rules = ["first-fit", *(f"best-fit:rule={r}" for r in ("before", "nearest", "snug", "flush"))]
    extra = defaultdict(list)
    for data, options in hotels:
        found = batchcolor.waves(data, rules, batches="online", optimum_seconds=0, **options)
        for rule, spread in found.spreads.items():
            extra[rule].append(statistics.mean(spread) - found.optimum.lower)
    for rule in rules[1:]:
        detail = f"{extra[rule]}; `first-fit` {extra['first-fit']}"
        share = sum(extra[rule]) / sum(extra["first-fit"])
        yield Figure(f"`{rule}`, five hotels: extra rooms", share, detail, at_most=1)
