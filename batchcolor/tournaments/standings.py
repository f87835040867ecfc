"""From the rows of a tournament to its standings."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ..engine.scoring import ratio_of, student_margin
from ..game.documents import Ratio
from ..game.rules import OBJECTIVES, Objective
from .result import (
    SHARED_SEEDS,
    Cell,
    Overall,
    Progress,
    Row,
    Standing,
    TournamentStatus,
    Worst,
    with_overall,
)
from .tournament import Tournament

_Summary = TypeVar("_Summary", Standing, Overall)


def settle(rows: Iterable[Row]) -> list[Row]:
    """The rows in order, with all games on one graph scored against its tightest bracket."""
    settled = sorted(rows, key=lambda row: row.position)
    brackets: dict[tuple[Objective, str], tuple[int, int]] = {}
    for row in settled:
        if row.graph and row.optimum_lower is not None and row.optimum_upper is not None:
            problem = row.objective, row.graph
            lower, upper = brackets.get(problem, (row.optimum_lower, row.optimum_upper))
            brackets[problem] = max(lower, row.optimum_lower), min(upper, row.optimum_upper)
    for at, row in enumerate(settled):
        if row.graph and row.cost is not None:
            settled[at] = _rescored(row, row.cost, *brackets[row.objective, row.graph])
    return settled


def _rescored(row: Row, cost: int, lower: int, upper: int) -> Row:
    if lower > upper:
        raise AssertionError(f"the optima of one graph contradict each other in {row}")
    ratio = ratio_of(cost, lower, upper)
    verdicts = [(claim, claim.holds(lower, upper)) for claim in row.undecided_claims]
    refuted = [claim.claim for claim, holds in verdicts if holds is False]
    return replace(
        row,
        optimum_lower=lower,
        optimum_upper=upper,
        ratio_lower=ratio.lower,
        ratio_upper=ratio.upper,
        false_claims="; ".join(filter(None, [row.false_claims, *refuted])),
        undecided_claims=tuple(claim for claim, holds in verdicts if holds is None),
    )


def summarize(opening: Tournament, status: TournamentStatus, rows: list[Row]) -> Tournament:
    """The tournament after these settled rows. `opening` is how it stood before the first."""
    pairs: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in rows:
        pairs[row.adversary, row.algorithm].append(row)
    cells = []
    for (adversary, algorithm), games in pairs.items():
        counted = [row for row in games if row.status != "aborted"]
        summary = _summary(algorithm, games[0].objective, counted)
        reasons = [row.failure for row in games if row.status == "aborted"]
        summary |= {"aborted": len(reasons), "abort_reason": reasons[0] if reasons else None}
        cells.append(Cell(adversary=adversary, **summary))
    standings = [s for goal in OBJECTIVES for s in _standings(opening, goal, rows)]
    return opening.model_copy(
        update={
            "status": status,
            "progress": Progress(done=len(rows), total=opening.progress.total),
            "standings": [with_overall(standing, cells) for standing in standings],
            "cells": cells,
            "false_claims": sum(bool(row.false_claims) for row in rows),
            "undecided_claims": sum(bool(row.undecided_claims) for row in rows),
        }
    )


def concealed(tournament: Tournament) -> Tournament:
    """A running tournament without what would tell a bot about the games still to come."""
    standings = [
        _without_games(s).model_copy(update={"overall": s.overall and _without_games(s.overall)})
        for s in tournament.standings
    ]
    return Tournament(
        id=tournament.id,
        status=tournament.status,
        name=tournament.name,
        progress=tournament.progress,
        algorithms=tournament.algorithms,
        standings=standings,
        # Any other warning could name an adversary.
        warnings=[warning for warning in tournament.warnings if warning == SHARED_SEEDS],
        detail=tournament.detail,
    )


def _without_games(summary: _Summary) -> _Summary:
    hidden = {"adversary": None, "seed": None, "link": None}
    worst = summary.worst and summary.worst.model_copy(update=hidden)
    return summary.model_copy(update={"worst": worst, "forfeit_link": None})


def _standings(opening: Tournament, objective: Objective, rows: list[Row]) -> list[Standing]:
    rows = [row for row in rows if row.objective == objective]
    if not rows:
        return []
    adversaries = {row.adversary for row in rows}
    refusals = Counter(u.algorithm for u in opening.unplayable if u.adversary in adversaries)
    # An algorithm that can play none of these adversaries would leave nothing to rank on.
    ranked = sum(refusals[entrant.label] < len(adversaries) for entrant in opening.algorithms)
    verdicts = Counter((row.adversary, row.repetition) for row in rows if row.status != "aborted")

    own: dict[str, list[Row]] = {entrant.label: [] for entrant in opening.algorithms}
    for row in rows:
        own[row.algorithm].append(row)
    common = {
        algorithm: [row for row in games if verdicts[row.adversary, row.repetition] == ranked]
        for algorithm, games in own.items()
    }
    ranks = _ranks({algorithm: games for algorithm, games in common.items() if games})
    standings = [
        Standing(
            rank=ranks.get(algorithm),
            left_out=len(own[algorithm]) - len(games),
            **_summary(algorithm, objective, games),
        )
        for algorithm, games in common.items()
    ]
    return sorted(standings, key=lambda standing: standing.rank or math.inf)


def _ranks(games: dict[str, list[Row]]) -> dict[str, int]:
    """Algorithms with equally many forfeits are compared on the games that all of them finished.

    Their own means would favor the one that forfeited the harder game.
    """
    forfeits = {}
    lost_with: defaultdict[int, set[tuple[str, int]]] = defaultdict(set)
    for algorithm, rows in games.items():
        lost = {(row.adversary, row.repetition) for row in rows if row.status == "forfeited"}
        forfeits[algorithm] = len(lost)
        lost_with[len(lost)] |= lost
    merits = {}
    for algorithm, count in forfeits.items():
        shared = [
            r for r in games[algorithm] if (r.adversary, r.repetition) not in lost_with[count]
        ]
        means = (
            round(statistics.fmean([getattr(row, end) for row in shared] or [0]), 12)
            for end in ("ratio_lower", "ratio_upper")
        )
        merits[algorithm] = count, *means
    order = sorted(merits.values())
    return {algorithm: order.index(merit) + 1 for algorithm, merit in merits.items()}


def _summary(algorithm: str, objective: Objective, rows: list[Row]) -> dict[str, Any]:
    finished = [row for row in rows if row.status == "finished"]
    forfeited = [row for row in rows if row.status == "forfeited"]
    moves = sum(row.moves + (row.status == "forfeited") for row in rows)
    worst = mean = confidence = None
    if finished:
        game = max(finished, key=lambda row: (row.ratio_lower, row.ratio_upper))
        highest = max(row.ratio_upper or 0 for row in finished)
        ratio = Ratio(lower=game.ratio_lower or 0, upper=highest)
        worst = Worst(ratio=ratio, adversary=game.adversary, seed=game.seed, link=game.link or None)
        mean, confidence = mean_and_interval(finished)
    return {
        "algorithm": algorithm,
        "objective": objective,
        "games": len(rows),
        "finished": len(finished),
        "forfeits": len(forfeited),
        "forfeit_link": next((row.link for row in forfeited if row.link), None),
        "worst": worst,
        "mean": mean,
        "confidence": confidence,
        "seconds_per_move": math.fsum(row.seconds for row in rows) / moves if moves else None,
    }


def mean_and_interval(finished: Sequence[Any]) -> tuple[Ratio, Ratio | None]:
    """Of games that have a `repetition`, a `ratio_lower` and a `ratio_upper`."""
    low, low_margin = mean_and_margin(finished, "ratio_lower")
    high, high_margin = mean_and_margin(finished, "ratio_upper")
    if low_margin is None or high_margin is None:
        return Ratio(lower=low, upper=high), None
    interval = Ratio(lower=max(1.0, low - low_margin), upper=high + high_margin)
    return Ratio(lower=low, upper=high), interval


def mean_and_margin(rows: Sequence[Any], column: str) -> tuple[float, float | None]:
    """The mean, and half the width of its 95% confidence interval.

    The games of one repetition share a seed, and the adversaries are chosen, not sampled. So the
    independent observations are the repetitions: this is Student's interval on their totals.
    """
    mean = statistics.fmean(getattr(row, column) for row in rows)
    deviations: defaultdict[int, float] = defaultdict(float)
    for row in rows:
        deviations[row.repetition] += getattr(row, column) - mean
    if (count := len(deviations)) < 2:
        return mean, None
    squares = math.fsum(deviation**2 for deviation in deviations.values())
    if squares < 1e-20 * mean**2:  # equal repetitions, but for rounding
        return mean, 0.0
    error = math.sqrt(squares * count / (count - 1)) / len(rows)
    return mean, student_margin(error, count)
