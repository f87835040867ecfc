"""Prints the table of docs/performance.md. The exit status is 1 if a target is missed."""

import argparse
import importlib

GROUPS = {
    # First, since the bare loop would otherwise have compiled kernels, and the workers none.
    **dict.fromkeys(("startup", "tournaments"), ".games"),
    **dict.fromkeys(("referee", "libraries", "online", "intervals"), ".games"),
    **dict.fromkeys(("million", "moves", "floor"), ".server"),
    **dict.fromkeys(("optimum", "hard", "sums"), ".optimum"),
    **dict.fromkeys(("hunts", "new_hunts", "hunt_stages", "hunt_workers"), ".hunts"),
    **dict.fromkeys(("bookings", "room_rules"), ".bookings"),
    "solves": ".solves",
    "contests": ".contests",
}

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)}; by default all")
chosen = parser.parse_args().groups or GROUPS
if unknown := set(chosen) - set(GROUPS):
    parser.error(f"unknown: {', '.join(unknown)}")

print("| Benchmark | Raw numbers | Result | Target |\n|---|---|--:|--:|")
met = True
for group in [name for name in GROUPS if name in chosen]:
    for figure in getattr(importlib.import_module(GROUPS[group], __package__), group)():
        print(figure, flush=True)
        met &= figure.met
raise SystemExit(0 if met else 1)
