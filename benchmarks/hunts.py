"""How often, and how soon, a hunt reaches the worst case that is known."""

import re
import statistics
import time
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from batchcolor import hunt, play
from batchcolor.hunting.request import HuntRequest
from batchcolor.hunting.run import run_hunt

from . import hunted
from .measuring import Figure

_SEEDS = range(101, 111)
_UNAIDED = (("adversaries", False),)


class _Case(NamedTuple):
    algorithm: Any
    graph_class: str
    batches: int | str
    vertices: int
    #: The ratio to reach. With no cost, it is a forfeit.
    cost: float = 0
    optimum: int = 0
    seconds: int = 30
    options: tuple[tuple[str, Any], ...] = ()

    def request(self, seed: int) -> dict[str, Any]:
        rules = {name: getattr(self, name) for name in (*self._fields[:4], "seconds")}
        return rules | dict(self.options, seed=seed)

    def __str__(self) -> str:
        name = getattr(self.algorithm, "__name__", self.algorithm)
        batches = self.batches if self.batches == "online" else f"{self.batches} batches"
        options = "".join(f", {key}={value}" for key, value in self.options)
        goal = f"{self.cost} against {self.optimum}" if self.cost else "a forfeit"
        return (
            f"`{name}`, {self.graph_class}, {batches}, {self.vertices} vertices{options}, to {goal}"
        )


_CASES = [
    _Case("first-fit", "forest", 2, 16, 5, 2),
    _Case("first-fit", "forest", 2, 32, 6, 2),
    _Case("first-fit", "forest", 2, 64, 7, 2, seconds=60),
    _Case("dsatur", "forest", 3, 40, 6, 2),
    _Case("first-fit", "bipartite", 2, 14, 8, 2),
    _Case("cbip", "bipartite", "online", 20, 6, 2),
    _Case("cbip", "bipartite", "online", 22, 7, 2),
    _Case("cbip", "bipartite", "online", 30, 8, 2),
    _Case("first-fit", "interval", 2, 40, 7, 3),
    _Case(hunted.backwards, "forest", 2, 64, 7, 2),
    _Case(hunted.backwards, "bipartite", 2, 14, 8, 2),
    _Case(hunted.backwards, "interval", 2, 40, 7, 3),
]
_NEAREST = _Case(hunted.NearestRoom, "interval", 2, 30, 19, 10)
_TRACKS = _Case(hunted.whole_tracks, "interval", 3, 30, 10, 4)
_BUFFER = _Case(hunted.small_buffer, "interval", 2, 30)
_COIN = _Case(hunted.CoinCBIP, "bipartite", "online", 32, 5.48, 2)
_SHUFFLED = _Case(hunted.shuffled, "interval", 2, 20, 3.7, 2)
_LEAST_USED = _Case(hunted.LeastUsed, "interval", "online", 30, 6, 2)
_NEW_CASES = [
    _NEAREST,
    _TRACKS,
    _BUFFER,
    _Case("first-fit", "interval", 2, 200, 11, 4, options=(("optimum", 4),)),
    _Case("first-fit", "interval", 2, 200, 10, 4, options=(("optimum", 4), *_UNAIDED)),
    _LEAST_USED,
    _Case(hunted.longest_first, "interval", 2, 30, 4, 2),
    _Case(hunted.class_by_class, "bipartite", 2, 24, 13, 2),
    _Case(hunted.smallest_last, "any", 3, 24, 7, 2),
    _Case(hunted.NextFit, "proper-interval", "online", 30, 19, 10),
    _Case(hunted.short_and_long, "interval", 2, 30, 30, 8),
    _Case(hunted.shallow_stack, "forest", 2, 30),
    _Case(hunted.crowded_checkout, "interval", 2, 30),
]
#: For each stage, a hunt that gains by it.
_STAGES = {
    "shapes": _BUFFER,
    "building": _CASES[2]._replace(options=_UNAIDED),
    "restarts": _CASES[3]._replace(options=_UNAIDED),
    "reshaping": _Case("first-fit", "interval", 2, 24, 7, 3, options=_UNAIDED),
    "annealing": _TRACKS._replace(cost=9),
    "breeding": _LEAST_USED,
    "series": _NEAREST,
    "shrinking": _NEAREST,
}


