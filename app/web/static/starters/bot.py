"""First-Fit for a batchcolor contest. Its name there: 'plain:python3 bot.py'"""

import sys


def numbers() -> list[int]:
    return [int(word) for word in sys.stdin.readline().split()]


# objective: 0 counts the largest color, 1 the sum. k: the most batches, or 0 if that is hidden.
objective, k, has_intervals, milliseconds = numbers()
color: list[int] = []  # of each vertex so far; 0 until it has one
neighbors: list[list[int]] = []
intervals: list[list[int]] = []  # first and last, both included

while batch := numbers():
    n, m = batch
    new = range(len(color), len(color) + n)
    color += [0] * n
    neighbors += [[] for _ in new]
    for _ in range(m):
        u, v = numbers()
        neighbors[u].append(v)
        neighbors[v].append(u)
    if has_intervals:
        intervals += [numbers() for _ in new]

    # Your algorithm goes here. This one gives each vertex the smallest color that is free.
    for v in new:
        taken = {color[u] for u in neighbors[v]}
        color[v] = 1
        while color[v] in taken:
            color[v] += 1

    print(*(color[v] for v in new), flush=True)  # without the flush, the answer never arrives
