"""Players that misbehave in the second batch. Also loaded as a file."""

import os
import time

from batchcolor import Reveal


def _proper(batch):
    return [v + 1 for v in batch.vertices]


def loops(batch, view):
    while batch.index == 2:
        pass
    return _proper(batch)


def holds_the_interpreter(batch, view):
    return _proper(batch) if batch.index == 1 else 10**10**10


def raises(batch, view):
    return _proper(batch) if batch.index == 1 else 1 / 0


def exits(batch, view):
    return _proper(batch) if batch.index == 1 else os._exit(7)


def dawdles(batch, view):
    print("thinking")
    time.sleep(0.03)
    return _proper(batch)


def dying_adversary(rng):
    yield Reveal(1)
    os._exit(7)
