"""Timing, memory, and the servers that benchmarks talk to."""

import gc
import json
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

BATCHCOLOR = str(Path(sys.executable).with_name("batchcolor"))


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    #: What was measured on each side.
    detail: str
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        return (self.at_least or 0) <= self.value <= (self.at_most or self.value)

    def __str__(self) -> str:
        target = f"≥ {self.at_least}" if self.at_least else f"≤ {self.at_most}"
        verdict = "" if self.met else " MISSED"
        digits = 4 if 1 < self.value < 1.1 or self.value >= 1000 else 3
        return f"| {self.name} | {self.detail} | {self.value:.{digits}g} | {target}{verdict} |"


def medians(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """The median seconds of each. They take turns, so that a slow spell hits all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(rounds):
        for work, own in zip(works, times, strict=True):
            gc.collect()
            began = time.perf_counter()
            work()
            own.append(time.perf_counter() - began)
    return list(map(statistics.median, times))


@contextmanager
def repeating(sample: Callable[[], float], pause: float) -> Iterator[list[float]]:
    """The samples taken in a thread while the block runs."""
    samples: list[float] = []
    done = threading.Event()

    def take() -> None:
        while not done.wait(pause):
            with suppress(psutil.Error):
                samples.append(sample())

    thread = threading.Thread(target=take)
    thread.start()
    try:
        yield samples
    finally:
        done.set()
        thread.join()


def megabytes(pid: int) -> float:
    """Resident memory of a process and all its children. Shared pages count once for each."""
    root = psutil.Process(pid)
    return float(sum(p.memory_info().rss for p in (root, *root.children(recursive=True))) / 2**20)


def peak_megabytes(code: str) -> float:
    """Of a fresh Python that runs this code, with its children."""
    with (
        subprocess.Popen([sys.executable, "-c", code]) as process,
        repeating(lambda: megabytes(process.pid), 0.02) as samples,
    ):
        if process.wait():
            raise RuntimeError(f"this failed: {code}")
    return max(samples)


@contextmanager
def serving(*command: str) -> Iterator[tuple[str, int]]:
    """The URL and the process id of a program that announces itself as `batchcolor serve` does."""
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"BATCHCOLOR_DATABASE_URL": f"sqlite:///{folder}/games.db"}
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen(command, env=env, **options) as process:
            try:
                yield json.loads(process.stdout.readline())["url"], process.pid
            finally:
                process.terminate()


def batchcolor_server() -> AbstractContextManager[tuple[str, int]]:
    return serving(BATCHCOLOR, "serve", "--port", "0", "--json")