class _Reached(Exception):
    pass


def _seconds_to_reach(case: _Case, seed: int, without: Collection[str]) -> float | None:
    def stop_at_the_target(news: str) -> None:
        found = re.search(r"cost (\d+) against (\d+)", news)
        is_high = found and 0 < case.cost * int(found[2]) <= int(found[1]) * case.optimum
        if is_high or (not case.cost and "forfeit" in news):
            raise _Reached

    began = time.process_time()
    with suppress(_Reached):
        run_hunt(HuntRequest(**case.request(seed)), stop_at_the_target, without)
        return None
    return time.process_time() - began


def _reached(case: _Case, seeds: Sequence[int], without: Collection[str] = ()) -> tuple[int, str]:
    times = [t for seed in seeds if (t := _seconds_to_reach(case, seed, without)) is not None]
    if not times:
        return 0, "none"
    return len(times), f"median {statistics.median(times):.1f} s, most {max(times):.1f} s"


def _true_mean(case: _Case, seed: int, without: Collection[str] = ()) -> float:
    """Of the input that the hunt reports, over 1,000 seeds."""
    game = run_hunt(HuntRequest(**case.request(seed)), lambda news: None, without).hunt
    fields = ["intervals"] if game.rules.intervals else ["size", "edges"]
    shown = [played["batch"] for played in game.transcript()["rounds"]]
    batches = [{f: b[f] if f in b else len(b["vertices"]) for f in fields} for b in shown]
    adversary = {"name": "script", "params": {"batches": batches}}
    games = (play(adversary, case.algorithm, seed=seed) for seed in range(1000))
    return statistics.fmean(game.result.ratio.lower for game in games)


def hunts() -> Iterator[Figure]:
    for case in _CASES:
        yield Figure(f"Hunt of {case}: seeds of 10", *_reached(case, _SEEDS), at_least=9)


def new_hunts() -> Iterator[Figure]:
    for case in _NEW_CASES:
        yield Figure(f"Hunt of {case}: seeds of 10", *_reached(case, _SEEDS), at_least=9)
    for case in (_COIN, _SHUFFLED):
        means = [_true_mean(case, seed) for seed in _SEEDS[:5]]
        title, detail = f"Hunt of {case}: median ratio", ", ".join(f"{m:.2f}" for m in means)
        yield Figure(title, statistics.median(means), detail, at_least=case.cost / case.optimum)


def hunt_stages() -> Iterator[Figure]:
    """Each stage is switched off in turn. A hunt that misses its target counts as its 10 s."""
    for stage, case in _STAGES.items():
        off, on = (
            sum(_seconds_to_reach(case._replace(seconds=10), s, without) or 10 for s in _SEEDS[:4])
            for without in ([stage], [])
        )
        title = f"Hunt of {case}: time without {stage} ÷ with it"
        yield Figure(title, off / on, f"{off:.1f} and {on:.1f} s for four seeds", at_least=1.1)
    off, on = (_true_mean(_COIN, _SEEDS[0], without) for without in (["likeliest"], []))
    title = f"Hunt of {_COIN}: ratio with the likeliest outcome ÷ without"
    yield Figure(title, on / off, f"{on:.2f} and {off:.2f}", at_least=1.02)


def hunt_workers() -> Iterator[Figure]:
    """This needs two idle cores."""
    for case in (_TRACKS, _CASES[7]):
        rules = case._replace(seconds=10).request(_SEEDS[0])
        one, two = (hunt(**rules, workers=count, progress=False).hunt.inputs for count in (1, 2))
        title = f"Hunt of {case}: inputs tried by two workers ÷ by one"
        yield Figure(title, two / one, f"{two:,} and {one:,} in 10 s", at_least=1.7)
