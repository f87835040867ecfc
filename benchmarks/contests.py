"""The ready contests: whether their baselines stay apart, and the room above the best. Needs g++.

A run is one entry for each baseline, played and ranked as a server does it, but in this process.
"""

import statistics
import subprocess
import tempfile
import time
import tomllib
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from batchcolor.contests.documents import Entry
from batchcolor.contests.request import ContestRequest
from batchcolor.contests.standings import entry_games, score_of, standings
from batchcolor.engine.match import Match
from batchcolor.engine.scoring import Problem, with_result
from batchcolor.requests.specs import Spec, parse_spec
from batchcolor.requests.venue import Venue
from batchcolor.tournaments.result import Progress

from .measuring import Figure

RUNS = 20
HERE = Path(__file__).parent


def _entry(contest: ContestRequest, algorithm: Spec) -> Entry:
    games = {}
    for position in range(total := contest.repetitions * len(contest.adversaries)):
        played = Match(contest.game(position, algorithm), Venue()).run()
        problem = Problem.of(played)
        solution = problem.solve_by_structure() or problem.solve(work=contest.optimum_seconds)
        games[position] = with_result(played, solution)[0]
    labels = [adversary.name for adversary in contest.adversaries]
    return Entry(
        id="",
        contest="",
        entrant=algorithm.name or "ours",
        baseline=False,
        number=1,
        algorithm=None,
        created=datetime.now(UTC),
        status="finished",
        progress=Progress(done=total, total=total),
        **dict(score_of(entry_games(labels, contest.repetitions, games))),
    )


def contests() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        build = ["g++", "-O2", "-std=c++17", "-o", f"{folder}/entry", HERE / "contest_entry.cpp"]
        subprocess.run(build, check=True)
        for file in sorted((HERE.parent / "examples" / "contests").glob("*.toml")):
            yield from _figures(file, parse_spec(f"plain:{folder}/entry"))


def _figures(file: Path, ours: Spec) -> Iterator[Figure]:
    contest = ContestRequest.model_validate(tomllib.loads(file.read_text()))
    # The file lists its baselines from the worst to the best.
    ladder = [baseline.name for baseline in reversed(contest.baselines)]
    runs = [[_entry(contest, baseline) for baseline in contest.baselines] for _ in range(RUNS)]
    apart = sum(
        [(s.entrant, s.rank_range) for s in standings(run)]
        == [(name, (rank, rank)) for rank, name in enumerate(ladder, 1)]
        for run in runs
    )
    means = [
        statistics.fmean(entry.mean.lower for entry in entries if entry.mean)
        for entries in zip(*runs, strict=True)
    ]
    detail = ", ".join(f"{b.name} {m:.3f}" for b, m in zip(contest.baselines, means, strict=True))
    yield Figure(f"`{file.name}`: runs of {RUNS} with all ranks apart", apart, detail, at_least=19)

    began, entry = time.perf_counter(), _entry(contest, ours)
    assert entry.mean is not None and entry.margin is not None and not entry.forfeits
    detail = f"{entry.mean.lower:.3f} ± {entry.margin:.3f}, in {time.perf_counter() - began:.0f} s"
    ahead = sum(standings([*run, entry])[0].rank_range == (1, 1) for run in runs)
    ahead *= entry.mean.lower < min(means)
    yield Figure(f"`{file.name}`: runs that our entry surely leads", ahead, detail, at_least=10)
